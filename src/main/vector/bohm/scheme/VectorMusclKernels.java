package bohm.scheme;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;

import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Spans;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The {@linkplain bohm.grid.VectorApi twin} of {@link MusclKernels}. Where the plain class tests
 * flags, it multiplies by rows of ones and zeros.
 */
public final class VectorMusclKernels extends MusclKernels {
  private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

  private final OpenRows open;
  private final double[][] masks = new double[2][Spans.LONGEST + 1];

  /** In a row of cells, the velocity as seen from below and from above, less the lower face's. */
  private final double[][] rises = new double[2][Spans.LONGEST + 1];

  /** In a row of cells, the product of the weights of the two slopes. */
  private final double[] weights = new double[Spans.LONGEST + 1];

  public VectorMusclKernels(Domain domain, double[][] flux) {
    super(domain, flux, false);
    open = new OpenRows(domain);
  }

  @Override
  void flux(Strip strip, int d, double[] density, double[] u) {
    int start = strip.start;
    int count = strip.count;
    if (count < S.length()) {
      super.flux(strip, d, density, u);
      return;
    }
    int s = domain.block.stride(d);
    double[] openBelow = open.of(d, start - s, count, 0, masks[0]);
    double[] openAbove = open.of(d, start + s, count, 0, masks[1]);
    double[] result = flux[d];
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      DoubleVector speed = fromArray(S, u, c);
      DoubleVector lower = fromArray(S, density, c - s);
      DoubleVector upper = fromArray(S, density, c);
      VectorMask<Double> forward = speed.compare(GT, 0);
      DoubleVector jump = upper.sub(lower);
      DoubleVector beyond =
          fromArray(S, density, c + s)
              .sub(upper)
              .mul(fromArray(S, openAbove, i))
              .blend(
                  lower.sub(fromArray(S, density, c - 2 * s)).mul(fromArray(S, openBelow, i)),
                  forward);
      DoubleVector slope = beyond.mul(jump);
      slope = slope.div(beyond.add(jump).add(1e-300)).blend(0, slope.compare(LE, 0));
      upper.sub(slope).blend(lower.add(slope), forward).mul(speed).intoArray(result, c);
    }
  }

  @Override
  void edgesAcross(
      int start, int count, int d, int e, double[] u, double[] density, double[] share) {
    if (count < S.length()) {
      super.edgesAcross(start, count, d, e, u, density, share);
      return;
    }
    int s = domain.block.stride(e);
    int back = domain.block.stride(d);
    double[] through = flux[e];
    double inverseCutoff = 1 / slopeCutoff;
    double[] openBelow = open.of(d, start - s, count, s, masks[0]);
    double[] openAbove = open.of(d, start, count, s, masks[1]);
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      DoubleVector part = fromArray(S, share, i);
      DoubleVector mass =
          part.mul(fromArray(S, through, c - back))
              .add(broadcast(S, 1.0).sub(part).mul(fromArray(S, through, c)));
      VectorMask<Double> forward = mass.compare(GT, 0);
      DoubleVector weight = fromArray(S, openAbove, i).blend(fromArray(S, openBelow, i), forward);
      DoubleVector ions =
          fromArray(S, density, c + s)
              .add(fromArray(S, density, c + s - back))
              .blend(
                  fromArray(S, density, c - 2 * s).add(fromArray(S, density, c - 2 * s - back)),
                  forward);
      weight = ions.mul(inverseCutoff).blend(1, ions.compare(GE, slopeCutoff)).mul(weight);
      DoubleVector lower = fromArray(S, u, c - s);
      DoubleVector upper = fromArray(S, u, c);
      DoubleVector jump = upper.sub(lower);
      DoubleVector beyond =
          fromArray(S, u, c + s)
              .sub(upper)
              .blend(lower.sub(fromArray(S, u, c - 2 * s)), forward)
              .mul(weight);
      DoubleVector slope = beyond.mul(jump);
      slope = slope.div(beyond.add(jump).add(1e-300)).blend(0, slope.compare(LE, 0));
      DoubleVector rise = jump.sub(slope).blend(slope, forward);
      mass.mul(rise).intoArray(lost, i);
      mass.mul(rise.sub(jump)).intoArray(gained, i);
    }
  }

  @Override
  void edgesAlong(int start, int count, int d, double[] u, double[] density) {
    if (count < S.length()) {
      super.edgesAlong(start, count, d, u, density);
      return;
    }
    int s = domain.block.stride(d);
    double[] openBelow = open.of(d, start - s, count, 0, masks[0]);
    double[] openAbove = open.of(d, start, count, 0, masks[1]);
    rise(start, count, s, u, density, openBelow, openAbove);
    carryAlong(start, count, d, u, density);
  }

  /** Sets the {@link #rises} and the {@link #weights}. */
  private void rise(
      int start,
      int count,
      int s,
      double[] u,
      double[] density,
      double[] openBelow,
      double[] openAbove) {
    double inverseCutoff = 1 / slopeCutoff;
    double[] lowerRise = rises[0];
    double[] upperRise = rises[1];
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      DoubleVector low = fromArray(S, u, c - s);
      DoubleVector high = fromArray(S, u, c);
      DoubleVector jump = high.sub(low);
      DoubleVector below = fromArray(S, density, c - 2 * s).mul(2);
      DoubleVector above = fromArray(S, density, c).mul(2);
      below =
          below
              .mul(inverseCutoff)
              .blend(1, below.compare(GE, slopeCutoff))
              .mul(fromArray(S, openBelow, i));
      above =
          above
              .mul(inverseCutoff)
              .blend(1, above.compare(GE, slopeCutoff))
              .mul(fromArray(S, openAbove, i));
      below.mul(above).intoArray(weights, i);
      low = low.sub(fromArray(S, u, c - 2 * s)).mul(below);
      high = fromArray(S, u, c + s).sub(high).mul(above);
      DoubleVector lower = low.mul(jump);
      lower.div(low.add(jump).add(1e-300)).blend(0, lower.compare(LE, 0)).intoArray(lowerRise, i);
      DoubleVector upper = high.mul(jump);
      jump.sub(upper.div(high.add(jump).add(1e-300)).blend(0, upper.compare(LE, 0)))
          .intoArray(upperRise, i);
    }
  }

  private void carryAlong(int start, int count, int d, double[] u, double[] density) {
    int s = domain.block.stride(d);
    double[] through = flux[d];
    double[] lowerRise = rises[0];
    double[] upperRise = rises[1];
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      DoubleVector mass = fromArray(S, through, c - s).add(fromArray(S, through, c));
      DoubleVector lower = fromArray(S, lowerRise, i);
      DoubleVector upper = fromArray(S, upperRise, i);
      DoubleVector least = fromArray(S, density, c - 2 * s);
      DoubleVector other = fromArray(S, density, c - s);
      least = least.blend(other, other.compare(LT, least));
      other = fromArray(S, density, c);
      DoubleVector stress =
          least
              .blend(other, other.compare(LT, least))
              .mul(upper.sub(lower))
              .mul(fromArray(S, weights, i));
      DoubleVector rise = upper.blend(lower, mass.compare(GT, 0));
      mass.mul(rise).sub(stress).intoArray(lost, i);
      mass.mul(rise.sub(fromArray(S, u, c).sub(fromArray(S, u, c - s))))
          .sub(stress)
          .intoArray(gained, i);
    }
  }

  @Override
  void addEdges(
      Strip strip,
      int e,
      double[] gains,
      int from,
      double[] lowerWeight,
      double[] upperWeight,
      double[] before,
      double[] after) {
    int count = strip.count;
    int m = strip.position(e);
    if (count < S.length()) {
      super.addEdges(strip, e, gains, from, lowerWeight, upperWeight, before, after);
    } else if (e == 0) {
      for (int n = 0; n < count; n += S.length()) {
        int i = Math.min(n, count - S.length());
        fromArray(S, before, i)
            .add(
                fromArray(S, lowerWeight, m + i)
                    .mul(fromArray(S, gains, from + i))
                    .sub(fromArray(S, upperWeight, m + i).mul(fromArray(S, lost, i + 1))))
            .intoArray(after, i);
      }
    } else {
      double lower = lowerWeight[m];
      double upper = upperWeight[m];
      for (int n = 0; n < count; n += S.length()) {
        int i = Math.min(n, count - S.length());
        fromArray(S, before, i)
            .add(fromArray(S, gains, from + i).mul(lower).sub(fromArray(S, lost, i).mul(upper)))
            .intoArray(after, i);
      }
    }
  }

  @Override
  double[] push(Strip strip, int d, double[] density, double[] phi, double[] rates) {
    int start = strip.start;
    int count = strip.count;
    if (count < S.length()) {
      return super.push(strip, d, density, phi, rates);
    }
    double[] mean = strip.logMean(density, d);
    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    double[] pushed = strip.blank();
    int s = domain.block.stride(d);
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      fromArray(S, rates, i)
          .sub(
              fromArray(S, mean, i)
                  .mul(
                      fromArray(S, phi, c)
                          .sub(fromArray(S, phi, c - s))
                          .mul(fromArray(S, inverseDistance, i))))
          .intoArray(pushed, i);
    }
    return pushed;
  }

  @Override
  void finishStage(Strip strip, int d, MusclScheme.Stage stage, double[] rates, double[] result) {
    int start = strip.start;
    int count = strip.count;
    if (count < S.length()) {
      super.finishStage(strip, d, stage, rates, result);
      return;
    }
    double[] share = strip.metric(domain.metrics[d].lowerShare, d, 0);
    double[] velocity = stage.state().velocity[d];
    double[] startVelocity = stage.startVelocity()[d];
    double[] first = stage.state().density;
    double[] density = stage.density();
    double vacuumDensity = stage.state().vacuumDensity;
    double dt = stage.dt();
    boolean last = stage.last();
    int s = domain.block.stride(d);
    for (int n = 0; n < count; n += S.length()) {
      int i = Math.min(n, count - S.length());
      int c = start + i;
      DoubleVector part = fromArray(S, share, i);
      DoubleVector rest = broadcast(S, 1.0).sub(part);
      DoubleVector u = fromArray(S, velocity, c);
      DoubleVector change = fromArray(S, rates, i).mul(dt);
      if (last) {
        DoubleVector dual =
            part.mul(fromArray(S, first, c - s)).add(rest.mul(fromArray(S, first, c)));
        change = change.add(dual.mul(fromArray(S, startVelocity, c).sub(u))).mul(0.5);
      }
      DoubleVector lower = fromArray(S, density, c - s);
      DoubleVector upper = fromArray(S, density, c);
      DoubleVector.zero(S)
          .blend(
              u.add(change.div(part.mul(lower).add(rest.mul(upper)))),
              upper.blend(lower, lower.compare(GT, upper)).compare(GT, vacuumDensity))
          .intoArray(result, c);
    }
  }
}
