package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.geometry.Domain;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.parallel.World;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class AndersonMixerTest {
  private static final Grid GRID = Grid.of(Axis.uniform("x", 0, 1, 3));

  /** Mixes a map for each of three cells, from zero, and returns the cells' values. */
  private static double[] solve(int iterations, DoubleUnaryOperator... maps) {
    Domain domain =
        new Domain(
            World.single(), GRID, Partition.of(GRID, 1).orElseThrow(), List.of(), d -> false);
    double[] x = domain.block.doubles();
    double[] residual = domain.block.doubles();
    int first = domain.block.index(0, 0, 0);
    AndersonMixer mixer = new AndersonMixer(domain, List.of(x), new double[0]);
    for (int n = 0; n < iterations; n++) {
      mixer.begin();
      for (int c = first; c < first + 3; c++) {
        residual[c] = maps[c - first].applyAsDouble(x[c]) - x[c];
        x[c] += residual[c];
      }
      var unused = mixer.mix(residual);
    }
    return new double[] {x[first], x[first + 1], x[first + 2]};
  }

  /** Plain iteration diverges on the first, and would need ten steps for each digit of the last. */
  @Test
  void linearMapsThatOvershootOrCreepReachTheirFixedPoints() {
    assertThat(solve(40, x -> 4 - 3 * x, x -> 1 + 0.5 * x, x -> 0.6 + 0.8 * x))
        .containsExactly(new double[] {1, 2, 3}, within(1e-3));
  }

  /** Full steps would leave the map's own noise, and steps of a tenth leave 23% of it. */
  @Test
  void theNoiseOfAMapIsAveragedOut() {
    Random random = new Random(1);
    DoubleUnaryOperator noisy = x -> 1 + 0.01 * random.nextGaussian();
    double squares = 0;
    for (int trial = 0; trial < 100; trial++) {
      squares += Math.pow(solve(40, noisy, noisy, noisy)[0] - 1, 2);
    }
    assertThat(Math.sqrt(squares / 100)).isLessThan(0.004);
  }

  /** Such is a current that its own charge cuts off, beyond a limit. */
  @Test
  void aMapThatJumpsBetweenTwoBoundsReachesItsFixedPoint() {
    DoubleUnaryOperator limited = x -> Math.max(0, Math.min(10, 1 + 10 * (1 - x)));
    assertThat(solve(40, limited, limited, limited))
        .containsExactly(new double[] {1, 1, 1}, within(1e-3));
  }
}
