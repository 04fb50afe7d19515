package bohm.benchmarks;

import bohm.config.Case;
import bohm.geometry.ProblemException;
import bohm.steady.RandomDevice;
import bohm.steady.RandomSource;
import bohm.steady.RandomSource.Kind;
import bohm.verify.VerificationRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How far the figures of random devices lie from a finer solution, and how often their ± covers
 * that: when 1% is asked for, and on cells that the case gives.
 */
final class ChosenGridBenchmark {
  private static final double ACCURACY = 0.01;
  private static final List<Kind> KINDS = List.of(Kind.PLAIN, Kind.SLIT, Kind.ROUNDED, Kind.FOIL);

  /** The given cells on the aperture's radius. */
  private static final int CELLS = 16;

  /** A figure's gap to the finer solution, and its ±, both relative to it. */
  private record Sample(double gap, double estimate) {}

  private ChosenGridBenchmark() {}

  static void run(Table table) {
    List<Sample> flat = new ArrayList<>();
    List<Sample> given = new ArrayList<>();
    for (long seed = 7000; seed < 7042; seed++) {
      // Each kind of rim in turn, and then a source that may have a lens and a solenoid.
      int kind = (int) (seed % (KINDS.size() + 1));
      Case withCells =
          kind < KINDS.size()
              ? RandomSource.of(KINDS.get(kind), seed, CELLS)
              : RandomDevice.of(seed);
      Case input = RandomSource.withoutCells(withCells, ACCURACY);
      try {
        VerificationRun onCells = solved(withCells);
        VerificationRun run = solved(input);
        VerificationRun finer = solved(RandomSource.finerThan(run, input));
        flat.addAll(samples(run, finer, 1));
        given.addAll(samples(onCells, finer, 1));
      } catch (ProblemException unsound) {
        System.err.println("The device of seed " + seed + " is refused: " + input.explain(unsound));
      }
    }
    List<Sample> solid = new ArrayList<>();
    for (long seed = 6000; seed < 6010; seed++) {
      // A quarter of a round source, against the finer solution of the same source in r-z.
      Kind kind = seed % 2 == 0 ? Kind.PLAIN : Kind.ROUNDED;
      Case round = RandomSource.to(ACCURACY, kind, seed);
      VerificationRun finer = solved(RandomSource.finerThan(solved(round), round));
      solid.addAll(samples(solved(RandomSource.inThreeDimensions(ACCURACY, kind, seed)), finer, 4));
    }
    reportAccuracy(table, "in 2D", flat);
    reportAccuracy(table, "in 3D", solid);
    table.atLeast(
        "On given cells the ± covers, %", 100.0 * (double) covered(given) / given.size(), 90, "");
    table.atMost(
        "Its median over the median gap",
        median(given, Sample::estimate) / median(given, Sample::gap),
        3,
        "the median gap is " + Table.round(100 * median(given, Sample::gap)) + "%");
  }

  private static VerificationRun solved(Case input) {
    return new VerificationRun(input).finish();
  }

  /** The run stands for one of so many parts of the device. */
  private static List<Sample> samples(VerificationRun run, VerificationRun finer, int parts) {
    return RandomSource.FIGURES.stream()
        .map(
            name ->
                new Sample(
                    Math.abs(
                        (name.endsWith("current") ? parts : 1)
                                * run.figure(name)
                                / finer.figure(name)
                            - 1),
                    run.gridError(name) / run.figure(name)))
        .toList();
  }

  private static void reportAccuracy(Table table, String family, List<Sample> samples) {
    long within = samples.stream().filter(sample -> sample.gap() <= ACCURACY).count();
    table.atLeast(
        "Figures within the 1% that was asked for, " + family + ", %",
        100.0 * (double) within / samples.size(),
        90,
        within + " of " + samples.size() + "; the ± covers " + covered(samples));
    table.atMost(
        "The largest gap among them, %",
        100 * samples.stream().mapToDouble(Sample::gap).max().orElseThrow(),
        3,
        "the median is " + Table.round(100 * median(samples, Sample::gap)) + "%");
  }

  private static long covered(List<Sample> samples) {
    return samples.stream().filter(sample -> sample.estimate() >= sample.gap()).count();
  }

  private static double median(List<Sample> samples, ToDoubleFunction<Sample> value) {
    return samples.stream().mapToDouble(value).sorted().toArray()[samples.size() / 2];
  }
}
