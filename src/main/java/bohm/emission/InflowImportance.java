package bohm.emission;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Which of the inflows' rays matter to the beam, for importance sampling. Most of an inflow often
 * faces the first electrode, where its rays end after a few steps. Each side is cut into a bounded
 * number of patches, which every rank holds. A patch is blocked if all the rays that {@linkplain
 * InflowAim aimed} at it on a coarser grid ended early.
 *
 * <p>So a patch through which any ray reached the beam keeps all its rays: with quasi-random points
 * the error is that of the heaviest few rays, and thinning the halo by its share of the beam would
 * make the figures noisier.
 */
public final class InflowImportance {
  /** No patch is blocked. */
  static final InflowImportance EVEN = new InflowImportance(new int[3], new BitSet());

  private static final int MOST_PATCHES_AN_AXIS = 128;

  /**
   * A path below this share of the longest has ended early, and one above the second belongs to the
   * beam.
   */
  private static final double EARLY = 0.4;

  private static final double LONG = 2.0 / 3;

  /** Fewer paths than this, through a patch and its neighbours, may all end early by chance. */
  private static final int LEAST_PATHS = 50;

  /** The patches along each axis of the grid. */
  private final int[] patches;

  private final BitSet blocked;

  private InflowImportance(int[] patches, BitSet blocked) {
    this.patches = patches;
    this.blocked = blocked;
  }

  /**
   * Whether a ray from a side will most likely end early, given the indices of the cell that it
   * aims at.
   */
  boolean blocks(Grid grid, int side, int[] cell) {
    return blocked.get(patch(patches, grid, side, cell));
  }

  boolean isEven() {
    return blocked.isEmpty();
  }

  /**
   * Numbers from which {@link #unpacked} restores it: the patches, and where each run of blocked
   * ones starts and ends.
   */
  int[] packed() {
    IntStream edges =
        IntStream.rangeClosed(0, blocked.length())
            .filter(n -> blocked.get(n) != (n > 0 && blocked.get(n - 1)));
    return IntStream.concat(Arrays.stream(patches), edges).toArray();
  }

  /** A checkpoint without any has an even spread. */
  static InflowImportance unpacked(int[] numbers) {
    if (numbers.length == 0) {
      return EVEN;
    }
    BitSet blocked = new BitSet();
    for (int n = 3; n < numbers.length; n += 2) {
      blocked.set(numbers[n], numbers[n + 1]);
    }
    return new InflowImportance(Arrays.copyOf(numbers, 3), blocked);
  }

  /**
   * What {@link RayBatch#patch} holds for a ray from a side, given the indices of the cell that it
   * aims at.
   */
  static int patchAt(Grid grid, int side, int[] cell) {
    return patch(patches(grid), grid, side, cell);
  }

  private static int[] patches(Grid grid) {
    int[] patches = new int[3];
    for (int d = 0; d < 3; d++) {
      patches[d] = Math.min(MOST_PATCHES_AN_AXIS, grid.axis(d).cells());
    }
    return patches;
  }

  /** The patches of all sides are numbered in turn, each side's along its first axis fastest. */
  private static int patch(int[] patches, Grid grid, int side, int[] cell) {
    int patch = 0;
    for (int d = 2; d >= 0; d--) {
      if (d != side / 2) {
        patch = patch * patches[d] + (int) ((cell[d] + 0.5) * patches[d] / grid.axis(d).cells());
      }
    }
    return firstPatch(patches, side) + patch;
  }

  private static int firstPatch(int[] patches, int side) {
    int first = 0;
    for (int before = 0; before < side; before++) {
      first += patches[(before / 2 + 1) % 3] * patches[(before / 2 + 2) % 3];
    }
    return first;
  }

  /** The lengths of the paths in one tracing, by the patch that they aimed at. */
  static final class Tally {

    private final int sides;
    private final int[] patches;

    /** A trapped ray counts as if it had crossed the grid once. */
    private final int mostSteps;

    /** For each patch, its paths and the steps of the longest. */
    private final long[] paths;

    private final long[] longest;

    /** The paths of each length, wherever they started. */
    private final long[] lengths;

    /** For a number of sides, after which there is no inflow. */
    Tally(Grid grid, int sides) {
      this.sides = sides;
      patches = patches(grid);
      mostSteps = grid.axes().stream().mapToInt(Axis::cells).max().orElseThrow();
      paths = new long[firstPatch(patches, sides)];
      longest = new long[paths.length];
      lengths = new long[mostSteps + 1];
    }

    /** Counts a ray that has ended. */
    void add(RayBatch rays, int n) {
      int steps = Math.min(rays.steps[n], mostSteps);
      lengths[steps]++;
      if (RayId.isFromInflow(rays.id[n])) {
        paths[rays.patch[n]]++;
        longest[rays.patch[n]] = Math.max(longest[rays.patch[n]], steps);
      }
    }

    /** Collective. The plan for the grid after a plan's, by the paths of all ranks. */
    RayPlan planAfter(RayPlan plan, World world) {
      world.reduceLater(lengths, lengths.length);
      world.reduceLater(paths, paths.length);
      world.allReduce(longest, 0);
      double early = EARLY * (double) Arrays.stream(longest).max().orElse(0);
      BitSet blocked = new BitSet();
      for (int side = 0; side < sides; side++) {
        int first = firstPatch(patches, side);
        int row = patches[side / 2 == 0 ? 1 : 0];
        int rows = (firstPatch(patches, side + 1) - first) / row;
        for (int n = 0; n < row * rows; n++) {
          blocked.set(first + n, isBlocked(first, row, rows, n, early));
        }
      }
      return plan.learned(longShare(), new InflowImportance(patches, blocked));
    }

    private double longShare() {
      int most =
          IntStream.range(0, lengths.length).filter(steps -> lengths[steps] > 0).max().orElse(0);
      return (double) Arrays.stream(lengths, (int) (LONG * most), lengths.length).sum()
          / Math.max(1.0, (double) Arrays.stream(lengths).sum());
    }

    /**
     * The beam's edge moves a little from grid to grid, so a patch is judged together with its
     * neighbours.
     */
    private boolean isBlocked(int first, int row, int rows, int n, double early) {
      long count = 0;
      long most = 0;
      for (int j = Math.max(0, n / row - 1); j < Math.min(rows, n / row + 2); j++) {
        for (int i = Math.max(0, n % row - 1); i < Math.min(row, n % row + 2); i++) {
          count += paths[first + i + row * j];
          most = Math.max(most, longest[first + i + row * j]);
        }
      }
      return count >= LEAST_PATHS && (double) most < early;
    }
  }
}
