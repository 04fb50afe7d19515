package bohm.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions whose least is known. Each key must be found to a hundredth of its span. */
class SearchTest {
  private static final Goal GOAL = new Goal("f", false, 0.01, null, List.of());

  private static double[] least(ToDoubleFunction<double[]> cost, int mostTries, String... keys) {
    List<double[]> tried = new ArrayList<>();
    Search search =
        new Search(
            Plan.of(List.of(), List.of(keys), GOAL),
            GOAL.tolerance(),
            setting -> {
              double[] at = setting.stream().mapToDouble(Double::parseDouble).toArray();
              tried.add(at);
              return new Search.Trial(cost.applyAsDouble(at), List.of());
            });
    assertThat(search.run()).isTrue();
    assertThat(tried).hasSizeLessThanOrEqualTo(mostTries);
    return Collections.min(tried, Comparator.comparingDouble(cost));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e17, 1.3e17, 2.71e17, 4.9e17, 5e17})
  void aKinkIsFoundAnywhereBetweenTheEnds(double place) {
    assertThat(least(at -> Math.abs(at[0] - place), 18, "a=1e17:5e17")[0])
        .isCloseTo(place, within(4e15));
  }

  @Test
  void aNarrowSpanFarFromZeroKeepsItsDigits() {
    assertThat(least(at -> Math.abs(at[0] - 1e6 - 0.37), 18, "a=1000000:1000001")[0])
        .isCloseTo(1e6 + 0.37, within(0.01));
  }

  @Test
  void theScanFindsTheDeeperOfTwoValleys() {
    assertThat(
            least(at -> Math.min(Math.abs(at[0] - 4) + 1, Math.abs(at[0] - 9.2)), 24, "a=0:10:11")[
                0])
        .isCloseTo(9.2, within(0.1));
  }

  @Test
  void failedPointsAreSurvivedInOneKey() {
    assertThat(least(at -> at[0] < 0.6 ? Double.NaN : Math.cosh(at[0] - 0.66), 18, "a=0:1")[0])
        .isCloseTo(0.66, within(0.01));
    assertThat(least(at -> at[0] < 0.6 ? Double.NaN : at[0], 18, "a=0:1")[0])
        .isCloseTo(0.6, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {9, 1.2, 1.05})
  void aSlantedValleyIsFoundBesideFailedPoints(double failsAbove) {
    assertThat(
            least(
                at -> {
                  double a = at[0] - 0.31;
                  double b = at[1] - 0.64;
                  return at[0] + at[1] > failsAbove
                      ? Double.NaN
                      : Math.cosh(4 * (a + b)) + 2 * (a - b) * (a - b);
                },
                80,
                "a=0:1",
                "b=0:1"))
        .containsExactly(new double[] {0.31, 0.64}, within(0.01));
  }

  @Test
  void oneOfThreeKeysMayEndAtItsBound() {
    assertThat(
            least(
                at -> Math.pow(at[0] - 0.2, 2) + Math.pow(at[1] - at[0] - 0.5, 2) - at[2],
                80,
                "a=0:1",
                "b=0:1",
                "c=0:1"))
        .containsExactly(new double[] {0.2, 0.7, 1}, within(0.01));
  }

  /** The best of the points that a search tried and that keep a constraint at or below zero. */
  private static double[] constrained(
      ToDoubleFunction<double[]> cost, ToDoubleFunction<double[]> constraint, String... keys) {
    List<double[]> tried = new ArrayList<>();
    Search search =
        new Search(
            Plan.of(List.of(), List.of(keys), GOAL),
            GOAL.tolerance(),
            setting -> {
              double[] at = setting.stream().mapToDouble(Double::parseDouble).toArray();
              tried.add(at);
              return new Search.Trial(
                  cost.applyAsDouble(at), List.of(constraint.applyAsDouble(at)));
            });
    assertThat(search.run()).isTrue();
    assertThat(tried).hasSizeLessThanOrEqualTo(keys.length == 1 ? 20 : 80);
    return tried.stream()
        .filter(at -> constraint.applyAsDouble(at) <= 0)
        .min(Comparator.comparingDouble(cost))
        .orElseThrow();
  }

  @Test
  void aRequirementThatNoPointOfTheScanMeetsIsFoundInOneKey() {
    assertThat(constrained(at -> at[0], at -> Math.abs(at[0] - 0.62) - 0.05, "a=0:1")[0])
        .isCloseTo(0.57, within(0.01));
  }

  /** By Lagrange, the point of a disc that is nearest to one outside lies on the line to it. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.6, 0.9, 1.2})
  void theLeastLiesOnTheRimOfARequirementThatBinds(double radius) {
    double reach = Math.min(1, radius);
    assertThat(
            constrained(
                at -> Math.pow(at[0] - 0.6, 2) + Math.pow(at[1] - 0.8, 2),
                at -> Math.hypot(at[0], at[1]) - radius,
                "a=0:1",
                "b=0:1"))
        .containsExactly(new double[] {0.6 * reach, 0.8 * reach}, within(0.01));
  }

  @Test
  void withoutAnyValueItEndsAfterTheScan() {
    assertThat(
            new Search(
                    Plan.of(List.of(), List.of("a=0:1"), GOAL),
                    0.01,
                    at -> new Search.Trial(Double.NaN, List.of()))
                .run())
        .isFalse();
  }
}
