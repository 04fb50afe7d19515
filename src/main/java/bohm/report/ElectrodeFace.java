package bohm.report;

import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.grid.Axis;
import bohm.io.SnapshotFile;
import bohm.model.BeamDirection;
import bohm.model.Electrode;
import bohm.model.Problem;
import bohm.model.Quantity;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A field on an electrode of a 3D snapshot, as it is seen along the beam from upstream or from
 * downstream.
 */
final class ElectrodeFace {
  private final Electrode electrode;
  private final Slice columns;
  private final boolean downstream;

  /**
   * For each column of cells along the beam, the value in front of the electrode; NaN if it misses
   * that.
   */
  private final double[] values;

  /** For each column, the place of the solid cell behind that value. */
  private final double[] depths;

  private ElectrodeFace(Electrode electrode, Slice columns, boolean downstream) {
    this.electrode = electrode;
    this.columns = columns;
    this.downstream = downstream;
    values = new double[columns.columns() * columns.rows()];
    depths = new double[values.length];
    Arrays.fill(values, Double.NaN);
  }

  /** Both faces of each electrode. It reads the snapshot one plane at a time. */
  static List<ElectrodeFace> read(SnapshotFile file, Problem problem, String field) {
    BeamDirection direction = problem.beamDirection();
    Axis along = file.grid().axis(direction.axis());
    Slice columns = Slice.at(file.grid(), View.of(problem), direction.axis(), along.min());
    List<ElectrodeFace> faces =
        problem.electrodes().stream()
            .flatMap(
                one ->
                    Stream.of(
                        new ElectrodeFace(one, columns, direction.backward()),
                        new ElectrodeFace(one, columns, !direction.backward())))
            .toList();
    int[] row = columns.picks()[columns.across()];
    int cells = along.cells();
    // A plane is read with the lower axis fastest.
    boolean fastest = direction.axis() < columns.across();
    int stride = fastest ? 1 : row.length;
    for (int k = 0; k < columns.rows(); k++) {
      int[][] plane = columns.picks().clone();
      plane[direction.axis()] = IntStream.range(0, cells).toArray();
      plane[columns.up()] = new int[] {plane[columns.up()][k]};
      double[] solid = file.read(Quantity.SOLID.label(), plane);
      double[] values = file.read(field, plane);
      for (int c = 0; c < solid.length; c++) {
        int i = c / stride % cells;
        int column = k * row.length + (fastest ? c / cells : c % stride);
        if (solid[c] != 0) {
          int lower = 2 * ((int) solid[c] - 1);
          if (Double.isNaN(faces.get(lower).values[column])) {
            faces.get(lower).set(column, i > 0 ? values[c - stride] : 0, along.centre(i));
          }
          faces.get(lower + 1).set(column, i + 1 < cells ? values[c + stride] : 0, along.centre(i));
        }
      }
    }
    return faces;
  }

  String describe() {
    return electrode.surface().name() + " from " + (downstream ? "downstream" : "upstream");
  }

  DoubleSummaryStatistics range() {
    return Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
  }

  /** The largest magnitude. */
  double peak() {
    return Math.max(0, Math.max(-range().getMin(), range().getMax()));
  }

  /**
   * The value at a place on the two axes across the beam, or NaN outside the electrode's true
   * outline.
   */
  double at(double first, double second) {
    int j = columns.nearest(columns.across(), first);
    int k = columns.nearest(columns.up(), second);
    int found =
        columns.nearestAround(
            j + columns.columns() * k,
            column -> !Double.isNaN(values[column]) && covers(column, first, second));
    return found < 0 ? Double.NaN : values[found];
  }

  /** Whether the shape lies at a place, within a cell and a half of a column's depth. */
  private boolean covers(int column, double first, double second) {
    Axis along = columns.grid().axis(columns.normal());
    double reach = 1.5 * along.width(along.cellAt(depths[column]));
    Point centre = columns.cut().point(first, second).with(columns.normal(), depths[column]);
    Point way = Point.unit(columns.normal());
    Shape shape = electrode.shape();
    return shape.contains(centre)
        || shape.entry(centre.plus(-reach, way), centre.plus(reach, way)) <= 1;
  }

  private void set(int column, double value, double depth) {
    values[column] = value;
    depths[column] = depth;
  }
}
