package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.grid.Grid;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The moments of a beam without its halo. The core is the share of the current that lies innermost
 * in phase space: that with the least sum of the Courant-Snyder invariants, each over its
 * emittance.
 *
 * @param rays this rank's, with the columns of {@link PlaneCrossings}
 * @param symmetric the axes along which the whole device's beam keeps the centre that it has
 * @param round whether the two transverse directions are alike
 */
record BeamCore(
    World world, NumberRows rays, BeamSlice whole, IntPredicate symmetric, boolean round) {
  /** The halo tilts the whole beam's ellipse, so the core is chosen again by its own. */
  private static final int PASSES = 3;

  /** A laminar beam's ellipse is given this share of its size times its slope as an emittance. */
  private static final double THINNEST = 1e-6;

  // A ray's offset, slope, angle and momentum.
  private static final int Y = 0;
  private static final int P = 1;
  private static final int A = 2;
  private static final int V = 3;
  private static final int COORDINATES = 4;

  /** The moments along one axis, with the mean slope that they are about. */
  private record Ellipse(Moments moments, double meanSlope) {}

  /** Collective. The moments of the core that holds a share of the current. */
  List<Moments> holding(double share) {
    double[] currents = rays.column(PlaneCrossings.CURRENT);
    double current = world.sum(currents);
    if (!(current > 0)) {
      return whole.moments();
    }
    List<Ellipse> ellipses = ellipses(row -> true);
    for (int pass = 0; pass < PASSES; pass++) {
      List<Ellipse> about = ellipses;
      double[] amplitudes = new double[currents.length];
      Arrays.setAll(amplitudes, row -> amplitude(row, about));
      WeightedQuantiles quantiles = new WeightedQuantiles(world, amplitudes, currents, current);
      double edge = quantiles.at(share)[0] + quantiles.resolution();
      ellipses = ellipses(row -> amplitudes[row] <= edge);
    }
    return ellipses.stream().map(Ellipse::moments).toList();
  }

  private double amplitude(int row, List<Ellipse> ellipses) {
    double sum = 0;
    for (int t = 0; t < ellipses.size(); t++) {
      Moments rms = ellipses.get(t).moments();
      double[] ray = coordinates(row, t);
      double y = ray[Y] + whole.moments().get(t).mean() - rms.mean();
      double p = ray[P] - ellipses.get(t).meanSlope();
      double tilt = rms.correlation() / (rms.size() * rms.size());
      double spread = Math.max(rms.emittance() / rms.size(), THINNEST * rms.slope());
      sum += square(y, rms.size()) + square(p - tilt * y, spread);
    }
    return Math.sqrt(sum);
  }

  private static double square(double offset, double rms) {
    return rms > 0 ? (offset / rms) * (offset / rms) : 0;
  }

  private List<Ellipse> ellipses(IntPredicate chosen) {
    return IntStream.range(0, whole.moments().size()).mapToObj(t -> ellipse(t, chosen)).toList();
  }

  private Ellipse ellipse(int t, IntPredicate chosen) {
    // The products of each two coordinates, then each alone, and then the current.
    int firsts = COORDINATES * COORDINATES;
    Reduction sums = new Reduction(firsts + COORDINATES + 1, 0);
    for (int row = 0; row < rays.rows(); row++) {
      for (int along = round ? 0 : t; along <= (round ? 1 : t) && chosen.test(row); along++) {
        double[] ray = coordinates(row, along);
        double current = rays.get(row, PlaneCrossings.CURRENT);
        for (int a = 0; a < COORDINATES; a++) {
          sums.add(firsts + a, current * ray[a]);
          sums.add(a * COORDINATES + a, current * ray[a] * ray[a]);
        }
        sums.add(Y * COORDINATES + P, current * ray[Y] * ray[P]);
        sums.add(Y * COORDINATES + V, current * ray[Y] * ray[V]);
        sums.add(firsts + COORDINATES, current);
      }
    }
    sums.reduce(world);
    double current = sums.sum(firsts + COORDINATES);
    boolean centred = symmetric.test(Grid.axisAcross(whole.axis(), t));
    double[] mean = new double[COORDINATES];
    Arrays.setAll(mean, a -> centred ? 0 : sums.sum(firsts + a) / current);
    double[] central = new double[firsts];
    Arrays.setAll(
        central, n -> sums.sum(n) / current - mean[n / COORDINATES] * mean[n % COORDINATES]);
    double[] variance = new double[COORDINATES];
    Arrays.setAll(variance, a -> Math.max(0, central[a * COORDINATES + a]));
    return new Ellipse(
        new Moments(
            whole.moments().get(t).mean() + mean[Y],
            mean[A],
            Math.sqrt(variance[Y]),
            Math.sqrt(variance[A]),
            Math.sqrt(variance[P]),
            central[Y * COORDINATES + P],
            Moments.area(variance[Y], variance[V], central[Y * COORDINATES + V])),
        mean[P]);
  }

  /** Those of a ray along the first or second other axis, from the whole beam's centre. */
  private double[] coordinates(int row, int t) {
    int d = Grid.axisAcross(whole.axis(), t);
    double momentum = rays.get(row, PlaneCrossings.VELOCITY + d);
    double slope = momentum / Math.abs(rays.get(row, PlaneCrossings.VELOCITY + whole.axis()));
    double offset = rays.get(row, PlaneCrossings.POSITION + d) - whole.moments().get(t).mean();
    return new double[] {offset, slope, StrictMath.atan(slope), momentum};
  }
}
