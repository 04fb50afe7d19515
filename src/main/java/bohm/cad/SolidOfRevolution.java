package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.Shape;

/** What the part of a profile above the x axis sweeps out as it turns about that axis. */
record SolidOfRevolution(Polygon profile) implements Shape {
  @Override
  public Side at(double x, double y, double z) {
    return profile.at(x, radius(y, z), 0);
  }

  @Override
  public Side over(Extent box) {
    return profile.over(meridian(box));
  }

  @Override
  public double entry(Point from, Point to) {
    SurfaceCrossings line = new SurfaceCrossings(from, to);
    profile.tree.forEach(
        meridian(Extent.around(from, to, 0)),
        item -> pierce(profile.tree.point(item, 0), profile.tree.point(item, 1), line));
    return line.entry(this);
  }

  Extent bounds() {
    Extent flat = profile.tree.bounds();
    Interval across = Interval.between(-flat.y().high(), flat.y().high());
    return new Extent(flat.x(), across, across);
  }

  /**
   * Adds the points at which a line meets the cone that a segment sweeps out, on which {@code dx r
   * = start + slope t}. The discriminant is in a form that stays accurate as the cone becomes a
   * disc.
   */
  private static void pierce(Point one, Point other, SurfaceCrossings line) {
    double dx = other.x() - one.x();
    double dr = other.y() - one.y();
    double start = dx * one.y() + dr * (line.from.x() - one.x());
    double slope = dr * line.way.x();
    Point place = line.from.with(0, 0);
    Point way = line.way.with(0, 0);
    Point mixed = Point.ZERO.plus(start, way).plus(-slope, place);
    double moment = dx * place.cross(way).x();
    double root = Math.abs(dx) * Math.sqrt(mixed.dot(mixed) - moment * moment);
    double half = dx * dx * place.dot(way) - start * slope;
    double sum = -(half + Math.copySign(root, half));
    line.add(sum / (dx * dx * way.dot(way) - slope * slope));
    line.add((dx * dx * place.dot(place) - start * start) / sum);
  }

  private static Extent meridian(Extent box) {
    Interval y = box.y().abs();
    Interval z = box.z().abs();
    return new Extent(
        box.x(),
        new Interval(radius(y.low(), z.low()), radius(y.high(), z.high())),
        Interval.of(0));
  }

  private static double radius(double y, double z) {
    return Math.sqrt(y * y + z * z);
  }
}
