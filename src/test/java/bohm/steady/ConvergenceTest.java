package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.results.Figure;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvergenceTest {
  /**
   * A figure that stops at round R is known to have stopped when a quarter of the rounds lie after
   * it.
   */
  @ParameterizedTest
  @ValueSource(ints = {30, 300, 3000})
  void aFigureThatHasStoppedIsSeenToHaveSettledHoweverLongItMoved(int moving) {
    Convergence convergence = new Convergence(1e-6, 2, 0.5);
    while (!convergence.hasSettled() && convergence.iterations() < 2 * moving) {
      convergence.add(
          new Residuals(
              List.of(),
              List.of(
                  new Figure(
                      List.of("current"),
                      Figure.Kind.CURRENT,
                      Math.min(moving, convergence.iterations() + 1),
                      1,
                      0)),
              0,
              0,
              0));
    }
    assertThat(convergence.iterations()).isBetween(moving * 4 / 3 - 1, moving * 7 / 5);
  }

  private static Residuals residuals(double move, double figure) {
    return new Residuals(
        List.of(),
        List.of(new Figure(List.of("size"), Figure.Kind.LENGTH, figure, 1, 0)),
        0,
        move,
        0);
  }

  /**
   * The figure's error and the potential's move are both the ratio to the power of the iteration.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.45, 0.6, 0.8})
  void aGeometricSeriesIsEndedWithLessThanTheToleranceLeftAndSoonerIfItContractsQuickly(
      double ratio) {
    Convergence hopeful = new Convergence(0.02, 2, 0.7);
    hopeful.expectContraction();
    Convergence plain = new Convergence(0.02, 2, 0.7);
    for (Convergence each : List.of(hopeful, plain)) {
      while (!each.hasSettled()) {
        double error = Math.pow(ratio, each.iterations());
        each.add(residuals((1 - ratio) * error, 1 + error));
      }
    }
    assertThat(Math.pow(ratio, hopeful.iterations())).isLessThan(0.02);
    assertThat(hopeful.contracts()).isEqualTo(ratio < 0.5);
    assertThat(plain.iterations() - hopeful.iterations())
        .isBetween(ratio < 0.4 ? 1 : 0, ratio < 0.5 ? 2 : 0);
  }

  @Test
  void aDriftIsNeitherDiscountedWhileThePotentialIsStillNorTakenForFlicker() {
    Convergence convergence = new Convergence(1e-3, 2, 0.7);
    convergence.expectContraction();
    for (int n = 0; n < 20; n++) {
      convergence.add(
          new Residuals(
              List.of(),
              List.of(
                  new Figure(
                      List.of("surfaces", "puller", "current"),
                      Figure.Kind.CURRENT,
                      1 + 1.9e-3 * n,
                      1,
                      1e-4)),
              0,
              5e-5,
              0));
      assertThat(convergence.hasSettled()).isFalse();
    }
    convergence.acceptFlicker(0, false);
    assertThat(convergence.hasSettled()).isFalse();
  }

  /** Of 200 rays, about 14 would come and go by chance, so a drift by 5 of them tells nothing. */
  @Test
  void withSmallerWeightsASurfacesCurrentMayDriftWithinItsNoiseWhichItsErrorThenIncludes() {
    Convergence convergence = new Convergence(1e-3, 2, 0.7);
    for (int n = 0; n < 20; n++) {
      Figure current =
          new Figure(
              List.of("surfaces", "puller", "current"), Figure.Kind.CURRENT, 200 + n, 200, 2);
      convergence.add(new Residuals(List.of(), List.of(current), 0, 5e-5, 0));
    }
    assertThat(convergence.hasSettled()).isFalse();
    convergence.acceptFlicker(0, false);
    assertThat(convergence.hasSettled()).isFalse();
    convergence.acceptFlicker(0, true);
    assertThat(convergence.hasSettled()).isTrue();
    assertThat(
            convergence.uncertainty(
                new Figure(
                    List.of("surfaces", "puller", "current"), Figure.Kind.CURRENT, 219, 200, 2)))
        .isGreaterThan(14);
  }
}
