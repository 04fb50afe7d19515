package bohm.simulation;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.data.FieldMap;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.simulation.BeamPathSamples.Sample;
import bohm.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Says how a case's field maps were read, and checks them against its grid before the solve. */
public final class FieldMapCheck {
  /**
   * The share of the flux that may go missing. A radial field that is half too small loses a third.
   */
  private static final double IMBALANCE = 0.25;

  /**
   * Missing flux that amounts to less than this share of the field, over the grid's length, is
   * noise.
   */
  private static final double NOISE = 0.03;

  /** No steady magnet of an ion source or a beam line is stronger, in teslas. */
  private static final double STRONGEST = 25;

  private final Case input;
  private final Grid grid;

  private final BeamPathSamples way;

  private FieldMapCheck(Case input) {
    this.input = input;
    grid = input.problem().grid();
    way = new BeamPathSamples(input.problem());
  }

  /** Adds the lines that describe each map, and any warnings of it. */
  static void describe(Case input, List<String> lines, List<String> warnings) {
    if (!input.inputs().fieldMaps().isEmpty()) {
      FieldMapCheck check = new FieldMapCheck(input);
      for (FieldMap map : input.inputs().fieldMaps()) {
        check.describe(map, lines);
        check.warn(map, warning -> warnings.add("the map " + map.file + " " + warning));
      }
    }
  }

  /**
   * Refuses a case with a plane beyond a map's end, since any ray that got there would fail the
   * run.
   *
   * @throws CaseException with the map's extent and the cure
   */
  public static void requirePlanesCovered(Case input) {
    for (FieldMap map : input.inputs().fieldMaps()) {
      for (Beam.Plane plane : input.problem().planes()) {
        if (!map.isZeroOutside() && !map.reaches(plane.axis(), plane.at())) {
          throw new CaseException(
              input.explain(map.unknownAt(new Point(0, 0, 0).with(plane.axis(), plane.at()))));
        }
      }
    }
  }

  /** Throws a {@link ProblemException} for a map that cannot be a magnet's field as it was read. */
  static void requireTrueFields(Case input) {
    for (FieldMap map : input.inputs().fieldMaps()) {
      FieldMapCheck check = new FieldMapCheck(input);
      if (map.peak > STRONGEST && map.assumesTesla) {
        throw new ProblemException(
            map.key(),
            "the map " + map.file + " names no unit, and reaches " + check.tesla(map.peak),
            null,
            "give magnetic.field_unit, such as \"G\" or \"mT\"");
      }
      if (map.lacksComponent) {
        throw new ProblemException(
            map.key(),
            "the map %s has no column for %s".formatted(map.file, String.join(" or ", map.absent)),
            null,
            "export all components; or, if that one is zero, name the columns that it has in magnetic.columns");
      }
      double missing = check.grid.dimensions() == 1 || map.continued ? 0 : check.missingFlux(map);
      if (missing > IMBALANCE) {
        throw new ProblemException(
            map.key(),
            "the map %s has a divergence far from zero: along the beam's way, %s of the flux that leaves one component does not turn up in the others"
                .formatted(map.file, Warning.percent(missing)),
            null,
            "export all components, check the unit and the sign of each, and that the map is fine enough");
      }
    }
  }

  private void describe(FieldMap map, List<String> lines) {
    String holes = "; " + Numbers.count(map.holes) + " of its points without a value";
    lines.add(Overview.row("field map", "%s: %s", map.file, map.columns));
    lines.add(
        Overview.row(
            "", "%s; peak %s%s", map.extent(), tesla(map.peak), map.holes > 0 ? holes : ""));
    if (map.isZeroOutside() && way.open.stream().anyMatch(sample -> !map.covers(sample.point()))) {
      String text = "zero beyond it; along %s, it breaks off at up to %s";
      double strongest =
          way.lastPointsWithin(map).stream().mapToDouble(map::magnitude).max().orElse(0);
      lines.add(Overview.row("", text, grid.axis(way.axis).name(), tesla(strongest)));
    }
  }

  private void warn(FieldMap map, Consumer<String> warnings) {
    Stream.concat(way.samples.stream(), way.open.stream())
        .map(Sample::point)
        .filter(point -> !map.isZeroOutside() && !map.covers(point))
        .findFirst()
        .ifPresent(
            point ->
                warnings.accept(
                    input.explain(
                        new Warning(
                            "does not cover the grid, and the run fails if a ray goes where it has no value, as",
                            Optional.of(point),
                            "export a larger map, or set outside = \"zero\" to take no field there"))));
  }

  /**
   * The sum of div B over that of the magnitudes of its terms, which is 0 for a true field and 1 if
   * a component is missing. It is summed over each part of the beam's way, in which a map's noise
   * cancels.
   */
  private double missingFlux(FieldMap map) {
    double[][] terms = new double[BeamPathSamples.PARTS][3];
    double strength = 0;
    for (Sample sample : way.samples) {
      double[] own = map.divergenceTerms(sample.point());
      if (!Double.isNaN(own[0] + own[1] + own[2])) {
        Arrays.setAll(terms[sample.part()], d -> terms[sample.part()][d] + sample.share() * own[d]);
        strength += sample.share() * map.magnitude(sample.point());
      }
    }
    double net =
        Arrays.stream(terms).mapToDouble(part -> Math.abs(part[0] + part[1] + part[2])).sum();
    double gross = Arrays.stream(terms).flatMapToDouble(Arrays::stream).map(Math::abs).sum();
    return net * grid.axis(way.axis).length() > NOISE * strength ? net / gross : 0;
  }

  private String tesla(double field) {
    return input.units().prefixed("T", field).format(field);
  }
}
