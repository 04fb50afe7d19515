package bohm.emission;

import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How much each part of the inflows matters to the beam, for importance sampling. Most of an inflow
 * often faces the first electrode, where its rays end after a few steps. A part's importance grows
 * with the longest path that its rays took on a coarser grid. So a part from which any ray reached
 * the beam keeps all its rays: with quasi-random points the error is that of the heaviest few rays,
 * and thinning the halo by its share of the beam would make the figures noisier.
 *
 * <p>Each side is cut into a bounded number of patches, which every rank holds.
 */
public final class InflowImportance {
  /** An importance of one everywhere. */
  public static final InflowImportance EVEN = new InflowImportance(new int[3], new byte[0], 0);

  private static final int MOST_PATCHES_AN_AXIS = 128;

  /** A patch's importance is 2 to the power of minus half its grade, which is at most this. */
  private static final int LOWEST_GRADE = 5;

  /** Paths of at least this share of the longest have the full importance. */
  private static final double LONG_ENOUGH = 2.0 / 3;

  /** The grades that fit a double, at three bits each. */
  private static final int GRADES_A_NUMBER = 16;

  /** The patches along each axis of the grid. */
  private final int[] patches;

  private final byte[] grades;

  private final double beamShare;

  private InflowImportance(int[] patches, byte[] grades, double beamShare) {
    this.beamShare = beamShare;
    this.patches = patches;
    this.grades = grades;
  }

  /** The importance of a face on a side, by the indices of its cell. It is at most one. */
  double of(Grid grid, int side, int[] cell) {
    int patch = patch(patches, grid, side, cell);
    int grade = patch < grades.length ? grades[patch] : 0;
    return Math.scalb(grade % 2 == 0 ? 1 : Math.sqrt(0.5), -(grade / 2));
  }

  /**
   * The share of all rays that took a long path, and so made up the beam; zero if that is not
   * known.
   */
  public double beamShare() {
    return beamShare;
  }

  /** Numbers from which {@link #unpacked} restores it; none if it is even. */
  public double[] packed() {
    if (grades.length == 0) {
      return new double[0];
    }
    long[] words = new long[3 + (grades.length + GRADES_A_NUMBER - 1) / GRADES_A_NUMBER];
    Arrays.setAll(words, n -> n < 3 ? patches[n] : 0);
    for (int n = 0; n < grades.length; n++) {
      words[3 + n / GRADES_A_NUMBER] |= (long) grades[n] << (3 * (n % GRADES_A_NUMBER));
    }
    return Arrays.stream(words).asDoubleStream().toArray();
  }

  public static InflowImportance unpacked(double[] words, double beamShare) {
    if (words.length == 0) {
      return new InflowImportance(EVEN.patches, EVEN.grades, beamShare);
    }
    byte[] grades = new byte[(words.length - 3) * GRADES_A_NUMBER];
    for (int n = 0; n < grades.length; n++) {
      grades[n] =
          (byte) (((long) words[3 + n / GRADES_A_NUMBER] >> (3 * (n % GRADES_A_NUMBER))) & 7);
    }
    return new InflowImportance(
        new int[] {(int) words[0], (int) words[1], (int) words[2]}, grades, beamShare);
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

  /** The lengths of the paths in one tracing, by the patch that they start from. */
  static final class Tally {
    private final Grid grid;
    private final int sides;
    private final int[] patches = new int[3];

    /** A trapped ray counts as if it had crossed the grid once. */
    private final long mostSteps;

    private final long[] longest;

    /** The paths of each length. */
    private final long[] counts;

    /** For a number of sides, after which there is no inflow. */
    Tally(Grid grid, int sides) {
      this.grid = grid;
      this.sides = sides;
      Arrays.setAll(patches, d -> Math.min(MOST_PATCHES_AN_AXIS, grid.axis(d).cells()));
      mostSteps = grid.axes().stream().mapToInt(Axis::cells).max().orElseThrow();
      longest = new long[firstPatch(patches, sides)];
      counts = new long[(int) mostSteps + 1];
    }

    /** Counts a path that started on a side, beside the cell with some indices. */
    void add(int side, int[] cell, int steps) {
      int patch = patch(patches, grid, side, cell);
      longest[patch] = Math.max(longest[patch], Math.min(steps, mostSteps));
    }

    /** Counts a path, wherever it started. */
    void count(int steps) {
      counts[(int) Math.min(steps, mostSteps)]++;
    }

    /** Collective. The importance that the paths of all ranks show. */
    InflowImportance importance(World world) {
      world.reduceLater(counts, counts.length);
      world.allReduce(longest, 0);
      double full = LONG_ENOUGH * (double) Arrays.stream(longest).max().orElse(0);
      byte[] grades = new byte[longest.length];
      for (int side = 0; side < sides; side++) {
        int first = firstPatch(patches, side);
        int row = patches[side / 2 == 0 ? 1 : 0];
        int rows = (firstPatch(patches, side + 1) - first) / row;
        for (int n = 0; n < row * rows; n++) {
          double ratio = full / (double) longestAround(first, row, rows, n);
          // Where the coarser grid had no rays, nothing is known.
          int grade = Double.isFinite(ratio) ? Math.getExponent(ratio * ratio) : 0;
          grades[first + n] = (byte) Math.max(0, Math.min(LOWEST_GRADE, grade));
        }
      }
      return new InflowImportance(patches, grades, longShare());
    }

    private double longShare() {
      int most =
          IntStream.range(0, counts.length).filter(steps -> counts[steps] > 0).max().orElse(0);
      return (double) Arrays.stream(counts, (int) (LONG_ENOUGH * most), counts.length).sum()
          / Math.max(1.0, (double) Arrays.stream(counts).sum());
    }

    /** The beam's edge moves a little from grid to grid, so a patch takes its neighbours' value. */
    private long longestAround(int first, int row, int rows, int n) {
      long largest = 0;
      for (int j = Math.max(0, n / row - 1); j < Math.min(rows, n / row + 2); j++) {
        for (int i = Math.max(0, n % row - 1); i < Math.min(row, n % row + 2); i++) {
          largest = Math.max(largest, longest[first + i + row * j]);
        }
      }
      return largest;
    }
  }
}
