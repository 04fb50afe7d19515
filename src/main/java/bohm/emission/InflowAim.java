package bohm.emission;

import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the rays of the inflows aim: the point at which a straight path would lie as far from its
 * side as the first electrode does. In a plasma that tells whether a ray will pass the aperture far
 * better than its starting point.
 */
final class InflowAim {
  /** The lines, along each axis of a side, that look for the electrodes. */
  private static final int LINES = 24;

  private final Grid grid;

  /** By side, the median distance to an electrode along the lines that meet one, or else zero. */
  private final double[] depths;

  /** For the rays from some sides. */
  InflowAim(Grid grid, List<Body> bodies, IntStream sides) {
    this.grid = grid;
    depths = new double[2 * grid.dimensions()];
    sides.distinct().forEach(side -> depths[side] = depth(bodies, side));
  }

  /** The indices of the cell that a ray from a side aims at, or of the nearest one. */
  int[] cell(int side, Point position, Point velocity) {
    double time = depths[side] / (Math.abs(velocity.coordinate(side / 2)) + 1e-100);
    Point aim = position.plus(time, velocity).on(grid);
    int[] cell = new int[3];
    for (int d = 0; d < grid.dimensions(); d++) {
      cell[d] = d == side / 2 ? 0 : grid.axis(d).cellAt(aim.coordinate(d));
    }
    return cell;
  }

  private double depth(List<Body> bodies, int side) {
    int d = side / 2;
    Axis axis = grid.axis(d);
    double first = axis.centre(side % 2 == 0 ? 0 : axis.cells() - 1);
    double last = axis.centre(side % 2 == 0 ? axis.cells() - 1 : 0);
    double[] shares =
        Point.lattice(grid, grid.box().with(d, 0, 1), LINES).stream()
            .map(point -> point.with(d, first))
            .filter(from -> Body.isOpen(bodies, from))
            .flatMapToDouble(
                from ->
                    bodies.stream()
                        .mapToDouble(body -> body.shape().entry(from, from.with(d, last)))
                        .min()
                        .stream())
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return shares.length == 0 ? 0 : shares[shares.length / 2] * Math.abs(last - first);
  }
}
