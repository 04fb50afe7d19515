package bohm.model;

import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import java.util.List;
import java.util.Optional;

/**
 * A magnetic field. That of a problem is in scaled units, as the gyrofrequency of the first
 * species. It is pure, and safe across threads.
 */
@FunctionalInterface
public interface MagneticField {
  /**
   * Writes the three Cartesian components at a Cartesian point.
   *
   * @return false, with zeros written, where the field is not known
   */
  boolean at(double x, double y, double z, double[] field);

  /** The field at a point, if it is known there. */
  default Optional<Point> at(Point point) {
    double[] field = new double[3];
    return at(point.x(), point.y(), point.z(), field)
        ? Optional.of(new Point(field[0], field[1], field[2]))
        : Optional.empty();
  }

  default Point atOrZero(Point point) {
    return at(point).orElse(Point.ZERO);
  }

  /** Where the field is known, and what to do about a beam that goes elsewhere. */
  default ProblemException unknownAt(Point place) {
    return new ProblemException(
        "magnetic.field",
        "the field is not finite",
        place,
        "make the expressions valid wherever the beam goes");
  }

  /**
   * Whether it takes too long to be evaluated in every step of a ray. Such a field is known
   * everywhere.
   */
  default boolean isCostly() {
    return false;
  }

  /** The sum of its terms that are costly, or of those that are not, if it has any. */
  default Optional<MagneticField> terms(boolean costly) {
    return Optional.of(this).filter(field -> field.isCostly() == costly);
  }

  /** The potentials at which particles feel no field, as collisions in a plasma would have it. */
  default Optional<Interval> suppressed() {
    return Optional.empty();
  }

  /**
   * This field, given along x, the radius and the azimuth, turned about the line through a point
   * that runs along an axis.
   */
  default MagneticField revolved(int axis, Point through) {
    MagneticField flat = this;
    int first = (axis + 1) % 3;
    int second = (axis + 2) % 3;
    return new MagneticField() {
      @Override
      public boolean at(double x, double y, double z, double[] field) {
        Point at = new Point(x, y, z);
        double u = at.coordinate(first) - through.coordinate(first);
        double v = at.coordinate(second) - through.coordinate(second);
        double r = Math.sqrt(u * u + v * v);
        boolean known = flat.at(at.coordinate(axis), r, 0, field);
        double cos = r > 0 ? u / r : 0;
        double sin = r > 0 ? v / r : 0;
        double radial = field[1];
        double azimuthal = field[2];
        field[axis] = field[0];
        field[first] = radial * cos - azimuthal * sin;
        field[second] = radial * sin + azimuthal * cos;
        return known;
      }

      @Override
      public ProblemException unknownAt(Point place) {
        return flat.unknownAt(place);
      }
    };
  }

  /**
   * The sum of some fields, each multiplied by one factor. It is known where all of them are.
   *
   * @param potentials those at which it is {@link #suppressed}
   */
  static MagneticField sum(
      List<MagneticField> parts, double factor, Optional<Interval> potentials) {
    MagneticField[] terms = parts.toArray(MagneticField[]::new);
    return new MagneticField() {
      @Override
      public boolean at(double x, double y, double z, double[] field) {
        double sumX = 0;
        double sumY = 0;
        double sumZ = 0;
        for (MagneticField term : terms) {
          if (!term.at(x, y, z, field)) {
            return false;
          }
          sumX += field[0];
          sumY += field[1];
          sumZ += field[2];
        }
        field[0] = factor * sumX;
        field[1] = factor * sumY;
        field[2] = factor * sumZ;
        return true;
      }

      @Override
      public Optional<MagneticField> terms(boolean costly) {
        List<MagneticField> some =
            parts.stream().flatMap(part -> part.terms(costly).stream()).toList();
        return some.isEmpty() ? Optional.empty() : Optional.of(sum(some, factor, Optional.empty()));
      }

      @Override
      public Optional<Interval> suppressed() {
        return potentials;
      }

      @Override
      public ProblemException unknownAt(Point place) {
        return parts.stream()
            .filter(part -> part.at(place).isEmpty())
            .findFirst()
            .orElse(parts.get(0))
            .unknownAt(place);
      }
    };
  }
}
