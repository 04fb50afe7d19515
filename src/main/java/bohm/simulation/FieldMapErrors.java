package bohm.simulation;

import bohm.config.Case;
import bohm.config.Units;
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
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * What the faults of a field map leave in doubt about the beam, which no finer grid would show.
 * Each counts in proportion to the angle through which the map turns the beam, up to a radian.
 */
final class FieldMapErrors {
  /**
   * A lens's strength goes as the square of its field, and a size near a focus changes faster
   * still.
   */
  private static final double PER_MISSED_FIELD = 6;

  /** Rays keep the rotation that the missing fringe would have taken from them. */
  private static final double PER_FIELD_AT_END = 3;

  /** From this share of the figures on, an error gets a warning. */
  private static final double NOTABLE = 0.02;

  private final Case input;
  private final BeamWay way;
  private final FieldMap map;

  /** The mean of the field's magnitude on the beam's way. */
  private final double mean;

  private FieldMapErrors(Case input, FieldMap map) {
    this.input = input;
    this.map = map;
    way = new BeamWay(input.problem());
    mean = mean(point -> FieldMapCheck.magnitude(map, point));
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
    return widen(
        results,
        PER_MISSED_FIELD * mean(map::interpolationError) / mean,
        any -> true,
        "is coarse",
        "export it on a finer lattice");
  }

  /** A field along the beam cannot just end, since its flux must go somewhere. */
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
            .mapToDouble(sample -> FieldMapCheck.magnitude(map, sample.point()))
            .max()
            .orElseThrow();
    return widen(
        results,
        input.problem().grid().dimensions() > 1 ? PER_FIELD_AT_END * atEnd / peak : 0,
        figure -> before.stream().noneMatch(name -> figure.isUnder("planes", name)),
        "breaks off within its field along the beam",
        "export it out to where that has faded");
  }

  private Results widen(
      Results results, double fault, Predicate<Figure> affected, String what, String cure) {
    double share = fault * Math.min(1, turningAngle());
    Predicate<Figure> ofShape =
        affected.and(
            figure ->
                figure.isUnder("planes")
                    && figure.kind() != Figure.Kind.CURRENT
                    && figure.isOfOptics()
                    && !figure.name().endsWith(".transmission"));
    Results widened = results.withAtLeast(figure -> ofShape.test(figure) ? figure.share(share) : 0);
    return share > NOTABLE && results.figures().stream().anyMatch(ofShape)
        ? widened.with(
            new Warning(
                "the map %s %s, which puts %s into the ± of the beam's shape"
                    .formatted(map.file, what, Warning.percent(share)),
                cure))
        : widened;
  }

  /** That of the lightest species at its highest energy. */
  private double turningAngle() {
    Problem problem = input.problem();
    Units units = input.units();
    double voltage =
        Relativity.highestVoltage(problem, Interval.between(0, input.schedule().end()));
    double speed =
        units.speed()
            * Math.sqrt(2 * voltage)
            * problem.composition().species().stream()
                .mapToDouble(Species::speed)
                .max()
                .orElseThrow();
    double rigidity = 2 * voltage * units.temperature() / speed;
    return voltage > 0 ? mean * problem.grid().axis(way.axis).length() / rigidity : 1;
  }

  private double alongBeam(Point point) {
    return map.at(point).map(field -> Math.abs(field.coordinate(way.axis))).orElse(0.0);
  }

  private double mean(ToDoubleFunction<Point> value) {
    return way.samples.stream()
            .mapToDouble(sample -> sample.share() * value.applyAsDouble(sample.point()))
            .sum()
        / way.samples.stream().mapToDouble(BeamWay.Sample::share).sum();
  }
}
