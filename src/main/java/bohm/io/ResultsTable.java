package bohm.io;

import bohm.config.Case;
import bohm.config.Units;
import bohm.grid.Grid;
import bohm.model.Species;
import bohm.text.Numbers;
import bohm.text.Unit;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A part of a run's results as people read it, on the screen and in the report.
 *
 * @param rows the headings, and then a row for each surface or plane, with its name first
 */
public record ResultsTable(List<List<String>> rows) {
  private static final double DEGREE = Math.PI / 180;

  /** A mean below this share of the beam's rms width is taken as zero. */
  private static final double CENTRED = 0.01;

  private static final String SLOW = "charge_exchange.";

  /** The prefix of a row that is a part of the row above. */
  private static final String PART = "· ";

  /** The tables of a summary; none if it has no results. */
  public static List<ResultsTable> of(Summary summary, Case input) {
    JsonObject results = summary.found().orElse(null);
    if (results == null) {
      return List.of();
    }
    Cells cells =
        new Cells(
            ResultsJson.flatten(results), ResultsJson.flatten(summary.gridError()), input.units());
    String extent = input.extent();
    Column current = cells.column("current", "current", "A" + extent);
    List<Row> surfaces = rowsOf("surfaces", results, input, cells);
    List<Row> sources = new ArrayList<>(surfaces);
    input
        .problem()
        .sources()
        .forEach(source -> sources.add(new Row(source.label(), source.name() + ".")));
    List<Row> distributions = rowsOf("distributions", results, input, cells);
    List<Row> planes = rowsOf("planes", results, input, cells);
    List<Row> direct = planes.stream().filter(row -> !row.path.endsWith(SLOW)).toList();
    List<Row> axes = transverse(direct, input.problem().grid(), cells);
    String exit = input.problem().sides().get(input.problem().beamDirection().exit()).name();
    return Stream.of(
            table(
                "surface",
                sources,
                current,
                cells.column("impact energy", "impact_energy", "eV"),
                cells.column("power", "power", "W" + extent)),
            table(
                "surface",
                cells.having(surfaces, "collected"),
                cells.column("collected", "collected", "C" + extent),
                cells.column("mean impact energy", "mean_impact_energy", "eV")),
            table(
                "surface",
                floating(input),
                cells.column("potential", "potential", "V"),
                cells.column("surface charge", "charge", "C" + extent)),
            table(
                "wall",
                cells.having(rowsOf("reflected", results, input, cells), "current"),
                cells.column("reflected current", "current", "A" + extent)),
            table(
                "surface",
                cells.having(surfaces, "peak_power_density"),
                cells.column("peak power density", "peak_power_density", "W/m²")),
            table(
                "surface",
                cells.having(surfaces, "sputter_rate"),
                cells.column("sputter rate", "sputter_rate", "mg/h" + extent, 1e-6 / 3600),
                cells.column("peak erosion rate", "peak_erosion_rate", "µm/kh", 1e-9 / 3600)),
            table(
                "field",
                cells.having(
                    List.of(new Row("from " + exit + " to the inflow", "")), "saddle_potential"),
                cells.column("saddle potential", "saddle_potential", "V")),
            table("plane", planes, current, cells.column("mean energy", "mean_energy", "eV")),
            table(
                "plane",
                cells.having(direct, "time_of_flight"),
                cells.column("time of flight", "time_of_flight", "s"),
                cells.column("rms spread", "time_spread", "s")),
            table(
                "plane",
                cells.having(direct, "thrust"),
                cells.column("transmission", "transmission", "%", 1e-2),
                cells.column("thrust", "thrust", "N" + extent),
                cells.column("half-angle, 95%", "half_angle_95", "mrad", 1e-3),
                cells.column("half-angle, 63%", "half_angle_63", "mrad", 1e-3)),
            table(
                "plane",
                axes.stream().filter(cells::isOffAxis).toList(),
                cells.column("mean position", "mean", "m"),
                cells.column("mean angle", "mean_angle", "mrad", 1e-3)),
            table(
                "plane",
                axes,
                cells.column("rms size", "rms_size", "m"),
                cells.column("rms angle", "rms_angle", "mrad", 1e-3),
                cells.column("emittance", "emittance", "mm mrad", 1e-6),
                cells.column("normalised", "emittance_normalised", "mm mrad", 1e-6)),
            table(
                "distribution",
                distributions,
                current,
                cells.column("mean energy", "mean_energy", "eV"),
                cells.column("tilt", "tilt", "°", DEGREE),
                cells.column("rms angle", "rms_angle", "°", DEGREE)),
            table(
                "distribution",
                distributions,
                cells.column("energy, 5%", "energy_05", "eV"),
                cells.column("50%", "energy_50", "eV"),
                cells.column("95%", "energy_95", "eV")))
        .filter(table -> table.rows.size() > 1)
        .toList();
  }

  /** The rows of the surfaces that find their own potential. */
  private static List<Row> floating(Case input) {
    return input.problem().surfaces().stream()
        .filter(
            surface ->
                surface.floats()
                    || (surface.isDielectric()
                        && (input.problem().composition().hasPlasma() || input.steady().isEmpty())))
        .map(surface -> new Row(surface.name(), "surfaces." + surface.name() + "."))
        .toList();
  }

  private static ResultsTable table(String heading, List<Row> rows, Column... columns) {
    List<List<String>> table = new ArrayList<>();
    table.add(Stream.concat(Stream.of(heading), Stream.of(columns).map(Column::heading)).toList());
    for (Row row : rows) {
      table.add(
          Stream.concat(
                  Stream.of(row.label),
                  Stream.of(columns).map(column -> column.cell.apply(row.path)))
              .toList());
    }
    return new ResultsTable(table);
  }

  /** For each row of a plane, one for each of the grid's axes within it. */
  private static List<Row> transverse(List<Row> planes, Grid grid, Cells cells) {
    List<Row> rows = new ArrayList<>();
    for (Row row : planes) {
      for (String axis : Grid.CARTESIAN.subList(0, grid.dimensions())) {
        if (cells.values().containsKey(row.path + axis + ".rms_size")) {
          rows.add(
              new Row(
                  row.label + ", " + (grid.isAxisymmetric() ? "y and z" : axis),
                  row.path + axis + "."));
        }
      }
    }
    return rows;
  }

  /**
   * The rows of a surface or a plane, with their paths: the whole, each species, and the slow ions
   * if there are any.
   */
  private static List<Row> rowsOf(String kind, JsonObject results, Case input, Cells cells) {
    List<Row> rows = new ArrayList<>();
    for (String name :
        results.has(kind) ? results.getAsJsonObject(kind).keySet() : Set.<String>of()) {
      String path = kind + "." + name + ".";
      rows.add(new Row(name, path));
      boolean reached =
          input.problem().composition().species().stream()
              .anyMatch(species -> cells.size(path + "species." + species.name() + ".current") > 0);
      for (Species species : input.problem().composition().species()) {
        if (!species.name().isEmpty() && reached) {
          rows.add(new Row(PART + species.name(), path + "species." + species.name() + "."));
        }
      }
      if (cells.values().getOrDefault(path + SLOW + "current", 0.0) != 0) {
        rows.add(new Row(PART + "charge exchange", path + SLOW));
      }
    }
    return rows;
  }

  private record Row(String label, String path) {}

  /** A heading, and the text of a cell given its row's path. */
  private record Column(String heading, UnaryOperator<String> cell) {}

  /** All of a summary's results, as a run prints them. */
  public static List<String> lines(Summary summary, Case input) {
    List<String> lines = new ArrayList<>();
    of(summary, input).forEach(table -> lines.addAll(table.lines()));
    means(summary, input).ifPresent(line -> lines.add("  " + line));
    if (summary.beam() != null) {
      lines.add("  " + summary.beam().describe());
    }
    return lines;
  }

  /** Says over what time the figures are means, if they are. */
  public static Optional<String> means(Summary summary, Case input) {
    return Optional.ofNullable(ResultsJson.flatten(summary.results()).get("means_from"))
        .map(
            from ->
                "The currents, and the figures that go with them, are means %sfrom t = %s on."
                    .formatted(
                        input.schedule().period().isPresent() ? "over whole periods " : "",
                        input.units().format(from, "s")));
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
    Column column(String heading, String key, String symbol) {
      return new Column(
          heading,
          row ->
              text(
                  row + key,
                  units.prefixed(
                      symbol,
                      size(row + key) > 0
                          ? size(row + key)
                          : errors.getOrDefault(row + key, 0.0))));
    }

    /** The same in a fixed unit. */
    Column column(String heading, String key, String symbol, double size) {
      return new Column(
          heading, row -> text(row + key, units.si() ? new Unit(symbol, size) : Unit.NONE));
    }

    /** The rows in which a figure is there, and is not zero. */
    List<Row> having(List<Row> rows, String key) {
      return rows.stream().filter(row -> size(row.path + key) > 0).toList();
    }

    boolean isOffAxis(Row row) {
      return size(row.path + "mean") > CENTRED * size(row.path + "rms_size")
          || size(row.path + "mean_angle") > CENTRED * size(row.path + "rms_angle") + 1e-6;
    }

    private double size(String path) {
      return Math.abs(values.getOrDefault(path, 0.0));
    }

    private String text(String path, Unit unit) {
      double value = values.getOrDefault(path, Double.NaN);
      Double error = errors.get(path);
      if (Double.isNaN(value)) {
        return "-";
      } else if (error == null || (value == 0 && !(error > 0))) {
        return unit.format(value);
      }
      return (Numbers.withError(value / unit.size(), error / unit.size()) + " " + unit.symbol())
          .strip();
    }
  }
}
