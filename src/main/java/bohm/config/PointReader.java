package bohm.config;

import bohm.geometry.Point;
import bohm.grid.Grid;
import java.util.List;

/** Reads Cartesian vectors, which have three entries or one for each of the grid's axes. */
final class PointReader {
  private PointReader() {}

  static Point read(Section table, String key, Grid grid) {
    int before = table.reading.problems.size();
    List<Double> entries = table.numbers(key, PhaseSpaceReader.MODERATE);
    if (table.reading.problems.size() == before
        && entries.size() != 3
        && entries.size() != grid.dimensions()) {
      table.refuse(
          key, "the list has " + entries.size() + " entries; give three, or one for each axis");
    }
    return table.reading.problems.size() > before
        ? new Point(0, 0, 0)
        : Point.of(entries.stream().map(entry -> entry + 0.0).toList());
  }

  /** A vector of any length but zero, as a unit vector. */
  static Point direction(Section table, String key, Grid grid) {
    int before = table.reading.problems.size();
    Point vector = read(table, key, grid);
    if (vector.length() > 0) {
      return vector.unit();
    } else if (table.reading.problems.size() == before) {
      table.refuse(key, "a direction cannot be zero; give one such as [1, 0, 0]");
    }
    return Point.unit(0);
  }
}
