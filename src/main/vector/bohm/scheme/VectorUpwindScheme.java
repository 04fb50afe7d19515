package bohm.scheme;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.LT;

import bohm.fluid.Fluid;
import bohm.geometry.Strip;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The {@linkplain bohm.grid.VectorApi twin} of {@link UpwindScheme}. Each phase is one loop, which
 * reads the fields in place.
 */
public final class VectorUpwindScheme extends UpwindScheme {
  private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

  /** As many floats as the widest vector has doubles. */
  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(S.vectorBitSize() / 2));

  public VectorUpwindScheme(Fluid fluid) {
    super(fluid);
  }

  @Override
  void explicitFluxes(Strip strip, int d) {
    if (strip.count < S.length()) {
      super.explicitFluxes(strip, d);
      return;
    }
    double[] density = state.density;
    float[] added = eta[d];
    double[] velocity = state.velocity[d];
    double[] flux = fluid.continuity.flux()[d];

    double[] mean = strip.logMean(density, d);
    double[] lowerShare = strip.metric(domain.metrics[d].lowerShare, d, 0);

    int stride = domain.block.stride(d);
    for (int n = 0; n < strip.count; n += S.length()) {
      int i = Math.min(n, strip.count - S.length());
      int c = strip.start + i;
      DoubleVector lower = fromArray(S, density, c - stride);
      DoubleVector upper = fromArray(S, density, c);
      DoubleVector u = fromArray(S, velocity, c);
      DoubleVector forward = u.add(u.abs()).mul(0.5);
      forward.mul(lower).add(u.sub(forward).mul(upper)).intoArray(flux, c);

      DoubleVector share = fromArray(S, lowerShare, i);
      DoubleVector dual = share.mul(lower).add(broadcast(S, 1.0).sub(share).mul(upper));
      DoubleVector sigma = fromArray(S, mean, i);
      DoubleVector spare = lower.blend(upper, upper.compare(LT, lower)).sub(state.vacuumDensity);
      spare = spare.add(spare.abs());
      DoubleVector strength = sigma.mul(ETA_FACTOR).mul(sigma).div(dual);
      strength = strength.blend(spare, spare.compare(LT, strength));
      ((FloatVector) strength.convertShape(D2F, HALF, 0)).intoArray(added, c);
    }
  }

  @Override
  void stabiliseFluxes(Strip strip, int d, double dt, double[] phi) {
    if (strip.count < S.length()) {
      super.stabiliseFluxes(strip, d, dt, phi);
      return;
    }
    double[] flux = fluid.continuity.flux()[d];
    float[] added = eta[d];
    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    double[] stabilised = strip.blank();
    int stride = domain.block.stride(d);
    for (int n = 0; n < strip.count; n += S.length()) {
      int i = Math.min(n, strip.count - S.length());
      int c = strip.start + i;
      DoubleVector gradient =
          fromArray(S, phi, c)
              .sub(fromArray(S, phi, c - stride))
              .mul(fromArray(S, inverseDistance, i));
      DoubleVector wide =
          (DoubleVector) FloatVector.fromArray(HALF, added, c).convertShape(F2D, S, 0);
      fromArray(S, flux, c).sub(wide.mul(dt).mul(gradient)).intoArray(stabilised, i);
    }
    strip.store(stabilised, flux);
  }

  @Override
  double[] lambdaWeight(Strip strip) {
    if (strip.count < S.length()) {
      return super.lambdaWeight(strip);
    }
    double[] least = strip.own(state.density);
    for (int d = 0; d < domain.dimensions; d++) {
      lowerToDuals(strip, d, least);
    }
    return least;
  }

  /**
   * Only a cell without plasma has no density, which tells a closed face without the flags. A
   * minimum may be taken twice, so this one may write what it reads.
   */
  private void lowerToDuals(Strip strip, int d, double[] least) {
    double[] density = state.density;
    double[] shareBelow = strip.metric(domain.metrics[d].lowerShare, d, 0);
    double[] shareAbove = strip.metric(domain.metrics[d].lowerShare, d, 1);
    int stride = domain.block.stride(d);
    for (int n = 0; n < strip.count; n += S.length()) {
      int i = Math.min(n, strip.count - S.length());
      int c = strip.start + i;
      DoubleVector own = fromArray(S, density, c);
      DoubleVector below = fromArray(S, density, c - stride);
      DoubleVector above = fromArray(S, density, c + stride);
      DoubleVector lower = below.blend(own, below.compare(EQ, 0));
      DoubleVector upper = above.blend(own, above.compare(EQ, 0));
      fromArray(S, least, i)
          .min(own.add(fromArray(S, shareBelow, i).mul(lower.sub(own))))
          .min(upper.add(fromArray(S, shareAbove, i).mul(own.sub(upper))))
          .intoArray(least, i);
    }
  }

  @Override
  void updateVelocity(
      Strip strip, int d, double dt, double[] phi, double[] lambda, double[] newVelocity) {
    if (strip.count < S.length()) {
      super.updateVelocity(strip, d, dt, phi, lambda, newVelocity);
      return;
    }
    double[] rate = strip.gradient(lambda, d);
    convection.addUpwind(strip, d, state.velocity[d], rate);
    accelerate(strip, d, dt, phi, rate, strip.logMean(newDensity, d), newVelocity);
  }

  private void accelerate(
      Strip strip,
      int d,
      double dt,
      double[] phi,
      double[] rate,
      double[] mean,
      double[] newVelocity) {
    double[] density = state.density;
    double[] velocity = state.velocity[d];
    double[] lowerShare = strip.metric(domain.metrics[d].lowerShare, d, 0);
    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    int stride = domain.block.stride(d);
    for (int n = 0; n < strip.count; n += S.length()) {
      int i = Math.min(n, strip.count - S.length());
      int c = strip.start + i;
      DoubleVector u = fromArray(S, velocity, c);
      DoubleVector forward = u.add(u.abs()).mul(0.5);
      DoubleVector massFlux =
          forward
              .mul(fromArray(S, density, c - stride))
              .add(u.sub(forward).mul(fromArray(S, density, c)));
      DoubleVector gradient =
          fromArray(S, phi, c)
              .sub(fromArray(S, phi, c - stride))
              .mul(fromArray(S, inverseDistance, i));
      DoubleVector sigma = fromArray(S, mean, i);
      DoubleVector created = massFlux.sub(sigma.mul(u)).mul(gradient);
      DoubleVector force =
          sigma
              .mul(gradient)
              .add(created.add(created.abs()).mul(0.5).mul(u).div(u.mul(u).add(AT_REST)));
      DoubleVector share = fromArray(S, lowerShare, i);
      DoubleVector dual =
          share
              .mul(fromArray(S, newDensity, c - stride))
              .add(broadcast(S, 1.0).sub(share).mul(fromArray(S, newDensity, c)));
      u.add(fromArray(S, rate, i).sub(force).mul(dt).div(dual)).intoArray(newVelocity, c);
    }
  }
}
