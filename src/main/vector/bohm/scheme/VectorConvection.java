package bohm.scheme;

import static jdk.incubator.vector.DoubleVector.fromArray;

import bohm.geometry.Domain;
import bohm.geometry.Strip;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The {@linkplain bohm.grid.VectorApi twin} of {@link Convection}. */
public final class VectorConvection extends Convection {
  private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

  public VectorConvection(Domain domain, double[][] flux) {
    super(domain, flux);
  }

  @Override
  void addUpwind(DualEdge lower, DualEdge upper, Strip strip, double[] u, double[] rate) {
    if (strip.count < S.length()) {
      super.addUpwind(lower, upper, strip, u, rate);
      return;
    }
    double lowerOne = DualEdge.across(lower.firstFactor, strip);
    double lowerOther = DualEdge.across(lower.secondFactor, strip);
    double upperOne = DualEdge.across(upper.firstFactor, strip);
    double upperOther = DualEdge.across(upper.secondFactor, strip);
    double[] lowerFirst = lower.firstFactor[0];
    double[] lowerSecond = lower.secondFactor[0];
    double[] upperFirst = upper.firstFactor[0];
    double[] upperSecond = upper.secondFactor[0];
    double[] flux = lower.flux;
    int back = lower.first;
    int stride = upper.beyond;
    double[] before = strip.copy(rate);
    for (int n = 0, start = strip.start, position = strip.position(0);
        n < strip.count;
        n += S.length()) {
      int i = Math.min(n, strip.count - S.length());
      int c = start + i;
      int m = position + i;
      DoubleVector own = fromArray(S, u, c);
      DoubleVector below =
          fromArray(S, lowerFirst, m)
              .mul(lowerOne)
              .mul(fromArray(S, flux, c + back))
              .add(fromArray(S, lowerSecond, m).mul(lowerOther).mul(fromArray(S, flux, c)));
      DoubleVector above =
          fromArray(S, upperFirst, m)
              .mul(upperOne)
              .mul(fromArray(S, flux, c + stride + back))
              .add(
                  fromArray(S, upperSecond, m).mul(upperOther).mul(fromArray(S, flux, c + stride)));
      fromArray(S, before, i)
          .add(below.add(below.abs()).mul(0.5).mul(fromArray(S, u, c - stride).sub(own)))
          .add(above.add(above.abs()).mul(0.5).mul(fromArray(S, u, c + stride).sub(own)))
          .intoArray(rate, i);
    }
  }
}
