package bohm.cli;

import bohm.io.RunDirectory;
import bohm.simulation.Request;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Runs a case, and writes its snapshots, history and checkpoints to a directory.")
final class RunCommand extends Subcommand {

  @Parameters(paramLabel = "CASE", description = "The case file.")
  Path file = Path.of("");

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The output directory. Default: output/NAME, after the case file.")
  @Nullable Path output;

  @Option(
      names = "--force",
      description =
          "Replaces an earlier run in that directory. Files that Bohm did not write stay.")
  boolean force;

  @Mixin CaseOptions overrides = new CaseOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    RunDirectory directory =
        new RunDirectory(output != null ? output : CaseOptions.defaultOutput(file, ""));
    return options.launch(
        context,
        () -> overrides.read(file),
        directory,
        force ? Request.Mode.REPLACE : Request.Mode.NEW);
  }
}
