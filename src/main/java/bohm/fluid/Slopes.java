package bohm.fluid;

import bohm.geometry.Domain;
import bohm.geometry.Strip;

/**
 * Van Leer's limited slopes, as half the change of a field across each place: added to the value,
 * that gives the value at the upper edge.
 *
 * <p>They are taken by index, not by distance, so an edge value lies between its neighbours on any
 * grid, and is second order where the spacing varies smoothly. Beside a surface they are zero.
 */
final class Slopes {

  private final Domain domain;

  private final State state;

  /** Whether all slopes are zero, which makes a scheme first order. */
  private final boolean flat;

  Slopes(Domain domain, State state, boolean flat) {
    this.domain = domain;
    this.state = state;
    this.flat = flat;
  }

  /** The slope between a change from below and a change to above. */
  static double half(double below, double above) {
    double product = below * above;
    return 0.5 * (product + Math.abs(product)) / (below + above + 1e-300);
  }

  /** Computes those of a cell field along an axis. */
  void ofCells(double[] field, int e, double[] slopes) {
    compute(field, e, Domain.OPEN + e, 0, domain.block.stride(e), slopes);
  }

  /** Computes those of the velocity across axis d, along axis e. */
  void ofFaces(double[] field, int d, int e, double[] slopes) {
    int reach = e == d ? 0 : domain.block.stride(e);
    compute(field, e, Domain.OPEN + d, reach, reach, slopes);
  }

  /** A slope counts where the faces at its place, and at the given offsets, have a flag. */
  private void compute(double[] field, int e, int flag, int back, int forth, double[] slopes) {
    for (int span = 0; span < state.reach.slopes[e].count(); span++) {
      computeStrip(
          domain.strip.select(state.reach.slopes[e], span),
          field,
          e,
          1 << flag,
          back,
          forth,
          slopes);
    }
  }

  private void computeStrip(
      Strip strip, double[] field, int e, int bit, int back, int forth, double[] slopes) {
    if (flat) {
      strip.store(strip.filled(0), slopes);
      return;
    }
    double[] slope = strip.own(field);
    double[] lower = strip.below(field, e);
    double[] upper = strip.above(field, e);
    for (int i = 0; i < strip.count; i++) {
      slope[i] = half(slope[i] - lower[i], upper[i] - slope[i]);
    }
    byte[] flags = domain.flags;
    for (int i = 0, c = strip.start; i < strip.count; i++) {
      if ((flags[c + i - back] & flags[c + i] & flags[c + i + forth] & bit) == 0) {
        slope[i] = 0;
      }
    }
    strip.store(slope, slopes);
  }
}
