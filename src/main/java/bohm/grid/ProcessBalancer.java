package bohm.grid;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Chooses the blocks of each process. Neighbours go together, so that few bytes leave it. But its
 * ranks can take over each other's rays, and so a process with much of the beam trades such blocks
 * for the idle ones of another.
 */
public final class ProcessBalancer {
  /** A trade must relieve the busiest process of this share of the mean one's whole work. */
  private static final double WORTHWHILE = 0.05;

  /** Each block's work that can be shared, and each rank's block. */
  private final double[] shared;

  private final int[] blocks;
  private final int ranksAProcess;

  /** Each process's work that can be shared. */
  private final double[] totals;

  private ProcessBalancer(double[] shared, int[] blocks, int ranksAProcess) {
    this.shared = shared;
    this.blocks = blocks;
    this.ranksAProcess = ranksAProcess;
    totals = new double[(blocks.length + ranksAProcess - 1) / ranksAProcess];
    for (int rank = 0; rank < blocks.length; rank++) {
      totals[rank / ranksAProcess] += shared[blocks[rank]];
    }
  }

  /**
   * The same cuts with their blocks given out, for the kind of work that the ranks of a process
   * share.
   */
  public static Partition assign(Partition split, Loads loads, int sharedKind, int ranksAProcess) {
    Partition tiled = split.tiled(ranksAProcess);
    ProcessBalancer balancer =
        new ProcessBalancer(loads.of(sharedKind, tiled.cuts()), tiled.blocks(), ranksAProcess);
    double least = WORTHWHILE * loads.total() / balancer.totals.length;
    boolean traded = ranksAProcess > 1;
    while (traded) {
      traded = balancer.trade(least);
    }
    return tiled.withBlocks(balancer.blocks);
  }

  /**
   * Makes the trade that best evens out the busiest process and the idlest, if that relieves the
   * first of enough work.
   */
  private boolean trade(double least) {
    Comparator<Integer> byWork = Comparator.comparingDouble(process -> totals[process]);
    int busiest = IntStream.range(0, totals.length).boxed().max(byWork).orElseThrow();
    int idlest = IntStream.range(0, totals.length).boxed().min(byWork).orElseThrow();
    double best = least;
    int[] pair = {};
    for (int giver : ranksOf(busiest)) {
      for (int taker : ranksOf(idlest)) {
        double moved = shared[blocks[giver]] - shared[blocks[taker]];
        double relief = Math.min(moved, totals[busiest] - totals[idlest] - moved);
        if (relief > best) {
          best = relief;
          pair = new int[] {giver, taker};
        }
      }
    }
    if (pair.length > 0) {
      int given = blocks[pair[0]];
      int taken = blocks[pair[1]];
      blocks[pair[0]] = taken;
      blocks[pair[1]] = given;
      totals[busiest] -= shared[given] - shared[taken];
      totals[idlest] += shared[given] - shared[taken];
    }
    return pair.length > 0;
  }

  private int[] ranksOf(int process) {
    return IntStream.range(
            process * ranksAProcess, Math.min(blocks.length, (process + 1) * ranksAProcess))
        .toArray();
  }
}
