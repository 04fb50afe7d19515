package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Box;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Two red-black Gauss-Seidel sweeps on a {@link MultigridLevel}, of which the middle half-sweeps
 * are over-relaxed. See Yavneh, "On red-black SOR smoothing in multigrid" (1996).
 *
 * <p>The half-sweeps are fused into a wavefront: each follows one layer behind the last, so the
 * level passes through the cache once for all of them. Only the cells near {@linkplain
 * MultigridGhosts shallow ghosts} are left out of that, and take their passes in turn.
 */
final class Smoother {
  static final int HALF_SWEEPS = 4;

  /**
   * The weights of the pre-smoothing half-sweeps, by dimension. Post-smoothing reverses them, which
   * makes the cycle symmetric.
   */
  private static final float[][] WEIGHTS = {
    {1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1.4f, 1.4f, 1}, {1, 1.35f, 1.3f, 1}
  };

  /**
   * A plane is visited in strips of about this many cells, so that a stack of them stays cached.
   */
  private static final int STRIP_CELLS = 8192;

  /** Called on some rows of a plane as soon as they hold {@code A x}, while they are cached. */
  @FunctionalInterface
  interface Finish {
    void apply(int lowY, int highY, int k);
  }

  private final MultigridLevel level;
  private final Block block;

  private final float[] weights;
  private final int strip;
  private final MultigridGhosts ghosts;
  private final Pass[] down;
  private final Pass[] up;

  /**
   * The cells of a half-sweep, or of the residual or the product: those that the wavefront takes,
   * and the boxes around them.
   */
  private record Pass(Box interior, List<Box> rest) {}

  Smoother(MultigridLevel level, boolean isFinest) {
    this.level = level;
    ghosts = level.ghosts;
    block = level.block;
    // Where cells of one colour are neighbours, over-relaxing both would overshoot.
    weights = WEIGHTS[level.colours == 2 ? 0 : block.dimensions()];
    strip =
        Math.max(block.dimensions() == 3 ? 8 : 1, STRIP_CELLS / Math.max(1, block.box().extent(0)));
    down = plan(HALF_SWEEPS + 1);
    up = plan(lastPasses(isFinest));
  }

  /**
   * The passes after the coarse correction: the half-sweeps, and on the finest level the product.
   */
  static int lastPasses(boolean isFinest) {
    return isFinest ? HALF_SWEEPS + 1 : HALF_SWEEPS;
  }

  /**
   * Collective among neighbours. Fills the ghosts of the reaction, and of the conductances if those
   * have changed.
   */
  void shareCoefficients(boolean conductances) {
    if (conductances) {
      ghosts.exchangeCoefficients(level.conductance, level.reaction);
    } else {
      ghosts.exchangeDeep(level.reaction);
    }
  }

  /** Smooths from a solution of zero, and then computes the residual. */
  void preSmooth() {
    if (level.colours == 2) {
      Arrays.fill(level.solution, 0);
    }
    ghosts.exchangeDeep(level.rightSide);
    run(true, down, (low, high, k) -> {});
  }

  /** Smooths from the present solution. On the finest level it then computes {@code A x}. */
  void postSmooth(Finish finish) {
    ghosts.exchangeDeepRed(level.solution);
    run(false, up, finish);
  }

  private void run(boolean descending, Pass[] passes, Finish finish) {
    if (block.box().isEmpty()) {
      return;
    }
    wavefront(descending, passes, finish);
    for (int n = 0; n < passes.length && ghosts.anyShallow(); n++) {
      // A pass reads the colour that the last one has changed. The first on the way down reads only
      // zeros.
      if (n > 0 || !descending) {
        ghosts.exchangeShallow(level.solution, (descending ? n + 1 : n) & 1);
      }
      for (Box box : passes[n].rest()) {
        for (int k = box.lowZ(); k < box.highZ(); k++) {
          visit(descending, n, box.lowY(), box.highY(), k, finish);
        }
      }
    }
  }

  private void wavefront(boolean descending, Pass[] passes, Finish finish) {
    int lag = block.dimensions() == 3 ? 1 : 0;
    int lowY = Integer.MAX_VALUE;
    int highY = Integer.MIN_VALUE;
    int lowZ = Integer.MAX_VALUE;
    int highZ = Integer.MIN_VALUE;
    for (int n = 0; n < passes.length; n++) {
      lowY = Math.min(lowY, passes[n].interior().lowY() + n);
      highY = Math.max(highY, passes[n].interior().highY() + n);
      lowZ = Math.min(lowZ, passes[n].interior().lowZ() + lag * n);
      highZ = Math.max(highZ, passes[n].interior().highZ() + lag * n);
    }
    for (int low = lowY; low < highY; low += strip) {
      for (int front = lowZ; front < highZ; front++) {
        for (int n = 0; n < passes.length; n++) {
          int k = front - lag * n;
          int from = Math.max(passes[n].interior().lowY(), low - n);
          int to = Math.min(passes[n].interior().highY(), low + strip - n);
          if (k >= passes[n].interior().lowZ() && k < passes[n].interior().highZ() && from < to) {
            visit(descending, n, from, to, k, finish);
          }
        }
      }
    }
  }

  private void visit(boolean descending, int pass, int lowY, int highY, int k, Finish finish) {
    if (pass < HALF_SWEEPS) {
      int half = descending ? pass : HALF_SWEEPS - 1 - pass;
      int colour = half & 1;
      level.kernels.relax(
          start(lowY, k, colour),
          end(highY, k, colour),
          block.left(colour),
          weights[half],
          descending ? Math.max(0, 2 - pass) : 0);
      return;
    }
    for (int colour = 0; colour < (descending ? level.colours : 2); colour++) {
      level.kernels.multiply(
          start(lowY, k, colour), end(highY, k, colour), block.left(colour), descending);
    }
    finish.apply(lowY, highY, k);
  }

  private int start(int j, int k, int colour) {
    int i = block.stored().lowX() + 1;
    return block.index(i + ((i + j + k + colour) & 1), j, k);
  }

  private int end(int highY, int k, int colour) {
    int i = block.stored().highX() - 2;
    return block.index(i - ((i + highY - 1 + k + colour) & 1), highY - 1, k) + 1;
  }

  /**
   * Each pass covers one layer of deep ghosts fewer than the last, and its interior stays one cell
   * farther from the shallow ones.
   */
  private Pass[] plan(int count) {
    Pass[] passes = new Pass[count];
    for (int n = 0; n < count; n++) {
      Box all = ghosts.swept(count - 1 - n);
      Box interior = ghosts.interior(all, n + 1);
      Box slab = all.with(2, interior.lowZ(), interior.highZ());
      Stream<Box> rest =
          interior.isEmpty()
              ? Stream.of(all)
              : Stream.of(
                  all.with(2, all.lowZ(), interior.lowZ()),
                  slab.with(1, all.lowY(), interior.lowY()),
                  slab.with(1, interior.highY(), all.highY()),
                  all.with(2, interior.highZ(), all.highZ()));
      passes[n] = new Pass(interior, rest.filter(box -> !box.isEmpty()).toList());
    }
    return passes;
  }
}
