package bohm.diagnostics;

import bohm.results.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Estimates the statistical noise of figures that follow from a sum of like parts, by leaving out
 * each part in turn. Only the differences between neighbouring parts count, so that a slow change
 * along them is not taken for noise.
 *
 * @param noisy false for parts that have no noise
 * @param drifting for parts in the order of time, which should all be alike. Where a figure changes
 *     from their first half to their second by more than twice the noise of that, the excess is its
 *     error
 */
public record Jackknife(boolean noisy, boolean drifting) {
  public static final Jackknife NOISE = new Jackknife(true, false);

  /** The noise of the difference between the means of two halves, over that of the whole's mean. */
  public static final double NOISE_OF_CHANGE = 2;

  /** The figures of all the parts with their errors, given a function that finds those of any. */
  public <T> List<Figure> of(List<T> parts, Function<List<T>, List<Figure>> figuresOfSum) {
    List<Figure> figures = new ArrayList<>(figuresOfSum.apply(parts));
    if (noisy && parts.size() > 1) {
      addNoise(figures, parts, figuresOfSum);
    }
    if (drifting && parts.size() > 1) {
      addDrift(figures, parts, figuresOfSum);
    }
    return figures;
  }

  private static <T> void addNoise(
      List<Figure> figures, List<T> parts, Function<List<T>, List<Figure>> figuresOfSum) {
    int count = parts.size();
    List<List<Figure>> without = new ArrayList<>();
    for (int left = 0; left < count; left++) {
      List<T> others = new ArrayList<>(parts);
      others.remove(left);
      without.add(figuresOfSum.apply(others));
    }
    for (int n = 0; n < figures.size(); n++) {
      double squares = 0;
      for (int left = 1; left < count; left++) {
        double step = without.get(left).get(n).value() - without.get(left - 1).get(n).value();
        squares += step * step;
      }
      Figure whole = figures.get(n);
      // A figure that rests on a single part is in doubt by all of itself.
      double error =
          Double.isNaN(squares)
              ? Math.abs(whole.value())
              : Math.sqrt(0.5 * squares * (count - 1) / count);
      figures.set(n, whole.widened(error));
    }
  }

  private static <T> void addDrift(
      List<Figure> figures, List<T> parts, Function<List<T>, List<Figure>> figuresOfSum) {
    double[] changes = changes(parts, figuresOfSum);
    for (int n = 0; n < changes.length; n++) {
      double noise = figures.get(n).error();
      figures.set(n, figures.get(n).widened(changes[n] - 2 * NOISE_OF_CHANGE * noise - noise));
    }
  }

  /** By how much each figure differs between the two halves of two or more parts. */
  public static <T> double[] changes(List<T> parts, Function<List<T>, List<Figure>> figuresOfSum) {
    List<Figure> before = figuresOfSum.apply(parts.subList(0, parts.size() / 2));
    List<Figure> after = figuresOfSum.apply(parts.subList(parts.size() / 2, parts.size()));
    return IntStream.range(0, before.size())
        .mapToDouble(n -> Math.abs(after.get(n).value() - before.get(n).value()))
        .toArray();
  }

  /** The sum of some vectors of one length. */
  public static double[] sum(List<double[]> vectors) {
    double[] sum = new double[vectors.get(0).length];
    vectors.forEach(vector -> Arrays.setAll(sum, n -> sum[n] + vector[n]));
    return sum;
  }
}
