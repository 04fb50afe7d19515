package bohm.simulation;

import bohm.geometry.ProblemException;
import bohm.hierarchy.GridHierarchy;
import bohm.hierarchy.GridSplits;
import bohm.model.Ions;
import bohm.model.Problem;
import bohm.model.SchemeKind;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.solver.TimeStepper;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * Estimates the grid's error in a run in time, by Richardson's method: the run is repeated on a
 * coarser grid, whose steps are as much longer. What upwind loses in a sheath hardly grows once the
 * cells are too wide for that, so its difference from muscl there is added. Every method is
 * collective.
 */
final class CoarseRun {
  /** Cells four times as wide take a 64th of the work in 2D. */
  private static final int LEVEL = 2;

  /**
   * The order of upwind's impact energies behind a sheath, the lowest that a scheme has shown.
   * Particles count as of first order, as they are at an edge.
   */
  private static final double ORDER = 0.7;

  private CoarseRun() {}

  /** The results of a finished run, each figure with at least the grid's error if that is known. */
  static Results widen(Results found, TimeStepper finished) {
    Problem problem = finished.plasma().problem;

    SchemeKind scheme = problem.numerics().scheme();
    boolean wanted = found.figures().stream().anyMatch(figure -> figure.value() != 0);
    int coarsest = GridHierarchy.below(problem.grid()).size() - 1;
    for (int level = Math.min(LEVEL, coarsest); level > 0 && wanted; level--) {
      try {
        Results coarse = repeat(finished, scheme, level);
        Results better =
            scheme == SchemeKind.UPWIND && !finished.hasParticles()
                ? repeat(finished, SchemeKind.MUSCL, level)
                : coarse;
        double order = finished.hasParticles() ? 1 : ORDER;
        double share = 1 / (StrictMath.pow(2, level * order) - 1);
        List<Figure> figures = new ArrayList<>(found.figures());
        figures.replaceAll(
            figure -> {
              double onCoarse = value(coarse, figure);
              double change =
                  Math.abs(figure.value() - onCoarse) + Math.abs(value(better, figure) - onCoarse);
              return figure.widened(share * change - figure.error());
            });
        return found.with(figures);
      } catch (ProblemException unsound) {
        // This grid cannot hold the device, and the next may.
      }
    }
    return found;
  }

  /** A figure's value in other results, which is its own if they lack it. */
  private static double value(Results other, Figure figure) {
    int n = other.indexOf(figure.name());
    return (n < 0 ? figure : other.figures().get(n)).value();
  }

  private static Results repeat(TimeStepper finished, SchemeKind scheme, int level) {
    World world = finished.plasma().domain.world;
    Problem own = finished.plasma().problem;
    // More particles in a cell keep their noise from passing for an error of the grid.
    int inACell =
        own.numerics().ions().inACell(own.grid()) << ((level - 1) * (own.grid().dimensions() - 1));
    Ions ions =
        new Ions(
            finished.hasParticles() ? Ions.Method.PARTICLES : Ions.Method.FLUID,
            OptionalInt.of(inACell),
            own.numerics().ions().seed());
    Problem problem = own.on(own.grid(), own.numerics().coarsened(1 << level, scheme, ions));
    double end = finished.time();
    TimeStepper coarse =
        new TimeStepper(
            GridHierarchy.plasma(
                world,
                problem,
                level,
                GridSplits.of(world, problem).byOpenCells(level),
                new PhaseTimer(world)));
    coarse.initialise();
    coarse.start();
    while (coarse.time() < end) {
      world.interruption.check();
      coarse.advance(end);
    }
    return coarse.results();
  }
}
