package bohm.steady;

import bohm.config.Case;
import bohm.hierarchy.GridSplits;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;

/** Steady solvers for tests that step through a run themselves. */
public final class SteadySolvers {
  private SteadySolvers() {}

  /** Collective. The solver of a steady case, ready for its first iteration. */
  public static SteadySolver initialised(World world, Case input) {
    SteadySolver solver =
        new SteadySolver(
            world,
            input.problem(),
            input.steady().orElseThrow(),
            GridSplits.of(world, input.problem()),
            new PhaseTimer(world));
    solver.initialise();
    return solver;
  }
}
