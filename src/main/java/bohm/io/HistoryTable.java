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

  /** Reads evenly spaced rows, the first and the last among them. A missing file has none. */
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
      List<String> kept = new ArrayList<>();
      List<String> latest = new ArrayList<>();
      long stride = 1 + (rows - 1) / mostRows;
      for (long row = 0; row < rows; row++) {
        String line = Objects.requireNonNullElse(in.readLine(), "");
        if (row % stride == 0 || row == rows - 1) {
          kept.add(line);
        }
        if (row >= rows - mostRows) {
          latest.add(line);
        }
      }
      return new HistoryTable(names, parse(kept, names), parse(latest, names));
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

  private static List<double[]> parse(List<String> lines, List<String> names) {
    return lines.stream()
        .map(HistoryTable::numbers)
        .filter(row -> row.length == names.size())
        .toList();
  }

  private static double[] numbers(String line) {
    return line.isBlank()
        ? new double[0]
        : Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
