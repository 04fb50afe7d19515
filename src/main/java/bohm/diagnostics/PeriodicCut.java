package bohm.diagnostics;

import bohm.grid.Axis;
import bohm.parallel.Reduction;
import java.util.stream.IntStream;

/**
 * Finds where to cut a periodic axis so that a beam stays in one piece. It sums the beam in equal
 * sectors of the period, and those below the cut then count one period further on.
 */
final class PeriodicCut {
  /** The sums of a sector: the current, and that times the offset, the slope and the momentum. */
  static final int CURRENT = 0;

  static final int OFFSET = 1;
  static final int SLOPE = 2;
  static final int MOMENTUM = 3;
  private static final int SUMS = 4;

  private static final int SECTORS = 32;

  /** A beam fills the period, and is cut at the sides, unless a sector has less of the mean. */
  private static final double GAP = 0.5;

  /** A later cut must lower the variance by this share, so that noise decides no tie. */
  private static final double GAIN = 1e-3;

  final double period;
  private final Axis axis;
  final Reduction sums;

  /** For a number of beams, such as one at each station. */
  PeriodicCut(Axis axis, int beams) {
    this.axis = axis;
    period = axis.length();
    sums = new Reduction(beams * SECTORS * SUMS, 0);
  }

  /** Adds a ray at a coordinate, with its terms in the order of the sums. */
  void add(int beam, double at, double... terms) {
    for (int sum = 0; sum < SUMS; sum++) {
      sums.add(index(beam, sector(at), sum), terms[sum]);
    }
  }

  int sector(double at) {
    return Math.max(0, Math.min(SECTORS - 1, (int) ((at - axis.min()) / period * SECTORS)));
  }

  /** The number of sectors below the cut that gives a beam the least size. */
  int cut(int beam, double meanSquaredOffset) {
    double current = below(beam, SECTORS, CURRENT);
    boolean hasGap =
        IntStream.range(0, SECTORS)
            .anyMatch(sector -> sums.sum(index(beam, sector, CURRENT)) < GAP * current / SECTORS);
    double mean = below(beam, SECTORS, OFFSET) / current;
    double least = meanSquaredOffset - mean * mean;
    double variance = least;
    double share = 0;
    double offset = 0;
    int best = 0;
    for (int cut = 1; cut < SECTORS && hasGap; cut++) {
      share += sums.sum(index(beam, cut - 1, CURRENT)) / current;
      offset += sums.sum(index(beam, cut - 1, OFFSET)) / current;
      double moved =
          variance + period * (2 * (offset - share * mean) + period * share * (1 - share));
      if (moved < (1 - GAIN) * least) {
        least = moved;
        best = cut;
      }
    }
    return best;
  }

  /** One of the sums, over the sectors below a cut. */
  double below(int beam, int cut, int sum) {
    return IntStream.range(0, cut).mapToDouble(sector -> sums.sum(index(beam, sector, sum))).sum();
  }

  private static int index(int beam, int sector, int sum) {
    return (beam * SECTORS + sector) * SUMS + sum;
  }
}
