package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.Shape;

/**
 * The region that closed outlines in x and y enclose, at any z, by the even-odd rule. So one within
 * another is a hole. A point on an outline counts as lying a little further up each axis.
 */
final class Polygon implements Shape {
  final BoxTree tree;
  private final double[] points;

  /** From points whose z is zero, and the two ends of each segment. */
  Polygon(double[] points, int[] segments) {
    this.points = points;
    tree = new BoxTree(points, segments, 2);
  }

  @Override
  public Side at(double x, double y, double z) {
    int crossings = tree.sumAhead(x, y, 0, item -> isAhead(item, x, y) ? 1 : 0);
    return crossings % 2 == 1 ? Side.INSIDE : Side.OUTSIDE;
  }

  /** Whether a ray from a point towards +x crosses a segment. */
  private boolean isAhead(int item, double x, double y) {
    int a = 3 * tree.corner(item, 0);
    int b = 3 * tree.corner(item, 1);
    double ay = points[a + 1] - y;
    double by = points[b + 1] - y;
    double ahead = (points[a] - x) * by - (points[b] - x) * ay;
    return (ay > 0) != (by > 0) && (by > 0 ? ahead > 0 : ahead < 0);
  }

  @Override
  public Side over(Extent box) {
    Extent flat = box.with(2, Interval.of(0));
    Point middle = flat.middle();
    Point half = SeparatingAxes.halfWidths(flat);
    return tree.any(flat, item -> touches(item, middle, half))
        ? Side.UNKNOWN
        : at(middle.x(), middle.y(), 0);
  }

  @Override
  public double entry(Point from, Point to) {
    SurfaceCrossings line = new SurfaceCrossings(from, to);
    tree.forEach(
        Extent.around(from.with(2, 0), to.with(2, 0), 0),
        item -> {
          Point start = tree.point(item, 0).minus(from);
          Point edge = tree.point(item, 1).minus(tree.point(item, 0));
          double through = line.way.cross(edge).z();
          if (Math.abs(start.cross(line.way).z() / through - 0.5)
              <= 0.5 + SurfaceCrossings.OVERLAP) {
            line.add(start.cross(edge).z() / through);
          }
        });
    return line.entry(this);
  }

  private boolean touches(int item, Point middle, Point half) {
    Point a = tree.point(item, 0).minus(middle);
    Point b = tree.point(item, 1).minus(middle);
    return !SeparatingAxes.separates(new Point(b.y() - a.y(), a.x() - b.x(), 0), a, b, b, half);
  }
}
