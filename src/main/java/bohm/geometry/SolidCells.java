package bohm.geometry;

import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds the cells that bodies fill or cut, and where their true surfaces lie between cell centres.
 */
public final class SolidCells {
  /** The least distance from a centre to a surface, as a fraction of the spacing. */
  static final double NEAREST = 1e-6;

  /**
   * For each stored cell, the number (from one) of the body that holds its centre or whose {@link
   * ThinParts} fill it, or zero.
   */
  final byte[] solid;

  /** The stored cells that a body's surface may pass through. */
  final BitSet cut = new BitSet();

  private final Grid grid;
  private final Block block;
  private final List<Body> bodies;
  private final Faults faults;
  private final long[] cellsOf;

  /** The cells that a body cuts without holding their centres: the body, and then the indices. */
  private final IntStream.Builder clipped = IntStream.builder();

  /**
   * Collective.
   *
   * @throws ProblemException if a body is not valid
   */
  SolidCells(World world, Grid grid, List<Body> bodies, Block block) {
    this.grid = grid;
    this.block = block;
    this.bodies = bodies;
    solid = new byte[block.size()];
    faults = new Faults(world, grid);
    cellsOf = new long[bodies.size()];
    if (bodies.isEmpty()) {
      return;
    }
    for (int b = 0; b < bodies.size(); b++) {
      int body = b;
      walk(
          block.stored(),
          sides(world, grid, bodies.get(b).shape()),
          inside -> inside.forEach((i, j, k) -> fill(body, i, j, k)),
          (i, j, k) -> markCut(body, i, j, k));
    }
    faults.raise();
    fillThinParts(world);
    IntStream.range(0, bodies.size())
        .filter(b -> bodies.get(b).isDielectric())
        .forEach(b -> fillCoatings(world, b));
  }

  /**
   * Collective among blocks that cover the whole grid.
   *
   * @throws ProblemException if a body fills no cell, or the bodies fill all
   */
  void requireBodiesAndPlasma(World world) {
    if (bodies.isEmpty()) {
      return;
    }
    world.allReduce(cellsOf, cellsOf.length);
    for (int b = 0; b < bodies.size(); b++) {
      if (cellsOf[b] == 0) {
        throw new ProblemException(
            bodies.get(b).key(),
            "the "
                + bodies.get(b).kind()
                + " holds no cell's centre, and cuts no line between two in a cell that is free",
            null,
            "move it among the grid's centres, or refine the grid");
      }
    }
    if (Arrays.stream(cellsOf).sum() == grid.cells()) {
      throw new ProblemException(
          bodies.get(0).key(),
          "electrodes fill the whole grid",
          null,
          "a region must be true inside the electrode only, such as \"x > 0.5 && x < 0.6\"");
    }
  }

  /** Visits the cells of a box whose centres a shape holds. */
  public static void visit(Grid grid, Shape shape, Box cells, Box.Visitor held) {
    walk(
        cells,
        box -> shape.over(Extent.of(grid, box)),
        inside -> inside.forEach(held),
        (i, j, k) -> {
          if (shape.contains(Point.centre(grid, i, j, k))) {
            held.visit(i, j, k);
          }
        });
  }

  /** Whether a shape fills a cell, assuming that no other shape holds its centre. */
  public static boolean fills(Grid grid, Shape shape, int i, int j, int k) {
    return shape.contains(Point.centre(grid, i, j, k))
        || (shape.over(Extent.of(grid, Box.cell(i, j, k))) != Shape.Side.OUTSIDE
            && new ThinParts(grid, shape).fill(i, j, k));
  }

  /** Halves a box until it is known on which side of a shape it lies, or it is one cell. */
  public static void walk(
      Box cells, Function<Box, Shape.Side> sideOf, Consumer<Box> inside, Box.Visitor cut) {
    Shape.Side side = cells.isEmpty() ? Shape.Side.OUTSIDE : sideOf.apply(cells);
    if (side == Shape.Side.INSIDE) {
      inside.accept(cells);
    } else if (side == Shape.Side.UNKNOWN && cells.count() == 1) {
      cut.visit(cells.lowX(), cells.lowY(), cells.lowZ());
    } else if (side == Shape.Side.UNKNOWN) {
      cells.halves().forEach(half -> walk(half, sideOf, inside, cut));
    }
  }

  /** The sides of a grid's boxes for such a walk, which ends early if that is demanded. */
  static Function<Box, Shape.Side> sides(World world, Grid grid, Shape shape) {
    return box ->
        world.interruption.isDemanded() ? Shape.Side.OUTSIDE : shape.over(Extent.of(grid, box));
  }

  private void markCut(int body, int i, int j, int k) {
    cut.set(block.index(i, j, k));
    Point centre = Point.centre(grid, i, j, k);
    Shape.Side side = bodies.get(body).shape().at(centre.x(), centre.y(), centre.z());
    if (side == Shape.Side.UNKNOWN && block.box().contains(i, j, k)) {
      faults.add(
          i,
          j,
          k,
          bodies.get(body).key(),
          "the region is not a number",
          "look for a root or a logarithm of a negative value");
    } else if (side != Shape.Side.OUTSIDE) {
      fill(body, i, j, k);
    } else {
      clipped.add(body).add(i).add(j).add(k);
    }
  }

  private void fillThinParts(World world) {
    int[] cells = clipped.build().toArray();
    for (int n = 0; n < cells.length && !world.interruption.isDemanded(); n += 4) {
      if (solid[block.index(cells[n + 1], cells[n + 2], cells[n + 3])] == 0
          && new ThinParts(grid, bodies.get(cells[n]).shape())
              .fill(cells[n + 1], cells[n + 2], cells[n + 3])) {
        fill(cells[n], cells[n + 1], cells[n + 2], cells[n + 3]);
      }
    }
    world.interruption.checkDemand();
  }

  /** A coating may lie in the cell beyond the one that it fills. */
  private void fillCoatings(World world, int body) {
    Coatings coatings = new Coatings(grid, bodies, bodies.get(body));
    BitSet tried = new BitSet();
    Box.Visitor attempt =
        (i, j, k) -> {
          int c = block.index(i, j, k);
          if (!tried.get(c) && solid[c] == 0 && coatings.fill(i, j, k)) {
            fill(body, i, j, k);
            cut.set(c);
          }
          tried.set(c);
        };
    Box stored = block.stored();
    walk(
        stored.isEmpty() ? stored : stored.grown(1, grid.dimensions()),
        sides(world, grid, bodies.get(body).shape()),
        inside -> {},
        (i, j, k) ->
            Box.cell(i, j, k).grown(1, grid.dimensions()).intersection(stored).forEach(attempt));
  }

  private void fill(int body, int i, int j, int k) {
    int c = block.index(i, j, k);
    boolean owned = block.box().contains(i, j, k);
    if (owned && solid[c] != 0) {
      faults.add(
          i,
          j,
          k,
          bodies.get(body).key(),
          "the %s overlaps %s \"%s\""
              .formatted(
                  bodies.get(body).kind(),
                  bodies.get(solid[c] - 1).kind(),
                  bodies.get(solid[c] - 1).name()),
          "shrink one of the two regions"
              + (bodies.get(body).isDielectric() ? "" : ", or join them in one electrode"));
    }
    solid[c] = (byte) (body + 1);
    cellsOf[body] += owned ? 1 : 0;
  }

  /**
   * The distance from a plasma cell's centre to an electrode that fills the next cell along an
   * axis.
   */
  static double distance(Shape shape, Domain domain, int cell, int d, int outward) {
    Grid grid = domain.grid;
    Block block = domain.block;
    Point centre = domain.centre(cell);
    double spacing =
        outward * grid.axis(d).distance(block.coordinate(cell, d) + (outward > 0 ? 1 : 0));
    boolean plain =
        !domain.isBeyond(d, block.coordinate(cell, d) + outward)
            && !domain.isBeyond(d, block.coordinate(cell, d))
            && shape.contains(domain.centre(cell + outward * block.stride(d)));
    return Math.max(
        NEAREST * Math.abs(spacing),
        plain
            ? Math.min(1, shape.entry(centre, centre.with(d, centre.coordinate(d) + spacing)))
                * Math.abs(spacing)
            : new ThinParts(grid, shape)
                .distance(
                    block.coordinate(cell, 0),
                    block.coordinate(cell, 1),
                    block.coordinate(cell, 2),
                    d,
                    outward));
  }

  /** A point moved along an axis, and brought back into the grid if that axis is periodic. */
  static Point moved(Grid grid, Point point, int d, double distance) {
    Axis axis = grid.axis(d);
    double coordinate = point.coordinate(d) + distance;
    if (axis.isPeriodic()) {
      double length = axis.length();
      coordinate += coordinate < axis.min() ? length : coordinate > axis.max() ? -length : 0;
    }
    return point.with(d, coordinate);
  }
}
