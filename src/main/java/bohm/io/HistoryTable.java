package bohm.io;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.io.function.Uncheck;

/**
 * The columns of a {@code history.csv}, which may still be growing, thinned to a bounded number of
 * rows.
 *
 * @param latest as many of the last rows, none of which is left out
 */
public record HistoryTable(List<String> names, List<double[]> values, List<double[]> latest) {

  /**
   * Reads the first row, and the extremes of even spans of the others, since single rows would
   * alias a waveform. A missing file has none.
   */
  public static HistoryTable read(Path file, int mostRows) {
    if (!Files.exists(file)) {
      return new HistoryTable(List.of(), List.of(), List.of());
    }
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
      long rows = wholeLines(file) - 1;
      List<String> names =
          rows < 0
              ? List.of()
              : CSVFormat.RFC4180
                  .parse(new StringReader(in.readLine()))
                  .getRecords()
                  .get(0)
                  .toList();
      List<double[]> kept = new ArrayList<>();
      List<double[]> latest = new ArrayList<>();
      List<double[]> span = new ArrayList<>();
      long stride = rows <= mostRows ? 1 : 1 + (rows - 2) / ((mostRows - 1) / 2);
      for (long row = 0; row < rows; row++) {
        double[] numbers = numbers(Objects.requireNonNullElse(in.readLine(), ""));
        if (numbers.length == names.size()) {
          span.add(numbers);
          if (row >= rows - mostRows) {
            latest.add(numbers);
          }
        }
        if (row % stride == 0 || row == rows - 1) {
          kept.addAll(span.size() > 2 ? extremes(span) : span);
          span.clear();
        }
      }
      return new HistoryTable(names, kept, latest);
    } catch (IOException
        | UncheckedIOException
        | NumberFormatException
        | IndexOutOfBoundsException e) {
      throw OutputException.reading(file, e, "move it away if it is damaged");
    }
  }

  /** The latest rows, as far as they lie within a time of the last. */
  public HistoryTable last(double duration) {
    int time = names.indexOf("time");
    List<double[]> rows =
        latest.stream()
            .filter(row -> row[time] >= latest.get(latest.size() - 1)[time] - duration)
            .toList();
    return new HistoryTable(names, rows, rows);
  }

  public int rows() {
    return values.size();
  }

  /** One of the {@link #names}. */
  public double[] column(String name) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException("the history has no column " + name);
    }
    return values.stream().mapToDouble(row -> row[index]).toArray();
  }

  /** A run may be in the middle of writing one more. */
  private static long wholeLines(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return IntStream.generate(() -> Uncheck.getAsInt(in::read))
          .takeWhile(b -> b >= 0)
          .filter(b -> b == '\n')
          .count();
    }
  }

  /** Two rows with each column's least and greatest value, in the order in which those came. */
  private static List<double[]> extremes(List<double[]> rows) {
    double[] first = rows.get(0).clone();
    double[] second = first.clone();
    for (int column = 0; column < first.length; column++) {
      int least = 0;
      int greatest = 0;
      for (int row = 1; row < rows.size(); row++) {
        least = rows.get(row)[column] >= rows.get(least)[column] ? least : row;
        greatest = rows.get(row)[column] <= rows.get(greatest)[column] ? greatest : row;
      }
      first[column] = rows.get(Math.min(least, greatest))[column];
      second[column] = rows.get(Math.max(least, greatest))[column];
    }
    return List.of(first, second);
  }

  private static double[] numbers(String line) {
    return line.isBlank()
        ? new double[0]
        : Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
