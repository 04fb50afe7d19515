package bohm.simulation;

import bohm.beam.ParticleStore;
import bohm.geometry.Domain;
import bohm.geometry.ProblemException;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.Partitioner;
import bohm.model.Ions;
import bohm.model.Problem;
import bohm.model.SchemeKind;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.solver.TimeStepper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Estimates the grid's error in a run in time, by Richardson's method: the run is repeated on a
 * second grid, whose steps scale with its cells. What upwind loses in a sheath hardly grows once
 * the cells are too wide for that, so its difference from muscl there is added. Every method is
 * collective.
 */
final class SecondGrid {
  /**
   * The widths of the cells that are tried, over the run's own. The first takes a 64th of the work
   * in 2D.
   */
  private static final List<Double> WIDER = List.of(4.0, 2.0, 1.5);

  /** The width that is taken if none of those will do. */
  private static final double FINER = 1 / 1.5;

  /** A coarser grid must keep this many cells on its longest axis. */
  private static final int LEAST_CELLS = 16;

  /**
   * The order of upwind's impact energies behind a sheath, the lowest that a scheme has shown.
   * Particles count as of first order, as they are at an edge.
   */
  private static final double ORDER = 0.7;

  /** One standard error of the particles' noise would cover only two figures in three. */
  private static final double STANDARD_ERRORS = 2;

  private SecondGrid() {}

  /**
   * The results of a finished run, with the grid's error in each figure.
   *
   * @param sharing how many ranks draw on one heap
   * @throws ProblemException if the finer grid is needed, and refuses the case or does not fit
   */
  static Results widen(Results found, TimeStepper finished, RunLog runLog, int sharing) {
    if (found.figures().stream().allMatch(figure -> figure.value() == 0)) {
      return found;
    }
    Grid own = finished.plasma().problem.grid();
    for (double width : WIDER) {
      try {
        if (scaled(own, width).axes().stream().anyMatch(axis -> axis.cells() >= LEAST_CELLS)) {
          return compare(found, finished, width);
        }
      } catch (ProblemException unsound) {
        // This grid cannot hold the device, and the next may.
      }
    }
    requireRoomForFiner(finished, sharing);
    runLog.say("No coarser grid will do, so the run is repeated on a finer one for its ±");
    try {
      return compare(found, finished, FINER);
    } catch (ProblemException unsound) {
      throw new ProblemException(
          unsound.key(),
          "on the finer grid that gives the ±, " + unsound.getMessage(),
          unsound.place().orElse(null),
          unsound.cure());
    }
  }

  private static void requireRoomForFiner(TimeStepper finished, int sharing) {
    Domain domain = finished.plasma().domain;
    double own =
        TimeStepper.bytesACell(finished.plasma().problem, finished.hasParticles())
                * domain.block.size()
            + ParticleStore.BYTES * finished.particleCount();
    double both = own * (1 + StrictMath.pow(FINER, -domain.dimensions));
    Optional<String> shortage = Footprint.shortage(domain.world, both, sharing);
    if (shortage.isPresent()) {
      throw new ProblemException(
          "grid",
          "no coarser grid holds the device, and a repeat on a finer one for the ± needs "
              + shortage.get(),
          null,
          "resume the run with more memory or processes");
    }
  }

  private static Results compare(Results found, TimeStepper finished, double width) {
    SchemeKind scheme = finished.plasma().problem.numerics().scheme();
    boolean particles = finished.hasParticles();
    Results second = repeat(finished, scheme, width);
    Results better =
        scheme == SchemeKind.UPWIND && !particles
            ? repeat(finished, SchemeKind.MUSCL, width)
            : second;
    double share = 1 / Math.abs(StrictMath.pow(width, particles ? 1 : ORDER) - 1);
    List<Figure> figures = new ArrayList<>(found.figures());
    figures.replaceAll(
        figure -> {
          double other = value(second, figure);
          double change = Math.abs(figure.value() - other);
          double error =
              particles
                  ? withNoise(change, share, figure.error())
                  : share * change + Math.min(1, share) * Math.abs(value(better, figure) - other);
          return figure.widened(error - figure.error());
        });
    return found.with(figures);
  }

  /**
   * The noise of the two runs makes up a part of the change between them, which is not the grid's.
   */
  private static double withNoise(double change, double share, double noise) {
    double ofGrid = share * Math.sqrt(Math.max(0, change * change - 2 * noise * noise));
    return StrictMath.hypot(ofGrid, STANDARD_ERRORS * noise);
  }

  /** A figure's value in other results, or zero if it has none there, as when no ion arrives. */
  private static double value(Results other, Figure figure) {
    int n = other.indexOf(figure.name());
    double value = (n < 0 ? figure : other.figures().get(n)).value();
    return Double.isNaN(value) ? 0 : value;
  }

  private static Grid scaled(Grid grid, double width) {
    return new Grid(
        grid.axes().stream()
            .map(axis -> axis.resampled(Math.max(2, (int) Math.ceil(axis.cells() / width))))
            .toList());
  }

  private static Results repeat(TimeStepper finished, SchemeKind scheme, double width) {
    World world = finished.plasma().domain.world;
    Problem own = finished.plasma().problem;
    // More particles in a wide cell keep their noise from passing for an error of the grid.
    double more = StrictMath.pow(Math.max(1, width / 2), own.grid().dimensions() - 1);
    Ions ions =
        new Ions(
            finished.hasParticles() ? Ions.Method.PARTICLES : Ions.Method.FLUID,
            OptionalInt.of((int) (more * own.numerics().ions().inACell(own.grid()))),
            own.numerics().ions().seed());
    Problem problem = own.on(scaled(own.grid(), width), own.numerics().scaled(width, scheme, ions));
    Partition split =
        Partitioner.even(problem.grid(), world.ranksAProcess())
            .amongUseful(world.size(), problem.grid().cells());
    TimeStepper second =
        new TimeStepper(new Plasma(world, problem, split.forShortRun(), new PhaseTimer(world)));
    second.initialise();
    second.start();
    while (second.time() < finished.time()) {
      world.interruption.check();
      second.advance(finished.time());
    }
    return second.results();
  }
}
