package bohm.steady;

import bohm.elliptic.BackgroundCharge;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Spans;
import bohm.plasma.Plasma;

/**
 * Smooths the rays' density in the thin fringe of a dense plasma, where they carry the charge and
 * the electrons neutralise it. The potential there follows the logarithm of that density cell by
 * cell, so every ripple deflects the rays into a larger one, and the iteration would not settle.
 * Smoothing acts as a longer Debye length would. It conserves charge, and leaves the plasma's core,
 * the sheaths and the beam as they are.
 */
final class ThinPlasmaSmoothing {
  /** The fringe has fewer rays than the plasma's core, and takes so many times its passes. */
  private static final int MORE_PASSES = 3;

  private ThinPlasmaSmoothing() {}

  /**
   * Collective. Diffuses a density in the owned cells where the plasma is {@link Handover#THIN},
   * and less and less up to twice that density.
   *
   * @param seen the ions' density that the present potential belongs to
   */
  static void apply(Plasma plasma, double[] seen, double[] density, double[] spare) {
    Domain domain = plasma.domain;
    BackgroundCharge background = plasma.field.background;
    double[] phi = plasma.field.potential();
    double thin = Handover.THIN * domain.world.largest(domain.cells.largest(c -> seen[c]));
    float[] weight = new float[density.length];
    domain.cells.forEach(
        c ->
            weight[c] =
                seen[c] > 0
                    ? (float)
                        (ramp(2 * background.electrons(c, phi[c]) / seen[c] - 0.5)
                            * ramp(2 - seen[c] / thin))
                    : 0);
    domain.halo.exchange(new float[][] {weight});
    Spans cells = domain.cells.filter(domain.block.box(), c -> weight[c] > 0);
    for (int left = MORE_PASSES * PlasmaComparison.passes(plasma); left > 0; left--) {
      domain.halo.exchange(density);
      for (int span = 0; span < cells.count(); span++) {
        Strip strip = domain.strip.select(cells, span);
        double[] next = strip.own(density);
        for (int d = 0; d < domain.dimensions; d++) {
          addGains(strip, d, weight, density, next);
        }
        strip.store(next, spare);
      }
      cells.copy(spare, density);
    }
  }

  private static double ramp(double value) {
    return Math.max(0, Math.min(1, value));
  }

  private static void addGains(
      Strip strip, int d, float[] weight, double[] density, double[] next) {
    Domain domain = strip.domain;
    int stride = domain.block.stride(d);
    double[] measure = domain.metrics[d].measure;
    for (int i = 0, c = strip.start, m = strip.position(d);
        i < strip.count;
        i++, c++, m += d == 0 ? 1 : 0) {
      for (int side = -1; side <= 1; side += 2) {
        int beside = c + side * stride;
        if (domain.has(Math.max(c, beside), Domain.OPEN + d)) {
          next[i] +=
              Math.min(weight[c], weight[beside])
                  * Math.min(1, measure[m + side] / measure[m])
                  * (density[beside] - density[c])
                  / (1 + 2 * domain.dimensions);
        }
      }
    }
  }
}
