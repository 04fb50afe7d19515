package bohm.steady;

import bohm.elliptic.Scratch;
import bohm.fluid.ActiveRegion;
import bohm.geometry.Domain;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Compares the rays with the fluid in the plasma, where the potential sees the fluid alone. Their
 * charges are smoothed first, since at the scale of a cell they differ by noise and by their
 * discretisation. Every method is collective.
 */
record PlasmaComparison(Plasma plasma, SpaceCharge seen) {
  /** The mismatch that disproves the fluid. It moves the beam's figures by a per cent or two. */
  static final double MISMATCH = 0.06;

  /** So many passes of smoothing spread a charge over about two cells either way. */
  private static final int LEAST_PASSES = 8;

  /**
   * The passes of smoothing: half as many as the plasma has cells across. Slow rays answer a short
   * ripple far more strongly than the fluid does, so a finer grid must smooth over more cells. The
   * length that it smooths over still falls, as the root of the cells' width.
   */
  static int passes(Plasma plasma) {
    double cells = (double) plasma.ions.first().state.region.bounds.count();
    return Math.max(LEAST_PASSES, (int) StrictMath.pow(cells, 1.0 / plasma.domain.dimensions) / 2);
  }

  /**
   * By how much the two charges differ, as a share of the larger.
   *
   * @param rays is overwritten
   */
  double mismatch(double[] rays) {
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] fluid = loan.first();
      smooth(this::ofRays, rays, loan.second());
      smooth(this::ofFluid, fluid, loan.second());
      double whole = Math.max(sum(c -> fluid[c]), sum(c -> rays[c]));
      return whole > 0
          ? sum(c -> neutrality(c) * Math.abs(rays[c] - seen.corrected(c, fluid[c]))) / whole
          : 0;
    }
  }

  /** Some figures, with the doubt that a mismatch leaves in a beam's current and shape. */
  static List<Figure> widen(List<Figure> figures, double mismatch) {
    return figures.stream()
        .map(
            figure ->
                figure.isOfOptics()
                    ? figure.widened(mismatch * Math.abs(figure.value()) - figure.error())
                    : figure)
        .toList();
  }

  /** The fluid's density in a cell, times its weight. */
  double ofFluid(int c) {
    double fluid = plasma.ions.density(c);
    return seen.fluidShare(c, fluid) * fluid;
  }

  /** The same for the rays that it stands for. */
  double ofRays(int c) {
    return seen.fluidShare(c, plasma.ions.density(c)) * seen.shared(c);
  }

  /**
   * Smooths the charge in the cells of the fluid's active region, and leaves zero in all others.
   */
  void smooth(IntToDoubleFunction density, double[] charge, double[] spare) {
    Domain domain = plasma.domain;
    ActiveRegion region = plasma.ions.first().state.region;
    Arrays.fill(charge, 0);
    region.cells.forEach(c -> charge[c] = domain.volume(c) * density.applyAsDouble(c));
    for (int pass = 0, passes = passes(plasma); pass < passes; pass++) {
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
