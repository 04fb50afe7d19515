package bohm.cli;

import bohm.cluster.Shell;
import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.grid.Partition;
import bohm.io.RunDirectory;
import bohm.parallel.LaunchEnvironment;
import bohm.parallel.LaunchException;
import bohm.parallel.ProcessGroup;
import bohm.parallel.ProcessRanks;
import bohm.parallel.SystemMpi;
import bohm.parallel.ThreadRanks;
import bohm.parallel.Transport;
import bohm.parallel.World;
import bohm.simulation.Footprint;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import bohm.simulation.Simulation;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that {@code run} and {@code resume} share, and the start of the ranks that they ask
 * for.
 */
final class RunOptions {
  @Option(
      names = "--ranks",
      paramLabel = "N",
      description =
          "The number of ranks. Default: those of the processes that srun or mpirun started, or else as many as suit the grid and this machine.")
  @Nullable Integer ranks;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = CountConverter.Threads.class,
      description =
          "The ranks in each process, which share its memory. Default: those of srun -c, as far as the grid allows, or else one.")
  @Nullable Integer threads;

  @Option(
      names = "--transport",
      paramLabel = "T",
      description =
          "threads, tcp, mpi or mpj-native. Default: threads on one machine, mpi under mpirun if it is built, and otherwise tcp.")
  @Nullable Transport transport;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Stops with a checkpoint after this many more steps.")
  @Nullable Integer maxSteps;

  @Option(
      names = "--max-wall",
      paramLabel = "TIME",
      description = "Stops with a checkpoint after this much wall time, such as 90s, 30m or 2h.")
  @Nullable Duration maxWall;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Leaves the first N steps out of the summary's timing.")
  int warmUp;

  /** Starts or joins the ranks, runs, and returns the exit code. Only rank 0 reads the case. */
  int launch(Context context, Supplier<Case> reader, RunDirectory directory, Request.Mode mode) {
    Job job = new Job(context, directory, mode);
    Optional<LaunchEnvironment> placement = LaunchEnvironment.detect(context.environment());
    Outcome outcome =
        placement.isPresent() ? join(job, placement.get(), reader) : start(job, reader.get());
    return outcome.status().exitCode();
  }

  private Outcome join(Job job, LaunchEnvironment placement, Supplier<Case> reader) {
    int tasks = placement.size();
    if (ranks != null
        && (threads != null
            ? ranks != (long) tasks * threads
            : ranks % tasks != 0 || ranks / tasks > ProcessGroup.MOST_THREADS)) {
      throw LaunchException.usage(
          "--ranks %s differs from the %s tasks that were started%s; leave it out"
              .formatted(ranks, tasks, threads == null ? "" : ", with " + threads + " ranks each"));
    }
    Transport chosen =
        transport != null
            ? transport
            : placement.underMpirun() && SystemMpi.isBuilt() ? Transport.MPI : Transport.TCP;
    boolean asked = threads != null || ranks != null;
    int wanted =
        threads != null
            ? threads
            : ranks != null
                ? ranks / tasks
                : chosen == Transport.MPJ_NATIVE ? 1 : grantedThreads(job);
    chosen.requireThreads(wanted);
    Path output = job.directory.path().toAbsolutePath().normalize();
    // The ranks meet through a file. It goes beside the output if that folder is writable, since
    // the output must not exist before the case is checked.
    Path parent = Objects.requireNonNullElse(output.getParent(), output);
    Path shared = Files.isDirectory(parent) && !Files.isWritable(parent) ? output : parent;
    return ProcessRanks.join(
        placement.writingTo(String.valueOf(output.getFileName())),
        chosen,
        shared,
        processes -> job.run(processes, reader, chosen, wanted, asked),
        job.context::crash);
  }

  /** The CPUs of srun -c, as far as this process may use them. */
  private static int grantedThreads(Job job) {
    return Math.min(
        LaunchEnvironment.cpusATask(job.context.environment()).orElse(1),
        Math.min(ProcessGroup.MOST_THREADS, Runtime.getRuntime().availableProcessors()));
  }

  private Outcome start(Job job, Case input) {
    boolean launched = transport != null && transport.needsMpiLauncher();
    int size =
        ranks != null
            ? ranks
            : threads != null
                ? threads
                : grantedThreads(job) > 1
                    ? Partition.mostRanks(input.problem().grid(), grantedThreads(job))
                    : launched ? 1 : Footprint.suitableRanks(input);
    Transport chosen =
        transport != null
            ? transport
            : threads != null && threads < size ? Transport.TCP : Transport.THREADS;
    int each =
        threads != null
            ? threads
            : chosen == Transport.THREADS || (ranks == null && grantedThreads(job) > 1) ? size : 1;
    if (size % each != 0 || (chosen == Transport.THREADS && each != size)) {
      throw LaunchException.usage(
          "--ranks %s cannot be dealt out to processes of --threads %s".formatted(size, each)
              + (chosen == Transport.THREADS
                  ? " with --transport threads, which has one process; make the two equal"
                  : "; make it a multiple of that"));
    }
    Footprint.of(input, size).requireMemory(size);
    if (each == size) {
      return ThreadRanks.run(
          size,
          ranks == null && threads == null,
          world -> job.run(world, input, Transport.THREADS, size));
    } else if (chosen.needsMpiLauncher()) {
      throw LaunchException.usage(
          "Bohm does not start the ranks of --transport %s itself; use 'mpirun -np %s bohm ...' or 'srun bohm ...'"
              .formatted(chosen.label(), size / each));
    }
    List<String> command = job.context.self(size / each);
    command.addAll(job.context.arguments());
    return ProcessRanks.spawn(
        size / each,
        command,
        processes -> job.run(processes, () -> input, chosen, each, true),
        job.context::crash);
  }

  /** What each rank does once it can talk to the others. */
  private final class Job {
    final Context context;
    final RunDirectory directory;
    final Request.Mode mode;
    private final StopSignals signals;
    private final ProgressDisplay display;
    private final long startNanos;

    Job(Context context, RunDirectory directory, Request.Mode mode) {
      this.context = context;

      this.directory = directory;
      this.mode = mode;
      signals = new StopSignals(context);
      display = new ProgressDisplay(context);
      startNanos =
          System.nanoTime()
              - (context.ownsProcess()
                  ? 1_000_000 * ManagementFactory.getRuntimeMXBean().getUptime()
                  : 0);
    }

    /**
     * Agrees on the case and on the ranks in each process, and starts them.
     *
     * @param asked whether the user gave that number, which is otherwise lowered to suit the grid
     */
    Outcome run(
        ProcessGroup processes,
        Supplier<Case> reader,
        Transport chosen,
        int wanted,
        boolean asked) {
      World all = processes.world;
      Case input;
      try {
        input = Simulation.share(all, reader);
      } catch (CaseException refused) {
        return report(
            all, new Outcome(Outcome.Status.REFUSED, String.valueOf(refused.getMessage())));
      }
      int least = (int) -all.max(-wanted);
      while (!asked
          && least > 1
          && Partition.of(input.problem().grid(), least * all.size()).isEmpty()) {
        least--;
      }
      int each = least;
      return processes.run(each, world -> run(world, input, chosen, each));
    }

    Outcome run(World world, Case input, Transport chosen, int sharingMemory) {
      String label = world.size() == 1 ? "none" : chosen.label();
      Request request =
          new Request(input, directory, mode, stops(world), label, sharingMemory, display);
      return report(world, Simulation.run(world, request));
    }

    private Outcome report(World world, Outcome outcome) {
      if (world.rank() == 0) {
        display.clearBar();
        String place = Shell.quote(directory.path().toString());
        switch (outcome.status()) {
          case FINISHED -> context.println("See it with: bohm plot " + place);
          case STOPPED -> context.println("Go on with: bohm resume " + place);
          case FAILED, REFUSED -> context.error(outcome.reason());
        }
      }
      // A launcher may kill the other ranks when the first exits, so rank 0 must have spoken by
      // then.
      world.barrier();
      return outcome;
    }

    private Request.Stops stops(World world) {
      Optional<Duration> left =
          world.rank() == 0 ? Slurm.timeLeft(context.environment()) : Optional.empty();
      double elapsed = (double) (System.nanoTime() - startNanos) * 1e-9;
      return new Request.Stops(
          maxSteps == null ? Long.MAX_VALUE : maxSteps,
          maxWall == null ? Double.POSITIVE_INFINITY : (double) maxWall.toMillis() * 1e-3,
          left.map(time -> elapsed + (double) time.toSeconds()).orElse(Double.POSITIVE_INFINITY),
          signals::received,
          startNanos,
          warmUp);
    }
  }
}
