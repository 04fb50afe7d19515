package bohm.geometry;

import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import java.util.List;

/**
 * The parts of a dielectric that cover another body or a side, and are too thin to hold a centre.
 * The free cell in front of such a coating counts as filled by it.
 */
record Coatings(Grid grid, List<Body> bodies, Body body) {
  /** Whether a coating fills a cell of the grid, or the one that a ghost stands for. */
  boolean fill(int i, int j, int k) {
    int[] cell = {grid.axis(0).inside(i), grid.axis(1).inside(j), grid.axis(2).inside(k)};
    Point centre = Point.centre(grid, cell[0], cell[1], cell[2]);
    if (!body.isDielectric() || !Body.isOpen(bodies, centre)) {
      return false;
    }
    for (int n = 0; n < 2 * grid.dimensions(); n++) {
      if (covers(cell, centre, n / 2, 2 * (n % 2) - 1)) {
        return !isBesideBulk(cell);
      }
    }
    return false;
  }

  /** Whether a coating fills a cell, or one that touches it. */
  boolean fillNear(Box cell) {
    return cell.grown(1, grid.dimensions()).anyMatch(this::fill);
  }

  /** Whether the line to the next centre meets the dielectric, and then a side or another body. */
  private boolean covers(int[] cell, Point centre, int d, int side) {
    Axis axis = grid.axis(d);
    int index = cell[d] + side;
    if (axis.inside(index) != index) {
      Point face = centre.with(d, side > 0 ? axis.max() : axis.min());
      return !axis.isPeriodic() && body.shape().entry(centre, face) < 1 - SolidCells.NEAREST;
    }
    Point next = centre.with(d, axis.centre(index));
    return bodies.stream()
        .filter(other -> !other.equals(body) && other.shape().contains(next))
        .anyMatch(
            other ->
                body.shape().entry(centre, next)
                    < other.shape().entry(centre, next) - SolidCells.NEAREST);
  }

  /**
   * Whether the dielectric holds a centre around the cell, so that the line only clips a corner.
   */
  private boolean isBesideBulk(int[] cell) {
    return Box.cell(cell[0], cell[1], cell[2])
        .grown(1, grid.dimensions())
        .anyMatch((i, j, k) -> body.shape().contains(Point.centre(grid, i, j, k)));
  }
}
