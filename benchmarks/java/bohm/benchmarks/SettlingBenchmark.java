package bohm.benchmarks;

import bohm.geometry.ProblemException;
import bohm.steady.RandomDevice;
import bohm.verify.VerificationRun;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.stream.IntStream;

/** Whether a hundred random devices settle on the defaults, and how long those take that do not. */
final class SettlingBenchmark {
  private static final int DEVICES = 100;

  /** The method was not tuned on the devices from this seed on. */
  private static final int FIRST_SEED = 2001;

  private record Attempt(int seed, double seconds, String failure) {}

  private SettlingBenchmark() {}

  static void run(Table table) {
    List<Attempt> all =
        IntStream.range(FIRST_SEED, FIRST_SEED + DEVICES)
            .parallel()
            .mapToObj(SettlingBenchmark::attempt)
            .toList();
    List<Attempt> failed = all.stream().filter(attempt -> !attempt.failure().isEmpty()).toList();
    double usual = all.stream().mapToDouble(Attempt::seconds).sorted().toArray()[DEVICES / 2];
    table.atLeast(
        "random devices that settle, of " + DEVICES,
        DEVICES - failed.size(),
        97,
        "the median takes " + Table.round(usual) + " s of a core");
    failed.forEach(
        attempt ->
            table.atMost(
                "device " + attempt.seed() + " ends after: times the median",
                attempt.seconds() / usual,
                5,
                attempt.failure()));
  }

  private static Attempt attempt(int seed) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    String failure = "";
    try {
      var unused = new VerificationRun(RandomDevice.of(seed)).finish();
    } catch (ProblemException unsettled) {
      failure = unsettled.getMessage();
    }
    return new Attempt(seed, 1e-9 * (double) (threads.getCurrentThreadCpuTime() - start), failure);
  }
}
