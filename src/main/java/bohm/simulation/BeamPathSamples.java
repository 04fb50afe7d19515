package bohm.simulation;

import bohm.data.FieldMap;
import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The points at which a field map is looked at. Before the solve, the beam is taken to be where a
 * line along its axis passes all electrodes, or if none does, anywhere between them.
 */
final class BeamPathSamples {
  /** The most cells that are sampled along the beam, and along each other axis. */
  static final int ALONG = 64;

  private static final int ACROSS = 24;

  /** The grid is cut into this many slices along the beam, and each of those into four parts. */
  private static final int SLICES = 8;

  static final int PARTS = 4 * SLICES;

  /** The sampled points outside electrodes, line by line in the direction of the beam's axis. */
  final List<Sample> open = new ArrayList<>();

  /** Those of the beam. */
  final List<Sample> samples;

  final int axis;

  private final Problem problem;
  private final Grid grid;

  /** The grid's axes: the beam's, and then the other two. */
  private final int[] axes;

  private final int[] counts = new int[3];

  /** A cell's centre, its length along the beam over the grid's, and the part that it lies in. */
  record Sample(Point point, double share, int part) {}

  BeamPathSamples(Problem problem) {
    this.problem = problem;
    grid = problem.grid();
    axis = problem.beamDirection().axis();
    List<Sample> apertures = new ArrayList<>();
    axes = new int[] {axis, Grid.axisAcross(axis, 0), Grid.axisAcross(axis, 1)};
    Arrays.setAll(counts, d -> Math.min(d == 0 ? ALONG : ACROSS, grid.axis(axes[d]).cells()));
    for (int k = 0; k < counts[2]; k++) {
      for (int j = 0; j < counts[1]; j++) {
        List<Sample> line = line(j, k);
        open.addAll(line);
        apertures.addAll(line.size() == counts[0] ? line : List.of());
      }
    }
    samples = apertures.isEmpty() ? open : apertures;
  }

  /** The points of the beam that a map covers, beside a place where it ends along the axis. */
  List<Point> lastPointsWithin(FieldMap map) {
    List<Point> found = new ArrayList<>();
    for (int n = 1; n < samples.size(); n++) {
      Point before = samples.get(n - 1).point();
      Point after = samples.get(n).point();
      if (after.coordinate(axis) > before.coordinate(axis)
          && map.covers(before) != map.covers(after)) {
        found.add(map.covers(before) ? before : after);
      }
    }
    return found;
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
        .filter(sample -> Body.isOpen(problem.bodies(), sample.point()))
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
}
