package bohm.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Moves the cuts of even splits until the ranks have similar {@link Loads}.
 *
 * <p>Ranks wait for each other after each kind of work, so a split takes as long as the busiest
 * rank in each kind, summed. Cuts that only evened out the totals could make a run slower.
 */
public final class LoadBalancer {
  /** The most block costs that the search may look up, which bounds its time on many ranks. */
  private static final int BUDGET = 150_000;

  /** An uneven split needs more memory, so it must cut the estimated time to this fraction. */
  private static final double WORTHWHILE = 0.95;

  /** What a cut face costs in cells, for its messages and the work that both sides repeat. */
  private static final double FACE = 3;

  /** The weight of the busiest rank's total, which decides among splits that take about as long. */
  private static final double TOTALS = 2;

  private final Grid grid;
  private final Loads loads;
  private long looked;

  private LoadBalancer(Grid grid, Loads loads) {
    this.grid = grid;
    this.loads = loads;
  }

  /** The best split that a local search finds, for the same number of ranks as the even one. */
  public static Partition improve(Grid grid, Partition even, Loads loads) {
    LoadBalancer balancer = new LoadBalancer(grid, loads);
    int ranks = even.parts(0) * even.parts(1) * even.parts(2);
    Partition best = even;
    double least = WORTHWHILE * balancer.time(even.cuts());
    for (Partition start :
        Partition.even(grid, ranks).stream()
            .sorted(Comparator.comparingDouble(Partition::cost))
            .toList()) {
      if (balancer.looked < BUDGET) {
        int[][] cuts = balancer.descend(start.cuts());
        double time = balancer.time(cuts);
        if (time < least) {
          least = time;
          best = start.withCuts(cuts);
        }
      }
    }
    return best;
  }

  /**
   * Moves each cut by ever shorter steps, with the others on its axis following in proportion, for
   * as long as that helps.
   */
  private int[][] descend(int[][] cuts) {
    double least = time(cuts);
    for (int fraction = 4; fraction <= 256 && looked < BUDGET; ) {
      double before = least;
      for (int d = 0; d < 3; d++) {
        for (int n = 0; n < 4 * (cuts[d].length - 2) && looked < BUDGET; n++) {
          int[] old = cuts[d];
          int step = Math.max(unit(d), grid.axis(d).cells() / fraction);
          cuts[d] = moved(old, d, 1 + n / 4, n % 2 == 0 ? -step : step, n % 4 < 2);
          double time = Arrays.equals(cuts[d], old) ? least : time(cuts);
          if (time < least) {
            least = time;
          } else {
            cuts[d] = old;
          }
        }
      }
      fraction *= least < before ? 1 : 2;
    }
    return cuts;
  }

  /** The cuts with one moved, or the same if a block would become too thin. */
  private int[] moved(int[] cuts, int d, int cut, int step, boolean followed) {
    int[] next = cuts.clone();
    int cells = grid.axis(d).cells();
    for (int n = 1; n + 1 < cuts.length; n++) {
      double share =
          n <= cut
              ? (double) cuts[n] / cuts[cut]
              : (double) (cells - cuts[n]) / (cells - cuts[cut]);
      next[n] =
          followed || n == cut
              ? unit(d) * (int) Math.round((cuts[n] + share * step) / unit(d))
              : cuts[n];
    }
    return IntStream.range(1, next.length).allMatch(n -> next[n] - next[n - 1] >= unit(d))
        ? next
        : cuts;
  }

  /** Cuts lie on multiples of this, so they divide no segment and no multigrid pair. */
  private int unit(int d) {
    return Math.max(Grid.GHOSTS, d == 0 ? grid.segment() : 1);
  }

  private double time(int[][] cuts) {
    double[] totals = loads.of(0, cuts);
    looked += totals.length;
    addFaces(totals, cuts);
    double time = busiest(totals);
    for (int kind = 1; kind < loads.kinds(); kind++) {
      double[] costs = loads.of(kind, cuts);
      time += busiest(costs);
      Arrays.setAll(totals, n -> totals[n] + costs[n]);
    }
    return time + TOTALS * busiest(totals);
  }

  private void addFaces(double[] costs, int[][] cuts) {
    for (int n = 0; n < costs.length; n++) {
      double faces = 0;
      for (int d = 0, rest = n; d < 3; rest /= cuts[d].length - 1, d++) {
        int part = rest % (cuts[d].length - 1);
        faces +=
            ((part > 0 ? 1.0 : 0) + (part + 2 < cuts[d].length ? 1 : 0))
                / (cuts[d][part + 1] - cuts[d][part]);
      }
      costs[n] *= 1 + FACE * faces;
    }
  }

  /**
   * The largest cost, plus a little of the rms so that it helps to relieve one of two equally busy
   * ranks.
   */
  private static double busiest(double[] costs) {
    double largest = 0;
    double squares = 0;
    for (double cost : costs) {
      largest = Math.max(largest, cost);
      squares += cost * cost;
    }
    return largest + 0.2 * Math.sqrt(squares / costs.length);
  }
}
