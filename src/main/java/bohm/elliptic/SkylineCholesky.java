package bohm.elliptic;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A symmetric matrix that keeps each row from its first entry to the diagonal, and its Cholesky
 * factor, which needs no more. On a grid that is a band as wide as one layer of cells.
 */
final class SkylineCholesky {
  /** For each row, its first column, and where its column zero would be stored. */
  private final int[] first;

  private final int[] origin;
  private final double[] entries;

  /** Takes a whole column-major matrix of some size as its own, and works on its upper triangle. */
  SkylineCholesky(double[] matrix, int size) {
    first = new int[size];
    origin = IntStream.range(0, size).map(row -> size * row).toArray();
    entries = matrix;
  }

  SkylineCholesky(int[] first) {
    this.first = first;
    origin = new int[first.length];
    int count = 0;
    for (int row = 0; row < first.length; row++) {
      origin[row] = count - first[row];
      count += row + 1 - first[row];
    }
    entries = new double[count];
  }

  void clear() {
    Arrays.fill(entries, 0);
  }

  /** Adds to an entry on or below the diagonal. */
  void add(int row, int column, double value) {
    entries[origin[row] + column] += value;
  }

  double diagonal(int row) {
    return entries[origin[row] + row];
  }

  /** Overwrites the matrix with L, where it is L L^T. */
  void factor() {
    for (int row = 0; row < first.length; row++) {
      int own = origin[row];
      for (int column = first[row]; column <= row; column++) {
        int other = origin[column];
        double rest = entries[own + column];
        for (int m = Math.max(first[row], first[column]); m < column; m++) {
          rest -= entries[own + m] * entries[other + m];
        }
        entries[own + column] = column == row ? Math.sqrt(rest) : rest / diagonal(column);
      }
    }
  }

  /** Overwrites a right-hand side with the solution, once it is factored. */
  void solve(double[] x) {
    for (int row = 0; row < first.length; row++) {
      double rest = x[row];
      for (int m = first[row]; m < row; m++) {
        rest -= entries[origin[row] + m] * x[m];
      }
      x[row] = rest / diagonal(row);
    }
    for (int row = first.length - 1; row >= 0; row--) {
      x[row] /= diagonal(row);
      for (int m = first[row]; m < row; m++) {
        x[m] -= entries[origin[row] + m] * x[row];
      }
    }
  }
}
