package bohm.data;

import bohm.text.Spelling;
import bohm.text.TextDecoder;
import bohm.text.TextException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names and units of a table's columns, from the free text above its rows. Each kind of table
 * brings only the names that it knows.
 *
 * @param line the one that labels the columns, or else that of the first row
 * @param columns one for each of the table's, which are blank if no line labels them
 */
public record Heading(NumberTable table, int line, List<Column> columns) {
  /** COMSOL's parameters, as in "@ I0=5 A, gap=2", which run up to the next label. */
  private static final Pattern PARAMETERS =
      Pattern.compile("@.*?(?=\"|[\\s,;]+[^\\s,;=]+\\s*(\\([^)]*\\)\\s*)?@|$)");

  /** A word that may be a unit, with what leads up to it; or a value with its unit, as 30 keV. */
  private static final Pattern PROSE =
      Pattern.compile(
          "(\\bin |[\\[(_/] ?)?([x×]?(?:(?:1[eE]|10\\^?)[({]?[-−][0-9]+[)}]?[ *_]*)?"
              + "(?:%|(?!in )\\p{L}[\\p{L}0-9²^]*(?:/\\p{L}+)?))|[0-9] ?[\\p{L}%][\\p{L}/]*");

  /** A quantity and what it is said to be in, where that has the look of a unit. */
  private static final Pattern STATED =
      Pattern.compile(
          "(?i:\\b(\\p{L}+) (?:(?:are|is|given) )*in )((?i:units of) \\S+|deg\\p{L}*|\\p{L}{1,3}\\^?[0-9]?/\\p{L}{1,3}\\b|[mµμunpk][A-Z]\\p{L}?\\b)");

  /** An energy for each u that is not written as a unit. */
  private static final Pattern PER_MASS =
      Pattern.compile(
          "(?i)(energ\\w*|\\be(_?(lab|cm|kin|k))?|eV)\\s*(\\(\\w+\\)\\s*)?(per\\s+|(?<!eV)/\\s*)(amu|u|nucleon|da)\\b");

  /** A longer line is no list of labels, and would take the patterns long to match. */
  private static final int LONGEST_LINE = 2000;

  /**
   * A unit that the text names apart from the labels.
   *
   * @param stated whether it stands in brackets, or after "in"
   */
  record Mention(int line, String unit, boolean stated) {}

  /**
   * Finds the last line that has a label for each column, and takes units from the lines below it.
   *
   * @param known tells the labels of this kind of table, of which a heading has at least so many
   */
  public static Heading of(NumberTable table, Predicate<Column> known, int least) {
    for (int line : table.heading().headMap(table.line(0), false).descendingKeySet()) {
      for (List<Column> labels : fitting(table, line)) {
        if (labels.stream().filter(known).filter(one -> !one.word().isEmpty()).distinct().count()
            >= least) {
          return new Heading(table, line, labels).withUnitsBelow(line);
        }
      }
    }
    return new Heading(table, table.line(0), Collections.nCopies(table.columns(), Column.BLANK))
        .withUnitsBelow(0);
  }

  /** The most different labels that are known in any cut of a line. */
  public static long count(String line, Predicate<Column> known) {
    return cuts(line).stream()
        .mapToLong(cells -> cells.stream().map(Column::parse).filter(known).distinct().count())
        .max()
        .orElseThrow();
  }

  /** Each word of a line, or each quoted phrase, as a label. */
  static List<Column> words(String line) {
    return cuts(line).get(cuts(line).size() - 1).stream().map(Column::parse).toList();
  }

  /** Each way to cut a line that gives one label for each column. */
  static List<List<Column>> fitting(NumberTable table, int line) {
    return cuts(table.heading().getOrDefault(line, "")).stream()
        .filter(cells -> fits(table, cells))
        .map(cells -> cells.stream().limit(table.columns()).map(Column::parse).toList())
        .toList();
  }

  public boolean hasLabels() {
    return columns.stream().anyMatch(column -> !column.word().isEmpty());
  }

  /** Whether a column is empty, or is the first and numbers the rows without a label. */
  public boolean isSpare(int column) {
    return (column == 0 && columns.get(0).label().isEmpty() && hasLabels())
        || IntStream.range(0, table.rows())
            .allMatch(
                row ->
                    Double.isNaN(table.cells().number(row, column))
                        && table.cells().word(row, column).isEmpty());
  }

  /** The same labels without the text around them, which then casts no doubt on their units. */
  public Heading withoutProse() {
    return new Heading(
        new NumberTable(
            table.file(),
            new TreeMap<>(),
            table.columns(),
            table.width(),
            table.rows(),
            table.cells(),
            table.lines()),
        line,
        columns);
  }

  /** A problem with the labels. */
  public TextException fault(String problem) {
    return table.at(line, problem);
  }

  /** The size of a column's unit. One that has none is in the dimension's first. */
  public double size(int column, Dimension dimension) {
    Column own = columns.get(column);
    Optional<Mention> other = otherUnits(dimension).filter(one -> one.line != line).findFirst();
    if (own.unit().isEmpty() && other.isPresent()) {
      throw table.at(
          other.get().line,
          "this line names the unit \"%s\", which cannot be matched to column %s; give each unit beside its column's name, as in Energy (eV)"
              .formatted(other.get().unit, column + 1));
    } else if (!own.unit().isEmpty() && !own.measures(dimension)) {
      throw fault(
          "the unit \"%s\" of column %s is not known; use one of %s%s"
              .formatted(
                  Spelling.shorten(own.unit()),
                  column + 1,
                  String.join(", ", dimension.symbols),
                  own.unit().indexOf(TextDecoder.UNREADABLE) < 0
                      ? ""
                      : ", and save the file as UTF-8"));
    }
    return dimension.size(own.unit()).orElse(1);
  }

  /** The size in eV of a column's unit of energy, which may be for each u of a mass. */
  public double energySize(int column, double mass) {
    Optional<Integer> perMass =
        lineWith(PER_MASS).filter(any -> !columns.get(column).measures(Dimension.ENERGY_PER_MASS));
    if (perMass.isPresent()) {
      throw table.at(
          perMass.get(),
          "this line speaks of an energy for each u, which the unit of column %s is not; write that as in Energy (keV/u), or else remove those words"
              .formatted(column + 1));
    }
    return columns.get(column).measures(Dimension.ENERGY_PER_MASS)
        ? mass * size(column, Dimension.ENERGY_PER_MASS)
        : size(column, Dimension.ENERGY);
  }

  /** The units of a dimension, or those made from one, that the text names, from the last line. */
  Stream<Mention> mentions(Dimension dimension) {
    List<Mention> found = new ArrayList<>();
    for (Map.Entry<Integer, String> text : table.heading().descendingMap().entrySet()) {
      PROSE
          .matcher(bare(text.getValue()))
          .results()
          .filter(word -> word.group(2) != null)
          .forEach(
              word -> {
                String[] parts = word.group(2).split("/", 2);
                if (isUnit(word.group(2), dimension) || isUnit(parts[0], dimension)) {
                  found.add(new Mention(text.getKey(), word.group(2), word.group(1) != null));
                } else if (parts.length > 1 && isUnit(parts[1], dimension)) {
                  found.add(new Mention(text.getKey(), parts[1], true));
                }
              });
    }
    return found.stream();
  }

  /**
   * Those that the text gives to a dimension's quantity, as in "angles in degrees", but are not
   * known.
   */
  private Stream<Mention> unknownUnits(Dimension dimension) {
    return table.heading().entrySet().stream()
        .flatMap(
            text ->
                STATED
                    .matcher(bare(text.getValue()))
                    .results()
                    .filter(words -> dimension.isCalled(words.group(1)))
                    .map(
                        words ->
                            new Mention(
                                text.getKey(),
                                words.group(2).replaceAll("(?i)^units of |[.,;)]+$", ""),
                                true)))
        .filter(one -> dimension.size(one.unit).isEmpty());
  }

  /** Those of a dimension that a column of words holds in the first row. */
  private Stream<Mention> unitsInRows(Dimension dimension) {
    return IntStream.range(0, table.columns())
        .mapToObj(n -> table.cells().word(0, n))
        .filter(word -> dimension.symbols.contains(word) && isUnit(word, dimension))
        .map(word -> new Mention(table.line(0), word, true));
  }

  /** The units other than a dimension's first that the text or the rows name. */
  Stream<Mention> otherUnits(Dimension dimension) {
    return Stream.of(mentions(dimension), unknownUnits(dimension), unitsInRows(dimension))
        .flatMap(some -> some)
        .filter(one -> dimension.size(one.unit).orElse(0) != 1);
  }

  /** The last line of the text in which a pattern is found. */
  Optional<Integer> lineWith(Pattern words) {
    return table.heading().descendingMap().entrySet().stream()
        .filter(text -> words.matcher(text.getValue()).find())
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** This heading with a unit for a column, which must agree with any that it has. */
  Heading withUnit(int column, String unit, int itsLine) {
    Column own = columns.get(column);
    OptionalDouble had = Dimension.anySize(own.unit());
    if (had.isPresent() && Dimension.anySize(unit).orElse(had.getAsDouble()) != had.getAsDouble()) {
      throw table.at(
          itsLine,
          "column %s has the two units %s and %s; keep the right one"
              .formatted(column + 1, own.unit(), unit));
    }
    List<Column> changed = new ArrayList<>(columns);
    changed.set(column, own.unit().isEmpty() ? Column.of(own.label(), own.word(), unit) : own);
    return new Heading(table, line, changed);
  }

  /** Superfish and many spreadsheets give the units on a line below the names. */
  private Heading withUnitsBelow(int above) {
    Heading heading = this;
    for (int below : table.heading().subMap(above, false, table.line(0), false).keySet()) {
      String text = table.heading().getOrDefault(below, "");
      List<String> units =
          cuts(text.replaceAll("[\\[\\]()]", "")).stream()
              .filter(cells -> fits(table, cells) && areUnits(cells))
              .findFirst()
              .orElse(List.of());
      for (int n = 0; n < Math.min(units.size(), columns.size()); n++) {
        heading = heading.withUnit(n, units.get(n), below);
      }
    }
    return heading;
  }

  private static boolean areUnits(List<String> cells) {
    long filled = cells.stream().filter(cell -> !Column.of("", "", cell).unit().isEmpty()).count();
    long known =
        cells.stream()
            .filter(
                cell ->
                    Dimension.anySize(cell).isPresent()
                        || cell.matches("(?i)deg(rees?)?|°|\\p{L}{1,3}/\\p{L}{1,3}"))
            .count();
    return known > 0 && known >= Math.min(2, filled);
  }

  /** In prose, a single letter is mostly no unit, nor are "in" and "kg". */
  private static boolean isUnit(String word, Dimension dimension) {
    return !word.matches("[^G%]|(?i:in)|kg") && dimension.size(word).isPresent();
  }

  /** The last labels may be blank, or stand over cells that are. */
  private static boolean fits(NumberTable table, List<String> cells) {
    return cells.size() >= table.columns()
        && cells.stream().skip(table.width()).allMatch(String::isEmpty);
  }

  /** A line cut at each delimiter, at wide gaps, and last into words with their units. */
  private static List<List<String>> cuts(String line) {
    // What stands in brackets is kept whole, by spaces that do not break.
    String text = bare(line).replaceAll("[\\s,;](?=[^\\[(]*[\\])])", "\u00A0");
    List<List<String>> cuts = new ArrayList<>();
    for (char delimiter : new char[] {';', ',', '\t', '|'}) {
      cuts.add(RowParser.split(text, delimiter));
    }
    cuts.add(RowParser.split(text.replaceAll("\\s{2,}|\t", "\t"), '\t'));
    cuts.add(
        RowParser.split(
            text.replaceAll("\\s+(?=[\\[(/])|(?<=/)\\s+", "\u00A0").replaceAll("[,;]", " "), ' '));
    return cuts;
  }

  /** A line without its comment mark, its keyword and COMSOL's parameters. */
  static String bare(String line) {
    String start = "(?i)^(\"?)[#%!/* ]*((variables|columns|fields)\\s*[=:]\\s*)?";
    return line.length() > LONGEST_LINE
        ? ""
        : PARAMETERS.matcher(line.replaceFirst(start, "$1")).replaceAll("");
  }
}
