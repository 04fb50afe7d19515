package bohm.sweep;

import bohm.text.Numbers;
import bohm.text.Unit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** A sweep's table as CSV, and for the screen. */
final class TableText {
  private static final int SCREEN_WIDTH = 100;

  private TableText() {}

  /** Every figure with all its digits. One without a value is an empty cell. */
  static String csv(SweepTable table) {
    List<String> figures =
        table.groups().values().stream().flatMap(Set::stream).distinct().toList();
    Set<String> known = new HashSet<>();
    table.points().forEach(point -> known.addAll(point.errors().keySet()));
    List<String> errors = figures.stream().filter(known::contains).toList();
    StringBuilder csv = new StringBuilder();
    csv.append(
        row(
            "point",
            table.plan().keys(),
            "status",
            Stream.concat(figures.stream(), errors.stream().map(path -> "grid_error." + path)),
            "reason"));
    for (SweepPoint point : table.points()) {
      csv.append(
          row(
              "" + point.number(),
              point.setting(),
              point.status(),
              Stream.concat(cells(figures, point.figures()), cells(errors, point.errors())),
              point.reason().replace('\n', ' ')));
    }
    return csv.toString();
  }

  /** The lines for the screen: a search's own figure, or else each figure that varies. */
  static List<String> lines(SweepTable table, Function<String, Unit> units) {
    List<SweepPoint> points = table.points().stream().filter(point -> !point.isWaiting()).toList();
    List<List<String>> lead = new ArrayList<>();
    lead.add(column("point", points, point -> "" + point.number()));
    List<String> keys = table.plan().keys();
    IntStream.range(0, keys.size())
        .forEach(k -> lead.add(column(keys.get(k), points, point -> point.setting().get(k))));
    Goal goal = table.plan().goal();
    List<String> lines = new ArrayList<>();
    if (goal != null && !points.isEmpty()) {
      lines.add("");
      List<List<String>> columns = new ArrayList<>();
      Stream.concat(
              Stream.of(goal.figure()),
              points.stream().flatMap(point -> goal.figures(point).stream()))
          .distinct()
          .forEach(text -> columns.add(figure(text, text, points, units)));
      if (points.stream().anyMatch(SweepPoint::isFiner)) {
        lead.add(column("grid", points, point -> point.isFiner() ? "finer" : ""));
      }
      lines.addAll(beside(lead, columns));
      return lines;
    }
    for (Map.Entry<String, Set<String>> group : table.changingGroups().entrySet()) {
      List<List<String>> columns = columns(group.getKey(), group.getValue(), points, units);
      if (!columns.isEmpty()) {
        lines.addAll(List.of("", group.getKey()));
        lines.addAll(beside(lead, columns));
      }
    }
    return lines;
  }

  /** A group's columns, without those of single species, and a z that repeats y. */
  private static List<List<String>> columns(
      String group, Set<String> paths, List<SweepPoint> points, Function<String, Unit> units) {
    List<SweepPoint> finished = points.stream().filter(point -> !point.hasFailed()).toList();
    List<Map<String, Double>> figures = finished.stream().map(SweepPoint::figures).toList();
    Set<String> seen = new HashSet<>();
    List<List<String>> columns = new ArrayList<>();
    for (String path : paths) {
      List<String> values =
          figures.stream().map(all -> rounded(all.getOrDefault(path, Double.NaN))).toList();
      if (!path.startsWith(group + ".species.")
          && seen.add(path.replaceFirst("\\.z(\\.\\w+)$", ".y$1") + values)) {
        columns.add(
            figure(
                path.substring(Math.min(path.length(), group.length() + 1)), path, points, units));
      }
    }
    return columns;
  }

  /** Columns after the leading ones, in as many blocks as the screen's width needs. */
  private static List<String> beside(List<List<String>> lead, List<List<String>> columns) {
    List<String> lines = new ArrayList<>();
    List<List<String>> block = new ArrayList<>(lead);
    for (List<String> column : columns) {
      int width = block.stream().mapToInt(one -> one.get(0).length()).sum();
      if (block.size() > lead.size() && width + column.get(0).length() > SCREEN_WIDTH) {
        lines.addAll(rows(block));
        lines.add("");
        block = new ArrayList<>(lead);
      }
      block.add(column);
    }
    lines.addAll(rows(block));
    return lines;
  }

  private static List<String> rows(List<List<String>> columns) {
    return IntStream.range(0, columns.get(0).size())
        .mapToObj(n -> columns.stream().map(column -> column.get(n)).collect(Collectors.joining()))
        .toList();
  }

  private static List<String> figure(
      String heading, String text, List<SweepPoint> points, Function<String, Unit> units) {
    Unit unit = units.apply(text);
    Formula formula = new Formula(text);
    return column(
        unit.label(heading),
        points,
        point ->
            point.hasFailed() ? "failed" : unit.figure(formula.value(point), formula.error(point)));
  }

  /** A heading and its cells, all as wide. */
  private static List<String> column(
      String heading, List<SweepPoint> points, Function<SweepPoint, String> cell) {
    List<String> cells = Stream.concat(Stream.of(heading), points.stream().map(cell)).toList();
    int width = 2 + cells.stream().mapToInt(String::length).max().orElseThrow();
    return cells.stream().map(text -> " ".repeat(width - text.length()) + text).toList();
  }

  static String rounded(double value) {
    return Double.isNaN(value) ? "-" : Numbers.of(value);
  }

  private static Stream<String> cells(List<String> paths, Map<String, Double> values) {
    return paths.stream()
        .map(path -> values.getOrDefault(path, Double.NaN))
        .map(value -> value.isNaN() ? "" : value.toString());
  }

  private static String row(
      String number, List<String> setting, String status, Stream<String> figures, String reason) {
    Stream<String> cells =
        Stream.of(
                Stream.of(number), setting.stream(), Stream.of(status), figures, Stream.of(reason))
            .flatMap(part -> part);
    return CSVFormat.RFC4180.format(cells.map(TableText::inert).toArray()) + "\n";
  }

  /** Puts an apostrophe before text that a spreadsheet would take for a formula. */
  private static String inert(String cell) {
    return cell.matches("(?s)[-+=@\t\r].*") && !Variation.isNumber(cell) ? "'" + cell : cell;
  }
}
