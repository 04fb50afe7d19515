package bohm.geometry;

import java.util.List;

/** A shape in the grid, with the name of its electrode. */
public record Body(String name, Shape shape) {
  /** Whether a point lies in none of some bodies. */
  public static boolean isOpen(List<Body> bodies, Point point) {
    for (Body body : bodies) {
      if (body.shape().contains(point)) {
        return false;
      }
    }
    return true;
  }

  /** The key that gives the shape in a case. */
  String key() {
    return "electrode." + name + "." + shape.key();
  }
}
