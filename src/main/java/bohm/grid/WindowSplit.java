package bohm.grid;

import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits a window of a grid so that the ranks have about as many of some active cells each. The
 * slabs along each axis hold equal numbers of them. Where they are few, the last ranks get none.
 */
public final class WindowSplit {
  /** With fewer active cells, a rank would only wait for messages. */
  private static final int LEAST_CELLS_A_RANK = 200;

  /** What a cut face costs in cells, for its messages and the work that both sides repeat. */
  private static final double FACE = 1;

  private final Grid grid;
  private final Box window;

  /**
   * For each axis, the active cells that lie below each index of the window along it, and then all.
   */
  private final long[][] below = new long[3][];

  /** The cuts along one axis, and the work of its busiest slab as a share of all. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Slabs(int[] cuts, double share) {}

  private WindowSplit(World world, Grid grid, Box window, Block block, Spans active) {
    this.grid = grid;
    this.window = window;
    Arrays.setAll(below, d -> new long[window.extent(d) + 1]);
    active.forEach(
        c -> {
          for (int d = 0; d < 3; d++) {
            below[d][block.coordinate(c, d) - window.low(d) + 1]++;
          }
        });
    for (long[] counts : below) {
      world.allReduce(counts, counts.length);
      for (int n = 1; n < counts.length; n++) {
        counts[n] += counts[n - 1];
      }
    }
  }

  /**
   * Collective. Takes the active cells of this rank's present block, all of which lie in the
   * window.
   */
  public static Partition of(World world, Grid grid, Box window, Block block, Spans active) {
    return new WindowSplit(world, grid, window, block, active).best(world.size());
  }

  private Partition best(int ranks) {
    int useful = (int) Math.max(1, Math.min(ranks, total() / LEAST_CELLS_A_RANK));
    List<Slabs> alongY = choices(1, useful);
    List<Slabs> alongZ = choices(2, useful);
    int[][] best = {};
    double least = Double.POSITIVE_INFINITY;
    for (Slabs x : choices(0, useful)) {
      for (Slabs y : alongY) {
        for (Slabs z : alongZ) {
          double share = x.share() * y.share() * z.share();
          if (share < least
              && (x.cuts().length - 1) * (y.cuts().length - 1) * (z.cuts().length - 1) <= useful) {
            least = share;
            best = new int[][] {x.cuts(), y.cuts(), z.cuts()};
          }
        }
      }
    }
    return new Partition(grid.dimensions(), best);
  }

  /** The ways to cut an axis into ever more slabs, for as long as none gets too thin. */
  private List<Slabs> choices(int d, int most) {
    return IntStream.rangeClosed(1, most)
        .mapToObj(parts -> cuts(d, parts))
        .takeWhile(
            cuts ->
                cuts.length == 2
                    || IntStream.range(1, cuts.length)
                        .allMatch(n -> cuts[n] - cuts[n - 1] >= Grid.GHOSTS))
        .map(cuts -> new Slabs(cuts, busiest(d, cuts)))
        .toList();
  }

  private int[] cuts(int d, int parts) {
    int[] cuts = new int[parts + 1];
    cuts[0] = window.low(d);
    cuts[parts] = window.high(d);
    int unit = d == 0 ? grid.segment() : 1;
    for (int part = 1, cut = (cuts[0] / unit + 1) * unit; part < parts; part++) {
      double wanted = (double) total() * part / parts;
      while (cut + unit < window.high(d)
          && 0.5 * (double) (below(d, cut) + below(d, cut + unit)) < wanted) {
        cut += unit;
      }
      cuts[part] = cut;
    }
    return cuts;
  }

  private double busiest(int d, int[] cuts) {
    int parts = cuts.length - 1;
    long most =
        IntStream.range(0, parts)
            .mapToLong(n -> below(d, cuts[n + 1]) - below(d, cuts[n]))
            .max()
            .orElseThrow();
    long widest =
        IntStream.range(window.low(d), window.high(d))
            .mapToLong(i -> below(d, i + 1) - below(d, i))
            .max()
            .orElseThrow();
    return ((double) most + FACE * Math.min(2, parts - 1) * (double) widest)
        / (double) Math.max(1, total());
  }

  private long below(int d, int index) {
    return below[d][index - window.low(d)];
  }

  private long total() {
    return below(0, window.highX());
  }
}
