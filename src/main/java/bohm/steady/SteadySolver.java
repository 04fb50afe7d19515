package bohm.steady;

import bohm.elliptic.Newton;
import bohm.emission.InflowImportance;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Field;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.hierarchy.GridHierarchy;
import bohm.hierarchy.Prolongation;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.SurfaceFigures;
import bohm.solver.Results;
import bohm.solver.Scalars;
import bohm.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the steady state by grid sequencing: on each grid of the {@link GridHierarchy} in turn. A
 * coarse grid only gives the next one its start, so it is left behind if it fails or does not
 * settle.
 */
public final class SteadySolver implements Solver {

  /** How often the steps may be halved on the case's own grid before the run gives up. */
  private static final int MOST_HALVINGS = 2;

  private final World world;
  private final Problem problem;
  private final Steady steady;
  private final Partition partition;
  private final PhaseTimer timer;
  private final List<Grid> grids;
  private final MethodChoice choice;
  private GridErrors errors = new GridErrors();

  /** By a surface's number, its potential if it floats. */
  private final double[] floating;

  /** The case's own grid until its turn comes. It is built first, so that bad input is refused. */
  private @Nullable Plasma waiting;

  /** The place in {@link #grids}, which starts with the finest. */
  private int level;

  private Plasma plasma;
  private @Nullable GridLevel current;
  private Convergence convergence;
  private long sweeps;
  private InflowImportance importance = InflowImportance.EVEN;

  private @Nullable ProblemException failure;
  private long newtonBefore;
  private long cgBefore;

  /**
   * Collective.
   *
   * @throws ProblemException if an electrode is unsound
   */
  public SteadySolver(
      World world, Problem problem, Steady steady, Partition partition, PhaseTimer timer) {
    this.world = world;
    this.problem = problem;
    this.steady = steady;
    this.partition = partition.forShortRun();
    this.timer = timer;
    floating = new double[problem.surfaces().size()];
    Arrays.fill(floating, Double.NaN);
    grids =
        NoSteadyState.drains(problem)
            ? List.of(problem.grid())
            : GridHierarchy.below(problem.grid());
    plasma = new Plasma(world, problem, this.partition, timer);
    convergence = new Convergence(steady.tolerance(), 0, 1);
    choice = new MethodChoice(problem);
  }

  public static double bytesACell(Problem problem) {
    return Plasma.bytesACell(problem) + GridLevel.bytesACell(problem);
  }

  /** The number of a problem's {@link #fields}. */
  public static int fieldCount(Problem problem) {
    return Plasma.fieldCount(problem) + GridLevel.fieldCount(problem);
  }

  @Override
  public void initialise() {
    plasma.setSurfaces(steady.time());
    waiting = plasma;
    level = grids.size();
    startAfresh();
  }

  @Override
  public IterationReport start() {
    return report(1, plasma.ions.measure(plasma.field));
  }

  /** Whether the case's own grid has settled, or never will. */
  public boolean isOver() {
    return failure != null || (level == 0 && convergence.hasSettled());
  }

  /** Once it is over, why there is no steady state. */
  public Optional<ProblemException> failure() {
    return Optional.ofNullable(failure);
  }

  /** The grids that are done, as a share of all. */
  public double progress() {
    return (grids.size() - 1.0 - level) / grids.size();
  }

  /**
   * Takes one iteration.
   *
   * @throws ProblemException if it breaks down on the case's own grid
   */
  public IterationReport advance() {
    Residuals measured = iterate();
    convergence.add(measured);

    if (current().reporter().isSimplified() && (convergence.hasSettled() || hasStalled(true))) {
      IterationReport last = report(convergence.change(), measured.currents());
      current().reporter().setSimplified(false);
      convergence = watch();
      return last;
    }
    Optional<ProblemException> fault = inflowFault();
    boolean stalled = hasStalled(fault.isPresent());
    IterationReport report = report(convergence.change(), measured.currents());

    if (convergence.hasSettled()
        || stalled
        || NoSteadyState.isDraining(problem, measured, steady.tolerance())) {
      conclude(measured, fault);
    }
    return report;
  }

  /** Decides how to go on from a grid that has settled or stalled. */
  private void conclude(Residuals measured, Optional<ProblemException> fault) {
    GridLevel grid = current();
    if (grid.method.hasRays() && !convergence.hasSettled()) {
      convergence.acceptFlicker(grid.meanMove(), level > 0 || grid.halvings > 0);
    }
    boolean sound = convergence.hasSettled() && fault.isEmpty();

    boolean failed =
        !sound
            && (fault.isPresent()
                || NoSteadyState.drains(problem)
                || grid.halvings >= MOST_HALVINGS - level);
    if (choice.review(grid, level, failed, SurfaceFigures.inflow(measured.currents()))) {
      errors = new GridErrors();
      importance = InflowImportance.EVEN;
      level = grids.size();
      startAfresh();
    } else if (!sound && !failed) {
      grid.halvings++;
      convergence.allowMoreTime();
    } else if (level > 0) {
      errors.leave(sound ? grid.reporter().figures() : List.of());
      importance =
          convergence.hasSettled() ? grid.reporter().learnImportance() : InflowImportance.EVEN;
      refine();
    } else if (failed) {
      failure =
          fault
              .or(grid.floating::fault)
              .orElseGet(() -> NoSteadyState.cause(grid, convergence.slowest(), choice.advice()));
    }
  }

  private Optional<ProblemException> inflowFault() {
    return current().method == Method.RAYS ? Optional.empty() : InflowCheck.of(plasma);
  }

  private Residuals iterate() {
    while (true) {
      try {
        int count = current().method.sweeps(convergence.iterations(), current().halvings);
        sweeps += count;
        return current().iterate(count, convergence.contracts());
      } catch (ProblemException breakdown) {
        int halvings = current().halvings;
        if (level > 0) {
          errors.leave(List.of());
          startAfresh();
        } else if (halvings < MOST_HALVINGS) {
          level++;
          startAfresh();
          current().halvings = halvings + 1;
        } else {
          throw breakdown;
        }
      }
    }
  }

  /** Moves to the next finer grid that can be set up, with the case's initial state. */
  private void startAfresh() {
    while (true) {
      try {
        Arrays.fill(floating, Double.NaN);
        enter(level - 1);
        plasma.initialise(steady.time());
        begin().startCold();
        return;
      } catch (ProblemException unsound) {
        if (level == 0) {
          throw unsound;
        }
        errors.leave(List.of());
      }
    }
  }

  /** Moves to the next finer grid, with the state of this one. */
  private void refine() {
    boolean contracted = convergence.contracts();
    try {
      Prolongation start = leave();
      plasma.moveSurfacesTo(steady.time());
      start.fill(plasma, plasma.ions.fluids, begin().prolonged());
      plasma.restore(steady.time());
      if (choice.method().mayContract() && (level > 0 || contracted)) {
        convergence.expectContraction();
      }
      current().startWarm(convergence.contracts());
    } catch (ProblemException unsound) {
      level++;
      startAfresh();
    }
    timer.lap("finer grid");
  }

  private Prolongation leave() {
    Plasma coarse = plasma;
    List<double[]> own = current().prolonged();
    enter(level - 1);
    return new Prolongation(coarse, plasma.domain, own);
  }

  private void enter(int next) {
    level = next;
    current = null;
    newtonBefore = 0;
    cgBefore = 0;
    if (level == 0 && waiting != null) {
      plasma = waiting;
      waiting = null;
    } else {
      plasma =
          level == 0
              ? new Plasma(world, problem, partition, timer)
              : GridHierarchy.coarse(world, problem, level, timer);
    }
  }

  /** Starts the iterations on a plasma whose surface values are set. */
  private GridLevel begin() {
    current =
        new GridLevel(plasma, level, choice.method(), steady.tolerance(), floating, importance);
    convergence = watch();
    return current;
  }

  private Convergence watch() {
    return patience().watch(steady.tolerance(), current().halvings);
  }

  private boolean hasStalled(boolean fault) {
    return patience().isExceeded(convergence.stalled(), current().halvings, fault);
  }

  private Patience patience() {
    return Patience.on(plasma.domain.grid, level, choice.method());
  }

  private GridLevel current() {
    return Objects.requireNonNull(current);
  }

  private IterationReport report(double change, List<SurfaceCurrent> currents) {
    Newton newton = plasma.field.solver.newton;
    IterationReport report =
        new IterationReport(
            sweeps,
            steady.time(),
            plasma.domain.grid.cells(),
            change,
            (int) (newton.iterations() - newtonBefore),
            (int) (newton.cgIterations() - cgBefore),
            currents);
    newtonBefore = newton.iterations();
    cgBefore = newton.cgIterations();
    return report;
  }

  @Override
  public Results results() {
    double imbalance = current().reporter().residuals(0).imbalance();
    Results found = current().results();
    List<Warning> warnings = new ArrayList<>(found.warnings());
    choice.warning().ifPresent(warnings::add);
    convergence.warning(found.figures()).ifPresent(warnings::add);

    return errors.judge(
        new Results(found.figures(), List.of(), warnings, found.beam()),
        convergence::spread,
        imbalance);
  }

  @Override
  public Beam.Carrier carrier() {
    return choice.method().carrier();
  }

  @Override
  public Plasma plasma() {
    return plasma;
  }

  @Override
  public long step() {
    return sweeps;
  }

  @Override
  public double time() {
    return steady.time();
  }

  @Override
  public CellValues read() {
    return current == null ? CellValues.ofFluid(plasma) : current.read();
  }

  @Override
  public List<Field> fields() {
    return Stream.concat(plasma.fields().stream(), current().fields().stream()).toList();
  }

  @Override
  public Map<String, Double> scalars() {
    Map<String, Double> scalars = new LinkedHashMap<>();
    scalars.put("step", (double) sweeps);
    scalars.put("level", (double) level);
    scalars.put("caution", (double) current().halvings);
    scalars.put(
        "newton_unreported", (double) (plasma.field.solver.newton.iterations() - newtonBefore));
    scalars.put("cg_unreported", (double) (plasma.field.solver.newton.cgIterations() - cgBefore));
    convergence.save(scalars);
    if (current().reporter().isSimplified()) {
      scalars.put("without_gas", 1.0);
    }
    if (problem.surfaces().stream().anyMatch(Surface::floats)) {
      Scalars.put(scalars, "floating", floating);
    }
    Scalars.put(scalars, "importance", importance.packed());
    scalars.put("beam_share", importance.beamShare());
    errors.save(scalars);
    choice.save(scalars);
    return scalars;
  }

  @Override
  public void restore(Map<String, Double> scalars, Runnable fill) {
    choice.restore(scalars);
    enter((int) Scalars.get(scalars, "level"));
    Arrays.setAll(floating, s -> scalars.getOrDefault("floating_" + s, Double.NaN));
    importance =
        InflowImportance.unpacked(
            Scalars.array(scalars, "importance"), scalars.getOrDefault("beam_share", 0.0));
    plasma.moveSurfacesTo(steady.time());
    begin();
    fill.run();
    plasma.restore(steady.time());
    sweeps = (long) Scalars.get(scalars, "step");
    newtonBefore = -(long) Scalars.get(scalars, "newton_unreported");
    cgBefore = -(long) Scalars.get(scalars, "cg_unreported");
    current().halvings = (int) Scalars.get(scalars, "caution");
    List<Figure> figures = current().reporter().figures();
    convergence.restore(scalars, figures);
    current().reporter().setSimplified(scalars.containsKey("without_gas"));
    errors.restore(scalars, figures);
    if (isOver()) {
      failure = inflowFault().orElse(null);
    }
  }
}
