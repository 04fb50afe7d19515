package bohm.benchmarks;

import bohm.config.Case;
import bohm.io.AtomicFiles;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.Traffic;
import bohm.parallel.World;
import bohm.report.Charts;
import bohm.solver.Jacobians;
import bohm.solver.TimeStepper;
import bohm.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model of weak scaling on nodes of 64 cores, for a step of the fluid, one of particles and a
 * steady run. It counts what 64 ranks send when they are split as if on eight nodes, scales that to
 * larger blocks, and prices it with a network's latency and rate. It knows nothing of noise or of a
 * network's congestion.
 */
final class ScalingModel {
  /**
   * The cells along a counted block, which is large enough for the same kinds of ghosts as a
   * modelled one.
   */
  private static final int SIDE = 48;

  /** The same with particles, of which more would not fit one machine. */
  private static final int PARTICLES_SIDE = 24;

  /** The model is for this many cells on each core, and this many cores on each node. */
  private static final double CELLS_A_CORE = 64 * 64 * 64;

  private static final int RANKS_A_NODE = 64;

  /** The ranks that are counted, and those of them on each node. */
  private static final int COUNTED = 64;

  private static final int COUNTED_A_NODE = 8;

  /** See docs/performance.md for the source of the latencies. */
  private static final List<Network> NETWORKS =
      List.of(
          new Network("100 Gb/s InfiniBand", new Cost(1e-6, 8 / 100e9)),
          new Network("25 Gb/s Ethernet", new Cost(25e-6, 8 / 25e9)));

  private ScalingModel() {}

  private record Network(String name, Cost cost) {}

  /**
   * What a step or a whole run takes on the counted ranks.
   *
   * @param cells those of the grid
   * @param secondsACell the processor time of all the work, over the cells
   * @param imbalance the busiest rank's work in each phase, added up, over the mean rank's
   * @param traffic that of each rank
   */
  private record Counts(
      double cells, double secondsACell, double imbalance, List<Traffic> traffic) {
    double most(ToLongFunction<Traffic> count) {
      return (double) traffic.stream().mapToLong(count).max().orElseThrow();
    }

    /**
     * What a node in the midst of others sends, which has six faces where a counted one has some.
     */
    double bytesFromANode(int countedFaces) {
      double counted =
          (double) traffic.stream().mapToLong(Traffic::remoteBytes).sum()
              * COUNTED_A_NODE
              / COUNTED;
      return counted
          * 6
          / countedFaces
          * surfaceRatio(RANKS_A_NODE * CELLS_A_CORE, cells * COUNTED_A_NODE / COUNTED);
    }

    double percent(int countedFaces, double ranks, Cost near, Cost far) {
      double compute = secondsACell * CELLS_A_CORE;
      // Each doubling of the grid's side adds a multigrid level, and a coarser grid.
      double exchanges =
          most(Traffic::exchanges) * Math.log(ranks * CELLS_A_CORE) / Math.log(cells);
      double reductions = most(Traffic::reductions);
      double within =
          near.message() * waits(most(Traffic::messages), reductions, RANKS_A_NODE * RANKS_A_NODE)
              + near.perByte() * most(Traffic::bytes) * surfaceRatio(CELLS_A_CORE, cells / COUNTED);
      double between =
          far.message() * waits(exchanges, reductions, ranks / RANKS_A_NODE)
              + far.perByte() * bytesFromANode(countedFaces);
      return 100 * compute / (imbalance * compute + within + between);
    }

    private static double surfaceRatio(double cells, double otherCells) {
      return Math.pow(cells / otherCells, 2.0 / 3);
    }
  }

  /** How often a step waits for a message from another node. */
  static double waits(double exchanges, double reductions, double nodes) {
    return exchanges + reductions * Math.log(nodes) / Math.log(2);
  }

  static void run(Table table) {
    double[] measured = Latency.withinAProcess();
    Cost near = new Cost(measured[0], measured[1]);
    List<Charts.Series> lines = new ArrayList<>();
    model(table, "a step of the fluid", countStep(SIDE, "numerics.scheme=muscl"), 6, near, lines);
    model(
        table,
        "a step of particles",
        countStep(
            PARTICLES_SIDE,
            "plasma.ion_temperature=0.1",
            "initial.velocity=[1, 1, 1]",
            "numerics.particles=16"),
        6,
        near,
        lines);
    model(table, "a steady run", countSteadyRun(), 3, near, lines);
    draw(lines);
  }

  private static void model(
      Table table, String what, Counts counts, int faces, Cost near, List<Charts.Series> lines) {
    table.report(
        "model: MB that leave a node in " + what,
        1e-6 * counts.bytesFromANode(faces),
        "%s exchanges, %s reductions, %s ns a cell, an imbalance of %s; within a node %s"
            .formatted(
                Numbers.of(counts.most(Traffic::exchanges)),
                Numbers.of(counts.most(Traffic::reductions)),
                Table.round(1e9 * counts.secondsACell()),
                Table.round(counts.imbalance()),
                near));
    double[] sizes = {128, 256, 512, 1024, 2048, 4096};
    for (Network network : NETWORKS) {
      double[] percent =
          Arrays.stream(sizes)
              .map(ranks -> counts.percent(faces, ranks, near, network.cost()))
              .toArray();
      String name = what + ", " + network.name();
      table.report(
          "model: % efficiency on 4,096 cores of " + name,
          percent[sizes.length - 1],
          network.cost().toString());
      lines.add(new Charts.Series(name, sizes, percent, false));
    }
  }

  /** The seconds that an exchange takes, and each of its bytes. */
  private record Cost(double message, double perByte) {
    @Override
    public String toString() {
      return Table.round(1e6 * message) + " µs and " + Table.round(1e-9 / perByte) + " GB/s";
    }
  }

  private static void draw(List<Charts.Series> lines) {
    Charts.Picture picture =
        Charts.lines(
            "A model of weak scaling: 64³ cells a core, 64 cores a node",
            "cores",
            "efficiency (%)",
            lines);
    picture.chart().getXYPlot().getRangeAxis().setRange(0, 100);
    AtomicFiles.write(Path.of("docs/figures/scaling.png"), Charts.png(List.of(picture), 1, 1.5));
  }

  /** The grid of 19 apertures, whose work is timed on one rank once it has been compiled. */
  private static Counts countSteadyRun() {
    Case input = Case.read(Path.of(BalanceBenchmark.APERTURES), List.of());
    var unused = BalanceBenchmark.measure(input, 1, 1);
    BalanceBenchmark.Run many = BalanceBenchmark.measure(input, COUNTED, COUNTED_A_NODE);
    double cells = (double) input.problem().grid().cells();
    return new Counts(
        cells,
        BalanceBenchmark.measure(input, 1, 1).meanTotal() / cells,
        many.imbalance(),
        many.ranks().stream().map(BalanceBenchmark.RankWork::traffic).toList());
  }

  /**
   * A periodic box that grows with the ranks, so that every rank has six neighbours and the same
   * work.
   */
  private static Counts countStep(int side, String... overrides) {
    int cells = side * (int) Math.round(Math.cbrt(COUNTED));
    String axes =
        Stream.of("x", "y", "z")
            .map(
                a ->
                    "grid."
                        + a
                        + " = { min = 0, max = "
                        + cells
                        + ", cells = "
                        + cells
                        + " }\nboundary."
                        + a
                        + "_min.ions = 'periodic'\nboundary."
                        + a
                        + "_max.ions = 'periodic'\n")
            .collect(Collectors.joining());
    Case input =
        Case.parse(
            axes
                + "plasma.debye_length = 4\ntime.end = 1\ninitial.density = '2 + sin(pi * (x + y + z) / 16)'",
            "weak",
            List.of(overrides));
    List<Traffic> traffic =
        QueueRanks.run(
            COUNTED,
            COUNTED_A_NODE,
            world -> {
              TimeStepper stepper = warmedUp(world, input);
              Traffic before = world.traffic();
              stepper.advance(1e3);
              return world.traffic().plus(before, -1);
            });
    TimeStepper alone = warmedUp(World.single(), input);
    double seconds = Measure.medians(7, () -> Measure.seconds(() -> alone.advance(1e3)))[0];
    double all = (double) input.problem().grid().cells();
    return new Counts(all, seconds / all, 1, traffic);
  }

  private static TimeStepper warmedUp(World world, Case input) {
    TimeStepper stepper = Jacobians.start(world, input.problem(), new PhaseTimer(world));
    IntStream.range(0, 5).forEach(step -> stepper.advance(1e3));
    return stepper;
  }
}
