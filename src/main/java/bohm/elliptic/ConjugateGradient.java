package bohm.elliptic;

import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Partition;
import bohm.grid.Spans;
import bohm.parallel.Interruption;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * Multigrid-preconditioned conjugate gradients, one iteration at a time; the caller decides when to
 * stop. It needs one reduction an iteration, as in Chronopoulos and Gear, "s-step iterative methods
 * for symmetric linear systems" (1989). Below, r is the residual, z the preconditioned residual, p
 * the search direction and A the operator.
 *
 * <p>It runs in mixed precision, which halves the bytes moved: only the solution is summed in
 * doubles. Whenever the residual has fallen ten thousandfold it is recomputed in doubles (residual
 * replacement), so the result is as accurate as in doubles throughout, in as many iterations. A
 * time step's few iterations seldom get that far.
 */
final class ConjugateGradient {
  /** The fall in {@code r . z}, about the residual squared, at which the residual is replaced. */
  private static final double REFRESH = 1e-8;

  /** The caller fills each strip of this before it calls {@link #load}. */
  final double[] rightSide;

  final double[] solution;
  final Multigrid multigrid;
  final World world;

  private final Stencil stencil;
  private final Spans cells;
  private final MultigridLevel level;
  private final Box box;
  private final Halo halo;
  private final DotProduct dots;
  private final float[] residual;
  private final float[] direction;

  /** The operator's product with the direction. */
  private final float[] product;

  private final float[] row;

  private final Reduction reduction = new Reduction(2, 2);
  private final Smoother.Finish measure = this::measure;

  /** {@code r . z} at the last iteration (zero before the first), and at the last replacement. */
  private double rz;

  private double rzAtRefresh;

  /**
   * {@code p . A p} for the last direction, and a bound on the size of that direction's entries.
   */
  private double pAp;

  private double directionBound;

  private float largest;

  ConjugateGradient(
      World world,
      Grid grid,
      Partition partition,
      Stencil stencil,
      Spans cells,
      Scratch scratch,
      int leastCellsARank) {
    this.world = world;
    this.stencil = stencil;
    this.cells = cells;
    box = stencil.block.box();
    multigrid = new Multigrid(world, grid, partition, stencil, cells, leastCellsARank);
    level = multigrid.finest;
    halo = Halo.ofFaces(world, partition, stencil.block, d -> grid.axis(d).isPeriodic());
    dots = new DotProduct(level);
    row = new float[box.extent(0)];
    rightSide = scratch.first;
    solution = scratch.second;
    residual = level.rightSide;
    direction = new float[level.block.size()];
    product = new float[level.block.size()];
  }

  /** Loads a strip's right-hand side, and its screening, which starts at index {@code at}. */
  void load(int span, double[] screening, int at) {
    multigrid.narrow(rightSide, cells.start(span), residual, span);
    multigrid.narrow(screening, at, level.reaction, span);
  }

  /** Collective. Once every strip is loaded, starts from a solution of zero. */
  void start() {
    multigrid.setUp();
    rz = 0;
  }

  /**
   * Collective. One iteration; returns a bound on the change to the solution, or NaN on breakdown.
   */
  double iterate() {
    prepare();
    return advance();
  }

  /**
   * Collective. The first half of an iteration, with its reduction. It changes neither the solution
   * nor the residual.
   *
   * @throws Interruption.Abandoned if any rank demands it
   */
  void prepare() {
    reduction.clear();
    largest = 0;
    multigrid.cycle(measure);
    reduction.offer(0, largest);
    reduction.offer(1, world.interruption.isDemanded() ? 1 : 0);
    reduction.reduce(world);
    if (reduction.maximum(1) > 0) {
      throw new Interruption.Abandoned();
    }
    if (!Double.isFinite(reduction.sum(0) + reduction.sum(1))) {
      // The overflow would otherwise stay in ghost cells that nothing overwrites.
      multigrid.clear();
    }
  }

  /** Collective. The second half of an iteration, which updates the solution and the residual. */
  double advance() {
    double nextRz = reduction.sum(0);
    boolean first = rz == 0;
    double beta = first ? 0 : nextRz / rz;
    double conjugatePAp = reduction.sum(1) - beta * beta * pAp;
    // Where rounding has spoilt the directions' conjugacy, they start again.
    beta = conjugatePAp > 0 ? beta : 0;
    pAp = conjugatePAp > 0 ? conjugatePAp : reduction.sum(1);
    float alpha = (float) (nextRz / pAp);
    if (nextRz == 0 || !Float.isFinite(alpha)) {
      if (first) {
        Arrays.fill(solution, 0);
      }
      return nextRz == 0 ? 0 : Double.NaN;
    }
    rzAtRefresh = first ? nextRz : rzAtRefresh;
    rz = nextRz;
    directionBound = reduction.maximum(0) + Math.abs(beta) * directionBound;
    for (int k = box.lowZ(); k < box.highZ(); k++) {
      for (int j = box.lowY(); j < box.highY(); j++) {
        advance(j, k, (float) beta, alpha, !first);
      }
    }
    if (rz < REFRESH * rzAtRefresh) {
      rzAtRefresh = rz;
      replaceResidual();
    }
    return Math.abs(alpha) * directionBound;
  }

  private void measure(int lowY, int highY, int k) {
    dots.add(reduction, 0, residual, level.solution, lowY, highY, k);
    dots.add(reduction, 1, level.scratch, level.solution, lowY, highY, k);
    for (int j = lowY; j < highY; j++) {
      for (int i = box.lowX(); i < box.lowX() + 2; i++) {
        largest =
            level.kernels.largest(
                level.solution, level.block.index(i, j, k), MultigridLevel.count(box, i), largest);
      }
    }
  }

  private void advance(int j, int k, float beta, float alpha, boolean adds) {
    for (int i = box.lowX(); i < box.lowX() + 2; i++) {
      int start = level.block.index(i, j, k);
      int count = MultigridLevel.count(box, i);
      RowKernels.updateDirection(level.solution, beta, direction, start, count);
      RowKernels.updateDirection(level.scratch, beta, product, start, count);
      RowKernels.add(product, start, count, -alpha, residual, start);
    }
    RowKernels.join(
        row,
        box.extent(0),
        direction,
        level.block.index(box.lowX(), j, k),
        level.block.index(box.lowX() + 1, j, k));
    RowKernels.widen(
        row, box.extent(0), alpha, solution, stencil.block.index(box.lowX(), j, k), adds);
  }

  private void replaceResidual() {
    halo.exchange(solution);
    double inverseScale = 1 / multigrid.scale;
    for (int span = 0; span < cells.count(); span++) {
      int start = cells.start(span);
      int count = cells.end(span) - start;
      double[] fresh = stencil.outflow(solution, cells, span);
      RowKernels.join(
          row, count, level.reaction, multigrid.place(span, 0), multigrid.place(span, 1));
      for (int i = 0; i < count; i++) {
        fresh[i] = rightSide[start + i] - inverseScale * row[i] * solution[start + i] - fresh[i];
      }
      multigrid.narrow(fresh, 0, residual, span);
    }
  }

  /** The memory of CG's own arrays and of all multigrid levels. */
  static double bytesACell(Grid grid) {
    // Levels shrink by 2^d, or only by 2 while flat cells are coarsened along one axis.
    DoubleSummaryStatistics widths =
        grid.axes().stream().mapToDouble(Axis::smallestWidth).summaryStatistics();
    boolean cubic =
        widths.getMax() <= 1.5 * widths.getMin() && grid.axes().stream().allMatch(Axis::isUniform);
    double levels = cubic ? 1 / (1 - Math.scalb(1.0, -grid.dimensions())) : 2;
    // The third double allows for the levels' wide ghost layers and their messages.
    return 3 * Double.BYTES + (2 + (4.2 + grid.dimensions()) * levels) * Float.BYTES;
  }
}
