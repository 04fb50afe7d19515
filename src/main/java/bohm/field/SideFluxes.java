package bohm.field;

import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where the gradient of a current's vector potential leaves one slice of the grid. None passes a
 * plane of symmetry or a periodic side. Through the other sides it goes as it would in free space.
 *
 * <p>The slice's sides are numbered as the grid's are: the lower and the upper of each of its axes.
 */
final class SideFluxes {
  /** A beam lies on a side if it has this share of its highest current density there. */
  private static final double TOUCHING = 0.25;

  private static final int SIDES = 4;

  /** Of an endless row of images, so many on either hand count singly, and the rest as a sheet. */
  private static final int NEAR_IMAGES = 2;

  /**
   * With no slope along an axis on whose mirror the beam lies, since its image has the opposite.
   */
  final SliceFrame frame;

  /** By the second index and then the first, the current in each cell less what leaves there. */
  final double[][] source;

  private final Problem problem;
  private final int normal;
  private final Axis[] axes = new Axis[2];

  /** For each side, the flux out through each of its faces. */
  private final double[][] fluxes = new double[SIDES][];

  /** For each side, the highest current density beside it. */
  private final double[] beside = new double[SIDES];

  /** The sides that no flux passes. */
  private final boolean[] closed = new boolean[SIDES];

  private double highest;
  private double current;

  /**
   * Takes the place of the slice along its normal, and the current density through it, which is not
   * zero everywhere.
   */
  SideFluxes(Problem problem, SliceFrame found, double place, double[][] density) {
    this.problem = problem;
    normal = found.normal();
    Arrays.setAll(axes, t -> problem.grid().axis(found.axis(t)));
    source = new double[axes[1].cells()][axes[0].cells()];
    Point centre = measure(density).with(normal, place);
    for (int side = 0; side < SIDES; side++) {
      closed[side] = isClosed(side, centre);
    }
    frame =
        new SliceFrame(normal, isHalved(0) ? 0 : found.slope(0), isHalved(1) ? 0 : found.slope(1));
    List<LineCurrent> lines = withImages(1, withImages(0, LineCurrent.standingFor(axes, source)));
    Arrays.setAll(fluxes, side -> fluxes(side, lines));
    IntStream.range(0, SIDES).forEach(this::release);
    if (isEndless(0) && isEndless(1)) {
      subtractMean();
    }
  }

  /** The flux through a unit area of a side's face, in the direction of rising coordinate. */
  double density(int side, int face) {
    Axis axis = axes[side / 2];
    double area = axis.area(side % 2 * axis.cells()) * axes[1 - side / 2].measure(face);
    return fluxes[side][face] == 0 ? 0 : (2 * (side % 2) - 1) * fluxes[side][face] / area;
  }

  /** Returns the centre of the current's magnitude. */
  private Point measure(double[][] density) {
    double magnitude = 0;
    double[] moments = new double[2];
    for (int k = 0; k < source.length; k++) {
      for (int j = 0; j < source[k].length; j++) {
        source[k][j] = density[k][j] * axes[0].measure(j) * axes[1].measure(k);
        current += source[k][j];
        magnitude += Math.abs(source[k][j]);
        highest = Math.max(highest, Math.abs(density[k][j]));
        for (int t = 0; t < 2; t++) {
          int cell = t == 0 ? j : k;
          moments[t] += Math.abs(source[k][j]) * axes[t].centre(cell);
          if (cell == 0 || cell == axes[t].cells() - 1) {
            int side = 2 * t + (cell == 0 ? 0 : 1);
            beside[side] = Math.max(beside[side], Math.abs(density[k][j]));
          }
        }
      }
    }
    return Point.ZERO
        .with(Grid.axisAcross(normal, 0), moments[0] / magnitude)
        .with(Grid.axisAcross(normal, 1), moments[1] / magnitude);
  }

  private boolean isHalved(int t) {
    return !axes[t].isPeriodic()
        && ((closed[2 * t] && liesOn(2 * t)) || (closed[2 * t + 1] && liesOn(2 * t + 1)));
  }

  private boolean liesOn(int side) {
    return beside[side] >= TOUCHING * highest;
  }

  /**
   * A side that mirrors the beam's charge mirrors its current too, unless the case names its planes
   * of symmetry. But between two mirrors, one that an electrode hides from the beam is only the end
   * of the grid. So is the side that the beam comes from.
   */
  private boolean isClosed(int side, Point centre) {
    Grid grid = problem.grid();
    int d = Grid.axisAcross(normal, side / 2);
    int onGrid = 2 * d + side % 2;
    if (d >= grid.dimensions() || grid.axis(d).isPeriodic()) {
      return true;
    } else if (grid.isAxisymmetric()) {
      return side == 0;
    }
    Optional<List<Integer>> named = problem.beam().flatMap(Beam::mirrors);
    return named.isPresent()
        ? named.get().contains(onGrid)
        : (onGrid ^ 1) != problem.beamDirection().exit()
            && problem.sides().get(onGrid).isMirror()
            && (!problem.sides().get(onGrid ^ 1).isMirror()
                || liesOn(side)
                || isInSight(centre, centre.with(d, grid.placeOf(onGrid))));
  }

  private boolean isInSight(Point from, Point to) {
    return Body.isOpen(problem.bodies(), from)
        && problem.bodies().stream().noneMatch(body -> body.shape().entry(from, to) <= 1);
  }

  private boolean isEndless(int t) {
    return closed[2 * t] && closed[2 * t + 1];
  }

  /** Some lines, and their images along an axis. */
  private List<LineCurrent> withImages(int t, List<LineCurrent> lines) {
    Axis axis = axes[t];
    if (axis.cells() == 1) {
      // Nothing varies along it, so all the current counts as a sheet.
      return List.of();
    }
    boolean mirrored = !axis.isPeriodic() && (closed[2 * t] || closed[2 * t + 1]);
    double mirror = closed[2 * t] ? axis.min() : axis.max();
    int repeats = isEndless(t) ? NEAR_IMAGES : 0;
    List<LineCurrent> all = new ArrayList<>();
    for (LineCurrent line : lines) {
      for (int n = -repeats; n <= repeats; n++) {
        double shift = n * axis.length() * (mirrored ? 2 : 1);
        all.add(line.at(t, line.place(t) + shift));
        if (mirrored) {
          all.add(line.at(t, 2 * mirror - line.place(t) + shift));
        }
      }
    }
    return all;
  }

  /**
   * A line sends through a face that share of its current which the face subtends of a full turn.
   */
  private double[] fluxes(int side, List<LineCurrent> lines) {
    int t = side / 2;
    Axis along = axes[1 - t];
    double[] through = new double[along.cells()];
    if (closed[side]) {
      return through;
    }
    // The lower side is seen from the opposite direction, which turns both offsets round.
    int way = 2 * (side % 2) - 1;
    for (LineCurrent line : lines) {
      double distance = way * (axes[t].face(side % 2 * axes[t].cells()) - line.place(t));
      double before = frame.azimuth(t, distance, way * (along.min() - line.place(1 - t)));
      for (int face = 0; face < through.length; face++) {
        double after = frame.azimuth(t, distance, way * (along.face(face + 1) - line.place(1 - t)));
        through[face] += line.current() * Math.abs(after - before) / (2 * Math.PI);
        before = after;
      }
    }
    if (isEndless(1 - t)) {
      double rest = current / (closed[side ^ 1] ? 1 : 2) - Arrays.stream(through).sum();
      Arrays.setAll(through, face -> through[face] + rest * along.width(face) / along.length());
    }
    return through;
  }

  private void release(int side) {
    int cell = side % 2 * (axes[side / 2].cells() - 1);
    for (int face = 0; face < fluxes[side].length; face++) {
      source[side < 2 ? face : cell][side < 2 ? cell : face] -= fluxes[side][face];
    }
  }

  /** An endless array of beams has no field but that of its current's variation. */
  private void subtractMean() {
    double mean = current / ((axes[0].max() - axes[0].min()) * (axes[1].max() - axes[1].min()));
    for (int k = 0; k < source.length; k++) {
      for (int j = 0; j < source[k].length; j++) {
        source[k][j] -= mean * axes[0].measure(j) * axes[1].measure(k);
      }
    }
  }
}
