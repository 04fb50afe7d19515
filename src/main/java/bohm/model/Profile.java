package bohm.model;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;

/** A quantity given over space and time, in scaled units. It is pure, and safe across threads. */
@FunctionalInterface
public interface Profile {
  /** The value at a point. On an axisymmetric grid {@code y} is the radius. */
  double at(double x, double y, double z, double t);

  default double at(Point point, double time) {
    return at(point.x(), point.y(), point.z(), time);
  }

  /** Bounds on the values in a box and a span of time. They may be wider than need be. */
  default Interval over(Extent box, Interval time) {
    return Interval.UNKNOWN;
  }

  /** Whether the value may change with time. One that cannot is evaluated only once. */
  default boolean dependsOnTime() {
    return true;
  }

  /** Whether the value may differ from place to place. */
  default boolean dependsOnPlace() {
    return true;
  }

  default Profile times(double factor) {
    return factor == 1
        ? this
        : this instanceof Constant constant
            ? new Constant(factor * constant.value())
            : new Multiple(this, factor);
  }

  /** Another profile times a number. */
  record Multiple(Profile inner, double factor) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      return factor * inner.at(x, y, z, t);
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return inner.over(box, time).map(value -> factor * value);
    }

    @Override
    public boolean dependsOnPlace() {
      return inner.dependsOnPlace();
    }

    @Override
    public boolean dependsOnTime() {
      return inner.dependsOnTime();
    }
  }

  /** The same value everywhere and always. */
  record Constant(double value) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      return value;
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return Interval.of(value);
    }

    @Override
    public boolean dependsOnPlace() {
      return false;
    }

    @Override
    public boolean dependsOnTime() {
      return false;
    }
  }
}
