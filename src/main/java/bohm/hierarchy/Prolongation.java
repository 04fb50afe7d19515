package bohm.hierarchy;

import bohm.elliptic.Elementary;
import bohm.elliptic.Scratch;
import bohm.fluid.Fluid;
import bohm.fluid.State;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Spans;
import bohm.grid.Transfer;
import bohm.model.Problem;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The state of a coarse grid, as the start of a finer one. Each rank fetches the coarse cells under
 * its own block, and interpolates linearly between those that hold plasma.
 */
public final class Prolongation {
  private final Domain fine;
  private final Block layout;

  /**
   * The potential, each species' density and mass flux along each axis, the caller's own, and last
   * a one in each plasma cell.
   */
  private final double[][] values;

  /**
   * For each axis and owned fine cell, the coarse centre below its own, and the next one's weight.
   */
  private final int[][] below = new int[3][];

  private final double[][] weight = new double[3][];

  /** One in the coarse cells that hold plasma. In the others, it and all values are zero. */
  private final double[] holdsPlasma;

  /** A coarse row at the y and z of a fine one. */
  private final double[] row;

  /** For a fine strip, one over the weight of the coarse plasma cells around each cell, or zero. */
  private final double[] scale = new double[Spans.LONGEST];

  /** Collective. Takes all that it needs, so that the coarse plasma's memory can be freed. */
  public Prolongation(Plasma coarse, Domain fine, List<double[]> more) {
    this.fine = fine;
    Domain from = coarse.domain;
    World world = from.world;
    layout = new Block(under(from.grid, fine.block.box()), 0, 0);
    Transfer transfer = new Transfer(world, from.block, layout);
    for (int rank = 0; rank < world.size(); rank++) {
      transfer.send(
          rank, from.block.box().intersection(under(from.grid, fine.partition.box(rank))));
      transfer.receive(rank, from.partition.box(rank).intersection(layout.box()));
    }
    List<double[]> sources = new ArrayList<>(List.of(coarse.field.potential()));

    double[] marks = from.block.doubles();
    from.cells.forEach(c -> marks[c] = 1);
    for (Fluid fluid : coarse.ions.fluids) {
      State state = fluid.state;
      sources.add(state.density);
      for (int d = 0; d < from.dimensions; d++) {
        double[] flux = from.block.doubles();
        int axis = d;
        from.cells.forEach(c -> flux[c] = state.density[c] * state.cellVelocity(c, axis));
        sources.add(flux);
      }
    }
    sources.addAll(more);
    sources.add(marks);
    values = new double[sources.size()][layout.size()];
    transfer.run(sources.toArray(double[][]::new), values);
    holdsPlasma = values[values.length - 1];
    row = new double[layout.box().extent(0)];
    for (int c = 0; c < holdsPlasma.length; c++) {
      if (holdsPlasma[c] == 0) {
        for (double[] field : values) {
          field[c] = 0;
        }
      }
    }
    for (int d = 0; d < 3; d++) {
      tabulate(from.grid.axis(d), d);
    }
  }

  /**
   * Collective. Fills the fine plasma's potential, and either all its fluids and the caller's own
   * arrays, or none of them.
   */
  public void fill(Plasma plasma, List<Fluid> fluids, List<double[]> more) {
    List<double[]> targets = new ArrayList<>(List.of(plasma.field.potential()));
    for (Fluid fluid : fluids) {
      targets.add(fluid.state.density);
      targets.addAll(List.of(fluid.state.velocity));
    }
    targets.addAll(more);
    double[][] arrays = targets.toArray(double[][]::new);
    for (int span = 0; span < fine.cells.count(); span++) {
      interpolate(span, arrays, fluids.size());
    }
    // Until here the velocity's arrays hold the mass flux in the cells.
    for (Fluid fluid : fluids) {
      fine.halo.exchange(fluid.state.density);
      fine.halo.exchange(fluid.state.velocity);
      for (int d = 0; d < fine.dimensions; d++) {
        toFaces(plasma, fluid, d);
      }
    }
  }

  private void interpolate(int span, double[][] arrays, int species) {
    int start = fine.cells.start(span);
    int count = fine.cells.end(span) - start;
    Arrays.fill(scale, 0, count, 1);
    interpolate(span, holdsPlasma, scale, 0);
    for (int i = 0; i < count; i++) {
      scale[i] = scale[i] > 0 ? 1 / scale[i] : 0;
    }
    for (int field = 0; field < arrays.length; field++) {
      interpolate(span, values[field], arrays[field], start);
    }
    for (int i = 0; i < count; i++) {
      if (scale[i] == 0) {
        arrays[0][start + i] = Elementary.log(Problem.VACUUM);
      }
    }
    for (int n = 0; n < species; n++) {
      raiseToVacuum(arrays[1 + n * (1 + fine.dimensions)], start, start + count);
    }
  }

  private static void raiseToVacuum(double[] density, int start, int end) {
    for (int c = start; c < end; c++) {
      density[c] = Math.max(density[c], Problem.VACUUM);
    }
  }

  /** Interpolates a field to a strip, first across y and z and then along x, times the scale. */
  private void interpolate(int span, double[] coarse, double[] target, int start) {
    int count = fine.cells.end(span) - fine.cells.start(span);
    int first = owned(span, 0);
    int[] left = below[0];
    double[] share = weight[0];
    blendRows(coarse, owned(span, 1), owned(span, 2), left[first], left[first + count - 1] + 2);
    for (int i = 0; i < count; i++) {
      int m = left[first + i];
      target[start + i] =
          scale[i] * ((1 - share[first + i]) * row[m] + share[first + i] * row[m + 1]);
    }
  }

  private void blendRows(double[] coarse, int j, int k, int from, int to) {
    int c = below[1][j] * layout.stride(1) + below[2][k] * layout.stride(2);
    int upY = fine.dimensions > 1 ? layout.stride(1) : 0;
    int upZ = fine.dimensions > 2 ? layout.stride(2) : 0;
    double y = weight[1][j];
    double z = weight[2][k];
    for (int m = from; m < to; m++) {
      row[m] =
          (1 - z) * ((1 - y) * coarse[c + m] + y * coarse[c + m + upY])
              + z * ((1 - y) * coarse[c + m + upZ] + y * coarse[c + m + upY + upZ]);
    }
  }

  /** Where a strip starts along an axis, counted from the first owned cell. */
  private int owned(int span, int d) {
    return fine.cells.position(span, d) + fine.block.stored().low(d) - fine.block.box().low(d);
  }

  private void toFaces(Plasma plasma, Fluid fluid, int d) {
    State state = fluid.state;
    double[] density = state.density;
    double[] u = state.velocity[d];
    int stride = fine.block.stride(d);
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] flux = loan.first();
      System.arraycopy(u, 0, flux, 0, u.length);
      Arrays.fill(u, 0);
      Spans faces = fine.faces[d];
      for (int span = 0; span < faces.count(); span++) {
        toFaces(flux, density, stride, u, faces.start(span), faces.end(span));
      }
      for (SurfaceFace face : fluid.surfaces.faces()) {
        if (face.axis == d) {
          u[face.slot] =
              face.outward * Math.max(0, face.outward * flux[face.cell] / density[face.cell]);
        }
      }
    }
  }

  private static void toFaces(
      double[] flux, double[] density, int stride, double[] u, int start, int end) {
    for (int c = start; c < end; c++) {
      double sum = flux[c] + flux[c - stride];
      if (sum != 0) {
        u[c] = sum / (density[c] + density[c - stride]);
      }
    }
  }

  private void tabulate(Axis coarse, int d) {
    Box box = fine.block.box();
    below[d] = new int[box.extent(d)];
    weight[d] = new double[box.extent(d)];
    for (int n = 0; n < box.extent(d) && d < fine.dimensions; n++) {
      double at = fine.grid.axis(d).centre(box.low(d) + n);
      int cell = centreBelow(coarse, at);
      below[d][n] = cell - layout.box().low(d);
      weight[d][n] =
          Math.max(0, Math.min(1, (at - coarse.centre(cell)) / coarse.distance(cell + 1)));
    }
  }

  /** The coarse cells that a box of fine ones reads. */
  private Box under(Grid coarse, Box box) {
    return box.isEmpty()
        ? Box.EMPTY
        : Box.of(
            d ->
                d < fine.dimensions
                    ? centreBelow(coarse.axis(d), fine.grid.axis(d).centre(box.low(d)))
                    : 0,
            d ->
                d < fine.dimensions
                    ? centreBelow(coarse.axis(d), fine.grid.axis(d).centre(box.high(d) - 1)) + 2
                    : 1);
  }

  private static int centreBelow(Axis axis, double at) {
    int cell = axis.cellAt(at);
    return Math.max(0, Math.min(axis.cells() - 2, at < axis.centre(cell) ? cell - 1 : cell));
  }
}
