package bohm.field;

import bohm.elliptic.Scratch;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The potential whose gradient particles feel. It is {@linkplain ScreeningFilter smoothed}, and
 * continued into the solids and beyond the sides, so that the line from each plasma cell passes
 * through the value on the true surface.
 */
public final class ContinuedPotential {
  /** In the block's layout, ghosts included. */
  public final double[] potential;

  /** The same in single precision, in which it is continued. */
  private final float[] values;

  private final Domain domain;
  private final List<Surface> sides;
  private final ElectricField field;
  private final ScreeningFilter filter;
  private final SolidLayers solids;

  /**
   * For each of a cell's sides, numbered as the grid's are, the rise of the potential from its
   * centre to the next one. It is zero but where a surface lies between them.
   */
  private final float[][] rises;

  /** Those, and then the values. */
  private final float[][] exchanged;

  /** Collective. */
  public ContinuedPotential(
      Domain domain, Problem problem, ElectricField field, ScreeningFilter filter) {
    sides = problem.sides();
    this.domain = domain;
    this.field = field;
    this.filter = filter;
    potential = new double[domain.block.size()];
    values = new float[domain.block.size()];
    // A particle may lie in a solid cell that only a corner joins to the plasma, and reads beyond.
    solids = new SolidLayers(domain, domain.dimensions + 2, values);
    rises = new float[2 * domain.dimensions][domain.block.size()];
    exchanged = Arrays.copyOf(rises, rises.length + 1);
    exchanged[rises.length] = values;
  }

  public static double bytesACell(int dimensions) {
    return (1 + 2 * dimensions) * Float.BYTES + Double.BYTES + 1;
  }

  /** Collective. Takes a potential whose ghosts are filled, and the surfaces' present values. */
  public void update(double[] phi) {
    try (Scratch.Loan loan = field.scratch.lend()) {
      double[] smoothed = loan.first();
      Arrays.fill(smoothed, 0);
      domain.cells.copy(phi, smoothed);
      filter.smoothPotential(smoothed, loan.second());
      domain.cells.forEach(c -> values[c] = (float) smoothed[c]);
    }
    findRises(phi);
    domain.halo.exchange(exchanged);
    if (!domain.bodies.isEmpty()) {
      solids.first().forEach(this::continueInto);
      domain.halo.exchange(values);
      solids.extend(new float[][] {values}, 1);
    }
    for (int side = 0; side < rises.length; side++) {
      continueBeyond(side);
    }
    for (int c = 0; c < values.length; c++) {
      potential[c] = values[c];
    }
  }

  /**
   * An open side is no mirror, so without a given potential the field goes straight on through it.
   */
  private void findRises(double[] phi) {
    for (int side = 0; side < rises.length; side++) {
      float[] rise = rises[side];
      int outward = outward(side);
      if (domain.grid.axis(side / 2).isPeriodic()) {
        forEachAt(side, c -> rise[c] = (float) (phi[c + outward] - phi[c]));
      } else if (sides.get(side).ions() instanceof IonBoundary.Open) {
        forEachAt(
            side,
            c ->
                rise[c] =
                    domain.has(c - outward, Domain.FLUID) ? values[c] - values[c - outward] : 0);
      }
    }
    for (SurfaceFace face : field.surfaces.faces) {
      if (face.ownsCell) {
        double inverseDistance =
            domain.metrics[face.axis].inverseDistance[domain.position(face.slot, face.axis)];
        rises[2 * face.axis + (face.outward > 0 ? 1 : 0)][face.cell] =
            (float) (-field.surfaces.wholeField(face, phi) / inverseDistance);
      }
    }
  }

  /** A solid cell takes the mean of what the plasma cells beside it give. */
  private void continueInto(int c) {
    float sum = 0;
    int count = 0;
    for (int side = 0; side < rises.length; side++) {
      int from = c - outward(side);
      if (domain.has(from, Domain.FLUID)) {
        sum += values[from] + rises[side][from];
        count++;
      }
    }
    values[c] = sum / count;
  }

  /** The ghosts take their cells' rises along later axes too, which then fill the corners. */
  private void continueBeyond(int side) {
    int outward = outward(side);
    forEachAt(
        side,
        c -> {
          values[c + outward] = values[c] + rises[side][c];
          for (int later = side / 2 * 2 + 2; later < rises.length; later++) {
            rises[later][c + outward] = rises[later][c];
          }
        });
  }

  /** Visits the stored cells at a side of the grid, unless ions pass through it to the other. */
  private void forEachAt(int side, IntConsumer visitor) {
    int d = side / 2;
    if (domain.touches(side) && !domain.ionsWrap(d)) {
      int edge = side % 2 == 0 ? 0 : domain.grid.axis(d).cells() - 1;
      domain
          .block
          .stored()
          .with(d, edge, edge + 1)
          .forEach((i, j, k) -> visitor.accept(domain.block.index(i, j, k)));
    }
  }

  /** From a cell's index to that of its neighbour on a side. */
  private int outward(int side) {
    return (2 * (side % 2) - 1) * domain.block.stride(side / 2);
  }
}
