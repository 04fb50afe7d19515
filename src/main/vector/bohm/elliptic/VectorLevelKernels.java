package bohm.elliptic;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The {@linkplain bohm.grid.VectorApi twin} of {@link LevelKernels}. */
public final class VectorLevelKernels extends LevelKernels {
  private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;

  private static final int CHUNK = 512;

  private final float[] diagonals = new float[CHUNK];
  private final float[] sums = new float[CHUNK];

  public VectorLevelKernels(MultigridLevel level) {
    super(level);
  }

  @Override
  void relax(int start, int end, int left, float weight, int zeros) {
    int whole = start + S.loopBound(end - start);

    if (zeros == 2) {
      relaxAlone(start, whole, left, weight);
    } else {
      for (int c = start; c < whole; c += CHUNK) {
        sumInPlane(c, Math.min(CHUNK, whole - c), left);
        finishRelaxing(c, Math.min(CHUNK, whole - c), left, weight, zeros == 0 ? 1 - weight : 0);
      }
    }
    super.relax(whole, end, left, weight, zeros);
  }

  private void relaxAlone(int start, int end, int left, float weight) {
    float[] x = level.solution;
    float[] reaction = level.reaction;
    float[] rightSide = level.rightSide;
    for (int c = start; c < end; c += S.length()) {
      int r = c + left + 1;
      FloatVector diagonal =
          fromArray(S, reaction, c)
              .add(MultigridLevel.LEAST_DIAGONAL)
              .add(fromArray(S, cx, c).add(fromArray(S, cx, r)));
      if (dimensions > 1) {
        diagonal = diagonal.add(fromArray(S, cy, c).add(fromArray(S, cy, r + farY)));
      }
      if (dimensions > 2) {
        diagonal = diagonal.add(fromArray(S, cz, c).add(fromArray(S, cz, r + farZ)));
      }
      fromArray(S, rightSide, c).div(diagonal).mul(weight).intoArray(x, c);
    }
  }

  /** Leaves the terms along x and y in {@link #diagonals} and {@link #sums}. */
  private void sumInPlane(int start, int count, int left) {
    float[] x = level.solution;
    float[] reaction = level.reaction;
    float[] rightSide = level.rightSide;
    for (int n = 0; n < count; n += S.length()) {
      int c = start + n;
      int l = c + left;
      int r = l + 1;
      FloatVector lower = fromArray(S, cx, c);
      FloatVector upper = fromArray(S, cx, r);
      FloatVector diagonal =
          fromArray(S, reaction, c).add(MultigridLevel.LEAST_DIAGONAL).add(lower.add(upper));
      FloatVector sum =
          fromArray(S, rightSide, c)
              .add(lower.mul(fromArray(S, x, l)).add(upper.mul(fromArray(S, x, r))));
      if (dimensions > 1) {
        lower = fromArray(S, cy, c);
        upper = fromArray(S, cy, r + farY);
        diagonal = diagonal.add(lower.add(upper));
        sum =
            sum.add(lower.mul(fromArray(S, x, l - farY)).add(upper.mul(fromArray(S, x, r + farY))));
      }
      diagonal.intoArray(diagonals, n);
      sum.intoArray(sums, n);
    }
  }

  private void finishRelaxing(int start, int count, int left, float weight, float kept) {
    float[] x = level.solution;
    for (int n = 0; n < count; n += S.length()) {
      int c = start + n;
      FloatVector diagonal = fromArray(S, diagonals, n);
      FloatVector sum = fromArray(S, sums, n);
      if (dimensions > 2) {
        int above = c + left + 1 + farZ;
        FloatVector lower = fromArray(S, cz, c);
        FloatVector upper = fromArray(S, cz, above);
        diagonal = diagonal.add(lower.add(upper));
        sum =
            sum.add(
                lower.mul(fromArray(S, x, c + left - farZ)).add(upper.mul(fromArray(S, x, above))));
      }
      sum.div(diagonal).mul(weight).add(fromArray(S, x, c).mul(kept)).intoArray(x, c);
    }
  }

  @Override
  void multiply(int start, int end, int left, boolean residual) {
    int whole = start + S.loopBound(end - start);
    multiply(start, whole, left);
    if (residual) {
      subtract(start, whole);
    }
    super.multiply(whole, end, left, residual);
  }

  private void subtract(int start, int end) {
    float[] rightSide = level.rightSide;
    float[] scratch = level.scratch;
    for (int c = start; c < end; c += S.length()) {
      fromArray(S, rightSide, c).sub(fromArray(S, scratch, c)).intoArray(scratch, c);
    }
  }

  private void multiply(int start, int whole, int left) {
    float[] x = level.solution;
    float[] reaction = level.reaction;
    float[] scratch = level.scratch;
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
      sum.intoArray(scratch, c);
    }
  }

  @Override
  float largest(float[] field, int start, int count, float known) {
    for (int n = 0; n < count && count >= S.length(); n += S.length()) {
      if (fromArray(S, field, start + Math.min(n, count - S.length()))
          .abs()
          .compare(GT, known)
          .anyTrue()) {
        return super.largest(field, start, count, known);
      }
    }
    return count < S.length() ? super.largest(field, start, count, known) : known;
  }

  @Override
  void multiplyPairs(float[] a, float[] b, int first, int second, int pairs, float[] row, int at) {
    if (pairs < S.length()) {
      super.multiplyPairs(a, b, first, second, pairs, row, at);
      return;
    }
    for (int n = 0; n < pairs; n += S.length()) {
      int m = Math.min(n, pairs - S.length());
      fromArray(S, a, first + m)
          .mul(fromArray(S, b, first + m))
          .add(fromArray(S, a, second + m).mul(fromArray(S, b, second + m)))
          .intoArray(row, at + m);
    }
  }
}
