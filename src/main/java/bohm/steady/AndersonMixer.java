package bohm.steady;

import bohm.elliptic.Cholesky;
import bohm.geometry.Domain;
import bohm.grid.Field;
import bohm.grid.Spans;
import bohm.parallel.Reduction;
import bohm.solver.Scalars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Accelerates the iteration x → G(x). It takes the combination of the last few x whose residuals
 * cancel best, and steps from there towards the same combination of their G(x). See Anderson,
 * "Iterative procedures for nonlinear integral equations" (1965), and Walker and Ni, "Anderson
 * acceleration for fixed-point iterations" (2011).
 *
 * <p>The safeguard is a plain step from the last x, which is taken whenever its residual is not the
 * least of those kept. A step's weight shrinks by the factor by which a residual grows, and doubles
 * again, up to one, with each residual that is the least of all so far. Once only the rays' noise
 * is left, that is rare, so the steps shorten and average the noise out.
 */
final class AndersonMixer {
  /** The iterations that are kept. More gain little, and each takes memory in every cell. */
  private static final int DEPTH = 3;

  /**
   * The share of a squared residual that is taken for noise. It keeps the combination from reaching
   * far beyond iterations whose residuals are nearly alike.
   */
  private static final double REGULARISATION = 0.02;

  /** At a cathode's limit, a change of current comes back reversed and ten times as large. */
  private static final double LEAST_WEIGHT = 0.1;

  private final Domain domain;

  /** The live parts of x: arrays in the block's layout, and last one of single numbers. */
  private final List<double[]> unknowns;

  /** Oldest first. */
  private final List<Iteration> kept = new ArrayList<>();

  /** The products of their residuals, by rows of {@link #DEPTH}. */
  private double[] products = new double[DEPTH * DEPTH];

  private double weight = 1;
  private double weightAtBegin;

  /** The least squared residual so far. */
  private double least = Double.POSITIVE_INFINITY;

  private double leastAtBegin;

  /** The parts of x and of G(x), and the residual. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Iteration(double[][] before, double[][] after, double[] residual) {}

  AndersonMixer(Domain domain, List<double[]> fields, double[] numbers) {
    this.domain = domain;
    unknowns = new ArrayList<>(fields);
    unknowns.add(numbers);
  }

  /** The most {@link #fields} that it keeps, where x has so many. */
  static int fieldCount(int fields) {
    return DEPTH * (2 * fields + 1);
  }

  double weight() {
    return weight;
  }

  /** Takes the unknowns as the x that G is about to be applied to, in place of the oldest. */
  void begin() {
    weightAtBegin = weight;
    leastAtBegin = least;
    if (kept.size() == DEPTH) {
      System.arraycopy(products, DEPTH + 1, products, 0, products.length - DEPTH - 1);
      kept.add(kept.remove(0));
    } else {
      kept.add(blank());
    }
    copyUnknowns(kept.get(kept.size() - 1).before());
  }

  /** Undoes {@link #begin}, and what G and {@link #mix} have done since. */
  void cancel() {
    weight = weightAtBegin;
    least = leastAtBegin;
    double[][] before = kept.remove(kept.size() - 1).before();
    for (int part = 0; part < unknowns.size(); part++) {
      System.arraycopy(before[part], 0, unknowns.get(part), 0, before[part].length);
    }
  }

  /**
   * Collective. Takes the unknowns as G(x), and replaces them by the next x.
   *
   * @param residual that of x in the owned cells, weighted so that their squares add up to its norm
   * @return whether the unknowns have changed
   */
  boolean mix(double[] residual) {
    int last = kept.size() - 1;
    copyUnknowns(kept.get(last).after());
    domain.cells.copy(residual, kept.get(last).residual());
    multiplyResiduals();
    double now = product(last, last);
    boolean isBest = now < least;
    least = Math.min(least, now);
    if (last == 0) {
      return false;
    } else if (isBest) {
      weight = Math.min(1, 2 * weight);
    } else if (now > product(last - 1, last - 1)) {
      weight = Math.max(LEAST_WEIGHT, weight * Math.sqrt(product(last - 1, last - 1) / now));
    }
    boolean isLeast = IntStream.range(0, last).allMatch(n -> now < product(n, n));
    double[] shares = new double[last + 1];
    shares[last] = 1;
    // Two iterations can only be interpolated, which is what a first step that overshot needs.
    shares = isLeast || last == 1 ? shares() : shares;
    for (int part = 0; part < unknowns.size(); part++) {
      double[] next = unknowns.get(part);
      Arrays.fill(next, 0);
      for (int n = 0; n <= last; n++) {
        double[] before = kept.get(n).before()[part];
        double[] after = kept.get(n).after()[part];
        double share = shares[n];
        for (int c = 0; c < next.length; c++) {
          next[c] += share * (before[c] + weight * (after[c] - before[c]));
        }
      }
    }
    return true;
  }

  /** Gives one of the unknowns the values that it had in the last x. */
  void takeBack(double[] unknown) {
    double[] before = kept.get(kept.size() - 1).before()[unknowns.indexOf(unknown)];
    System.arraycopy(before, 0, unknown, 0, before.length);
  }

  /** Forgets the iterations so far, and frees their memory. */
  void release() {

    kept.clear();
    least = Double.POSITIVE_INFINITY;
    weight = 1;
  }

  /** The live arrays of the kept iterations. */
  List<Field> fields() {
    List<Field> fields = new ArrayList<>();
    for (int n = 0; n < kept.size(); n++) {
      Iteration one = kept.get(n);
      fields.add(Field.onCells("mixer_residual_" + n, one.residual()));
      for (int part = 0; part < numbers(); part++) {
        fields.add(Field.onCells("mixer_before_" + n + "_" + part, one.before()[part]));
        fields.add(Field.onCells("mixer_after_" + n + "_" + part, one.after()[part]));
      }
    }
    return fields;
  }

  void save(Map<String, Double> scalars) {
    scalars.put("mixer_kept", (double) kept.size());
    scalars.put("mixer_weight", weight);
    scalars.put("mixer_least", least);
    Scalars.put(scalars, "mixer_products", products);
    for (int n = 0; n < kept.size(); n++) {
      Scalars.put(scalars, "mixer_before_" + n, kept.get(n).before()[numbers()]);
      Scalars.put(scalars, "mixer_after_" + n, kept.get(n).after()[numbers()]);
    }
  }

  /** Makes room for the saved {@link #fields}. A checkpoint before version 3 has none. */
  void restore(Map<String, Double> scalars) {
    for (int n = 0; n < scalars.getOrDefault("mixer_kept", 0.0); n++) {
      kept.add(blank());
      kept.get(n).before()[numbers()] = Scalars.array(scalars, "mixer_before_" + n);
      kept.get(n).after()[numbers()] = Scalars.array(scalars, "mixer_after_" + n);
      weight = Scalars.get(scalars, "mixer_weight");
      least = scalars.getOrDefault("mixer_least", least);
      products = Scalars.array(scalars, "mixer_products");
    }
  }

  /** Finds the products of the last residual with all that are kept. */
  private void multiplyResiduals() {
    int last = kept.size() - 1;
    double[] residual = kept.get(last).residual();
    Reduction sums = new Reduction(kept.size(), 0);
    Spans cells = domain.cells;
    double[] terms = new double[Spans.LONGEST];
    for (int n = 0; n <= last; n++) {
      double[] other = kept.get(n).residual();
      for (int span = 0; span < cells.count(); span++) {
        int start = cells.start(span);
        int count = cells.end(span) - start;
        for (int i = 0; i < count; i++) {
          terms[i] = residual[start + i] * other[start + i];
        }
        sums.add(n, terms, count);
      }
    }
    sums.reduce(domain.world);
    for (int n = 0; n <= last; n++) {
      products[DEPTH * last + n] = sums.sum(n);
      products[DEPTH * n + last] = sums.sum(n);
    }
  }

  /** The shares of the iterations, which add up to one and make the combined residual least. */
  private double[] shares() {
    int count = kept.size();
    double[] matrix = new double[count * count];
    Arrays.setAll(matrix, at -> product(at / count, at % count));
    for (int n = 0; n < count; n++) {
      matrix[n * count + n] += REGULARISATION * product(n, n) + Float.MIN_NORMAL;
    }
    double[] shares = new double[count];
    Arrays.fill(shares, 1);
    Cholesky.PLAIN.factor(matrix, count);
    Cholesky.solve(matrix, count, shares);
    double sum = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / sum).toArray();
  }

  private double product(int first, int second) {
    return products[DEPTH * first + second];
  }

  /** The place of the single numbers among the parts. */
  private int numbers() {
    return unknowns.size() - 1;
  }

  private Iteration blank() {
    return new Iteration(blankParts(), blankParts(), domain.block.doubles());
  }

  private double[][] blankParts() {
    return unknowns.stream().map(part -> new double[part.length]).toArray(double[][]::new);
  }

  private void copyUnknowns(double[][] to) {
    for (int part = 0; part < unknowns.size(); part++) {
      System.arraycopy(unknowns.get(part), 0, to[part], 0, to[part].length);
    }
  }
}
