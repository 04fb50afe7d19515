package bohm.simulation;

import bohm.accuracy.Refinement;
import bohm.config.Case;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.hierarchy.GridSplits;
import bohm.model.Problem;
import bohm.parallel.World;
import bohm.results.PlasmaRise;
import bohm.solver.Progress;
import bohm.solver.Results;
import bohm.solver.Solver;
import bohm.steady.IterationReport;
import bohm.steady.SteadySolver;
import bohm.text.Numbers;
import java.util.List;
import java.util.Optional;

/** A run to the steady state, which shows its convergence as it goes. */
final class SteadyDriver implements Driver {
  /** Within one grid, lines go to the log this far apart. */
  private static final long LOG_NANOS = 5_000_000_000L;

  /** A plasma's sheaths would grow as it rises, which the estimate of that rise leaves out. */
  private static final double SAFETY = 1.5;

  /** A greater rise, in electron temperatures, would change the currents and the optics too. */
  private static final double MOST_RISE = 0.2;

  private final World world;
  private final Request request;
  private final GridSplits splits;
  private final Case input;
  private final SteadySolver solver;
  private final RunLog runLog;
  private long logged = System.nanoTime();

  /** When this command began on the present grid and rays; NaN if an earlier one did. */
  private double begun = Double.NaN;

  /** Why the run cannot take the step that its accuracy calls for. */
  private Optional<String> obstacle = Optional.empty();

  /** The step at which that was last looked into. */
  private long lookedAt = -1;

  /** What the last settled grid reached, if that fell short. */
  private String reached = "";

  SteadyDriver(
      World world, Request request, GridSplits splits, SteadySolver solver, RunLog runLog) {
    this.world = world;
    this.request = request;
    this.splits = splits;
    input = request.input();
    this.solver = solver;
    this.runLog = runLog;
  }

  @Override
  public Solver solver() {
    return solver;
  }

  @Override
  public Progress advance(double limit, Runnable closing) {
    Optional<Refinement.Step> step = solver.nextStep();
    Grid grid = step.map(Refinement.Step::grid).orElse(solver.plasma().domain.grid);
    begun = step.isPresent() ? request.stops().elapsedSeconds() : begun;
    IterationReport iteration = solver.advance();
    closing.run();
    begun =
        solver.plasma().domain.grid.cells() != grid.cells()
            ? request.stops().elapsedSeconds()
            : begun;
    boolean log =
        solver.hasEnded()
            || solver.plasma().domain.grid.cells() != grid.cells()
            || System.nanoTime() - logged > LOG_NANOS;
    logged = log ? System.nanoTime() : logged;
    runLog.progress(
        solver.progress(),
        "  %s cells, sweep %s, change %s"
            .formatted(
                Footprint.shape(grid.box(), grid),
                iteration.step(),
                Numbers.of(iteration.change(), 2)),
        log);
    return iteration;
  }

  @Override
  public Optional<Outcome> ending() {
    if (solver.isOver() && solver.failure().isPresent()) {
      String reason =
          "there is no steady state after "
              + solver.step()
              + " sweeps: "
              + input.explain(solver.failure().get());
      return Optional.of(new Outcome(Outcome.Status.FAILED, reason));
    }
    if (lookedAt != solver.step()) {
      lookedAt = solver.step();
      obstacle = solver.nextStep().flatMap(this::obstacleTo);
    }
    return solver.isOver()
        ? Optional.of(new Outcome(Outcome.Status.FINISHED, "found the steady state"))
        : obstacle.map(why -> new Outcome(Outcome.Status.STOPPED, why));
  }

  /** The ions gain as much as a plasma that is held too low would rise. */
  @Override
  public Results finalResults() {
    Results found = solver.results();
    double height = PlasmaRise.lacking(solver.plasma(), found.figures());
    if (height > MOST_RISE) {
      throw new ProblemException(
          "plasma.potential",
          "the walls take more electrons than ions, so a real plasma would rise, but a steady run holds it at 0",
          null,
          "set it to about "
              + input.units().format(height * input.units().temperature(), "V")
              + ", at which they would balance; or lower the walls");
    }
    return found.withAtLeast(figure -> SAFETY * height * PlasmaRise.slope(figure, found.figures()));
  }

  @Override
  public String reached() {
    return reached;
  }

  /** Collective. Logs a step, and says what it would need if memory or time does not allow it. */
  private Optional<String> obstacleTo(Refinement.Step step) {
    Grid present = solver.plasma().domain.grid;
    Problem finer = input.problem().on(step.grid());
    Grid next = finer.grid();
    String shortfall =
        "on %s cells %s has %s"
            .formatted(
                Footprint.shape(present.box(), present),
                step.figure(),
                Double.isFinite(step.reached())
                    ? "a ± of " + Warning.percent(step.reached())
                    : "no ±");
    String wanted =
        next.cells() == present.cells()
            ? Numbers.of(step.moreRays(), 2) + " times the rays"
            : Footprint.shape(next.box(), next) + " cells";
    reached =
        (step.further() ? "; " : "; steady.accuracy is not reached: ")
            + shortfall
            + ", and the next step takes "
            + wanted;
    Footprint footprint =
        Footprint.of(input.with(finer), Partition.mostRanks(finer.grid(), world.size()));
    if (!splits.fits().test(footprint.partition())) {
      return Optional.of(
          "the memory is too small%s and %s in all. Go on with 'bohm resume' on more processes or with more memory"
              .formatted(reached, Numbers.bytes(footprint.ranks() * footprint.bytesARank())));
    }
    Request.Stops stops = request.stops();
    double growth = Math.max(step.moreRays(), (double) next.cells() / (double) present.cells());
    double seconds = Double.isNaN(begun) ? 0 : growth * (stops.elapsedSeconds() - begun);
    boolean late = stops.elapsedSeconds() + seconds > stops.maxWallSeconds();
    if (world.any(late && seconds > 0)) {
      return Optional.of(
          "--max-wall is too near%s and about %s. Go on with 'bohm resume', on more ranks if you have them"
              .formatted(reached, Numbers.wall(world.largest(seconds))));
    }
    runLog.say("  " + shortfall + ", so the run goes on with " + wanted);
    return Optional.empty();
  }

  @Override
  public boolean hasPhysicalStates() {
    return false;
  }

  @Override
  public String when() {
    return "sweep " + solver.step();
  }

  @Override
  public List<StepObserver> observers() {
    return List.of();
  }
}
