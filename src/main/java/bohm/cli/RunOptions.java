package bohm.cli;

import bohm.cluster.Shell;
import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.io.RunDirectory;
import bohm.parallel.LaunchException;
import bohm.parallel.Placement;
import bohm.parallel.ProcessRanks;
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
import java.util.function.Function;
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
      converter = Count.Positive.class,
      description =
          "The number of ranks. Default: those that srun or mpirun started, or else as many as suit the grid and this machine.")
  @Nullable Integer ranks;

  @Option(
      names = "--transport",
      paramLabel = "T",
      description =
          "threads, tcp, mpi or mpj-native. Default: threads on one machine, mpi under mpirun if it is built, and otherwise tcp.")
  @Nullable Transport transport;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      converter = Count.class,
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
      converter = Count.class,
      description = "Leaves the first N steps out of the summary's timing.")
  int warmUp;

  /** Starts or joins the ranks, runs, and returns the exit code. Only rank 0 reads the case. */
  int launch(Context context, Supplier<Case> reader, RunDirectory directory, Request.Mode mode) {
    Signals signals = new Signals();
    if (context.ownsProcess()) {
      signals.install();
    }
    Job job = new Job(context, signals, directory, mode);
    Optional<Placement> placement = Placement.detect(context.environment());
    Outcome outcome =
        placement.isPresent() ? join(job, placement.get(), reader) : start(job, reader.get());
    return outcome.status().exitCode();
  }

  private Outcome join(Job job, Placement placement, Supplier<Case> reader) {
    if (ranks != null && ranks != placement.size()) {
      throw LaunchException.usage(
          "--ranks "
              + ranks
              + " differs from the "
              + placement.size()
              + " tasks that were started; leave it out");
    }
    Transport chosen =
        transport != null
            ? transport
            : placement.underMpirun() && ProcessRanks.hasMpi() ? Transport.MPI : Transport.TCP;
    Path shared = job.directory.path().toAbsolutePath().normalize();
    // Beside the output, since that must not exist before the case is checked, if that is allowed.
    Path parent = Objects.requireNonNullElse(shared.getParent(), shared);
    shared = Files.isDirectory(parent) && !Files.isWritable(parent) ? shared : parent;
    return ProcessRanks.join(
        placement.writingTo(
            String.valueOf(job.directory.path().toAbsolutePath().normalize().getFileName())),
        chosen,
        shared,
        world -> job.run(world, reader, chosen, 1),
        job.context::crash);
  }

  private Outcome start(Job job, Case input) {
    Transport chosen = Objects.requireNonNullElse(transport, Transport.THREADS);
    int size =
        ranks != null ? ranks : chosen.needsMpiLauncher() ? 1 : Footprint.suitableRanks(input);
    Footprint.of(input, size).requireMemory(size);
    Function<World, Outcome> body = world -> job.run(world, () -> input, chosen, size);
    if (size == 1 || chosen == Transport.THREADS) {
      return ThreadRanks.run(size, body);
    } else if (chosen.needsMpiLauncher()) {
      throw LaunchException.usage(
          "Bohm does not start the ranks of --transport "
              + chosen.label()
              + " itself; use 'mpirun -np "
              + size
              + " bohm ...' or 'srun --mpi=pmix bohm ...'");
    }
    List<String> command = job.context.self(size);
    command.addAll(job.context.arguments());
    return ProcessRanks.spawn(size, command, body, job.context::crash);
  }

  /** What each rank does once it can talk to the others. */
  private final class Job {
    final Context context;
    final RunDirectory directory;
    final Request.Mode mode;
    private final Signals signals;
    private final long startNanos;

    Job(Context context, Signals signals, RunDirectory directory, Request.Mode mode) {
      this.context = context;
      this.signals = signals;
      this.directory = directory;
      this.mode = mode;
      startNanos =
          System.nanoTime()
              - (context.ownsProcess()
                  ? 1_000_000 * ManagementFactory.getRuntimeMXBean().getUptime()
                  : 0);
    }

    Outcome run(World world, Supplier<Case> reader, Transport chosen, int sharingMemory) {
      Terminal terminal = new Terminal(context);
      Outcome outcome;
      try {
        Case input =
            chosen == Transport.THREADS || world.size() == 1
                ? reader.get()
                : Simulation.share(world, reader);
        String label = world.size() == 1 ? "none" : chosen.label();
        outcome =
            Simulation.run(
                world,
                new Request(input, directory, mode, stops(world), label, sharingMemory, terminal));
      } catch (CaseException refused) {
        outcome = new Outcome(Outcome.Status.REFUSED, String.valueOf(refused.getMessage()));
      }
      if (world.rank() == 0) {
        terminal.clearBar();
        switch (outcome.status()) {
          case FINISHED ->
              context
                  .out()
                  .println("See it with: bohm plot " + Shell.quote(directory.path().toString()));
          case STOPPED ->
              context
                  .out()
                  .println("Go on with: bohm resume " + Shell.quote(directory.path().toString()));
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
