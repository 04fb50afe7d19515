package bohm.geometry;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.MAX;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The {@linkplain bohm.grid.VectorApi twin} of {@link Strip}. */
public final class VectorStrip extends Strip {
  private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

  public VectorStrip(Domain domain) {
    super(domain);
  }

  /** A lent array has room for a whole number of vectors, so the last may pass the strip's end. */
  @Override
  public double[] filled(double value) {
    double[] row = blank();
    DoubleVector values = DoubleVector.broadcast(S, value);
    for (int n = 0; n < count; n += S.length()) {
      values.intoArray(row, n);
    }
    return row;
  }

  @Override
  public double[] gradient(double[] field, int d) {
    if (count < S.length()) {
      return super.gradient(field, d);
    }
    double[] gradient = blank();
    double[] inverseDistance = metric(domain.metrics[d].inverseDistance, d, 0);
    int below = start - domain.block.stride(d);
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      fromArray(S, field, start + i)
          .sub(fromArray(S, field, below + i))
          .mul(fromArray(S, inverseDistance, i))
          .intoArray(gradient, i);
    }
    giveBack(mark() - 1);
    return gradient;
  }

  @Override
  public double[] divergence(double[][] field) {
    if (count < S.length()) {
      return super.divergence(field);
    }
    double[] divergence = blank();
    double[] inverseWidth = domain.metrics[0].inverseWidth;
    double[] fx = field[0];
    double[] fy = field[Math.min(1, field.length - 1)];
    double[] fz = field[field.length - 1];
    int sy = domain.block.stride(1);
    int sz = domain.block.stride(2);
    double lowerY = domain.metrics[1].lowerArea[position(1)];
    double upperY = domain.metrics[1].upperArea[position(1)];
    double lowerZ = domain.metrics[2].lowerArea[position(2)];
    double upperZ = domain.metrics[2].upperArea[position(2)];
    for (int n = 0, m = position(0); n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      DoubleVector sum =
          fromArray(S, fx, c + 1).sub(fromArray(S, fx, c)).mul(fromArray(S, inverseWidth, m + i));
      if (field.length > 1) {
        sum = sum.add(fromArray(S, fy, c + sy).mul(upperY).sub(fromArray(S, fy, c).mul(lowerY)));
      }
      if (field.length > 2) {
        sum = sum.add(fromArray(S, fz, c + sz).mul(upperZ).sub(fromArray(S, fz, c).mul(lowerZ)));
      }
      sum.intoArray(divergence, i);
    }
    return divergence;
  }

  @Override
  public double[] plusCrossings(
      double[] rates, int d, double weight, double[] u, int upper, double[] potential) {
    if (count < S.length()) {
      return super.plusCrossings(rates, d, weight, u, upper, potential);
    }
    double[] sum = blank();
    double[] area = metric(domain.metrics[d].upperArea, d, 0);
    double[] inverseWidth = metric(domain.metrics[d].inverseWidth, d, 0);
    double[] below = beside(potential, d, -1, Domain.OPEN);
    double[] above = beside(potential, d, 1, Domain.OPEN);
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      DoubleVector phi = fromArray(S, potential, start + i);
      DoubleVector speed =
          fromArray(S, u, start + i).abs().max(fromArray(S, u, start + i + upper).abs());
      DoubleVector drop =
          phi.sub(fromArray(S, below, i)).abs().max(fromArray(S, above, i).sub(phi).abs());
      fromArray(S, rates, i)
          .add(fromArray(S, area, i).mul(weight).mul(speed))
          .add(fromArray(S, inverseWidth, i).mul(weight).mul(drop.sqrt().add(1)))
          .intoArray(sum, i);
    }
    giveBack(mark() - 4);
    return sum;
  }

  @Override
  public double[] logMean(double[] field, int d) {
    if (count < S.length()) {
      return super.logMean(field, d);
    }
    double[] mean = blank();
    double[] squares = blank();
    int below = start - domain.block.stride(d);
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      DoubleVector a = fromArray(S, field, below + i);
      DoubleVector b = fromArray(S, field, start + i);
      DoubleVector sum = a.add(b);
      DoubleVector f = a.sub(b).div(sum);
      DoubleVector s = f.mul(f);
      DoubleVector p = s.mul(LogMean.P4).add(LogMean.P3).mul(s).add(LogMean.P2);
      DoubleVector q = s.mul(LogMean.Q4).add(LogMean.Q3).mul(s).add(LogMean.Q2);
      sum.mul(p.mul(s).add(LogMean.P1).mul(s).add(LogMean.P0))
          .div(q.mul(s).add(LogMean.Q1).mul(s).add(LogMean.Q0))
          .intoArray(mean, i);
      s.intoArray(squares, i);
    }
    replaceDistant(field, below, squares, mean);
    giveBack(mark() - 1);
    return mean;
  }

  /** Apart from the loop above, whose vectors a call would push out of the registers. */
  private void replaceDistant(double[] field, int below, double[] squares, double[] mean) {
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      if (fromArray(S, squares, i).compare(GT, LogMean.CLOSE).anyTrue()) {
        for (int lane = n; lane < i + S.length(); lane++) {
          if (squares[lane] > LogMean.CLOSE) {
            mean[lane] = LogMean.ofDistant(field[below + lane], field[start + lane]);
          }
        }
      }
    }
  }

  @Override
  public double largest(double[] row) {
    if (count < S.length()) {
      return super.largest(row);
    }
    double[] largest = filled(0);
    for (int n = 0; n < count; n += S.length()) {
      fromArray(S, largest, 0)
          .max(fromArray(S, row, Math.min(n, count - S.length())))
          .intoArray(largest, 0);
    }
    return fromArray(S, largest, 0).reduceLanes(MAX);
  }
}
