package bohm.fluid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.expression.Expression;
import bohm.expression.ExpressionParser;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.model.Profile;
import bohm.solver.Cases;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellAverageTest {
  private static final Point CENTRE = new Point(0.5, 0.5, 0);
  private static final Point WIDTHS = new Point(1, 1, 0);

  private long evaluations;

  private double mean(String text) {
    Profile profile =
        ExpressionParser.parse(
            text, Map.of("x", Expression.variable(0), "y", Expression.variable(1)), any -> {});
    Profile counted =
        new Profile() {
          @Override
          public double at(double x, double y, double z, double t) {
            assertThat(++evaluations).isLessThan(2_000_000);
            return profile.at(x, y, z, t);
          }

          @Override
          public Interval over(Extent box, Interval time) {
            return profile.over(box, time);
          }
        };
    evaluations = 0;
    return new CellAverage(counted, Cases.box("4x4").problem().grid()).over(CENTRE, WIDTHS, 0);
  }

  @Test
  void aDiscOfAnySizeHasItsAreaAnywhereInACell() {
    Random random = new Random(1);
    for (int n = 0; n < 60; n++) {
      double radius = 0.4 * Math.pow(0.01, random.nextDouble());
      double reach = n % 3 == 0 ? 0 : 1 - 2 * radius;
      String disc =
          "hypot(x - %s, y - %s) < %s"
              .formatted(
                  0.5 + reach * (random.nextDouble() - 0.5),
                  0.5 + reach * (random.nextDouble() - 0.5),
                  radius);
      assertThat(mean(disc)).as(disc).isCloseTo(Math.PI * radius * radius, withinPercentage(2));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.37})
  void aThinStripHasItsWidth(double middle) {
    assertThat(mean("abs(y - " + middle + ") < 0.05")).isCloseTo(0.1, withinPercentage(1));
    assertThat(mean("abs(y - " + middle + ") < 1e-4")).isCloseTo(2e-4, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.45})
  void aGaussianThatIsCentredAlongAnAxisHasItsIntegralSoon(double x) {
    assertThat(mean("exp(-((x - " + x + ")^2 + (y - 0.5)^2) / (2 * 0.08^2))"))
        .isCloseTo(2 * Math.PI * 0.08 * 0.08, withinPercentage(0.1));
  }

  @Test
  void aSmallSpotOnASlopeIsFound() {
    assertThat(mean("x + 1000 * (hypot(x - 0.31, y - 0.62) < 0.02)"))
        .isCloseTo(0.5 + 1000 * Math.PI * 0.02 * 0.02, withinPercentage(1));
  }
}
