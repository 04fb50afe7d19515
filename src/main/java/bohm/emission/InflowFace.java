package bohm.emission;

import bohm.geometry.Body;
import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.SurfaceFace;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.IonBoundary;
import bohm.model.Species;
import java.util.List;

/**
 * An owned face of an inflow, with its place among the faces of its side, which no split changes.
 *
 * <p>Along the axes that are centred on zero, a face has an image through the side's centre. The
 * two start the same rays, mirrored, so that their noise does not steer the beam of a symmetric
 * device.
 */
public final class InflowFace {
  public final SurfaceFace face;
  final double current;

  /** Its number among the faces of all sides. */
  final long order;

  /** Its area as the grid draws it, without a ring's circumference. */
  final double extent;

  /**
   * Its indices along the first axis of its side and the second, or its image's if that is first.
   */
  final int column;

  final int row;

  private final Grid grid;
  private final IonBoundary.Inflow inflow;

  /** The bodies that cover a part of it. */
  private final List<Body> covers;

  private final double time;
  private final Point meanVelocity;
  private final Point centre;
  private final Point widths;

  /** For each axis, −1 if its rays are mirrored along it, or else 1. */
  private final Point signs;

  /** Takes the current that enters through the face at a time, and that current's velocity. */
  public InflowFace(
      Domain domain,
      SurfaceFace face,
      IonBoundary.Inflow inflow,
      double time,
      double current,
      Point meanVelocity) {
    this.face = face;
    this.inflow = inflow;
    this.time = time;
    this.current = current;
    this.meanVelocity = meanVelocity;
    grid = domain.grid;
    Axis normal = grid.axis(face.axis);
    centre =
        domain.centre(face.cell).with(face.axis, face.outward < 0 ? normal.min() : normal.max());

    int[] own = new int[3];
    int[] image = new int[3];
    Point flips = new Point(1, 1, 1);
    Point spans = new Point(0, 0, 0);
    double area = 1;
    for (int d = 0; d < grid.dimensions(); d++) {
      Axis axis = grid.axis(d);
      own[d] = domain.block.coordinate(face.cell, d);
      int opposite = axis.cells() - 1 - own[d];
      boolean centred =
          d != face.axis
              && Math.abs(axis.centre(own[d]) + axis.centre(opposite)) < 1e-6 * axis.width(own[d]);
      image[d] = centred ? opposite : own[d];
      flips = flips.with(d, centred ? -1 : 1);
      spans = spans.with(d, d == face.axis ? 0 : axis.width(own[d]));
      area *= d == face.axis ? 1 : axis.width(own[d]);
    }
    widths = spans;
    extent = area;
    Point half = spans.times(0.5 * (1 - 1e-6));
    Extent box = Extent.around(inside(centre.minus(half)), inside(centre.plus(1, half)), 0);
    covers =
        domain.bodies.stream()
            .filter(body -> body.shape().over(box) == Shape.Side.UNKNOWN)
            .toList();
    order = order(own);
    boolean mirrored = order(image) < order;
    signs = mirrored ? flips : new Point(1, 1, 1);
    int[] first = mirrored ? image : own;
    column = first[columnAxis(face.surface)];
    row = first[rowAxis(face.surface)];
  }

  /** The first axis of a side. */
  static int columnAxis(int side) {
    return side / 2 == 0 ? 1 : 0;
  }

  /** The second. */
  static int rowAxis(int side) {
    return side / 2 == 2 ? 1 : 2;
  }

  /** The point of the face at two shares of its widths, the first along its first axis. */
  Point at(double first, double second) {
    Point shares = new Point(first, face.axis == 0 ? first : second, second);
    Point offset = mirrored(shares.minus(new Point(0.5, 0.5, 0.5)));
    return centre.plus(1, scaled(offset, widths));
  }

  /** A vector as the face's image has it, if the face takes its rays from there. */
  Point mirrored(Point vector) {
    return scaled(vector, signs);
  }

  /** The current of a species over what it would be without the species' own temperature. */
  double warmFlux(Species species) {
    return inflow.byCurrent()
        ? 1
        : Sampling.warmFlux(speed(), Math.sqrt(species.temperature() / Math.abs(species.charge())));
  }

  /** The speed across the face, as a mean. */
  double speed() {
    return Math.abs(meanVelocity.coordinate(face.axis));
  }

  /**
   * The current that enters around a point, in any unit that is the same throughout the face. It is
   * zero where none does.
   */
  double weight(Point point) {
    double density =
        covers.isEmpty() || Body.isOpen(covers, inside(point))
            ? inflow.density().at(point, time)
            : 0;
    double flux = density > 0 ? -face.outward * density * velocity(point).coordinate(face.axis) : 0;
    return flux > 0 && Double.isFinite(flux) ? flux * (grid.isAxisymmetric() ? point.y() : 1) : 0;
  }

  /** The drift at a point, or the face's mean where the case gives none. */
  Point velocity(Point point) {
    Point velocity = new Point(drift(0, point), drift(1, point), drift(2, point));
    return velocity.length() > 0 && Double.isFinite(velocity.length()) ? velocity : meanVelocity;
  }

  private double drift(int d, Point point) {
    return d < grid.dimensions()
        ? inflow.velocity().get(d).at(point, time)
        : meanVelocity.coordinate(d);
  }

  /** A point of the face, moved just into the grid, beyond which a shape means nothing. */
  private Point inside(Point point) {
    return point.with(face.axis, point.coordinate(face.axis) - face.outward * 1e-6 * face.width);
  }

  private static Point scaled(Point vector, Point factors) {
    return new Point(vector.x() * factors.x(), vector.y() * factors.y(), vector.z() * factors.z());
  }

  private long order(int[] cell) {
    long number = 0;
    for (int d = grid.dimensions() - 1; d >= 0; d--) {
      number = d == face.axis ? number : number * grid.axis(d).cells() + cell[d];
    }
    for (int side = 0; side < face.surface; side++) {
      number += grid.cells() / grid.axis(side / 2).cells();
    }
    return number;
  }
}
