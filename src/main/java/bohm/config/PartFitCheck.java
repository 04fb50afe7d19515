package bohm.config;

import bohm.cad.Affine;
import bohm.cad.ImportedShape;
import bohm.data.Dimension;
import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.grid.Grid;
import bohm.text.Numbers;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks that a part from a CAD file lies on the grid at a sensible size, and if not guesses the
 * file's true unit.
 */
record PartFitCheck(ImportedShape part, PartPlacement placement, Grid grid, Units units) {
  /**
   * A part smaller than this share of the smallest cell, along every axis, is in the wrong unit.
   */
  private static final double TINY = 0.25;

  /** The cells that an axis is taken to have until Bohm has placed its faces. */
  private static final int USUAL_CELLS = 100;

  Optional<String> problem() {
    Shape.Side side = part.over(whole());
    if (side == Shape.Side.UNKNOWN && !isTiny(1)) {
      return Optional.empty();
    }
    int shown = part.bounds().z().width() > 0 ? 3 : Math.max(2, grid.dimensions());
    return Optional.of(
        "the part "
            + switch (side) {
              case OUTSIDE -> "lies wholly off the grid";
              case INSIDE -> "covers the whole grid";
              case UNKNOWN -> "is far smaller than a cell";
            }
            + ": it spans "
            + spans(part.bounds(), shown)
            + ", and the grid "
            + spans(whole(), grid.dimensions())
            + (shown > grid.dimensions() ? " at " + "xyz".charAt(shown - 1) + " = 0" : "")
            + "; "
            + likelyUnit()
                .map(unit -> "try length_unit = \"" + unit + "\", or else move it with translate")
                .orElse(
                    "check "
                        + (units.si() ? "length_unit, " : "")
                        + "scale, rotate and translate"));
  }

  /** Of the units that put the part on the grid, the one that brings it nearest in size. */
  private Optional<String> likelyUnit() {
    return Dimension.LENGTH.symbols.stream()
        .filter(name -> units.si() && wouldFit(factor(name)))
        .min(Comparator.comparingDouble(name -> mismatch(factor(name))))
        .filter(name -> mismatch(factor(name)) < mismatch(1));
  }

  private double factor(String unit) {
    return Dimension.LENGTH.size(unit).orElseThrow() / placement.unit();
  }

  private double mismatch(double factor) {
    return Math.abs(Math.log(factor * size(part.bounds()) / size(whole())));
  }

  /**
   * Whether the part would lie on the grid if scaled. It is cheaper to scale the grid inversely.
   */
  private boolean wouldFit(double factor) {
    Affine shift = Affine.translation(placement.map().shift());
    Affine resizing =
        shift.inverse().then(Affine.scaling(new Point(factor, factor, factor))).then(shift);
    return !isTiny(factor) && part.over(resizing.inverse().of(whole())) == Shape.Side.UNKNOWN;
  }

  private boolean isTiny(double factor) {
    double cell =
        IntStream.range(0, grid.dimensions())
            .mapToObj(grid::axis)
            .mapToDouble(
                axis -> axis.isPlaced() ? axis.length() / USUAL_CELLS : axis.smallestWidth())
            .min()
            .orElseThrow();
    return factor * size(part.bounds()) < TINY * cell;
  }

  private Extent whole() {
    return Extent.of(grid, grid.box());
  }

  private static double size(Extent box) {
    return Math.max(box.x().width(), Math.max(box.y().width(), box.z().width()));
  }

  private String spans(Extent box, int axes) {
    return IntStream.range(0, axes)
        .mapToObj(
            d ->
                (d < grid.dimensions() ? grid.axis(d).name() : "xyz".substring(d, d + 1))
                    + " = "
                    + Numbers.of(box.along(d).low())
                    + " to "
                    + units.format(box.along(d).high(), "m"))
        .collect(Collectors.joining(", "));
  }
}
