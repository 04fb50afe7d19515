package bohm.elliptic;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The {@linkplain bohm.grid.VectorApi twin} of {@link Kernels}. */
public final class VectorKernels extends Kernels {
  private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;

  public VectorKernels(Level level) {
    super(level);
  }

  @Override
  void relax(int start, int end, int left, float weight, int zeros) {
    float[] x = level.solution;
    float[] reaction = level.reaction;
    float[] rightSide = level.rightSide;
    int whole = start + S.loopBound(end - start);
    for (int c = start; c < whole; c += S.length()) {
      int l = c + left;
      int r = l + 1;
      FloatVector diagonal =
          fromArray(S, reaction, c)
              .add(Level.LEAST_DIAGONAL)
              .add(fromArray(S, cx, c).add(fromArray(S, cx, r)));
      FloatVector sum = fromArray(S, rightSide, c);
      if (dimensions > 1) {
        diagonal = diagonal.add(fromArray(S, cy, c).add(fromArray(S, cy, r + farY)));
      }
      if (dimensions > 2) {
        diagonal = diagonal.add(fromArray(S, cz, c).add(fromArray(S, cz, r + farZ)));
      }
      if (zeros < 2) {
        sum =
            sum.add(
                fromArray(S, cx, c)
                    .mul(fromArray(S, x, l))
                    .add(fromArray(S, cx, r).mul(fromArray(S, x, r))));
        if (dimensions > 1) {
          sum =
              sum.add(
                  fromArray(S, cy, c)
                      .mul(fromArray(S, x, l - farY))
                      .add(fromArray(S, cy, r + farY).mul(fromArray(S, x, r + farY))));
        }
        if (dimensions > 2) {
          sum =
              sum.add(
                  fromArray(S, cz, c)
                      .mul(fromArray(S, x, l - farZ))
                      .add(fromArray(S, cz, r + farZ).mul(fromArray(S, x, r + farZ))));
        }
      }
      FloatVector moved = sum.div(diagonal).mul(weight);
      if (zeros == 0 && weight != 1) {
        moved = moved.add(fromArray(S, x, c).mul(1 - weight));
      }
      moved.intoArray(x, c);
    }
    super.relax(whole, end, left, weight, zeros);
  }

  @Override
  void multiply(int start, int end, int left, boolean residual) {
    float[] x = level.solution;
    float[] reaction = level.reaction;
    float[] rightSide = level.rightSide;
    float[] scratch = level.scratch;
    int whole = start + S.loopBound(end - start);
    for (int c = start; c < whole; c += S.length()) {
      int l = c + left;
      int r = l + 1;
      FloatVector own = fromArray(S, x, c);
      FloatVector sum =
          fromArray(S, reaction, c)
              .mul(own)
              .add(
                  fromArray(S, cx, c)
                      .mul(own.sub(fromArray(S, x, l)))
                      .add(fromArray(S, cx, r).mul(own.sub(fromArray(S, x, r)))));
      if (dimensions > 1) {
        sum =
            sum.add(
                fromArray(S, cy, c)
                    .mul(own.sub(fromArray(S, x, l - farY)))
                    .add(fromArray(S, cy, r + farY).mul(own.sub(fromArray(S, x, r + farY)))));
      }
      if (dimensions > 2) {
        sum =
            sum.add(
                fromArray(S, cz, c)
                    .mul(own.sub(fromArray(S, x, l - farZ)))
                    .add(fromArray(S, cz, r + farZ).mul(own.sub(fromArray(S, x, r + farZ)))));
      }
      if (residual) {
        sum = fromArray(S, rightSide, c).sub(sum);
      }
      sum.intoArray(scratch, c);
    }
    super.multiply(whole, end, left, residual);
  }
}
