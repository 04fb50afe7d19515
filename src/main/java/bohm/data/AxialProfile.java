package bohm.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;

/**
 * Continues a round field from its values B on the axis, by the series for a space without
 * currents: B − r²B″/4 + r⁴B⁗/64 along the axis, and −rB′/2 + r³B‴/16 across it.
 *
 * <p>The derivatives are differences over steps of r/2, or near the axis of a quarter of the
 * largest radius. So the noise of a measured table is not amplified more at a larger radius, or by
 * a finer table.
 */
final class AxialProfile {
  /** The map ends at the radius where the series' last term reaches this share of the peak. */
  private static final double LAST_TERM = 0.03;

  /** The map has about so many points along the axis, unless the table has more. */
  private static final int LENGTHS = 2000;

  private static final int RADII = 64;

  /** A spline through half the points is taken to miss so many times as much. */
  private static final double HALVED_OVER_WHOLE = 8;

  private final UnivariateFunction spline;
  private final double[] places;
  private final double first;
  private final double last;
  private final double peak;

  final double missedShare;

  /** Takes at least three rising places, and the field there. */
  AxialProfile(double[] table, double[] field) {
    spline = new SplineInterpolator().interpolate(table, field);
    first = table[0];
    last = table[table.length - 1];
    peak = Arrays.stream(field).map(Math::abs).max().orElseThrow();
    missedShare = missedShare(table, field);
    int parts = Math.max(1, LENGTHS / table.length);
    places =
        IntStream.rangeClosed(0, parts * (table.length - 1))
            .mapToDouble(
                n ->
                    n % parts == 0
                        ? table[n / parts]
                        : table[n / parts]
                            + (table[n / parts + 1] - table[n / parts]) * (n % parts) / parts)
            .toArray();
  }

  /**
   * About what share of the field the spline misses between the table's points, from how one
   * through every second point misses the others.
   */
  private static double missedShare(double[] table, double[] field) {
    if (table.length < 5) {
      return 0;
    }
    int[] even = IntStream.iterate(0, n -> n < table.length, n -> n + 2).toArray();
    UnivariateFunction coarse =
        new SplineInterpolator()
            .interpolate(
                IntStream.of(even).mapToDouble(n -> table[n]).toArray(),
                IntStream.of(even).mapToDouble(n -> field[n]).toArray());
    double missed =
        IntStream.iterate(1, n -> n < even[even.length - 1], n -> n + 2)
            .mapToDouble(n -> Math.abs(coarse.value(table[n]) - field[n]))
            .sum();
    return 2 * missed / Arrays.stream(field).map(Math::abs).sum() / HALVED_OVER_WHOLE;
  }

  /** The field along the axis and the radius, as far out as the series holds. */
  FieldLattice lattice() {
    double reach = (last - first) / LENGTHS;
    for (double r = reach; r < (last - first) / 2 && holdsAt(r); r *= 1.05) {
      reach = r;
    }
    double[] radii = new double[RADII + 1];
    float[] values = new float[3 * places.length * radii.length];
    for (int j = 0; j < radii.length; j++) {
      radii[j] = reach * j / RADII;
      double step = Math.max(radii[j] / 2, reach / 4);
      double steps = radii[j] / step;
      double squared = steps * steps;
      for (int i = 0; i < places.length; i++) {
        double[] d = differences(places[i], step);
        int point = 3 * (i + j * places.length);
        values[point] =
            (float) (d[0] - squared * (d[2] - d[4] / 12) / 4 + squared * squared * d[4] / 64);
        values[point + 1] = (float) (steps * (squared * d[3] / 16 - (d[1] - d[3] / 6) / 2));
      }
    }
    return new FieldLattice(new double[][] {places, radii, {0}}, values);
  }

  private boolean holdsAt(double r) {
    return Arrays.stream(places)
        .allMatch(x -> Math.abs(differences(x, r / 2)[4] / 3) <= LAST_TERM * peak);
  }

  /** The value, and its first four central differences. */
  private double[] differences(double x, double step) {
    double middle = at(x);
    double[] even = new double[3];
    double[] odd = new double[3];
    for (int n = 1; n < 3; n++) {
      double above = at(x + n * step);
      double below = at(x - n * step);
      even[n] = above + below - 2 * middle;
      odd[n] = 0.5 * (above - below);
    }
    return new double[] {middle, odd[1], even[1], odd[2] - 2 * odd[1], even[2] - 4 * even[1]};
  }

  /** Beyond an end, on the parabola through that and two points within the table. */
  private double at(double x) {
    double end = Math.max(first, Math.min(last, x));
    double beyond = x - end;
    return beyond == 0
        ? spline.value(x)
        : 3 * (spline.value(end) - spline.value(end - beyond))
            + spline.value(Math.max(first, Math.min(last, end - 2 * beyond)));
  }
}
