package bohm.field;

import bohm.geometry.Domain;
import bohm.grid.Box;
import bohm.grid.Spans;
import java.util.Arrays;
import java.util.BitSet;

/** The solid cells near the plasma, layer by layer, into which values are continued from it. */
final class SolidLayers {
  private final Domain domain;

  /** The owned solid cells by their layer. */
  private final int[][] layers;

  /** One in the plasma, two in the first layer and so on, and zero beyond the last. */
  private final byte[] depth;

  /** Collective. Finds some layers, and overwrites a spare array of zeros. */
  SolidLayers(Domain domain, int count, float[] spare) {
    this.domain = domain;
    depth = new byte[domain.block.size()];
    layers = new int[domain.bodies.isEmpty() ? 0 : count][];
    Spans plasma = domain.flagged(domain.block.stored(), Domain.FLUID);
    for (int span = 0; span < plasma.count(); span++) {
      Arrays.fill(depth, plasma.start(span), plasma.end(span), (byte) 1);
    }
    Arrays.setAll(layers, layer -> findLayer(layer, spare));
  }

  /** The owned solid cells that adjoin the plasma. */
  int[] first() {
    return layers.length > 0 ? layers[0] : new int[0];
  }

  /** Collective. Continues some fields, whose ghosts are filled, from one layer on. */
  void extend(float[][] fields, int firstLayer) {
    for (int layer = firstLayer; layer < layers.length; layer++) {
      for (int c : layers[layer]) {
        extendTo(fields, c);
      }
      domain.halo.exchange(fields);
    }
  }

  /** Collective. Finds the owned solid cells that adjoin the layer before, and sets their depth. */
  private int[] findLayer(int layer, float[] marks) {
    BitSet found = new BitSet();
    Box own = domain.block.box();
    for (int k = own.lowZ(); k < own.highZ() && !own.isEmpty(); k++) {
      for (int j = own.lowY(); j < own.highY(); j++) {
        int start = domain.block.index(own.lowX(), j, k);
        for (int n = 0; n < 2 * domain.dimensions; n++) {
          markAdjoining(
              found,
              start,
              start + own.extent(0),
              (2 * (n & 1) - 1) * domain.block.stride(n >> 1),
              layer + 1);
        }
      }
    }
    found.stream().forEach(c -> marks[c] = layer + 2);
    domain.halo.exchange(new float[][] {marks});
    for (int c = 0; c < depth.length; c++) {
      if (marks[c] > 0) {
        depth[c] = (byte) marks[c];
      }
    }
    return found.stream().toArray();
  }

  /** Marks the deep solid cells of a row that have a neighbour of some depth at an offset. */
  private void markAdjoining(BitSet found, int start, int end, int offset, int beside) {
    for (int c = start; c < end; c++) {
      int alike = Arrays.mismatch(depth, c, end, depth, c + offset, end + offset);
      if (alike < 0) {
        return;
      }
      c += alike;
      if (depth[c] == 0 && depth[c + offset] == beside && domain.solid[c] != 0) {
        found.set(c);
      }
    }
  }

  /** The mean of what the neighbours nearer to the plasma give, each along its own line. */
  private void extendTo(float[][] vector, int c) {
    for (float[] field : vector) {
      float sum = 0;
      int count = 0;
      for (int n = 0; n < 2 * domain.dimensions; n++) {
        int stride = (2 * (n & 1) - 1) * domain.block.stride(n >> 1);
        if (depth[c + stride] == depth[c] - 1) {
          int farther = depth[c + 2 * stride];
          sum +=
              farther > 0 && farther < depth[c]
                  ? 2 * field[c + stride] - field[c + 2 * stride]
                  : field[c + stride];
          count++;
        }
      }
      field[c] = sum / count;
    }
  }
}
