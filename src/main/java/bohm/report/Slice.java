package bohm.report;

import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A line or a plane of a grid's cells within a view, thinned to about as many as a picture has
 * pixels.
 *
 * @param picks the chosen cells on each of the three axes
 */
@SuppressWarnings("ArrayRecordComponent") // Slices are never compared.
public record Slice(Grid grid, View view, int normal, int[][] picks) {
  /** The 3 × 3 cells around one, counted row by row, in the order of their distance from it. */
  private static final int[] NEAREST_FIRST = {4, 3, 5, 1, 7, 0, 2, 6, 8};

  private static final int MOST_IN_A_PLANE = 640;
  private static final int MOST_ON_A_LINE = 20_000;

  /** The whole of a 1D or 2D grid, or in 3D the three planes through a point. */
  static List<Slice> through(Grid grid, View view, Point point) {
    return view.normals(grid).mapToObj(d -> at(grid, view, d, point.coordinate(d))).toList();
  }

  /** The cells that hold a coordinate along an axis. It has one more on each side of the view. */
  public static Slice at(Grid grid, View view, int normal, double coordinate) {
    int[][] picks = new int[3][];
    for (int d = 0; d < 3; d++) {
      Axis axis = grid.axis(d);
      Interval shown = view.window().along(d);
      int first = Math.max(0, axis.cellAt(shown.low()) - 1);
      int cells = Math.min(axis.cells(), axis.cellAt(shown.high()) + 2) - first;
      int count = Math.min(cells, grid.dimensions() == 1 ? MOST_ON_A_LINE : MOST_IN_A_PLANE);
      picks[d] =
          d == normal
              ? new int[] {axis.cellAt(coordinate)}
              : IntStream.range(0, count)
                  .map(n -> first + (int) ((n + 0.5) * cells / count))
                  .toArray();
    }
    return new Slice(grid, view, normal, picks);
  }

  /** The same plane in another view. */
  Slice in(View other) {
    return at(grid, other, normal, centres(normal)[0]);
  }

  /** The axis that runs across the picture. */
  int across() {
    return view.across(normal);
  }

  /** The axis that runs up it. */
  int up() {
    return view.up(normal);
  }

  /** The range of an axis that is shown. */
  Interval shown(int d) {
    return view.window().along(d);
  }

  /** Whether it is drawn with its mirror image in the axis of symmetry. */
  boolean isMirrored() {
    return grid.axis(up()).isRadial() && shown(up()).low() == 0;
  }

  /** Puts the values of the chosen cells from the grid's order into the picture's rows. */
  double[] inRows(double[] values) {

    return across() < up()
        ? values
        : IntStream.range(0, values.length)
            .mapToDouble(c -> values[c / columns() + rows() * (c % columns())])
            .toArray();
  }

  /** The centres of the chosen cells along an axis. */
  double[] centres(int d) {
    return Arrays.stream(picks[d]).mapToDouble(grid.axis(d)::centre).toArray();
  }

  /** Among the chosen cells along an axis, the one that stands for a coordinate. */
  int nearest(int d, double coordinate) {
    int found = Arrays.binarySearch(picks[d], grid.axis(d).cellAt(coordinate));
    return Math.min(picks[d].length - 1, found >= 0 ? found : -found - 1);
  }

  /** The nearest of the cells around one that passes a test, by the picture's rows; -1 if none. */
  int nearestAround(int c, IntPredicate test) {
    for (int way : NEAREST_FIRST) {
      int column = c % columns() + way % 3 - 1;
      int row = c / columns() + way / 3 - 1;
      if (column >= 0
          && column < columns()
          && row >= 0
          && row < rows()
          && test.test(column + columns() * row)) {
        return column + columns() * row;
      }
    }
    return -1;
  }

  int columns() {
    return picks[across()].length;
  }

  int rows() {
    return picks[up()].length;
  }

  /** The plane through its cells' centres. */
  CutPlane cut() {
    return new CutPlane(grid, view, normal, normal < grid.dimensions() ? centres(normal)[0] : 0);
  }

  /** Such as {@code z = 0.5}; empty unless the grid is 3D. */
  String describe(Labels labels) {
    return grid.dimensions() < 3 ? "" : labels.place(normal, centres(normal)[0]);
  }
}
