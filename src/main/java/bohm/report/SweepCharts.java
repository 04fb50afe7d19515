package bohm.report;

import bohm.report.Charts.Picture;
import bohm.report.Charts.Series;
import bohm.report.SweepPage.Row;
import bohm.text.Unit;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.Range;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** A sweep's figures against its keys. */
final class SweepCharts {
  /** More curves than this are coloured in order, and only some are named. */
  private static final int MOST_NAMED = 7;

  private final SweepPage page;
  private final List<String> keys;

  /** The key on the x axis: the numeric key with the most values, or else any with the most. */
  private final int along;

  SweepCharts(SweepPage page) {
    this.page = page;
    keys = page.keys();
    along =
        IntStream.range(0, keys.size())
            .boxed()
            .max(Comparator.comparing(this::isNumeric).thenComparing(k -> values(k).size()))
            .orElseThrow();
  }

  /**
   * A figure, with a curve for each setting of the other keys. A search in several keys has no such
   * curves, and is shown in its order.
   */
  Picture of(String path) {
    if (page.sought().isPresent() && keys.size() > 1) {
      Picture picture = draw(path, "point", Row::number, row -> "");
      picture
          .chart()
          .getXYPlot()
          .getDomainAxis()
          .setStandardTickUnits(NumberAxis.createIntegerTickUnits());
      return picture;
    }
    return against(
        path,
        along,
        row ->
            IntStream.range(0, keys.size())
                .filter(k -> k != along)
                .mapToObj(k -> keys.get(k) + "=" + row.setting().get(k))
                .collect(Collectors.joining(", ")));
  }

  /** The sought figure against each key. */
  List<Picture> ofSearch(String path) {
    List<Picture> pictures =
        IntStream.range(0, keys.size()).mapToObj(k -> against(path, k, row -> "")).toList();
    if (keys.size() > 1) {
      pictures.forEach(picture -> Charts.showAsDots(picture.chart().getXYPlot(), 6));
    }
    return pictures;
  }

  private Picture against(String path, int key, Function<Row, String> curve) {
    if (isNumeric(key)) {
      return draw(path, keys.get(key), row -> Double.parseDouble(row.setting().get(key)), curve);
    }
    List<String> values = values(key);
    Picture picture =
        draw(path, keys.get(key), row -> values.indexOf(row.setting().get(key)), curve);
    SymbolAxis axis = new SymbolAxis(keys.get(key), values.toArray(String[]::new));
    axis.setLabelFont(Charts.FONT);
    axis.setTickLabelFont(Charts.FONT);
    axis.setGridBandsVisible(false);
    picture.chart().getXYPlot().setDomainAxis(axis);
    axis.setRange(-0.5, values.size() - 0.5);
    Charts.showAsDots(picture.chart().getXYPlot(), 7);
    return picture;
  }

  private Picture draw(
      String path, String xLabel, ToDoubleFunction<Row> x, Function<Row, String> curve) {
    Unit unit = page.unit(path);
    ToDoubleFunction<Row> y = row -> row.figure(path) / unit.size();
    Function<Row, String> nameOf = row -> row.finer() ? "on a finer grid" : curve.apply(row);
    Map<String, List<Row>> curves =
        page.rows().stream()
            .collect(Collectors.groupingBy(nameOf, LinkedHashMap::new, Collectors.toList()));
    ColourScale order = new ColourScale(0, 1.1 * curves.size(), false);
    List<Series> series = new ArrayList<>();
    YIntervalSeriesCollection bars = new YIntervalSeriesCollection();
    curves.forEach(
        (name, unsorted) -> {
          List<Row> rows = unsorted.stream().sorted(Comparator.comparingDouble(x)).toList();
          int n = series.size();
          series.add(
              new Series(
                  name,
                  rows.stream().mapToDouble(x).toArray(),
                  rows.stream().mapToDouble(y).toArray(),
                  curves.size() > MOST_NAMED ? new Color(order.rgb(n)) : Charts.colour(n)));
          YIntervalSeries bar = new YIntervalSeries(name);
          for (Row row : rows) {
            double value = y.applyAsDouble(row);
            double error = row.error(path) / unit.size();
            if (error > 0 && Double.isFinite(value)) {
              bar.add(x.applyAsDouble(row), value, value - error, value + error);
            }
          }
          bars.addSeries(bar);
        });
    Picture picture =
        Charts.lines(path, xLabel, unit.label(Labels.words(SweepPage.lastName(path))), series);
    XYPlot plot = picture.chart().getXYPlot();
    style(plot, series, bars);
    for (Row row : page.rows()) {
      if (row.status().equals("failed")) {
        plot.addDomainMarker(
            new ValueMarker(x.applyAsDouble(row), Charts.colour(1), Charts.DASHED));
      } else if (row.status().equals("best")) {
        ring(plot, x.applyAsDouble(row), y.applyAsDouble(row));
      }
    }
    // A figure that does not change should be a level line, and not its rounding magnified.
    Range range = plot.getRangeAxis().getRange();
    double size = Math.abs(range.getCentralValue());
    if (range.getLength() < Math.max(1e-4 * size, 1e-100)) {
      double margin = size > 1e-100 ? 0.01 * size : 1;
      plot.getRangeAxis()
          .setRange(range.getCentralValue() - margin, range.getCentralValue() + margin);
    }
    // Room for a legend, at a line for each name.
    int named = Math.min(MOST_NAMED, series.size() - 1);
    return new Picture(picture.chart(), picture.width(), picture.height() + 20 * named);
  }

  /** Adds the error bars, and a dot at every point, since a point between two gaps has no line. */
  private static void style(XYPlot plot, List<Series> series, YIntervalSeriesCollection bars) {
    XYLineAndShapeRenderer lines = (XYLineAndShapeRenderer) plot.getRenderer();
    Charts.showAsDots(plot, series.size() > MOST_NAMED ? 4 : 6);
    lines.setDrawSeriesLineAsPath(false);
    XYErrorRenderer errors = Charts.addErrorBars(plot, bars);
    int step = (series.size() + MOST_NAMED - 1) / MOST_NAMED;
    for (int n = 0; n < series.size(); n++) {
      Color colour = (Color) lines.getSeriesPaint(n);
      lines.setSeriesLinesVisible(n, true);
      lines.setSeriesVisibleInLegend(n, n % step == 0 || n == series.size() - 1);
      errors.setSeriesPaint(n, new Color(colour.getRGB() & 0x80FFFFFF, true));
    }
    ((NumberAxis) plot.getRangeAxis()).setAutoRangeStickyZero(false);
    ((NumberAxis) plot.getDomainAxis()).setAutoRangeStickyZero(false);

    plot.getDomainAxis().setLowerMargin(0.04);
    plot.getDomainAxis().setUpperMargin(0.04);
  }

  private static void ring(XYPlot plot, double x, double y) {
    DefaultXYDataset best = new DefaultXYDataset();
    best.addSeries("best", new double[][] {{x}, {y}});
    XYLineAndShapeRenderer ring = new XYLineAndShapeRenderer(false, true);
    ring.setSeriesShape(0, new Ellipse2D.Double(-8, -8, 16, 16));
    ring.setSeriesShapesFilled(0, false);
    ring.setSeriesPaint(0, Charts.colour(2));
    ring.setSeriesOutlineStroke(0, new BasicStroke(2));
    plot.setDataset(2, best);
    plot.setRenderer(2, ring);
  }

  private List<String> values(int key) {
    return page.rows().stream().map(row -> row.setting().get(key)).distinct().toList();
  }

  private boolean isNumeric(int key) {
    return values(key).stream()
        .allMatch(value -> value.matches("[-+]?[0-9]*\\.?[0-9]+([eE][-+]?[0-9]{1,2})?"));
  }
}
