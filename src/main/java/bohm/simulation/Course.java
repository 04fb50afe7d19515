package bohm.simulation;

import bohm.config.Case;
import bohm.grid.Partition;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.solver.Plasma;
import bohm.solver.Progress;
import bohm.solver.Solver;
import bohm.solver.TimeStepper;
import bohm.steady.SteadySolver;
import java.util.Optional;

/**
 * Where a run is headed: to an end in time, or to the steady state. Methods that compute are
 * collective.
 */
sealed interface Course extends Observer permits TimeCourse, SteadyCourse {
  /**
   * Builds the geometry of a case.
   *
   * @throws ProblemException if an electrode is unsound
   */
  static Course of(
      World world, Case input, Partition partition, PhaseTimer timer, Journal journal) {
    return input.steady().isPresent()
        ? new SteadyCourse(
            input,
            new SteadySolver(world, input.problem(), input.steady().get(), partition, timer),
            journal)
        : new TimeCourse(
            input, new TimeStepper(new Plasma(world, input.problem(), partition, timer)), journal);
  }

  Solver solver();

  /**
   * Takes a step or a round.
   *
   * @param limit the time of the next snapshot
   * @param closing is called once, before the last reduction if that can be told
   */
  Progress advance(double limit, Runnable closing);

  /** How the run ends; empty while it must go on. */
  Optional<Outcome> ending();

  /**
   * Whether the state on the way is one of the device, with snapshots, results and a last good
   * step.
   */
  boolean isPhysical();

  /** How far the run has come, for messages. */
  String when();
}
