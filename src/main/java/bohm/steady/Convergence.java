package bohm.steady;

import bohm.geometry.Warning;
import bohm.results.Figure;
import bohm.solver.Scalars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Judges the iterations on one grid. They have settled once the potential is still, the currents
 * balance, and the figures have stayed within the tolerance for the last quarter of them. A mode
 * that dies away slowly takes many iterations, and so is watched for longer.
 */
final class Convergence {
  private static final double WATCHED_SHARE = 0.25;

  /** More watched iterations than this are thinned, where they lie closest. */
  private static final int MOST_KEPT = 32;

  /** A cell whose density changes faster than this in a sweep lies at a front. */
  private static final double FRONT = 0.02;

  /** The multiple of its noise by which a moment may jump, if a ray from the rim comes and goes. */
  private static final double FAR_HALO = 10;

  /** The iterations without progress after which that is allowed for. */
  private static final int FLIPPING_ITERATIONS = 6;

  /** The multiple of the tolerance within which the potential and the figures may flicker. */
  private static final double FLICKER = 10;

  /** The iteration contracts quickly while the potential's move falls to this share of the last. */
  private static final double CONTRACTION = 0.5;

  /** A move below this share of the tolerance is the rays' noise, and need not fall further. */
  private static final double NEGLIGIBLE = 0.1;

  private final double tolerance;

  /** The share of its best value below which the change must fall to count as progress. */
  private final double progress;

  private final int leastWatched;
  private int iterations;

  /** The watched iterations, oldest first. */
  private final List<Sample> watched = new ArrayList<>();

  /** The change when it had last made progress, and the iterations since. */
  private double best = Double.POSITIVE_INFINITY;

  private int stalled;
  private double change = Double.POSITIVE_INFINITY;
  private String slowest = "";

  /** The rays that may keep changing where they end, as a multiple of those in a figure's noise. */
  private static final double MOST_WANDERING = 50;

  private Residuals last = new Residuals(List.of(), List.of(), 0, 0, 0);

  /** Whether the iterations were ended although they flicker. */
  private boolean accepted;

  private boolean contracts;

  /** What the potential's next move must stay below for that to go on. */
  private double contractedMove = Double.POSITIVE_INFINITY;

  private record Sample(int iteration, FigureValues values) {}

  Convergence(double tolerance, int leastWatched, double progress) {
    this.progress = progress;
    this.leastWatched = leastWatched;
    this.tolerance = tolerance;
  }

  /** Presumes that the iteration contracts quickly, until it shows otherwise. */
  void expectContraction() {
    contracts = true;
  }

  /**
   * Whether every iteration from the third on has at least halved the potential's move. The error
   * that is left is then less than the last change, so two iterations that agree are enough.
   */
  boolean contracts() {
    return contracts;
  }

  void add(Residuals residuals) {
    double ratio = CONTRACTION * residuals.move() / contractedMove;
    boolean isMeasured = iterations > 1 && contractedMove > NEGLIGIBLE * tolerance;
    contracts &= ratio < CONTRACTION;
    // The first move also mends what the coarser grid left, so the second need only not double.
    contractedMove =
        Math.max((iterations == 0 ? 2 : CONTRACTION) * residuals.move(), NEGLIGIBLE * tolerance);
    watch(new Sample(++iterations, FigureValues.of(residuals.figures())));
    last = residuals;
    change = residuals.move();
    slowest = "the potential";
    note(residuals.imbalance(), "the balance of the currents");
    note(residuals.front() * tolerance / FRONT, "the ions' density");
    for (Figure figure : residuals.figures()) {
      double excess = excess(figure);
      if (excess > 0) {
        note(excess / Math.max(figure.scale(), spread(figure)), figure.name());
      }
    }

    if (contracts() && isMeasured) {
      // What is left of a geometric series, with a margin where that would fall very quickly.
      change *= Math.max(0.5, ratio / (1 - ratio));
    }
    boolean progressed = change < progress * best || iterations <= leastWatched + 1;
    stalled = progressed ? 0 : stalled + 1;
    best = progressed ? change : best;
  }

  int iterations() {
    return iterations;
  }

  boolean hasSettled() {
    return accepted || (iterations > leastWatched() && change <= tolerance);
  }

  /**
   * Ends iterations that have stalled, if they only flicker, as when a few rays flip at a rim or
   * wander at the plasma's edge. The potential beside those rays never comes to rest, so only its
   * mean change counts, and what lands on a surface may move by its statistical noise.
   *
   * @param loosely whether the figures may flicker by more than the tolerance too. With smaller
   *     weights noise looks like a drift, so a surface's figure may then drift within its
   *     statistical noise.
   */
  void acceptFlicker(double meanMove, boolean loosely) {
    double allowed = (loosely ? FLICKER : 1) * tolerance;
    accepted =
        meanMove <= allowed
            && last.figures().stream()
                .allMatch(
                    figure ->
                        !moves(figure)
                            || (drifts(figure)
                                ? loosely && excess(figure) <= wandering(figure)
                                : excess(figure) <= allowed * figure.scale() + wandering(figure)));
  }

  /**
   * A warning if some of the present figures were accepted although they flicker by more than the
   * tolerance.
   */
  Optional<Warning> warning(List<Figure> figures) {
    return figures.stream()
        .filter(figure -> accepted && moves(figure))
        .max(
            Comparator.comparingDouble(
                figure -> (excess(figure) - wandering(figure)) / figure.scale()))
        .map(
            figure ->
                new Warning(
                    "some figures keep flickering by more than steady.tolerance, %s by %s, and their ± includes that"
                        .formatted(
                            figure.name(),
                            Warning.percent(
                                uncertainty(figure)
                                    / Math.max(figure.scale(), uncertainty(figure)))),
                    "raise beam.rays"));
  }

  /**
   * How far a figure may still move: its spread, or all its statistical noise if it was accepted
   * while it drifted.
   */
  double uncertainty(Figure figure) {
    boolean drifting = accepted && moves(figure) && drifts(figure);
    return Math.max(spread(figure), drifting ? wandering(figure) : 0);
  }

  /** Whether a figure has moved by more than the tolerance and its noise. */
  private boolean moves(Figure figure) {
    return excess(figure) > tolerance * figure.scale();
  }

  /** By how much a figure has moved beyond what a ray or two can explain. */
  private double excess(Figure figure) {
    return spread(figure) - (flips(figure) ? FAR_HALO : 1) * figure.noise();
  }

  /**
   * The statistical noise of a figure of a surface or of the slow ions, were all its rays to land
   * at random.
   */
  private static double wandering(Figure figure) {
    return figure.path().get(0).equals("surfaces") || figure.path().contains("charge_exchange")
        ? Math.min(MOST_WANDERING * figure.noise(), 2 * Math.sqrt(figure.noise() * figure.scale()))
        : 0;
  }

  /** The iterations without progress. */
  int stalled() {
    return stalled;
  }

  /** Asks for a further iteration, whatever the last one has shown. */
  void distrustLast() {
    change = Double.POSITIVE_INFINITY;
  }

  /** Counts the stalled iterations from now on. */
  void allowMoreTime() {
    stalled = 0;
  }

  /** The largest of the changes, each on the scale of the tolerance. */
  double change() {
    return change;
  }

  /** What has the largest change. */
  String slowest() {
    return slowest;
  }

  /** How far a figure has moved over the watched iterations; zero for one that is not watched. */
  double spread(Figure figure) {
    DoubleSummaryStatistics range = Arrays.stream(history(figure)).summaryStatistics();
    return range.getCount() == 0 ? 0 : range.getMax() - range.getMin();
  }

  void save(Map<String, Double> scalars) {
    Scalars.put(
        scalars, "convergence", new double[] {iterations, best, stalled, change, watched.size()});
    if (contracts()) {
      scalars.put("contracted_move", contractedMove);
    }
    if (accepted) {
      scalars.put("flickers_at_tolerance", tolerance);
    }
    for (int n = 0; n < watched.size(); n++) {
      scalars.put("watched_" + n, (double) watched.get(n).iteration());
      watched.get(n).values().save(scalars, "watched_" + n);
    }
  }

  /** Takes the present figures too, for their names. */
  void restore(Map<String, Double> scalars, List<Figure> figures) {
    double[] saved = Scalars.array(scalars, "convergence");
    iterations = (int) saved[0];
    best = saved[1];
    stalled = (int) saved[2];
    change = saved[3];
    contracts = scalars.containsKey("contracted_move");
    contractedMove = scalars.getOrDefault("contracted_move", contractedMove);
    accepted = scalars.getOrDefault("flickers_at_tolerance", Double.POSITIVE_INFINITY) <= tolerance;
    for (int n = 0; n < saved[4]; n++) {
      String key = "watched_" + n;
      // Version 1 kept the iteration's number after its figures.
      double[] old = Scalars.array(scalars, key);
      double iteration = old.length > 0 ? old[old.length - 1] : Scalars.get(scalars, key);
      watched.add(new Sample((int) iteration, FigureValues.restore(scalars, key, figures)));
    }
  }

  private int leastWatched() {
    return contracts() && iterations > 2 ? 1 : leastWatched;
  }

  private double[] history(Figure figure) {
    return watched.stream()
        .map(Sample::values)
        .filter(values -> values.has(figure))
        .mapToDouble(values -> values.get(figure))
        .toArray();
  }

  private void watch(Sample sample) {
    if (watched.size() > MOST_KEPT) {
      int closest =
          IntStream.range(1, watched.size() - 1)
              .boxed()
              .min(
                  Comparator.comparingInt(
                      n -> watched.get(n + 1).iteration() - watched.get(n - 1).iteration()))
              .orElseThrow();
      watched.remove(closest);
    }
    watched.add(sample);
    double oldest = iterations - Math.max(leastWatched(), WATCHED_SHARE * iterations);
    while (watched.size() > 1 && watched.get(1).iteration() <= oldest) {
      watched.remove(0);
    }
  }

  /** Whether a moment of a beam jumps both ways by most of its spread, as no drift would. */
  private boolean flips(Figure figure) {
    if (stalled < FLIPPING_ITERATIONS
        || figure.kind() == Figure.Kind.CURRENT
        || !figure.path().get(0).equals("planes")) {
      return false;
    }
    double[] values = history(figure);
    DoubleSummaryStatistics jumps =
        IntStream.range(1, values.length)
            .mapToDouble(n -> values[n] - values[n - 1])
            .summaryStatistics();
    return Math.min(jumps.getMax(), -jumps.getMin()) > 0.5 * spread(figure);
  }

  /** Whether most of a figure's steps add up, as those of noise would not. */
  private boolean drifts(Figure figure) {
    double[] values = history(figure);
    double path =
        IntStream.range(1, values.length)
            .mapToDouble(n -> Math.abs(values[n] - values[n - 1]))
            .sum();
    double net = Math.abs(values[values.length - 1] - values[0]);
    return net > 0.9 * spread(figure) && net > 0.6 * path;
  }

  private void note(double size, String what) {
    if (size > change) {
      change = size;
      slowest = what;
    }
  }
}
