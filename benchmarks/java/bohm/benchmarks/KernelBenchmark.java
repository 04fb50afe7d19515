package bohm.benchmarks;

import bohm.elliptic.StencilBenchmark;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link StencilBenchmark} through JMH, and sets its smoother against the triad. */
final class KernelBenchmark {
  private KernelBenchmark() {}

  static void run(Table table) {
    double[] nanos = Measure.medians(3, () -> nanosACell("triad"), () -> nanosACell("smoother"));

    double triad = 24 / nanos[0];

    table.atLeast(
        "smoother, % of STREAM triad",
        100 * 56 / nanos[1] / triad,
        60,
        Table.round(nanos[1] / 2)
            + " ns for 28 bytes a cell and sweep; "
            + Math.round(100 * 28 / nanos[1] / triad)
            + "% if two fused sweeps count as one; triad "
            + Table.round(triad)
            + " GB/s");
  }

  private static double nanosACell(String name) {
    // JMH uses Unsafe, and newer JVMs would print their warning of that into the table.
    String[] quiet =
        Runtime.version().feature() >= 23
            ? new String[] {"--sun-misc-unsafe-memory-access=allow"}
            : new String[0];
    try {
      return new Runner(
                  new OptionsBuilder()
                      .include("StencilBenchmark." + name)
                      .jvmArgsAppend(quiet)
                      .verbosity(VerboseMode.SILENT)
                      .build())
              .runSingle()
              .getPrimaryResult()
              .getScore()
          / StencilBenchmark.CELLS;
    } catch (RunnerException e) {
      throw new IllegalStateException(e);
    }
  }
}
