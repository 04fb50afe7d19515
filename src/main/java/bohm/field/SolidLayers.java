package bohm.field;

import bohm.geometry.Domain;
import bohm.grid.Spans;
import java.util.Arrays;

/** The solid cells near the plasma, layer by layer, into which values are continued from it. */
final class SolidLayers {
  private final Domain domain;

  /** The owned solid cells by their layer. */
  private final Spans[] layers;

  /** One in the plasma, two in the first layer and so on, and zero beyond the last. */
  private final byte[] depth;

  /** Collective. Finds some layers, and overwrites a spare array of zeros. */
  SolidLayers(Domain domain, int count, float[] spare) {
    this.domain = domain;
    depth = new byte[domain.block.size()];
    layers = new Spans[domain.bodies.isEmpty() ? 0 : count];
    domain.flagged(domain.block.stored(), Domain.FLUID).forEach(c -> depth[c] = 1);
    Arrays.setAll(layers, layer -> findLayer(layer, spare));
  }

  /** The owned solid cells that adjoin the plasma, in a domain with bodies. */
  Spans first() {
    return layers[0];
  }

  /** Collective. Continues some fields, whose ghosts are filled, from one layer on. */
  void extend(float[][] fields, int firstLayer) {
    for (int layer = firstLayer; layer < layers.length; layer++) {
      layers[layer].forEach(c -> extendTo(fields, c));
      domain.halo.exchange(fields);
    }
  }

  /** Collective. Finds the owned solid cells that adjoin the layer before, and sets their depth. */
  private Spans findLayer(int layer, float[] marks) {
    Spans found =
        new Spans(
            domain.block,
            domain.block.box(),
            c -> depth[c] == 0 && domain.solid[c] != 0 && adjoins(c, layer + 1));
    found.forEach(c -> marks[c] = layer + 2);
    domain.halo.exchange(new float[][] {marks});
    for (int c = 0; c < depth.length; c++) {
      if (marks[c] > 0) {
        depth[c] = (byte) marks[c];
      }
    }
    return found;
  }

  private boolean adjoins(int c, int beside) {
    for (int d = 0; d < domain.dimensions; d++) {
      if (depth[c - domain.block.stride(d)] == beside
          || depth[c + domain.block.stride(d)] == beside) {
        return true;
      }
    }
    return false;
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
