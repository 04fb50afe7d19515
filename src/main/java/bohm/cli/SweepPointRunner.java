package bohm.cli;

import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.io.RunDirectory;
import bohm.parallel.LaunchException;
import bohm.parallel.ThreadRanks;
import bohm.parallel.Transport;
import bohm.simulation.Footprint;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import bohm.simulation.RunListener;
import bohm.simulation.Simulation;
import bohm.sweep.Sweep;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a sweep's points in this process, whose code is already compiled, or else in children. */
final class SweepPointRunner implements Sweep.Runner {
  /**
   * The ranks of a point.
   *
   * @param count null for as many as suit it
   * @param processes the number of processes that hold them
   */
  record Ranks(@Nullable Integer count, int processes, Transport transport) {
    int of(Case input) {
      return count != null ? count : Footprint.suitableRanks(input);
    }
  }

  private final Context context;
  private final Ranks ranks;
  private final StopSignals signals;
  private final long start = System.nanoTime();
  private final double maxWall;
  private final double deadline;

  SweepPointRunner(Context context, Ranks ranks, @Nullable Duration maxWall) {
    this.context = context;
    this.ranks = ranks;
    this.maxWall = seconds(Optional.ofNullable(maxWall));
    deadline = seconds(Slurm.timeLeft(context.environment()));
    signals = new StopSignals(context);
  }

  @Override
  public Outcome run(Case input, RunDirectory directory, Request.Mode mode, RunListener listener) {
    long now = System.nanoTime();
    double elapsed = (double) (now - start) * 1e-9;
    Optional<String> stop =
        elapsed >= maxWall
            ? Optional.of("reached --max-wall")
            : signals.received().map(signal -> "received " + signal);
    if (stop.isPresent()) {
      return new Outcome(Outcome.Status.STOPPED, stop.get());
    }
    int size = ranks.of(input);
    if (ranks.processes() > 1) {
      String left = "--max-wall=" + (long) Math.ceil(maxWall - elapsed) + "s";
      return new ChildProcessRun(
              context, size, size / ranks.processes(), ranks.transport(), signals::received)
          .run(input, directory, mode, Double.isFinite(maxWall) ? List.of(left) : List.of());
    }
    Request.Stops stops =
        new Request.Stops(
            Long.MAX_VALUE, maxWall - elapsed, deadline - elapsed, signals::received, now, 0);
    String transport = size == 1 ? "none" : Transport.THREADS.label();
    try {
      Request request = new Request(input, directory, mode, stops, transport, size, listener);
      return ThreadRanks.run(size, world -> Simulation.run(world, request));
    } catch (CaseException | LaunchException explained) {
      throw explained;
    } catch (RuntimeException | OutOfMemoryError crash) {
      context.crash(crash);
      return Outcome.failed("the run broke off with " + crash);
    }
  }

  private static double seconds(Optional<Duration> time) {
    return time.map(span -> (double) span.toMillis() * 1e-3).orElse(Double.POSITIVE_INFINITY);
  }
}
