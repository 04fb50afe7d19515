package bohm.steady;

import bohm.emission.RayPlan;
import bohm.geometry.ProblemException;
import bohm.geometry.UnresolvedParts;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.hierarchy.GridHierarchy;
import bohm.hierarchy.GridSplits;
import bohm.hierarchy.Prolongation;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.placement.GridPlacement;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.solver.Scalars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The grids of the {@link GridHierarchy} that a steady run goes through, and the state on the
 * present one. With rays on given cells, the last grid but one is first solved shifted, since the
 * figures change with the place of an edge within its cell. With an accuracy, the finest grid
 * changes: it is placed anew by a coarse solution, and is refined once it has settled. Every method
 * that changes the grid is collective.
 */
final class GridSequence {
  /** The level whose solution places the faces, so that two grids with those faces follow. */
  private static final int PLACING_LEVEL = 2;

  private final World world;
  private final Steady steady;

  private final PhaseTimer timer;

  /** All grids, from the coarsest to the case's own. */
  private final List<Stage> stages = new ArrayList<>();

  /** Told of each coarse grid that cannot be set up, and so is passed over. */
  private final Runnable passedOver;

  /** By a surface's number, its potential if it floats. */
  private final double[] floating;

  /**
   * The case's own grid is built first, so that bad input is refused. A single rank keeps it until
   * its turn comes, and several split it anew then.
   */
  private @Nullable Plasma waiting;

  /** The problem on the finest grid so far. */
  private Problem problem;

  private GridSplits splits;

  /** Whether that grid is no longer the case's own. */
  private boolean moved;

  private Stage stage = Stage.FINEST;
  private Plasma plasma;
  private @Nullable GridLevel current;
  private RayPlan plan;

  /** A grid, by how often the finest was halved to give it. */
  private record Stage(int level, boolean shifted) {
    static final Stage FINEST = new Stage(0, false);

    double fineness() {
      return Math.scalb(1.0, -level);
    }
  }

  GridSequence(
      World world,
      Problem problem,
      Steady steady,
      GridSplits splits,
      PhaseTimer timer,
      Runnable passedOver) {
    this.world = world;
    this.problem = problem;
    this.steady = steady;
    this.splits = splits;
    this.timer = timer;
    this.passedOver = passedOver;
    floating = new double[problem.surfaces().size()];
    Arrays.fill(floating, Double.NaN);
    int count = NoSteadyState.drains(problem) ? 1 : GridHierarchy.below(problem.grid()).size();
    // Bohm's own faces are the fewest that resolve the device once they are halved for placing.
    int coarsest = Math.min(count - 1, problem.grid().isPlaced() ? PLACING_LEVEL : count);
    for (int level = coarsest; level >= 0; level--) {
      if (level == 1 && problem.beam().isPresent() && !problem.grid().isPlaced()) {
        stages.add(new Stage(level, true));
      }
      stages.add(new Stage(level, false));
    }
    plasma = GridHierarchy.plasma(world, problem, 0, splits.byOpenCells(0), timer);
    plan = firstPlan(Stage.FINEST);
  }

  /** How often the case's own grid was halved to give the present one. */
  int level() {
    return stage.level();
  }

  /** How many grids lie between the present one and the case's own, which is counted. */
  int gridsLeft() {
    return stages.size() - 1 - stages.indexOf(stage);
  }

  /** How much finer the next grid is. */
  double nextRatio() {
    return stage.shifted() ? 1 : 2;
  }

  /** The grids that are done, as a share of all. */
  double progress() {
    return (double) stages.indexOf(stage) / stages.size();
  }

  Plasma plasma() {
    return plasma;
  }

  /** The iteration on the present grid, once that has begun. */
  Optional<GridLevel> current() {
    return Optional.ofNullable(current);
  }

  /** Checks the surface values on the case's own grid, and then starts on the coarsest. */
  void initialise(Method method) {
    plasma.setSurfaces(steady.time());
    waiting = world.size() == 1 ? plasma : null;
    startAfresh(stages.get(0), method);
  }

  /** Gives up the present state, and starts anew on the next grid, or on the finest. */
  void startAfresh(Method method) {
    startAfresh(next(), method);
  }

  /** Moves to a grid, or else to the next that can be set up, with the case's initial state. */
  private void startAfresh(Stage first, Method method) {
    try {
      Arrays.fill(floating, Double.NaN);
      enter(first, splits(first).byOpenCells(first.level()));
      plan = firstPlan(first);
      plasma.initialise(steady.time());
      begin(method).startCold();
    } catch (ProblemException unsound) {
      if (first.level() == 0) {
        throw unsound;
      }
      passedOver.run();
      startAfresh(method);
    }
  }

  private Stage next() {
    return stages.get(Math.min(stages.indexOf(stage) + 1, stages.size() - 1));
  }

  /**
   * Moves to the next grid, with the state of this one.
   *
   * @param settled whether the state on this one is a guide to where cells and rays are needed
   * @param wantedRays the least factor on the number of rays
   * @return the factor that they get
   */
  double refine(Method method, boolean settled, double wantedRays) {
    boolean placing = level() == PLACING_LEVEL && GridPlacement.appliesTo(problem.grid());
    if (placing) {
      placeAnew();
    }
    // What the rays have shown is kept by cell, and so does not carry over to other faces.
    RayPlan learned =
        stage.shifted() ? plan : settled && !placing ? learnedPlan() : firstPlan(stage);
    return advanceTo(next(), method, learned, nextRatio(), wantedRays);
  }

  /** The same for a grid that is finer by a ratio, and is the finest from now on. */
  double refine(Method method, Grid finest, double ratio, double wantedRays) {
    moveTo(finest);
    return advanceTo(Stage.FINEST, method, learnedPlan(), ratio, wantedRays);
  }

  private RayPlan learnedPlan() {
    return current()
        .flatMap(GridLevel::learnedPlan)
        .map(found -> plan.learned(found.beamShare(), found.importance()))
        .orElse(plan);
  }

  /** The results on the present grid, without their errors. */
  Results results() {
    GridLevel grid = current().orElseThrow();
    if (steady.accuracy().isPresent()) {
      grid.follow(plan.times(RayPlan.FOR_RESULTS));
    }
    return grid.results();
  }

  /** The figures of those results; empty if the grid is too coarse to give any. */
  Optional<List<Figure>> figuresOfResults() {
    try {
      return Optional.of(results().figures());
    } catch (ProblemException tooCoarse) {
      return Optional.empty();
    }
  }

  /** Keeps the first grid if the new one would miss a part of a body. */
  private void placeAnew() {
    Grid placed = current().orElseThrow().placeGrid(problem);
    try {
      Box own = splits.on(placed).byOpenCells(0).box(world.rank());
      UnresolvedParts.requireNone(world, placed, own, problem.bodies());
      moveTo(placed);
    } catch (ProblemException missed) {
      // The first grid has passed the same check.
    }
  }

  private void moveTo(Grid finest) {
    problem = problem.on(finest);
    splits = splits.on(finest);
    moved = true;
    waiting = null;
  }

  private double advanceTo(
      Stage next, Method method, RayPlan learned, double ratio, double wantedRays) {
    double growth = learned.growth(ratio);
    plan = (wantedRays > growth ? learned.times(wantedRays / growth) : learned).finer(ratio);
    try {
      Prolongation start = leaveFor(next);
      plasma.moveSurfacesTo(steady.time());
      start.fill(plasma, plasma.ions.fluids, begin(method).prolonged());
      plasma.restore(steady.time());
      current().orElseThrow().startWarm();
    } catch (ProblemException unsound) {
      startAfresh(stage, method);
    } finally {
      timer.lap("finer grid");
    }
    return Math.max(wantedRays, growth);
  }

  void save(Map<String, Double> scalars) {
    scalars.put("level", (double) level());
    scalars.put("shifted", stage.shifted() ? 1.0 : 0);
    if (problem.surfaces().stream().anyMatch(Surface::floats)) {
      Scalars.put(scalars, "floating", floating);
    }
    for (Axis axis :
        steady.accuracy().isPresent() || moved ? problem.grid().axes() : List.<Axis>of()) {
      Scalars.put(scalars, "faces_" + axis.name(), axis.faces());
    }
    plan.save(scalars);
    current().orElseThrow().mixer().save(scalars);
    if (current().orElseThrow().leavesGasOut()) {
      scalars.put("without_gas", 1.0);
    }
  }

  /** Moves to the saved grid, and has its fields filled. */
  void restore(Map<String, Double> scalars, Method method, Runnable fill) {
    if (scalars.containsKey("faces_x_0")) {
      moveTo(
          new Grid(
              problem.grid().axes().stream()
                  .map(axis -> axis.withFaces(Scalars.array(scalars, "faces_" + axis.name())))
                  .toList()));
    }
    Stage saved =
        new Stage((int) Scalars.get(scalars, "level"), scalars.getOrDefault("shifted", 0.0) > 0);
    enter(saved, splits(saved).byOpenCells(saved.level()));
    Arrays.setAll(floating, s -> scalars.getOrDefault("floating_" + s, Double.NaN));
    plan = RayPlan.restored(problem, stage.fineness(), steady.tolerance(), scalars);
    plasma.moveSurfacesTo(steady.time());
    GridLevel grid = begin(method);
    grid.leaveGasOut(scalars.containsKey("without_gas"));
    grid.mixer().restore(scalars);
    fill.run();
    plasma.restore(steady.time());
  }

  /** The coarse plasma's memory is free once this returns. */
  private Prolongation leaveFor(Stage next) {
    Plasma coarse = plasma;
    List<double[]> own = current().orElseThrow().prolonged();
    boolean swept = current().orElseThrow().method().hasFluid();
    enter(next, splits(next).byWorkOn(coarse, swept, next.level()));
    return new Prolongation(coarse, plasma.domain, own);
  }

  private void enter(Stage next, Partition split) {
    stage = next;
    current = null;
    if (level() == 0 && waiting != null) {
      plasma = waiting;
      waiting = null;
    } else {
      plasma = GridHierarchy.plasma(world, splits(next).problem(), level(), split, timer);
    }
  }

  private GridSplits splits(Stage of) {
    return of.shifted() ? splits.on(GridHierarchy.shifted(problem.grid())) : splits;
  }

  private RayPlan firstPlan(Stage on) {
    RayPlan first = RayPlan.first(problem, on.fineness(), steady.tolerance());
    return steady.accuracy().map(accuracy -> first.forAccuracy(accuracy.share())).orElse(first);
  }

  /** Starts the iterations on a plasma whose surface values are set. */
  private GridLevel begin(Method method) {
    current = new GridLevel(plasma, method, floating, plan);
    return current;
  }
}
