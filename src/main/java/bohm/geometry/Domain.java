package bohm.geometry;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Partition;
import bohm.grid.Spans;
import bohm.grid.VectorApi;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One rank's part of the grid with its electrodes: cell flags, strips of cells and faces, metrics.
 */
public final class Domain {
  /** Flag bit, plus the axis: ions cross the cell's lower face into another plasma cell. */
  public static final int OPEN = 0;

  /** Flag bit, plus the axis: the potential couples across the cell's lower face. */
  public static final int COUPLED = 3;

  /** Flag bit: the cell holds plasma. */
  public static final int FLUID = 6;

  /** Flag bit: a body's surface may pass through the cell. */
  public static final int CUT = 7;

  /** The memory of the flags and the solids. */
  public static final int BYTES_A_CELL = 2;

  public final World world;
  public final List<Body> bodies;
  public final Grid grid;
  public final Partition partition;
  public final Block block;
  public final int dimensions;
  public final Metrics[] metrics;

  /** For each cell, the number (from one) of the body that fills it, or zero. */
  public final byte[] solid;

  public final byte[] flags;

  /** The owned plasma cells. */
  public final Spans cells;

  /** For each axis, the owned faces between plasma cells. */
  public final Spans[] faces;

  /** The same with the block's upper faces, which both neighbours compute to save an exchange. */
  public final Spans[] fluxFaces;

  /** Exchanges what the ions carry, two layers deep. */
  public final Halo halo;

  /** The work arrays for the strip that a kernel is at. */
  public final Strip strip;

  private final IntPredicate ionsWrap;

  /**
   * Collective. Cuts this rank's block with some bodies.
   *
   * @param ionsWrap the axes that are periodic for ions
   * @throws ProblemException if a body is not valid
   */
  public Domain(
      World world, Grid grid, Partition partition, List<Body> bodies, IntPredicate ionsWrap) {
    this.world = world;
    this.bodies = bodies;
    this.ionsWrap = ionsWrap;
    this.partition = partition;
    this.grid = grid;
    block = partition.block(world.rank());

    dimensions = grid.dimensions();
    metrics = Metrics.of(grid, block);
    SolidCells solids = new SolidCells(world, grid, bodies, block);
    if (partition.box().equals(grid.box())) {
      solids.requireBodiesAndPlasma(world);
    }
    solid = solids.solid;
    flags = new byte[block.size()];
    block.stored().forEach(this::flag);
    solids.cut.stream().forEach(c -> flags[c] |= (byte) (1 << CUT));
    cells = flagged(block.box(), FLUID);
    faces = new Spans[dimensions];
    fluxFaces = new Spans[dimensions];
    Arrays.setAll(faces, d -> flagged(block.box(), OPEN + d));
    Arrays.setAll(fluxFaces, d -> flagged(withUpperFaces(d), OPEN + d));
    halo = Halo.ofLayers(world, partition, block, Grid.GHOSTS, this::ionsWrap);
    strip = VectorApi.choose(Strip.class, block, () -> new Strip(this), this);
  }

  /**
   * The memory that does not grow with a block's cells: its metrics, and the faces of its sides.
   */
  public static double surfaceBytes(Box box, int dimensions) {
    int shortest = IntStream.range(0, dimensions).map(box::extent).min().orElseThrow();
    return 160.0 * (box.extent(0) + box.extent(1) + box.extent(2))
        + 300.0 * (double) box.count() / shortest;
  }

  public boolean has(int c, int bit) {
    return (flags[c] >> bit & 1) != 0;
  }

  /** The places of a box that have a flag. */
  public Spans flagged(Box box, int bit) {
    return new Spans(block, box, c -> has(c, bit));
  }

  /** The owned plasma cells along a side. */
  public Spans beside(int side) {
    return flagged(block.box().intersection(grid.cellsBeside(side)), FLUID);
  }

  /** Collective. The highest value in any plasma cell. */
  public double largest(IntToDoubleFunction value) {
    return world.largest(cells.largest(value));
  }

  /** The other ranks that own cells within some layers of this one's. */
  public List<Integer> ranksWithin(int layers) {
    Box reach = block.box().grown(layers, dimensions).intersection(grid.box());
    return block.box().isEmpty()
        ? List.of()
        : partition.owners(reach).stream()
            .filter(rank -> rank != world.rank() && !partition.box(rank).isEmpty())
            .toList();
  }

  /** Whether a dielectric fills a cell. */
  public boolean isDielectric(int c) {
    return solid[c] != 0 && bodies.get(solid[c] - 1).isDielectric();
  }

  /** Whether an electrode fills a cell. */
  public boolean isElectrode(int c) {
    return solid[c] != 0 && !isDielectric(c);
  }

  /** Whether ions that leave one end of an axis enter at the other. */
  public boolean ionsWrap(int d) {
    return ionsWrap.test(d);
  }

  /** Whether a global index along an axis lies beyond the grid's ends. */
  public boolean isBeyond(int d, int index) {
    return index < 0 || index >= grid.axis(d).cells();
  }

  /** Whether the block reaches a side: 0 and 1 are the lower and the upper along x, and so on. */
  public boolean touches(int side) {
    Box box = block.box();
    return !box.isEmpty()
        && (side % 2 == 0
            ? box.low(side / 2) == 0
            : box.high(side / 2) == grid.axis(side / 2).cells());
  }

  /** The owned box, and one more layer at its upper end along an axis. */
  public Box withUpperFaces(int d) {
    return block.box().with(d, block.box().low(d), block.box().high(d) + 1);
  }

  /** The cell at a place in the block, with some layers of cells around it. */
  public Box around(int c, int layers) {
    return Box.of(d -> block.coordinate(c, d), d -> block.coordinate(c, d) + 1)
        .grown(layers, dimensions);
  }

  /** The centre of the cell at a place in the block. */
  public Point centre(int c) {
    return Point.centre(
        grid, block.coordinate(c, 0), block.coordinate(c, 1), block.coordinate(c, 2));
  }

  /** The widths of the cell at a place in the block. */
  public Point widths(int c) {
    return new Point(
        grid.axis(0).width(block.coordinate(c, 0)),
        grid.axis(1).width(block.coordinate(c, 1)),
        grid.axis(2).width(block.coordinate(c, 2)));
  }

  /** Where the cell at a place in the block lies in the metrics of an axis. */
  public int position(int c, int d) {
    return block.coordinate(c, d) - block.stored().low(d);
  }

  /** The volume of the cell at a place in the block. */
  public double volume(int c) {
    return grid.volume(block.coordinate(c, 0), block.coordinate(c, 1), block.coordinate(c, 2));
  }

  /** The area of a cell's lower face across an axis. */
  public double faceArea(int c, int d) {
    double area = 1;
    for (int e = 0; e < dimensions; e++) {
      area *= (e == d ? metrics[e].area : metrics[e].measure)[position(c, e)];
    }
    return area;
  }

  private void flag(int i, int j, int k) {
    int c = block.index(i, j, k);
    boolean fluid = solid[c] == 0 && !isWalledOff(0, i) && !isWalledOff(1, j) && !isWalledOff(2, k);
    int bits = fluid ? 1 << FLUID : 0;
    for (int d = 0; d < dimensions; d++) {
      int index = d == 0 ? i : d == 1 ? j : k;
      int below = c - block.stride(d);
      if (index > block.stored().low(d) && solid[c] == 0 && solid[below] == 0) {
        boolean inside = !isBeyond(d, index) && !isBeyond(d, index - 1);
        bits |= fluid && has(below, FLUID) ? 1 << (OPEN + d) : 0;
        bits |= inside || grid.axis(d).isPeriodic() ? 1 << (COUPLED + d) : 0;
      }
    }
    flags[c] = (byte) bits;
  }

  private boolean isWalledOff(int d, int index) {
    return isBeyond(d, index) && !ionsWrap(d);
  }

  /** The rank that owns a point of the grid. */
  public int ownerAt(Point point) {
    return partition.owner(
        grid.axis(0).cellAt(point.x()),
        grid.axis(1).cellAt(point.y()),
        grid.axis(2).cellAt(point.z()));
  }

  /** The index of the cell that holds a point of the grid, or -1 if another rank owns it. */
  public int ownedCellAt(Point point) {
    int i = grid.axis(0).cellAt(point.x());
    int j = grid.axis(1).cellAt(point.y());
    int k = grid.axis(2).cellAt(point.z());
    return block.box().contains(i, j, k) ? block.index(i, j, k) : -1;
  }

  /** The extreme of a field, such as its maximum, over a cell and its open neighbours. */
  public double around(double[] field, int c, DoubleBinaryOperator extreme) {
    double found = field[c];
    for (int d = 0; d < dimensions; d++) {
      int stride = block.stride(d);
      if (has(c, OPEN + d)) {
        found = extreme.applyAsDouble(found, field[c - stride]);
      }
      if (has(c + stride, OPEN + d)) {
        found = extreme.applyAsDouble(found, field[c + stride]);
      }
    }
    return found;
  }
}
