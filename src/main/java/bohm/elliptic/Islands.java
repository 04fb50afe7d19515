package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The connected regions that touch no given potential. Only their electrons fix the level of the
 * potential in them, which CG cannot find where those are few. But an island is neutral as a whole,
 * and that gives its level exactly.
 */
final class Islands {
  private static final double GROUNDED = -1;

  /** For each strip of cells, the number of its island, or a negative one. */
  private final int[] island;

  private final int count;
  private final World world;
  private final Spans cells;
  private final Metrics[] metrics;
  private final SurfaceCharges charges;

  /** Whether the grid has any other region than one island. */
  final boolean several;

  /**
   * Collective.
   *
   * @param divided whether insulators may cut the grid up; if not, it is an island unless it has a
   *     contact
   * @param label is overwritten
   */
  Islands(
      World world,
      Grid grid,
      Stencil stencil,
      Spans cells,
      Metrics[] metrics,
      Halo halo,
      boolean divided,
      double[] label) {
    this.world = world;
    this.cells = cells;
    this.metrics = metrics;
    charges = stencil.charges;
    island = new int[cells.count()];
    boolean grounded = world.max(stencil.contacts.count()) > 0;
    if (!divided) {
      count = grounded ? 0 : 1;
      several = false;
      return;
    }
    label(grid, stencil, halo, label);
    double[] own =
        IntStream.range(0, cells.count())
            .mapToDouble(span -> label[cells.start(span)])
            .filter(name -> name != GROUNDED)
            .distinct()
            .toArray();
    long[] names =
        Arrays.stream(world.gather(own))
            .distinct()
            .sorted()
            .mapToLong(name -> (long) name)
            .toArray();
    count = (int) world.max(names.length);
    long[] all = Arrays.copyOf(names, count + 1);
    world.allReduce(all, all.length);
    Arrays.setAll(
        island, span -> Arrays.binarySearch(all, 0, count, (long) label[cells.start(span)]));
    several = grounded || count > 1;
    Arrays.fill(label, 0);
  }

  boolean exist() {
    return count > 0 && charges.given != SurfaceCharges.Given.POTENTIALS;
  }

  /** Whether a strip of cells lies on one. */
  boolean holds(int span) {
    return island[span] >= 0;
  }

  /** Collective. Shifts each island's potential so that its electrons balance its source. */
  void neutralise(double[] phi, double[] source, BackgroundCharge background) {
    Reduction highest = new Reduction(0, count);
    forEachCell((n, c, volume) -> highest.offer(n, phi[c]));
    highest.reduce(world);
    Reduction sums = new Reduction(2 * count, 0);
    forEachCell(
        (n, c, volume) -> {
          sums.add(2 * n, volume * source[c]);
          sums.add(2 * n + 1, volume * background.electrons(c, phi[c] - highest.maximum(n)));
        });
    for (SurfaceCharges.Spot spot : charges.spots) {
      int n = spot.outer.owned() ? island[cells.spanOf(spot.outer.cell())] : -1;
      if (n >= 0) {
        spot.solve(phi);
        sums.add(2 * n, spot.deposited);
        sums.add(
            2 * n + 1,
            spot.uptake > 0
                ? spot.uptake * Elementary.exp(spot.potential - highest.maximum(n))
                : 0);
      }
    }
    sums.reduce(world);
    double[] shift = new double[count];
    Arrays.setAll(
        shift,
        n ->
            sums.sum(2 * n) > 0 && sums.sum(2 * n + 1) > 0
                ? Elementary.log(sums.sum(2 * n) / sums.sum(2 * n + 1)) - highest.maximum(n)
                : 0);
    forEachCell((n, c, volume) -> phi[c] += shift[n]);
  }

  @FunctionalInterface
  private interface Visitor {
    void visit(int island, int c, double volume);
  }

  private void forEachCell(Visitor visitor) {
    for (int span = 0; span < cells.count(); span++) {
      int own = island[span];
      if (holds(span)) {
        Metrics.forEachVolume(metrics, cells, span, (c, volume) -> visitor.visit(own, c, volume));
      }
    }
  }

  /** Gives each cell the least place in the grid that it is joined to, or marks it as grounded. */
  private void label(Grid grid, Stencil stencil, Halo halo, double[] label) {
    Block block = stencil.block;
    Arrays.fill(label, Double.MAX_VALUE);
    cells.forEach(c -> label[c] = (double) grid.order(block, c));
    Arrays.stream(stencil.contacts.cell).forEach(c -> label[c] = GROUNDED);
    boolean changed = true;
    while (changed) {
      halo.exchange(label);
      changed = false;
      for (int n = 0; n < 2 * cells.count(); n++) {
        changed |= spread(block, label, n < cells.count() ? n : 2 * cells.count() - 1 - n);
      }
      changed = world.any(changed);
    }
  }

  private boolean spread(Block block, double[] label, int span) {
    double least = Double.MAX_VALUE;
    double most = GROUNDED;
    for (int c = cells.start(span); c < cells.end(span); c++) {
      most = Math.max(most, label[c]);
      least = Math.min(least, label[c]);
      for (int d = 0; d < block.dimensions(); d++) {
        least = Math.min(least, Math.min(label[c - block.stride(d)], label[c + block.stride(d)]));
      }
    }
    Arrays.fill(label, cells.start(span), cells.end(span), least);
    return least < most;
  }
}
