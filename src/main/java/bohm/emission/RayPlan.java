package bohm.emission;

import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Surface;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * How many rays each emitter starts on one grid: in the iterations, and in the last tracing, which
 * gives the results. It follows from the case, the grid's fineness and the coarser grid's last
 * tracing. It does not change on a grid, so all iterations there start the same rays.
 *
 * @param fineness how many times finer it is than the case's own grid, along each axis
 * @param tolerance that of the iteration
 * @param beamShare the share of the coarser grid's rays that took a long path, and so made up the
 *     beam, over the effect of its own charge; zero if that is not known
 * @param importance which of the inflows' rays ended early there
 * @param multiple where an accuracy chooses the rays, the factor on their usual number. All
 *     tracings then take the same ones
 */
public record RayPlan(
    Problem problem,
    double fineness,
    double tolerance,
    double beamShare,
    InflowImportance importance,
    OptionalDouble multiple) {
  /** The least rays of an emitter, unless the case asks for fewer and for no accuracy. */
  static final int FEWEST = 1_000;

  /**
   * By dimension, the rays that give a beam's own charge to within a tolerance, times that
   * tolerance. The error of a quiet start falls about as one over their number.
   */
  private static final double[] RAYS_TIMES_ERROR = {0, 8, 8, 24};

  /** With an accuracy, the results take so many times the rays of an iteration. */
  public static final double FOR_RESULTS = 4;

  /** The accuracy that the usual numbers of rays suit in 2D. */
  private static final double USUAL_ACCURACY = 0.01;

  /** The plan for a grid that has no settled coarser one to learn from. */
  public static RayPlan first(Problem problem, double fineness, double tolerance) {
    return new RayPlan(
        problem, fineness, tolerance, 0, InflowImportance.EVEN, OptionalDouble.empty());
  }

  /** The plan for the case's own grid where there are no iterations. */
  public static RayPlan once(Problem problem) {
    return first(problem, 1, 0);
  }

  /** The plan that {@link #save} wrote into a checkpoint's scalars. */
  public static RayPlan restored(
      Problem problem, double fineness, double tolerance, Map<String, Double> scalars) {
    int[] packed =
        IntStream.iterate(0, n -> scalars.containsKey(patchKey(n)), n -> n + 1)
            .map(n -> scalars.getOrDefault(patchKey(n), 0.0).intValue())
            .toArray();
    return new RayPlan(
        problem,
        scalars.getOrDefault("ray_fineness", fineness),
        tolerance,
        scalars.getOrDefault("beam_share", 0.0),
        InflowImportance.unpacked(packed),
        scalars.containsKey("ray_multiple")
            ? OptionalDouble.of(scalars.get("ray_multiple"))
            : OptionalDouble.empty());
  }

  /** Writes what was learned on the coarser grid. */
  public void save(Map<String, Double> scalars) {
    int[] packed = importance.packed();
    for (int n = 0; n < packed.length; n++) {
      scalars.put(patchKey(n), (double) packed[n]);
    }
    scalars.put("beam_share", beamShare);
    scalars.put("ray_fineness", fineness);
    multiple.ifPresent(factor -> scalars.put("ray_multiple", factor));
  }

  /** This plan for a grid that is finer by a ratio. */
  public RayPlan finer(double ratio) {
    return new RayPlan(problem, ratio * fineness, tolerance, beamShare, importance, multiple);
  }

  /**
   * The factor on the rays that an accuracy chooses, on a grid that is finer by a ratio. Such a
   * grid shows their noise more, but they need not keep up with its cells.
   */
  public double growth(double ratio) {
    return Math.sqrt(across(ratio));
  }

  /**
   * This plan for a beam whose own charge changes it by some share, and needs that share of the
   * rays.
   */
  public RayPlan forEffect(double share) {
    // Charges of both signs cancel, but their noise does not.
    boolean oneSign =
        problem.composition().species().stream().map(one -> one.charge() > 0).distinct().count()
            == 1;
    double needed = oneSign && share < 1 ? Math.max(share, tolerance) : 1;
    return new RayPlan(problem, fineness, tolerance, beamShare / needed, importance, multiple);
  }

  /**
   * The rays with which an accuracy starts. The usual ones are ample in 3D or a plain beam line.
   */
  public RayPlan forAccuracy(double share) {
    double part = Math.min(1, USUAL_ACCURACY / share) / (problem.grid().dimensions() == 3 ? 2 : 1);
    return times(Math.max(1 / FOR_RESULTS, isPlainBeamLine() ? 0 : part));
  }

  /** This plan with a multiple of its rays. */
  public RayPlan times(double factor) {
    return new RayPlan(
        problem,
        fineness,
        tolerance,
        beamShare,
        importance,
        OptionalDouble.of(factor * multiple.orElse(1)));
  }

  private static String patchKey(int n) {
    return "blocked_patches_" + n;
  }

  /** This plan with what a tracing has shown, for the next grid. */
  public RayPlan learned(double foundShare, InflowImportance found) {
    return new RayPlan(problem, fineness, tolerance, foundShare, found, multiple);
  }

  /**
   * An emitter's rays in the last tracing: {@code beam.rays}, or else its default, which the
   * species of a plain beam line share. A coarser grid takes fewer, in proportion to the cells
   * across a beam.
   */
  double rays(int byDefault) {
    return rays(byDefault, 0);
  }

  /** The same for an emitter whose default is at least what its faces on this grid call for. */
  double rays(int byDefault, double forFaces) {
    int sharing = isPlainBeamLine() ? problem.composition().supplied().size() : 1;
    int usual = asked().orElse(byDefault / Math.max(1, sharing));
    double least = asked().isPresent() ? 0 : forFaces;
    if (multiple.isEmpty()) {
      return Math.max(onThisGrid(usual), least);
    }
    // The noise of fewer rays would pass for the grid's error.
    double onCaseGrid = Math.max(Math.max(usual, FOR_RESULTS * FEWEST), least / across(fineness));
    return multiple.getAsDouble() * growth(fineness) * onCaseGrid;
  }

  /** What is left on this grid of a number of rays on the case's own. */
  double onThisGrid(int rays) {
    return Math.max(Math.min(rays, FEWEST), rays * across(Math.min(1, fineness)));
  }

  /** The factor on the cells across a beam, on a grid that is finer by a ratio. */
  private double across(double ratio) {
    return problem.grid().dimensions() == 3 ? ratio * ratio : ratio;
  }

  /** How many of an emitter's rays the iterations take, if those are a quiet start. */
  double inIterations(double rays) {
    if (!isPlainBeamLine() || multiple.isPresent()) {
      return rays;
    }
    double inBeam = RAYS_TIMES_ERROR[problem.grid().dimensions()] / tolerance;
    return Math.min(rays, Math.max(FEWEST, inBeam / beamShare));
  }

  OptionalInt asked() {
    return problem.beam().map(Beam::rays).orElse(OptionalInt.empty());
  }

  /**
   * Whether the rays act on each other through their own charge alone, which a few of them give
   * well enough. A plasma's edge, a gas or a surface would pass their noise on.
   */
  private boolean isPlainBeamLine() {
    return problem.composition().backgrounds().isEmpty()
        && problem.composition().gas().isEmpty()
        && problem.sources().stream().noneMatch(Source::isSecondary)
        && problem.surfaces().stream().noneMatch(Surface::floats);
  }
}
