package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.parallel.Reduction;

/**
 * A reproducible dot product of two fields of a level. Each {@linkplain bohm.grid.Grid#segment
 * segment} is summed pairwise in floats, in an order that does not depend on the vector width, and
 * the segments are then summed exactly.
 */
final class DotProduct {
  /** The pairs of cells that are gathered before they are summed. */
  private static final int BATCH = 1024;

  private final Block block;
  private final LevelKernels kernels;
  private final int segment;
  private final float[] partial;

  DotProduct(MultigridLevel level) {
    block = level.block;
    kernels = level.kernels;
    segment = level.grid.segment(0);
    partial = new float[BATCH + block.box().extent(0)];
  }

  /** Adds some rows of a plane to one of a reduction's sums. */
  void add(Reduction reduction, int sum, float[] a, float[] b, int lowY, int highY, int k) {
    Box box = block.box();
    int whole = segment > 1 ? box.extent(0) & -segment : 0;
    int pairs = 0;
    for (int j = lowY; j < highY; j++) {
      int first = block.index(box.lowX(), j, k);
      int second = block.index(box.lowX() + 1, j, k);
      kernels.multiplyPairs(a, b, first, second, whole / 2, partial, pairs);
      pairs += whole / 2;
      if (pairs >= BATCH || j == highY - 1) {
        addSegments(reduction, sum, pairs);
        pairs = 0;
      }
      for (int i = whole; i < box.extent(0); i++) {
        int c = ((i & 1) == 0 ? first : second) + (i >> 1);
        reduction.add(sum, a[c] * b[c]);
      }
    }
  }

  private void addSegments(Reduction reduction, int sum, int pairs) {
    int count = pairs;
    for (int cells = 2; cells < segment; cells *= 2) {
      count /= 2;
      RowKernels.addPairs(partial, count);
    }
    for (int n = 0; n < count; n++) {
      reduction.add(sum, partial[n]);
    }
  }
}
