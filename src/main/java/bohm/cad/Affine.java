package bohm.cad;

import static bohm.geometry.Point.ZERO;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;

/** A linear map, given by the images of the three axes, and then a shift. */
public record Affine(Point x, Point y, Point z, Point shift) {

  public static final Affine IDENTITY = scaling(new Point(1, 1, 1));

  public static Affine scaling(Point factors) {
    return new Affine(
        ZERO.with(0, factors.x()), ZERO.with(1, factors.y()), ZERO.with(2, factors.z()), ZERO);
  }

  public static Affine translation(Point shift) {
    return new Affine(IDENTITY.x, IDENTITY.y, IDENTITY.z, shift);
  }

  /** About an axis, by the right-hand rule. Right angles are exact. */
  public static Affine rotation(int axis, double degrees) {
    double radians = Math.toRadians(degrees % 360);
    double cos = degrees % 90 == 0 ? Math.rint(StrictMath.cos(radians)) : StrictMath.cos(radians);
    double sin = degrees % 90 == 0 ? Math.rint(StrictMath.sin(radians)) : StrictMath.sin(radians);
    int first = (axis + 1) % 3;
    int second = (axis + 2) % 3;
    Point[] images = new Point[3];
    images[axis] = ZERO.with(axis, 1);
    images[first] = ZERO.with(first, cos).with(second, sin);
    images[second] = ZERO.with(first, -sin).with(second, cos);
    return new Affine(images[0], images[1], images[2], ZERO);
  }

  /** The map that applies this one first, and then another. */
  public Affine then(Affine next) {
    return new Affine(next.turn(x), next.turn(y), next.turn(z), next.of(shift));
  }

  public Affine inverse() {
    double volume = x.dot(y.cross(z));
    Point a = ZERO.plus(1 / volume, y.cross(z));
    Point b = ZERO.plus(1 / volume, z.cross(x));
    Point c = ZERO.plus(1 / volume, x.cross(y));
    return translation(ZERO.minus(shift))
        .then(
            new Affine(
                new Point(a.x(), b.x(), c.x()),
                new Point(a.y(), b.y(), c.y()),
                new Point(a.z(), b.z(), c.z()),
                ZERO));
  }

  public Point of(Point point) {
    return turn(point).plus(1, shift);
  }

  /** The least box that holds the image of another. */
  public Extent of(Extent box) {
    return new Extent(bounds(box, 0), bounds(box, 1), bounds(box, 2));
  }

  /** The images of points that are given as x, y and z in turn. */
  double[] of(double[] points) {
    double[] images = new double[points.length];
    for (int n = 0; n < points.length; n += 3) {
      Point image = of(new Point(points[n], points[n + 1], points[n + 2]));
      images[n] = image.x();
      images[n + 1] = image.y();
      images[n + 2] = image.z();
    }
    return images;
  }

  private Point turn(Point point) {
    return ZERO.plus(point.x(), x).plus(point.y(), y).plus(point.z(), z);
  }

  /**
   * Bounds the image along one axis. It adds in the order of {@link #of(Point)}, to round alike.
   */
  private Interval bounds(Extent box, int d) {
    double low = 0;
    double high = 0;
    for (int e = 0; e < 3; e++) {
      double factor = (e == 0 ? x : e == 1 ? y : z).coordinate(d);
      if (factor != 0) {
        low += factor * (factor > 0 ? box.along(e).low() : box.along(e).high());
        high += factor * (factor > 0 ? box.along(e).high() : box.along(e).low());
      }
    }
    return new Interval(low + shift.coordinate(d), high + shift.coordinate(d));
  }
}
