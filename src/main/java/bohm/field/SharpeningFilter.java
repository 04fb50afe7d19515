package bohm.field;

import bohm.geometry.Domain;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import java.util.Arrays;

/**
 * Undoes the smoothing of the field that rays feel, to second order in the cell width h. A central
 * difference adds h²/6 of the field's second derivative along its own axis, and linear weights add
 * h²/12 of that along every axis, on average over a cell. That blurs the meniscus and every lens.
 *
 * <p>The correction has the form of fluxes between cells, so it keeps the field's integral along a
 * line. They are limited near the plasma's potential, where an overshoot would turn slow ions back.
 */
final class SharpeningFilter {
  private static final double DIFFERENCING = 1.0 / 6;
  private static final double WEIGHTING = 1.0 / 12;

  /** A flux moves the potential that a ray feels by at most this share of its fall from zero. */
  private static final double LIMIT = 0.25;

  private final Domain domain;

  SharpeningFilter(Domain domain) {
    this.domain = domain;
  }

  /**
   * Corrects some owned cells of a field whose ghosts are filled. Towards a solid, it is taken to
   * go straight on.
   */
  void apply(float[][] components, double[] phi, Spans cells) {
    float[] changes = new float[cells.size()];
    for (int d = 0; d < components.length; d++) {
      float[] field = components[d];
      Arrays.fill(changes, 0);
      for (int span = 0, first = 0;
          span < cells.count();
          first += cells.end(span) - cells.start(span), span++) {
        for (int face = 0; face < 2 * domain.dimensions; face++) {
          addFluxes(
              field,
              phi,
              cells,
              span,
              face,
              face / 2 == d ? DIFFERENCING + WEIGHTING : WEIGHTING,
              changes,
              first);
        }
      }
      for (int span = 0, n = 0; span < cells.count(); span++) {
        for (int c = cells.start(span); c < cells.end(span); c++) {
          field[c] += changes[n++];
        }
      }
    }
  }

  /**
   * Adds the fluxes through one face of each cell in a span to the changes, from a place among
   * those on. The faces are numbered as the sides are.
   */
  private void addFluxes(
      float[] field,
      double[] phi,
      Spans cells,
      int span,
      int face,
      double strength,
      float[] changes,
      int first) {
    int axis = face / 2;
    int upper = face % 2;
    Metrics along = domain.metrics[axis];
    int stride = domain.block.stride(axis);
    int advance = axis == 0 ? 1 : 0;
    for (int c = cells.start(span),
            end = cells.end(span),
            m = cells.position(span, axis),
            n = first;
        c < end;
        c++, m += advance, n++) {
      if (domain.solid[c - stride] != 0 || domain.solid[c + stride] != 0) {
        continue;
      }
      int next = c + (2 * upper - 1) * stride;
      double flux = strength * (field[c] - field[next]) * along.inverseDistance[m + upper];
      double inverseWidth = along.inverseWidth[m];
      double own = Math.abs(phi[c]);
      double other =
          domain.has(c + upper * stride, Domain.COUPLED + axis) ? Math.abs(phi[next]) : own;
      double most = LIMIT * (own < other ? own : other) * inverseWidth * inverseWidth;
      changes[n] +=
          (float) ((Math.abs(flux) < most ? flux : Math.copySign(most, flux)) / inverseWidth);
    }
  }
}
