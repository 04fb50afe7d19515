package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Follows a source that changes in a few cells, by Gauss-Seidel on {@link Newton}'s equation in
 * those cells alone. Electrons screen such a change, so in a plasma this does nearly what a solve
 * of the whole grid would. The stencil must have no addition.
 */
public final class Relaxation {
  /**
   * Gauss-Seidel lags behind long waves, and a pressure that lags makes sound grow. So a cell first
   * answers its source's change as if its neighbours moved with it, but for this share; and that
   * only as far as the cell lacks electrons, or sound that is trapped in a plasma would still grow.
   */
  private static final double LEAD = 0.125;

  private final Stencil stencil;
  private final Scratch scratch;
  private final BackgroundCharge background;
  private final Metrics[] metrics;
  private final Spans cells;
  private final int[] contacts;
  private final Halo halo;

  /** For each side of a cell, what the conductances in a strip share. */
  private final double[] factors = new double[6];

  private final double[][] exchanged = new double[1][];

  /** For the cells of some spans, and their ghosts. */
  public Relaxation(
      Stencil stencil,
      Scratch scratch,
      BackgroundCharge background,
      Metrics[] metrics,
      Spans cells,
      Halo halo) {
    this.stencil = stencil;
    this.scratch = scratch;
    this.background = background;
    this.metrics = metrics;
    this.cells = cells;
    this.halo = halo;
    contacts =
        IntStream.range(0, stencil.contacts.count())
            .filter(n -> cells.contains(stencil.contacts.cell[n]))
            .toArray();
  }

  /**
   * Collective among neighbours. Moves phi towards the solution for a new source.
   *
   * @param seen the source that phi belongs to, which is overwritten with the new one
   * @param source the new one, by a cell's place
   */
  public void follow(double[] phi, double[] seen, IntToDoubleFunction source) {
    exchanged[0] = phi;
    try (Scratch.Loan loan = scratch.lend()) {
      double[] given = loan.first();
      double[] diagonal = loan.second();
      for (int span = 0; span < cells.count(); span++) {
        Arrays.fill(given, cells.start(span), cells.end(span), 0);
        System.arraycopy(
            stencil.couplings(cells, span),
            0,
            diagonal,
            cells.start(span),
            cells.end(span) - cells.start(span));
      }
      for (int n : contacts) {
        given[stencil.contacts.cell[n]] +=
            stencil.contacts.conductance[n] * stencil.contacts.potential[n];
        diagonal[stencil.contacts.cell[n]] += stencil.contacts.conductance[n];
      }
      for (int span = 0; span < cells.count(); span++) {
        lead(span, phi, seen, source, given, diagonal);
      }
      for (int half = 0; half < 2; half++) {
        halo.exchange(exchanged);
        for (int span = 0; span < cells.count(); span++) {
          relax(span, half & 1, phi, given, diagonal);
        }
      }
      halo.exchange(exchanged);
    }
  }

  private void lead(
      int span,
      double[] phi,
      double[] seen,
      IntToDoubleFunction source,
      double[] given,
      double[] diagonal) {
    double across = Metrics.across(metrics, cells, span);
    int shift = cells.position(span, 0) - cells.start(span);
    for (int c = cells.start(span), end = cells.end(span); c < end; c++) {
      double volume = metrics[0].measure[c + shift] * across;
      double next = source.applyAsDouble(c);
      given[c] += volume * next;
      double electrons = background.electrons(c, phi[c]);
      double unscreened = electrons > 0.5 * next ? 2 * Math.max(0, 1 - electrons / next) : 1;
      phi[c] =
          stepped(
              c,
              phi[c],
              volume * (next - seen[c]),
              volume * electrons,
              LEAD * unscreened * diagonal[c],
              volume);
      seen[c] = next;
    }
  }

  private void relax(int span, int colour, double[] phi, double[] given, double[] diagonal) {
    Block block = stencil.block;
    double across = Metrics.across(metrics, cells, span);
    int shift = cells.position(span, 0) - cells.start(span);
    int parity = colour;
    for (int d = 0; d < 3; d++) {
      parity += cells.position(span, d) + block.stored().low(d);
    }
    for (int n = 0; n < 2 * block.dimensions(); n++) {
      factors[n] = stencil.permittivity * stencil.across(cells, span, n / 2, n % 2);
    }
    for (int c = cells.start(span) + (parity & 1), end = cells.end(span); c < end; c += 2) {
      double volume = metrics[0].measure[c + shift] * across;
      double screening = volume * background.electrons(c, phi[c]);
      double residual =
          given[c] - diagonal[c] * phi[c] - screening - volume * background.others(c, phi[c]);
      for (int d = 0; d < block.dimensions(); d++) {
        int stride = block.stride(d);
        double[] alongX = stencil.geometry[d][0];
        residual +=
            stencil.isCoupled(c, d) ? factors[2 * d] * alongX[c + shift] * phi[c - stride] : 0;
        residual +=
            stencil.isCoupled(c + stride, d)
                ? factors[2 * d + 1] * alongX[c + shift + (d == 0 ? 1 : 0)] * phi[c + stride]
                : 0;
      }
      phi[c] = stepped(c, phi[c], residual, screening, diagonal[c], volume);
    }
  }

  /** A Newton step in one cell, cut short where the electrons alone would take up the residual. */
  private double stepped(
      int c, double phi, double residual, double screening, double coupling, double volume) {
    double step =
        residual
            / (screening + coupling + volume * background.othersSlope(c, phi) + Double.MIN_NORMAL);
    return step > 0.25 && background.admits(0, c)
        ? Math.min(phi + step, background.potential((screening + residual) / volume))
        : phi + step;
  }
}
