package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.Spans;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The preconditioner of CG: a symmetric V-cycle of aggregation multigrid, with red-black
 * Gauss-Seidel smoothing. The levels depend on the global grid alone; small ones move to fewer
 * ranks, and the last to one. For aggregation, see Notay, "An aggregation-based algebraic multigrid
 * method" (2010); here the aggregates follow the grid's axes.
 */
final class Multigrid {
  /** Below this many cells a rank, a level's messages cost more than its arithmetic. */
  static final int LEAST_CELLS_A_RANK = 4096;

  private static final int COARSEST_CELLS = 32;

  /** Up to this relative permittivity, coarse cells that join two bodies do no harm. */
  private static final double MILD_PERMITTIVITY = 4.1;

  /** Scales the equations so that both a vacuum of 1e-30 and a dense plasma fit in a float. */
  final double scale;

  final MultigridLevel finest;

  /** The contacts with given potentials and with charged surfaces. */
  private final List<PlacedContacts> contacts;

  /** Some contacts, and the places of their cells on the finest level. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record PlacedContacts(Contacts all, int[] places) {}

  private final Spans cells;

  private final Stencil stencil;

  private final List<Coarsening> coarsenings = new ArrayList<>();
  private final CoarsestSolver coarsest;

  Multigrid(
      World world,
      Grid grid,
      Partition partition,
      Stencil stencil,
      Spans cells,
      int leastCellsARank) {
    this.cells = cells;
    this.stencil = stencil;
    Box all = grid.box();
    double volume = grid.volume(all.highX() / 2, all.highY() / 2, all.highZ() / 2);
    scale = Math.scalb(1.0, 20 - Math.getExponent(volume));
    finest = new MultigridLevel(world, grid, partition, stencil.block, true);

    contacts =
        Stream.of(stencil.contacts, stencil.charges.contacts)
            .map(own -> new PlacedContacts(own, Arrays.stream(own.cell).map(this::place).toArray()))
            .toList();
    boolean contrasting =
        stencil.relative.length > 0
            && world.largest(
                    Arrays.stream(stencil.relative).flatMapToDouble(Arrays::stream).max().orElse(1))
                > MILD_PERMITTIVITY;
    Predicate<Grid> isLast =
        coarse ->
            coarse.cells() <= COARSEST_CELLS
                || (contrasting && GraphMultigrid.takesOver(coarse, grid));
    MultigridLevel level = finest;
    // Cells within 1.5 times the narrowest join from the start, so near-cubes coarsen on all axes.
    double widest = 3 * grid.smallestWidth();
    for (; coarsenings.isEmpty() || !isLast.test(level.grid); widest *= 2) {
      Aggregates[] aggregates = Aggregates.of(level.grid, widest);
      if (Aggregates.joinAny(aggregates)) {
        Coarsening coarsening =
            new Coarsening(
                world,
                level,
                aggregates,
                coarse -> isLast.test(coarse) ? Integer.MAX_VALUE : leastCellsARank,
                stencil.block);
        coarsenings.add(coarsening);
        level = coarsening.coarse();
      }
    }
    if (contrasting) {
      spreadConductances();
      coarsest = new GraphMultigrid(level, scale * stencil.permittivity, widest);
    } else {
      coarsest = new DenseCoarsestSolver(level, Cholesky.forWork(stencil.block.isForShortRun()));
    }
    spreadContacts();
  }

  /**
   * Collective. Rebuilds every level from the stencil, and from the screening in the finest level's
   * reaction.
   */
  void setUp() {
    boolean changed = stencil.changed;
    stencil.changed = false;
    if (changed && stencil.charges.changed) {
      spreadContacts();
    }
    if (changed) {
      spreadConductances();
    }
    coarsenings.forEach(Coarsening::restrictScreening);
    coarsest.takeScreening(changed);
    addContacts(finest.reaction, axis -> true);
    finest.smoother.shareCoefficients(changed);
    for (int l = 0; l < coarsenings.size(); l++) {
      coarsenings.get(l).addContacts();
      coarsenings.get(l).coarse().smoother.shareCoefficients(changed);
    }
    coarsest.factor();
  }

  /**
   * Collective. One V-cycle, which leaves an approximate solution x and the product {@code A x}.
   */
  void cycle(Smoother.Finish finish) {
    cycle(finest, 0, finish);
  }

  /** Clears the solutions after a cycle has overflowed. */
  void clear() {
    Arrays.fill(finest.solution, 0);
    coarsenings.forEach(coarsening -> Arrays.fill(coarsening.coarse().solution, 0));
  }

  private void cycle(MultigridLevel level, int depth, Smoother.Finish finish) {
    if (depth == coarsenings.size()) {
      coarsest.solve();
      return;
    }
    level.smoother.preSmooth();
    Coarsening coarsening = coarsenings.get(depth);
    coarsening.restrictResidual();
    cycle(coarsening.coarse(), depth + 1, finish);
    coarsening.prolong();
    level.smoother.postSmooth(finish);
  }

  /** Takes the stencil's conductances, and restricts them to all levels. */
  private void spreadConductances() {
    for (int span = 0; span < cells.count(); span++) {
      for (int d = 0; d < finest.conductance.length; d++) {
        narrow(stencil.conductances(cells, span, d), 0, finest.conductance[d], span);
      }
    }
    coarsenings.forEach(Coarsening::restrictConductances);
  }

  /** Restricts the contacts to all levels. Only the electrons on a dielectric ever change them. */
  private void spreadContacts() {
    coarsenings.forEach(Coarsening::clearContacts);
    for (int d = 0; d < finest.conductance.length; d++) {
      int across = d;
      Arrays.fill(finest.scratch, 0);
      addContacts(finest.scratch, axis -> axis == across);
      coarsenings.forEach(coarsening -> coarsening.restrictContacts(across));
      coarsest.takeContacts(d);
    }
  }

  /** Adds the conductances of the contacts across some axes to an array of the finest level. */
  private void addContacts(float[] sums, IntPredicate axes) {
    for (PlacedContacts some : contacts) {
      for (int n = 0; n < some.places().length; n++) {
        if (axes.test(some.all().axis[n])) {
          sums[some.places()[n]] += (float) (scale * some.all().conductance[n]);
        }
      }
    }
  }

  private int place(int c) {
    Block block = stencil.block;
    return finest.block.index(
        block.coordinate(c, 0), block.coordinate(c, 1), block.coordinate(c, 2));
  }

  /** Scales a strip's values and stores them as floats in the finest level's layout. */
  void narrow(double[] values, int start, float[] narrowed, int span) {
    int count = cells.end(span) - cells.start(span);
    RowKernels.narrow(values, start, count, scale, narrowed, place(span, 0), place(span, 1));
  }

  /** The array index on the finest level of one of a strip's cells. */
  int place(int span, int cell) {
    Box stored = stencil.block.stored();
    return finest.block.index(
        stored.lowX() + cells.position(span, 0) + cell,
        stored.lowY() + cells.position(span, 1),
        stored.lowZ() + cells.position(span, 2));
  }
}
