package bohm.report;

import bohm.beam.NumberRows;
import bohm.beam.RayId;
import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.io.BeamFiles;
import bohm.io.RunDirectory;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.report.Charts.Picture;
import bohm.report.Charts.Series;
import bohm.text.Unit;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.TextAnchor;

/** The pictures of a run's rays. */
final class BeamPictures {
  static final String TRAJECTORIES = "Trajectories and equipotentials";

  private static final Color SLOW = new Color(0xF08C00);
  private static final Color PLANE = new Color(0x0072B2);

  private final RunDirectory directory;
  private final Labels labels;
  private final BeamFiles.Tables tables;
  private final Grid grid;
  private final Composition composition;
  private final Unit length;

  private BeamPictures(RunDirectory directory, Labels labels, BeamFiles.Tables tables) {
    this.directory = directory;
    this.labels = labels;
    this.tables = tables;
    grid = labels.problem().grid();
    length = labels.length();
    composition = labels.problem().composition();
  }

  /** Those of a run that has traced rays. */
  static Optional<BeamPictures> of(RunDirectory directory, Labels labels) {
    return BeamFiles.read(directory).map(tables -> new BeamPictures(directory, labels, tables));
  }

  /** A point on the beam's axis, for the slices of a 3D run. */
  Point centre() {
    Point centre = Extent.of(grid, grid.box()).middle();
    for (int t = 0; t < 2; t++) {
      double[] means =
          Arrays.stream(tables.envelope().column(BeamFiles.MEAN + BeamFiles.A_DIRECTION * t))
              .filter(Double::isFinite)
              .toArray();
      int across = Grid.axisAcross(labels.problem().beamDirection().axis(), t);
      centre = means.length == 0 ? centre : centre.with(across, means[means.length / 2]);
    }
    return centre;
  }

  /**
   * The trajectories over the device, with the planes that it cuts. In 3D they are seen along the
   * slice's normal; about an axis, at their radius.
   */
  Picture trajectories(SnapshotSlice frame, String title) {
    XYPlot plot = legend();
    Picture picture = new FieldPictures(labels).device(frame, plot, title + seen(frame));
    NumberRows paths = tables.paths();
    Path2D path = new Path2D.Double();
    for (int row = 0; row < paths.rows(); row++) {
      Point at = drawn(frame, paths, row, 0);
      if (row == 0 || paths.get(row, 0) != paths.get(row - 1, 0)) {
        path = new Path2D.Double();
        plot.addAnnotation(
            new XYShapeAnnotation(path, new BasicStroke(0.6f), colour(paths.get(row, 0))));
        path.moveTo(at.x(), at.y());
      } else if (hasWrapped(paths, row)) {
        path.moveTo(at.x(), at.y());
      } else {
        path.lineTo(at.x(), at.y());
      }
    }
    labels.problem().planes().forEach(plane -> mark(plot, frame.slice, plane));
    return picture;
  }

  private void mark(XYPlot plot, Slice slice, Beam.Plane plane) {
    ValueMarker marker = new ValueMarker(plane.at() / length.size(), PLANE, new BasicStroke(1));
    marker.setLabel(plane.name());
    marker.setLabelFont(Charts.FONT);
    marker.setLabelPaint(PLANE);
    marker.setLabelBackgroundColor(Color.WHITE);
    // The name stands on the side of the line that has more room.
    boolean high = plane.at() > slice.shown(plane.axis()).middle();
    if (plane.axis() == slice.across()) {
      marker.setLabelAnchor(high ? RectangleAnchor.TOP_LEFT : RectangleAnchor.TOP_RIGHT);
      marker.setLabelTextAnchor(high ? TextAnchor.TOP_RIGHT : TextAnchor.TOP_LEFT);
      plot.addDomainMarker(marker);
    } else if (plane.axis() == slice.up()) {
      marker.setLabelAnchor(high ? RectangleAnchor.BOTTOM_LEFT : RectangleAnchor.TOP_LEFT);
      marker.setLabelTextAnchor(high ? TextAnchor.TOP_LEFT : TextAnchor.BOTTOM_LEFT);
      plot.addRangeMarker(marker);
    }
  }

  private String seen(SnapshotSlice frame) {
    return grid.dimensions() < 3 ? "" : ", seen along " + grid.axis(frame.slice.normal()).name();
  }

  /** A plot with nothing in it but the names of the rays' colours, if they have several. */
  private XYPlot legend() {
    List<Series> names = new ArrayList<>();
    double[] none = {Double.NaN};
    if (composition.isNamed()) {
      composition.species().forEach(species -> names.add(labels.series(species, none, none)));
    }
    composition.gas().ifPresent(any -> names.add(new Series("charge exchange", none, none, SLOW)));
    return names.isEmpty() ? new XYPlot() : Charts.lines("", "", "", names).chart().getXYPlot();
  }

  private static Color colour(double ray) {
    Color colour = RayId.isSlow(ray) ? SLOW : Labels.speciesColour(RayId.species(ray));
    return new Color(
        colour.getRed(), colour.getGreen(), colour.getBlue(), RayId.isSlow(ray) ? 130 : 70);
  }

  /** The trajectories, where the current lands, and where the slow ions do. */
  List<Picture> maps(SnapshotSlice frame) {
    List<Picture> maps =
        new ArrayList<>(List.of(trajectories(frame, TRAJECTORIES), landings(frame, false)));
    composition.gas().ifPresent(any -> maps.add(landings(frame, true)));
    return maps;
  }

  /** A dot for some of the direct or the slow rays that end on each surface. */
  private Picture landings(SnapshotSlice frame, boolean slow) {
    NumberRows ends = tables.landings();
    List<Series> series = new ArrayList<>();
    for (double surface : Arrays.stream(ends.column(2)).distinct().toArray()) {
      String name = labels.problem().surfaces().get((int) surface).name();
      List<Point> dots =
          IntStream.range(0, ends.rows())
              .filter(row -> ends.get(row, 2) == surface && RayId.isSlow(ends.get(row, 1)) == slow)
              .mapToObj(row -> drawn(frame, ends, row, 1))
              .toList();
      if (!dots.isEmpty()) {
        series.add(
            new Series(
                name,
                dots.stream().mapToDouble(Point::x).toArray(),
                dots.stream().mapToDouble(Point::y).toArray(),
                labels.colour(name)));
      }
    }
    XYPlot plot = Charts.lines("", "", "", series).chart().getXYPlot();
    Charts.showAsDots(plot, 4);
    String title = slow ? "Where the ions from charge exchange land" : "Where the current lands";
    return new FieldPictures(labels).device(frame, plot, title + seen(frame));
  }

  /** The charts along the axis, and then those of each plane. */
  List<Picture> charts() {
    List<Picture> charts = new ArrayList<>(new EnvelopeCharts(labels, tables).all());
    charts.addAll(PlaneCharts.of(directory, labels));
    return charts;
  }

  /**
   * The place across and up a picture of a table's row, whose position starts two columns after its
   * ray's number. About an axis, half the rays are drawn below it: not every other, which would
   * sort them by speed.
   */
  private Point drawn(SnapshotSlice frame, NumberRows table, int row, int ray) {
    Point at =
        new Point(table.get(row, ray + 2), table.get(row, ray + 3), table.get(row, ray + 4))
            .on(grid);
    boolean below = frame.slice.isMirrored() && Long.bitCount((long) table.get(row, ray)) % 2 == 0;
    return new Point(
            at.coordinate(frame.slice.across()),
            (below ? -1 : 1) * at.coordinate(frame.slice.up()),
            0)
        .times(1 / length.size());
  }

  private boolean hasWrapped(NumberRows paths, int row) {
    return IntStream.range(0, grid.dimensions())
        .anyMatch(
            d ->
                labels.problem().ionsWrap(d)
                    && Math.abs(paths.get(row, 2 + d) - paths.get(row - 1, 2 + d))
                        > 0.5 * grid.axis(d).length());
  }
}
