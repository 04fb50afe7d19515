package bohm.cli;

import bohm.cluster.JobScript;
import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.parallel.LaunchEnvironment;
import bohm.parallel.LaunchException;
import bohm.parallel.ProcessGroup;
import bohm.parallel.Transport;
import bohm.simulation.Footprint;
import bohm.simulation.Outcome;
import bohm.sweep.CheckedPlan;
import bohm.sweep.Plan;
import bohm.sweep.Sweep;
import bohm.sweep.SweepDirectory;
import bohm.sweep.SweepPoint;
import bohm.sweep.SweepTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sweep",
    description =
        "Runs a case at many values of its keys, or searches for the best, here or as a SLURM job array. Writes sweep.csv and report.html. Given again, it goes on where it stopped.")
final class SweepCommand extends Subcommand {

  @Parameters(
      paramLabel = "CASE",
      description = "The case file, or the output directory of a sweep to go on with.")
  Path file = Path.of("");

  @Mixin SweepOptions options = new SweepOptions();

  @Mixin OutputOptions output = new OutputOptions();

  @Option(names = "--retry", description = "Runs the points that failed once more.")
  boolean retry;

  @Option(
      names = "--ranks",
      paramLabel = "N",
      description =
          "The ranks of each point. Default: as many as suit it here, and in a job one a node, or --threads of them.")
  @Nullable Integer ranks;

  @Option(
      names = "--transport",
      paramLabel = "T",
      description = "Between the processes of a point, if it has several. Default: tcp.")
  Transport transport = Transport.TCP;

  @Option(
      names = "--max-wall",
      paramLabel = "TIME",
      description = "Stops the sweep after this much wall time, such as 90s, 30m or 2h.")
  @Nullable Duration maxWall;

  @Option(
      names = "--point",
      paramLabel = "N",
      description = "Runs this point alone, counted from 1, as a task of a job array does.")
  @Nullable Integer point;

  @Option(
      names = "--submit",
      description = "Submits a task for each point to SLURM, with the options below.")
  boolean submit;

  @Mixin JobOptions job = new JobOptions();

  @Override
  public Integer call() {
    boolean resuming = Files.isDirectory(file);
    checkUsage(resuming);
    String suffix = options.isSearch() ? "-search" : "-sweep";
    SweepDirectory directory = new SweepDirectory(resuming ? file : output.directory(file, suffix));
    Plan plan = resuming ? directory.plan() : options.plan();
    if (point != null && (plan.goal() != null || point > plan.settings().size())) {
      throw LaunchException.usage(
          plan.goal() != null
              ? "--point: a search chooses its own points; leave it out"
              : "--point %s: the sweep has %s points; choose one of them"
                  .formatted(point, plan.settings().size()));
    }
    SweepPointRunner.Ranks each = ranks();
    Consumer<Case> fits = input -> requireRoom(input, each);
    Optional<CheckedPlan> checked =
        resuming ? Optional.empty() : Optional.of(CheckedPlan.check(file, plan, fits));
    if (job.dryRun) {
      boolean begun = checked.map(asked -> directory.admit(asked, output.force)).orElse(true);
      Case first = checked.map(CheckedPlan::first).orElseGet(directory::first);
      return submit(directory, first, begun ? directory.read() : SweepTable.of(plan), each);
    }
    OptionalInt only = point == null ? OptionalInt.empty() : OptionalInt.of(point);
    SweepTable table;
    try (Sweep sweep = Sweep.open(directory, checked, output.force, only)) {
      if (retry) {
        sweep.retry();
      }
      if (resuming) {
        sweep.check(fits);
      }
      table = sweep.table();
      if (!submit || (plan.goal() == null && toRun(table).isEmpty())) {
        return run(sweep, directory, each, only);
      }
    }
    // The directory's lock is released by now, since the first task may start at once.
    return submit(directory, directory.first(), table, each);
  }

  private void checkUsage(boolean resuming) {
    if (resuming && (options.isUsed() || output.isUsed())) {
      throw LaunchException.usage(
          file
              + " is a directory, whose sweep goes on as it began; leave out --vary, --set, --output and their like, or name a case file");
    } else if (job.isUsed() && !isJob()) {
      throw LaunchException.usage("the options for SLURM have no effect here; add --submit");
    } else if (isJob() && maxWall != null) {
      throw LaunchException.usage("--max-wall is for a sweep here; give a job --time");
    } else if (point != null && (output.force || isJob())) {
      throw LaunchException.usage(
          "--point leaves the other points to other commands; leave out --force and --submit");
    } else if (LaunchEnvironment.detect(context.environment()).isPresent()) {
      throw LaunchException.usage(
          "a sweep starts its own ranks; run it without srun or mpirun, with --ranks and --threads, or use --submit");
    }
  }

  private boolean isJob() {
    return submit || job.dryRun;
  }

  /** The ranks of a point: in one process, unless there are several nodes or fewer threads. */
  private SweepPointRunner.Ranks ranks() {
    int nodes = Objects.requireNonNullElse(job.nodes, 1);
    OptionalInt threads = job.threads(transport);
    int count = ranks != null ? ranks : nodes * threads.orElse(1);
    int each = threads.orElse(Math.max(1, count / nodes));
    if (count % each != 0 || count / each % nodes != 0 || each > ProcessGroup.MOST_THREADS) {
      throw LaunchException.usage(
          "--ranks %s cannot be dealt out evenly; make it a multiple of --nodes times --threads, with at most %s in a process"
              .formatted(count, ProcessGroup.MOST_THREADS));
    } else if (count > each && transport == Transport.THREADS) {
      throw LaunchException.usage(
          "--transport threads has one process; use tcp or mpi, or leave out --nodes and --threads");
    } else if (transport.needsMpiLauncher() && !isJob() && !context.isInJob()) {
      throw LaunchException.usage(
          "--transport " + transport.label() + " needs srun to start its ranks; add --submit");
    }
    boolean given = ranks != null || threads.isPresent() || isJob();
    return new SweepPointRunner.Ranks(given ? count : null, count / each, transport);
  }

  /** Checks that a point fits its ranks, and this process's memory if it runs here. */
  private void requireRoom(Case input, SweepPointRunner.Ranks each) {
    Footprint footprint = Footprint.of(input, each.of(input));
    if (!isJob() && each.processes() == 1) {
      footprint.requireMemory(footprint.ranks());
    }
  }

  private int run(
      Sweep sweep, SweepDirectory directory, SweepPointRunner.Ranks each, OptionalInt only) {
    ProgressDisplay display = new ProgressDisplay(context);
    SweepTable before = sweep.table();
    if (only.isEmpty() && !before.points().stream().allMatch(SweepPoint::isWaiting)) {
      display.message("Going on with the sweep in " + directory.path() + ". " + before.tally());
    }
    Outcome outcome;
    try {
      outcome = sweep.run(new SweepPointRunner(context, each, maxWall), display);
    } finally {
      display.clearBar();
    }
    return new SweepResults(context, directory, outcome).show(sweep, only);
  }

  private List<Integer> toRun(SweepTable table) {
    return table.points().stream()
        .filter(one -> one.isWaiting() || (retry && one.hasFailed()))
        .map(SweepPoint::number)
        .toList();
  }

  /**
   * The tasks of an array for some points. Past the most that SLURM allows, each task runs several,
   * which the script is told. There are none where arrays are turned off, and one job runs all.
   */
  private static List<Integer> dealOut(List<Integer> points, JobScript script) {
    int most = Slurm.mostArrayTasks();
    int last = points.isEmpty() ? 0 : points.get(points.size() - 1);
    if (most == 0) {
      return List.of();
    } else if (last > most) {
      script.set("stride", "" + most).set("last_point", "" + last);
    }
    return points.stream().map(point -> (point - 1) % most + 1).distinct().sorted().toList();
  }

  /** A search is one job, since each of its points depends on those before. */
  private int submit(
      SweepDirectory directory, Case first, SweepTable table, SweepPointRunner.Ranks each) {
    JobScript script = new JobScript("sweep");
    List<Integer> tasks = table.plan().goal() == null ? dealOut(toRun(table), script) : List.of();
    boolean array = !tasks.isEmpty();
    if (array) {
      script.directive("array", Slurm.array(tasks));
    }
    script
        .directive("output", array ? "slurm-%A_%a.out" : "slurm-%j.out")
        .directive("cpus-per-task", "" + each.of(first) / each.processes());
    String place = directory.path().toAbsolutePath().normalize().toString();
    List<String> words = new ArrayList<>(List.of(place));
    if (job.dryRun && !Files.isDirectory(file)) {
      // Nothing is kept yet, so the printed script names the case itself.
      words.set(0, file.toAbsolutePath().normalize().toString());
      words.add("--output=" + place);
      words.addAll(options.asOptions());
    }
    words.addAll(job.dryRun && retry ? List.of("--retry") : List.of());
    words.add("--transport=" + transport.label());
    job.fill(context, script.set("arguments", words), first.title(), each.processes());
    if (job.dryRun) {
      context.out().print(script.text());
    } else {
      Path folder = JobScript.folder(directory.path());
      context.println(
          "Submitted job %s%s. The logs will be in %s, and the table and report in %s"
              .formatted(
                  script.submit(folder),
                  array ? ", with tasks " + Slurm.array(tasks) : "",
                  folder,
                  directory.path()));
    }
    return 0;
  }
}
