package bohm.report;

import bohm.beam.NumberRows;
import bohm.grid.Grid;
import bohm.io.BeamFiles;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.report.Charts.Picture;
import bohm.report.Charts.Series;
import bohm.text.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The beam's current, size and emittance along its axis, with a curve for each species. */
final class EnvelopeCharts {
  /**
   * Species that are this many times as fast as the slowest, as electrons are, get their own chart.
   */
  private static final double LIGHT = 20;

  private final Labels labels;
  private final Problem problem;
  private final int axis;

  /** The envelopes of the heavy species, and then those of the light ones. */
  private final Map<Boolean, List<Curve>> families = new TreeMap<>();

  private record Curve(Species species, NumberRows envelope) {}

  /** A run of an earlier release has only the envelope of all species together. */
  EnvelopeCharts(Labels labels, BeamFiles.Tables tables) {
    this.labels = labels;
    problem = labels.problem();
    axis = problem.beamDirection().axis();
    List<Species> all = problem.composition().species();
    double slowest = all.stream().mapToDouble(Species::speed).min().orElseThrow();
    List<NumberRows> envelopes =
        tables.speciesEnvelopes().isEmpty()
            ? List.of(tables.envelope())
            : tables.speciesEnvelopes();
    for (int n = 0; n < envelopes.size(); n++) {
      if (largest(envelopes.get(n).column(1)) > 0) {
        families
            .computeIfAbsent(all.get(n).speed() > LIGHT * slowest, light -> new ArrayList<>())
            .add(new Curve(all.get(n), envelopes.get(n)));
      }
    }
  }

  List<Picture> all() {
    boolean si = labels.input().units().si();
    List<Picture> charts = new ArrayList<>();
    for (List<Curve> curves : families.values()) {
      double current =
          curves.stream().mapToDouble(one -> largest(one.envelope().column(1))).max().orElse(0);
      charts.add(
          chart(
              curves,
              "Current along the axis",
              "current",
              labels.unit(labels.extensive("A"), current),
              1));
      for (int t = 0; t < problem.grid().dimensions() - 1; t++) {
        String in = " in " + Grid.CARTESIAN.get(Grid.axisAcross(axis, t));
        int shift = BeamFiles.A_DIRECTION * t;
        charts.add(
            chart(curves, "Envelope" + in, "rms size", labels.length(), BeamFiles.SIZE + shift));
        charts.add(
            chart(
                curves,
                (si ? "Normalised emittance" : "Emittance in position and velocity") + in,
                "rms emittance",
                si ? new Unit("mm mrad", 1e-6) : labels.unit("", 1),
                BeamFiles.EMITTANCE + shift));
      }
    }
    return charts;
  }

  private Picture chart(List<Curve> curves, String title, String quantity, Unit unit, int column) {
    Unit length = labels.length();
    List<Series> series =
        curves.stream()
            .map(
                one ->
                    labels.series(
                        one.species(),
                        length.convert(one.envelope().column(0)),
                        unit.convert(one.envelope().column(column))))
            .toList();
    String whose = families.size() > 1 && series.size() == 1 ? ": " + series.get(0).name() : "";
    return Charts.fromZero(
        Charts.lines(
            title + whose, length.label(Grid.CARTESIAN.get(axis)), unit.label(quantity), series));
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).map(Math::abs).max().orElse(0);
  }
}
