package bohm.benchmarks;

import bohm.config.Case;
import bohm.hierarchy.GridSplits;
import bohm.io.CheckpointFile;
import bohm.io.ParallelHdf5Writer;
import bohm.io.SnapshotWriter;
import bohm.model.Problem;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.Traffic;
import bohm.parallel.World;
import bohm.plasma.CellValues;
import bohm.steady.SteadySolver;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * How evenly a steady run's work is spread. Ranks wait for each other after every phase, so a run
 * takes as long as the busiest rank in each phase, added up. RankWork is a thread's processor time,
 * which holds however few cores the ranks share.
 */
final class BalanceBenchmark {
  static final String APERTURES = "benchmarks/apertures.toml";

  /** The phases that make up a sweep. */
  private static final Set<String> SWEEP =
      Set.of("reach", "face densities", "density", "momentum", "potential in sweeps");

  private BalanceBenchmark() {}

  /** One rank's seconds by phase, and what it sent. */
  record RankWork(Map<String, Double> seconds, Traffic traffic) {}

  /** The work of all ranks. */
  record Run(List<RankWork> ranks) {
    double busiest(String phase) {
      return over(phase).max().orElseThrow();
    }

    double mean(String phase) {
      return over(phase).average().orElseThrow();
    }

    double meanTotal() {
      return phases().stream().mapToDouble(this::mean).sum();
    }

    double imbalance() {
      return phases().stream().mapToDouble(this::busiest).sum() / meanTotal();
    }

    Set<String> phases() {
      return ranks.get(0).seconds().keySet();
    }

    private DoubleStream over(String phase) {
      return ranks.stream().mapToDouble(rank -> rank.seconds().getOrDefault(phase, 0.0));
    }
  }

  static void run(Table table) {
    Case diode = Case.read(Path.of(BeamBenchmark.DIODE_3D), BeamBenchmark.LARGE);
    Case apertures = Case.read(Path.of(APERTURES), List.of());
    // A rank that meets code before it is compiled would seem the busiest.
    var unused = measure(apertures, 2, 2);
    for (int[] layout : new int[][] {{16, 16}, {16, 4}, {64, 16}}) {
      report(table, "19 apertures", apertures, layout[0], layout[1]);
      report(table, "3D diode at 0.05 mm", diode, layout[0], layout[1]);
    }
  }

  private static void report(Table table, String name, Case input, int ranks, int ranksAProcess) {
    Run run = measure(input, ranks, ranksAProcess);
    table.atMost(
        "%s, %s ranks, %s a process: the busiest of each phase, added, over the mean total"
            .formatted(name, ranks, ranksAProcess),
        run.imbalance(),
        1.4,
        run.phases().stream()
            .map(
                phase ->
                    phase
                        + " "
                        + Table.round(run.busiest(phase))
                        + "/"
                        + Table.round(run.mean(phase)))
            .collect(Collectors.joining(", ", "busiest/mean in s: ", "")));
  }

  /**
   * A whole run, with its set-up and output, on ranks that are split as if in several processes.
   */
  static Run measure(Case input, int ranks, int ranksAProcess) {
    return new Run(QueueRanks.run(ranks, ranksAProcess, world -> work(world, input)));
  }

  private static RankWork work(World world, Case input) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    PhaseTimer timer = new PhaseTimer(threads::getCurrentThreadCpuTime);
    Problem problem = input.problem();
    SteadySolver solver =
        new SteadySolver(
            world, problem, input.steady().orElseThrow(), GridSplits.of(world, problem), timer);
    solver.initialise();
    solver.start();
    timer.lap("set-up");
    while (!solver.isOver()) {
      solver.advance();
    }
    solver
        .failure()
        .ifPresent(
            failure -> {
              throw failure;
            });
    var unused = solver.results();
    timer.lap("last tracing");
    ParallelHdf5Writer writer = ParallelHdf5Writer.of(solver.plasma().domain);
    try (CellValues values = solver.read()) {
      new SnapshotWriter(writer, input)
          .write(Measure.WORK.resolve("snapshot.h5"), 0, 0, 0, values, List.of());
    }
    new CheckpointFile(writer, true)
        .write(
            Measure.WORK.resolve("checkpoint.h5"),
            new CheckpointFile.Manifest(
                input.resolved(), null, solver.scalars(), null, List.of(), 0),
            solver.fields(),
            List.of());
    timer.lap("output");
    Map<String, Double> seconds = new LinkedHashMap<>();
    timer
        .seconds()
        .forEach(
            (phase, time) ->
                seconds.merge(SWEEP.contains(phase) ? "sweeps" : phase, time, Double::sum));
    return new RankWork(seconds, world.traffic());
  }
}
