package bohm.io;

import bohm.config.Case;
import bohm.config.Figures;
import bohm.config.Unit;
import bohm.config.Units;
import bohm.grid.Grid;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A part of a run's results as people read it, on the screen and in the report.
 *
 * @param rows the headings, and then a row for each surface or plane, with its name first
 */
public record ResultsTable(List<List<String>> rows) {
  private static final int DIGITS = 4;

  /** The tables of a summary; none if it has no results. */
  public static List<ResultsTable> of(Summary summary, Case input) {
    JsonObject results = summary.found().orElse(null);
    if (results == null) {
      return List.of();
    }
    Cells cells =
        new Cells(
            ResultsJson.flatten(results), ResultsJson.flatten(summary.gridError()), input.units());
    String per = input.extent();
    List<List<String>> surfaces = new ArrayList<>();
    surfaces.add(List.of("surface", "current", "impact energy", "power"));
    for (String name : results.getAsJsonObject("surfaces").keySet()) {
      String path = "surfaces." + name + ".";
      surfaces.add(
          List.of(
              name,
              cells.of(path + "current", "A" + per),
              cells.of(path + "impact_energy", "eV"),
              cells.of(path + "power", "W" + per)));
    }
    List<List<String>> planes = new ArrayList<>();
    planes.add(List.of("plane", "current", "mean energy"));
    List<List<String>> moments = new ArrayList<>();
    moments.add(List.of("plane", "rms size", "rms angle", "emittance", "normalised"));
    for (String name :
        results.has("planes") ? results.getAsJsonObject("planes").keySet() : Set.<String>of()) {
      String path = "planes." + name + ".";
      planes.add(
          List.of(
              name, cells.of(path + "current", "A" + per), cells.of(path + "mean_energy", "eV")));
      Grid grid = input.problem().grid();
      for (String axis : List.of("y", "z").subList(0, grid.dimensions() - 1)) {
        String moment = path + axis + ".";
        moments.add(
            List.of(
                name + ", " + (grid.isAxisymmetric() ? "y and z" : axis),
                cells.of(moment + "rms_size", "m"),
                cells.in(moment + "rms_angle", "mrad", 1e-3),
                cells.in(moment + "emittance", "mm mrad", 1e-6),
                cells.in(moment + "emittance_normalised", "mm mrad", 1e-6)));
      }
    }
    return Stream.of(surfaces, planes, moments)
        .filter(rows -> rows.size() > 1)
        .map(ResultsTable::new)
        .toList();
  }

  /** All of a summary's results, as a run prints them. */
  public static List<String> lines(Summary summary, Case input) {
    List<String> lines = new ArrayList<>();
    of(summary, input).forEach(table -> lines.addAll(table.lines()));
    if (summary.beam() != null) {
      lines.add("  " + summary.beam().describe());
    }
    return lines;
  }

  /** With its columns aligned. */
  private List<String> lines() {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(n -> rows.stream().mapToInt(row -> row.get(n).length()).max().orElseThrow())
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(n -> row.get(n) + " ".repeat(widths[n] - row.get(n).length()))
                    .collect(Collectors.joining("   ", "  ", ""))
                    .stripTrailing())
        .toList();
  }

  private record Cells(Map<String, Double> values, Map<String, Double> errors, Units units) {
    /** A figure with its error, in a unit whose prefix suits it. */
    String of(String path, String symbol) {
      double size = Math.abs(values.getOrDefault(path, 0.0));
      return text(path, units.prefixed(symbol, size > 0 ? size : errors.getOrDefault(path, 0.0)));
    }

    /** The same in a fixed unit. */
    String in(String path, String symbol, double size) {
      return text(path, units.si() ? new Unit(symbol, size) : new Unit("", 1));
    }

    private String text(String path, Unit unit) {
      double value = values.getOrDefault(path, Double.NaN);
      Double error = errors.get(path);
      if (Double.isNaN(value)) {
        return "-";
      } else if (error == null || (value == 0 && !(error > 0))) {
        return unit.format(value);
      }
      // No figure is surer than its last digit.
      double digit =
          value == 0 ? 0 : Math.pow(10, Math.floor(Math.log10(Math.abs(value))) + 1 - DIGITS);

      String size =
          Double.isNaN(error)
              ? "?"
              : Figures.of(Math.max(error, digit) / unit.size(), error < 10 * digit ? 1 : 2);
      return (Figures.of(value / unit.size(), DIGITS) + " ± " + size + " " + unit.symbol()).strip();
    }
  }
}
