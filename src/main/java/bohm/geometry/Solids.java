package bohm.geometry;

import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.List;

/** Finds the cells that electrodes fill, and where their true surfaces lie between cell centres. */
final class Solids {
  /** A surface nearer to a centre than this share of the spacing is moved out to it. */
  private static final double NEAREST = 1e-6;

  private Solids() {}

  /** Collective. For each stored cell, zero or the number from one of its electrode. */
  static byte[] mark(World world, Grid grid, List<Body> electrodes, Block block) {
    byte[] solid = new byte[block.size()];
    if (electrodes.isEmpty()) {
      return solid;
    }
    long[] cellsOf = new long[electrodes.size() + 1];
    Faults faults = new Faults(world, grid);
    block
        .stored()
        .forEach(
            (i, j, k) -> {
              int c = block.index(i, j, k);
              boolean owned = block.box().contains(i, j, k);
              Point centre = Point.centre(grid, i, j, k);
              for (int e = 0; e < electrodes.size(); e++) {
                Shape.Side side = electrodes.get(e).shape().at(centre.x(), centre.y(), centre.z());
                if (owned && side == Shape.Side.UNKNOWN) {
                  faults.add(
                      i,
                      j,
                      k,
                      electrodes.get(e).key(),
                      "the region is not a number",
                      "look for a root or a logarithm of a negative value");
                } else if (owned && side != Shape.Side.OUTSIDE && solid[c] != 0) {
                  String other = electrodes.get(solid[c] - 1).name();
                  faults.add(
                      i,
                      j,
                      k,
                      electrodes.get(e).key(),
                      "the electrode overlaps electrode \"" + other + "\"",
                      "shrink one of the two regions, or join them in one electrode");
                } else if (side != Shape.Side.OUTSIDE) {
                  solid[c] = (byte) (e + 1);
                }
              }
              cellsOf[solid[c]] += owned ? 1 : 0;
            });
    faults.raise();
    world.allReduce(cellsOf, cellsOf.length);
    for (int e = 0; e < electrodes.size(); e++) {
      if (cellsOf[e + 1] == 0) {
        throw new ProblemException(
            electrodes.get(e).key(),
            "the region holds no cell's centre",
            null,
            "move it inside the grid, make it thicker than a cell, or refine the grid");
      }
    }
    if (cellsOf[0] == 0) {
      throw new ProblemException(
          electrodes.get(0).key(),
          "electrodes fill the whole grid",
          null,
          "a region must be true inside the electrode only, such as \"x > 0.5 && x < 0.6\"");
    }
    return solid;
  }

  /**
   * The distance from a plasma cell's centre to an electrode that holds the next centre along an
   * axis, by bisection.
   *
   * @param spacing the signed distance to that next centre
   */
  static double distance(Shape shape, Grid grid, Point centre, int d, double spacing) {
    double outside = 0;
    double inside = 1;
    for (int halving = 0; halving < 40; halving++) {
      double middle = 0.5 * (outside + inside);
      if (shape.contains(moved(grid, centre, d, middle * spacing))) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return Math.max(NEAREST, inside) * Math.abs(spacing);
  }

  /** A point moved along an axis, and brought back into the grid if that axis is periodic. */
  static Point moved(Grid grid, Point point, int d, double distance) {
    Axis axis = grid.axis(d);
    double coordinate = point.coordinate(d) + distance;
    if (axis.isPeriodic()) {
      double length = axis.max() - axis.min();
      coordinate += coordinate < axis.min() ? length : coordinate > axis.max() ? -length : 0;
    }
    return point.with(d, coordinate);
  }
}
