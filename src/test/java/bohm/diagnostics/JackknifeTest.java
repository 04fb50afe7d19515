package bohm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.results.Figure;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JackknifeTest {
  private static List<Figure> mean(List<Double> parts) {
    double mean = parts.stream().mapToDouble(part -> part).average().orElseThrow();
    return List.of(new Figure(List.of("mean"), Figure.Kind.NUMBER, mean, 1, 0));
  }

  /** The rms error that many means of 16 Gaussian numbers on a slope are given. */
  private static double rmsError(Jackknife errors, double slope) {
    Random random = new Random(3);
    double squares = 0;
    for (int trial = 0; trial < 400; trial++) {
      List<Double> parts =
          IntStream.range(0, 16).mapToObj(n -> slope * n + random.nextGaussian()).toList();
      squares += Math.pow(errors.of(parts, JackknifeTest::mean).get(0).error(), 2);
    }
    return Math.sqrt(squares / 400);
  }

  @Test
  void theNoiseOfAMeanIsItsStandardErrorWhateverASlowChange() {
    assertThat(rmsError(Jackknife.NOISE, 0)).isCloseTo(0.25, withinPercentage(4));
    assertThat(rmsError(Jackknife.NOISE, 0.25)).isCloseTo(0.25, withinPercentage(4));
  }

  @Test
  void aDriftCountsOnlyBeyondTheNoise() {
    assertThat(rmsError(new Jackknife(true, true), 0)).isCloseTo(0.25, withinPercentage(10));
    assertThat(rmsError(new Jackknife(true, true), 0.5)).isGreaterThan(2.5);
  }
}
