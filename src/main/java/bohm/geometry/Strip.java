package bohm.geometry;

import bohm.grid.Metrics;
import bohm.grid.Spans;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Work arrays for one strip, which is a run of cells or faces along x. All are indexed from zero.
 *
 * <p>The JIT compiler vectorises a loop only if every array in it has the same index, and the body
 * is short and has no branch. A stencil's shifted indices rule that out. So kernels copy the rows
 * that they need, which the cache makes nearly free, and work on them in small loops that then run
 * three times as fast. The arrays are valid until the next {@link #select}.
 */
public class Strip {
  private static final int ARRAYS = 32;
  private static final VarHandle EIGHT_FLAGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** The strip's first place in the block, and its length. */
  public int start;

  public int count;

  public final Domain domain;
  private final double[][] arrays = new double[ARRAYS][Spans.LONGEST + 1];
  private final int[] position = new int[3];
  private int lent;

  public Strip(Domain domain) {
    this.domain = domain;
  }

  /** Moves to a strip, and takes back all arrays. */
  public Strip select(Spans spans, int span) {
    start = spans.start(span);
    count = spans.end(span) - start;
    for (int d = 0; d < 3; d++) {
      position[d] = spans.position(span, d);
    }
    lent = 0;
    return this;
  }

  /** Moves to a single place. */
  public Strip select(int c) {
    start = c;
    count = 1;
    for (int d = 0; d < 3; d++) {
      position[d] = domain.position(c, d);
    }
    lent = 0;
    return this;
  }

  /** Where the strip starts in the {@link Metrics} of an axis. */
  public int position(int d) {
    return position[d];
  }

  /** The number of arrays in use, to pass to {@link #giveBack} later. */
  public int mark() {
    return lent;
  }

  /** Frees the arrays taken since a mark, so that they are reused while still in the cache. */
  public void giveBack(int mark) {
    lent = mark;
  }

  /** A work array whose contents are undefined. */
  public double[] blank() {
    return arrays[lent++];
  }

  public double[] filled(double value) {
    double[] row = blank();
    Arrays.fill(row, 0, count, value);
    return row;
  }

  public double[] copy(double[] row) {
    return copy(row, 0);
  }

  /** As many values as the strip has places, from an index on. */
  double[] copy(double[] values, int from) {
    double[] row = blank();
    System.arraycopy(values, from, row, 0, count);
    return row;
  }

  /** A copy of a field's values on the strip. */
  public double[] own(double[] field) {
    return shifted(field, 0);
  }

  /** A field one place down an axis: for a strip of faces, in the cells below them. */
  public double[] below(double[] field, int d) {
    return shifted(field, -domain.block.stride(d));
  }

  public double[] shifted(double[] field, int offset) {
    return copy(field, start + offset);
  }

  /**
   * A field in the cells beside a strip of cells, with a cell's own value where the face between
   * them lacks a flag.
   *
   * @param side -1 for below, and +1 for above
   */
  public double[] beside(double[] field, int d, int side, int flag) {
    int stride = domain.block.stride(d);
    double[] row = shifted(field, side * stride);
    byte[] flags = domain.flags;
    int faces = start + (side > 0 ? stride : 0);
    int bit = 1 << (flag + d);
    long bits = bit * 0x0101_0101_0101_0101L;
    for (int i = 0; i < count; ) {
      if (i + 8 <= count && ((long) EIGHT_FLAGS.get(flags, faces + i) & bits) == bits) {
        i += 8;
        continue;
      }
      if ((flags[faces + i] & bit) == 0) {
        row[i] = field[start + i];
      }
      i++;
    }
    return row;
  }

  /** One of an axis's {@link Metrics} along the strip, moved by some places along that axis. */
  public double[] metric(double[] table, int d, int moved) {
    return d > 0 ? filled(table[position[d] + moved]) : copy(table, position[0] + moved);
  }

  /** For a strip of faces, the means over their dual cells of the values below and above. */
  public double[] dual(double[] lower, double[] upper, int d) {
    double[] dual = metric(domain.metrics[d].lowerShare, d, 0);
    for (int i = 0; i < count; i++) {
      dual[i] = dual[i] * lower[i] + (1 - dual[i]) * upper[i];
    }
    return dual;
  }

  /** For a strip of faces, the gradient of a cell field. */
  public double[] gradient(double[] field, int d) {
    double[] gradient = metric(domain.metrics[d].inverseDistance, d, 0);
    int stride = domain.block.stride(d);
    for (int i = 0; i < count; i++) {
      gradient[i] *= field[start + i] - field[start + i - stride];
    }
    return gradient;
  }

  /** For a strip of cells, the divergence of a face field. */
  public double[] divergence(double[][] field) {
    double[] divergence = blank();
    double[] alongX = field[0];
    double[] inverseWidth = domain.metrics[0].inverseWidth;
    for (int i = 0, m = position[0]; i < count; i++) {
      divergence[i] = inverseWidth[m + i] * (alongX[start + i + 1] - alongX[start + i]);
    }
    for (int d = 1; d < field.length; d++) {
      double[] values = field[d];
      int stride = domain.block.stride(d);
      double lowerArea = domain.metrics[d].lowerArea[position[d]];
      double upperArea = domain.metrics[d].upperArea[position[d]];
      for (int i = 0; i < count; i++) {
        divergence[i] += upperArea * values[start + i + stride] - lowerArea * values[start + i];
      }
    }
    return divergence;
  }

  /**
   * Some rates, plus a multiple of the cells that are crossed along an axis in unit time: at the
   * higher speed on a cell's faces, plus one, plus the root of the larger drop in a potential
   * across them.
   *
   * @param upper the offset of a cell's upper velocity
   */
  public double[] plusCrossings(
      double[] rates, int d, double weight, double[] u, int upper, double[] potential) {
    int mark = mark();
    double[] lowerSpeed = own(u);
    double[] upperSpeed = shifted(u, upper);
    // Beside the axis of symmetry the outer face drains a ring twice as fast as 1 / h says.
    double[] area = metric(domain.metrics[d].upperArea, d, 0);
    for (int i = 0; i < count; i++) {
      rates[i] += weight * area[i] * Math.max(Math.abs(lowerSpeed[i]), Math.abs(upperSpeed[i]));
    }
    double[] phi = own(potential);
    double[] drop = beside(potential, d, -1, Domain.OPEN);
    double[] above = beside(potential, d, 1, Domain.OPEN);
    double[] inverseWidth = metric(domain.metrics[d].inverseWidth, d, 0);
    for (int i = 0; i < count; i++) {
      drop[i] = Math.max(Math.abs(phi[i] - drop[i]), Math.abs(above[i] - phi[i]));
    }
    for (int i = 0; i < count; i++) {
      rates[i] += weight * inverseWidth[i] * (1 + Math.sqrt(drop[i]));
    }
    giveBack(mark);
    return rates;
  }

  /** For a strip of faces, the log means of a cell field below and above. */
  public double[] logMean(double[] field, int d) {
    return logMean(below(field, d), own(field));
  }

  public double[] logMean(double[] lower, double[] upper) {
    double[] mean = blank();
    LogMean.ofRows(lower, upper, mean, arrays[lent], count);
    return mean;
  }

  /** The largest of some values that are not negative, or NaN if one is. */
  public double largest(double[] row) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, row[i]);
    }
    return largest;
  }

  /** Writes an array to the strip's places in a field. */
  public void store(double[] row, double[] field) {
    System.arraycopy(row, 0, field, start, count);
  }
}
