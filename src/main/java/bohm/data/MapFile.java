package bohm.data;

import bohm.text.TextDecoder;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a field map's file as a table with a row for each point, whichever program wrote it. */
final class MapFile {
  /** So many lines are looked at to tell the format. */
  private static final int HEAD = 100;

  private static final String NUMBER = "[-+]?[0-9.]+([eEdD][-+]?[0-9]+)?";
  private static final Pattern RANGE = Pattern.compile("(" + NUMBER + "\\s+){2}[1-9][0-9]{0,6}");
  private static final Pattern OPERA_COLUMN = Pattern.compile("[0-9]+\\s+(\\p{L}.*)");
  private static final Pattern OPERA_END = Pattern.compile("0\\s*(?:\\[(.*)\\])?");
  private static final Pattern VARIABLES = Pattern.compile("(?i)variables\\s*=.*");
  private static final Pattern SF7_FIELDS = Pattern.compile("(?i)magnetic fields (for|along) ");
  private static final Pattern SF7_INTEGRALS =
      Pattern.compile("(?i)integrals? for the rectangular area");

  private MapFile() {}

  static Heading read(String file, byte[] bytes) {
    List<String> head = TextDecoder.lines(bytes).limit(HEAD).map(String::strip).toList();
    List<String> filled = head.stream().filter(line -> !line.isEmpty()).toList();
    boolean ranged = filled.size() > 3 && RANGE.matcher(filled.get(0)).matches();
    if (ranged && filled.get(1).matches(NUMBER) && RANGE.matcher(filled.get(2)).matches()) {
      throw NumberTable.fault(
          file,
          1,
          "this T7 file holds a cavity's radio-frequency field; export the static field of a magnet from Poisson or Pandira");
    } else if (ranged
        && RANGE.matcher(filled.get(1)).matches()
        && filled.get(2).matches(NUMBER + "\\s+" + NUMBER)) {
      return poissonT7(file, bytes, filled, head.indexOf(filled.get(0)) + 1);
    } else if (head.stream().anyMatch(line -> line.matches("(?i)1\\s+[xyzr]\\b.*"))
        && firstLine(head, OPERA_END) >= 0) {
      return opera(file, bytes, head);
    } else if (firstLine(head, VARIABLES) >= 0) {
      return tecplot(file, bytes, head);
    } else if (head.stream().anyMatch(SF7_FIELDS.asPredicate())) {
      return superfishSf7(file, bytes);
    }
    return labelled(TableReader.read(file, TextDecoder.lines(bytes), 0));
  }

  /** The index of the first line that matches a pattern, or -1. */
  private static int firstLine(List<String> head, Pattern pattern) {
    return head.stream().map(pattern.asMatchPredicate()::test).toList().indexOf(true);
  }

  private static Heading labelled(NumberTable table) {
    return Heading.of(table, MapColumns::isKnown, 2);
  }

  /** SF7 may follow a table of fields with one of integrals over its area, which is passed over. */
  private static Heading superfishSf7(String file, byte[] bytes) {
    boolean[] inIntegrals = {false};
    Stream<String> lines =
        TextDecoder.lines(bytes)
            .map(
                line -> {
                  inIntegrals[0] =
                      inIntegrals[0]
                          ? !SF7_FIELDS.matcher(line).find()
                          : SF7_INTEGRALS.matcher(line).find();
                  return inIntegrals[0] ? "" : line;
                });
    return labelled(TableReader.read(file, lines, 0));
  }

  /** Two lines give the range and the count of steps in r and in z. Br and Bz follow, r fastest. */
  private static Heading poissonT7(String file, byte[] bytes, List<String> filled, int firstLine) {
    double[][] ranges =
        filled.stream()
            .limit(2)
            .map(
                line ->
                    RowParser.split(line, ' ').stream().mapToDouble(RowParser::number).toArray())
            .toArray(double[][]::new);
    int[] seen = {0};
    NumberTable values =
        TableReader.read(
            file,
            TextDecoder.lines(bytes).map(line -> !line.isBlank() && seen[0]++ < 2 ? "" : line),
            0);
    int radii = (int) ranges[0][2] + 1;
    if (values.columns() != 2 || values.rows() != radii * (ranges[1][2] + 1)) {
      throw values.at(
          firstLine,
          "the ranges of this T7 file ask for %s points, but it has %s; export it again"
              .formatted((long) (radii * (ranges[1][2] + 1)), values.rows()));
    }
    NumberTable.Cells cells =
        (row, column) ->
            column >= 2
                ? values.get(row, column - 2)
                : ranges[column][0]
                    + (ranges[column][1] - ranges[column][0])
                        * (column == 0 ? row % radii : row / radii)
                        / ranges[column][2];
    return new Heading(
        values.rearranged(4, values.rows(), cells, values.lines()),
        firstLine,
        Stream.of("r (cm)", "z (cm)", "Br (G)", "Bz (G)").map(Column::parse).toList());
  }

  /**
   * A numbered line labels each column. A 0 ends them, and in older files has the unit of length.
   */
  private static Heading opera(String file, byte[] bytes, List<String> head) {
    int end = firstLine(head, OPERA_END);
    String length = OPERA_END.matcher(head.get(end)).replaceFirst("$1");
    List<Column> labels =
        head.stream()
            .limit(end)
            .map(OPERA_COLUMN::matcher)
            .filter(Matcher::matches)
            .map(line -> Column.parse(line.group(1)))
            .map(
                label ->
                    label.word().matches("[xyzr]") && label.unit().isEmpty()
                        ? Column.of(label.label(), label.word(), length)
                        : label)
            .toList();
    NumberTable table = TableReader.read(file, TextDecoder.lines(bytes), end + 1);
    if (labels.size() != table.columns()) {
      throw table.at(
          end + 1,
          "the heading lists %s columns, but the rows have %s; export the table again"
              .formatted(labels.size(), table.columns()));
    }
    return new Heading(table, end + 1, labels);
  }

  /**
   * The variables may take several lines. The numbers come by point or by variable, in lines of any
   * length.
   */
  private static Heading tecplot(String file, byte[] bytes, List<String> head) {
    int line = 1 + firstLine(head, VARIABLES);
    NumberTable all = TableReader.readSequence(file, TextDecoder.lines(bytes));
    String text =
        String.join(
            " ",
            all.heading().tailMap(line, true).values().stream()
                .filter(one -> !one.startsWith("#"))
                .toList());
    String names =
        text.replaceFirst("(?i)^variables\\s*=", "")
            .replaceFirst("(?i)\\b(zone|title|datasetauxdata)\\b.*", "");
    List<Column> labels = Heading.words(names);
    int columns = Math.max(1, labels.size());
    int rows = all.rows() / columns;
    double points =
        Pattern.compile("(?i)\\b[IJK]\\s*=\\s*([0-9]+)")
            .matcher(text)
            .results()
            .mapToDouble(count -> Double.parseDouble(count.group(1)))
            .reduce((a, b) -> a * b)
            .orElse(rows);
    if (rows == 0 || points * labels.size() != all.rows()) {
      throw all.at(
          line,
          "the heading asks for %s variables at %s points, but there are %s numbers; export one ordered zone, with its values at the nodes"
              .formatted(labels.size(), (long) points, all.rows()));
    }
    boolean byVariable = text.matches("(?i).*\\b(F|DATAPACKING)\\s*=\\s*BLOCK.*");
    IntBinaryOperator index =
        (row, column) -> byVariable ? column * rows + row : row * columns + column;
    return new Heading(
        all.rearranged(
            columns,
            rows,
            (row, column) -> all.get(index.applyAsInt(row, column), 0),
            row -> all.line(index.applyAsInt(row, 0))),
        line,
        labels);
  }
}
