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
      Point given = electrode.point("scale", FACTOR, grid.dimensions(), axes);
      for (int d = 0; d < 3; d++) {
        scale = given.coordinate(d) == 0 ? scale : scale.with(d, given.coordinate(d));
      }
    } else if (electrode.has("scale")) {
      scale = scale.times(electrode.number("scale", FACTOR));
    }
    Affine map = Affine.scaling(scale.times(unit));
    Point angles = angles(electrode, axes);
    for (int d = 0; d < 3; d++) {
      map = map.then(Affine.rotation(d, angles.coordinate(d)));
    }
    Point shift = electrode.optionalPoint("translate", grid.dimensions(), axes);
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

    if (!electrode.holdsList("rotate")) {
      return Point.ZERO.with(2, electrode.optionalNumber("rotate", Range.ANY).orElse(0));
    } else if (axes < 3) {
      electrode.refuse(
          "rotate", "a drawing turns only in the grid's plane; give one angle, in degrees");
      return Point.ZERO;
    }
    return electrode.optionalPoint("rotate", 3, 3);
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
        Affine.translation(line.optionalPoint("origin", 2, 2))
            .inverse()
            .then(Affine.rotation(2, -line.optionalNumber("angle", Range.ANY).orElse(0))));
  }
}
