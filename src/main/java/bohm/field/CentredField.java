package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Box;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The electric field at cell centres, for whoever interpolates between them. It comes from the true
 * distances to surfaces, and is continued into the first layers of solid and beyond the sides.
 */
public final class CentredField {
  /**
   * For each axis, in the block's layout. Single precision is ample, and halves what a ray reads.
   */
  public final float[][] components;

  /** What takes the place of those close to sharp edges. */
  public final EdgeField nearEdges;

  private final Domain domain;
  private final Problem problem;
  private final SurfacePotentials surfaces;
  private final SharpeningFilter filter;

  /** The faces with a given potential beside owned cells. */
  private final SurfaceFace[] touched;

  /** For each of those, the one on its cell's other side, or else itself. */
  private final SurfaceFace[] opposite;

  private final SolidLayers solids;
  private final double[][] lowerWeight;
  private final double[][] upperWeight;

  /** Collective. */
  public CentredField(Domain domain, Problem problem, ElectricField electric) {
    this.domain = domain;
    this.problem = problem;
    surfaces = electric.surfaces;
    components = new float[domain.dimensions][domain.block.size()];
    nearEdges = new EdgeField(domain, electric);
    filter = new SharpeningFilter(domain, problem.composition());
    touched =
        Arrays.stream(surfaces.faces).filter(face -> face.ownsCell).toArray(SurfaceFace[]::new);
    opposite = opposites();
    lowerWeight = weights(0);
    upperWeight = weights(1);
    solids = new SolidLayers(domain, domain.dimensions, components[0]);
  }

  public static double bytesACell(int dimensions) {
    return dimensions * Float.BYTES + 1;
  }

  /** Collective. Takes the field of a potential whose ghosts are filled. */
  public void update(double[] phi) {
    for (int span = 0; span < domain.cells.count(); span++) {
      for (int d = 0; d < domain.dimensions; d++) {
        differentiate(span, phi, d);
      }
    }
    for (int n = 0; n < touched.length; n++) {
      differentiate(touched[n], opposite[n], phi);
    }
    complete(components, phi);
    nearEdges.update(phi);
  }

  /** Collective. Sharpens a field that is known in the owned plasma cells, and continues it. */
  public void complete(float[][] vector, double[] phi) {
    domain.halo.exchange(vector);
    extendBeyondSides(vector);
    filter.apply(vector, phi);
    domain.halo.exchange(vector);
    solids.extend(vector, 0);
    extendBeyondSides(vector);
  }

  private void extendBeyondSides(float[][] vector) {
    for (int side = 0; side < 2 * domain.dimensions; side++) {
      extendBeyond(vector, side);
    }
  }

  private SurfaceFace[] opposites() {
    // The faces come axis by axis, in the order of their slots.
    long[] keys =
        Arrays.stream(touched).mapToLong(face -> (long) face.axis << 32 | face.slot).toArray();
    SurfaceFace[] found = touched.clone();
    for (int n = 0; n < keys.length; n++) {
      if (touched[n].outward < 0) {
        int upper = Arrays.binarySearch(keys, keys[n] + domain.block.stride(touched[n].axis));
        if (upper >= 0) {
          found[n] = touched[upper];
          found[upper] = touched[n];
        }
      }
    }
    return found;
  }

  /** The slope of the parabola through three centres. A closed face has none of its own. */
  private void differentiate(int span, double[] phi, int d) {
    int stride = domain.block.stride(d);
    int coupled = 1 << (Domain.COUPLED + d);
    int along = d == 0 ? 1 : 0;
    byte[] flags = domain.flags;
    double[] lower = lowerWeight[d];
    double[] upper = upperWeight[d];
    float[] field = components[d];
    for (int c = domain.cells.start(span),
            end = domain.cells.end(span),
            m = domain.cells.position(span, d);
        c < end;
        c++, m += along) {
      double below = (flags[c] & coupled) == 0 ? 0 : phi[c - stride] - phi[c];
      double above = (flags[c + stride] & coupled) == 0 ? 0 : phi[c] - phi[c + stride];
      field[c] = (float) (below * lower[m] + above * upper[m]);
    }
  }

  /**
   * For each axis and cell, the weight in its field of the drop across its lower (0) or upper (1)
   * face.
   */
  private double[][] weights(int face) {
    return Arrays.stream(domain.metrics)
        .map(metrics -> metrics.inverseDistance)
        .map(
            inverse ->
                IntStream.range(0, Math.max(0, inverse.length - 1))
                    .mapToDouble(
                        m -> inverse[m + face] * inverse[m + face] / (inverse[m] + inverse[m + 1]))
                    .toArray())
        .toArray(double[][]::new);
  }

  /** The same for a cell that has a surface in place of a neighbour. */
  private void differentiate(SurfaceFace face, SurfaceFace other, double[] phi) {
    double near = face.outward * surfaces.wholeField(face, phi);
    double far;
    double reach;
    if (other.slot != face.slot) {
      far = other.outward * surfaces.wholeField(other, phi);
      reach = other.distance;
    } else {
      int stride = face.outward * domain.block.stride(face.axis);
      reach =
          1
              / domain
                  .metrics[face.axis]
                  .inverseDistance[domain.position(face.slot - stride, face.axis)];
      far =
          domain.has(face.slot - stride, Domain.COUPLED + face.axis)
              ? face.outward * (phi[face.cell - stride] - phi[face.cell]) / reach
              : 0;
    }
    components[face.axis][face.cell] =
        (float) ((near * reach + far * face.distance) / (reach + face.distance));
  }

  /** A side with no field across it is a mirror. Through any other, the field goes straight on. */
  private void extendBeyond(float[][] vector, int side) {
    int d = side / 2;
    int outward = 2 * (side % 2) - 1;
    int ghost = outward < 0 ? -1 : domain.grid.axis(d).cells();
    Box stored = domain.block.stored();
    if (domain.ionsWrap(d) || !domain.touches(side)) {
      return;
    }
    boolean mirror = problem.sides().get(side).potential() instanceof PotentialBoundary.Neumann;
    int inward = -outward * domain.block.stride(d);
    for (int e = 0; e < vector.length; e++) {
      float[] field = vector[e];
      int sign = e == d ? -1 : 1;
      stored
          .with(d, ghost, ghost + 1)
          .forEach(
              (i, j, k) -> {
                int c = domain.block.index(i, j, k);
                field[c] =
                    mirror
                        ? sign * field[c + inward]
                        : 2 * field[c + inward] - field[c + 2 * inward];
              });
    }
  }
}
