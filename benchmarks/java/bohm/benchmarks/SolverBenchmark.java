package bohm.benchmarks;

import bohm.elliptic.LinearSystem;
import bohm.parallel.PhaseTimer;
import bohm.parallel.ThreadRanks;
import bohm.parallel.World;
import bohm.solver.Jacobians;
import bohm.solver.TimeStepper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The linear solve and the whole step, against hypre's PCG with PFMG on the same systems. */
final class SolverBenchmark {
  private static final int ROUNDS = 5;
  private static final double TOLERANCE = 1e-8;

  /** PFMG's relaxation and coarse operator: weighted Jacobi with either, red-black with its own. */
  private static final List<String> METHODS = List.of("1 0", "1 1", "2 1");

  private final Table table;
  private final int dimensions;
  private final int cells;
  private final Path file = Measure.WORK.resolve("system.bin");
  private final String size;
  private String settings = "";
  private int peerIterations;

  private SolverBenchmark(Table table, int dimensions, int cells) {
    this.table = table;
    this.dimensions = dimensions;
    this.cells = cells;
    size = cells + (dimensions == 2 ? "²" : "³");
  }

  static void run(Table table) {
    for (SolverBenchmark benchmark :
        List.of(new SolverBenchmark(table, 2, 1024), new SolverBenchmark(table, 3, 128))) {
      benchmark.oneRank();
      benchmark.twoRanks();
    }
  }

  private void oneRank() {
    World world = World.single();
    PhaseTimer timer = new PhaseTimer(world);
    TimeStepper stepper = Extraction.developed(world, dimensions, cells, timer);
    LinearSystem system = Jacobians.ofLastStep(stepper);
    int iterations = system.solve(TOLERANCE);
    if (!(system.trueResidual() <= TOLERANCE)) {
      throw new IllegalStateException("the true residual is " + system.trueResidual());
    }
    try {
      system.export(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    tuneHypre();
    double[] solve =
        Measure.medians(
            ROUNDS,
            () -> Measure.seconds(() -> system.solve(TOLERANCE)),
            () -> hypre(1, 2, settings));
    reportSolve("1 rank", solve, iterations);

    timer.clear();
    double[] step =
        Measure.medians(
            ROUNDS,
            () ->
                Measure.seconds(
                        () -> {
                          timer.skip();
                          IntStream.range(0, 4).forEach(n -> stepper.advance(1));
                        })
                    / 4,
            () -> hypre(1, 2, settings));
    String phases =
        timer.seconds().entrySet().stream()
            .map(
                phase ->
                    phase.getKey() + " " + Math.round(nanosACell(phase.getValue() / (4 * ROUNDS))))
            .collect(Collectors.joining(", "));
    table.atMost(
        "`upwind` step at " + size + ", over one hypre solve",
        step[0] / step[1],
        0.5,
        Table.round(nanosACell(step[0])) + " ns a cell: " + phases);
  }

  private void twoRanks() {
    // Rank 1 sleeps here while hypre has the cores.
    Phaser turn = new Phaser(2);
    ThreadRanks.run(
        2,
        world -> {
          LinearSystem system =
              Jacobians.ofLastStep(
                  Extraction.developed(world, dimensions, cells, new PhaseTimer(world)));
          int iterations = system.solve(TOLERANCE);
          double[] solve =
              Measure.medians(
                  ROUNDS,
                  () -> Measure.seconds(() -> system.solve(TOLERANCE)),
                  () -> {
                    double seconds = world.rank() == 0 ? hypre(2, 2, settings) : 0;
                    turn.arriveAndAwaitAdvance();
                    return seconds;
                  });
          if (world.rank() == 0) {
            reportSolve("2 ranks", solve, iterations);
          }
          return iterations;
        });
  }

  private void reportSolve(String ranks, double[] seconds, int iterations) {
    table.atLeast(
        "linear solve at " + size + ", " + ranks + ": times as fast as hypre",
        seconds[1] / seconds[0],
        3,
        Table.round(nanosACell(seconds[0]))
            + " ns a cell in "
            + iterations
            + " iterations; hypre "
            + Table.round(nanosACell(seconds[1]))
            + " in "
            + peerIterations
            + " (settings "
            + settings
            + ")");
  }

  /**
   * Tries every method with one and two sweeps and with and without skipping, then both storages.
   */
  private void tuneHypre() {
    Map<String, Double> times = new HashMap<>();
    METHODS.forEach(
        method ->
            Stream.of(" 1 0", " 1 1", " 2 0", " 2 1")
                .forEach(rest -> times.put(method + rest, hypre(1, 1, method + rest + " 1"))));
    times.keySet().stream()
        .sorted(Comparator.comparing(times::get))
        .limit(2)
        .flatMap(best -> Stream.of(best + " 0", best + " 1"))
        .map(candidate -> Map.entry(candidate, hypre(1, 2, candidate)))
        .min(Map.Entry.comparingByValue())
        .ifPresent(best -> settings = best.getKey());
  }

  /** The seconds of hypre's last solve; infinite if it missed the tolerance. */
  private double hypre(int ranks, int solves, String choice) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "mpirun",
                "-np",
                "" + ranks,
                "--bind-to",
                "none",
                "-x",
                "GLIBC_TUNABLES=" + System.getenv("HYPRE_TUNABLES"),
                Measure.WORK.resolve("pfmg").toString(),
                file.toString(),
                "" + solves));
    command.addAll(List.of(choice.split(" ", -1)));
    String[] result = Measure.output(command, 0).strip().split("\\s+", -1);
    peerIterations = Integer.parseInt(result[1]);
    return Double.parseDouble(result[2]) <= TOLERANCE
        ? Double.parseDouble(result[0])
        : Double.POSITIVE_INFINITY;
  }

  private double nanosACell(double seconds) {
    return 1e9 * seconds / Math.pow(cells, dimensions);
  }
}
