package bohm.field;

import bohm.elliptic.Elementary;
import bohm.geometry.Point;
import bohm.grid.Box;
import bohm.grid.Grid;

/**
 * A short piece of an electrode's sharp edge, where two flat faces meet. If they leave an angle γ
 * open, the potential at a distance ρ rises as ρ to the power ν = π/γ. So the field has no bound,
 * and no grid resolves it.
 *
 * <p>With θ measured from one face, the potential near the edge is that of the electrode plus a sum
 * of {@link #TERMS} terms that vanish on both faces. Three solve Laplace's equation: ρ^(kν) sin kνθ
 * for k = 1, 2 and 3. The last, ρ² sin νθ, is a model of the space charge's share.
 */
final class Wedge {
  static final int TERMS = 4;

  /** Closer to the edge than this many cells, the field rises no further. */
  private static final double CLOSEST = 0.02;

  /** The electrode's number among the surfaces. */
  final int surface;

  /** A point on the edge. */
  final Point apex;

  /** The outward normals of the two faces. */
  final Point first;

  final Point second;

  /** The width of the cells across the edge, which is the unit of ρ. */
  final double cell;

  /** Half of the open angle γ. */
  final double halfAngle;

  /** The direction of the edge. */
  final Point tangent;

  /** The direction away from both faces alike, and that at right angles to it and the edge. */
  private final Point bisector;

  private final Point across;

  /** The power ν. */
  private final double order;

  Wedge(int surface, Point apex, Point first, Point second, double cell) {
    this.surface = surface;
    this.apex = apex;
    this.first = first;
    this.second = second;
    this.cell = cell;
    halfAngle = 0.5 * (Math.PI + StrictMath.acos(first.dot(second)));
    order = 0.5 * Math.PI / halfAngle;
    tangent = first.cross(second).unit();
    bisector = first.plus(1, second).unit();
    across = first.minus(second).unit();
  }

  /** A point's distance ρ from the edge, in cells. */
  double distance(Point at) {
    double x = height(bisector, at);
    double y = height(across, at);
    return Math.sqrt(x * x + y * y) / cell;
  }

  /** How far along the edge a point lies from the apex, in cells. */
  double along(Point at) {
    return Math.abs(height(tangent, at)) / cell;
  }

  /** The point at some cells from the apex, and at an angle from the bisector. */
  Point at(double distance, double angle) {
    return apex.plus(distance * cell * StrictMath.cos(angle), bisector)
        .plus(distance * cell * StrictMath.sin(angle), across);
  }

  /** The grid's cells that lie within some cells of the apex along every axis. */
  Box around(Grid grid, double cells) {
    return Box.of(
        d -> grid.axis(d).cellAt(apex.coordinate(d) - cells * cell),
        d -> grid.axis(d).cellAt(apex.coordinate(d) + cells * cell) + 1);
  }

  boolean contains(Point at) {
    return height(first, at) <= 0 && height(second, at) <= 0;
  }

  /** The share of the way from a point outside to one inside at which a line enters. */
  double entry(Point from, Point to) {
    return Math.max(entry(first, from, to), entry(second, from, to));
  }

  /** The terms of the potential at a point. The first is the singular one. */
  double[] terms(Point at) {
    if (contains(at)) {
      return new double[TERMS];
    }
    double distance = distance(at);
    double power = StrictMath.pow(distance, order);
    double phase = phase(height(bisector, at), height(across, at));
    return new double[] {
      power * StrictMath.sin(phase),
      power * power * StrictMath.sin(2 * phase),
      power * power * power * StrictMath.sin(3 * phase),
      distance * distance * StrictMath.sin(phase)
    };
  }

  /**
   * At a point off the edge, moves the part of a field across the edge by some share towards that
   * of a sum of the terms.
   */
  void blend(double[] amplitudes, Point at, double share, double[] field) {
    double x = height(bisector, at);
    double y = height(across, at);
    double length = Math.sqrt(x * x + y * y);
    double distance = Math.max(CLOSEST, length / cell);
    double power = Elementary.exp(order * Elementary.log(distance));
    double cos = StrictMath.cos(phase(x, y));
    double sin = Math.sqrt(1 - cos * cos);
    // These are ρ ∂φ/∂ρ and ∂φ/∂θ.
    double radial = 2 * amplitudes[TERMS - 1] * distance * distance * sin;
    double azimuthal = order * amplitudes[TERMS - 1] * distance * distance * cos;
    // Laplace's terms are the imaginary parts of the powers of ρ^ν exp(iνθ).
    double real = 1;
    double imaginary = 0;
    for (int k = 1; k < TERMS; k++) {
      double nextReal = power * (real * cos - imaginary * sin);
      imaginary = power * (real * sin + imaginary * cos);
      real = nextReal;
      radial += k * order * amplitudes[k - 1] * imaginary;
      azimuthal += k * order * amplitudes[k - 1] * real;
    }
    double scale = -1 / (distance * cell * length);
    move(field, bisector, scale * (radial * x - azimuthal * y), share);
    move(field, across, scale * (radial * y + azimuthal * x), share);
  }

  /** Moves a vector's component in one direction by some share towards a value. */
  private static void move(double[] vector, Point direction, double value, double share) {
    double change =
        share
            * (value
                - (vector[0] * direction.x()
                    + vector[1] * direction.y()
                    + vector[2] * direction.z()));
    vector[0] += change * direction.x();
    vector[1] += change * direction.y();
    vector[2] += change * direction.z();
  }

  /**
   * The product νθ, which runs from zero on the second face to π on the first, at some heights
   * along the bisector and across it.
   */
  private double phase(double x, double y) {
    double angle = StrictMath.atan2(y, x);
    return Math.max(0, Math.min(Math.PI, order * (angle + halfAngle)));
  }

  private double height(Point normal, Point at) {
    return (at.x() - apex.x()) * normal.x()
        + (at.y() - apex.y()) * normal.y()
        + (at.z() - apex.z()) * normal.z();
  }

  private double entry(Point normal, Point from, Point to) {
    double height = height(normal, from);
    return height > 0 ? height / (height - height(normal, to)) : 0;
  }
}
