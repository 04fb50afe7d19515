package bohm.cli;

import bohm.config.Case;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The {@code --set} option, which every command that reads a case has. */
final class CaseOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Overrides a key of the case, such as grid.x.cells=400 or electrode.puller.potential=-500. May be repeated.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--steady",
      description = "Finds the steady state, as if the case had an empty [steady] table.")
  boolean steady;

  Case read(Path file) {
    return Case.read(file, all());
  }

  /** The overrides, including the one that {@code --steady} stands for. */
  List<String> all() {
    return steady
        ? Stream.concat(assignments.stream(), Stream.of(Case.STEADY)).toList()
        : assignments;
  }

  /** The overrides as words for another command. */
  List<String> asOptions() {
    return all().stream().map(assignment -> "--set=" + assignment).toList();
  }
}
