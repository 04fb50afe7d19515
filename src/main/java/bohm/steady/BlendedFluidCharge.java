package bohm.steady;

import bohm.model.Problem;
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
    double fluid = super.density(c);
    return handover.fluidShare(startPotential[c], fluid) * (fluid - rays.density(c));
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
    double fluid = super.density(c);
    return handover.fluidShare(startPotential[c], fluid) * fluid;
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

  /** An empty cell keeps the least density, whose logarithm can be taken. */
  @Override
  WholeCharge wholeCharge(FluidWindow swept) {
    double[] potential = swept.fetched(startPotential);
    double[] ofRays = swept.fetched(rays.density);
    double[] excess = corrected ? swept.fetched(correction) : correction;
    return (c, fluid) -> {
      double share = handover.fluidShare(potential[c], fluid);
      double sum =
          share * (fluid - ofRays[c]) + ofRays[c] + (corrected ? excess[c] * (share * fluid) : 0);
      return sum == 0 ? Problem.VACUUM : sum;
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
