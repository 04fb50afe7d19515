package bohm.beam;

import bohm.geometry.Domain;
import bohm.grid.Axis;
import bohm.grid.Box;
import java.util.Arrays;

/** Finds where a coordinate lies among the cell centres along one axis of a block. */
final class AxisLocator {
  private final Axis axis;

  /** The cell centres, from the first ghost on. Beyond a side, a ghost mirrors the last cell. */
  private final double[] centres;

  /** For each centre: one over the distance to the next, and the face between the two. */
  private final double[] inverseSpacing;

  private final double[] faces;

  /** For each centre, one over the narrowest width within reach of a step from beside it. */
  final double[] inverseWidth;

  /** The rank's own range, which is open at an end of the grid. */
  private final double low;

  private final double high;

  /** The block's lowest and highest face. */
  private final double lowFace;

  private final double highFace;

  /** Where the grid starts, and the half cells in unit length; zero if the axis is stretched. */
  private final double start;

  private final double halfCells;
  private final int firstOwned;
  final int stride;

  AxisLocator(Domain domain, int d) {
    axis = domain.grid.axis(d);
    Box box = domain.block.box();
    int first = box.low(d) - 1;
    int count = box.extent(d) + 2;
    centres = new double[count];
    faces = new double[count];
    inverseSpacing = new double[count];
    inverseWidth = new double[count];
    for (int n = 0; n < count; n++) {
      int cell = first + n;
      centres[n] = centre(axis, cell);
      faces[n] = axis.face(Math.min(axis.cells(), cell + 1));
      inverseSpacing[n] = 1 / (centre(axis, cell + 1) - centres[n]);
      inverseWidth[n] =
          1
              / Math.min(
                  Math.min(axis.width(cell - 1), axis.width(cell)),
                  Math.min(axis.width(cell + 1), axis.width(cell + 2)));
    }
    low = box.low(d) == 0 ? Double.NEGATIVE_INFINITY : axis.face(box.low(d));
    high = box.high(d) == axis.cells() ? Double.POSITIVE_INFINITY : axis.face(box.high(d));
    lowFace = axis.face(box.low(d));
    highFace = axis.face(box.high(d));
    start = axis.min();
    halfCells = axis.isUniform() ? 2 * axis.cells() / axis.length() : 0;
    firstOwned = box.low(d);
    stride = domain.block.stride(d);
  }

  boolean owns(double at) {
    return at >= low && at < high;
  }

  /** Whether a coordinate lies within the block, and so within the grid. */
  boolean holds(double at) {
    return at >= lowFace && at < highFace;
  }

  /**
   * Locates some rays at coordinates near to where they were last located.
   *
   * @param below the centre at or below each, which is updated
   * @param cells gains this axis's part of the index of the cell that holds each
   */
  void follow(int from, int to, double[] at, int[] below, int[] cells, double[] spare) {
    if (halfCells > 0) {

      followEvenly(from, to, at, below, cells, spare);
    } else {
      for (int n = from; n < to; n++) {
        // Most steps pass one centre at most, which signs find without a branch.
        int last = below[n];
        int near = last + 1 - isBelow(at[n], centres[last + 1]) - isBelow(at[n], centres[last]);
        int centre = search(at[n], Math.max(0, Math.min(centres.length - 2, near)));
        below[n] = centre;
        cells[n] += stride * (centre + 1 - isBelow(at[n], faces[centre]));
      }
    }
  }

  /**
   * It counts half cells, since a search would cost more than all else in a step. The compiler
   * vectorises all loops but the one that takes the bits, which it would not do with a cast.
   */
  private void followEvenly(
      int from, int to, double[] at, int[] below, int[] cells, double[] spare) {
    double origin = start;
    double scale = halfCells;
    double shift = DepositUnits.ROUNDER - 2 * firstOwned;
    int highest = 2 * centres.length - 2;
    for (int n = from; n < to; n++) {
      spare[n] = Math.floor((at[n] - origin) * scale + 2) + shift;
    }
    for (int n = from; n < to; n++) {
      int half = (int) Double.doubleToRawLongBits(spare[n]);
      below[n] = half < 1 ? 1 : half > highest ? highest : half;
    }
    int step = stride;
    for (int n = from; n < to; n++) {
      cells[n] += step * (below[n] >> 1);
      below[n] = (below[n] - 1) >> 1;
    }
  }

  /** One if a coordinate lies below another, and else zero. */
  static int isBelow(double at, double other) {
    return (int) (Double.doubleToRawLongBits(at - other + 0.0) >>> 63);
  }

  /** The centre at or below a coordinate, found from a guess. */
  private int search(double at, int guess) {
    int n = guess;
    while (n < centres.length - 2 && at >= centres[n + 1]) {
      n++;
    }
    while (n > 0 && at < centres[n]) {
      n--;
    }
    return n;
  }

  /**
   * Fills an array with some rays' {@link #inverseWidth}, given the centres below them, and returns
   * it.
   */
  double[] inverseWidths(int count, int[] below, double[] found) {
    if (halfCells > 0) {
      Arrays.fill(found, inverseWidth[0]);
      return found;
    }
    for (int n = 0; n < count; n++) {
      found[n] = inverseWidth[below[n]];
    }
    return found;
  }

  /** The linear weights of the centres above some coordinates, given the centres below them. */
  void weigh(int count, double[] at, int[] below, double[] weights) {
    for (int n = 0; n < count; n++) {
      weights[n] = (at[n] - centres[below[n]]) * inverseSpacing[below[n]];
    }
  }

  /** A first guess of the centre at or below a coordinate, for {@link #follow}. */
  int guess(double at) {
    return halfCells > 0
        ? 0
        : Math.max(0, Math.min(centres.length - 2, axis.cellAt(at) - firstOwned));
  }

  /** The measure of a cell as linear weights see it, with a side's ghost folded into its cell. */
  static double measure(Axis axis, int cell) {
    double centre = axis.centre(cell);
    return part(axis, centre, centre(axis, cell - 1), cell == 0)
        + part(axis, centre, centre(axis, cell + 1), cell == axis.cells() - 1);
  }

  private static double part(Axis axis, double centre, double next, boolean atSide) {
    // The weight integrates to half the spacing. At a side, its centroid lies nearer to the centre.
    double middle = centre + (next - centre) / (atSide ? 4 : 3);
    return 0.5 * Math.abs(next - centre) * (axis.isRadial() ? 2 * Math.PI * middle : 1);
  }

  /** The centre of a cell, or of a ghost where that lies beyond a side. */
  static double centre(Axis axis, int cell) {
    return cell < 0
        ? axis.min() - 0.5 * axis.width(-1)
        : cell >= axis.cells()
            ? axis.max() + (cell - axis.cells() + 0.5) * axis.width(axis.cells())
            : axis.centre(cell);
  }
}
