package bohm.field;

import bohm.elliptic.BackgroundCharge;
import bohm.geometry.Domain;
import bohm.grid.Box;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.model.Problem;
import java.util.function.IntUnaryOperator;

/**
 * Smooths the particles' charge, and the potential that they feel, where the cells are wider than
 * the Debye length. There the electrons turn any ripple of the density into a force, and cold ions
 * would heat themselves through the grid.
 *
 * <p>It is one 1-2-1 pass along each axis, as fluxes between cells, which keep the charge. A face
 * has the share h² / (h² + λ²) of that pass, where λ is the local Debye length. So a sheath, a beam
 * and a plasma that the grid resolves are left as they are. The potential takes the axes in the
 * reverse order, which makes its filter the transpose of the charge's, and so keeps the energy.
 */
public final class ScreeningFilter {
  /** In each plasma cell, the derivative of the backgrounds' negative charge by the potential. */
  public final float[] screening;

  private final Domain domain;
  private final BackgroundCharge background;
  private final double permittivity;

  /** The plasma cells of the block and of its first ghosts. */
  private final Spans cells;

  /** For each axis, the weight of the neighbour across each cell's lower face: at most 1/4. */
  private final float[][] weights;

  /** For each axis and cell, what its lower and its upper face trade of its volume. */
  private final double[][] lowerShares;

  private final double[][] upperShares;

  public ScreeningFilter(Domain domain, Problem problem, ElectricField field) {
    this.domain = domain;
    background = field.background;
    permittivity = problem.debyeLength() * problem.debyeLength() + Double.MIN_NORMAL;
    Box own = domain.block.box();
    Box near = own.isEmpty() ? own : own.grown(1, domain.dimensions);
    cells = domain.flagged(near, Domain.FLUID);
    screening = new float[domain.block.size()];
    weights = new float[domain.dimensions][domain.block.size()];
    lowerShares = shares(-1);
    upperShares = shares(1);
  }

  public static double bytesACell(int dimensions) {
    return (1 + dimensions) * Float.BYTES;
  }

  /** Collective. Takes the Debye lengths from a potential. */
  public void update(double[] phi) {
    domain.cells.forEach(
        c ->
            screening[c] =
                (float) (background.electrons(c, phi[c]) + background.othersSlope(c, phi[c])));
    domain.halo.exchange(screening);
    for (int d = 0; d < domain.dimensions; d++) {
      for (int span = 0; span < cells.count(); span++) {
        weigh(span, d);
      }
    }
  }

  /** Collective. Smooths a density in the owned cells, and overwrites a spare array. */
  public void smoothCharge(double[] density, double[] spare) {
    smooth(density, spare, pass -> pass);
  }

  /** The same for a potential. */
  void smoothPotential(double[] phi, double[] spare) {
    smooth(phi, spare, pass -> domain.dimensions - 1 - pass);
  }

  private void smooth(double[] values, double[] spare, IntUnaryOperator axisOfPass) {
    domain.halo.exchange(values);
    for (int pass = 0; pass < domain.dimensions; pass++) {
      for (int span = 0; span < cells.count(); span++) {
        smooth(span, axisOfPass.applyAsInt(pass), values, spare);
      }
      cells.copy(spare, values);
    }
  }

  /** A face trades its area times the width of the narrower of its two cells. */
  private double[][] shares(int side) {
    double[][] shares = new double[domain.dimensions][];
    for (int d = 0; d < shares.length; d++) {
      Metrics along = domain.metrics[d];
      double[] area = side < 0 ? along.lowerArea : along.upperArea;
      shares[d] = new double[area.length];
      for (int m = 1; m < area.length - 1; m++) {
        shares[d][m] = area[m] / Math.max(along.inverseWidth[m], along.inverseWidth[m + side]);
      }
    }
    return shares;
  }

  private void weigh(int span, int d) {
    int stride = domain.block.stride(d);
    int along = d == 0 ? 1 : 0;
    double[] inverseDistance = domain.metrics[d].inverseDistance;
    for (int c = cells.start(span), end = cells.end(span), m = cells.position(span, d);
        c < end;
        c++, m += along) {
      double least = screening[c] < screening[c - stride] ? screening[c] : screening[c - stride];
      double stiffness = permittivity * inverseDistance[m] * inverseDistance[m];
      weights[d][c] =
          domain.has(c, Domain.OPEN + d) ? (float) (0.25 * least / (least + stiffness)) : 0;
    }
  }

  private void smooth(int span, int d, double[] values, double[] smoothed) {
    int stride = domain.block.stride(d);
    int along = d == 0 ? 1 : 0;
    float[] weight = weights[d];
    double[] lowerShare = lowerShares[d];
    double[] upperShare = upperShares[d];
    for (int c = cells.start(span), end = cells.end(span), m = cells.position(span, d);
        c < end;
        c++, m += along) {
      smoothed[c] =
          values[c]
              + weight[c] * lowerShare[m] * (values[c - stride] - values[c])
              + weight[c + stride] * upperShare[m] * (values[c + stride] - values[c]);
    }
  }
}
