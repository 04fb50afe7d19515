package bohm.benchmarks;

import bohm.config.Case;
import bohm.config.Figures;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.Traffic;
import bohm.parallel.Transport;
import bohm.solver.Jacobians;
import bohm.solver.TimeStepper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Counts what the busiest rank does under weak scaling on up to 64 ranks, and from those counts and
 * the transports' measured costs makes a model of the efficiency on more. It knows nothing of
 * network contention, imbalance or noise.
 */
final class ScalingModel {
  private static final int SIDE = 32;

  /**
   * The model is for blocks of this many cells a side, which send this much more than the counted
   * ones.
   */
  private static final int MODEL_SIDE = 64;

  private ScalingModel() {}

  /** What a step takes on some ranks. */
  private record Counts(
      int ranks,
      double cgIterations,
      double messages,
      double bytes,
      double reductions,
      double heap,
      double seconds) {}

  static void run(Table table) {
    List<Counts> counts = Stream.of(8, 27, 64).map(ranks -> count(ranks, SIDE)).toList();
    for (Counts one : counts) {
      table.report(
          "weak scaling, " + one.ranks() + " ranks of 32³: messages a step of the busiest rank",
          one.messages(),
          Figures.bytes(one.bytes())
              + ", "
              + Table.round(one.reductions())
              + " reductions, "
              + Table.round(one.cgIterations())
              + " CG iterations, "
              + Figures.bytes(one.heap())
              + " of heap a rank");
    }
    Counts alone = count(1, 4 * SIDE);
    table.atMost(
        "CG iterations on 64 ranks, less those on 1, at 128³",
        Math.abs(counts.get(2).cgIterations() - alone.cgIterations()),
        0,
        Table.round(alone.cgIterations()) + " a step");
    double compute = alone.seconds() * Math.pow((double) MODEL_SIDE / (4 * SIDE), 3);
    for (Transport transport :
        Runtime.version().feature() >= 22
            ? List.of(Transport.THREADS, Transport.TCP, Transport.MPI)
            : List.of(Transport.THREADS, Transport.TCP)) {
      List<String> command =
          new ArrayList<>(
              transport == Transport.MPI
                  ? List.of("mpirun", "-np", "2", "--bind-to", "none", "env")
                  : List.of());
      command.addAll(Latency.command(transport));
      double[] cost =
          Arrays.stream(
                  Measure.output(command, 0).strip().replaceAll("(?s).*\n", "").split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      IntToDoubleFunction efficiency =
          ranks -> {
            double rounds =
                fit(counts, Counts::messages, ranks)
                    + counts.get(2).reductions() * Math.log(ranks) / Math.log(2);
            double bytes =
                fit(counts, Counts::bytes, ranks) * Math.pow((double) MODEL_SIDE / SIDE, 2);
            return 100 * compute / (compute + rounds * cost[0] + bytes * cost[1]);
          };
      table.report(
          "model: weak efficiency in % on 4,096 ranks of 64³ at the costs of `"
              + transport.label()
              + "`",
          efficiency.applyAsDouble(4096),
          Math.round(efficiency.applyAsDouble(64))
              + " on 64, "
              + Math.round(efficiency.applyAsDouble(512))
              + " on 512; measured "
              + Table.round(1e6 * cost[0])
              + " µs a message and "
              + Table.round(1e-9 / cost[1])
              + " GB/s");
    }
  }

  /** A line in log P through the counts on several ranks. */
  private static double fit(List<Counts> counts, ToDoubleFunction<Counts> count, int ranks) {
    SimpleRegression line = new SimpleRegression();
    counts.stream().forEach(one -> line.addData(Math.log(one.ranks()), count.applyAsDouble(one)));
    return line.predict(Math.log(ranks));
  }

  /**
   * A periodic box that grows with the ranks, so that every rank has six neighbours and the same
   * work.
   */
  private static Counts count(int ranks, int side) {
    int cells = side * (int) Math.round(Math.cbrt(ranks));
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
            List.of());
    int steps = 4;
    long before = ResourceBenchmarks.heapInUse();
    return QueueRanks.run(
            ranks,
            world -> {
              TimeStepper stepper = Jacobians.start(world, input.problem(), new PhaseTimer(world));
              IntStream.range(0, steps).forEach(step -> stepper.advance(1e3));
              Traffic start = world.traffic();
              long[] iterations = {0};
              double seconds =
                  Measure.seconds(
                      () ->
                          IntStream.range(0, steps)
                              .forEach(
                                  step -> iterations[0] += stepper.advance(1e3).cgIterations()));
              Traffic used = world.traffic().plus(start, -1);
              long[] most = {
                used.messages(),
                used.bytes(),
                used.reductions(),
                ResourceBenchmarks.heapHolding(world, stepper) - before
              };
              world.allReduce(most, 0);

              return new Counts(
                  ranks,
                  (double) iterations[0] / steps,
                  (double) most[0] / steps,
                  (double) most[1] / steps,
                  (double) most[2] / steps,
                  (double) most[3] / ranks,
                  seconds / steps);
            })
        .get(0);
  }
}
