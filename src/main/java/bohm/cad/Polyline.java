package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Point;
import java.util.Arrays;

/**
 * One line or smooth curve of a drawing.
 *
 * @param points x, y and a zero in turn
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Polyline(DxfEntity entity, double[] points) {
  /** Projects a curve of constant z onto z = 0, in place. */
  static Polyline flat(DxfEntity entity, double[] curve) {
    if (!Arrays.stream(curve).allMatch(value -> Math.abs(value) < CadText.LARGEST)) {
      throw entity.fault("has a point that is not a number below 1e30; draw it again");
    }
    Extent bounds = BoxTree.bounds(curve);
    if (bounds.z().width() > 1e-3 * bounds.diagonal()) {
      throw entity.tilted();
    }
    for (int n = 2; n < curve.length; n += 3) {
      curve[n] = 0;
    }
    return new Polyline(entity, curve);
  }

  int count() {
    return points.length / 3;
  }

  double size() {
    return BoxTree.bounds(points).diagonal();
  }

  /** Its first point for 0, and its last for 1. */
  Point end(int which) {
    return BoxTree.point(points, which * (count() - 1));
  }

  /** The mean of its points. */
  Point middle() {
    Point sum = Point.ZERO;
    for (int n = 0; n < count(); n++) {
      sum = sum.plus(1.0 / count(), BoxTree.point(points, n));
    }
    return sum;
  }
}
