package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Box;
import java.util.Arrays;
import java.util.function.Supplier;

/** The direct solve on a last level of a few cells. */
final class DenseCoarsestSolver implements CoarsestSolver {
  private final MultigridLevel level;
  private final int size;
  private final int[] place;

  /** For each axis and cell, the number of the cell below, wrapping around. */
  private final int[][] below;

  private final double[] matrix;
  private final SkylineCholesky factor;
  private final double[] values;

  private final Supplier<Cholesky> cholesky;

  DenseCoarsestSolver(MultigridLevel level, Supplier<Cholesky> cholesky) {
    this.cholesky = cholesky;
    this.level = level;
    Box box = level.block.box();
    size = (int) box.count();
    place = new int[size];
    below = new int[level.block.dimensions()][size];
    matrix = new double[size * size];
    factor = new SkylineCholesky(matrix, size);
    values = new double[size];
    Block dense = new Block(box, 0, 0);
    box.forEach(
        (i, j, k) -> {
          int n = dense.index(i, j, k);
          place[n] = level.block.index(i, j, k);
          for (int d = 0; d < below.length; d++) {
            int steps = dense.coordinate(n, d) == 0 ? box.extent(d) - 1 : -1;
            below[d][n] = n + steps * dense.stride(d);
          }
        });
  }

  @Override
  public void factor() {
    if (size == 0) {
      return;
    }
    Arrays.fill(matrix, 0);
    for (int n = 0; n < size; n++) {
      matrix[n + size * n] += level.reaction[place[n]];
      for (int d = 0; d < below.length; d++) {
        double conductance = level.conductance[d][place[n]];
        int m = below[d][n];
        matrix[n + size * n] += conductance;
        matrix[m + size * m] += conductance;
        matrix[n + size * m] -= conductance;
        matrix[m + size * n] -= conductance;
      }
    }
    for (int n = 0; n < size; n++) {
      matrix[n + size * n] += CoarsestSolver.shift(matrix[n + size * n]);
    }
    cholesky.get().factor(matrix, size);
  }

  @Override
  public void solve() {
    for (int n = 0; n < size; n++) {
      values[n] = level.rightSide[place[n]];
    }
    factor.solve(values);
    for (int n = 0; n < size; n++) {
      level.solution[place[n]] = (float) values[n];
    }
  }
}
