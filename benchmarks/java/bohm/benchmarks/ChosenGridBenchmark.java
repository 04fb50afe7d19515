package bohm.benchmarks;

import bohm.config.Case;
import bohm.geometry.ProblemException;
import bohm.steady.RandomDevice;
import bohm.steady.RandomSource;
import bohm.steady.RandomSource.Kind;
import bohm.verify.VerificationRun;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** How often a figure that was asked for to 1% lies within that of a finer solution. */
final class ChosenGridBenchmark {
  private static final double ACCURACY = 0.01;
  private static final List<Kind> KINDS = List.of(Kind.PLAIN, Kind.SLIT, Kind.ROUNDED, Kind.FOIL);

  private ChosenGridBenchmark() {}

  static void run(Table table) {
    // The rules' constants were chosen on other seeds.
    report(
        table,
        "in 2D",
        LongStream.range(7000, 7040).parallel().boxed().flatMapToDouble(seed -> flat(seed)));
    report(
        table, "in 3D", LongStream.range(6000, 6010).boxed().flatMapToDouble(seed -> solid(seed)));
  }

  /** Each kind of rim in turn, and then a source that may have a lens and a solenoid. */
  private static DoubleStream flat(long seed) {
    int kind = (int) (seed % (KINDS.size() + 1));
    Case input =
        kind < KINDS.size()
            ? RandomSource.to(ACCURACY, KINDS.get(kind), seed)
            : RandomSource.withoutCells(RandomDevice.of(seed), ACCURACY);
    VerificationRun run = new VerificationRun(input).finish();
    try {
      run.results();
    } catch (ProblemException unsound) {
      System.err.println("The device of seed " + seed + " is refused: " + input.explain(unsound));
      return DoubleStream.empty();
    }
    return gaps(run, new VerificationRun(RandomSource.finerThan(run, input)).finish(), 1);
  }

  /** A quarter of a round source, against the finer solution of the same source in r-z. */
  private static DoubleStream solid(long seed) {
    Kind kind = seed % 2 == 0 ? Kind.PLAIN : Kind.ROUNDED;
    Case round = RandomSource.to(ACCURACY, kind, seed);
    Case finer = RandomSource.finerThan(new VerificationRun(round).finish(), round);
    VerificationRun run =
        new VerificationRun(RandomSource.inThreeDimensions(ACCURACY, kind, seed)).finish();
    return gaps(run, new VerificationRun(finer).finish(), 4);
  }

  private static DoubleStream gaps(VerificationRun run, VerificationRun finer, int parts) {
    return RandomSource.FIGURES.stream()
        .mapToDouble(
            name -> (name.endsWith("current") ? parts : 1) * run.figure(name) / finer.figure(name))
        .map(ratio -> Math.abs(ratio - 1));
  }

  private static void report(Table table, String family, DoubleStream found) {
    double[] gaps = found.sorted().toArray();
    long within = DoubleStream.of(gaps).filter(gap -> gap <= ACCURACY).count();
    table.atLeast(
        "Figures within the 1% that was asked for, " + family + ", %",
        100.0 * (double) within / gaps.length,
        90,
        within + " of " + gaps.length);
    table.atMost(
        "The largest gap among them, %",
        100 * gaps[gaps.length - 1],
        3,
        "the median is " + Table.round(100 * gaps[gaps.length / 2]) + "%");
  }
}
