package bohm.cli;

import bohm.cluster.JobScript;
import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.parallel.Transport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code submit}, {@code scale} and {@code sweep} ask of SLURM. */
final class JobOptions {
  @Option(names = "--nodes", paramLabel = "N", description = "The number of nodes.")
  @Nullable Integer nodes;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = CountConverter.Threads.class,
      description = "The ranks in each process. Default: all those of a node.")
  @Nullable Integer threads;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description = "The job's time limit, such as 2h, or as sbatch takes it. Default: 1h.")
  @Nullable String time;

  @Option(names = "--partition", paramLabel = "NAME", description = "The partition.")
  @Nullable String partition;

  @Option(names = "--account", paramLabel = "NAME", description = "The account to charge.")
  @Nullable String account;

  @Option(
      names = "--sbatch",
      paramLabel = "FLAG",
      description = "One more option for sbatch, as in --sbatch=--mem=64G. May be repeated.")
  List<String> flags = new ArrayList<>();

  @Option(
      names = "--dry-run",
      description = "Prints the job's script, and submits and writes nothing.")
  boolean dryRun;

  /** The ranks in each process, if they are not left to the job. */
  OptionalInt threads(Transport transport) {
    transport.requireThreads(Objects.requireNonNullElse(threads, 1));
    return threads != null
        ? OptionalInt.of(threads)
        : transport == Transport.MPJ_NATIVE ? OptionalInt.of(1) : OptionalInt.empty();
  }

  /** Whether any option was given that applies only to a job. */
  boolean isUsed() {
    return dryRun
        || !flags.isEmpty()
        || Stream.of(nodes, time, partition, account).anyMatch(Objects::nonNull);
  }

  /** Writes these options, and the launcher, into a script. */
  void fill(Context context, JobScript script, String name, int tasks) {
    script.directive("job-name", name).directive("ntasks", Integer.toString(tasks));
    if (nodes != null && tasks % nodes == 0) {
      script.directive("ntasks-per-node", Integer.toString(tasks / nodes));
    }
    if (nodes != null) {
      script.directive("nodes", nodes.toString());
    }
    if (time != null) {
      script.directive("time", Slurm.timeLimit(time));
    }
    if (partition != null) {
      script.directive("partition", partition);
    }
    if (account != null) {
      script.directive("account", account);
    }
    flags.forEach(script::flag);
    script.set("bohm", context.launcher());
  }

  /** Fills in the rest of a script, and prints or submits it. */
  int submit(Context context, JobScript script, Case input, Path output, int tasks) {
    fill(context, script, input.title(), tasks);
    script.set("output", output.toAbsolutePath().normalize().toString());
    if (dryRun) {
      context.out().print(script.text());
    } else {
      Path folder = JobScript.folder(output);
      String id = script.submit(folder, input);
      context.println(
          "Submitted job " + id + ". Its log will be " + folder.resolve("slurm-" + id + ".out"));
    }
    return 0;
  }

  /**
   * Names the case in a script, and returns the options that go with it. A submitted job gets a
   * copy with the overrides written in. A printed script has no such copy, and names the file
   * itself.
   */
  List<String> nameCase(
      JobScript script, Path file, CaseOptions overrides, Case input, Path output) {
    script.set(
        "case_file",
        (dryRun
                ? file.toAbsolutePath().normalize()
                : JobScript.caseFile(JobScript.folder(output), input))
            .toString());
    return dryRun ? overrides.asOptions() : List.of();
  }
}
