package bohm.report;

import bohm.config.Case;
import bohm.grid.Axis;
import bohm.io.HistoryTable;
import bohm.io.ResultsJson;
import bohm.io.ResultsTable;
import bohm.io.RunDirectory;
import bohm.io.SnapshotFile;
import bohm.io.Summary;
import bohm.model.Problem;
import bohm.model.Quantity;
import bohm.report.Charts.Picture;
import bohm.text.Markup;
import bohm.text.Numbers;
import com.google.gson.Gson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jfree.chart.plot.XYPlot;
import org.jspecify.annotations.Nullable;

/** Fills in {@code report.html}. Every picture is embedded, so the page needs nothing else. */
final class ReportPage {
  /**
   * About 10 MB of pictures. A run with more snapshots than that allows shows evenly spaced ones.
   */
  private static final int MOST_PICTURES = 240;

  private static final int MOST_ROWS = 4000;

  private final RunDirectory directory;
  private final Labels labels;
  private final Problem problem;
  private final Optional<Summary> summary;
  private final FieldPictures fieldPictures;
  private final Optional<BeamPictures> beam;
  private final List<String> fields = new ArrayList<>();
  private final List<Slice> slices = new ArrayList<>();
  private final List<String> times = new ArrayList<>();

  ReportPage(RunDirectory directory, Labels labels) {
    this.directory = directory;
    this.labels = labels;
    problem = labels.problem();
    summary = Optional.of(directory.summary()).filter(Files::exists).map(Summary::read);
    fieldPictures = new FieldPictures(labels);
    beam = BeamPictures.of(directory, labels);
  }

  String html() {
    List<Path> all = List.copyOf(directory.snapshots().values());
    List<Path> shown = choose(all);
    List<List<List<String>>> images = fields.stream().map(field -> images(field, shown)).toList();
    Map<String, Object> frames =
        Map.of(
            "fields",
            fields.stream().map(Labels::words).toList(),
            "slices",
            slices.stream().map(slice -> slice.describe(labels)).toList(),
            "times",
            times,
            "images",
            images);
    List<Picture> charts =
        HistoryCharts.of(HistoryTable.read(directory.history(), MOST_ROWS), labels);
    Map<String, String> parts =
        Map.of(
            "title",
            Markup.escape(labels.input().title()),
            "status",
            Markup.escape(status()),
            "results",
            summary.map(this::results).orElse(""),
            "beam",
            pictures(all),
            "legend",
            "Electrodes are grey."
                + (problem.hasDielectrics()
                    ? " So are dielectrics, but the potential and the field show through them."
                    : "")
                + (problem.composition().backgrounds().isEmpty()
                    ? ""
                    : " The red line is the sheath edge, where the electrons or the backgrounds cancel half the ions' charge.")
                + (shown.size() < all.size()
                    ? " " + shown.size() + " of the " + all.size() + " snapshots are shown."
                    : ""),
            "charts",
            charts.isEmpty()
                ? "<p class=\"note\">No step has been taken.</p>"
                : Html.images("charts", charts),
            "case",
            Markup.escape(labels.input().resolved()),
            // Gson writes < and > as escapes, so no text can end the script element.
            "frames",
            new Gson().toJson(frames));
    return Html.page("page", parts);
  }

  /** Picks the snapshots, and notes their times and the slices and fields that they all have. */
  private List<Path> choose(List<Path> all) {
    if (all.isEmpty()) {
      return all;
    }
    try (SnapshotFile last = new SnapshotFile(all.get(all.size() - 1))) {
      fields.addAll(RunPictures.fields(last));
      slices.addAll(RunPictures.slices(last.grid(), View.of(problem), beam));
    }
    int count = Math.min(all.size(), Math.max(2, MOST_PICTURES / (fields.size() * slices.size())));
    List<Path> shown = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      Path path = all.get(count == 1 ? 0 : (int) ((long) n * (all.size() - 1) / (count - 1)));
      try (SnapshotFile file = new SnapshotFile(path)) {
        // A resumed run may have changed output.fields.
        if (fields.stream().anyMatch(file.fields()::contains)) {
          fields.retainAll(file.fields());
          times.add(
              labels.when(file)
                  + (labels.input().steady().isPresent() ? "" : ", step " + file.step()));
          shown.add(path);
        }
      }
    }
    return shown;
  }

  /** A field's images by slice and time, all on one colour scale. */
  private List<List<String>> images(String field, List<Path> shown) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    slices.forEach(
        slice ->
            shown.forEach(
                path ->
                    range.combine(
                        SnapshotSlice.read(path, slice, labels, frame -> frame.range(field)))));
    ColourScale scale = ColourScale.of(range, FieldPictures.isDensity(field));

    Function<SnapshotSlice, String> draw =
        frame -> Html.base64(fieldPictures.draw(frame, field, scale), 1);
    return slices.stream()
        .map(
            slice ->
                shown.parallelStream()
                    .map(path -> SnapshotSlice.read(path, slice, labels, draw))
                    .toList())
        .toList();
  }

  /** The tables of results, and the warnings that go with them. */
  private String results(Summary summary) {
    StringBuilder html = new StringBuilder();
    for (ResultsTable table : ResultsTable.of(summary, labels.input())) {
      html.append(html.isEmpty() ? "<h2>Results</h2>\n<table>" : "<table>");
      boolean surfaces = table.rows().get(0).get(0).equals("surface");
      for (int n = 0; n < table.rows().size(); n++) {
        List<String> row = table.rows().get(n);
        String swatch =
            surfaces && n > 0 && problem.surfaceNumber(row.get(0)) >= 0
                ? String.format(
                    "<span class=\"swatch\" style=\"background: #%06x\"></span>",
                    labels.colour(row.get(0)).getRGB() & 0xFFFFFF)
                : "";
        html.append("<tr>" + Html.cells(n == 0 ? "th" : "td", swatch, row) + "</tr>\n");
      }
      html.append("</table>\n");
    }
    String note =
        (ResultsJson.flatten(summary.gridError()).isEmpty()
                ? ""
                : "± is the estimated error, which in a steady run includes the grid's. ")
            + ResultsTable.means(summary, labels.input()).orElse("")
            + (summary.beam() == null ? "" : summary.beam().describe());
    html.append(note.isEmpty() ? "" : "<p class=\"note\">" + Markup.escape(note) + "</p>\n");
    Objects.requireNonNullElse(summary.warnings(), List.<String>of())
        .forEach(warning -> html.append(Html.warning("Warning: " + warning)));
    return html.toString();
  }

  /** The sections between the results and the fields. Their maps show the last snapshot. */
  private String pictures(List<Path> snapshots) {
    boolean mapped = !snapshots.isEmpty() && problem.grid().dimensions() > 1;
    try (SnapshotFile file =
        mapped ? new SnapshotFile(snapshots.get(snapshots.size() - 1)) : null) {
      return Html.section("Meniscus", "maps", file == null ? List.of() : meniscus(file))
          + (beam.isPresent()
              ? beam(beam.get(), file)
              : Html.section("Planes", "charts", PlaneCharts.of(directory, labels)))
          + Html.section("Surface charge", "maps", file == null ? List.of() : surfaceCharge(file))
          + Html.section("Distributions", "charts", DistributionPictures.of(directory, labels));
    }
  }

  /** Close-ups of where a plasma gives off a beam through an aperture. */
  private List<Picture> meniscus(SnapshotFile file) {
    return Optional.of(slices.get(0))
        .filter(any -> labels.input().steady().isPresent() || problem.hasRays())
        .flatMap(
            whole -> Meniscus.closeUp(frame(file, whole), problem.beamDirection()).map(whole::in))
        .map(near -> closeUps(frame(file, near)))
        .orElse(List.of());
  }

  private List<Picture> closeUps(SnapshotSlice frame) {
    String title = "Close-up of the meniscus";
    String density = Quantity.ION_DENSITY.label();
    return List.of(
        beam.map(rays -> rays.trajectories(frame, title))
            .orElseGet(() -> fieldPictures.device(frame, new XYPlot(), title)),
        fieldPictures.draw(frame, density, ColourScale.of(frame.range(density), true)));
  }

  private String beam(BeamPictures rays, @Nullable SnapshotFile file) {
    List<String> mirrors =
        summary.map(Summary::beam).map(Summary.Tracing::mirrors).orElse(List.of());
    List<Picture> wear = file == null ? List.of() : wear(file).all(slices.get(0), mirrors);
    return "<h2>Beam</h2>\n"
        + Html.images("maps", file == null ? List.of() : beamMaps(rays, file))
        + Html.images("charts", rays.charts())
        + Html.section("Heat and wear", "maps", wear);
  }

  /** In 3D, the trajectories are also seen in the other cut along the beam. */
  private List<Picture> beamMaps(BeamPictures rays, SnapshotFile file) {
    List<Picture> maps = new ArrayList<>(rays.maps(frame(file, slices.get(0))));
    if (slices.size() > 1) {
      maps.add(rays.trajectories(frame(file, slices.get(1)), BeamPictures.TRAJECTORIES));
    }
    return maps;
  }

  /** In a cut, and in 3D also on the dielectrics' faces. */
  private List<Picture> surfaceCharge(SnapshotFile file) {
    String field = Quantity.SURFACE_CHARGE.label();
    List<Picture> maps = new ArrayList<>();
    if (fields.contains(field)) {
      SnapshotSlice frame = frame(file, slices.get(0));
      maps.add(fieldPictures.draw(frame, field, ColourScale.of(frame.range(field), false)));
      maps.addAll(wear(file).faces(Quantity.SURFACE_CHARGE, List.of()));
    }
    return maps;
  }

  private SnapshotSlice frame(SnapshotFile file, Slice slice) {
    return SnapshotSlice.of(file, slice, labels);
  }

  private WearPictures wear(SnapshotFile file) {
    return new WearPictures(labels, fieldPictures, file);
  }

  private String status() {
    Case input = labels.input();
    // A run to an accuracy ends on another grid than the case's first.
    List<Integer> cells =
        summary
            .map(found -> found.layout().grid())
            .orElseGet(() -> problem.grid().axes().stream().map(Axis::cells).toList());
    String grid = cells.stream().map(String::valueOf).collect(Collectors.joining(" × "));
    String setting =
        "%s cells, scheme %s, %s units. "
            .formatted(
                grid, problem.numerics().scheme().label(), input.units().si() ? "SI" : "scaled");
    return setting + summary.map(this::ending).orElse("");
  }

  private String ending(Summary summary) {
    return summary.state().status().equals("running")
        ? "The run is still going, or was killed."
        : "The run %s after %s%s%s: %s."
            .formatted(
                summary.state().status(),
                Numbers.count(summary.state().steps()),
                labels.input().steady().isPresent() ? " sweeps and " : " steps and ",
                Numbers.wall(summary.totals().wallSeconds()),
                summary.state().reason());
  }
}
