package bohm.elliptic;

import bohm.grid.Block;

/**
 * The hot loops of one level. Each takes a run of one colour's cells, which lie side by side in the
 * {@linkplain Block#chequered chequered} layout even from row to row. The ghosts between two rows
 * take part: they either stand for another block's cells, or are coupled to none. The compiler
 * lifts the tests of the dimension out of the loops.
 */
class LevelKernels {
  final MultigridLevel level;
  final int dimensions;
  final float[] cx;
  final float[] cy;
  final float[] cz;

  /** The further offsets of the neighbours along y and z, beyond those of the ones along x. */
  final int farY;

  final int farZ;

  LevelKernels(MultigridLevel level) {
    this.level = level;
    dimensions = level.block.dimensions();
    cx = level.conductance[0];
    cy = level.conductance[Math.min(1, dimensions - 1)];
    cz = level.conductance[dimensions - 1];
    farY = level.block.stride(1) / 2;
    farZ = level.block.stride(2) / 2;
  }

  /**
   * A Gauss-Seidel half-sweep over a run of cells, with an over-relaxation weight.
   *
   * @param left the offset from a cell to its lower neighbour along x
   * @param zeros 1 to take the cells themselves as zero, 2 to take their neighbours so too, else 0
   */
  void relax(int start, int end, int left, float weight, int zeros) {
    float[] x = level.solution;
    for (int c = start; c < end; c++) {
      int l = c + left;
      int r = l + 1;
      float diagonal = level.reaction[c] + MultigridLevel.LEAST_DIAGONAL + (cx[c] + cx[r]);
      float sum = level.rightSide[c];
      if (dimensions > 1) {
        diagonal += cy[c] + cy[r + farY];
      }
      if (dimensions > 2) {
        diagonal += cz[c] + cz[r + farZ];
      }
      if (zeros < 2) {
        sum += cx[c] * x[l] + cx[r] * x[r];
        if (dimensions > 1) {
          sum += cy[c] * x[l - farY] + cy[r + farY] * x[r + farY];
        }
        if (dimensions > 2) {
          sum += cz[c] * x[l - farZ] + cz[r + farZ] * x[r + farZ];
        }
      }
      float moved = sum / diagonal * weight;
      x[c] = zeros == 2 ? moved : moved + x[c] * (zeros == 0 ? 1 - weight : 0);
    }
  }

  /**
   * Writes {@code A x}, or the residual {@code b - A x}, to the scratch array. It sums differences
   * of x, since in floats the diagonal term would swamp the small result for a smooth x.
   */
  void multiply(int start, int end, int left, boolean residual) {
    float[] x = level.solution;
    for (int c = start; c < end; c++) {
      int l = c + left;
      int r = l + 1;
      float own = x[c];
      float sum = level.reaction[c] * own + (cx[c] * (own - x[l]) + cx[r] * (own - x[r]));
      if (dimensions > 1) {
        sum += cy[c] * (own - x[l - farY]) + cy[r + farY] * (own - x[r + farY]);
      }
      if (dimensions > 2) {
        sum += cz[c] * (own - x[l - farZ]) + cz[r + farZ] * (own - x[r + farZ]);
      }
      level.scratch[c] = residual ? level.rightSide[c] - sum : sum;
    }
  }

  /** The largest absolute value in a run, or {@code known} if that is larger. */
  float largest(float[] field, int start, int count, float known) {
    float largest = known;
    for (int c = start; c < start + count; c++) {
      if (Math.abs(field[c]) > largest) {
        largest = Math.abs(field[c]);
      }
    }
    return largest;
  }

  /** Multiplies two fields, and writes the sum over each pair of cells to {@code row[at..]}. */
  void multiplyPairs(float[] a, float[] b, int first, int second, int pairs, float[] row, int at) {
    for (int m = 0; m < pairs; m++) {
      row[at + m] = a[first + m] * b[first + m] + a[second + m] * b[second + m];
    }
  }
}
