package bohm.simulation;

import bohm.config.Case;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.hierarchy.GridSplits;
import bohm.io.BeamFiles;
import bohm.io.CheckpointFile;
import bohm.io.OutputException;
import bohm.io.ResultsTable;
import bohm.io.RunDirectory;
import bohm.io.Summary;
import bohm.parallel.CoreBinding;
import bohm.parallel.Interruption;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.results.PathCrossings;
import bohm.solver.Progress;
import bohm.solver.Results;
import bohm.solver.Solver;
import bohm.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Advances a run to its end, with the observers called between steps. Every method is collective.
 */
final class RunLoop implements AutoCloseable {
  private final World world;
  private final Request request;
  private final SignalGrace grace;
  private final Case input;

  private final Solver solver;
  private final RunLog runLog;
  private final RunStatistics statistics;
  private final HistoryObserver history;
  private final SnapshotObserver snapshots;
  private final Driver driver;

  /** The results of the state that the run ended with, if they can be trusted. */
  private Optional<Results> results = Optional.empty();

  private final Checkpoints checkpoints;
  private final List<StepObserver> observers;
  private boolean started;
  private boolean needsRays;

  /**
   * Builds the geometry.
   *
   * @throws ProblemException if an electrode is not valid
   */
  RunLoop(World world, Request request, GridSplits splits, SignalGrace grace) {
    this.world = world;
    this.grace = grace;
    this.request = request;
    input = request.input();
    PhaseTimer timer = new PhaseTimer(world);
    runLog = new RunLog(world, request);
    driver = Driver.of(world, request, splits, timer, runLog);
    solver = driver.solver();
    statistics = new RunStatistics(world, request, timer);
    history = new HistoryObserver(world, request, solver);
    snapshots = new SnapshotObserver(world, request, solver);
    checkpoints = new Checkpoints(world, request, solver);
    observers = new ArrayList<>(List.of(statistics, history, snapshots));
    observers.addAll(driver.observers());
  }

  /**
   * Sets the initial state, for a run without a checkpoint.
   *
   * @throws ProblemException if a value is out of range, or the results would be wrong
   */
  void initialise() {
    solver.initialise();
    CaseCheck.requireNoAnode(input, solver.plasma());
    CaseCheck.requireFit(world, input);
  }

  /** Loads the newest undamaged checkpoint, if there is any. */
  Optional<CheckpointFile.Manifest> load() {
    Optional<CheckpointFile.Manifest> saved = checkpoints.load(runLog);
    saved.ifPresent(
        manifest -> observers.forEach(observer -> observer.restore(manifest.scalars())));
    started = saved.isPresent();
    return saved;
  }

  /** Brings the directory back to a checkpoint, or to the start, and runs on from there. */
  Outcome run(Optional<CheckpointFile.Manifest> saved, Overview overview) {
    Outcome outcome;
    List<String> lines = List.of();
    try {
      prepareDirectory(saved);
      overview.lines().forEach(runLog::say);
      overview.warnings().forEach(runLog::warn);
      world
          .firstText(CoreBinding.shortage(request.sharingMemory()).orElse(null))
          .ifPresent(runLog::warn);
      if (request.mode() == Request.Mode.RESUME) {
        runLog.say(
            started
                ? "Resuming from " + driver.when()
                : "There is no checkpoint yet, so the run starts again");
      }
      outcome = stepSavingOnFailure();
      grace.close();
      results = results.map(overview::widen).map(found -> FieldMapErrors.widen(input, found));
      results.ifPresent(found -> warn(found.warnings()));
      results
          .flatMap(Results::beam)
          .ifPresent(rays -> BeamFiles.write(world, request.directory(), input, solver, rays));
      results.ifPresent(
          found ->
              BeamFiles.writeMeasured(
                  world,
                  request.directory(),
                  input,
                  solver,
                  found.planes(),
                  found.distributions()));
      lines = ResultsTable.lines(writeSummary(outcome.status().label(), outcome.reason()), input);
    } catch (OutputException failure) {
      results = Optional.empty();
      outcome =
          new Outcome(
              Outcome.Status.FAILED,
              failure.getMessage() + ". Then go on from the last checkpoint with 'bohm resume'");
      tryToWriteSummary(outcome);
    }
    if (outcome.status() == Outcome.Status.FAILED) {
      runLog.log("error: " + outcome.reason());
    } else {
      runLog.say(
          (outcome.status() == Outcome.Status.FINISHED ? "Finished at " : "Stopped at ")
              + driver.when()
              + " after "
              + Numbers.wall(request.stops().elapsedSeconds())
              + ": "
              + outcome.reason());
      lines.forEach(runLog::say);
    }
    return outcome;
  }

  /** Whether the run has ended without results, since its steady fluid's paths cross. */
  boolean needsRays() {
    return needsRays;
  }

  @Override
  public void close() {

    history.close();
  }

  private void warn(List<Warning> warnings) {
    warnings.forEach(warning -> runLog.warn(input.explain(warning)));
  }

  private void prepareDirectory(Optional<CheckpointFile.Manifest> saved) {
    RunDirectory directory = request.directory();
    OutputException.onFirstRank(
        world,
        () -> {
          directory.receive(input);
          directory.tidy();
        });
    writeSummary("running", "");
    snapshots.rewind(saved.map(CheckpointFile.Manifest::snapshots).orElse(List.of()));
    history.open(saved.map(CheckpointFile.Manifest::historyBytes).orElse(0L), runLog);
  }

  /** On a failure in the plasma, or if a signal cuts the work short, saves the last good state. */
  private Outcome stepSavingOnFailure() {
    try {
      return step();
    } catch (Interruption.Undone undone) {
      String reason = grace.reason();
      saveWithSnapshot();
      return new Outcome(Outcome.Status.STOPPED, reason + driver.reached());
    } catch (Interruption.Abandoned abandoned) {
      return new Outcome(
          Outcome.Status.STOPPED,
          grace.reason()
              + " in work that cannot be saved, so a resume repeats what came after the last checkpoint");
    } catch (ProblemException failure) {
      grace.close();
      String saved = "";
      if (started && driver.hasPhysicalStates()) {
        saveWithSnapshot();
        saved =
            ". The last good state is saved in "
                + request.directory().snapshot(solver.step())
                + " and as a checkpoint";
      } else if (started) {
        saved = snapshotOfEnd();
      }
      return new Outcome(
          Outcome.Status.FAILED,
          "the run failed at " + driver.when() + ": " + input.explain(failure) + saved);
    }
  }

  private Outcome step() {
    if (!started) {
      observe(solver.start());
      started = true;
    }

    StopVote vote = new StopVote(world);
    vote.cast(reasonToStop(0, 0), checkpoints.isDue() || history.hasFailed());
    while (driver.ending().isEmpty()) {
      double before = request.stops().elapsedSeconds();
      long from = solver.step();
      Optional<String> stop = vote.stop();
      if (stop.isPresent()) {
        saveWithSnapshot();
        Optional<String> refusal =
            driver.hasPhysicalStates() ? takeResults(solver::results) : Optional.empty();
        return new Outcome(
            Outcome.Status.STOPPED,
            stop.get() + driver.reached() + refusal.map(why -> "; " + why).orElse(""));
      } else if (vote.checkpoint()) {
        save();
      }
      Runnable closing =
          () ->
              vote.cast(
                  reasonToStop(request.stops().elapsedSeconds() - before, solver.step() - from),
                  checkpoints.isDue() || history.hasFailed());
      observe(statistics.timeStep(from, () -> driver.advance(snapshots.due(), closing)));
    }
    Outcome ending = driver.ending().orElseThrow();
    needsRays = input.mayTakeRays() && PathCrossings.inSteadyFlow(solver.plasma()).isPresent();
    if (needsRays) {
      runLog.say(
          "The ions' paths cross, which the fluid cannot follow, so the run starts again with [beam]");
      return new Outcome(Outcome.Status.FAILED, "the case needs rays; add [beam]");
    } else if (ending.status() == Outcome.Status.FAILED) {
      save();
      return new Outcome(ending.status(), ending.reason() + snapshotOfEnd());
    }
    Optional<String> refusal = takeResults(driver::finalResults);
    String snapshot = snapshotOfEnd();
    save();
    return refusal.map(why -> new Outcome(Outcome.Status.FAILED, why + snapshot)).orElse(ending);
  }

  /** Takes the results of the present state, or returns why it has none. */
  private Optional<String> takeResults(Supplier<Results> found) {
    try {
      results = Optional.of(found.get());
      return Optional.empty();
    } catch (ProblemException refusal) {
      return Optional.of("there are no results: " + input.explain(refusal));
    } catch (Interruption.Abandoned abandoned) {
      throw new Interruption.Undone();
    }
  }

  /** Writes a snapshot of the last state, and returns the sentence that says so. */
  private String snapshotOfEnd() {
    statistics.timeOutput(snapshots::writePresent);
    return ". The last state is in " + request.directory().snapshot(solver.step());
  }

  private void observe(Progress step) {
    statistics.timeOutput(() -> observers.forEach(observer -> observer.afterStep(step)));
  }

  /**
   * Why this rank would stop after the step in hand, given its wall time and the steps that it
   * counts as.
   */
  private Optional<String> reasonToStop(double stepSeconds, long steps) {
    Request.Stops stops = request.stops();
    double elapsed = stops.elapsedSeconds();
    // Room for one more step, a checkpoint and a snapshot, on a file system that may be slow today.
    double margin =
        Math.max(15, Math.min(300, 0.1 * stops.deadlineSeconds()))
            + 2 * stepSeconds
            + 4 * checkpoints.secondsToSave();
    long taken = statistics.taken() + steps;
    if (taken >= stops.maxSteps()) {
      return Optional.of("reached --max-steps");
    } else if (elapsed >= stops.maxWallSeconds()) {
      return Optional.of("reached --max-wall");
    } else if (elapsed + margin >= stops.deadlineSeconds() && taken > 0) {
      return Optional.of("the job's time limit is near");
    }
    return stops.signal().get().map(signal -> "received " + signal);
  }

  private void save() {
    statistics.timeOutput(() -> checkpoints.save(observers, snapshots.written(), history.sync()));
  }

  /**
   * The checkpoint comes first, since time may be short. It thus does not list this unplanned
   * snapshot, and a resumed run removes it and ends with the files of one that never stopped.
   */
  private void saveWithSnapshot() {
    save();
    statistics.timeOutput(snapshots::writePresent);
  }

  private Summary writeSummary(String status, String reason) {
    Summary summary = statistics.summary(solver, status, reason, results, runLog.warnings());
    OutputException.onFirstRank(world, () -> summary.write(request.directory().summary()));
    return summary;
  }

  private void tryToWriteSummary(Outcome outcome) {
    try {
      writeSummary(outcome.status().label(), outcome.reason());
    } catch (OutputException again) {
      // The first failure is the one to report.
    }
  }
}
