package bohm.steady;

import bohm.plasma.FluidWindow;
import bohm.plasma.Plasma;

/**
 * The fluids' charge where rays carry the same ions too. It is the fluids' excess over the rays,
 * weighted by the {@link Handover}, so the sum of the two goes from one to the other.
 */
final class BlendedFluidCharge extends FluidCharge {
  private final Handover handover;
  private final RayCharge rays;
  private final boolean corrected;

  /**
   * The factor on the fluid's density in the plasma, less one; empty unless a {@link
   * FluidCorrection} keeps it.
   */
  final double[] correction;

  /** The weights stay those of the iteration's start, or they would feed back within it. */
  private double[] startPotential = {};

  BlendedFluidCharge(
      Plasma plasma, double density, Handover handover, RayCharge rays, boolean corrected) {
    super(plasma, density);
    this.handover = handover;
    this.rays = rays;
    this.corrected = corrected;
    correction = new double[corrected ? plasma.block().size() : 0];
    plasma.ions.fluids.forEach(fluid -> fluid.surfaces.emptyInflowsAbsorb = true);
  }

  @Override
  public double density(int c) {
    return overRays(startPotential[c], super.density(c), rays.density(c));
  }

  private double overRays(double phi, double fluid, double ofRays) {
    return handover.fluidShare(phi, fluid) * (fluid - ofRays);
  }

  private double inPlasma(double phi, double fluid) {
    return handover.fluidShare(phi, fluid) * fluid;
  }

  @Override
  public void addDensity(double[] sum, int start, int end) {
    double edge = handover.rayEdge();
    for (int c = start; c < end; c++) {
      if (startPotential[c] > edge) {
        sum[c] += density(c);
      }
    }
  }

  /** The fluid's density and the rays', each with the fluid's weight. */
  double fluidInPlasma(int c) {
    return inPlasma(startPotential[c], super.density(c));
  }

  double raysInPlasma(int c) {
    return handover.fluidShare(startPotential[c], super.density(c)) * rays.density(c);
  }

  /** The rays are the first to cross the vacuum, so it needs no filling. */
  @Override
  public void startCold() {}

  @Override
  public void update(Iteration iteration) {
    startPotential = iteration.startPotential();
    super.update(iteration);
  }

  /** The sources are this one, the rays and the correction. */
  @Override
  WholeCharge wholeCharge(FluidWindow swept) {
    double[] potential = swept.fetched(startPotential);
    double[] ofRays = swept.fetched(rays.density);
    double[] excess = corrected ? swept.fetched(correction) : correction;
    return (c, fluid) -> {
      double added = corrected ? excess[c] * inPlasma(potential[c], fluid) : 0;
      return GridLevel.orVacuum(overRays(potential[c], fluid, ofRays[c]) + ofRays[c] + added);
    };
  }

  @Override
  boolean holdsIons(int c) {
    return super.holdsIons(c) && handover.needsFluid(plasma.field.potential()[c]);
  }

  @Override
  double leastBirths() {
    return 1e-3;
  }

  @Override
  public void release() {
    super.release();
    startPotential = new double[0];
  }
}
