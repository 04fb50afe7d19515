package bohm.data;

import bohm.text.Spelling;
import bohm.text.TextDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.io.function.Uncheck;

/**
 * Splits the lines of a table into numbers. It learns the file's delimiter from the first row, and
 * its decimal mark from all of them.
 */
final class RowParser {
  private static final Pattern NO_VALUE =
      Pattern.compile("(?i)|[-+]?(nan(\\(ind\\))?|inf(inity)?|1\\.#\\w+)|#?n/?a|null");
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
  private static final Pattern COMMENT =
      Pattern.compile("(?i)(#(?!n/a|div/0|value!|ref!|num!|name\\?)|[%!]|//).*|[-=*`,;\"\\s]*");

  private static final Pattern NUMERIC = Pattern.compile("[-+−]?[.,]?[0-9][-+−0-9.,eEdD' ]*i?");

  /** Shows that white space parts the cells, so that a comma is a decimal mark. */
  private static final Pattern SPACED = Pattern.compile("[0-9.] +[-+−.0-9]|[^,\\s]\t+[^,\\s]");

  private final String file;

  /** A semicolon, a comma, or a space that stands for any white space. */
  private char delimiter = ' ';

  /** The decimal mark, once a number has shown it beyond doubt. */
  private char mark;

  /** For a point and a comma, the first number such as 1,000 in which it may group thousands. */
  private final Map<Character, Map.Entry<Integer, String>> doubtful = new TreeMap<>();

  RowParser(String file) {
    this.file = file;
  }

  /** Whether a line is blank, a comment, or a rule of dashes. */
  static boolean isComment(String line) {
    return (line.isEmpty()
            || !Character.isDigit(line.charAt(line.length() > 1 && line.charAt(0) == '-' ? 1 : 0)))
        && COMMENT.matcher(line).matches();
  }

  /** Whether a line starts with a word, other than one that stands for no value. */
  static boolean isText(String text) {
    int start = text.startsWith("\"") ? 1 : 0;
    return text.length() > start
        && Character.isLetter(text.charAt(start))
        && !hasNoValue(text.substring(start).split("[\\s,;\"]", 2)[0]);
  }

  static boolean hasNoValue(String cell) {
    return NO_VALUE.matcher(cell).matches();
  }

  /** Whether a line can be the first row, in which case its delimiter becomes the file's. */
  boolean startsTable(String line) {
    String bare = withoutComment(line).replaceAll("\"[^\"]*\"", "0");
    delimiter =
        bare.contains(";") ? ';' : bare.contains(",") && !SPACED.matcher(bare).find() ? ',' : ' ';
    return hasMostlyNumbers(line)
        && !bare.matches("[0-9]+([-/.][0-9]+){2}\\b.*")
        && line.matches("[\\s\",;]*[-+−]?[.,]?[0-9].*");
  }

  /** Where a delimiter parts the cells, half of them may be notes. */
  boolean hasMostlyNumbers(String line) {
    List<String> cells = cells(line).stream().filter(cell -> !cell.isEmpty()).toList();
    long numbers =
        cells.stream().filter(cell -> NUMERIC.matcher(cell).matches() || hasNoValue(cell)).count();
    return !isComment(line)
        && 2 * numbers + (delimiter != ' ' && numbers > 1 ? 1 : 0) > cells.size();
  }

  /** The cells of a row. */
  List<String> cells(String line) {
    String text = withoutComment(line);
    return split(
        delimiter == ' ' ? (text + " ").replace(",\t", " ").replace(", ", " ") : text, delimiter);
  }

  /** The cells of a line, without their quotes. A space stands for any run of spaces and tabs. */
  static List<String> split(String line, char delimiter) {
    String text = delimiter == ' ' ? line.replace('\t', ' ') : line;
    List<String> cells = new ArrayList<>();
    // Starting a parser takes longer than reading a row, so only a line with quotes gets one.
    for (String cell :
        text.contains("\"")
            ? unquoted(text, delimiter)
            : text.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1)) {
      if (delimiter != ' ' || !cell.isEmpty()) {
        cells.add(cell.strip());
      }
    }
    return cells;
  }

  private static String[] unquoted(String line, char delimiter) {
    CSVFormat.Builder format = CSVFormat.RFC4180.builder().setDelimiter(delimiter);
    format.setIgnoreSurroundingSpaces(true).setLenientEof(true).setTrailingData(true);
    return Uncheck.get(() -> CSVParser.parse(line, format.get())).iterator().next().values();
  }

  /** The number in a cell, or NaN. Its decimal mark must be that of the numbers before it. */
  double parse(String cell, int line) {
    double value = number(cell);
    char own =
        Double.isNaN(value)
            ? mark
            : cell.indexOf(',') >= 0 ? ',' : cell.indexOf('.') >= 0 ? '.' : mark;
    if (own != mark && GROUPED.matcher(cell).matches()) {
      doubtful.putIfAbsent(own, Map.entry(line, cell));
    } else if (own != mark && mark != 0) {
      throw NumberTable.fault(
          file,
          line,
          "\"%s\" has another decimal mark than the numbers before it; use points or commas throughout"
              .formatted(Spelling.shorten(cell)));
    } else {
      mark = own;
    }
    return value;
  }

  static String notANumber(String cell) {
    String cure = "write plain numbers such as -2.5e-3, and NaN where there is no value";
    if (cell.matches("[-+]?[0-9]{1,3}([., '][0-9]{3})+([.,][0-9]+)?")) {
      cure = "save the table without thousands separators";
    } else if (cell.matches(".*[0-9]i")) {
      cure = "export the real part alone";
    } else if (cell.indexOf(TextDecoder.UNREADABLE) >= 0) {
      cure = "save the file as UTF-8";
    }
    return "\"" + Spelling.shorten(cell) + "\" is not a number; " + cure;
  }

  /** Refuses a file in which a number such as 1,000 may mean either one or a thousand. */
  void requireClearMark() {
    char taken = mark != 0 ? mark : delimiter == ';' ? 0 : '.';
    doubtful.forEach(
        (own, first) -> {
          if (own != taken) {
            throw NumberTable.fault(
                file,
                first.getKey(),
                "\"%s\" may have a thousands separator or a decimal mark; save the table without thousands separators, or in scientific notation"
                    .formatted(first.getValue()));
          }
        });
  }

  private static String withoutComment(String line) {
    for (int n = 1; n < line.length(); n++) {
      char c = line.charAt(n);
      if ((c == '#' || c == '%' || c == '!')
          && line.charAt(n - 1) <= ' '
          && !line.startsWith("#N/A", n)) {
        return line.substring(0, n).strip();
      }
    }
    return line;
  }

  /** NaN if the cell is no finite number. Fortran writes its exponents with a D. */
  static double number(String cell) {
    char last = cell.isEmpty() ? ' ' : cell.charAt(cell.length() - 1);
    try {
      double value =
          last == '.' || Character.isDigit(last)
              ? Double.parseDouble(
                  cell.replace('D', 'E').replace('d', 'e').replace(',', '.').replace('−', '-'))
              : Double.NaN;
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }
}
