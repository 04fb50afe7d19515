package bohm.cli;

import bohm.cluster.JobScript;
import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.io.RunDirectory;
import bohm.parallel.LaunchException;
import bohm.parallel.Transport;
import bohm.simulation.CaseCheck;
import bohm.simulation.Footprint;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "submit",
    description =
        "Writes a SLURM job for a case and submits it. The job requeues itself at each time limit until the run is done. Its script and log go to DIR.job.")
final class SubmitCommand extends Subcommand {

  @Parameters(
      paramLabel = "CASE",
      description = "The case file, or the output directory of a run to resume.")
  Path file = Path.of("");

  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = {"--tasks", "--ranks"},
      paramLabel = "N",
      description = "The number of ranks in all. Default: one a node, or --threads of them.")
  @Nullable Integer tasks;

  @Option(
      names = "--transport",
      paramLabel = "T",
      description = "tcp, mpi or mpj-native. Default: tcp.")
  Transport transport = Transport.TCP;

  @Option(
      names = "--no-requeue",
      description = "Stops with a checkpoint at the time limit, and leaves it at that.")
  boolean once;

  @Mixin JobOptions job = new JobOptions();
  @Mixin CaseOptions overrides = new CaseOptions();

  @Override
  public Integer call() {
    boolean resuming = Files.isDirectory(file);
    if (resuming && output.isUsed()) {
      throw LaunchException.usage(
          file
              + " is a run to resume, so --output and --force do not apply; leave them out, or name a case file");
    } else if (transport == Transport.THREADS) {
      throw LaunchException.usage(
          "--transport threads keeps all ranks in one process, but a job may span nodes; use tcp or mpi, which keep those of a node in one");
    }
    RunDirectory directory = new RunDirectory(resuming ? file : output.directory(file, ""));
    Case input = resuming ? directory.readResumedCase(overrides.all()) : overrides.read(file);
    int each = job.threads(transport).orElse(1);
    int ranks = tasks != null ? tasks : each * Objects.requireNonNullElse(job.nodes, 1);
    if (ranks % each != 0) {
      throw LaunchException.usage(
          "--tasks %s cannot be dealt out to processes of --threads %s; make it a multiple of that"
              .formatted(ranks, each));
    }
    // What can be found wrong now should not wait in the queue first.
    Footprint.of(input, ranks);
    JobScript script = new JobScript(once ? "run" : "requeue");
    List<String> options = new ArrayList<>(List.of("--transport", transport.label()));
    if (job.threads(transport).isPresent()) {
      script.directive("cpus-per-task", "" + each);
      options.addAll(List.of("--threads", "" + each));
    }
    if (resuming) {
      script.set("case_file", "");
      options.addAll(overrides.asOptions());
    } else {
      directory.requireFree(output.force);
      CaseCheck.check(input);
      List<String> runOptions =
          new ArrayList<>(job.nameCase(script, file, overrides, input, directory.path()));
      runOptions.addAll(output.force ? List.of("--force") : List.of());
      script.set("run_options", runOptions);
    }
    script
        .set("options", options)
        .set("srun_options", Slurm.srunOptions(context.environment(), transport));
    return job.submit(context, script, input, directory.path(), ranks / each);
  }
}
