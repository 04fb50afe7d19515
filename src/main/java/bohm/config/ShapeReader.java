package bohm.config;

import bohm.geometry.Shape;
import bohm.grid.Axis;
import bohm.model.Region;
import java.util.List;

/** Reads the shape of an electrode. */
final class ShapeReader {
  private final List<Axis> axes;

  ShapeReader(Units units, List<Axis> axes, Inputs inputs) {
    this.axes = axes;
  }

  Shape read(Section electrode) {
    return new Region(
        electrode.field(
            "region",
            electrode.reading.names(axes.stream().map(Axis::name).toList(), false),
            Section.Range.ANY));
  }
}
