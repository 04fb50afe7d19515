package bohm.geometry;

/** A shape in the grid, with the name of its electrode. */
public record Body(String name, Shape shape) {
  /** The key that gives the shape in a case. */
  String key() {
    return "electrode." + name + "." + shape.key();
  }
}
