package bohm.model;

import bohm.geometry.Body;
import bohm.geometry.Shape;

/** A solid: the cells whose centres lie in its shape. */
public record Electrode(Surface surface, Shape shape) {
  public Body body() {
    return new Body(surface.name(), shape);
  }
}
