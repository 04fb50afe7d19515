package bohm.report;

import bohm.config.CaseException;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.io.RunDirectory;
import bohm.io.SnapshotFile;
import bohm.model.Quantity;
import bohm.text.Numbers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Pictures of the snapshots that a run has written so far. */
public final class RunPictures {
  /** The name that asks for the trajectories rather than a field. */
  private static final String TRAJECTORIES = "trajectories";

  private final RunDirectory directory;
  private final Labels labels;

  public RunPictures(RunDirectory directory) {
    this.directory = directory;
    labels = new Labels(directory.readCase());
    Charts.requireFonts();
  }

  /**
   * One field as a PNG, large enough for print.
   *
   * @param field such as {@code potential} or {@code velocity/x}; by default the ion density, or
   *     else the first
   * @param time the nearest snapshot is taken; by default the last
   * @param plane in 3D, such as {@code y=0.5}; by default one along the beam
   * @param window such as {@code x=0:2e-3}; by default the whole grid
   */
  public byte[] png(
      Optional<String> field,
      Optional<Double> time,
      Optional<String> plane,
      Optional<String> window,
      boolean linear) {
    List<Path> snapshots = snapshots();
    Path chosen =
        time.isEmpty()
            ? snapshots.get(snapshots.size() - 1)
            : Collections.min(
                snapshots, Comparator.comparingDouble(path -> Math.abs(timeOf(path) - time.get())));
    try (SnapshotFile file = new SnapshotFile(chosen)) {
      String name = field.orElse(fields(file).get(0));
      Optional<BeamPictures> beam = BeamPictures.of(directory, labels);
      SnapshotSlice frame = SnapshotSlice.of(file, slice(file.grid(), plane, window, beam), labels);
      if (name.equals(TRAJECTORIES)) {
        if (beam.isEmpty() || file.grid().dimensions() == 1) {
          throw new CaseException(
              directory.path()
                  + ": there are no trajectories to draw; they need [beam], a finished run, and two dimensions or more");
        }
        return Charts.png(List.of(beam.get().trajectories(frame, BeamPictures.TRAJECTORIES)), 1, 2);
      }
      ColourScale scale =
          ColourScale.of(frame.range(name), FieldPictures.isDensity(name) && !linear);
      return Charts.png(List.of(new FieldPictures(labels).draw(frame, name, scale)), 1, 2);
    }
  }

  /**
   * One field through all snapshots as an animated GIF, on one colour scale. The arguments are
   * those of {@link #png}.
   */
  public byte[] movie(
      Optional<String> field, Optional<String> plane, Optional<String> window, boolean linear) {
    List<Path> snapshots = snapshots();
    if (labels.input().steady().isPresent()) {
      throw new CaseException(
          directory.path()
              + ": a steady run has only one state, so there is no film; leave out --movie");
    } else if (field.filter(TRAJECTORIES::equals).isPresent()) {
      throw new CaseException(
          "--field trajectories: a film shows a field; choose one, such as ion_density");
    }
    String name;
    Slice slice;
    try (SnapshotFile last = new SnapshotFile(snapshots.get(snapshots.size() - 1))) {
      name = field.orElse(fields(last).get(0));
      slice = slice(last.grid(), plane, window, Optional.empty());
    }
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    snapshots.forEach(
        path -> range.combine(SnapshotSlice.read(path, slice, labels, frame -> frame.range(name))));
    ColourScale scale = ColourScale.of(range, FieldPictures.isDensity(name) && !linear);
    FieldPictures pictures = new FieldPictures(labels);
    return Movie.gif(
        snapshots.stream().mapToDouble(RunPictures::timeOf).toArray(),
        n ->
            SnapshotSlice.read(
                snapshots.get(n),
                slice,
                labels,
                frame -> Charts.image(List.of(pictures.draw(frame, name, scale)), 1, 1)));
  }

  /** The whole report, as one page. */
  public String report() {
    return new ReportPage(directory, labels).html();
  }

  /**
   * A snapshot's fields in the order of the case's own list, less the electrodes, which every
   * picture shows.
   */
  static List<String> fields(SnapshotFile file) {
    List<String> fields =
        Arrays.stream(Quantity.values())
            .filter(quantity -> quantity != Quantity.SOLID)
            .flatMap(
                quantity ->
                    file.fields().stream()
                        .filter(name -> Quantity.of(name) == quantity)
                        .sorted(Comparator.comparing(name -> name.replace("/r", "/y"))))
            .toList();
    return fields.isEmpty() ? file.fields() : fields;
  }

  /** The slices to show, which pass through the beam if there is one. */
  static List<Slice> slices(Grid grid, View view, Optional<BeamPictures> beam) {
    Point centre = view.window().middle();
    for (int d = 0; d < 3 && beam.isPresent(); d++) {
      Interval shown = view.window().along(d);
      double at = beam.get().centre().coordinate(d);
      centre = at >= shown.low() && at <= shown.high() ? centre.with(d, at) : centre;
    }
    return Slice.through(grid, view, centre);
  }

  /** The slice that the options ask for. */
  private Slice slice(
      Grid grid, Optional<String> plane, Optional<String> window, Optional<BeamPictures> beam) {
    View whole = View.of(labels.problem());
    View view = window.map(ranges -> whole.within(grid, ranges)).orElse(whole);
    return plane
        .map(text -> slice(grid, view, text))
        .orElseGet(() -> slices(grid, view, beam).get(0));
  }

  private List<Path> snapshots() {
    List<Path> snapshots = List.copyOf(directory.snapshots().values());
    if (snapshots.isEmpty()) {
      throw new CaseException(
          directory.path() + ": there is no snapshot yet; wait for the run to write one");
    }
    return snapshots;
  }

  private static double timeOf(Path snapshot) {
    try (SnapshotFile file = new SnapshotFile(snapshot)) {
      return file.time();
    }
  }

  private static Slice slice(Grid grid, View view, String plane) {
    String[] parts = plane.split("=", -1);
    int normal = Grid.CARTESIAN.indexOf(parts[0].strip().toLowerCase(Locale.ROOT));
    if (grid.dimensions() < 3) {
      throw new CaseException("--slice " + plane + ": only a 3D run has slices; leave it out");
    } else if (parts.length != 2 || normal < 0 || !parts[1].strip().matches(View.NUMBER)) {
      throw new CaseException(
          "--slice "
              + plane
              + ": this is not a plane; write an axis and a coordinate, such as z=0.5");
    }
    Axis axis = grid.axis(normal);
    double coordinate = Double.parseDouble(parts[1]);
    if (coordinate < axis.min() || coordinate > axis.max()) {
      throw new CaseException(
          "--slice %s: this lies outside the grid; keep %s from %s to %s"
              .formatted(plane, axis.name(), Numbers.of(axis.min()), Numbers.of(axis.max())));
    }
    return Slice.at(grid, view, normal, coordinate);
  }
}
