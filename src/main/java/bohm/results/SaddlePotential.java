package bohm.results;

import bohm.elliptic.Scratch;
import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Shape;
import bohm.grid.Grid;
import bohm.grid.Spans;
import bohm.model.Background;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The barrier that electrons from downstream must cross: of all paths from the beam's exit to the
 * inflow, the highest least potential. This is the widest path problem of graph theory, on the
 * cells.
 *
 * <p>Each cell holds the best least potential of the paths that are known to reach it. Sweeps in
 * both directions improve on that until none can raise the inflow's. They only compare numbers, and
 * their fixed point is unique, so the split does not matter. A smooth field needs a few sweeps.
 */
final class SaddlePotential {
  private final Domain domain;
  private final double[] potential;

  /** For each cell, the best least potential so far. */
  private final double[] reached;

  private final int[] strides;

  private SaddlePotential(Domain domain, double[] potential, double[] reached) {
    this.domain = domain;
    this.potential = potential;
    this.reached = reached;
    strides = IntStream.range(0, domain.dimensions).map(domain.block::stride).toArray();
  }

  /** Whether a problem has negative particles downstream: a named background at the exit. */
  static boolean appliesTo(Problem problem) {
    Grid grid = problem.grid();
    Extent end = Extent.of(grid, grid.cellsBeside(problem.beamDirection().exit()));
    return problem.composition().backgrounds().stream()
        .filter(background -> !background.name().isEmpty() && background.charge() < 0)
        .anyMatch(
            background ->
                background
                    .region()
                    .map(region -> region.over(end) != Shape.Side.OUTSIDE)
                    .orElse(background.density() instanceof Background.Neutralising));
  }

  /**
   * Collective. The figure for a plasma's present potential, which is NaN if no path leads through.
   * Without an inflow the paths end opposite the exit. It borrows one of the solver's arrays.
   */
  static Figure of(Plasma plasma) {
    List<Surface> sides = plasma.problem.sides();
    int exit = plasma.problem.beamDirection().exit();
    int[] inflows =
        IntStream.range(0, sides.size())
            .filter(side -> sides.get(side).ions() instanceof IonBoundary.Inflow)
            .toArray();
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double value =
          between(
              plasma.domain,
              plasma.field.potential(),
              loan.first(),
              exit,
              inflows.length > 0 ? inflows : new int[] {exit ^ 1});
      // The value counts from the source's plasma, a whole beam voltage away, so its scale is a
      // part of it.
      return new Figure(
          List.of("saddle_potential"),
          Figure.Kind.POTENTIAL,
          value + plasma.referencePotential(),
          1 + 0.1 * Math.abs(value),
          0);
    }
  }

  /** Collective. The saddle of a potential between one side and some others, by their numbers. */
  static double between(Domain domain, double[] potential, double[] spare, int exit, int... sides) {
    SaddlePotential paths = new SaddlePotential(domain, potential, spare);
    Arrays.fill(spare, Double.NEGATIVE_INFINITY);
    domain.beside(exit).forEach(c -> spare[c] = potential[c]);
    List<Spans> ends = Arrays.stream(sides).mapToObj(domain::beside).toList();
    Reduction highest = new Reduction(0, 2);
    do {
      domain.halo.exchange(spare);
      highest.clear();
      highest.offer(0, Math.max(paths.sweep(-1), paths.sweep(1)));
      ends.forEach(end -> end.forEach(c -> highest.offer(1, spare[c])));
      highest.reduce(domain.world);
      // A cell that rose no higher than the ends cannot raise them.
    } while (highest.maximum(0) > highest.maximum(1));
    return Double.isFinite(highest.maximum(1)) ? highest.maximum(1) : Double.NaN;
  }

  /**
   * Extends the paths cell by cell, up or down the array, and returns the highest value that rose.
   */
  private double sweep(int way) {
    Spans cells = domain.cells;
    double highest = Double.NEGATIVE_INFINITY;
    for (int n = 0; n < cells.count(); n++) {
      int span = way > 0 ? n : cells.count() - 1 - n;
      int start = cells.start(span);
      int end = cells.end(span);
      for (int c = way > 0 ? start : end - 1; c >= start && c < end; c += way) {
        if (reached[c] < potential[c]) {
          highest = Math.max(highest, extendTo(c));
        }
      }
    }
    return highest;
  }

  /** Returns a cell's new value if a neighbour raises it, and otherwise minus infinity. */
  private double extendTo(int c) {
    double best = reached[c];
    // Solid cells, and the ghosts beyond a side that does not wrap, are never reached.
    for (int stride : strides) {
      best = Math.max(best, Math.max(reached[c - stride], reached[c + stride]));
    }
    if (best > reached[c]) {
      reached[c] = Math.min(best, potential[c]);
      return reached[c];
    }
    return Double.NEGATIVE_INFINITY;
  }
}
