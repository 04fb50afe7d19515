package bohm.elliptic;

import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Partition;
import bohm.grid.Spans;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * Solves {@code -div(c grad phi) + exp(phi) = b}, by an inexact Newton method. The exponential
 * stands for the {@link BackgroundCharge}, which may hold further populations.
 *
 * <p>The equation is convex and its Jacobian an M-matrix, so a full Newton step always lands above
 * the solution, and from there the iteration falls to it. Two things keep it from landing far
 * above, where {@code exp} overflows or each iteration gains only one unit: the maximum principle's
 * bound, and solving each cell's own equation exactly after a large step. Neither can push the
 * iterate below the solution.
 *
 * <p>The error is measured in phi itself, as the largest change still to come, since no residual
 * norm weighs the screened plasma and the bare sheath alike.
 */
public final class Newton {
  /** A sheath that must grow from nothing gains only some Debye lengths an iteration. */
  private static final int MOST_ITERATIONS = 1000;

  private static final int MOST_CG_ITERATIONS = 60;

  /** Up to this step, exp is as good as linear. */
  private static final double SMALL_STEP = 0.05;

  /** The error that {@link #improve} may leave. */
  private static final double ROUGH_ERROR = 0.3;

  /** Up to this step, the next one would be a small part of it. */
  private static final double NEARLY_LINEAR = 0.5;

  /** On an island, CG sees at least this share of the thin density, which keeps it regular. */
  private static final double LEAST_SCREENING = 1e-3;

  /** The share of a linear response that may be error. */
  private static final double RESPONSE_ERROR = 1e-3;

  private final BackgroundCharge background;
  final ConjugateGradient linear;
  final Linearisation system;
  private final World world;
  private final Scratch scratch;
  private final Islands islands;

  /** Below this density, the electrons screen less than the longest wave that fits the grid. */
  private final double thin;

  /** Whether the present solve sets the islands' levels itself. */
  private boolean levelling;

  private final Spans cells;
  private final Metrics[] metrics;
  private final Halo halo;
  private final double[][] exchanged = new double[1][];
  private final Reduction bounds;

  /** Whether the last solve needed no special start, so that the next one most likely will not. */
  private boolean smooth;

  /** The bound that the present solution lies below. */
  private double ceiling;

  /** Whether the last step changed the electrons on this rank by more than its linear model saw. */
  private boolean movedBackground;

  private long iterations;
  private long cgIterations;

  /** The largest change in the last iteration, and the error that CG left in it. */
  private double lastSize;

  private double lastError;

  /**
   * A solver for the given cells of a block; the others are solid. Collective.
   *
   * @param insulated whether any solid lacks a given potential
   */
  public Newton(
      World world,
      Grid grid,
      Partition partition,
      Stencil stencil,
      Spans cells,
      boolean insulated,
      BackgroundCharge background,
      Scratch scratch) {
    this.world = world;
    this.background = background;
    this.cells = cells;
    metrics = Metrics.of(grid, stencil.block);
    halo = Halo.ofFaces(world, partition, stencil.block, d -> grid.axis(d).isPeriodic());
    linear =
        new ConjugateGradient(
            world, grid, partition, stencil, cells, scratch, Multigrid.LEAST_CELLS_A_RANK);
    this.scratch = scratch;
    islands = new Islands(world, grid, stencil, cells, metrics, halo, insulated, linear.solution);
    double length = grid.longestAxis();
    thin = stencil.permittivity / (length * length);
    system = new Linearisation(stencil, cells, metrics, islands, linear, background);
    bounds = system.bounds;
  }

  /** Newton iterations so far. */
  public long iterations() {
    return iterations;
  }

  /** CG iterations so far. */
  public long cgIterations() {
    return cgIterations;
  }

  /** The memory of a solver on a grid. */
  public static double bytesACell(Grid grid) {
    return ConjugateGradient.bytesACell(grid);
  }

  /**
   * After a failed solve, a measure of how far each cell is from settled. It holds until the next
   * solve or loan.
   */
  public double[] unsettled() {
    for (int span = 0; span < cells.count(); span++) {
      double[] couplings = system.couplings(span, true);
      for (int c = cells.start(span), i = 0; c < cells.end(span); c++, i++) {
        linear.solution[c] =
            Math.abs(linear.rightSide[c])
                / (linear.multigrid.finest.reaction[linear.multigrid.place(span, i)]
                        / linear.multigrid.scale
                    + couplings[i]
                    + 1e-300);
      }
    }
    return linear.solution;
  }

  /**
   * Collective. Improves a guess until its error is within a tolerance, and leaves one layer of its
   * ghosts filled.
   *
   * @return whether it converged; all ranks agree
   */
  public boolean solve(double[] phi, double[] source, double tolerance) {
    begin(phi, source);
    double target = reachable(tolerance);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      // What the linearisation leaves is at most size^2 / 2, so CG need not do much better.
      if (!iterate(phi, size -> Math.max(0.5 * target, 0.03 * size * Math.min(1, size)))) {
        return false;
      }
      level(phi, source);
      if (lastError
              + lastSize * (0.5 * lastSize / background.scale + (levelling ? LEAST_SCREENING : 0))
          <= target) {
        return true;
      }
      linearise(phi, source);
    }
    return false;
  }

  /**
   * Collective. As {@link #solve}, for a caller whose source is itself still moving: it takes away
   * most of the error.
   *
   * @param share that of its step which may be left as an error. With one, a small step takes one
   *     multigrid cycle.
   */
  public boolean improve(double[] phi, double[] source, double share) {
    begin(phi, source);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (!iterate(phi, size -> Math.min(ROUGH_ERROR * background.scale, share * size))) {
        return false;
      }
      level(phi, source);
      if (lastSize <= NEARLY_LINEAR * background.scale || world.max(movedBackground ? 1 : 0) == 0) {
        return true;
      }
      linearise(phi, source);
    }
    return false;
  }

  /**
   * Collective. The linear response of a solution, in an array that holds until the next solve or
   * loan.
   *
   * @param contactRise by a contact's number, the rise of its potential
   * @param plasmaRise that of the reference of the backgrounds' laws
   */
  public double[] respond(double[] phi, IntToDoubleFunction contactRise, double plasmaRise) {
    scratch.requireReturned();
    system.forResponse(phi, contactRise, plasmaRise);
    prepare();
    solveLinear(size -> RESPONSE_ERROR * Math.max(size, RESPONSE_ERROR));
    return linear.solution;
  }

  /** Linearises about a guess, finds its bounds, and prepares CG's first iteration. */
  private void begin(double[] phi, double[] source) {
    scratch.requireReturned();
    exchanged[0] = phi;
    halo.exchange(exchanged);
    system.leastOnIslands = 0;
    system.at(phi, source, true);
    // As a rule the bounds change nothing. So they share CG's first reduction, at the risk of
    // wasting a cycle.
    boolean prepared = smooth;
    bounds.post(world);
    if (prepared) {
      prepare();
    }
    bounds.await(world);
    boolean rough = bounds.maximum(Linearisation.ROUGH) > 0;
    levelling =
        islands.exist() && (islands.several || bounds.maximum(Linearisation.LARGEST_SOURCE) < thin);
    ceiling =
        Math.max(
            background.potential(bounds.maximum(Linearisation.LARGEST_SOURCE)),
            bounds.maximum(Linearisation.HIGHEST_CONTACT));
    smooth = !rough && !levelling;
    if (levelling) {
      level(phi, source);
      system.leastOnIslands = LEAST_SCREENING * thin;
    }
    if (rough) {
      system.relaxRoughCells(phi, source);
      stepExactly(phi);
    }
    if (!smooth) {
      linearise(phi, source);
    } else if (!prepared) {
      prepare();
    }
  }

  private void linearise(double[] phi, double[] source) {
    system.at(phi, source, false);
    prepare();
  }

  private void prepare() {
    linear.start();
    linear.prepare();
  }

  private void level(double[] phi, double[] source) {
    if (levelling && background.isElectronsAlone()) {
      islands.neutralise(phi, source, background);
      halo.exchange(exchanged);
    }
  }

  private double reachable(double tolerance) {
    return Math.max(tolerance, 64 * Math.ulp(bounds.maximum(Linearisation.LARGEST_POTENTIAL)));
  }

  /**
   * One iteration, with the error that CG may leave in a step of a given size. False on breakdown.
   */
  private boolean iterate(double[] phi, DoubleUnaryOperator allowed) {
    iterations++;
    double size = solveLinear(allowed);
    if (!Double.isFinite(size)) {
      return false;
    }
    if (size > SMALL_STEP * background.scale) {
      stepExactly(phi);
    } else {
      step(phi);
    }
    return true;
  }

  /** Solves the linear system that is prepared, and returns a bound on its solution. */
  private double solveLinear(DoubleUnaryOperator allowed) {
    double size = 0;
    double previous = 0;
    double error = Double.POSITIVE_INFINITY;
    for (int n = 0; n < MOST_CG_ITERATIONS && error > allowed.applyAsDouble(size); n++) {
      double change = n == 0 ? linear.advance() : linear.iterate();
      cgIterations++;
      size += change;
      error = change * (2 * change < previous ? Math.max(0.1, 2 * change / previous) : 1);
      previous = change;
    }
    lastSize = size;
    lastError = error;
    return size;
  }

  private void step(double[] phi) {
    for (int span = 0; span < cells.count(); span++) {
      for (int c = cells.start(span), end = cells.end(span); c < end; c++) {
        phi[c] += linear.solution[c];
      }
    }
    halo.exchange(exchanged);
  }

  /** Applies a large correction: each cell takes its neighbours' linear steps, and its own exp. */
  private void stepExactly(double[] phi) {
    movedBackground = false;
    for (int span = 0; span < cells.count(); span++) {
      stepExactly(phi, span);
    }
    halo.exchange(exchanged);
  }

  private void stepExactly(double[] phi, int span) {
    double across = Metrics.across(metrics, cells, span);
    double[] couplings = null;
    boolean strict = background.isElectronsAlone() && !background.hasRegions();
    for (int c = cells.start(span), i = 0, end = cells.end(span); c < end; c++, i++) {
      double change = linear.solution[c];
      if (Math.abs(change) > SMALL_STEP * background.scale
          && background.isPresent(c, phi[c], phi[c] + change)) {
        couplings = couplings == null ? system.couplings(span, true) : couplings;
        double coupling = couplings[i] / (metrics[0].measure[cells.position(span, 0) + i] * across);
        double slope = Math.max(slope(c, phi[c]), system.least(span));
        double linearChange = Math.abs(change) / background.scale;
        change = background.exactStep(c, phi[c], slope, coupling, change);
        movedBackground |=
            linearChange > NEARLY_LINEAR
                && Math.max(slope, slope(c, phi[c] + change)) * Math.min(1, linearChange)
                    > 0.1 * coupling;
      }
      double highest = background.ceiling(c, phi[c], ceiling, strict);
      phi[c] = phi[c] + change > highest ? highest : phi[c] + change;
    }
  }

  private double slope(int c, double phi) {
    return background.electrons(c, phi) + background.othersSlope(c, phi);
  }
}
