package bohm.beam;

import bohm.geometry.Domain;
import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Halo;
import bohm.grid.Transfer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Completes what rays have deposited in a block's cells and ghosts, and turns it into densities.
 */
public final class DepositGrid {
  private final Domain domain;

  /** For each axis, the transfer of the ghosts' sums to their owners. */
  private final Transfer[] returns;

  private final double[][] inverseMeasure = new double[3][];

  DepositGrid(Domain domain) {
    this.domain = domain;
    Block block = domain.block;
    returns = new Transfer[block.box().isEmpty() ? 0 : domain.dimensions];
    Arrays.setAll(
        returns, d -> Halo.inward(domain.world, domain.partition, block, d, domain.ionsWrap(d)));
    for (int d = 0; d < 3; d++) {
      Axis axis = domain.grid.axis(d);
      boolean present = d < domain.dimensions;
      inverseMeasure[d] =
          IntStream.range(block.box().low(d), block.box().high(d))
              .mapToDouble(cell -> present ? 1 / AxisLocator.measure(axis, cell) : 1)
              .toArray();
    }
  }

  /** Collective. Adds what lies in the ghosts to the cells that they stand for. */
  public void fold(double[] sums, double[] spare) {
    Block block = domain.block;
    for (int d = 0; d < returns.length; d++) {
      returns[d].run(new double[][] {sums}, new double[][] {spare});
      for (int side = 2 * d; side < 2 * d + 2; side++) {
        int edge = side % 2 == 0 ? block.box().low(d) : block.box().high(d) - 1;
        boolean mirror = domain.touches(side) && !domain.ionsWrap(d);
        double[] from = mirror ? sums : spare;
        int offset = mirror ? (2 * (side % 2) - 1) * block.stride(d) : 0;

        Box layer = block.box().grown(1, domain.dimensions).with(d, edge, edge + 1);
        layer.forEach(
            (i, j, k) -> sums[block.index(i, j, k)] += from[block.index(i, j, k) + offset]);
      }
    }
  }

  /** Turns folded sums into densities. */
  void toDensity(double[] sums, double quantum) {
    Box box = domain.block.box();
    for (int k = box.lowZ(); k < box.highZ(); k++) {
      for (int j = box.lowY(); j < box.highY(); j++) {
        double across =
            quantum * inverseMeasure[1][j - box.lowY()] * inverseMeasure[2][k - box.lowZ()];
        for (int i = 0, c = domain.block.index(box.lowX(), j, k); i < box.extent(0); i++) {
          sums[c + i] *= across * inverseMeasure[0][i];
        }
      }
    }
  }
}
