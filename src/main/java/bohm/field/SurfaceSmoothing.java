package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Spans;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Evens out what lands on neighbouring cells of a surface. The steps of a staircase take unequal
 * shares of an even flux, which would show as a ripple in the potential, and far more in the
 * charge.
 *
 * <p>It is a diffusion along the surface, which keeps the sum and leaves an even density as it is.
 * Only cells that face the same body in the same way are neighbours, so nothing passes round a
 * corner or through a sheet.
 */
public final class SurfaceSmoothing {
  /** They spread a landing over an rms width of 1.4 cells. */
  private static final int PASSES = 3;

  private final Domain domain;
  private final double[] area;

  /** The owned cells beside the surfaces. */
  private final int[] cells;

  /** For each of those, its neighbours, and the share of the difference that it takes from each. */
  private final int[][] neighbours;

  private final double[][] shares;

  /** Collective. Takes the faces of the owned cells, and the true area beside each cell. */
  public SurfaceSmoothing(Domain domain, List<SurfaceFace> faces, double[] area) {
    this.domain = domain;
    this.area = area;
    cells = faces.stream().mapToInt(face -> face.cell).distinct().toArray();
    double[] ways = domain.block.doubles();
    double[] bodies = domain.block.doubles();
    for (SurfaceFace face : faces) {
      ways[face.cell] += 1 << (2 * face.axis + (face.outward + 1) / 2);
      bodies[face.cell] = Math.max(bodies[face.cell], face.surface);
    }
    domain.halo.exchange(ways, bodies);
    neighbours = new int[cells.length][];
    double[] offered = domain.block.doubles();
    for (int n = 0; n < cells.length; n++) {
      neighbours[n] = neighbours(cells[n], ways, bodies);
      offered[cells[n]] = area[cells[n]] / (neighbours[n].length + 1);
    }
    domain.halo.exchange(offered);
    shares = new double[cells.length][];
    for (int n = 0; n < cells.length; n++) {
      int c = cells[n];
      shares[n] =
          Arrays.stream(neighbours[n])
              .mapToDouble(other -> Math.min(offered[c], offered[other]) / area[c])
              .toArray();
    }
  }

  /** Collective. Turns what has landed beside each owned cell into a smooth density by area. */
  public void toDensity(double[] landed) {
    double[] next = new double[cells.length];
    Arrays.stream(cells).forEach(c -> landed[c] /= area[c]);
    for (int pass = 0; pass < PASSES; pass++) {
      domain.halo.exchange(landed);
      for (int n = 0; n < cells.length; n++) {
        next[n] = landed[cells[n]];
        for (int m = 0; m < neighbours[n].length; m++) {
          next[n] += shares[n][m] * (landed[neighbours[n][m]] - landed[cells[n]]);
        }
      }
      for (int n = 0; n < cells.length; n++) {
        landed[cells[n]] = next[n];
      }
    }
  }

  private int[] neighbours(int c, double[] ways, double[] bodies) {
    IntStream.Builder near = IntStream.builder();
    Spans.all(domain.block, domain.around(c, 1)).forEach(near);
    return near.build()
        .filter(
            other ->
                other != c
                    && ((int) ways[other] & (int) ways[c]) != 0
                    && bodies[other] == bodies[c])
        .toArray();
  }
}
