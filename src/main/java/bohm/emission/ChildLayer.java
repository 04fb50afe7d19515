package bohm.emission;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceAreas.Patch;
import bohm.grid.Axis;
import bohm.grid.Grid;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;

/**
 * The first cells in front of an emitting patch in a run in time, if they are too wide for its
 * virtual cathode. Particles there would pass in bursts, and far too few, so Langmuir's solution
 * across the layer tells how much of the emission gets out. The particles start as if its barrier
 * lay on the surface.
 *
 * @param start the patch's point
 * @param cell the stored cell at whose centre the layer ends
 * @param k that of a {@link PlanarSheath}
 * @param energy the least that the ions start with, over their charge
 * @param temperature theirs along the normal, over their charge
 */
public record ChildLayer(
    int surface, Point start, int cell, double width, double k, double energy, double temperature) {
  private static final double CELLS = 1.5;

  /** The grid resolves a virtual cathode that lies this share of the layer from its surface. */
  private static final double RESOLVED = 0.2;

  /**
   * Langmuir's greatest distance of the barrier, over Child's gap for a fall of one temperature.
   */
  private static final double FARTHEST_BARRIER = 2.554 / 1.255;

  /** A half-Maxwellian's gap over Child's, by the root of its temperature over the fall. */
  private static final UnivariateFunction WARM = warmOverColdGap();

  /** That of a patch in an owned cell; empty if the grid needs none, or has no room for it. */
  static Optional<ChildLayer> of(
      Domain domain, int surface, Patch patch, double k, double energy, double temperature) {
    int[] index = new int[3];
    for (int d = 0; d < domain.dimensions; d++) {
      Axis axis = domain.grid.axis(d);
      int from = axis.cellAt(patch.outside().coordinate(d));
      int to =
          axis.cellAt(
              patch.point().coordinate(d)
                  + CELLS * axis.width(from) * patch.normal().coordinate(d));
      index[d] = Math.max(from - Grid.GHOSTS, Math.min(from + Grid.GHOSTS, to));
    }
    int cell = domain.block.index(index[0], index[1], index[2]);
    double width = domain.centre(cell).minus(patch.point()).dot(patch.normal());
    return domain.has(cell, Domain.FLUID)
            && PlanarSheath.childGap(k, energy + temperature) < RESOLVED * width
        ? Optional.of(new ChildLayer(surface, patch.outside(), cell, width, k, energy, temperature))
        : Optional.empty();
  }

  /**
   * The share that passes, given the fall of the potential across the layer. The cells can hold a
   * barrier of about one temperature themselves, so that much is always taken to fall.
   */
  public double passing(double fall) {
    double voltage = Math.max(temperature, energy + fall);
    double gap =
        PlanarSheath.childGap(k, voltage)
            * (temperature > 0 ? WARM.value(Math.sqrt(temperature / voltage)) : 1);
    return Math.min(1, gap * gap / (width * width));
  }

  /**
   * The share by which the current of a diode with some voltage is too small, as the barrier has in
   * truth a height and a distance from the surface.
   */
  public double neglect(double passing, double voltage) {
    double warmth = temperature / voltage;
    return -1.5 * warmth * StrictMath.log(passing)
        + 2 * FARTHEST_BARRIER * (1 - Math.sqrt(passing)) * StrictMath.pow(warmth, 0.75);
  }

  private static UnivariateFunction warmOverColdGap() {
    double[] roots = IntStream.rangeClosed(0, 16).mapToDouble(n -> n / 16.0).toArray();
    return new LinearInterpolator()
        .interpolate(
            roots,
            Arrays.stream(roots)
                .map(
                    root ->
                        root > 0
                            ? new PlanarSheath(1, 0, root * root, 1).limitingWidth()
                                / PlanarSheath.childGap(1, 1)
                            : 1)
                .toArray());
  }
}
