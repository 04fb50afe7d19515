package bohm.parallel;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Reproducible sums and maxima over all ranks, several at once. Their bits depend neither on the
 * order of the terms nor on which rank adds them.
 *
 * <p>A sum is a fixed-point number wide enough for any double, held in 32-bit limbs inside longs.
 * The spare high bits absorb the carries of 2^31 terms a rank. A term that is not finite makes its
 * sum NaN, and a NaN wins any maximum, so every rank learns of it. See Hallberg and Adcroft, "An
 * order-invariant real-to-integer conversion sum" (2014).
 *
 * <p>Terms first go into a pair of doubles, without error, which is quicker. The limbs take only
 * what that pair cannot hold. See Collange, Defour, Graillat and Iakymchuk, "Numerical
 * reproducibility for the parallel reduction on multi- and many-core architectures" (2015).
 */
public final class Reduction {
  private static final int LIMBS = 67;
  private static final int WORDS = LIMBS + 1;
  private static final long LIMB_MASK = 0xFFFF_FFFFL;
  private static final int LOWEST_EXPONENT = -1075;

  /** No number of smaller terms can make a pair overflow. */
  private static final double HUGE = 0x1p900;

  private final int sumWords;
  private final long[] words;

  /**
   * For each sum, the rounded sum of the terms that are not in its limbs, and then the error of
   * that.
   */
  private final double[] pairs;

  /** Room for the given numbers of sums and of maxima, each counted from zero. */
  public Reduction(int sums, int maxima) {
    sumWords = sums * WORDS;
    words = new long[sumWords + maxima];
    pairs = new double[2 * sums];
    clear();
  }

  /** Starts again, with sums of zero and maxima of minus infinity. */
  public void clear() {
    Arrays.fill(pairs, 0);
    Arrays.fill(words, 0, sumWords, 0);
    Arrays.fill(words, sumWords, words.length, ordered(Double.NEGATIVE_INFINITY));
  }

  /** Adds a term to a sum, exactly. */
  public void add(int sum, double term) {
    double rest =
        term != 0 && Math.abs(term) < HUGE ? absorb(2 * sum + 1, absorb(2 * sum, term)) : term;
    if (rest != 0) {
      addToLimbs(sum, rest);
    }
  }

  /**
   * Adds the first terms of an array exactly, and far quicker than one by one. Their leading bits
   * and their next ones are each summed without error. See Rump, Ogita and Oishi, "Accurate
   * floating-point summation, part I" (2008).
   *
   * @param count at most 256
   */
  public void add(int sum, double[] terms, int count) {
    double bound = 0;
    for (int n = 0; n < count; n++) {
      bound += Math.abs(terms[n]);
    }
    double coarse = Math.scalb(1.5, Math.getExponent(bound) + 2);
    double fine = coarse * 0x1p-42;
    double leading = 0;
    double next = 0;
    for (int n = 0; n < count; n++) {
      double high = (terms[n] + coarse) - coarse;
      double low = ((terms[n] - high) + fine) - fine;
      leading += high;
      next += low;
      if (terms[n] - high != low) {
        add(sum, terms[n] - high - low);
      }
    }
    add(sum, leading);
    add(sum, next);
  }

  /** Adds a term to one double of a pair, and returns the rounding error, by Knuth's two-sum. */
  private double absorb(int place, double term) {
    double before = pairs[place];
    double after = before + term;
    double taken = after - before;
    pairs[place] = after;
    return (before - (after - taken)) + (term - taken);
  }

  private void addToLimbs(int sum, double term) {
    long bits = Double.doubleToRawLongBits(term);
    int exponent = (int) (bits >>> 52) & 0x7FF;
    long mantissa = bits & 0xF_FFFF_FFFF_FFFFL;
    if (exponent == 0x7FF) {
      words[sum * WORDS + LIMBS]++;
      return;
    }
    mantissa = exponent == 0 ? mantissa << 1 : mantissa | (1L << 52);
    long sign = bits >> 63;
    mantissa = (mantissa ^ sign) - sign;
    int limb = sum * WORDS + (exponent >>> 5);
    int shift = exponent & 31;
    long high = mantissa >> (32 - shift);
    words[limb] += (mantissa << shift) & LIMB_MASK;
    words[limb + 1] += high & LIMB_MASK;
    words[limb + 2] += high >> 32;
  }

  /** Includes a value in a maximum. */
  public void offer(int maximum, double value) {
    words[sumWords + maximum] = Math.max(words[sumWords + maximum], ordered(value));
  }

  /** Collective. Afterwards every rank holds the results over all ranks. */
  public void reduce(World world) {
    post(world);
    await(world);
  }

  /** Starts a {@link #reduce}, whose values then travel with the next reduction's messages. */
  public void post(World world) {
    complete();
    world.reduceLater(words, sumWords);
  }

  /** Makes this rank's own sums readable. More terms may follow. */
  public void complete() {
    for (int place = 0; place < pairs.length; place++) {
      addToLimbs(place / 2, pairs[place]);
      pairs[place] = 0;
    }
    carry();
  }

  /**
   * This rank's sums and maxima exactly, as pairs of an index and a term. The maxima have the
   * indices from -1 down.
   */
  public double[] contents() {
    complete();
    DoubleStream.Builder contents = DoubleStream.builder();
    for (int word = 0; word < sumWords; word++) {
      int limb = word % WORDS;
      if (words[word] != 0) {
        contents.add(Math.floorDiv(word, WORDS));
        contents.add(
            limb == LIMBS
                ? Double.NaN
                : Math.scalb((double) words[word], 32 * limb + LOWEST_EXPONENT));
      }
    }
    for (int maximum = 0; maximum < words.length - sumWords; maximum++) {
      contents.add(-1 - maximum).add(maximum(maximum));
    }
    return contents.build().toArray();
  }

  /** Includes the {@link #contents} of one or more reductions of this size. */
  public void include(double[] contents) {
    for (int n = 0; n < contents.length; n += 2) {
      if (contents[n] < 0) {
        offer(-1 - (int) contents[n], contents[n + 1]);
      } else {
        add((int) contents[n], contents[n + 1]);
      }
    }
  }

  /** Completes what {@link #post} started. */
  public void await(World world) {
    world.settle();
    carry();
  }

  /** A sum after {@link #reduce}, within an ulp of the exact one. */
  public double sum(int sum) {
    int base = sum * WORDS;
    if (words[base + LIMBS] != 0) {
      return Double.NaN;
    }
    int top = LIMBS - 1;
    while (top > 0 && words[base + top] == 0) {
      top--;
    }
    double value = 0;
    for (int limb = Math.max(0, top - 3); limb <= top; limb++) {
      value = value * 0x1p-32 + (double) words[base + limb];
    }
    return Math.scalb(value, 32 * top + LOWEST_EXPONENT);
  }

  /** Collective. Reduces, and returns all the sums. */
  public double[] sums(World world) {
    reduce(world);
    return IntStream.range(0, pairs.length / 2).mapToDouble(this::sum).toArray();
  }

  /** A maximum after {@link #reduce}. */
  public double maximum(int maximum) {
    return Double.longBitsToDouble(flipNegative(words[sumWords + maximum]));
  }

  /** Propagates carries until each limb is in [-2^31, 2^31), which makes the form unique. */
  private void carry() {
    for (int base = 0; base < sumWords; base += WORDS) {
      for (int limb = base; limb < base + LIMBS - 1; limb++) {
        long kept = (int) words[limb];
        words[limb + 1] += (words[limb] - kept) >> 32;
        words[limb] = kept;
      }
    }
  }

  private static long ordered(double value) {
    return flipNegative(Double.doubleToLongBits(value));
  }

  private static long flipNegative(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
