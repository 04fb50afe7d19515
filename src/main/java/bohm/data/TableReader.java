package bohm.data;

import bohm.text.Spelling;
import bohm.text.TextException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ResizableDoubleArray;

/** Tells the rows of a text file from the text around them, and makes a {@link NumberTable}. */
public final class TableReader implements NumberTable.Cells {
  private final String file;
  private final RowParser parser;
  private final NavigableMap<Integer, String> text = new TreeMap<>();

  /** For each row its line, and then its cells. */
  private final ResizableDoubleArray values = new ResizableDoubleArray(256, 1.5);

  /** What the cells hold in place of numbers, in the order of the values. */
  private final List<String> words = new ArrayList<>();

  /** The cells of the first row, and the most that any row fills. */
  private int width;

  private int filled;

  private TableReader(String file) {
    this.file = file;
    parser = new RowParser(file);
  }

  /**
   * Reads a table with a row on each line.
   *
   * @param labelLine the line that labels the columns, or 0 if that is not known. Only below such a
   *     line may rows start with a word.
   * @throws TextException with the line and the cause
   */
  public static NumberTable read(String file, Stream<String> lines, int labelLine) {
    TableReader reader = new TableReader(file);
    NumberTable table = reader.read(lines, labelLine, reader::addRow);
    int first = labelLine > 0 ? labelLine + 1 : table.line(0) - 1;
    reader
        .text
        .subMap(first, table.line(table.rows() - 1) + 2)
        .forEach(reader::requireNoDamagedRow);
    return table;
  }

  /** Reads all numbers into one column, however many each line holds. */
  static NumberTable readSequence(String file, Stream<String> lines) {
    TableReader reader = new TableReader(file);
    return reader.read(
        lines,
        0,
        (cells, line) ->
            cells.stream()
                .filter(cell -> !cell.isEmpty())
                .forEach(cell -> reader.addRow(List.of(cell), line)));
  }

  @Override
  public double number(int row, int column) {
    return values.getElement(row * (width + 1) + 1 + column);
  }

  @Override
  public String word(int row, int column) {
    int index = row * (width + 1) + 1 + column;
    return index < words.size() ? words.get(index) : "";
  }

  private NumberTable read(
      Stream<String> source, int labelLine, ObjIntConsumer<List<String>> rows) {
    int number = 0;
    int textBelow = 0;
    for (String line : (Iterable<String>) source.map(String::strip)::iterator) {
      number++;
      if (line.startsWith("PK\3\4") || line.indexOf('\0') >= 0) {
        throw new TextException(
            file + ": this is not a text file in UTF-8; export the table as text or CSV, in UTF-8");
      } else if (number <= labelLine || (width == 0 && !starts(line, labelLine > 0))) {
        text.put(number, line);
      } else if (width > 0
          && RowParser.isText(line)
          && (word(0, 0).isEmpty() || !parser.hasMostlyNumbers(line))) {
        text.put(number, line);
        textBelow = textBelow == 0 ? number : textBelow;
      } else if (!RowParser.isComment(line)) {
        if (textBelow > 0) {
          throw NumberTable.fault(
              file,
              textBelow,
              "this line is not a row of numbers, and more rows follow it; keep one table in the file, and start a line of text with #");
        }
        rows.accept(parser.cells(line), number);
      } else {
        text.put(number, line);
      }
    }
    if (filled == 0) {
      throw new TextException(
          file
              + ": there is no row of numbers; export the table as text, with bare numbers parted by spaces, tabs, commas or semicolons");
    }
    parser.requireClearMark();
    int count = values.getNumElements() / (width + 1);
    return new NumberTable(file, text, filled, width, count, this, row -> (int) number(row, -1));
  }

  private boolean starts(String line, boolean belowLabels) {
    return parser.startsTable(line) || (belowLabels && parser.hasMostlyNumbers(line));
  }

  private void addRow(List<String> cells, int line) {
    int used = cells.size();
    while (used > 0 && cells.get(used - 1).isEmpty()) {
      used--;
    }
    width = width == 0 ? cells.size() : width;
    if (used > width || cells.size() < filled) {
      throw NumberTable.fault(
          file,
          line,
          "this row has %s numbers, but the first has %s; the file is ragged or cut short, so export it again, with NaN where there is no value"
              .formatted(used, used > width ? width : filled));
    }
    filled = Math.max(filled, used);
    values.addElement(line);
    for (int n = 0; n < width; n++) {
      double value = n < used ? parser.parse(cells.get(n), line) : Double.NaN;
      if (n < used && Double.isNaN(value)) {
        words.addAll(Collections.nCopies(values.getNumElements() - words.size(), ""));
        words.add(cells.get(n).intern());
      }
      values.addElement(value);
    }
  }

  /** A first or last row with a slip in it would otherwise be dropped as text, without a word. */
  private void requireNoDamagedRow(int line, String near) {
    List<String> cells = parser.cells(near);
    List<String> others =
        cells.stream().filter(cell -> Double.isNaN(RowParser.number(cell))).toList();
    if (!RowParser.isComment(near)
        && cells.size() >= filled
        && cells.size() <= width + 1
        && 2 * (cells.size() - others.size()) >= filled) {
      throw NumberTable.fault(
          file,
          line,
          "this line looks like a row, but \"%s\" is not a number; correct it, or start the line with #"
              .formatted(Spelling.shorten(others.isEmpty() ? near : others.get(0))));
    }
  }
}
