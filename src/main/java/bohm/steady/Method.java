package bohm.steady;

import bohm.model.Beam;

/**
 * What carries the ions' charge in a steady run, with the settings of the iteration that suit it.
 */
enum Method {
  /** The fluid in the plasma, and rays in the beam. */
  FLUID(32, 2, 0.8),
  /** The same, with a {@link FluidCorrection} and {@link HaloSmoothing}. */
  CORRECTED_FLUID(32, 2, 0.5),
  /** Rays everywhere. An iteration then counts as one sweep. */
  RAYS(1, 0, 0.5),
  /** The fluid everywhere, in a case without rays. */
  FLUID_ALONE(16, 0, 1);

  /** The iterations after which the sweeps double, for a plasma that is slow to settle. */
  private static final int ITERATIONS_A_DOUBLING = 6;

  /** The weight of a new tracing against those before. */
  final double underRelaxation;

  private final int firstSweeps;
  private final int doublings;

  Method(int firstSweeps, int doublings, double underRelaxation) {
    this.firstSweeps = firstSweeps;
    this.doublings = doublings;
    this.underRelaxation = underRelaxation;
  }

  /** What the summary calls it. */
  Beam.Carrier carrier() {
    return this == RAYS ? Beam.Carrier.RAYS : Beam.Carrier.FLUID;
  }

  /**
   * Whether a quick contraction is worth trying for. The fluid alone has slow modes, and a
   * corrected one is delicate.
   */
  boolean mayContract() {
    return this == FLUID || this == RAYS;
  }

  boolean hasRays() {
    return this != FLUID_ALONE;
  }

  /** The sweeps of an iteration after some others, with the steps halved some times. */
  int sweeps(int iterations, int halvings) {
    int sweeps = firstSweeps << Math.min(doublings, iterations / ITERATIONS_A_DOUBLING);
    return this == RAYS ? 1 : Math.max(FluidCharge.SWEEPS_A_REGION, sweeps >> halvings);
  }
}
