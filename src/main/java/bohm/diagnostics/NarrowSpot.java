package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.parallel.Reduction;
import bohm.parallel.World;

/**
 * Finds how high a load may be within a spot that the cells do not resolve. A ball around the peak
 * shrinks step by step, and moves to the centroid of the landings in it (the mean shift), until too
 * few are left to tell.
 */
final class NarrowSpot {
  /** Each ball has this share of the last one's radius. */
  private static final double SHRINKING = 0.7;

  /** The last of so many has a thousandth of the first one's. */
  private static final int BALLS = 20;

  /** A load is taken to lie within so many standard errors of what random rays would show. */
  private static final double STANDARD_ERRORS = 3;

  private static final int LOAD = 3;
  private static final int SQUARED_LOAD = 4;

  private NarrowSpot() {}

  /**
   * Collective. By how much the load for each unit of area may exceed a mean over cells. It is zero
   * if no ball shows that it does.
   *
   * @param landings this rank's, each as its point on the grid and its load
   */
  static double excess(
      World world, Grid grid, NumberRows landings, Point peak, double reach, double mean) {
    Point centre = peak;
    double radius = reach;

    double highest = mean;
    for (int ball = 0; ball < BALLS && grid.dimensions() > 1; ball++, radius *= SHRINKING) {
      Reduction sums = sumWithin(landings, centre, radius);
      sums.reduce(world);
      double load = sums.sum(LOAD);
      double doubt = STANDARD_ERRORS * Math.sqrt(sums.sum(SQUARED_LOAD));
      if (load <= doubt) {
        break;
      }
      double area = area(grid, centre, radius);
      if ((load - doubt) / area > mean) {
        highest = Math.max(highest, (load + doubt) / area);
      }
      centre = new Point(sums.sum(0), sums.sum(1), sums.sum(2)).times(1 / load);
    }
    return highest - mean;
  }

  private static Reduction sumWithin(NumberRows landings, Point centre, double radius) {
    Reduction sums = new Reduction(SQUARED_LOAD + 1, 0);
    for (int row = 0; row < landings.rows(); row++) {
      Point at = landings.point(row, 0);
      if (at.distance(centre) < radius) {
        double load = landings.get(row, LOAD);
        for (int d = 0; d < 3; d++) {
          sums.add(d, load * at.coordinate(d));
        }
        sums.add(LOAD, load);
        sums.add(SQUARED_LOAD, load * load);
      }
    }
    return sums;
  }

  /** That of a flat surface through the ball's centre. In r-z it is a ring, or a disc. */
  private static double area(Grid grid, Point centre, double radius) {
    if (!grid.isAxisymmetric()) {
      return grid.dimensions() == 3 ? Math.PI * radius * radius : 2 * radius;
    }
    double outer = centre.y() + radius;
    return Math.PI * (centre.y() > radius ? 4 * centre.y() * radius : outer * outer);
  }
}
