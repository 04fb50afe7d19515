package bohm.verify;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The exact steady state of a plane gap that is fed with more electrons than it can pass. Their
 * charge raises a barrier that returns the slower ones. The first integral of Poisson's equation
 * equates the field's energy density to the change in the particles' flux of momentum.
 *
 * @param voltage the anode's, over the emitter's
 * @param distribution that of the current over the energy along x, in electronvolts
 * @param highest an energy beyond which that is negligible
 * @param feed the current density times √(2m/e), over the vacuum's permittivity
 */
record VirtualCathode(
    double gap, double voltage, DoubleUnaryOperator distribution, double highest, double feed) {
  private static final int POINTS = 200;

  /** For a Gaussian distribution with a mean and an rms width. */
  static VirtualCathode gaussian(
      double gap, double voltage, double energy, double spread, double feed) {
    return new VirtualCathode(
        gap,
        voltage,
        e ->
            Math.exp(-0.5 * Math.pow((e - energy) / spread, 2)) / (spread * Math.sqrt(2 * Math.PI)),
        energy + 6 * spread,
        feed);
  }

  /** The share of the current that passes. A higher barrier belongs to a wider gap. */
  double passing() {
    double top =
        new BrentSolver(1e-9 * highest)
            .solve(
                100,
                barrier -> distance(barrier, 0, true) + distance(barrier, voltage, false) - gap,
                1e-9 * highest,
                0.7 * highest);
    return integral(highest - top, above -> distribution.applyAsDouble(top + above));
  }

  /**
   * From the barrier's top to a potential, on the side of the returning electrons or on the other.
   */
  private double distance(double barrier, double potential, boolean returning) {
    return integral(
        potential + barrier,
        rise -> {
          double passed =
              integral(
                  highest - barrier,
                  above ->
                      distribution.applyAsDouble(barrier + above)
                          * (Math.sqrt(above + rise) - Math.sqrt(above)));
          double returned =
              returning
                  ? integral(
                      rise,
                      left ->
                          2 * distribution.applyAsDouble(barrier - rise + left) * Math.sqrt(left))
                  : 0;
          return 1 / Math.sqrt(2 * feed * (passed + returned));
        });
  }

  /** From zero. Even steps in the fourth root keep the integrands' roots smooth there. */
  private static double integral(double to, DoubleUnaryOperator integrand) {
    return IntStream.range(0, POINTS)
        .mapToDouble(n -> (n + 0.5) / POINTS)
        .map(s -> 4 * to * s * s * s * integrand.applyAsDouble(to * s * s * s * s) / POINTS)
        .sum();
  }
}
