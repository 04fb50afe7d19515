package bohm.elliptic;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import bohm.grid.Spans;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The {@linkplain bohm.grid.VectorApi twin} of {@link Stencil}. */
public final class VectorStencil extends Stencil {
  private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

  /** As many floats as the widest vector has doubles. */
  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(S.vectorBitSize() / 2));

  private final double[] spare = new double[Spans.LONGEST];

  public VectorStencil(Parts parts) {
    super(parts);
  }

  @Override
  double[] outflow(double[] x, Spans cells, int span) {
    int start = cells.start(span);
    int count = cells.end(span) - start;
    if (count < S.length()) {
      return super.outflow(x, cells, span);
    }
    conductances(cells, span, 0, 0, lower);
    conductances(cells, span, 0, 1, upper);
    double[] sums = block.dimensions() == 2 ? spare : flow;
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      DoubleVector own = fromArray(S, x, start + i);
      fromArray(S, lower, i)
          .mul(own.sub(fromArray(S, x, start + i - 1)))
          .add(fromArray(S, upper, i).mul(own.sub(fromArray(S, x, start + i + 1))))
          .add(0)
          .intoArray(sums, i);
    }
    for (int d = 1; d < block.dimensions(); d++) {
      double[] more = sums == flow ? spare : flow;
      int stride = block.stride(d);
      int below = coupling(start, count, d);
      int above = coupling(start + stride, count, d);
      if (below < 0 || above < 0) {
        return super.outflow(x, cells, span);
      }
      addOutflow(
          x,
          start,
          cells.position(span, 0),
          count,
          d,
          below * across(cells, span, d, 0),
          above * across(cells, span, d, 1),
          sums,
          more);
      sums = more;
    }
    return flow;
  }

  private void addOutflow(
      double[] x,
      int start,
      int position,
      int count,
      int d,
      double below,
      double above,
      double[] sums,
      double[] more) {
    double[] alongX = geometry[d][0];
    int stride = block.stride(d);
    if (addition.length == 0) {
      for (int n = 0; n < count; n += S.length()) {
        int i = Math.min(n, count - S.length());
        DoubleVector own = fromArray(S, x, start + i);
        DoubleVector measure = fromArray(S, alongX, position + i);
        fromArray(S, sums, i)
            .add(
                measure
                    .mul(permittivity * below)
                    .mul(own.sub(fromArray(S, x, start + i - stride)))
                    .add(
                        measure
                            .mul(permittivity * above)
                            .mul(own.sub(fromArray(S, x, start + i + stride)))))
            .intoArray(more, i);
      }
      return;
    }
    float[] added = addition[d];
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      DoubleVector own = fromArray(S, x, start + i);
      DoubleVector measure = fromArray(S, alongX, position + i);
      DoubleVector one =
          (DoubleVector) FloatVector.fromArray(HALF, added, start + i).convertShape(F2D, S, 0);
      DoubleVector other =
          (DoubleVector)
              FloatVector.fromArray(HALF, added, start + i + stride).convertShape(F2D, S, 0);
      fromArray(S, sums, i)
          .add(
              one.mul(weight)
                  .add(permittivity)
                  .mul(below)
                  .mul(measure)
                  .mul(own.sub(fromArray(S, x, start + i - stride)))
                  .add(
                      other
                          .mul(weight)
                          .add(permittivity)
                          .mul(above)
                          .mul(measure)
                          .mul(own.sub(fromArray(S, x, start + i + stride)))))
          .intoArray(more, i);
    }
  }

  @Override
  void fill(int d, int start, int position, int count, double across, double[] row) {
    double[] alongX = geometry[d][0];
    if (count < S.length()) {
      super.fill(d, start, position, count, across, row);
    } else if (addition.length == 0) {
      for (int n = 0; n < count; n += S.length()) {
        int i = Math.min(n, count - S.length());
        fromArray(S, alongX, position + i).mul(permittivity * across).intoArray(row, i);
      }
    } else {
      float[] added = addition[d];
      for (int n = 0; n < count; n += S.length()) {
        int i = Math.min(n, count - S.length());
        ((DoubleVector) FloatVector.fromArray(HALF, added, start + i).convertShape(F2D, S, 0))
            .mul(weight)
            .add(permittivity)
            .mul(across)
            .mul(fromArray(S, alongX, position + i))
            .intoArray(row, i);
      }
    }
  }
}
