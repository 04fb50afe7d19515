package bohm.benchmarks;

import bohm.io.RunDirectory;
import bohm.io.Summary;
import java.nio.file.Path;
import java.util.List;

/**
 * Four hosts in network namespaces, with and without delay on their cables, beside what {@link
 * ScalingModel} makes of that. Needs root.
 */
final class NetworkBenchmark {
  private static final double DELAY_MILLISECONDS = 2;
  private static final int HOSTS = 4;

  private NetworkBenchmark() {}

  static void run(Table table) {
    Summary.Timing quick = timing(0);
    Summary.Timing slow = timing(DELAY_MILLISECONDS);
    double steps = (double) quick.steps();
    double base = quick.steppingSeconds() / steps;
    // From host to host, a message passes two cables.
    double added =
        2e-3
            * DELAY_MILLISECONDS
            * ScalingModel.waits(
                (double) quick.exchanges() / steps, (double) quick.reductions() / steps, HOSTS);
    table.report(
        "4 hosts over `tcp`: a step with "
            + Table.round(2 * DELAY_MILLISECONDS)
            + " ms between them, over one with none",
        slow.steppingSeconds() / steps / base,
        "the model says "
            + Table.round(1 + added / base)
            + "; "
            + Table.round(1e3 * slow.steppingSeconds() / steps)
            + " ms against "
            + Table.round(1e3 * base)
            + ", both through wirefilter");
  }

  private static Summary.Timing timing(double delay) {
    Path output = Measure.WORK.resolve("network");
    Measure.output(
        List.of(
            "unshare",
            "--net",
            "src/test/scripts/hosts",
            Measure.WORK.toString(),
            Integer.toString(HOSTS),
            Double.toString(delay),
            "run",
            "benchmarks/strong-2d.toml",
            "--force",
            "--output",
            output.toString(),
            "--set=grid.x.cells=64",
            "--set=grid.y.cells=96",
            "--warm-up=60",
            "--max-steps=120"),
        75);
    return Summary.read(new RunDirectory(output).summary()).timing();
  }
}
