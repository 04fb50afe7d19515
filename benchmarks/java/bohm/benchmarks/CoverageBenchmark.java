package bohm.benchmarks;

import bohm.steady.RandomSource;
import bohm.steady.RandomSource.Kind;
import bohm.verify.VerificationRun;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** How often the ± covers the gap to a grid with four times the cells an axis. */
final class CoverageBenchmark {
  /** The cells on the aperture's radius. */
  private static final int CELLS = 16;

  /** The fine grid takes about the rays of the coarse one, which makes it much quicker. */
  private static final List<String> FINE_RAYS = List.of("beam.rays=9984");

  /** A figure's ± and its true error, both relative to it. */
  private record Sample(double estimate, double error) {}

  private CoverageBenchmark() {}

  static void run(Table table) {
    // The rule's constants were chosen on seeds below 500.
    report(
        table,
        "plain sources",
        LongStream.range(500, 550)
            .parallel()
            .boxed()
            .flatMap(seed -> samples(Kind.PLAIN, seed))
            .toList());
    List<Kind> kinds = List.of(Kind.SLIT, Kind.STRETCHED, Kind.ROUNDED, Kind.FOIL);
    report(
        table,
        "slits, stretched grids, rounded rims and foils",
        kinds.parallelStream()
            .flatMap(
                kind ->
                    Stream.of(600, 601, 602, 603, 604)
                        .flatMap(n -> samples(kind, 100L * kinds.indexOf(kind) + n)))
            .toList());
  }

  private static Stream<Sample> samples(Kind kind, long seed) {
    VerificationRun coarse = new VerificationRun(RandomSource.of(kind, seed, CELLS)).finish();
    VerificationRun fine =
        new VerificationRun(RandomSource.of(kind, seed, 4 * CELLS).with(FINE_RAYS)).finish();
    return RandomSource.FIGURES.stream()
        .map(
            name ->
                new Sample(
                    coarse.gridError(name) / fine.figure(name),
                    Math.abs(coarse.figure(name) / fine.figure(name) - 1)));
  }

  private static void report(Table table, String family, List<Sample> samples) {
    long covered = samples.stream().filter(sample -> sample.estimate() >= sample.error()).count();
    double estimate = median(samples, Sample::estimate);
    double error = median(samples, Sample::error);
    table.atLeast(
        "The ± covers the error of " + family + ", % of figures",
        100.0 * covered / samples.size(),
        90,
        covered + " of " + samples.size());
    table.atMost(
        "Their median ± over their median error",
        estimate / error,
        5,
        Table.round(100 * estimate) + "% and " + Table.round(100 * error) + "%");
  }

  private static double median(List<Sample> samples, ToDoubleFunction<Sample> value) {
    double[] sorted = samples.stream().mapToDouble(value).sorted().toArray();
    return 0.5 * (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]);
  }
}
