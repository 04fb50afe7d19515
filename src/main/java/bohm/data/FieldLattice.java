package bohm.data;

import bohm.geometry.Interval;
import bohm.geometry.Point;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A vector field on a rectangular lattice, which is linear between its points. */
final class FieldLattice {
  /** A map that ends on the grid's side may fall short of it by this share of its extent. */
  private static final double SLACK = 1e-6;

  private final double[][] coordinates;
  private final float[] values;

  /**
   * Takes the arrays over.
   *
   * @param coordinates those along three axes, rising; along one that has a single one, the field
   *     does not vary
   * @param values three components for each point, with the first axis fastest; NaN where unknown
   */
  FieldLattice(double[][] coordinates, float[] values) {
    this.coordinates = coordinates;
    this.values = values;
  }

  /** Writes the field at a point. It returns false, with zeros written, where that is not known. */
  boolean at(double x, double y, double z, double[] field) {
    Arrays.fill(field, 0);
    double a = place(0, x);
    double b = place(1, y);
    double c = place(2, z);
    if (Double.isNaN(a + b + c)) {
      return false;
    }
    for (int n = 0; n < 8; n++) {
      double weight = weight(a, n & 1) * weight(b, n >> 1 & 1) * weight(c, n >> 2);
      if (weight > 0) {
        int point = index((int) a + (n & 1), (int) b + (n >> 1 & 1), (int) c + (n >> 2));
        for (int d = 0; d < 3; d++) {
          field[d] += weight * values[point + d];
        }
      }
    }
    if (Double.isNaN(field[0] + field[1] + field[2])) {
      Arrays.fill(field, 0);
      return false;
    }
    return true;
  }

  /**
   * The three terms of the divergence in the lattice's cell around a point: the net flux through
   * each pair of faces, over the volume. They are NaN where the field is not known.
   *
   * @param round whether the second coordinate is a radius
   */
  double[] divergenceTerms(Point point, boolean round) {
    int[] low = new int[3];
    int[] high = new int[3];
    for (int d = 0; d < 3; d++) {
      double place = place(d, point.coordinate(d));
      if (Double.isNaN(place)) {
        return new double[] {Double.NaN, Double.NaN, Double.NaN};
      }
      high[d] = Math.min((int) place + 1, coordinates[d].length - 1);
      low[d] = Math.max(0, high[d] - 1);
    }
    double[] terms = new double[3];
    for (int n = 0; n < 8; n++) {
      int[] corner = {
        (n & 1) == 0 ? low[0] : high[0],
        (n & 2) == 0 ? low[1] : high[1],
        (n & 4) == 0 ? low[2] : high[2]
      };
      for (int d = 0; d < 3; d++) {
        double from = coordinates[d][low[d]];
        double to = coordinates[d][high[d]];
        double area = round && d == 1 ? coordinates[d][corner[d]] / (0.5 * (from + to)) : 1;
        terms[d] +=
            to == from
                ? 0
                : (corner[d] == high[d] ? 0.25 : -0.25)
                    * area
                    * values[index(corner[0], corner[1], corner[2]) + d]
                    / (to - from);
      }
    }
    return terms;
  }

  /**
   * About how far the linear field lies from a smooth one through the lattice's points, as a mean
   * over the cell around a point. It is zero where that cannot be told.
   */
  double interpolationError(Point point) {
    double error = 0;
    for (int d = 0; d < 3; d++) {
      double[] axis = coordinates[d];
      double place = place(d, point.coordinate(d));
      if (axis.length > 2 && !Double.isNaN(place)) {
        int middle = (int) Math.max(1, Math.min(axis.length - 2, Math.round(place)));
        double below = axis[middle] - axis[middle - 1];
        double above = axis[middle + 1] - axis[middle];
        double[][] fields = new double[3][3];
        boolean known = true;
        for (int n = 0; n < 3; n++) {
          Point at = point.with(d, axis[middle - 1 + n]);
          known &= at(at.x(), at.y(), at.z(), fields[n]);
        }
        double squares = 0;
        for (int c = 0; c < 3 && known; c++) {
          double bend =
              (fields[2][c] - fields[1][c]) / above - (fields[1][c] - fields[0][c]) / below;
          squares += bend * bend;
        }
        // A chord of length h misses a parabola by h²B″/12 on average.
        error += Math.sqrt(squares) * (below + above) / 24;
      }
    }
    return error;
  }

  /** The span of an axis, which has no width if the field does not vary along it. */
  Interval span(int axis) {
    return new Interval(coordinates[axis][0], coordinates[axis][coordinates[axis].length - 1]);
  }

  /** Whether a coordinate lies within the lattice along an axis. */
  boolean spans(int axis, double coordinate) {
    return !Double.isNaN(place(axis, coordinate));
  }

  /** The field's magnitude at each point, which is NaN where it is not known. */
  DoubleStream magnitudes() {
    return IntStream.range(0, values.length / 3)
        .mapToObj(n -> new Point(values[3 * n], values[3 * n + 1], values[3 * n + 2]))
        .mapToDouble(Point::length);
  }

  private int index(int i, int j, int k) {
    return 3 * (i + coordinates[0].length * (j + coordinates[1].length * k));
  }

  /** A coordinate as a point's number with a fraction, or NaN beyond the ends. */
  private double place(int along, double at) {
    double[] axis = coordinates[along];
    int last = axis.length - 1;
    double slack = SLACK * (axis[last] - axis[0]);
    if (last == 0) {
      return 0;
    } else if (at <= axis[0] || at >= axis[last]) {
      return at < axis[0] - slack || at > axis[last] + slack
          ? Double.NaN
          : at <= axis[0] ? 0 : last;
    }
    int found = Arrays.binarySearch(axis, at);
    int below = found >= 0 ? found : -found - 2;
    return below + (at - axis[below]) / (axis[below + 1] - axis[below]);
  }

  private static double weight(double place, int upper) {
    double share = place - (int) place;
    return upper == 1 ? share : 1 - share;
  }
}
