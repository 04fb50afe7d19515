package bohm.report;

import bohm.report.Charts.Picture;
import bohm.report.Charts.Series;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.StackedBarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.DefaultIntervalXYDataset;

/** Speed-up, efficiency and time by phase against the rank count. */
public final class ScalingPicture {
  private ScalingPicture() {}

  /**
   * One rank count.
   *
   * @param speedUp that of the median run, between the least and the greatest of all runs
   * @param phases the median run's seconds a step in each phase
   */
  @SuppressWarnings("ArrayRecordComponent") // Only carried to a chart, and never compared.
  public record Count(
      int ranks,
      boolean oversubscribed,
      double speedUp,
      double least,
      double greatest,
      double[] phases) {}

  /** The three charts. Each has all the captions, so that it can be shown by itself. */
  public static byte[] png(
      String title, List<String> captions, List<Count> counts, List<String> phaseNames) {
    Charts.requireFonts();
    return Charts.png(pictures(title, captions, counts, phaseNames), 3, 1.5);
  }

  static List<Picture> pictures(
      String title, List<String> captions, List<Count> counts, List<String> phaseNames) {
    String ranks =
        counts.stream().anyMatch(Count::oversubscribed)
            ? "ranks (* more ranks than cores)"
            : "ranks";
    List<Picture> pictures =
        List.of(
            against(title + ": speed-up", ranks, "speed-up", counts, count -> 1),
            against(
                "Parallel efficiency",
                ranks,
                "efficiency (%)",
                counts,
                count -> 100.0 / count.ranks()),
            phases(ranks, counts, phaseNames));
    for (Picture picture : pictures) {
      captions.forEach(
          caption ->
              picture.chart().addSubtitle(new TextTitle(caption, Charts.FONT.deriveFont(11f))));
    }
    return pictures;
  }

  /** The speed-up times a factor, with error bars, beside the ideal. */
  private static Picture against(
      String title,
      String xLabel,
      String yLabel,
      List<Count> counts,
      ToDoubleFunction<Count> factor) {
    double[] x = counts.stream().mapToDouble(Count::ranks).toArray();
    Function<ToDoubleFunction<Count>, double[]> scaled =
        figure ->
            counts.stream()
                .mapToDouble(count -> factor.applyAsDouble(count) * figure.applyAsDouble(count))
                .toArray();
    double[] measured = scaled.apply(Count::speedUp);
    Picture picture =
        Charts.lines(
            title,
            xLabel,
            yLabel,
            List.of(
                new Series("measured", x, measured, false),
                new Series("ideal", x, scaled.apply(Count::ranks), true)));
    XYPlot plot = picture.chart().getXYPlot();
    plot.setDomainAxis(Charts.doublingAxis(xLabel, x[0] / 1.2, 1.2 * x[x.length - 1]));

    DefaultIntervalXYDataset ranges = new DefaultIntervalXYDataset();
    ranges.addSeries(
        "range",
        new double[][] {
          x, x, x, measured, scaled.apply(Count::least), scaled.apply(Count::greatest)
        });
    XYErrorRenderer bars = Charts.addErrorBars(plot, ranges);
    bars.setCapLength(8);
    bars.setErrorPaint(Charts.colour(0));
    for (int n = 0; n < x.length; n++) {
      if (counts.get(n).oversubscribed()) {
        XYTextAnnotation mark = new XYTextAnnotation("*", x[n], measured[n]);
        mark.setFont(Charts.FONT.deriveFont(22f));
        mark.setTextAnchor(TextAnchor.BOTTOM_LEFT);
        plot.addAnnotation(mark);
      }
    }
    return Charts.fromZero(picture);
  }

  private static Picture phases(String xLabel, List<Count> counts, List<String> names) {
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    StackedBarRenderer renderer = new StackedBarRenderer();
    renderer.setBarPainter(new StandardBarPainter());
    renderer.setShadowVisible(false);
    for (int phase = 0; phase < names.size(); phase++) {
      renderer.setSeriesPaint(phase, Charts.colour(phase));
      for (Count count : counts) {
        data.addValue(
            1e3 * count.phases()[phase],
            names.get(phase),
            count.ranks() + (count.oversubscribed() ? "*" : ""));
      }
    }
    CategoryAxis axis = new CategoryAxis(xLabel);
    axis.setLabelFont(Charts.FONT);
    axis.setTickLabelFont(Charts.FONT);
    NumberAxis time = Charts.axis("milliseconds a step");
    time.setAutoRangeIncludesZero(true);
    return new Picture(
        Charts.chart("Time by phase", new CategoryPlot(data, axis, time, renderer), true),
        560,
        380);
  }
}
