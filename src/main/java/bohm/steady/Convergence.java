package bohm.steady;

import bohm.accuracy.FigureValues;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.results.Figure;
import bohm.solver.Scalars;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/**
 * Judges the iterations on one grid. They have settled once the residuals, and what is left of each
 * figure's change over the last quarter of them, lie within the tolerance and their own noise. They
 * have stalled once neither the largest of those nor the potential's residual falls any more.
 */
final class Convergence {
  /** A mode that dies away slowly takes many iterations, and so is watched for longer. */
  private static final double WATCHED_SHARE = 0.25;

  /**
   * The change must halve within so many iterations, or within so many watches where those are
   * longer. That leaves time for a slow oscillation to die away.
   */
  private static final int PATIENCE = 16;

  /** About how many times the potential's residual shows in a beam's figures. */
  private static final double SENSITIVITY = 10;

  /** A cell whose density changes by more than this in a sweep lies at a front. */
  private static final double FRONT = 0.02;

  private final double tolerance;
  private final int leastWatched;
  private int iterations;

  /** The watched iterations, oldest first. */
  private final List<Sample> watched = new ArrayList<>();

  /** The change and the potential's residual, each when it had last halved. */
  private double best = Double.POSITIVE_INFINITY;

  private double bestResidual = Double.POSITIVE_INFINITY;

  /** The iterations since either has. */
  private int stalled;

  private double change = Double.POSITIVE_INFINITY;
  private String slowest = "";

  private record Sample(double residual, FigureValues figures) {}

  /** Takes the fewest iterations over which a figure's change says anything. */
  Convergence(double tolerance, int leastWatched) {
    this.tolerance = tolerance;
    this.leastWatched = leastWatched;
  }

  /**
   * For a fluid without rays. A tracing shows at once what a change does to the figures, but the
   * fluid shows it a cell a sweep at best. So it is watched for a share of the sweeps that would
   * cross the grid.
   */
  static Convergence ofFluid(double tolerance, Grid grid) {
    int longest = grid.axes().stream().mapToInt(Axis::cells).max().orElseThrow();
    double iterations = WATCHED_SHARE * longest / Method.FLUID_ALONE.sweeps(0);
    return new Convergence(tolerance, (int) Math.ceil(iterations));
  }

  /** Takes an iteration, whose step had a weight. Shorter steps are watched for longer. */
  void add(Residuals residuals, double weight) {
    long wanted = Math.round(Math.max(leastWatched / weight, WATCHED_SHARE * ++iterations));
    watched.add(
        new Sample(residuals.potential(), FigureValues.of(residuals.figures(), Figure::value)));
    while (watched.size() > wanted + 1) {
      watched.remove(0);
    }
    change = 0;
    // The potential's noise counts only once it has been seen not to contract over several
    // tracings.
    int tracings = watched.size() - 1;
    boolean traced = residuals.noise() > 0;
    double share = shareLeft() < 1 ? 0 : residuals.noise();
    double allowed =
        tolerance / SENSITIVITY
            + noise(Math.max(0, tracings - 1), share, Math.sqrt(share) / SENSITIVITY);
    note(residuals.potential() * tolerance / allowed, "the potential");
    note(residuals.imbalance(), "the balance of the currents");
    note(residuals.front() * tolerance / FRONT, "the ions' density");
    for (Figure figure : residuals.figures()) {
      double left = left(figure);
      double noise =
          noise(tracings, figure.noise(), traced ? Math.sqrt(figure.noise() * figure.scale()) : 0);
      note((left - noise) / Math.max(figure.scale(), left), figure.name());
    }
    stalled++;
    if (change < 0.5 * best && iterations > leastWatched) {
      best = change;
      stalled = 0;
    }
    if (residuals.potential() < 0.5 * bestResidual) {
      bestResidual = residuals.potential();
      stalled = 0;
    }
    // Until a figure has been watched for long enough, it may yet change by any amount.
    change = watched.size() > wanted ? change : Math.max(1, change);
  }

  /**
   * How far the rays' noise may move a quantity over some tracings. At first that is a single ray
   * in each. Iterations drag on where paths are chaotic, so that the least change of the potential
   * in effect draws those rays anew. So it grows, up to what random rays would leave.
   */
  private static double noise(int tracings, double ofOneRay, double ofRandomRays) {
    double single = tracings * ofOneRay;
    return Math.max(single, Math.min(tracings * single, ofRandomRays));
  }

  /** Whether it has watched for twice as long as it must. */
  boolean hasWatchedLong() {
    return iterations > 2 * leastWatched;
  }

  int iterations() {
    return iterations;
  }

  boolean hasSettled() {
    return change <= tolerance;
  }

  /** Whether it has taken half the iterations after which it could stall. */
  boolean dragsOn() {
    return 2 * iterations >= PATIENCE * leastWatched;
  }

  boolean hasStalled() {
    return stalled > PATIENCE * leastWatched;
  }

  /** The largest of the changes, each on the scale of the tolerance. */
  double change() {
    return change;
  }

  /** What has the largest change. */
  String slowest() {
    return slowest;
  }

  /** How far a figure may still move. It is zero for one that is not watched. */
  double left(Figure figure) {
    DoubleSummaryStatistics range =
        watched.stream()
            .map(Sample::figures)
            .filter(values -> values.has(figure))
            .mapToDouble(values -> values.get(figure))
            .summaryStatistics();
    return range.getCount() == 0 ? 0 : shareLeft() * (range.getMax() - range.getMin());
  }

  /**
   * What is still to come of a change over the watched iterations. It is taken to be as much again,
   * or less if the residual has more than halved over them. The first residual on a grid is no
   * guide, since it is mostly what the coarser grid has left.
   */
  private double shareLeft() {
    double share = 2 * watched.get(watched.size() - 1).residual() / watched.get(0).residual();
    return share < 1 && iterations > watched.size() ? share : 1;
  }

  void save(Map<String, Double> scalars) {
    Scalars.put(
        scalars, "convergence", new double[] {iterations, best, stalled, change, watched.size()});
    scalars.put("best_residual", bestResidual);
    for (int n = 0; n < watched.size(); n++) {
      scalars.put("residual_" + n, watched.get(n).residual());
      watched.get(n).figures().save(scalars, "watched_" + n);
    }
  }

  /** Takes the present figures too, for their names. */
  void restore(Map<String, Double> scalars, List<Figure> figures) {
    double[] saved = Scalars.array(scalars, "convergence");
    iterations = (int) saved[0];
    best = saved[1];
    bestResidual = scalars.getOrDefault("best_residual", bestResidual);
    stalled = (int) saved[2];
    // Version 2 could end a run whose change lay above the tolerance, and noted that tolerance.
    change = scalars.getOrDefault("flickers_at_tolerance", saved[3]);
    for (int n = 0; n < saved[4]; n++) {
      watched.add(
          new Sample(
              scalars.getOrDefault("residual_" + n, Double.NaN),
              FigureValues.restore(scalars, "watched_" + n, figures)));
    }
  }

  private void note(double size, String what) {
    if (size > change) {
      change = size;
      slowest = what;
    }
  }
}
