package bohm.elliptic;

import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.VectorApi;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A symmetric V-cycle with red-black Gauss-Seidel smoothing, the preconditioner of CG. The levels
 * depend on the global grid alone; small ones move to fewer ranks, and the last to one.
 */
final class Multigrid {
  /** Below this many cells a rank, a level's messages cost more than its arithmetic. */
  static final int LEAST_CELLS_A_RANK = 4096;

  static final int COARSEST_CELLS = 32;

  /** Brings cells from a vacuum of 1e-30 to a dense plasma within the range of a float. */
  final double scale;

  final Level finest;
  final Rows rows;

  /** The finest level's screening and contacts: its diagonal without the conductances. */
  final float[] reaction;

  private final Stencil stencil;
  private final float[] row;
  private final List<Coarsening> coarsenings = new ArrayList<>();
  private final CoarsestSolver coarsest;

  Multigrid(World world, Grid grid, Partition partition, Stencil stencil, int leastCellsARank) {
    this.stencil = stencil;
    Box all = grid.box();
    double volume = grid.volume(all.highX() / 2, all.highY() / 2, all.highZ() / 2);
    scale = Math.scalb(1.0, 20 - Math.getExponent(volume));
    finest = new Level(world, grid, partition, stencil.block);
    rows = VectorApi.choose(Rows.class, stencil.block, Rows::new);
    row = Rows.allocate(stencil.block.box().extent(0) + 1);
    reaction = new float[finest.block.size()];
    Level level = finest;
    // Cells within 1.5 times the narrowest join from the start, so near-cubes coarsen on all axes.
    double widest = 3 * grid.axes().stream().mapToDouble(Axis::smallestWidth).min().orElseThrow();
    for (; coarsenings.isEmpty() || level.grid.cells() > COARSEST_CELLS; widest *= 2) {
      Aggregates[] aggregates = new Aggregates[3];
      long cells = 1;
      for (int d = 0; d < 3; d++) {
        aggregates[d] = new Aggregates(level.grid.axis(d), widest);
        cells *= aggregates[d].coarse().cells();
      }
      if (cells < level.grid.cells()) {
        Coarsening coarsening =
            new Coarsening(world, level, aggregates, leastCellsARank, stencil.block);
        coarsenings.add(coarsening);
        level = coarsening.coarse();
      }
    }
    coarsest = new CoarsestSolver(level, Cholesky.forWork(stencil.block.isBrief()));
    for (int d = 0; d < grid.dimensions(); d++) {
      spreadContacts(d);
    }
  }

  /** Collective. Rebuilds every level from the stencil's present coefficients. */
  void setUp() {
    if (stencil.conductancesChanged) {
      stencil.conductancesChanged = false;
      for (int d = 0; d < finest.conductance.length; d++) {
        narrow(stencil.conductance[d], finest.conductance[d], d);
      }
      for (int l = 0; l < coarsenings.size(); l++) {
        coarsenings.get(l).restrictConductances();
      }
    }
    narrow(stencil.screening, finest.scratch);
    for (int c = 0; c < reaction.length; c++) {
      reaction[c] = finest.scratch[c] + finest.contact[c];
    }
    finest.sumDiagonal();
    for (int l = 0; l < coarsenings.size(); l++) {
      coarsenings.get(l).restrictScreening();
    }
    coarsest.factor();
  }

  /** Collective. From the finest level's right-hand side, an approximation to its solution. */
  void cycle() {
    cycle(finest, 0);
  }

  private void cycle(Level level, int depth) {
    if (depth == coarsenings.size()) {
      coarsest.solve();
      return;
    }
    level.smoothDown();
    Coarsening coarsening = coarsenings.get(depth);
    coarsening.restrictResidual();
    cycle(coarsening.coarse(), depth + 1);
    coarsening.prolong();
    level.smoothUp();
  }

  /** Contacts never change, so they go down the levels once, an axis at a time. */
  private void spreadContacts(int d) {
    Contacts contacts = stencil.contacts;
    Arrays.fill(finest.scratch, 0);
    for (int n = 0; n < contacts.count(); n++) {
      if (contacts.axis[n] == d) {
        finest.scratch[place(contacts.cell[n])] += (float) (scale * contacts.conductance[n]);
      }
    }
    keepContacts(finest);
    for (Coarsening coarsening : coarsenings) {
      coarsening.restrictContacts(d);
      keepContacts(coarsening.coarse());
    }
  }

  private static void keepContacts(Level level) {
    for (int c = 0; c < level.contact.length; c++) {
      level.contact[c] += level.scratch[c];
    }
  }

  /** The conductance of the contacts of a cell, given by its place in the stencil's layout. */
  double contactAt(int c) {
    return finest.contact[place(c)] / scale;
  }

  private int place(int c) {
    Block block = stencil.block;
    return finest.block.index(
        block.coordinate(c, 0), block.coordinate(c, 1), block.coordinate(c, 2));
  }

  /** Scales the owned cells' values into the finest level's layout. */
  void narrow(double[] values, float[] narrowed) {
    narrow(values, narrowed, -1);
  }

  /** The same, with the upper faces across an axis. */
  private void narrow(double[] values, float[] narrowed, int faceAxis) {
    Box box = stencil.block.box();
    for (int k = box.lowZ(); k < box.highZ() + (faceAxis == 2 ? 1 : 0); k++) {
      for (int j = box.lowY(); j < box.highY() + (faceAxis == 1 ? 1 : 0); j++) {
        narrowRow(
            values,
            stencil.block.index(box.lowX(), j, k),
            narrowed,
            j,
            k,
            box.extent(0) + (faceAxis == 0 ? 1 : 0));
      }
    }
  }

  /** The same for the values of one row, from a place in an array on. */
  void narrowRow(double[] values, int start, float[] narrowed, int j, int k, int count) {
    int low = stencil.block.box().lowX();
    rows.narrow(row, count, scale, values, start);
    rows.split(
        row, count, narrowed, finest.block.index(low, j, k), finest.block.index(low + 1, j, k));
  }
}
