package bohm.geometry;

import bohm.grid.Axis;
import bohm.grid.Grid;
import org.jspecify.annotations.Nullable;

/**
 * The part of a surface within one cell.
 *
 * @param surface its number, with the sides first
 * @param i with j and k, the cell's indices on the whole grid
 */
public record SurfaceCell(int surface, int i, int j, int k) {
  /** A ray finds a surface to within this share of a mean cell. */
  private static final double ON_FACE = 1e-4;

  /** The part that holds a point, in the grid's coordinates. */
  public static SurfaceCell at(Grid grid, int surface, Point point) {
    return new SurfaceCell(
        surface,
        along(grid.axis(0), point.x()),
        along(grid.axis(1), point.y()),
        along(grid.axis(2), point.z()));
  }

  /** A point on a face belongs to the cell below, as the area of a surface there does. */
  private static int along(Axis axis, double place) {
    return axis.cellAt(
        place
            - Math.min(
                ON_FACE * axis.length() / axis.cells(), 0.25 * axis.width(axis.cellAt(place))));
  }

  public int index(int d) {
    return d == 0 ? i : d == 1 ? j : k;
  }

  /** A record's usual hash would give many cells of a flat surface the same value. */
  @Override
  public int hashCode() {
    return ((surface * 8191 + i) * 8191 + j) * 8191 + k;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SurfaceCell cell
        && surface == cell.surface
        && i == cell.i
        && j == cell.j
        && k == cell.k;
  }
}
