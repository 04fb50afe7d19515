package bohm.report;

import static java.awt.BasicStroke.CAP_BUTT;
import static java.awt.BasicStroke.JOIN_ROUND;

import bohm.io.OutputException;
import bohm.text.Numbers;
import bohm.text.Unit;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import org.apache.commons.io.function.Uncheck;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.block.BlockBorder;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.IntervalXYDataset;
import org.jspecify.annotations.Nullable;

/** Line charts, the look that all pictures share, and their PNG form. */
public final class Charts {
  static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  static final Stroke DASHED =
      new BasicStroke(1.2f, CAP_BUTT, JOIN_ROUND, 1, new float[] {5, 4}, 0);
  private static final Stroke SOLID = new BasicStroke(1.8f, CAP_BUTT, JOIN_ROUND);

  /** Okabe and Ito's colours, which stay apart for the colour-blind. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x777777
  };

  private Charts() {}

  /** One curve. A reference is drawn dashed and black. A NaN leaves a gap. */
  @SuppressWarnings("ArrayRecordComponent") // Only carried to a chart, and never compared.
  public record Series(
      String name, double[] x, double[] y, boolean reference, @Nullable Color colour) {
    /** One that takes the next colour. */
    public Series(String name, double[] x, double[] y, boolean reference) {
      this(name, x, y, reference, null);
    }

    Series(String name, double[] x, double[] y, Color colour) {
      this(name, x, y, false, colour);
    }
  }

  /** A chart with its size in pixels. */
  public record Picture(JFreeChart chart, int width, int height) {}

  public static Picture lines(String title, String xLabel, String yLabel, List<Series> series) {
    DefaultXYDataset data = new DefaultXYDataset();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    for (int n = 0; n < series.size(); n++) {
      Series curve = series.get(n);
      data.addSeries(curve.name(), new double[][] {curve.x(), curve.y()});
      renderer.setSeriesPaint(
          n, curve.reference() ? Color.BLACK : curve.colour() != null ? curve.colour() : colour(n));
      renderer.setSeriesStroke(n, curve.reference() ? DASHED : SOLID);
      renderer.setSeriesShapesVisible(n, curve.x().length <= 16 && !curve.reference());
    }
    XYPlot plot = new XYPlot(data, axis(xLabel), axis(yLabel), renderer);
    plot.getDomainAxis().setLowerMargin(0.01);
    plot.getDomainAxis().setUpperMargin(0.01);
    plot.setDomainGridlinePaint(new Color(0xDDE1E8));
    plot.setRangeGridlinePaint(new Color(0xDDE1E8));
    return new Picture(chart(title, plot, series.size() > 1), 560, 380);
  }

  static Picture fromZero(Picture picture) {
    ((NumberAxis) picture.chart().getXYPlot().getRangeAxis()).setAutoRangeIncludesZero(true);
    return picture;
  }

  /** Shows a dot for each point, and no lines. */
  static void showAsDots(XYPlot plot, double size) {
    XYLineAndShapeRenderer renderer = (XYLineAndShapeRenderer) plot.getRenderer();
    renderer.setDrawOutlines(false);
    for (int n = 0; n < plot.getSeriesCount(); n++) {
      renderer.setSeriesLinesVisible(n, false);
      renderer.setSeriesShapesVisible(n, true);
      renderer.setSeriesShape(n, new Ellipse2D.Double(-size / 2, -size / 2, size, size));
      renderer.setLegendShape(n, new Ellipse2D.Double(-5, -5, 10, 10));
    }
  }

  /** Fixes a chart's y axis to a scale's range. On a logarithmic scale, y must be log10 values. */
  static Picture ranged(Picture picture, ColourScale scale) {
    NumberAxis axis = (NumberAxis) picture.chart().getXYPlot().getRangeAxis();
    double margin = 0.04 * (scale.high() - scale.low());
    axis.setRange(scale.low() - margin, scale.high() + margin);
    if (scale.logarithmic()) {
      labelAsPowers(axis);
    }
    return new Picture(picture.chart(), 860, 480);
  }

  /** Pictures in rows of some columns, magnified. */
  public static byte[] png(List<Picture> pictures, int columns, double magnification) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.setUseCache(false);
    Uncheck.run(() -> ImageIO.write(image(pictures, columns, magnification), "png", bytes));
    return bytes.toByteArray();
  }

  static BufferedImage image(List<Picture> pictures, int columns, double magnification) {
    int width = pictures.stream().mapToInt(Picture::width).max().orElseThrow();
    int height = pictures.stream().mapToInt(Picture::height).max().orElseThrow();
    int rows = (pictures.size() + columns - 1) / columns;
    BufferedImage image =
        new BufferedImage(
            (int) (columns * width * magnification),
            (int) (rows * height * magnification),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.fillRect(0, 0, image.getWidth(), image.getHeight());
    canvas.scale(magnification, magnification);
    for (int n = 0; n < pictures.size(); n++) {
      Picture picture = pictures.get(n);
      int row = n / columns;
      picture
          .chart()
          .draw(
              canvas,
              new Rectangle2D.Double(
                  n % columns * width, row * height, picture.width(), picture.height()));
    }
    canvas.dispose();
    return image;
  }

  /**
   * Checks that text can be drawn, which a bare Java runtime on a machine without fonts cannot.
   *
   * @throws OutputException if not
   */
  public static void requireFonts() {
    try {
      new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
          .createGraphics()
          .getFontMetrics(FONT)
          .stringWidth("x");
    } catch (LinkageError | InternalError | RuntimeException missing) {
      throw new OutputException(
          "Java cannot draw text here ("
              + OutputException.reason(missing)
              + "); install fontconfig and a font such as DejaVu, or copy the output to another machine and plot it there");
    }
  }

  static Color colour(int series) {
    Color colour = new Color(COLOURS[series % COLOURS.length]);
    return series / COLOURS.length % 2 == 0 ? colour : colour.darker();
  }

  /** Puts an image behind a plot, with fixed margins so that it stays still and to scale. */
  static XYPlot map(XYPlot plot, NumberAxis across, NumberAxis up, BufferedImage image) {
    plot.setDomainAxis(across);
    plot.setRangeAxis(up);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    plot.setBackgroundImage(image);
    plot.setBackgroundImageAlpha(1);
    AxisSpace left = new AxisSpace();
    left.setLeft(70);
    plot.setFixedRangeAxisSpace(left);
    AxisSpace below = new AxisSpace();
    below.setBottom(52);
    plot.setFixedDomainAxisSpace(below);
    return plot;
  }

  /** An image from the RGB of each column and row, which count from the lower left. */
  static BufferedImage pixels(int width, int height, IntBinaryOperator colour) {
    int[] pixels = new int[width * height];
    Arrays.setAll(pixels, n -> colour.applyAsInt(n % width, height - 1 - n / width));
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    image.getRaster().setDataElements(0, 0, width, height, pixels);
    return image;
  }

  /** Adds upright error bars to a plot. */
  static XYErrorRenderer addErrorBars(XYPlot plot, IntervalXYDataset ranges) {
    XYErrorRenderer bars = new XYErrorRenderer();
    bars.setDrawXError(false);
    bars.setDefaultShapesVisible(false);
    bars.setDefaultSeriesVisibleInLegend(false);
    plot.setDataset(1, ranges);
    plot.setRenderer(1, bars);
    return bars;
  }

  /** A colour blended halfway to white. */
  static Color pale(Color colour) {
    return new Color((colour.getRGB() >> 1 & 0x7F7F7F) + 0x808080);
  }

  static JFreeChart chart(String title, Plot plot, boolean legend) {
    if (plot instanceof XYPlot xy) {
      xy.setAxisOffset(RectangleInsets.ZERO_INSETS);
    }
    JFreeChart chart = new JFreeChart(title, FONT.deriveFont(Font.BOLD, 14f), plot, legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 2, 2, 12));
    if (legend) {
      chart.getLegend().setItemFont(FONT);
      chart.getLegend().setFrame(BlockBorder.NONE);
    }
    return chart;
  }

  /** An axis whose ticks suit any magnitude. */
  static NumberAxis axis(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setLabelFont(FONT);
    axis.setTickLabelFont(FONT.deriveFont(12f));
    axis.setTickLabelInsets(new RectangleInsets(8, 10, 8, 6));
    axis.setAutoRangeIncludesZero(false);
    axis.setAutoRangeMinimumSize(1e-200);
    axis.setStandardTickUnits(new NumberTickUnitSource());
    axis.setNumberFormatOverride(
        new Ticks(
            value ->
                Math.abs(value) < 1e-9 * axis.getRange().getLength() ? "0" : Numbers.of(value, 7)));
    return axis;
  }

  /** The same for a range of a quantity, which is shown in a unit. */
  static NumberAxis axis(String name, Unit unit, double low, double high) {
    NumberAxis axis = axis(unit.label(name));
    axis.setRange(low / unit.size(), high / unit.size());
    return axis;
  }

  /** A logarithmic axis with a tick at each power of two. */
  static LogAxis doublingAxis(String label, double low, double high) {
    LogAxis axis = new LogAxis(label);
    axis.setBase(2);
    axis.setRange(low, high);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setNumberFormatOverride(new Ticks(Numbers::of));
    axis.setLabelFont(FONT);
    axis.setTickLabelFont(FONT);
    return axis;
  }

  static PaintScaleLegend colourBar(String label, ColourScale scale) {
    NumberAxis axis = axis(label, Unit.NONE, scale.low(), scale.high());
    axis.setFixedDimension(100);
    if (scale.logarithmic()) {
      labelAsPowers(axis);
    }
    PaintScaleLegend bar = new PaintScaleLegend(scale, axis);
    bar.setPosition(RectangleEdge.RIGHT);
    bar.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    bar.setSubdivisionCount(256);
    bar.setStripWidth(16);
    bar.setMargin(4, 8, 56, 0);
    return bar;
  }

  /** Marks an axis of logarithms at whole decades, with the values themselves. */
  static void labelAsPowers(NumberAxis axis) {
    axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
    axis.setNumberFormatOverride(new Ticks(value -> Numbers.of(Math.pow(10, value))));
  }

  private static final class Ticks extends NumberFormat {
    private static final long serialVersionUID = 1;

    private final transient DoubleFunction<String> text;

    Ticks(DoubleFunction<String> text) {
      this.text = text;
    }

    @Override
    public StringBuffer format(double value, StringBuffer buffer, FieldPosition position) {
      return buffer.append(text.apply(value));
    }

    @Override
    public StringBuffer format(long value, StringBuffer buffer, FieldPosition position) {
      return format((double) value, buffer, position);
    }

    @Override
    public Number parse(String source, ParsePosition position) {
      throw new UnsupportedOperationException("ticks are only written");
    }
  }
}
