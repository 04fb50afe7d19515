package bohm.report;

import bohm.grid.Axis;
import bohm.model.Electrode;
import bohm.model.Quantity;
import bohm.report.Charts.Picture;
import bohm.text.Unit;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYShapeRenderer;
import org.jfree.data.xy.DefaultXYZDataset;

/**
 * Draws a field of a {@link SnapshotSlice}: as a profile in 1D, and otherwise as a map to scale.
 */
public final class FieldPictures {
  private static final Color ELECTRODE = new Color(0xA8ADB5);
  private static final Color SHEATH_EDGE = new Color(0xFF3B30);

  /** In place of a solid's colour: that of the field within it, made paler. */
  private static final int TRANSLUCENT = 1 << 24;

  private static final int EQUIPOTENTIALS = 16;

  // The largest map, and the least: a grid that is more slender than that is not drawn to scale.
  private static final int WIDEST = 760;
  private static final int TALLEST = 560;
  private static final int NARROWEST = 200;

  private final Labels labels;
  private final Unit length;

  /** The electrodes on each plane that has been drawn. */
  private final Map<CutPlane, byte[][]> masks = new ConcurrentHashMap<>();

  public FieldPictures(Labels labels) {
    this.labels = labels;
    length = labels.length();
  }

  /** Whether a field is best seen on a logarithmic scale. */
  static boolean isDensity(String field) {
    return field.startsWith("ion_density")
        || field.equals("electron_density")
        || field.startsWith(Quantity.BACKGROUND_DENSITY);
  }

  public Picture draw(SnapshotSlice frame, String field, ColourScale scale) {
    String title =
        Stream.of(Labels.capitalised(Labels.words(field)), frame.when, frame.slice.describe(labels))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return frame.slice.grid().dimensions() == 1
        ? profile(frame, field, scale, title)
        : Quantity.of(field) == Quantity.SURFACE_CHARGE
            ? surfaceCharge(frame, scale, title)
            : map(frame, field, scale, title);
  }

  private Picture profile(SnapshotSlice frame, String field, ColourScale scale, String title) {
    Axis axis = frame.slice.cut().across();
    double[] x = length.convert(frame.slice.centres(0));
    double[] y =
        Arrays.stream(frame.values(field))
            .map(value -> scale.logarithmic() ? Math.log10(Math.max(1e-300, value)) : value)
            .toArray();
    Picture picture =
        Charts.lines(
            title,
            length.label(axis.name()),
            labels.field(field),
            List.of(new Charts.Series(field, x, y, false)));
    XYPlot plot = picture.chart().getXYPlot();
    plot.getDomainAxis().setRange(axis.min() / length.size(), axis.max() / length.size());
    byte[] mask = mask(frame.slice, 2 * WIDEST, 1)[0];
    IntToDoubleFunction edge = i -> axis.at((double) i / mask.length) / length.size();
    for (int i = 0, first = 0; i < mask.length; i++) {
      first = i > 0 && mask[i - 1] != 0 ? first : i;
      if (mask[i] != 0 && (i + 1 == mask.length || mask[i + 1] == 0)) {
        plot.addDomainMarker(
            new IntervalMarker(edge.applyAsDouble(first), edge.applyAsDouble(i + 1), ELECTRODE));
      }
    }
    for (int i = 1; i < x.length; i++) {
      if (frame.neutrality[i - 1] * frame.neutrality[i] < 0) {
        plot.addDomainMarker(
            new ValueMarker(
                crossing(x[i - 1], x[i], frame.neutrality[i - 1], frame.neutrality[i]),
                SHEATH_EDGE,
                new BasicStroke(1)));
      }
    }
    return Charts.ranged(picture, scale);
  }

  private Picture map(SnapshotSlice frame, String field, ColourScale scale, String title) {
    double[] values = frame.values(field);
    int[] colours =
        IntStream.range(0, values.length)
            .mapToDouble(c -> values[Double.isNaN(values[c]) ? frame.shown(c) : c])
            .mapToInt(value -> Double.isNaN(value) ? ELECTRODE.getRGB() : scale.rgb(value))
            .toArray();
    XYPlot plot = new XYPlot();
    Picture picture =
        canvas(
            frame,
            colours,
            n -> frame.isKnownIn(n + 1, field) ? TRANSLUCENT : ELECTRODE.getRGB(),
            plot,
            title,
            false);
    outline(plot, frame, frame.neutrality, 0, SHEATH_EDGE, 1.5f);
    return withBar(picture, labels.field(field), scale);
  }

  private Picture surfaceCharge(SnapshotSlice frame, ColourScale scale, String title) {
    Unit unit = labels.unit("C/m²", Math.max(-scale.low(), scale.high()));
    return dots(frame, Quantity.SURFACE_CHARGE, unit, scale, title);
  }

  /**
   * A coloured dot for each cell beside a solid in which a quantity is not zero, over the device.
   */
  Picture dots(SnapshotSlice frame, Quantity quantity, Unit unit, ColourScale range, String title) {
    double[] values = frame.values(quantity.label());
    double[] x = length.convert(frame.slice.centres(frame.slice.across()));
    double[] y = length.convert(frame.slice.centres(frame.slice.up()));
    int[] cells = frame.loaded(quantity.label());
    DefaultXYZDataset dots = new DefaultXYZDataset();
    for (int sign : frame.slice.isMirrored() ? List.of(1, -1) : List.of(1)) {
      dots.addSeries(
          sign,
          new double[][] {
            Arrays.stream(cells).mapToDouble(c -> x[c % x.length]).toArray(),
            Arrays.stream(cells).mapToDouble(c -> sign * y[c / x.length]).toArray(),
            Arrays.stream(cells).mapToDouble(c -> values[c] / unit.size()).toArray()
          });
    }
    ColourScale scale =
        new ColourScale(range.low() / unit.size(), range.high() / unit.size(), false);
    XYShapeRenderer renderer = new XYShapeRenderer();
    renderer.setPaintScale(scale);
    renderer.setAutoPopulateSeriesShape(false);
    renderer.setDefaultShape(new Ellipse2D.Double(-3.5, -3.5, 7, 7));
    XYPlot plot = new XYPlot();
    Picture picture = device(frame, plot, title);
    plot.setDataset(dots);
    plot.setRenderer(renderer);
    return withBar(picture, unit.label(Labels.words(quantity.label())), scale);
  }

  static Picture withBar(Picture picture, String label, ColourScale scale) {
    picture.chart().addSubtitle(Charts.colourBar(label, scale));
    return new Picture(picture.chart(), picture.width() + 124, picture.height());
  }

  /** Draws the electrodes, some equipotentials and the sheath edge behind a plot's own data. */
  Picture device(SnapshotSlice frame, XYPlot plot, String title) {
    List<Electrode> electrodes = labels.problem().electrodes();
    IntUnaryOperator colour =
        n -> Charts.pale(labels.colour(electrodes.get(n).surface().name())).getRGB() & 0xFFFFFF;
    int[] colours = new int[frame.solid.length];
    Arrays.fill(colours, 0xFFFFFF);
    Picture picture = canvas(frame, colours, colour, plot, title, plot.getSeriesCount() > 0);
    if (frame.has("potential")) {
      DoubleSummaryStatistics range = frame.range("potential");
      for (int n = 0; n < EQUIPOTENTIALS; n++) {
        double level =
            range.getMin() + (n + 0.5) / EQUIPOTENTIALS * (range.getMax() - range.getMin());
        outline(plot, frame, frame.values("potential"), level, ELECTRODE, 0.8f);
      }
    }
    outline(plot, frame, frame.neutrality, 0, SHEATH_EDGE, 1.5f);
    return new Picture(
        picture.chart(), picture.width(), picture.height() + (plot.getSeriesCount() > 0 ? 24 : 0));
  }

  /** Draws where some values cross a level. */
  private void outline(
      XYPlot plot, SnapshotSlice frame, double[] values, double level, Color colour, float width) {
    for (int sign = frame.slice.isMirrored() ? -1 : 1; sign <= 1; sign += 2) {
      plot.addAnnotation(
          new XYShapeAnnotation(
              contour(frame, values, level, sign), new BasicStroke(width), colour));
    }
  }

  /**
   * A colour for each cell, and over those one for each electrode in its true shape, to scale. An
   * axisymmetric grid is shown with its mirror image, as a cut through the whole device.
   */
  private Picture canvas(
      SnapshotSlice frame,
      int[] colours,
      IntUnaryOperator electrodes,
      XYPlot plot,
      String title,
      boolean legend) {
    Axis across = frame.slice.cut().across();
    Axis up = frame.slice.cut().up();
    boolean mirrored = frame.slice.isMirrored();
    double bottom = mirrored ? -up.max() : up.min();
    double pixels = Math.min(WIDEST / across.length(), TALLEST / (up.max() - bottom));
    int width = (int) Math.max(NARROWEST, pixels * across.length());
    int height = (int) Math.max(NARROWEST, pixels * (up.max() - bottom));
    Charts.map(
        plot,
        Charts.axis(across.name(), length, across.min(), across.max()),
        Charts.axis(up.name(), length, bottom, up.max()),
        paint(frame, colours, electrodes, 2 * width, 2 * height));
    return new Picture(Charts.chart(title, plot, legend), width + 84, height + 80);
  }

  private BufferedImage paint(
      SnapshotSlice frame, int[] colours, IntUnaryOperator electrodes, int width, int height) {
    Slice slice = frame.slice;
    byte[][] mask = mask(slice, width, slice.isMirrored() ? height / 2 : height);
    int[] columns = nearest(slice, slice.across(), width);
    int[] rows = nearest(slice, slice.up(), mask.length);
    int[] solids =
        IntStream.range(0, labels.problem().electrodes().size()).map(electrodes).toArray();
    int mirrored = height - mask.length;
    return Charts.pixels(
        width,
        height,
        (x, y) -> {
          int row = y < mirrored ? mirrored - 1 - y : y - mirrored;
          int colour = colours[rows[row] * slice.columns() + columns[x]];
          int solid = mask[row][x];
          return solid == 0
              ? colour
              : solids[solid - 1] == TRANSLUCENT
                  ? (colour >> 1 & 0x7F7F7F) + 0x606060
                  : solids[solid - 1];
        });
  }

  /** For each pixel along an axis, the slice's cell that it shows. */
  private static int[] nearest(Slice slice, int d, int pixels) {
    return Arrays.stream(slice.cut().pixelCentres(d, pixels))
        .mapToInt(at -> slice.nearest(d, at))
        .toArray();
  }

  private byte[][] mask(Slice slice, int width, int height) {
    return masks.computeIfAbsent(
        slice.cut(), cut -> cut.mask(labels.problem().electrodes(), width, height));
  }

  /** A contour by marching squares, which joins the sides of a square on which the sign changes. */
  private Path2D contour(SnapshotSlice frame, double[] values, double level, int sign) {
    double[] x = length.convert(frame.slice.centres(frame.slice.across()));
    double[] y = length.convert(frame.slice.centres(frame.slice.up()));
    if (frame.slice.isMirrored()) {
      // The values are even about the axis, so a contour goes on to meet its image.
      y[0] = 0;
    }
    Path2D path = new Path2D.Double();
    for (int j = 0; j + 1 < y.length; j++) {
      for (int i = 0; i + 1 < x.length; i++) {
        List<double[]> points = new ArrayList<>(0);
        for (int side = 0; side < 4; side++) {
          // Corners 0 to 3 go round the square.
          int i0 = i + (side + 1) / 2 % 2;
          int j0 = j + side / 2;
          int i1 = i + (side + 2) / 2 % 2;
          int j1 = j + (side + 1) % 4 / 2;
          double from = values[i0 + x.length * j0] - level;
          double to = values[i1 + x.length * j1] - level;
          if (from * to < 0) {
            points.add(
                new double[] {
                  crossing(x[i0], x[i1], from, to), sign * crossing(y[j0], y[j1], from, to)
                });
          }
        }
        for (int n = 0; n + 1 < points.size(); n += 2) {
          path.moveTo(points.get(n)[0], points.get(n)[1]);
          path.lineTo(points.get(n + 1)[0], points.get(n + 1)[1]);
        }
      }
    }
    return path;
  }

  private static double crossing(double from, double to, double valueFrom, double valueTo) {
    return from + (to - from) * valueFrom / (valueFrom - valueTo);
  }
}
