package bohm.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LogMeanTest {
  private final Random random = new Random(3);

  @Test
  void theLogMeanIsAccurateFromEqualValuesToAVacuum() {
    double[] a =
        DoubleStream.generate(() -> Math.pow(10, -20 * random.nextDouble())).limit(4000).toArray();
    double[] b =
        Arrays.stream(a).map(x -> x * (1 + Math.pow(10, 44 * random.nextDouble() - 17))).toArray();
    double[] means = new double[a.length];
    LogMean.ofRows(a, b, means, new double[a.length], a.length);
    for (int n = 0; n < a.length; n++) {
      double exact = a[n] == b[n] ? a[n] : (b[n] - a[n]) / StrictMath.log1p((b[n] - a[n]) / a[n]);
      assertThat(means[n]).isCloseTo(exact, within(2e-15 * exact));
    }
  }
}
