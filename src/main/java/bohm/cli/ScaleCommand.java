package bohm.cli;

import bohm.cluster.JobScript;
import bohm.cluster.Machine;
import bohm.cluster.ScalingStudy;
import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.io.AtomicFiles;
import bohm.io.OutputException;
import bohm.io.RunDirectory;
import bohm.parallel.LaunchException;
import bohm.parallel.Transport;
import bohm.report.ScalingPicture;
import bohm.simulation.CaseCheck;
import bohm.simulation.Footprint;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "scale",
    description =
        "Runs a strong or weak scaling study, here or as a SLURM job, and writes scaling.csv and scaling.png.")
final class ScaleCommand extends Subcommand {

  @Parameters(paramLabel = "CASE", description = "The case file.")
  Path file = Path.of("");

  @Option(names = "--strong", description = "Keeps the grid the same.")
  boolean strong;

  @Option(
      names = "--weak",
      description =
          "Refines every axis alike, so that each rank has as many cells as the case itself.")
  boolean weak;

  @Option(
      names = "--ranks",
      paramLabel = "N",
      split = ",",
      required = true,
      description = "The rank counts, such as 1,2,4,8. Speed-up is taken against the least.")
  List<Integer> ranks = new ArrayList<>();

  @Option(
      names = "--transport",
      paramLabel = "T",
      description = "Default: threads here, and tcp in a job.")
  @Nullable Transport transport;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "The steps to time. Default: ${DEFAULT-VALUE}.")
  int steps = 50;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "The steps before them, while Java compiles. Default: ${DEFAULT-VALUE}.")
  int warmUp = 50;

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description =
          "The runs of each count. All are kept, and the median is plotted. Default: ${DEFAULT-VALUE}.")
  int repeats = 3;

  @Mixin OutputOptions output = new OutputOptions();

  @Option(names = "--submit", description = "Submits the study to SLURM, with the options below.")
  boolean submit;

  @Mixin JobOptions job = new JobOptions();
  @Mixin CaseOptions overrides = new CaseOptions();

  @Override
  public Integer call() {
    if (strong == weak) {
      throw LaunchException.usage("choose one of --strong and --weak");
    } else if (job.isUsed() && !submit && !job.dryRun) {
      throw LaunchException.usage("the options for SLURM have no effect here; add --submit");
    }
    String kind = weak ? "weak" : "strong";
    Path directory = output.directory(file, "-" + kind);
    ScalingStudy study =
        new ScalingStudy(
            overrides.read(file),
            weak,
            ranks.stream().distinct().sorted().toList(),
            steps,
            warmUp,
            repeats,
            directory);
    study.ranks().forEach(count -> Footprint.of(study.caseFor(count), count));
    CaseCheck.check(study.input());
    if (!output.force && !new RunDirectory(directory).isEmpty()) {
      throw new CaseException(
          directory
              + ": the output directory is not empty; choose another --output, or replace its study with --force");
    }
    return submit || job.dryRun ? submit(study, kind) : run(study);
  }

  private int submit(ScalingStudy study, String kind) {
    JobScript script = new JobScript(kind + "-scaling");
    List<String> options =
        new ArrayList<>(
            List.of("--steps", "" + steps, "--warm-up", "" + warmUp, "--repeats", "" + repeats));
    options.addAll(transport == null ? List.of() : List.of("--transport", transport.label()));
    options.addAll(output.force ? List.of("--force") : List.of());
    options.addAll(job.threads == null ? List.of() : List.of("--threads", "" + job.threads));
    options.addAll(job.nameCase(script, file, overrides, study.input(), study.directory()));
    script
        .set("options", options)
        .set("ranks", study.ranks().stream().map(String::valueOf).collect(Collectors.joining(",")));
    return job.submit(
        context, script, study.input(), study.directory(), Collections.max(study.ranks()));
  }

  private int run(ScalingStudy study) {
    boolean srun = context.isInJob() && chosenTransport() != Transport.THREADS;
    Machine machine = srun ? Machine.ofJob(context.environment()) : Machine.local();
    List<ScalingStudy.Row> rows = study.run(this::launch, this::threads, machine, context::println);
    List<ScalingPicture.Count> counts = new ArrayList<>();
    context.printf(
        "%n%6s %14s %9s %11s   %s%n", "ranks", "cells", "speed-up", "efficiency", "of the repeats");
    for (ScalingStudy.Row row : rows.stream().filter(ScalingStudy.Row::median).toList()) {
      DoubleSummaryStatistics spread =
          rows.stream()
              .filter(other -> other.ranks() == row.ranks())
              .mapToDouble(ScalingStudy.Row::speedUp)
              .summaryStatistics();
      boolean crowded = row.ranks() > machine.cpus();
      counts.add(
          new ScalingPicture.Count(
              row.ranks(), crowded, row.speedUp(), spread.getMin(), spread.getMax(), row.phases()));
      context.printf(
          "%6d %,14d %9.2f %10.0f%%   %.0f%% to %.0f%%%s%n",
          row.ranks(),
          row.summary().layout().cells(),
          row.speedUp(),
          100 * row.efficiency(),
          100 * spread.getMin() / row.ranks(),
          100 * spread.getMax() / row.ranks(),
          crowded ? "  * more ranks than cores" : "");
    }
    context.println("Wrote " + study.table());
    try {
      List<String> captions =
          List.of(
              machine.describe(),
              "%s transport, Java %s, median and range of %s"
                  .formatted(
                      chosenTransport().label(),
                      rows.get(0).java(),
                      repeats == 1 ? "1 run" : repeats + " runs"));
      String title = weak ? "Weak scaling" : "Strong scaling";
      AtomicFiles.write(
          study.picture(), ScalingPicture.png(title, captions, counts, ScalingStudy.phaseNames()));
      context.println("Wrote " + study.picture());
    } catch (OutputException noPicture) {
      // A compute node often has no fonts, and the measurements are safe in the table.
      new ProgressDisplay(context).warning(String.valueOf(noPicture.getMessage()));
    }
    return 0;
  }

  private Transport chosenTransport() {
    Transport usual = context.isInJob() || job.threads != null ? Transport.TCP : Transport.THREADS;
    return transport != null ? transport : usual;
  }

  private Outcome launch(Case input, RunDirectory directory, int count, List<String> options) {
    return new ChildProcessRun(context, count, threads(count), chosenTransport(), Optional::empty)
        .run(input, directory, Request.Mode.REPLACE, options);
  }

  /** The ranks in each process: with --threads, the largest divisor of the count up to that. */
  private int threads(int count) {
    if (chosenTransport() == Transport.THREADS) {
      return count;
    }
    int threads =
        job.threads(chosenTransport())
            .orElseGet(() -> context.isInJob() ? Slurm.threads(context.environment(), count) : 1);
    while (count % threads != 0) {
      threads--;
    }
    return threads;
  }
}
