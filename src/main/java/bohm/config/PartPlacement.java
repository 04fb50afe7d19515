package bohm.config;

import bohm.cad.Affine;
import bohm.data.Dimension;
import bohm.geometry.Point;
import bohm.grid.Grid;
import java.util.List;
import java.util.Optional;

/**
 * How a file's coordinates become the grid's.
 *
 * @param unit the file's unit of length, measured in the case's
 * @param centring for an outline that is revolved, what first takes its centre line to the x axis
 * @param map the unit, then the scale, then the rotations, and then the translation
 */
record PartPlacement(double unit, Optional<Affine> centring, Affine map) {
  private static final Range FACTOR =
      new Range(
          value -> Math.abs(value) >= 1e-12 && Math.abs(value) <= 1e12,
          "a number from 1e-12 to 1e12, or a negative one to mirror");
  private static final Range LENGTH =
      new Range(value -> Math.abs(value) < 1e30, "a number below 1e30");

  /**
   * Reads an electrode's keys. After a problem, the result is of no use.
   *
   * @param drawn whether the file is a flat drawing
   */
  static PartPlacement read(Section electrode, Units units, Grid grid, boolean drawn) {
    int axes = drawn && grid.dimensions() < 3 ? 2 : 3;
    double unit = unit(electrode, units);
    Point scale = new Point(1, 1, 1);
    if (electrode.holdsList("scale")) {
      scale = point(electrode, "scale", FACTOR, scale, grid.dimensions(), axes);
    } else if (electrode.has("scale")) {
      scale = new Point(0, 0, 0).plus(electrode.number("scale", FACTOR), scale);
    }
    Affine map = Affine.scaling(new Point(0, 0, 0).plus(unit, scale));
    Point angles = angles(electrode, axes);
    for (int d = 0; d < 3; d++) {
      map = map.then(Affine.rotation(d, angles.coordinate(d)));
    }
    Point shift =
        point(electrode, "translate", LENGTH, new Point(0, 0, 0), grid.dimensions(), axes);
    return new PartPlacement(
        unit, centring(electrode, grid, drawn), map.then(Affine.translation(shift)));
  }

  private static double unit(Section electrode, Units units) {
    if (units.si() && !electrode.has("length_unit")) {
      electrode.refuse(
          "length_unit",
          "this key is missing, and CAD files do not tell their unit reliably; add it, with one of "
              + String.join(", ", Dimension.LENGTH.symbols));
    } else if (!units.si() && electrode.has("length_unit")) {
      electrode.refuse(
          "length_unit",
          "a scaled case has no real lengths; give scale in its place, or put units = \"SI\" at the top");
    }
    return electrode.unit("length_unit", Dimension.LENGTH).orElse(1);
  }

  private static Point angles(Section electrode, int axes) {
    Point none = new Point(0, 0, 0);
    if (!electrode.holdsList("rotate")) {
      return none.with(2, electrode.optionalNumber("rotate", Range.ANY).orElse(0));
    } else if (axes < 3) {
      electrode.refuse(
          "rotate", "a drawing turns only in the grid's plane; give one angle, in degrees");
      return none;
    }
    return point(electrode, "rotate", Range.ANY, none, 3, 3);
  }

  private static Optional<Affine> centring(Section electrode, Grid grid, boolean drawn) {
    boolean given = electrode.has("revolve");
    if (!electrode.wants("revolve")) {
      if (given && drawn && grid.isAxisymmetric()) {
        electrode.refuse("revolve", "on a grid in x and r all is revolved; remove it");
      }
      return Optional.empty();
    } else if (!drawn || (grid.dimensions() < 3 && !grid.isAxisymmetric())) {
      electrode.refuse(
          "revolve", "only a DXF layer can be revolved, in 3D or in x and r; remove it");
      return Optional.empty();
    }
    Section line = electrode.section("revolve").allow(List.of("origin", "angle"));
    return Optional.of(
        Affine.translation(point(line, "origin", LENGTH, new Point(0, 0, 0), 2, 2))
            .inverse()
            .then(Affine.rotation(2, -line.optionalNumber("angle", Range.ANY).orElse(0))));
  }

  /**
   * Reads a list of either of two lengths. Coordinates that it leaves out come from the default.
   */
  private static Point point(
      Section section, String key, Range range, Point byDefault, int fewest, int most) {
    int before = section.reading.problems.size();
    List<Double> values = section.has(key) ? section.numbers(key, range) : List.of();
    Point point = byDefault;
    if (values.size() == fewest || values.size() == most) {
      for (int d = 0; d < values.size(); d++) {
        point = point.with(d, values.get(d));
      }
    } else if (section.has(key) && section.reading.problems.size() == before) {
      section.refuse(
          key,
          "the list has %s entries; give %s, one for each axis"
              .formatted(values.size(), fewest == most ? most : fewest + " or " + most));
    }
    return point;
  }
}
