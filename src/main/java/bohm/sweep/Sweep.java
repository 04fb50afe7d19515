package bohm.sweep;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.io.AtomicFiles;
import bohm.io.RunDirectory;
import bohm.io.Summary;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import bohm.simulation.RunListener;
import bohm.text.Numbers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A sweep that this process has opened, to run the points that are waiting. */
public final class Sweep implements AutoCloseable {
  /** Runs one point. */
  @FunctionalInterface
  public interface Runner {
    Outcome run(Case input, RunDirectory directory, Request.Mode mode, RunListener listener);
  }

  private final SweepDirectory directory;
  private final SweepLocks locks;
  private final OptionalInt only;
  private final Manifest manifest;
  private final Plan plan;
  private final NavigableMap<Integer, SweepPoint> ended;

  private Sweep(SweepDirectory directory, SweepLocks locks, OptionalInt only) {
    this.directory = directory;
    this.locks = locks;
    this.only = only;
    manifest = directory.manifest();
    plan = manifest.plan();
    ended = directory.ended();
  }

  /**
   * Starts a sweep, or opens that which is in a directory.
   *
   * @param checked empty to take whatever sweep is there
   * @param only the one point to take, which leaves the others to other processes
   */
  public static Sweep open(
      SweepDirectory directory, Optional<CheckedPlan> checked, boolean force, OptionalInt only) {
    // Before the lock, which marks the directory as a sweep's.
    checked.ifPresentOrElse(asked -> directory.admit(asked, true), directory::manifest);
    SweepLocks locks = directory.locks();
    try {
      locks.claim(only);
      checked.ifPresent(asked -> locks.inTurn(() -> directory.receive(asked, force)));
      return new Sweep(directory, locks, only);
    } catch (RuntimeException refused) {
      locks.close();
      throw refused;
    }
  }

  /** Marks the failed points to be run again. */
  public void retry() {
    for (SweepPoint point : List.copyOf(ended.values())) {
      if (point.hasFailed() && only.orElse(point.number()) == point.number()) {
        directory.forget(point);
        ended.remove(point.number());
      }
    }
  }

  /** Gives each case of the plan that is still to run to a check. */
  public void check(Consumer<Case> fits) {
    waiting().forEach(point -> fits.accept(caseAt(point.number(), point.setting())));
  }

  /** The points so far. */
  public SweepTable table() {
    return SweepTable.of(plan, ended);
  }

  /**
   * Runs what is waiting. A failed point is marked, and is no failure of the whole.
   *
   * @return failed if a search did not come within its tolerance
   */
  public Outcome run(Runner runner, RunListener listener) {
    Goal goal = plan.goal();
    List<SweepPoint> waiting = waiting();
    SweepProgress progress = new SweepProgress(listener, plan, goal == null ? waiting.size() : 0);
    try {
      if (goal == null) {
        waiting.forEach(point -> run(point.number(), point.setting(), false, runner, progress));
        return Outcome.FINISHED;
      }
      Outcome outcome =
          goal.target() != null
              ? solve(goal, setting -> trial(goal, setting, runner, progress))
              : optimise(goal, setting -> trial(goal, setting, runner, progress));
      if (outcome.status() == Outcome.Status.FINISHED && directory.first().steady().isPresent()) {
        table().toConfirm().forEach(point -> confirm(point, runner, progress));
      }
      return outcome;
    } catch (Stop stop) {
      return new Outcome(Outcome.Status.STOPPED, String.valueOf(stop.getMessage()));
    }
  }

  /**
   * Writes the report and then the table, with the points of all processes. If several tasks end
   * together, only the first needs to.
   */
  public void publish(Consumer<SweepTable> reporter) {
    locks.inTurn(
        () -> {
          ended.putAll(directory.ended());
          SweepTable table = table();
          String csv = TableText.csv(table);
          if (only.isEmpty()
              || !holds(directory.table(), csv)
              || !Files.exists(directory.report())) {
            reporter.accept(table);
            AtomicFiles.write(directory.table(), csv);
          }
        });
  }

  @Override
  public void close() {
    locks.close();
  }

  private Outcome optimise(Goal goal, Function<List<String>, Search.Trial> trial) {
    boolean converged = new Search(plan, goal.tolerance(), trial).run();
    if (table().best().isEmpty()) {
      return Outcome.failed(
          "no point gave a value of "
              + goal.figure()
              + (goal.requirements().isEmpty() ? "" : " and met the requirements")
              + "; move the ends, or scan more points with FROM:TO:COUNT");
    }
    return converged
        ? Outcome.FINISHED
        : Outcome.failed(
            "the search did not come within its tolerance; raise --tolerance, or bring the ends nearer");
  }

  /** Runs a point again on a finer grid, unless that has been tried. */
  private void confirm(SweepPoint point, Runner runner, SweepProgress progress) {
    if (ended.values().stream().filter(known -> known.setting().equals(point.setting())).count()
        == 1) {

      run(freeNumber(), point.setting(), true, runner, progress);
    }
  }

  private int freeNumber() {
    return IntStream.iterate(1, n -> n + 1)
        .filter(n -> !ended.containsKey(n))
        .findFirst()
        .orElseThrow();
  }

  /** Scans the key, and bisects wherever the figure passes its target. */
  private Outcome solve(Goal goal, Consumer<List<String>> attempt) {
    plan.settings().forEach(attempt);
    List<Root> open;
    do {
      open = table().roots().stream().filter(root -> !root.isFound() && !root.blocked()).toList();
      open.forEach(root -> attempt.accept(root.middle()));
    } while (!open.isEmpty());
    List<Root> roots = table().roots();
    DoubleSummaryStatistics range =
        ended.values().stream()
            .mapToDouble(goal::value)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (roots.isEmpty()) {
      String seen =
          range.getCount() == 0
              ? "no point gave a value of " + goal.figure()
              : "%s stays between %s and %s, and does not pass its target"
                  .formatted(goal.figure(), Numbers.of(range.getMin()), Numbers.of(range.getMax()));
      return Outcome.failed(seen + "; move the ends, or scan more points with FROM:TO:COUNT");
    }
    return roots.stream().allMatch(Root::isFound)
        ? Outcome.FINISHED
        : Outcome.failed(
            "the search did not come within its tolerance, since a point next to the answer gave no value; see why that gave none");
  }

  private List<SweepPoint> waiting() {
    return table().points().stream()
        .filter(point -> point.isWaiting() && only.orElse(point.number()) == point.number())
        .toList();
  }

  private Case caseAt(int number, List<String> setting) {
    return manifest.caseAt(directory.kept(), number, setting);
  }

  private Search.Trial trial(
      Goal goal, List<String> setting, Runner runner, SweepProgress progress) {
    SweepPoint point =
        ended.values().stream()
            .filter(known -> known.setting().equals(setting) && !known.isFiner())
            .findFirst()
            .orElseGet(() -> run(freeNumber(), setting, false, runner, progress));
    if (!point.hasFailed()) {
      goal.requireAmong(point.figures().keySet());
    }
    return goal.trial(point);
  }

  /** Runs a point, on its own grid or on a finer one. */
  private SweepPoint run(
      int number, List<String> setting, boolean finer, Runner runner, SweepProgress progress) {
    // A sweep may take days, in which its kept files must not change.
    directory.manifest();
    RunDirectory run = directory.run(number);
    Outcome outcome;
    RunListener listener = progress.start(number);
    try {
      Case input = finer ? Confirmation.finer(caseAt(number, setting)) : caseAt(number, setting);
      boolean begun =
          !run.checkpoints().isEmpty() && holds(run.caseFile(), input.withFaces().resolved());
      outcome =
          runner.run(input, run, begun ? Request.Mode.RESUME : Request.Mode.REPLACE, listener);
    } catch (CaseException refused) {
      outcome = new Outcome(Outcome.Status.REFUSED, String.valueOf(refused.getMessage()));
    }
    SweepPoint point =
        switch (outcome.status()) {
          case STOPPED -> throw new Stop(outcome.reason());
          case FINISHED -> SweepPoint.finished(number, setting, Summary.read(run.summary()));
          case FAILED, REFUSED ->
              SweepPoint.failed(
                  number, setting, (finer ? "on a finer grid, " : "") + outcome.reason());
        };
    point = finer && !point.hasFailed() ? point.asFiner() : point;
    directory.store(point);
    ended.put(number, point);
    progress.end(point);
    // A long table would take longer to write than a quick point to run.
    if (only.isEmpty() && ended.size() % (1 + ended.size() / 100) == 0) {
      AtomicFiles.write(directory.table(), TableText.csv(table()));
    }
    return point;
  }

  private static boolean holds(Path file, String text) {
    return AtomicFiles.holds(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Thrown to stop a sweep, since an optimiser has no other way to be interrupted. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop(String reason) {
      super(reason);
    }
  }
}
