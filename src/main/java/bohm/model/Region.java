package bohm.model;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Shape;

/** The shape in which a profile is not zero. */
public record Region(Profile test) implements Shape {
  @Override
  public Side at(double x, double y, double z) {
    double value = test.at(x, y, z, 0);
    return value == 0 ? Side.OUTSIDE : Double.isNaN(value) ? Side.UNKNOWN : Side.INSIDE;
  }

  @Override
  public Side over(Extent box) {
    Interval values = test.over(box, Interval.of(0));
    return values.isZero() ? Side.OUTSIDE : values.excludesZero() ? Side.INSIDE : Side.UNKNOWN;
  }
}
