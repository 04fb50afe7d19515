package bohm.steady;

import bohm.elliptic.Scratch;
import bohm.fluid.ActiveRegion;
import bohm.geometry.Domain;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Compares the rays with the fluid in the plasma, where the potential sees the fluid alone. Their
 * charges are smoothed first, since at the scale of a cell they differ by noise and by their
 * discretisation. Every method is collective.
 */
record PlasmaComparison(Plasma plasma, BlendedFluidCharge fluid) {
  /** The passes of smoothing, which spread a charge over about two cells either way. */
  private static final int PASSES = 8;

  /**
   * By how much the two charges differ, as a share of the fluid's, with a correction added to that.
   */
  double mismatch(IntToDoubleFunction correction) {
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] difference = loan.first();
      smooth(
          c ->
              neutrality(c)
                  * (fluid.raysInPlasma(c) - fluid.fluidInPlasma(c) - correction.applyAsDouble(c)),
          difference,
          loan.second());
      double whole = sum(c -> plasma.domain.volume(c) * fluid.fluidInPlasma(c));
      return whole > 0 ? sum(c -> Math.abs(difference[c])) / whole : 0;
    }
  }

  /**
   * The time that ions spend in the plasma, times their plasma frequency, given the current that
   * enters.
   */
  double transitPhase(double inflow) {
    double charge = sum(c -> plasma.domain.volume(c) * fluid.fluidInPlasma(c));
    double density =
        sum(c -> plasma.domain.volume(c) * fluid.fluidInPlasma(c) * fluid.fluidInPlasma(c))
            / charge;
    return charge
        / inflow
        * plasma.problem.composition().meanSpeed()
        * Math.sqrt(density)
        / plasma.problem.debyeLength();
  }

  /**
   * Smooths the charge in the cells of the fluid's active region, and leaves zero in all others.
   */
  void smooth(IntToDoubleFunction density, double[] charge, double[] spare) {
    Domain domain = plasma.domain;
    ActiveRegion region = plasma.ions.first().state.region;
    Arrays.fill(charge, 0);
    region.cells.forEach(c -> charge[c] = domain.volume(c) * density.applyAsDouble(c));
    for (int pass = 0; pass < PASSES; pass++) {
      region.halo.exchange(charge);
      region.cells.forEach(
          c -> {
            double gain = 0;
            for (int d = 0; d < domain.dimensions; d++) {
              int stride = domain.block.stride(d);
              gain += domain.has(c, Domain.OPEN + d) ? charge[c - stride] - charge[c] : 0;
              gain += domain.has(c + stride, Domain.OPEN + d) ? charge[c + stride] - charge[c] : 0;
            }
            spare[c] = charge[c] + gain / (1 + 2 * domain.dimensions);
          });
      region.cells.copy(spare, charge);
    }
  }

  /**
   * One in the plasma, and zero in a sheath. The two differ there by the grid's error, which the ±
   * covers.
   */
  private double neutrality(int c) {
    double electrons = plasma.field.background.electrons(c, plasma.field.potential()[c]);
    return Math.max(0, Math.min(1, 4 * electrons / (plasma.ions.density(c) + Problem.VACUUM) - 1));
  }

  private double sum(IntToDoubleFunction term) {
    Reduction sum = new Reduction(1, 0);
    plasma.ions.first().state.region.cells.forEach(c -> sum.add(0, term.applyAsDouble(c)));
    sum.reduce(plasma.domain.world);
    return sum.sum(0);
  }
}
