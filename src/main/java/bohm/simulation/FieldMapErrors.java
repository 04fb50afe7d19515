package bohm.simulation;

import bohm.config.Case;
import bohm.data.FieldMap;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.Warning;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Relativity;
import bohm.model.Species;
import bohm.results.Figure;
import bohm.solver.Results;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** What the faults of a field map leave in doubt about the beam, which no finer grid would show. */
final class FieldMapErrors {
  /**
   * A lens's strength goes as the square of its field, and a size near a focus changes faster
   * still.
   */
  private static final double PER_MISSED_FIELD = 6;

  /** Rays keep the rotation that the missing fringe would have taken from them. */
  private static final double PER_FIELD_AT_END = 3;

  /** A map may lack a tail at both ends, and a real one falls more slowly as it goes on. */
  private static final double PER_TAIL = 2;

  /** From this share of the figures on, an error gets a warning. */
  private static final double NOTABLE = 0.02;

  private final Case input;
  private final BeamPathSamples way;
  private final FieldMap map;

  /** The mean of the field's magnitude on the beam's way. */
  private final double mean;

  /** That of the lightest species at its highest energy, in T m. */
  private final double rigidity;

  private FieldMapErrors(Case input, FieldMap map) {
    this.input = input;
    this.map = map;
    way = new BeamPathSamples(input.problem());
    mean = mean(map::magnitude);
    rigidity = rigidity(input);
  }

  /** A run's results, with the errors of all its maps. */
  static Results widen(Case input, Results found) {
    Results results = found;
    for (FieldMap map : input.inputs().fieldMaps()) {
      FieldMapErrors errors = new FieldMapErrors(input, map);
      results = errors.mean > 0 ? errors.ofEnd(errors.ofLattice(results)) : results;
    }
    return results;
  }

  private Results ofLattice(Results results) {
    double share = weighed(PER_MISSED_FIELD * mean(map::interpolationError) / mean);
    return widen(results, any -> share, "is coarse", "export it on a finer lattice");
  }

  /**
   * A field across the beam lacks its tail, and one along it the fringe in which its flux turns
   * out.
   */
  private Results ofEnd(Results results) {
    List<Point> ends = map.isZeroOutside() ? way.lastPointsWithin(map) : List.of();
    double sign = input.problem().beamDirection().backward() ? -1 : 1;
    double first =
        ends.stream().mapToDouble(point -> sign * point.coordinate(way.axis)).min().orElse(0);
    List<String> before =
        input.problem().planes().stream()
            .filter(plane -> plane.axis() == way.axis && sign * plane.at() <= first)
            .map(Beam.Plane::name)
            .toList();
    double atEnd = ends.stream().mapToDouble(this::alongBeam).max().orElse(0);
    double peak =
        way.samples.stream()
            .mapToDouble(sample -> map.magnitude(sample.point()))
            .max()
            .orElseThrow();
    double tails =
        Math.min(
            1,
            PER_TAIL * ends.stream().mapToDouble(this::tail).max().orElse(0) / (mean * length()));
    // The rotation adds this much to an emittance, however small that is.
    double size = largestSize(results);
    double spin = 0.5 * atEnd * size * size / rigidity;
    return widen(
        results,
        figure ->
            input.problem().grid().dimensions() == 1
                    || before.stream().anyMatch(name -> figure.isUnder("planes", name))
                ? 0
                : Math.max(
                        weighed(PER_FIELD_AT_END * atEnd / peak),
                        shareOfEmittance(figure, spin, results))
                    + (figure.name().matches(".*\\.mean(_angle)?") ? tails : weighed(tails)),
        "breaks off within its field",
        "export it out to where that has faded");
  }

  /**
   * The integral of the field beyond an end, if it went on falling as it does. One that does not
   * fall ends as the case means it to.
   */
  private double tail(Point end) {
    double step = length() / BeamPathSamples.ALONG;
    double last = map.magnitude(end);
    double inner =
        DoubleStream.of(-step, step)
            .map(shift -> map.magnitude(end.with(way.axis, end.coordinate(way.axis) + shift)))
            .max()
            .orElseThrow();
    return last > 0 && inner > 1.01 * last ? last * step / StrictMath.log(inner / last) : 0;
  }

  private double length() {
    return input.problem().grid().axis(way.axis).length();
  }

  private double largestSize(Results results) {
    return DoubleStream.concat(
            results.figures().stream()
                .filter(figure -> figure.isUnder("planes") && figure.name().endsWith(".rms_size"))
                .mapToDouble(Figure::value),
            input.problem().emitters().stream()
                .mapToDouble(beam -> beam.phaseSpace().ellipse(1).size()))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** For a plain or a normalised emittance, the share that some amount is of the plain one. */
  private static double shareOfEmittance(Figure figure, double amount, Results results) {
    String plain = String.join(".", Figure.below(figure.place(), "emittance"));
    int n = figure.key().startsWith("emittance") ? results.indexOf(plain) : -1;
    return n < 0 || amount == 0 ? 0 : Math.min(1, amount / results.figures().get(n).value());
  }

  private Results widen(
      Results results, ToDoubleFunction<Figure> shareOf, String what, String cure) {
    ToDoubleFunction<Figure> share =
        figure -> isOfShape(figure) ? shareOf.applyAsDouble(figure) : 0;
    Results widened =
        results.withAtLeast(
            figure ->
                share.applyAsDouble(figure) * Math.max(figure.share(1), Math.abs(figure.value())));
    double largest = results.figures().stream().mapToDouble(share).max().orElse(0);
    return largest > NOTABLE
        ? widened.with(
            new Warning(
                "the map %s %s, which puts up to %s into the ± of the beam's shape"
                    .formatted(map.file, what, Warning.percent(largest)),
                cure))
        : widened;
  }

  private static boolean isOfShape(Figure figure) {
    return figure.isUnder("planes")
        && figure.isOfOptics()
        && figure.kind() != Figure.Kind.CURRENT
        && !figure.name().endsWith(".transmission")
        && Double.isFinite(figure.value());
  }

  /**
   * A fault of the field counts in proportion to the angle through which that turns the beam, up to
   * a radian.
   */
  private double weighed(double fault) {
    return fault * Math.min(1, mean * length() / rigidity);
  }

  private static double rigidity(Case input) {
    Problem problem = input.problem();
    double voltage =
        Math.max(
            1, Relativity.highestVoltage(problem, Interval.between(0, input.schedule().end())));
    double fastest =
        problem.composition().species().stream().mapToDouble(Species::speed).max().orElseThrow();
    return Math.sqrt(2 * voltage) * input.units().temperature() / (fastest * input.units().speed());
  }

  private double alongBeam(Point point) {
    return map.at(point).map(field -> Math.abs(field.coordinate(way.axis))).orElse(0.0);
  }

  private double mean(ToDoubleFunction<Point> value) {
    return way.samples.stream()
            .mapToDouble(sample -> sample.share() * value.applyAsDouble(sample.point()))
            .sum()
        / way.samples.stream().mapToDouble(BeamPathSamples.Sample::share).sum();
  }
}
