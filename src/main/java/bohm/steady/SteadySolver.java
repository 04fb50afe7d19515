package bohm.steady;

import bohm.accuracy.FigureValues;
import bohm.accuracy.GridErrors;
import bohm.accuracy.Refinement;
import bohm.geometry.ProblemException;
import bohm.grid.Field;
import bohm.hierarchy.GridHierarchy;
import bohm.hierarchy.GridSplits;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Interruption;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.solver.Scalars;
import bohm.solver.Solver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the steady state by grid sequencing: on each grid of the {@link GridHierarchy} in turn. A
 * coarse grid only gives the next one its start, so it is left behind if it fails or does not
 * settle.
 */
public final class SteadySolver implements Solver {

  private final Problem problem;
  private final Steady steady;
  private final GridSequence grids;
  private final GridErrors errors = new GridErrors();
  private final Optional<Refinement> refinement;

  /** The results of the present state, once they have been taken. */
  private @Nullable Results settled;

  private Method method;
  private Convergence convergence;
  private long sweeps;

  /** By how much the rays' charge differed from the fluid's, when the iterations last ended. */
  private double mismatch;

  private boolean found;

  private @Nullable ProblemException failure;

  private final UnreportedSolves unreported = new UnreportedSolves(() -> plasma().solver.newton);

  /**
   * Collective.
   *
   * @throws ProblemException if an electrode is unsound
   */
  public SteadySolver(
      World world, Problem problem, Steady steady, GridSplits splits, PhaseTimer timer) {
    this.problem = problem;
    this.steady = steady;

    grids = new GridSequence(world, problem, steady, splits, timer, errors::passOver);
    convergence = new Convergence(steady.tolerance(), 1);
    method = Method.first(problem);

    refinement = steady.accuracy().map(accuracy -> new Refinement(accuracy, errors));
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
    grids.initialise(method);
    List<String> names =
        steady.accuracy().isPresent() ? figures().stream().map(Figure::name).toList() : List.of();
    steady.accuracy().ifPresent(accuracy -> Refinement.requireAmong(accuracy.figures(), names));
    begin();
  }

  @Override
  public IterationReport start() {
    return report(1, plasma().ions.measure(plasma().field));
  }

  /** Whether the finest grid has settled and reached the accuracy, or never will settle. */
  public boolean isOver() {
    return failure != null || (found && nextStep().isEmpty());
  }

  /** Whether the iterations on the finest grid so far have ended. Not collective. */
  public boolean hasEnded() {
    return failure != null || found;
  }

  /** What the next iteration starts on, if the present grid has settled short of the accuracy. */
  public Optional<Refinement.Step> nextStep() {
    try {
      return refinement
          .filter(any -> found)
          .flatMap(own -> own.after(results(), plasma().domain.grid));
    } catch (ProblemException refused) {
      // It is thrown again to whoever asks for the results.
      return Optional.empty();
    } catch (Interruption.Abandoned abandoned) {
      throw new Interruption.Undone();
    }
  }

  private void take(Refinement.Step step) {
    double ratio = refinement.orElseThrow().take(step);
    errors.keepNoise(results().figures());
    if (ratio > 1) {
      errors.leave(results().figures(), FigureValues.NONE, ratio);
    }
    found = false;
    errors.addRays(grids.refine(method, step.grid(), ratio, step.moreRays()));
    begin();
  }

  /** Once it is over, why there is no steady state. */
  public Optional<ProblemException> failure() {
    return Optional.ofNullable(failure);
  }

  /** The figures that the results will have, once it is initialised. Their values mean nothing. */
  public List<Figure> figures() {
    return current().figureSource().figures();
  }

  /** The grids that are done, as a share of all. */
  public double progress() {
    return grids.progress();
  }

  /**
   * Takes one iteration.
   *
   * @throws ProblemException if the last method breaks down on the case's own grid
   * @throws Interruption.Abandoned if it is cut short
   */
  public IterationReport advance() {
    nextStep().ifPresent(this::take);
    settled = null;
    Residuals measured = iterate();
    convergence.add(measured, current().mixer().weight());
    IterationReport report = report(convergence.change(), measured.currents());
    boolean ended = convergence.hasSettled() || convergence.hasStalled() || needsCorrection();
    if (NoSteadyState.isDraining(problem, measured, steady.tolerance())) {
      conclude(StopReason.DRAINING);
    } else if (ended && current().leavesGasOut()) {
      current().leaveGasOut(false);
      convergence = watch();
    } else if (ended && current().releaseSpots()) {
      convergence = watch();
    } else if (ended) {
      mismatch = current().mismatch();
      conclude(judge());
    }
    return report;
  }

  /** Whether a fluid that is slow to settle would be given up for the corrected one in any case. */
  private boolean needsCorrection() {
    return method == Method.FLUID
        && method.next(problem).isPresent()
        && convergence.dragsOn()
        && current().mismatch() > mostMismatch();
  }

  private double mostMismatch() {
    return onThisGrid(method.mostMismatch(problem, steady));
  }

  /** Why the iterations have ended, once they have settled or stalled. */
  private StopReason judge() {

    if (!method.hasRays() && InflowCheck.of(plasma()).isPresent()) {
      return StopReason.INFLOW_AT_FAULT;
    } else if (mismatch > mostMismatch()) {
      return StopReason.DISPROVED;
    }
    return !convergence.hasSettled()
        ? StopReason.STALLED
        : current().floating.fault().isPresent()
            ? StopReason.SURFACE_UNREACHED
            : StopReason.SETTLED;
  }

  /**
   * Goes on with the next method or the next grid, or ends the run. On the case's own grid a method
   * must settle. On the one before, only the plain fluid is given up, if its rays disprove it. The
   * coarser ones cannot tell.
   */
  private void conclude(StopReason reason) {
    int level = grids.level();
    boolean givenUp =
        reason == StopReason.DISPROVED
            ? level == 0 || (level == 1 && method == Method.FLUID)
            : reason == StopReason.STALLED && level == 0;
    if (givenUp && method.next(problem).isPresent()) {
      method = method.next(problem).get();
      current().carryBy(method);
      convergence = watch();
    } else if (level > 0) {
      leaveCoarseGrid(reason);
      begin();
    } else if (reason == StopReason.SETTLED) {
      found = true;
      refinement.ifPresent(any -> errors.sample(figures()));
      current().finish();
    } else {
      failure = NoSteadyState.cause(current(), reason, convergence.slowest());
    }
  }

  /** With an accuracy, the last coarse grid shows how many rays the next one needs. */
  private void leaveCoarseGrid(StopReason reason) {
    current().finish();
    List<Figure> figures = current().figureSource().figures();
    double moreRays = 1;
    if (refinement.isPresent() && reason == StopReason.SETTLED && grids.gridsLeft() == 1) {
      errors.sample(figures);
      figures = grids.figuresOfResults().orElse(figures);
      moreRays = refinement.get().moreRays(figures);
      errors.keepNoise(figures);
    }
    errors.leave(
        reason == StopReason.INFLOW_AT_FAULT ? List.of() : figures,
        convergence.hasSettled() ? FigureValues.NONE : FigureValues.of(figures, convergence::left),
        grids.nextRatio());
    errors.addRays(grids.refine(method, reason == StopReason.SETTLED, moreRays));
  }

  private Residuals iterate() {
    while (true) {
      int count = method.sweeps(convergence.iterations());
      int newton = unreported.newton();
      int cg = unreported.cg();
      try {
        sweeps += count;
        return current().iterate(count);
      } catch (Interruption.Abandoned abandoned) {
        sweeps -= count;
        unreported.set(newton, cg);
        throw abandoned;
      } catch (ProblemException breakdown) {
        // The state is spoilt, so the next grid or the next method starts without it.
        if (grids.level() > 0) {
          errors.passOver();
        } else {
          method = method.next(problem).orElseThrow(() -> breakdown);
        }
        grids.startAfresh(method);
        begin();
      }
    }
  }

  /** Starts to watch and count the iterations on a new grid. */
  private void begin() {
    convergence = watch();
    errors.begin(plasma());
    unreported.begin();
  }

  private Convergence watch() {
    return method.hasRays()
        ? new Convergence(onThisGrid(steady.tolerance()), 1)
        : Convergence.ofFluid(steady.tolerance(), plasma().domain.grid);
  }

  /** A limit on the present grid, whose own error doubles with the width of its cells. */
  private double onThisGrid(double limit) {
    return Math.scalb(limit, grids.level());
  }

  private GridLevel current() {
    return grids.current().orElseThrow();
  }

  private IterationReport report(double change, List<SurfaceCurrent> currents) {
    IterationReport report =
        new IterationReport(
            sweeps,
            steady.time(),
            plasma().domain.grid.cells(),
            change,
            unreported.newton(),
            unreported.cg(),
            currents);
    unreported.set(0, 0);
    return report;
  }

  @Override
  public Results results() {
    if (settled == null) {
      double imbalance = current().figureSource().residuals(0).imbalance();
      Results unjudged = grids.results();
      if (method == Method.FLUID) {
        unjudged = unjudged.with(PlasmaComparison.widen(unjudged.figures(), mismatch));
      }
      Results judged = errors.judge(unjudged, convergence::left, imbalance);
      settled = refinement.map(own -> own.withShortfall(judged)).orElse(judged);
    }
    return settled;
  }

  @Override
  public Beam.Carrier carrier() {
    return method.carrier();
  }

  @Override
  public Plasma plasma() {
    return grids.plasma();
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
    return grids.current().map(GridLevel::read).orElseGet(() -> CellValues.ofFluid(plasma()));
  }

  @Override
  public List<Field> fields() {
    return Stream.concat(plasma().fields().stream(), current().fields().stream()).toList();
  }

  @Override
  public Map<String, Double> scalars() {
    Map<String, Double> scalars = new LinkedHashMap<>();
    scalars.put("step", (double) sweeps);
    grids.save(scalars);
    scalars.put("newton_unreported", (double) unreported.newton());
    scalars.put("cg_unreported", (double) unreported.cg());
    convergence.save(scalars);
    errors.save(scalars);
    refinement.ifPresent(own -> own.save(scalars));
    scalars.put("method_0", (double) Method.STORED.indexOf(method));
    scalars.put("mismatch", mismatch);
    scalars.put("found", found ? 1.0 : 0);
    return scalars;
  }

  @Override
  public void restore(Map<String, Double> scalars, Runnable fill) {
    if (scalars.containsKey("method_0")) {
      method = Method.STORED.get((int) Scalars.get(scalars, "method_0"));
    }
    grids.restore(scalars, method, fill);
    begin();
    sweeps = (long) Scalars.get(scalars, "step");
    mismatch = scalars.getOrDefault("mismatch", 0.0);
    unreported.set(
        (int) Scalars.get(scalars, "newton_unreported"),
        (int) Scalars.get(scalars, "cg_unreported"));
    List<Figure> figures = current().figureSource().figures();
    convergence.restore(scalars, figures);
    errors.restore(scalars, figures);
    refinement.ifPresent(own -> own.restore(scalars));
    // A tighter tolerance may have unsettled it.
    found =
        convergence.hasSettled()
            && (scalars.containsKey("found") ? Scalars.get(scalars, "found") > 0 : wasFound());
  }

  /** Whether a checkpoint before version 3, which does not say so, holds a steady state. */
  private boolean wasFound() {
    return grids.level() == 0
        && convergence.hasWatchedLong()
        && !current().leavesGasOut()
        && judge() == StopReason.SETTLED;
  }
}
