package bohm.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command writes, and whether it may replace what is there. */
final class OutputOptions {
  @Option(
      names = "--output",
      paramLabel = "DIR",
      description =
          "The output directory. Default: output/NAME, after the case file; a sweep or a study adds -sweep, -search, -strong or -weak.")
  @Nullable Path path;

  @Option(
      names = "--force",
      description = "Replaces what Bohm wrote there before. Other files stay.")
  boolean force;

  boolean isUsed() {
    return path != null || force;
  }

  /** The directory for a case file, given what follows the case's name by default. */
  Path directory(Path file, String suffix) {
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.toml$", "");
    return path != null ? path : Path.of("output", name + suffix);
  }
}
