package bohm.elliptic;

import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The operator {@code -div(c grad phi)}, integrated over cells. A face's conductance, c times its
 * area over its distance, is never stored: it comes from the axes' tables, a row at a time.
 */
public final class Stencil {
  final Parts parts;
  final Contacts contacts;
  final Block block;
  public final double permittivity;

  /** {@code geometry[d][e]} is axis e's factor in area over distance, for faces across axis d. */
  final double[][][] geometry = new double[3][3][];

  /**
   * The variable part of c on the faces: {@code c = permittivity + weight * addition}. It is empty
   * where c is constant.
   */
  private float[][] addition = {};

  private double weight;

  /** For each axis, the factor on the permittivity across each face. It is empty in a vacuum. */
  final double[][] relative;

  final SurfaceCharges charges;

  /** Whether c has changed since multigrid last took it. */
  boolean changed = true;

  private final byte[] flags;
  private final int coupled;
  private final double[] faces = new double[Spans.LONGEST];
  private final double[] flow = new double[Spans.LONGEST];

  /**
   * The arguments of a stencil.
   *
   * @param coupled the flag bit that tells whether the potential couples across a cell's lower face
   *     along x; those for y and z follow it
   * @param relative for each axis, the relative permittivity across each face; empty if that is one
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Parts(
      Grid grid,
      Block block,
      Contacts contacts,
      double permittivity,
      byte[] flags,
      int coupled,
      double[][] relative,
      SurfaceCharges charges) {}

  /** A stencil whose c is the permittivity. */
  public Stencil(Parts parts) {
    this.parts = parts;
    block = parts.block();
    contacts = parts.contacts();
    permittivity = parts.permittivity();
    flags = parts.flags();
    relative = parts.relative();
    charges = parts.charges();
    coupled = parts.coupled();
    Metrics[] metrics = Metrics.of(parts.grid(), block);
    for (int d = 0; d < 3; d++) {
      Metrics along = metrics[d];
      for (int e = 0; e < 3; e++) {
        geometry[e][d] = along.measure;
      }
      geometry[d][d] =
          IntStream.range(0, along.area.length)
              .mapToDouble(m -> along.area[m] * along.inverseDistance[m])
              .toArray();
    }
  }

  /** For each axis, the array of an addition to c on the faces, for the caller to fill. */
  public float[][] addition() {
    if (addition.length == 0) {
      addition = new float[block.dimensions()][block.size()];
    }
    return addition;
  }

  /** Makes c constant again. Every rank must call it. */
  public void dropAddition() {
    addition = new float[0][];
    weigh(0);
  }

  /** Sets the addition's weight in c. Whoever changes the addition calls this, on every rank. */
  public void weigh(double factor) {
    weight = factor;
    changed = true;
  }

  /**
   * The flux of x out of each cell of a strip. The array is indexed from zero, and is reused by the
   * next call.
   */
  double[] outflow(double[] x, Spans cells, int span) {
    setOutflowAlongX(x, cells, span);
    for (int d = 1; d < block.dimensions(); d++) {
      addOutflow(x, cells, span, d);
    }
    return flow;
  }

  /** What leaves one cell enters the next. */
  private void setOutflowAlongX(double[] x, Spans cells, int span) {
    double[] alongX = geometry[0][0];
    double across = across(cells, span, 0, 0);
    int start = cells.start(span);
    int m = cells.position(span, 0);
    double entering = coefficient(start, 0) * across * alongX[m] * (x[start - 1] - x[start]);
    for (int i = 0, count = cells.end(span) - start; i < count; i++) {
      int c = start + i;
      double leaving = coefficient(c + 1, 0) * across * alongX[m + i + 1] * (x[c] - x[c + 1]);
      flow[i] = leaving - entering;
      entering = leaving;
    }
  }

  private void addOutflow(double[] x, Spans cells, int span, int d) {
    double[] alongX = geometry[d][0];
    double below = across(cells, span, d, 0);
    double above = across(cells, span, d, 1);
    int s = block.stride(d);
    int start = cells.start(span);
    int m = cells.position(span, 0);
    for (int i = 0, count = cells.end(span) - start; i < count; i++) {
      int c = start + i;
      double down = coefficient(c, d) * below * (x[c] - x[c - s]);
      flow[i] += alongX[m + i] * (down + coefficient(c + s, d) * above * (x[c] - x[c + s]));
    }
  }

  /** The conductances of a strip's lower faces across an axis, in a reused array. */
  double[] conductances(Spans cells, int span, int d) {
    Arrays.fill(faces, 0, cells.end(span) - cells.start(span), 0);
    addConductances(cells, span, d, 0);
    return faces;
  }

  /** The sum of the conductances on the faces of each cell of a strip, in a reused array. */
  double[] couplings(Spans cells, int span) {
    Arrays.fill(faces, 0, cells.end(span) - cells.start(span), 0);
    for (int n = 0; n < 2 * block.dimensions(); n++) {
      addConductances(cells, span, n / 2, n % 2);
    }
    return faces;
  }

  boolean isCoupled(int c, int d) {
    return (flags[c] >> (coupled + d) & 1) != 0;
  }

  /** The product of a face's factors along y and z, which a strip shares. */
  private double across(Spans cells, int span, int d, int side) {
    return geometry[d][1][cells.position(span, 1) + (d == 1 ? side : 0)]
        * geometry[d][2][cells.position(span, 2) + (d == 2 ? side : 0)];
  }

  /** The value of c on a cell's lower face, or zero if the potential does not couple across it. */
  private double coefficient(int c, int d) {
    if (!isCoupled(c, d)) {
      return 0;
    }
    double medium = relative.length == 0 ? permittivity : permittivity * relative[d][c];
    return addition.length == 0 ? medium : medium + weight * addition[d][c];
  }

  /** Adds the conductances on one side of a strip of cells to the reused array. */
  private void addConductances(Spans cells, int span, int d, int side) {
    double[] alongX = geometry[d][0];
    double across = across(cells, span, d, side);
    int start = cells.start(span) + side * block.stride(d);
    int m = cells.position(span, 0) + (d == 0 ? side : 0);
    for (int i = 0, count = cells.end(span) - cells.start(span); i < count; i++) {
      faces[i] += coefficient(start + i, d) * across * alongX[m + i];
    }
  }
}
