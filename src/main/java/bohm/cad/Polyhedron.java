package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.geometry.Shape;

/**
 * The space inside closed shells of triangles, by the non-zero winding rule. So bodies that overlap
 * are joined, and a shell that faces inwards is a cavity. A point on the surface counts as lying a
 * little further up each axis, as in Edelsbrunner and Mücke, "Simulation of simplicity" (1990).
 */
final class Polyhedron implements Shape {
  private final double[] points;
  private final BoxTree tree;

  Polyhedron(double[] points, int[] triangles) {
    this.points = points;
    tree = new BoxTree(points, triangles, 3);
  }

  Extent bounds() {
    return tree.bounds();
  }

  @Override
  public Side at(double x, double y, double z) {
    int winding = tree.sumAhead(x, y, z, item -> crossing(item, x, y, z));
    return winding == 0 ? Side.OUTSIDE : Side.INSIDE;
  }

  @Override
  public Side over(Extent box) {
    Point middle = box.middle();
    Point half = SeparatingAxes.halfWidths(box);
    return tree.any(box, item -> touches(item, middle, half))
        ? Side.UNKNOWN
        : at(middle.x(), middle.y(), middle.z());
  }

  @Override
  public double entry(Point from, Point to) {
    SurfaceCrossings crossings = new SurfaceCrossings(from, to);
    tree.forEach(Extent.around(from, to, 0), item -> pierce(item, crossings));
    return crossings.entry(this);
  }

  /**
   * The sign with which a ray from a point towards +x passes through a triangle, or 0 if it misses.
   * The signs are exact, so a ray through a shared edge or corner counts for just one triangle.
   */
  private int crossing(int item, double x, double y, double z) {
    int a = 3 * tree.corner(item, 0);
    int b = 3 * tree.corner(item, 1);
    int c = 3 * tree.corner(item, 2);
    double ay = points[a + 1] - y;
    double by = points[b + 1] - y;
    double cy = points[c + 1] - y;
    if ((ay > 0) == (by > 0) && (ay > 0) == (cy > 0)) {
      return 0;
    }
    double az = points[a + 2] - z;
    double bz = points[b + 2] - z;
    double cz = points[c + 2] - z;
    double ab = determinant(ay, az, by, bz);
    double bc = determinant(by, bz, cy, cz);
    int sense = sense(ab, az - bz, by - ay);
    if (sense != sense(bc, bz - cz, cy - by)) {
      return 0;
    }
    double ca = determinant(cy, cz, ay, az);
    double ahead = bc * (points[a] - x) + ca * (points[b] - x) + ab * (points[c] - x);
    return sense == sense(ca, cz - az, ay - cy) && sense * ahead > 0 ? sense : 0;
  }

  /** A 2 x 2 determinant with an exact sign. Near cancellation it uses Kahan's FMA method. */
  private static double determinant(double ay, double az, double by, double bz) {
    double product = az * by;
    double plain = ay * bz - product;
    return Math.abs(plain) >= 1e-5 * Math.abs(product)
        ? plain
        : Math.fma(ay, bz, -product) - Math.fma(az, by, -product);
  }

  /** The side of an edge on which the ray passes. A tie is broken by a nudge up y and then z. */
  private static int sense(double area, double alongY, double alongZ) {
    double first = area != 0 ? area : alongY != 0 ? alongY : alongZ;
    return first > 0 ? 1 : first < 0 ? -1 : 0;
  }

  /** Whether a triangle touches a box, by separating axes. The tree has tried the box's own. */
  private boolean touches(int item, Point middle, Point half) {
    Point a = tree.point(item, 0).minus(middle);
    Point b = tree.point(item, 1).minus(middle);
    Point c = tree.point(item, 2).minus(middle);
    return !SeparatingAxes.separates(b.minus(a).cross(c.minus(a)), a, b, c, half)
        && !edgeSeparates(a, b, c, half)
        && !edgeSeparates(b, c, a, half)
        && !edgeSeparates(c, a, b, half);
  }

  private static boolean edgeSeparates(Point a, Point b, Point c, Point half) {
    Point edge = b.minus(a);
    return SeparatingAxes.separates(new Point(0, edge.z(), -edge.y()), a, b, c, half)
        || SeparatingAxes.separates(new Point(-edge.z(), 0, edge.x()), a, b, c, half)
        || SeparatingAxes.separates(new Point(edge.y(), -edge.x(), 0), a, b, c, half);
  }

  private void pierce(int item, SurfaceCrossings line) {
    Point a = tree.point(item, 0).minus(line.from);
    Point b = tree.point(item, 1).minus(line.from);
    Point c = tree.point(item, 2).minus(line.from);
    Point normal = b.minus(a).cross(c.minus(a));
    double through = normal.dot(line.way);
    if (a.cross(b.minus(a)).dot(line.way) / through >= -SurfaceCrossings.OVERLAP
        && b.cross(c.minus(b)).dot(line.way) / through >= -SurfaceCrossings.OVERLAP
        && c.cross(a.minus(c)).dot(line.way) / through >= -SurfaceCrossings.OVERLAP) {
      line.add(normal.dot(a) / through);
    }
  }
}
