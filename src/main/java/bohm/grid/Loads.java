package bohm.grid;

import java.util.Arrays;

/** The estimated cost of a grid's cells, on a coarse lattice, for each kind of work in a step. */
public final class Loads {
  private final Grid lattice;

  /** For each kind, a summed-area table: the cost of all cells below each lattice corner. */
  private final double[][] below;

  private final Block corners;

  /**
   * Takes each kind's cost in the lattice's cells, with x fastest. The lattice is a grid that was
   * {@linkplain Axis#resampled resampled}.
   */
  public Loads(Grid lattice, double[]... costs) {
    this.lattice = lattice;
    corners = new Block(Box.of(d -> 0, d -> lattice.axis(d).cells() + 1), 0, 0);
    Block cells = new Block(lattice.box(), 0, 0);
    below = new double[costs.length][corners.size()];
    for (int kind = 0; kind < costs.length; kind++) {
      double[] sums = below[kind];
      double[] cost = costs[kind];
      lattice
          .box()
          .forEach(
              (i, j, k) -> sums[corners.index(i + 1, j + 1, k + 1)] = cost[cells.index(i, j, k)]);
      for (int d = 0; d < 3; d++) {
        int stride = corners.stride(d);
        corners
            .box()
            .with(d, 1, corners.box().high(d))
            .forEach(
                (i, j, k) -> sums[corners.index(i, j, k)] += sums[corners.index(i, j, k) - stride]);
      }
    }
  }

  /** The cost of a cell, on average. */
  public double mean() {
    return total() / (double) lattice.cells();
  }

  /** The cost of all blocks together. */
  double total() {
    return Arrays.stream(below).mapToDouble(sums -> sums[sums.length - 1]).sum();
  }

  int kinds() {
    return below.length;
  }

  /** The cost of each block that the given cuts make, with x fastest. */
  double[] of(int kind, int[][] cuts) {
    Block knots = new Block(Box.of(d -> 0, d -> cuts[d].length), 0, 0);
    double[] sums = knots.doubles();
    knots
        .box()
        .forEach(
            (i, j, k) ->
                sums[knots.index(i, j, k)] =
                    below(below[kind], place(cuts, 0, i), place(cuts, 1, j), place(cuts, 2, k)));
    Block blocks = new Block(Box.of(d -> 0, d -> cuts[d].length - 1), 0, 0);
    double[] costs = blocks.doubles();
    blocks
        .box()
        .forEach(
            (i, j, k) -> {
              for (int n = 0; n < 8; n++) {
                costs[blocks.index(i, j, k)] +=
                    (Integer.bitCount(n) % 2 == 1 ? 1 : -1)
                        * sums[knots.index(i + (n & 1), j + (n >> 1 & 1), k + (n >> 2))];
              }
            });
    return costs;
  }

  private double place(int[][] cuts, int d, int cut) {
    return Math.min(
        Math.nextDown((double) lattice.axis(d).cells()),
        (double) cuts[d][cut] * lattice.axis(d).cells() / cuts[d][cuts[d].length - 1]);
  }

  private double below(double[] sums, double x, double y, double z) {
    double sum = 0;
    for (int n = 0; n < 8; n++) {
      sum +=
          weight(x, n & 1)
              * weight(y, n >> 1 & 1)
              * weight(z, n >> 2)
              * sums[corners.index((int) x + (n & 1), (int) y + (n >> 1 & 1), (int) z + (n >> 2))];
    }
    return sum;
  }

  private static double weight(double place, int upper) {
    return upper == 1 ? place - (int) place : 1 - (place - (int) place);
  }
}
