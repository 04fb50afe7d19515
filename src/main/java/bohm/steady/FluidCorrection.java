package bohm.steady;

import bohm.elliptic.Scratch;
import bohm.grid.Field;
import bohm.model.Problem;
import bohm.plasma.Plasma;
import java.util.List;

/**
 * A defect correction that gives the fluid the rays' density within the plasma. Rays know what the
 * cold fluid leaves out, such as their temperature and paths that cross, but an iteration on their
 * charge alone diverges in a dense plasma. So the fluid still answers each change of the potential,
 * and its density is multiplied by an under-relaxed ratio of the two smoothed densities.
 */
final class FluidCorrection implements ChargeSource {
  private static final double UNDER_RELAXATION = 0.3;

  /** The largest factor by which the fluid's density is raised or lowered. */
  private static final double LARGEST = 1.5;

  /**
   * The ratio fades to one where the plasma is thinner than this share of its peak. Rays are few
   * there, and the fluid's answer is no guide to theirs.
   */
  private static final double THIN = 0.1;

  private final Plasma plasma;
  private final PlasmaComparison comparison;
  private final BlendedFluidCharge fluid;

  private final double[] excess;

  FluidCorrection(Plasma plasma, BlendedFluidCharge fluid, PlasmaComparison comparison) {
    this.comparison = comparison;
    this.plasma = plasma;
    this.fluid = fluid;
    excess = fluid.correction;
  }

  @Override
  public double density(int c) {
    return excess[c] == 0 ? 0 : excess[c] * fluid.fluidInPlasma(c);
  }

  @Override
  public void update(Iteration iteration) {
    double weight = UNDER_RELAXATION * iteration.relaxation();
    double thin =
        THIN * plasma.domain.world.largest(plasma.domain.cells.largest(fluid::fluidInPlasma));
    double[] ofRays = plasma.block().doubles();
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] ofFluid = loan.first();
      comparison.smooth(fluid::raysInPlasma, ofRays, loan.second());
      comparison.smooth(fluid::fluidInPlasma, ofFluid, loan.second());
      plasma.domain.cells.forEach(
          c -> {
            double floor = (thin + Problem.VACUUM) * plasma.domain.volume(c);
            double ratio = (Math.max(0, ofRays[c]) + floor) / (ofFluid[c] + floor);
            excess[c] += weight * (Math.max(1 / LARGEST, Math.min(LARGEST, ratio)) - 1 - excess[c]);
          });
    }
  }

  @Override
  public List<Field> fields() {
    return List.of(Field.onCells("fluid_correction", excess));
  }
}
