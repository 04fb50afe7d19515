package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.VectorApi;

/**
 * The Jacobian of {@code -div(c grad phi) + exp(phi)}, integrated over cells: a symmetric positive
 * definite M-matrix that is never assembled. A solid cell has no conductances and no screening.
 */
public class Stencil {
  /** For each axis, on the faces of the owned cells: c times area over distance. */
  public final double[][] conductance;

  /** Whoever changes a conductance sets this, on every rank. Multigrid clears it. */
  public boolean conductancesChanged = true;

  /** A cell's volume times {@code exp(phi)}. */
  final double[] screening;

  final Contacts contacts;
  final Block block;
  final double[] row;

  Stencil(Block block, Contacts contacts) {
    this.block = block;
    this.contacts = contacts;
    conductance = block.vectors();
    screening = block.doubles();
    row = new double[block.box().extent(0)];
  }

  /** A stencil of zeros. */
  public static Stencil of(Block block, Contacts contacts) {
    return VectorApi.choose(
        Stencil.class, block, () -> new Stencil(block, contacts), block, contacts);
  }

  /**
   * The flow of x out through the faces of a run of cells, in an array that counts from zero and
   * holds until the next call. The compiler lifts the tests of the dimension out of the loop.
   */
  double[] outflow(double[] x, int start, int count) {
    int dimensions = block.dimensions();
    int sy = block.stride(1);
    int sz = block.stride(2);
    double[] cx = conductance[0];
    double[] cy = conductance[Math.min(1, dimensions - 1)];
    double[] cz = conductance[dimensions - 1];
    for (int c = start; c < start + count; c++) {
      double own = x[c];
      double sum = cx[c] * (own - x[c - 1]) + cx[c + 1] * (own - x[c + 1]);
      if (dimensions > 1) {
        sum += cy[c] * (own - x[c - sy]) + cy[c + sy] * (own - x[c + sy]);
      }
      if (dimensions > 2) {
        sum += cz[c] * (own - x[c - sz]) + cz[c + sz] * (own - x[c + sz]);
      }
      row[c - start] = sum;
    }
    return row;
  }

  /** The sum of the conductances on a cell's faces. */
  double coupling(int c) {
    double sum = 0;
    for (int d = 0; d < conductance.length; d++) {
      sum += conductance[d][c] + conductance[d][c + block.stride(d)];
    }
    return sum;
  }
}
