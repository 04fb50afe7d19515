package bohm.cli;

import bohm.io.RunDirectory;
import bohm.simulation.Request;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "resume",
    description =
        "Goes on from a run's last checkpoint, on any rank count, with the bits of a run that never stopped. --set time.end=T extends it.")
final class ResumeCommand extends Subcommand {

  @Parameters(paramLabel = "DIR", description = "The run's output directory.")
  Path path = Path.of("");

  @Mixin CaseOptions overrides = new CaseOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    RunDirectory directory = new RunDirectory(path);
    return options.launch(
        context, () -> directory.readResumedCase(overrides.all()), directory, Request.Mode.RESUME);
  }
}
