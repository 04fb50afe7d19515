package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.CellColour;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Partition;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ghost layers of a {@link MultigridLevel}, and their exchanges. Along each axis they are of
 * one of two kinds, and with either every cell sees the values that plain sweeps would give it.
 *
 * <p>Deep ghosts have one layer for each pass of the {@link Smoother}, in which a block repeats its
 * neighbour's work. One exchange then serves all passes, which suits a small face, where the
 * messages' latency counts. Across a large face the bytes count. There the ghosts are shallow: one
 * layer, of which a colour is exchanged before each pass.
 */
final class MultigridGhosts {
  /**
   * The layers of deep ghosts: one for each half-sweep, and one for the residual or the product.
   */
  private static final int DEEP = Smoother.HALF_SWEEPS + 1;

  /**
   * From about this many cells in a face, the bytes and the work of deep ghosts cost more than
   * further messages.
   */
  private static final int LARGE_FACE = 2048;

  final Block block;

  private final Grid grid;
  private final boolean[] shallow = new boolean[3];

  /** Along the deep axes, the layers that the half-sweeps read. */
  private final Halo deepSweeps;

  /** Their red cells, in as many layers as passes follow the coarse correction. */
  private final Halo deepRed;

  private final Halo deepAll;

  /** Along the shallow axes: by colour, and by axis. */
  private final Halo[] shallowColours;

  private final Halo[] shallowAxes;

  /**
   * Takes the passes that follow the coarse correction.
   *
   * @param mixed whether cells of one colour meet across a periodic side, which only shallow ghosts
   *     of both colours allow
   */
  MultigridGhosts(World world, Grid grid, Partition partition, boolean mixed, int lastPasses) {
    this.grid = grid;
    Box largest = partition.largestBox();
    for (int d = 0; d < grid.dimensions(); d++) {
      boolean meetsBlock = grid.axis(d).isPeriodic() || largest.extent(d) < grid.axis(d).cells();
      // Ghosts along x stay deep. The kernels take whole rows, so there shallow ones would leave no
      // passes to fuse.
      shallow[d] =
          mixed
              || (d > 0 && meetsBlock && largest.count() >= (long) LARGE_FACE * largest.extent(d));
    }
    Box box = partition.box(world.rank());
    block = Block.chequered(box, widened(box, d -> shallow[d] ? 1 : DEEP, 1), grid.dimensions());
    IntPredicate wraps = d -> grid.axis(d).isPeriodic();
    deepSweeps =
        Halo.ofLayers(world, partition, block, deep(Smoother.HALF_SWEEPS), wraps, CellColour.BOTH);
    deepRed = Halo.ofLayers(world, partition, block, deep(lastPasses), wraps, CellColour.RED);
    deepAll = Halo.ofLayers(world, partition, block, deep(DEEP), wraps, CellColour.BOTH);
    shallowColours =
        Stream.of(CellColour.RED, CellColour.BLACK)
            .map(
                colour ->
                    Halo.ofFaces(
                        world,
                        partition,
                        block,
                        d -> shallow[d],
                        wraps,
                        mixed ? CellColour.BOTH : colour))
            .toArray(Halo[]::new);
    shallowAxes =
        IntStream.range(0, grid.dimensions())
            .mapToObj(
                axis ->
                    Halo.ofFaces(
                        world,
                        partition,
                        block,
                        d -> d == axis && shallow[d],
                        wraps,
                        CellColour.BOTH))
            .toArray(Halo[]::new);
  }

  boolean anyShallow() {
    return shallow[0] || shallow[1] || shallow[2];
  }

  /**
   * The cells of a pass that so many more follow: the owned ones, and the deep ghosts that those
   * will read.
   */
  Box swept(int following) {
    return widened(block.box(), deep(following), 0);
  }

  /**
   * Those of some cells that lie at least a number of layers from any shallow ghosts. It is empty
   * where those lie along x.
   */
  Box interior(Box cells, int layers) {
    Box own = block.box();
    Box beside = widened(own, d -> shallow[d] ? 1 : 0, 0);
    Box interior =
        Box.of(
            d -> beside.low(d) < own.low(d) ? own.low(d) + layers : cells.low(d),
            d -> beside.high(d) > own.high(d) ? own.high(d) - layers : cells.high(d));
    return shallow[0] || interior.isEmpty() ? Box.EMPTY : interior;
  }

  /**
   * Fills the deep ghosts that the half-sweeps read of a right-hand side or a reaction. This and
   * the next are collective among neighbours.
   */
  void exchangeDeep(float[] field) {
    deepSweeps.exchange(field);
  }

  /** The same for the red cells of a solution with its coarse correction. */
  void exchangeDeepRed(float[] solution) {
    deepRed.exchange(solution);
  }

  /** Fills the shallow ghosts of colour 0 (red) or 1. */
  void exchangeShallow(float[] solution, int colour) {
    shallowColours[colour].exchange(solution);
  }

  /**
   * Fills the ghosts of the coefficients. Of the shallow ones only the conductance across the face
   * is read.
   */
  void exchangeCoefficients(float[][] conductance, float[] reaction) {
    float[][] all = Arrays.copyOf(conductance, conductance.length + 1);
    all[conductance.length] = reaction;
    deepAll.exchange(all);
    for (int d = 0; d < conductance.length; d++) {
      if (shallow[d]) {
        shallowAxes[d].exchange(conductance[d]);
      }
    }
  }

  private IntUnaryOperator deep(int layers) {
    return d -> shallow[d] ? 0 : layers;
  }

  /**
   * A box grown by some layers along each axis, but by at most {@code beyond} past a non-periodic
   * end.
   */
  private Box widened(Box box, IntUnaryOperator layers, int beyond) {
    Box wide = box;
    for (int d = 0; d < grid.dimensions() && !box.isEmpty(); d++) {
      int past = grid.axis(d).isPeriodic() ? DEEP : beyond;
      wide =
          wide.with(
              d,
              Math.max(box.low(d) - layers.applyAsInt(d), -past),
              Math.min(box.high(d) + layers.applyAsInt(d), grid.axis(d).cells() + past));
    }
    return wide;
  }
}
