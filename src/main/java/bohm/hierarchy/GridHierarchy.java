package bohm.hierarchy;

import bohm.geometry.ProblemException;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.model.Problem;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.List;

/**
 * The coarser grids from which a grid takes its start, which is known as grid sequencing or nested
 * iteration. They depend on the case's own grid alone.
 */
public final class GridHierarchy {
  /** A grid with fewer cells along its longest axis is not halved again. */
  private static final int LEAST_HALVED = 32;

  /** But the case's own is halved from this many on, since a figure's ± needs a second grid. */
  private static final int LEAST_OWN = 16;

  /** With fewer cells, a coarser grid for the first potential costs more than it saves. */
  private static final long LEAST_SEQUENCED = 250_000;

  private GridHierarchy() {}

  /** A grid and then the coarser ones, each with half the cells an axis of the one before. */
  public static List<Grid> below(Grid finest) {
    List<Grid> grids = new ArrayList<>(List.of(finest));
    for (Grid grid = finest;
        grid.axes().stream()
            .anyMatch(axis -> axis.cells() >= (grids.size() == 1 ? LEAST_OWN : LEAST_HALVED)); ) {
      grid =
          new Grid(
              grid.axes().stream()
                  .map(axis -> axis.resampled(Math.max(2, (axis.cells() + 1) / 2)))
                  .toList(),
              finest.flowAxis());
      grids.add(grid);
    }
    return List.copyOf(grids);
  }

  /**
   * A grid whose next coarser one is another's, shifted by half a cell along the axes that have
   * given cells. Each edge of a body so takes another place within its cell.
   */
  public static Grid shifted(Grid finest) {
    return new Grid(
        below(finest).get(1).axes().stream()
            .map(axis -> axis.isPlaced() ? axis : axis.shifted())
            .map(axis -> axis.resampled(2 * axis.cells()))
            .toList(),
        finest.flowAxis());
  }

  /**
   * Collective. A problem's plasma on one of its grids, with no ions in it yet.
   *
   * @throws ProblemException if that grid loses an electrode
   */
  public static Plasma plasma(
      World world, Problem problem, int level, Partition split, PhaseTimer timer) {
    Problem own = level == 0 ? problem : problem.on(below(problem.grid()).get(level));
    return new Plasma(world, own, split.forShortRun(), timer);
  }

  /**
   * Collective. Solves for the potential of an initial state, and may overwrite a spare array. From
   * quasineutrality a sheath gains only some cells in each Newton iteration, so a large grid starts
   * from the potential on a coarser one.
   */
  public static void solveFirstPotential(Plasma plasma, double[] spare) {
    solveFor(plasma, plasma.ions.density(spare));
  }

  private static void solveFor(Plasma plasma, double[] density) {
    if (plasma.domain.grid.cells() >= LEAST_SEQUENCED && guessPotential(plasma)) {
      plasma.solver.solveAgain(density);
    } else {
      plasma.solver.solveInitial(density);
    }
  }

  /** False if the coarser grid is unsound, as when it loses an electrode. */
  private static boolean guessPotential(Plasma plasma) {
    int level = Math.min(2, below(plasma.domain.grid).size() - 1);
    try {
      World world = plasma.domain.world;
      Partition split = GridSplits.of(world, plasma.problem).byOpenCells(level);
      Plasma coarse = plasma(world, plasma.problem, level, split, plasma.timer);
      coarse.setSurfaces(plasma.time());
      coarse.field.surfaces.holdAs(plasma.field.surfaces);
      solveFor(coarse, densityAtCentres(coarse));
      new Prolongation(coarse, plasma.domain, List.of()).fill(plasma, List.of(), List.of());
      return true;
    } catch (ProblemException unsound) {
      return false;
    }
  }

  /** The means over large cells would take longer to find than the solve that they are for. */
  private static double[] densityAtCentres(Plasma plasma) {
    double[] density = plasma.block().doubles();
    plasma.domain.cells.forEach(
        c -> {
          double value = plasma.problem.density().at(plasma.domain.centre(c), 0);
          density[c] = value > Problem.VACUUM && Double.isFinite(value) ? value : Problem.VACUUM;
        });
    return density;
  }
}
