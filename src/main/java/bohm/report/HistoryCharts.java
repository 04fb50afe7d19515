package bohm.report;

import bohm.io.HistoryTable;
import bohm.model.Composition;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Species;
import bohm.model.Steady;
import bohm.report.Charts.Picture;
import bohm.text.Numbers;
import bohm.text.Unit;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberAxis;

/** The charts of a run's history: against time, or in a steady run against the sweeps. */
final class HistoryCharts {
  /** The names of the curves whose columns are not named after a part of the case. */
  private static final Map<String, String> CURVES =
      Map.of(
          "newton_iterations",
          "Newton iterations",
          "cg_iterations",
          "conjugate-gradient iterations",
          "retries",
          "repeated steps",
          "energy",
          "total",
          "kinetic_energy",
          "ions",
          "field_energy",
          "electric field",
          "electron_energy",
          "electrons",
          "mass",
          "in the plasma",
          "charge",
          "in the plasma");

  private final HistoryTable history;
  private final Labels labels;
  private final boolean steady;
  private final List<Picture> charts = new ArrayList<>();

  private HistoryCharts(HistoryTable history, Labels labels) {
    this.history = history;
    this.labels = labels;
    steady = history.names().contains("change");
  }

  /** The charts for which the history has columns and at least one step. */
  static List<Picture> of(HistoryTable history, Labels labels) {
    return history.rows() > 1 ? new HistoryCharts(history, labels).all() : List.of();
  }

  private List<Picture> all() {
    labels.input().steady().ifPresent(this::addConvergence);
    String amperes = labels.extensive("A");
    add(
        labels.problem().composition().hasPlasma()
            ? "Current out of the plasma"
            : "Current to each surface",
        "current",
        amperes,
        "current_(.*)",
        true);
    Composition composition = labels.problem().composition();
    for (Species species :
        composition.species().size() > 1 ? composition.species() : List.<Species>of()) {
      String columns = Pattern.quote("species_" + species.name()) + ":current_(.*)";
      add("Current of " + species.name(), "current", amperes, columns, true);
    }
    add("Mean impact energy", "energy per particle", "eV", "impact_energy_(.*)", true);
    String total = history.names().contains("charge") ? "charge" : "mass";
    String totals = "(?:(" + total + ")|collected_(.*))";
    add("Ions in the plasma, and collected", "charge", labels.extensive("C"), totals, true);
    add("Energy", "energy", labels.extensive("J"), "((?:kinetic_|field_|electron_)?energy)", false);
    addCircuit();
    add("Potential at the probes", "potential", "V", "probe_(.*)_potential", false);
    String effort = "((?:newton|cg)_iterations|retries)";
    add("Solver effort", steady ? "count per iteration" : "count per step", "", effort, false);
    add("Time step", "time step", "s", "(dt)", false);
    return charts;
  }

  /** The thinned rows of many periods would hide the waveforms, so the last two stand for them. */
  private void addCircuit() {
    Problem problem = labels.problem();
    OptionalDouble period =
        DoubleStream.concat(
                problem.measurement().period().stream(),
                problem.surfaces().stream()
                    .flatMapToDouble(
                        surface ->
                            surface.potential() instanceof PotentialBoundary.Floating floating
                                ? floating.period().stream()
                                : DoubleStream.empty()))
            .max();
    HistoryCharts shown =
        new HistoryCharts(
            period.isEmpty()
                ? history
                : history.last(2 * labels.input().units().time(period.getAsDouble())),
            labels);
    if (shown.history.rows() > 1) {
      String amperes = labels.extensive("A");
      shown.add(
          "Floating potentials", "potential", "V", "(?:(plasma)_potential|potential_(.*))", true);
      shown.add("Electron current", "current", amperes, "electron_current_(.*)", true);
      shown.add("Displacement current", "current", amperes, "displacement_current_(.*)", true);
      charts.addAll(shown.charts);
    }
  }

  /** Adds the convergence chart of a steady run, with a curve for each grid. */
  private void addConvergence(Steady wanted) {
    double[] sweeps = steps("step");
    double[] cells = steps("cells");
    double[] change = steps("change");
    List<Charts.Series> series = new ArrayList<>();
    double finest =
        Arrays.stream(cells).reduce((double) labels.problem().grid().cells(), Math::max);
    ColourScale bySize = new ColourScale(0, 1.15 * Math.log(finest), false);
    for (double count : Arrays.stream(cells).distinct().toArray()) {
      int[] rows = IntStream.range(0, cells.length).filter(row -> cells[row] == count).toArray();
      series.add(
          new Charts.Series(
              Numbers.count((long) count) + " cells",
              Arrays.stream(rows).mapToDouble(row -> sweeps[row]).toArray(),
              Arrays.stream(rows)
                  .mapToDouble(row -> Math.log10(Math.max(1e-16, change[row])))
                  .toArray(),
              new Color(bySize.rgb(Math.log(count)))));
    }
    double tolerance = Math.log10(wanted.tolerance());
    series.add(
        new Charts.Series(
            "tolerance",
            new double[] {0, sweeps[sweeps.length - 1]},
            new double[] {tolerance, tolerance},
            true));
    Picture picture = Charts.lines("Convergence", "sweeps", "largest relative change", series);
    Charts.labelAsPowers((NumberAxis) picture.chart().getXYPlot().getRangeAxis());
    charts.add(picture);
  }

  /**
   * Charts the columns that match a pattern, whose groups name them. Step zero has no currents.
   *
   * @param surfaces whether those are the names of surfaces, which have their own colours, and are
   *     left out if nothing reaches them
   */
  private void add(String title, String quantity, String symbol, String pattern, boolean surfaces) {
    List<String> columns =
        history.names().stream()
            .filter(name -> name.matches(pattern))
            .filter(name -> !surfaces || Arrays.stream(steps(name)).anyMatch(value -> value != 0))
            .toList();
    if (columns.isEmpty()) {
      return;
    }
    double largest =
        columns.stream()
            .flatMapToDouble(name -> Arrays.stream(steps(name)))
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
    Unit unit = symbol.isEmpty() ? Unit.NONE : labels.unit(symbol, largest);
    double[] along = steady ? steps("step") : labels.time().convert(steps("time"));
    String groups =
        pattern.startsWith("(?:") ? "$1$2" : pattern.endsWith("([xyz])") ? "$1, $2" : "$1";
    List<Charts.Series> series = new ArrayList<>();
    for (String column : columns) {
      String name = column.replaceFirst("^" + pattern + "$", groups);
      series.add(
          new Charts.Series(
              labels
                  .problem()
                  .source(name)
                  .map(Source::label)
                  .orElse(CURVES.getOrDefault(column, name)),
              along,
              unit.convert(steps(column)),
              false,
              surfaces ? labels.colour(name) : null));
    }
    charts.add(
        Charts.lines(
            title
                + (series.size() == 1 && pattern.contains("_(") ? ": " + series.get(0).name() : ""),
            steady ? "sweeps" : labels.time().label("time"),
            unit.label(quantity),
            series));
  }

  private double[] steps(String column) {
    return Arrays.copyOfRange(history.column(column), 1, history.rows());
  }
}
