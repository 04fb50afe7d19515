package bohm.cli;

import bohm.io.RunDirectory;
import bohm.simulation.Request;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Runs a case, and writes its snapshots, history and checkpoints to a directory.")
final class RunCommand extends Subcommand {

  @Parameters(paramLabel = "CASE", description = "The case file.")
  Path file = Path.of("");

  @Mixin OutputOptions output = new OutputOptions();

  @Mixin CaseOptions overrides = new CaseOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    RunDirectory directory = new RunDirectory(output.directory(file, ""));
    return options.launch(
        context,
        () -> overrides.read(file),
        directory,
        output.force ? Request.Mode.REPLACE : Request.Mode.NEW);
  }
}
