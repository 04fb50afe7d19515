package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.geometry.Point;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds the cones about a beam's mean direction that hold given shares of its current. Each is a
 * weighted quantile of the rays' angles.
 */
final class HalfAngles {
  /** Of the distances between the rays' directions and the mean, which rise with their angles. */
  private final WeightedQuantiles chords;

  /**
   * Collective.
   *
   * @param rays this rank's, with the columns of {@link PlaneCrossings}
   * @param symmetric the axes along which the whole device's beam has no mean velocity
   */
  HalfAngles(World world, NumberRows rays, IntPredicate symmetric) {

    Reduction sums = new Reduction(4, 0);
    for (int n = 0; n < rays.rows(); n++) {
      Point direction = direction(rays, n);
      double own = rays.get(n, PlaneCrossings.CURRENT);
      sums.add(3, own);
      for (int d = 0; d < 3; d++) {
        sums.add(d, symmetric.test(d) ? 0 : own * direction.coordinate(d));
      }
    }
    sums.reduce(world);

    Point mean = new Point(sums.sum(0), sums.sum(1), sums.sum(2)).unit();
    double[] distances = new double[rays.rows()];
    Arrays.setAll(distances, n -> direction(rays, n).distance(mean));
    chords =
        new WeightedQuantiles(world, distances, rays.column(PlaneCrossings.CURRENT), sums.sum(3));
  }

  /** Collective. The half-angle that holds each share of the current; NaN if no ray crosses. */
  double[] holding(double... shares) {
    return Arrays.stream(chords.at(shares)).map(chord -> 2 * StrictMath.asin(chord / 2)).toArray();
  }

  private static Point direction(NumberRows rays, int n) {
    return rays.point(n, PlaneCrossings.VELOCITY).unit();
  }
}
