package bohm.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReductionTest {
  private static double[] terms(long seed) {
    Random random = new Random(seed);
    return DoubleStream.generate(() -> Math.scalb(random.nextGaussian(), random.nextInt(600) - 300))
        .limit(500)
        .flatMap(x -> DoubleStream.of(x, -x * (1 + 1e-15)))
        .toArray();
  }

  private static double sum(double[] terms, int ranks) {
    return QueueRanks.run(
            ranks,
            world -> {
              Reduction reduction = new Reduction(1, 0);
              for (int n = world.rank(); n < terms.length; n += ranks) {
                reduction.add(0, terms[n]);
              }
              reduction.reduce(world);
              return reduction.sum(0);
            })
        .get(ranks - 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
  void aSumThatNearlyCancelsIsWithinAnUlpAndTheSameOnAnyRanks(int ranks) {
    double[] terms = terms(ranks);
    double exact =
        Arrays.stream(terms)
            .mapToObj(BigDecimal::new)
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .doubleValue();
    assertThat(sum(terms, ranks))
        .isCloseTo(exact, within(Math.ulp(exact)))
        .isEqualTo(sum(Arrays.stream(terms).sorted().toArray(), 1));
  }

  @ParameterizedTest
  @ValueSource(
      doubles = {0, -1, 0.1, Double.MIN_VALUE, -Double.MIN_NORMAL, Double.MAX_VALUE, -1e300})
  void oneTermComesBackUnchanged(double term) {
    assertThat(sum(new double[] {term}, 2)).isEqualTo(term);
  }

  @Test
  void aNanOnOneRankReachesAll() {
    List<List<Double>> results =
        QueueRanks.run(
            3,
            world -> {
              Reduction reduction = new Reduction(1, 2);
              reduction.add(0, world.rank() == 1 ? Double.POSITIVE_INFINITY : 1);
              reduction.offer(0, world.rank() == 2 ? Double.NaN : 1e300);
              reduction.offer(1, -5 + world.rank());
              reduction.reduce(world);
              return List.of(reduction.sum(0), reduction.maximum(0), reduction.maximum(1));
            });
    assertThat(results).containsOnly(List.of(Double.NaN, Double.NaN, -3.0));
  }

  @Test
  void theLowestRankWithATextTellsAll() {
    assertThat(
            QueueRanks.run(
                5, world -> world.firstText(world.rank() >= 2 ? "é from " + world.rank() : null)))
        .containsOnly(Optional.of("é from 2"));
    assertThat(QueueRanks.run(3, world -> world.firstText(null))).containsOnly(Optional.empty());
  }

  @ParameterizedTest
  @CsvSource({"12, 3", "12, 4", "10, 2", "7, 7", "15, 5"})
  void ranksThatShareProcessesAllGetTheWholeSum(int ranks, int ranksAProcess) {
    assertThat(
            QueueRanks.run(
                ranks,
                ranksAProcess,
                world -> {
                  long[] words = {world.rank() + 1, 3L * world.rank()};
                  world.allReduce(words, 1);
                  return List.of(words[0], words[1]);
                }))
        .containsOnly(List.of(ranks * (ranks + 1L) / 2, 3L * (ranks - 1)));
  }
}
