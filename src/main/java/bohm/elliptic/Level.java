package bohm.elliptic;

import bohm.elliptic.Kernels.Task;
import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Partition;
import bohm.grid.VectorApi;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One multigrid level on one rank, in single precision, which halves the bytes that a sweep moves
 * and is ample for a preconditioner. A cell is red when its global indices have an even sum.
 *
 * <p>Half-sweeps are fused: each follows one layer behind the last, so that the level passes
 * through the cache once for all of them. Beside another block that cannot be, for want of fresh
 * ghosts. So the n-th half-sweep keeps n cells away from such sides, and those shells are finished
 * afterwards with an exchange before each. Every cell sees the values that plain sweeps would give
 * it.
 */
final class Level {
  /** Keeps the diagonal of a solid cell, whose right-hand side is zero, from being zero too. */
  static final float LEAST_DIAGONAL = 1e-35f;

  /** After a black half-sweep the black residual is zero as a rule: see {@link #colours}. */
  private static final Pass[] DOWN = {
    Pass.RED_FROM_ZERO, Pass.BLACK, Pass.RED, Pass.BLACK, Pass.RESIDUAL
  };

  /** The reverse order, which makes the cycle symmetric. */
  private static final Pass[] UP = {Pass.BLACK, Pass.RED, Pass.BLACK, Pass.RED};

  /**
   * A plane is visited in strips of about this many cells, so that a stack of them stays cached.
   */
  private static final int STRIP_CELLS = 8192;

  private enum Pass {
    RED_FROM_ZERO,
    RED,
    BLACK,
    RESIDUAL
  }

  final Grid grid;
  final Partition partition;
  final Block block;
  final float[][] conductance;
  final float[] contact;
  final float[] diagonal;
  final float[] solution;
  final float[] rightSide;

  /** Holds the screening during set-up, and the residual during a cycle. */
  final float[] scratch;

  /**
   * 1 if only the red cells have a residual and need a coarse correction. 2 if the black ones do
   * too, because they meet each other across a periodic side with an odd cell count.
   */
  final int colours;

  private final float[][] exchanged;
  final Halo halo;
  final Kernels kernels;

  /** The rows in a strip. */
  final int strip;

  /** For each n, the cells at least n away from another block, and the boxes of the others. */
  private final Box[] cores = new Box[DOWN.length];

  private final Box[][] shells = new Box[DOWN.length][];

  /** A level of zeros. The solver's own block decides whether all take the Vector API. */
  Level(World world, Grid grid, Partition partition, Block finest) {
    this.grid = grid;
    this.partition = partition;
    block = Block.chequered(partition.box(world.rank()), grid.dimensions(), 1);
    conductance = new float[block.dimensions()][block.size()];
    contact = new float[block.size()];
    diagonal = new float[block.size()];
    solution = new float[block.size()];
    rightSide = new float[block.size()];
    scratch = new float[block.size()];
    exchanged = new float[][] {solution};
    colours =
        grid.axes().stream().anyMatch(axis -> axis.isPeriodic() && axis.cells() % 2 == 1) ? 2 : 1;
    halo = Halo.ofFaces(world, partition, block, d -> grid.axis(d).isPeriodic());
    kernels = VectorApi.choose(Kernels.class, finest, () -> new Kernels(this), this);
    strip =
        Math.max(grid.dimensions() == 3 ? 8 : 1, STRIP_CELLS / Math.max(1, block.box().extent(0)));
    for (int depth = 0; depth < cores.length; depth++) {
      peel(depth);
    }
  }

  /** The first x index in a box that has the parity of a number. */
  static int first(Box box, int parity) {
    return box.lowX() + ((box.lowX() + parity) & 1);
  }

  /** The number of x indices in a box from such a first one, in steps of two. */
  static int count(Box box, int first) {
    return (box.highX() - first + 1) >> 1;
  }

  /** Sums the diagonal from the conductances, the contacts and the screening in the scratch. */
  void sumDiagonal() {
    Box box = block.box();
    for (int k = box.lowZ(); k < box.highZ(); k++) {
      for (int j = box.lowY(); j < box.highY(); j += strip) {
        for (int colour = 0; colour < 2; colour++) {
          kernels.visit(Task.DIAGONAL, box, j, Math.min(box.highY(), j + strip), k, colour);
        }
      }
    }
  }

  /** Two sweeps from a solution of zero, and then the residual. */
  void smoothDown() {
    if (colours == 2) {
      Arrays.fill(solution, 0);
    }
    run(DOWN);
  }

  /** Two sweeps from the present solution. */
  void smoothUp() {
    halo.exchange(exchanged);
    run(UP);
  }

  private void run(Pass[] passes) {
    Box box = block.box();
    int lag = block.dimensions() == 3 ? 1 : 0;
    for (int low = box.lowY(); low < box.highY() + passes.length - 1; low += strip) {
      for (int front = box.lowZ(); front < box.highZ() + lag * (passes.length - 1); front++) {
        for (int n = 0; n < passes.length; n++) {
          Box core = cores[n];
          int k = front - lag * n;
          if (k >= core.lowZ() && k < core.highZ()) {
            visit(
                passes[n],
                core,
                Math.max(core.lowY(), low - n),
                Math.min(core.highY(), low + strip - n),
                k);
          }
        }
      }
    }
    for (int n = 1; n < passes.length; n++) {
      halo.exchange(exchanged);
      for (Box shell : shells[n]) {
        for (int k = shell.lowZ(); k < shell.highZ(); k++) {
          visit(passes[n], shell, shell.lowY(), shell.highY(), k);
        }
      }
    }
  }

  private void visit(Pass pass, Box box, int lowY, int highY, int k) {
    if (lowY >= highY) {
      return;
    }
    switch (pass) {
      case RED_FROM_ZERO -> kernels.visit(Task.DIVIDE, box, lowY, highY, k, 0);
      case RED -> kernels.visit(Task.RELAX, box, lowY, highY, k, 0);
      case BLACK -> kernels.visit(Task.RELAX, box, lowY, highY, k, 1);
      case RESIDUAL -> {
        for (int colour = 0; colour < colours; colour++) {
          kernels.visit(Task.RESIDUAL, box, lowY, highY, k, colour);
        }
      }
    }
  }

  private void peel(int depth) {
    Box core = block.box();
    List<Box> shell = new ArrayList<>();
    for (int d = block.dimensions() - 1; d >= 0; d--) {
      Axis axis = grid.axis(d);
      int low =
          Math.min(core.high(d), core.low(d) + (core.low(d) > 0 || axis.isPeriodic() ? depth : 0));
      int high =
          Math.max(
              low, core.high(d) - (core.high(d) < axis.cells() || axis.isPeriodic() ? depth : 0));
      shell.add(core.with(d, core.low(d), low));
      shell.add(core.with(d, high, core.high(d)));
      core = core.with(d, low, high);
    }
    cores[depth] = core;
    shells[depth] = shell.stream().filter(box -> !box.isEmpty()).toArray(Box[]::new);
  }
}
