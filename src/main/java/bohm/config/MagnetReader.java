package bohm.config;

import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.BlockMagnet;
import bohm.model.Coil;
import bohm.model.MagneticField;

/** Reads the {@code coil} or the {@code magnet} of a {@code [[magnetic]]} table. */
final class MagnetReader {
  /** No permanent magnet's remanence comes near this, in teslas. */
  private static final double STRONGEST = 3;

  private MagnetReader() {}

  static MagneticField coil(Section table, Grid grid) {
    Section coil = table.section("coil").allow(Schema.keys("magnetic.coil"));
    Point centre = coil.cartesian("centre", grid);
    Point axis = coil.direction("axis", grid);
    double radius = coil.number("radius", Range.SIZE);
    Range outer = Range.between(radius, 1e6 * radius, "a length of at least the radius");
    if (grid.isAxisymmetric() && centre.with(0, 0).length() + axis.with(0, 0).length() > 0) {
      coil.refuse(
          axis.with(0, 0).length() > 0 ? "axis" : "centre",
          "an r-z grid holds only a coil about its own axis, which is x; make the other entries 0, or use a 3D grid");
    } else if (grid.dimensions() == 2 && !grid.isAxisymmetric() && axis.with(2, 0).length() > 0) {
      coil.refuse(
          "axis",
          "a plane grid cannot hold a round field about a line within it; take an axisymmetric or a 3D grid");
    }
    return new Coil(
        centre,
        axis,
        radius,
        coil.optionalNumber("outer_radius", outer).orElse(radius),
        coil.numberOrZero("length", Range.SIZE_OR_ZERO),
        coil.number("ampere_turns", Range.MODERATE));
  }

  static MagneticField block(Section table, Grid grid) {
    Section block = table.section("magnet").allow(Schema.keys("magnetic.magnet"));
    Point widths = block.point("size", Range.SIZE, 3, 3);
    Point remanence = block.cartesian("remanence", grid);
    if (grid.isAxisymmetric()) {
      table.refuse(
          "magnet", "a block is not round, as an r-z grid needs; use a 3D grid, or a coil");
    } else if (remanence.length() > STRONGEST) {
      block.refuse("remanence", "no magnet is that strong; give it in teslas, such as 1.2");
    }
    return new BlockMagnet(block.cartesian("centre", grid), widths, remanence);
  }
}
