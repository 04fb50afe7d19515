package bohm.cli;

import bohm.config.CaseException;
import bohm.io.AtomicFiles;
import bohm.io.RunDirectory;
import bohm.report.RunPictures;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plot",
    description =
        "Writes report.html into a run's directory: one page with its fields and history, which opens offline. With any option below, writes a PNG or a film of one field instead. The run may still be going.")
final class PlotCommand extends Subcommand {
  private static final int FEW_FRAMES = 10;
  static final String WINDOW =
      "Zooms the picture to ranges of the grid's coordinates, such as x=-1e-3:3e-3,r=0:2e-3.";

  @Parameters(paramLabel = "DIR", description = "The run's output directory.")
  Path path = Path.of("");

  @Option(
      names = "--png",
      paramLabel = "FILE",
      description = "The picture to write. Default: DIR/FIELD.png.")
  @Nullable Path png;

  @Option(
      names = "--movie",
      paramLabel = "FILE",
      description = "Writes a film of all snapshots of a run in time, as a .gif.")
  @Nullable Path movie;

  @Option(
      names = "--field",
      paramLabel = "NAME",
      description = "Such as potential or velocity/x, or trajectories. Default: ion_density.")
  Optional<String> field = Optional.empty();

  @Option(
      names = "--time",
      paramLabel = "T",
      description = "Takes the snapshot nearest to this time. Default: the last.")
  Optional<Double> time = Optional.empty();

  @Option(
      names = "--slice",
      paramLabel = "AXIS=VALUE",
      description =
          "The plane of a 3D run, such as y=0.5. Default: one along the beam, through its centre.")
  Optional<String> slice = Optional.empty();

  @Option(names = "--window", paramLabel = "RANGES", description = WINDOW)
  Optional<String> window = Optional.empty();

  @Option(
      names = "--linear",
      description = "Shows a density on a linear scale, not a logarithmic one.")
  boolean linear;

  @Override
  public Integer call() {
    RunDirectory directory = new RunDirectory(path);
    RunPictures pictures = new RunPictures(directory);
    Path written = directory.report();
    if (movie != null) {
      written = movie;
      if (png != null || time.isPresent()) {
        throw new CaseException(
            (png != null ? "--png" : "--time")
                + ": this is for a single picture; leave it out, or leave out --movie");
      }
      requireEnding("--movie", written, ".gif");
      AtomicFiles.write(written, pictures.movie(field, slice, window, linear));
      if (directory.snapshots().size() < FEW_FRAMES) {
        context.println(
            "The film has a frame for each snapshot, and so only %s. For more, run the case with output.interval."
                .formatted(directory.snapshots().size()));
      }
    } else if (png == null
        && !linear
        && Stream.of(field, time, slice, window).allMatch(Optional::isEmpty)) {
      AtomicFiles.write(written, pictures.report());
    } else {
      String name = field.orElse("ion_density").replace('/', '_');
      written = png != null ? png : path.resolve(name + ".png");
      requireEnding("--png", written, ".png");
      AtomicFiles.write(written, pictures.png(field, time, slice, window, linear));
    }
    context.println("Wrote " + written);
    return 0;
  }

  static void requireEnding(String option, Path file, String ending) {
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(ending)) {
      throw new CaseException(
          "%s %s: the name must end in %s, so that no other file is replaced"
              .formatted(option, file, ending));
    }
  }
}
