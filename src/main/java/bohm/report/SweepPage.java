package bohm.report;

import bohm.config.Case;
import bohm.text.Markup;
import bohm.text.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A sweep's {@code report.html}: a plot and a table of every figure that changes.
 *
 * @param input any point's case, for its units
 * @param groups the figures' paths, under their headings
 * @param sought the figure of a search
 */
public record SweepPage(
    Case input,
    List<String> keys,
    List<Row> rows,
    Map<String, Set<String>> groups,
    Optional<String> sought) {
  private static final int MOST_UNFOLDED = 3;

  /**
   * One point.
   *
   * @param setting a value for each key
   * @param status {@code finished}, {@code best}, {@code finer}, {@code failed} or {@code waiting}
   * @param finer whether a search ran it again on a finer grid
   */
  public record Row(
      int number,
      List<String> setting,
      String status,
      boolean finer,
      Map<String, Double> figures,
      Map<String, Double> errors) {
    double figure(String path) {
      return figures.getOrDefault(path, Double.NaN);
    }

    double error(String path) {
      return errors.getOrDefault(path, Double.NaN);
    }
  }

  /**
   * The whole page.
   *
   * @throws bohm.io.OutputException if Java cannot draw here
   */
  public String html(String status, List<String> warnings) {
    Charts.requireFonts();
    SweepCharts charts = new SweepCharts(this);
    StringBuilder sections = new StringBuilder();
    sought
        .filter(path -> rows.stream().anyMatch(row -> !row.figures().isEmpty()))
        .ifPresent(
            path ->
                sections.append(
                    Html.section("Search", "charts", charts.ofSearch(path))
                        + table("", List.of(path))));
    // The beam is what most sweeps are after.
    groups.entrySet().stream()
        .sorted(Comparator.comparing(group -> !group.getKey().startsWith("planes.")))
        .map(
            group ->
                Html.section(
                        group.getKey(),
                        "charts",
                        group.getValue().stream().map(charts::of).toList())
                    + "<details><summary>Table</summary>"
                    + table(group.getKey() + ".", List.copyOf(group.getValue()))
                    + "</details>\n")
        .forEach(sections::append);
    boolean errors =
        rows.stream().anyMatch(row -> row.errors().values().stream().anyMatch(e -> e > 0));
    boolean failed = rows.stream().anyMatch(row -> row.status().equals("failed"));
    return Html.page(
        "sweep",
        Map.of(
            "title",
            Markup.escape(input.title()),
            "status",
            Markup.escape(status)
                + (errors
                    ? " Bars and ± are the grid's error, as the coarser grids suggest it, or the particles' noise."
                    : "")
                + (failed ? " A dashed upright line marks a failed point." : ""),
            "warnings",
            warnings(warnings),
            "sections",
            sections.toString(),
            "case",
            Markup.escape(input.resolved())));
  }

  /**
   * The unit that suits a figure, by its last name. One that is not known here is shown bare, as is
   * an expression.
   */
  public Unit unit(String path) {
    Labels labels = new Labels(input);
    double largest =
        rows.stream()
            .mapToDouble(row -> Math.abs(row.figure(path)))
            .filter(Double::isFinite)
            .max()
            .orElse(0);

    return switch (lastName(path)) {
      case "current" -> labels.unit(labels.extensive("A"), largest);
      case "power" -> labels.unit(labels.extensive("W"), largest);
      case "collected", "charge" -> labels.unit(labels.extensive("C"), largest);
      case "means_from", "time_of_flight", "time_spread" -> labels.unit("s", largest);
      case "impact_energy",
          "mean_impact_energy",
          "mean_energy",
          "energy_05",
          "energy_50",
          "energy_95" ->
          labels.unit("eV", largest);
      case "thrust" -> labels.unit(labels.extensive("N"), largest);
      case "peak_power_density" -> labels.unit("W/m²", largest);
      case "sputter_rate" -> new Unit(labels.extensive("mg/h"), 1e-6 / 3600);
      case "peak_erosion_rate" -> Labels.EROSION;
      case "potential", "saddle_potential" -> labels.unit("V", largest);
      case "mean", "rms_size", "beta" -> labels.unit("m", largest);
      case "mean_angle", "rms_angle", "tilt", "half_angle_95", "half_angle_63" ->
          input.units().si() ? new Unit("mrad", 1e-3) : Unit.NONE;
      case "emittance", "emittance_normalised" ->
          input.units().si() ? new Unit("mm mrad", 1e-6) : Unit.NONE;
      default -> Unit.NONE;
    };
  }

  /** The last name of a figure's path, or the whole of an expression. */
  static String lastName(String path) {
    return path.matches("[\\w.-]*") && path.split("planes\\.|surfaces\\.").length <= 2
        ? path.substring(path.lastIndexOf('.') + 1)
        : path;
  }

  /** The warnings as HTML. All but the first few are folded away, to keep the plots in view. */
  private static String warnings(List<String> warnings) {
    List<String> notes = warnings.stream().map(Html::warning).toList();
    int shown = Math.min(notes.size(), MOST_UNFOLDED);
    return String.join("", notes.subList(0, shown))
        + (shown == notes.size()
            ? ""
            : "<details><summary>"
                + (notes.size() - shown)
                + " more</summary>\n"
                + String.join("", notes.subList(shown, notes.size()))
                + "</details>");
  }

  private String table(String prefix, List<String> paths) {
    List<Unit> units = paths.stream().map(this::unit).toList();
    List<String> headings = new ArrayList<>(keys);
    headings.add(0, "point");
    for (int n = 0; n < paths.size(); n++) {
      String path = paths.get(n);
      headings.add(
          units.get(n).label(path.startsWith(prefix) ? path.substring(prefix.length()) : path));
    }
    StringBuilder html = new StringBuilder("<div class=\"wide\"><table>\n");
    html.append("<tr>" + Html.cells("th", "", headings) + "</tr>\n");
    for (Row row : rows) {
      List<String> cells = new ArrayList<>(row.setting());
      cells.add(0, row.number() + (row.finer() ? ", finer" : ""));
      for (int n = 0; n < paths.size(); n++) {
        String figure = units.get(n).figure(row.figure(paths.get(n)), row.error(paths.get(n)));
        cells.add(row.figures().isEmpty() ? row.status() : figure);
      }
      html.append("<tr class=\"" + Markup.escape(row.status()) + "\">");
      html.append(Html.cells("td", "", cells)).append("</tr>\n");
    }
    return html.append("</table></div>").toString();
  }
}
