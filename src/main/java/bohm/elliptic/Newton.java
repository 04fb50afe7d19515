package bohm.elliptic;

import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Partition;
import bohm.grid.Spans;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Solves {@code -div(c grad phi) + exp(phi) = b} by an inexact Newton method.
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
  /** Below this potential there are no electrons, even against the least ion density. */
  public static final double NO_ELECTRONS = -80;

  /** A sheath that must grow from nothing gains only some Debye lengths an iteration. */
  private static final int MOST_ITERATIONS = 1000;

  private static final int MOST_CG_ITERATIONS = 60;

  /** Up to this step, exp is as good as linear. */
  private static final double SMALL_STEP = 0.05;

  /** How far a cell may fall below its linear step, which bounds the effect of CG's error. */
  private static final double DEEPEST_FALL = 7;

  /** What {@link #improve} leaves of a step, and at most. */
  private static final double ROUGH_SHARE = 0.1;

  private static final double ROUGH_ERROR = 0.3;

  /** Up to this step, the next one would be a small part of it. */
  private static final double NEARLY_LINEAR = 0.5;

  /**
   * While that is done, CG sees at least this share of the thin density, which keeps it regular.
   */
  private static final double LEAST_SCREENING = 1e-3;

  private static final int LARGEST_SOURCE = 0;
  private static final int HIGHEST_CONTACT = 1;
  private static final int LARGEST_POTENTIAL = 2;
  private static final int ROUGH = 3;

  final ConjugateGradient linear;
  private final World world;
  private final Scratch scratch;
  private final Islands islands;

  /**
   * Below this density, electrons hold a potential less firmly than the grid's longest wave is
   * held.
   */
  private final double thin;

  /** Whether the present solve sets the islands' levels itself. */
  private boolean levelling;

  private final Stencil stencil;
  private final Spans cells;
  private final Metrics[] metrics;
  private final Halo halo;
  private final double[][] exchanged = new double[1][];
  private final Reduction bounds = new Reduction(0, 4);

  private long iterations;
  private long cgIterations;

  /** The largest change in the last iteration, and the error that CG left in it. */
  private double lastSize;

  private double lastError;

  /**
   * A solver for the given cells of a block; the others are solid. Collective.
   *
   * @param permittivity the least c
   * @param insulated whether any solid lacks a given potential
   */
  public Newton(
      World world,
      Grid grid,
      Partition partition,
      Stencil stencil,
      Spans cells,
      double permittivity,
      boolean insulated) {
    this.world = world;
    this.stencil = stencil;
    this.cells = cells;
    metrics = Metrics.of(grid, stencil.block);

    halo = Halo.ofFaces(world, partition, stencil.block, d -> grid.axis(d).isPeriodic());
    linear = new ConjugateGradient(world, grid, partition, stencil, Multigrid.LEAST_CELLS_A_RANK);
    scratch = new Scratch(linear.rightSide, linear.solution);
    islands = new Islands(world, grid, stencil, cells, metrics, halo, insulated, linear.solution);
    double length =
        grid.axes().stream().mapToDouble(axis -> axis.max() - axis.min()).max().orElseThrow();
    thin = permittivity / (length * length);
  }

  /** Newton iterations so far. */
  public long iterations() {
    return iterations;
  }

  /** CG iterations so far. */
  public long cgIterations() {
    return cgIterations;
  }

  /** The arrays that are free between solves. */
  public Scratch scratch() {
    return scratch;
  }

  /** After a failed solve, a measure of how far a cell is from settled. */
  public double unsettled(int c) {
    return Math.abs(linear.rightSide[c]) / (stencil.screening[c] + stencil.coupling(c) + 1e-300);
  }

  /**
   * Collective. Improves a guess until its error is within a tolerance, and leaves one layer of its
   * ghosts filled.
   *
   * @return whether it converged; all ranks agree
   */
  public boolean solve(double[] phi, double[] source, double tolerance) {
    double ceiling = begin(phi, source);
    double target = reachable(tolerance);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      // What the linearisation leaves is at most size^2 / 2, so CG need not do much better.
      if (!iterate(phi, ceiling, size -> Math.max(0.5 * target, 0.03 * size * Math.min(1, size)))) {
        return false;
      }
      level(phi, source);
      if (lastError + lastSize * (0.5 * lastSize + (levelling ? LEAST_SCREENING : 0)) <= target) {
        return true;
      }
      linearise(phi, source);
    }
    return false;
  }

  /**
   * Collective. As {@link #solve}, for a caller whose source is itself still moving: it takes away
   * most of the error, as a rule in one iteration.
   */
  public boolean improve(double[] phi, double[] source, double tolerance) {
    double ceiling = begin(phi, source);
    double target = reachable(tolerance);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (!iterate(
          phi, ceiling, size -> Math.max(target, Math.min(ROUGH_ERROR, ROUGH_SHARE * size)))) {
        return false;
      }
      level(phi, source);
      if (lastSize <= NEARLY_LINEAR || world.max(movedElectrons(phi) ? 1 : 0) == 0) {
        return true;
      }
      linearise(phi, source);
    }
    return false;
  }

  /** Linearises about a guess, and returns the bound that the solution lies below. */
  private double begin(double[] phi, double[] source) {
    scratch.requireReturned();
    exchanged[0] = phi;
    halo.exchange(exchanged);
    levelling = false;
    linearise(phi, source);
    reduceBounds(phi, source);
    levelling = islands.exist() && (islands.several || bounds.maximum(LARGEST_SOURCE) < thin);
    if (levelling) {
      level(phi, source);
      linearise(phi, source);
    }
    double ceiling =
        Math.max(Elementary.log(bounds.maximum(LARGEST_SOURCE)), bounds.maximum(HIGHEST_CONTACT));
    if (bounds.maximum(ROUGH) > 0) {
      relaxRoughCells();
      stepExactly(phi, ceiling);
      linearise(phi, source);
    }
    return ceiling;
  }

  private void level(double[] phi, double[] source) {
    if (levelling) {
      islands.neutralise(phi, source);
      halo.exchange(exchanged);
    }
  }

  private double reachable(double tolerance) {
    return Math.max(tolerance, 64 * Math.ulp(bounds.maximum(LARGEST_POTENTIAL)));
  }

  /**
   * One iteration, with the error that CG may leave in a step of a given size. False on breakdown.
   */
  private boolean iterate(double[] phi, double ceiling, DoubleUnaryOperator allowed) {
    iterations++;
    linear.start();
    double size = 0;
    double previous = 0;
    double error = Double.POSITIVE_INFINITY;
    for (int n = 0; n < MOST_CG_ITERATIONS && error > allowed.applyAsDouble(size); n++) {
      double change = linear.iterate();
      cgIterations++;
      size += change;
      error = change * (2 * change < previous ? Math.max(0.1, 2 * change / previous) : 1);
      previous = change;
    }
    lastSize = size;
    lastError = error;
    if (!Double.isFinite(size)) {
      return false;
    }
    if (size > SMALL_STEP) {
      stepExactly(phi, ceiling);
    } else {
      step(phi);
    }
    return true;
  }

  /** Whether the last step changed the electrons anywhere by more than it could foresee. */
  private boolean movedElectrons(double[] phi) {
    for (int span = 0; span < cells.count(); span++) {
      for (int c = cells.start(span), end = cells.end(span); c < end; c++) {
        double change = linear.solution[c];
        if (Math.abs(change) > NEARLY_LINEAR
            && phi[c] + Math.max(0, -change) > NO_ELECTRONS
            && matters(c, phi[c], change)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean matters(int c, double phi, double change) {
    return Math.max(stencil.screening[c], volume(c) * Elementary.exp(phi))
            * Math.min(1, Math.abs(change))
        > 0.1 * stencil.coupling(c);
  }

  private double volume(int c) {
    double volume = 1;
    for (int d = 0; d < 3; d++) {
      volume *= metrics[d].measure[stencil.block.coordinate(c, d) - stencil.block.stored().low(d)];
    }
    return volume;
  }

  /** Sets the stencil's screening and the residual at phi, whose ghosts are filled. */
  void linearise(double[] phi, double[] source) {
    Arrays.fill(linear.rightSide, 0);
    for (int span = 0; span < cells.count(); span++) {
      linearise(phi, source, span);
    }
    Contacts contacts = stencil.contacts;
    for (int n = 0; n < contacts.count(); n++) {
      int c = contacts.cell[n];
      linear.rightSide[c] += contacts.conductance[n] * (contacts.potential[n] - phi[c]);
    }
  }

  private void linearise(double[] phi, double[] source, int span) {
    int start = cells.start(span);
    int end = cells.end(span);
    double least = levelling && islands.holds(span) ? LEAST_SCREENING * thin : 0;
    double[] residual = linear.rightSide;
    double[] screening = stencil.screening;
    double[] outflow = stencil.outflow(phi, start, end - start);
    double across = Metrics.across(metrics, cells, span);
    double[] measure = metrics[0].measure;
    int shift = cells.position(span, 0) - start;
    for (int c = start; c < end; c++) {
      double volume = measure[c + shift] * across;
      double electrons = phi[c] < NO_ELECTRONS ? 0 : Elementary.exp(phi[c]);
      screening[c] = volume * (electrons < least ? least : electrons);
      residual[c] = volume * (source[c] - electrons) - outflow[c - start];
    }
  }

  private void reduceBounds(double[] phi, double[] source) {
    bounds.clear();
    for (int span = 0; span < cells.count(); span++) {
      offerBounds(phi, source, cells.start(span), cells.end(span));
    }
    for (double potential : stencil.contacts.potential) {
      bounds.offer(HIGHEST_CONTACT, potential);
      bounds.offer(LARGEST_POTENTIAL, Math.abs(potential));
    }
    bounds.reduce(world);
  }

  private void offerBounds(double[] phi, double[] source, int start, int end) {
    double largestSource = Double.MIN_NORMAL;
    double largestPotential = 1;
    double[] residual = linear.rightSide;
    double[] faces = stencil.conductance[0];
    for (int c = start; c < end; c++) {
      if (source[c] > largestSource) {
        largestSource = source[c];
      }
      if (Math.abs(phi[c]) > largestPotential) {
        largestPotential = Math.abs(phi[c]);
      }
      if (residual[c] > stencil.screening[c] + faces[c] && isRough(c)) {
        bounds.offer(ROUGH, 1);
      }
    }
    bounds.offer(LARGEST_SOURCE, largestSource);
    bounds.offer(LARGEST_POTENTIAL, largestPotential);
  }

  /**
   * Whether a cell's own linear step would rise by more than one. When ions enter a vacuum it can
   * be 1e30, which CG would smear over the grid.
   */
  private boolean isRough(int c) {
    return linear.rightSide[c] > stencil.screening[c] + stencil.coupling(c);
  }

  /** Makes the correction a Jacobi step in the rough cells, and zero in the others. */
  private void relaxRoughCells() {
    for (int span = 0; span < cells.count(); span++) {
      for (int c = cells.start(span); c < cells.end(span); c++) {
        linear.solution[c] =
            isRough(c) ? linear.rightSide[c] / (stencil.screening[c] + coupling(c) + 1e-300) : 0;
      }
    }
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
  private void stepExactly(double[] phi, double ceiling) {
    for (int span = 0; span < cells.count(); span++) {
      double across = Metrics.across(metrics, cells, span);
      int shift = cells.position(span, 0) - cells.start(span);
      for (int c = cells.start(span); c < cells.end(span); c++) {
        double change = linear.solution[c];
        if (Math.abs(change) > SMALL_STEP && phi[c] + Math.max(0, change) > NO_ELECTRONS) {
          double volume = metrics[0].measure[c + shift] * across;
          change = exactStep(phi[c], stencil.screening[c] / volume, coupling(c) / volume, change);
        }
        phi[c] = Math.min(phi[c] + change, ceiling);
      }
    }
    halo.exchange(exchanged);
  }

  /** The root s of {@code exp(phi + s) + coupling s = electrons (1 + step) + coupling step}. */
  private static double exactStep(double phi, double electrons, double coupling, double step) {
    double total = electrons * (1 + step) + coupling * step;
    double lowest = step > 0 ? 0 : step - DEEPEST_FALL;
    double room = total - coupling * lowest;
    if (room < Double.MIN_NORMAL) {
      return lowest;
    }
    double root = Math.min(step, Elementary.log(room) - phi);
    double change = 1;
    for (int n = 0; n < 8 && change > 1e-3; n++) {
      double exp = Elementary.exp(phi + root);
      change = (exp + coupling * root - total) / Math.max(exp + coupling, Double.MIN_NORMAL);
      root -= change;
    }
    return Math.max(root, lowest);
  }

  /** A cell's diagonal without its screening. */
  private double coupling(int c) {
    return stencil.coupling(c) + linear.multigrid.contactAt(c);
  }
}
