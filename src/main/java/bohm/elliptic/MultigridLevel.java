package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.VectorApi;
import bohm.parallel.World;

/**
 * One multigrid level on one rank, in single precision, which halves the bytes that a sweep moves
 * and is ample for a preconditioner. A cell is red when its global indices have an even sum.
 */
final class MultigridLevel {
  /** Added to every diagonal, so that a solid cell does not divide zero by zero. */
  static final float LEAST_DIAGONAL = 1e-35f;

  final Grid grid;
  final Partition partition;
  final Block block;
  final MultigridGhosts ghosts;
  final float[][] conductance;

  /**
   * The diagonal without the conductances: the screening, to which the contacts are added once it
   * has been restricted.
   */
  final float[] reaction;

  final float[] solution;
  final float[] rightSide;

  /**
   * The residual during a cycle. After one, on the finest level, the operator's product with the
   * solution.
   */
  final float[] scratch;

  /**
   * 1 if only the red cells have a residual and need a coarse correction. 2 if the black ones do
   * too, because they meet each other across a periodic side with an odd cell count.
   */
  final int colours;

  final LevelKernels kernels;
  final Smoother smoother;

  /** A level of zeros. The finest block's size decides for all levels whether to use vectors. */
  MultigridLevel(World world, Grid grid, Partition partition, Block finest, boolean isFinest) {
    this.grid = grid;
    this.partition = partition;
    colours =
        grid.axes().stream().anyMatch(axis -> axis.isPeriodic() && axis.cells() % 2 == 1) ? 2 : 1;
    ghosts =
        new MultigridGhosts(world, grid, partition, colours == 2, Smoother.lastPasses(isFinest));
    block = ghosts.block;
    conductance = new float[block.dimensions()][block.size()];
    reaction = new float[block.size()];
    solution = new float[block.size()];
    rightSide = new float[block.size()];
    scratch = new float[block.size()];
    kernels =
        VectorApi.chooseForSmoother(LevelKernels.class, finest, () -> new LevelKernels(this), this);
    smoother = new Smoother(this, isFinest);
  }

  /** The first x index in a box that has the parity of a number. */
  static int first(Box box, int parity) {
    return box.lowX() + ((box.lowX() + parity) & 1);
  }

  /** The number of x indices in a box from such a first one, in steps of two. */
  static int count(Box box, int first) {
    return (box.highX() - first + 1) >> 1;
  }
}
