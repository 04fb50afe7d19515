package bohm.simulation;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.data.FieldMap;
import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says how a case's field maps were read, and checks them against its grid before the solve. */
public final class FieldMapCheck {
  /** The most cells that are sampled along the beam, and along each other axis. */
  private static final int ALONG = 64;

  private static final int ACROSS = 24;

  /**
   * The flux is balanced over this many slices along the beam, in each of which a map's noise
   * cancels.
   */
  private static final int SLICES = 8;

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

  /** The grid's axes: the beam's, and then the other two. */
  private final int[] axes;

  private final int[] counts = new int[3];

  /** The sampled points outside electrodes, and those on lines along the beam that meet none. */
  private final List<Sample> open = new ArrayList<>();

  private final List<Sample> apertures = new ArrayList<>();

  /**
   * A cell's centre, its length along the beam over the grid's, and the part of the grid that it
   * counts for.
   */
  private record Sample(Point point, double share, int part) {}

  private FieldMapCheck(Case input) {
    this.input = input;
    grid = input.problem().grid();
    int axis = input.problem().beamDirection().axis();
    axes = new int[] {axis, Grid.axisAcross(axis, 0), Grid.axisAcross(axis, 1)};
    Arrays.setAll(counts, d -> Math.min(d == 0 ? ALONG : ACROSS, grid.axis(axes[d]).cells()));
    for (int k = 0; k < counts[2]; k++) {
      for (int j = 0; j < counts[1]; j++) {
        List<Sample> line = line(j, k);
        open.addAll(line);
        apertures.addAll(line.size() == counts[0] ? line : List.of());
      }
    }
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
      double missing = check.grid.dimensions() == 1 ? 0 : check.missingFlux(map);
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
    if (map.isZeroOutside() && open.stream().anyMatch(sample -> !map.covers(sample.point()))) {
      String text = "zero beyond it; along %s, it breaks off at up to %s";
      lines.add(Overview.row("", text, grid.axis(axes[0]).name(), tesla(largestAtEnds(map))));
    }
  }

  private void warn(FieldMap map, Consumer<String> warnings) {
    if (!map.absent.isEmpty()) {
      warnings.accept(
          "has no column for "
              + String.join(" or ", map.absent)
              + ", which is taken as zero; export all components, or name them in magnetic.columns");
    }
    Stream.concat(apertures.stream(), open.stream())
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
   * a component is missing. Before the solve, the beam is taken to be where a line along the beam
   * passes all electrodes.
   */
  private double missingFlux(FieldMap map) {
    double[][] terms = new double[4 * SLICES][3];

    double strength = 0;
    for (Sample sample : apertures.isEmpty() ? open : apertures) {
      double[] own = map.divergenceTerms(sample.point());
      if (!Double.isNaN(own[0] + own[1] + own[2])) {
        Arrays.setAll(terms[sample.part()], d -> terms[sample.part()][d] + sample.share() * own[d]);
        strength += sample.share() * magnitude(map, sample.point());
      }
    }
    double net =
        Arrays.stream(terms).mapToDouble(part -> Math.abs(part[0] + part[1] + part[2])).sum();
    double gross = Arrays.stream(terms).flatMapToDouble(Arrays::stream).map(Math::abs).sum();
    return net * grid.axis(axes[0]).length() > NOISE * strength ? net / gross : 0;
  }

  /** The strongest field beside a place where a line along the beam leaves the map. */
  private double largestAtEnds(FieldMap map) {
    List<Point> points =
        (apertures.isEmpty() ? open : apertures).stream().map(Sample::point).toList();

    return IntStream.range(1, points.size())
        .filter(
            n ->
                points.get(n).coordinate(axes[0]) > points.get(n - 1).coordinate(axes[0])
                    && map.covers(points.get(n)) != map.covers(points.get(n - 1)))
        .mapToDouble(n -> magnitude(map, points.get(n)) + magnitude(map, points.get(n - 1)))
        .max()
        .orElse(0);
  }

  private static double magnitude(FieldMap map, Point point) {
    return map.at(point).map(Point::length).orElse(0.0);
  }

  private List<Sample> line(int j, int k) {
    Axis along = grid.axis(axes[0]);
    return IntStream.range(0, counts[0])
        .mapToObj(
            i ->
                new Sample(
                    centre(i, j, k),
                    along.width(cell(0, i)) / along.length(),
                    4 * (SLICES * i / counts[0]) + 2 * (2 * j / counts[1]) + 2 * k / counts[2]))
        .filter(sample -> Body.isOpen(input.problem().bodies(), sample.point()))
        .toList();
  }

  private Point centre(int... sample) {
    Point centre = new Point(0, 0, 0);
    for (int d = 0; d < 3; d++) {
      centre = centre.with(axes[d], grid.axis(axes[d]).centre(cell(d, sample[d])));
    }
    return centre;
  }

  /** The samples run from an axis's first cell to its last. */
  private int cell(int axis, int sample) {
    return (int)
        ((long) sample * (grid.axis(axes[axis]).cells() - 1) / Math.max(1, counts[axis] - 1));
  }

  private String tesla(double field) {
    return input.units().prefixed("T", field).format(field);
  }
}
