package bohm.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.model.Quantity;
import bohm.parallel.World;
import bohm.results.Figure;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThinPartsTest {
  private static String plate(String region) {
    return "electrode=[{ name = 'foil', region = '" + region + "', potential = -300 }]";
  }

  /**
   * With no charge, the potential runs straight from each side to the foil, wherever in a cell that
   * lies.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.505, 0.519, 0.5251, 0.54})
  void aFoilShieldsBothItsSidesFromWhereItTrulyIs(double at) {
    VerificationRun trial =
        new VerificationRun(
            Cases.box(
                "20x6",
                "initial.density=0",
                "numerics.tolerance=1e-8",
                "boundary.x_min.potential=-100",
                "boundary.x_max.potential=-1000",
                plate("abs(x - " + at + ") < 5e-5")));
    assertThat(
            trial
                .errors(
                    Quantity.POTENTIAL,
                    0,
                    point ->
                        point.x() < at
                            ? -100 - 200 * point.x() / (at - 5e-5)
                            : -1000 + 700 * (1 - point.x()) / (1 - at - 5e-5))
                .getMax())
        .isLessThan(1e-4);
  }

  /** Such a foil holds a centre here and there, beside which it must not pass for a corner. */
  @ParameterizedTest
  @ValueSource(strings = {"24x17", "14x9x8"})
  void aClosedFoilLeavesNoHoleAtAnySlantOrThickness(String cells) {
    Random random = new Random(7);
    for (int n = 0; n < 12; n++) {
      String across =
          "x - 0.5 + "
              + (random.nextDouble() - 0.5) * 0.8
              + " * (y - 0.5) + "
              + (random.nextDouble() - 0.5) * 0.4
              + " * ("
              + (cells.length() > 5 ? "z" : "y")
              + " - 0.5)";
      VerificationRun trial =
          new VerificationRun(
              Cases.box(
                  cells,
                  "initial.density=0",
                  "numerics.tolerance=1e-8",
                  "boundary.x_min.potential=-300",
                  "boundary.x_max.potential=-10000",
                  plate("abs(" + across + ") < " + (0.002 + 0.015 * random.nextDouble()))));
      // Only the first cells, which lie before the foil at any of these slants, count.
      assertThat(
              trial
                  .errors(Quantity.POTENTIAL, 0, point -> point.x() < 0.1 ? -300 : Double.NaN)
                  .getMax())
          .as(across)
          .isLessThan(1e-4);
    }
  }

  @Test
  void theErrorOfTheFluidsCurrentCoversAWireAndIsNoneForAFoil() {
    for (String region :
        List.of("hypot(x - 0.61, y - 0.5) < 0.02", "abs(x + 0.3 * y - 0.71) < 1e-3 && y > 0.3")) {
      VerificationRun trial =
          new VerificationRun(
                  Cases.box(
                      "20x15",
                      Case.STEADY,
                      "initial.density=0",
                      "boundary.x_min={ ions = 'inflow', density = 1e-3, velocity = [100, 0], potential = -300 }",
                      "boundary.x_max={ ions = 'absorbing', potential = -300 }",
                      plate(region)))
              .finish();
      Figure current =
          trial.results().figures().get(trial.results().indexOf("surfaces.foil.current"));
      if (region.startsWith("hypot")) {
        // The stream is too fast to be bent, so the wire takes what meets its diameter.
        assertThat(Math.abs(current.value() - 0.1 * 0.04)).isBetween(1e-3, current.error());
      } else {
        assertThat(current.error()).isZero();
      }
    }
  }

  /** A thin tube between two others has a logarithmic potential on each side. */
  @Test
  void aCurvedFoilIsSeenToSecondOrder() {
    double[] errors =
        IntStream.of(40, 160)
            .mapToDouble(
                n ->
                    new VerificationRun(
                            Cases.box(
                                n + "x" + n,
                                "initial.density=0",
                                "numerics.tolerance=1e-8",
                                "electrode=[{ name = 'foil', region = 'abs(hypot(x, y) - 0.55) < 1e-5', potential = -300 }, { name = 'rest', region = 'abs(hypot(x, y) - 0.55) > 0.35', potential = -100 }]"))
                        .errors(
                            Quantity.POTENTIAL,
                            0,
                            point -> {
                              double r = Math.hypot(point.x(), point.y());
                              return -300
                                  + 200
                                      * Math.log(r / 0.55)
                                      / Math.log((r < 0.55 ? 0.2 : 0.9) / 0.55);
                            })
                        .getAverage())
            .toArray();
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(4)).isGreaterThan(1.7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"30 | x", "24x9 | x + 0.3 * y - 0.15", "14x7x6 | x + 0.3 * y - 0.2 * z"})
  void aFoilTakesTheIonsFromBothSidesAndLetsNoneThrough(String cells, String across) {
    String rest = ", 0".repeat(cells.split("x", -1).length - 1);
    VerificationRun trial =
        new VerificationRun(
                Cases.box(
                    cells,
                    Case.STEADY,
                    "initial.density=0",
                    "boundary.x_min={ ions = 'inflow', density = 1, potential = 0, velocity = [2"
                        + rest
                        + "] }",
                    "boundary.x_max={ ions = 'inflow', density = 0.5, potential = 0, velocity = [-2"
                        + rest
                        + "] }",
                    plate("abs(" + across + " - 0.49) < 1e-4")))
            .finish();
    assertThat(trial.figure("surfaces.foil.current")).isCloseTo(3, withinPercentage(0.2));
    VerificationRun oneSided =
        new VerificationRun(
                Cases.box(
                    cells,
                    Case.STEADY,
                    "initial.density=0",
                    "boundary.x_min={ ions = 'inflow', density = 1, potential = 0, velocity = [2"
                        + rest
                        + "] }",
                    "boundary.x_max={ ions = 'absorbing', potential = -2000 }",
                    plate("abs(" + across + " - 0.49) < 1e-4")))
            .finish();
    assertThat(oneSided.figure("surfaces.x_max.current")).isZero();
  }

  @Test
  void aFoilAcrossAPeriodicSideActsAsOneInTheMiddle() {
    List<Double> currents = new ArrayList<>();
    for (String across : List.of("abs(y - 0.5) < 0.01", "abs(y - 0.5) > 0.49")) {
      Case input =
          Cases.box(
              "10x10",
              "boundary={ y_min.ions = 'periodic', y_max.ions = 'periodic' }",
              "time.end=0.02",
              "numerics.ions=fluid",
              plate("abs(x - 0.5) < 0.2 && " + across));
      UnresolvedParts.requireNone(
          World.single(),
          input.problem().grid(),
          input.problem().grid().box(),
          input.problem().bodies());
      currents.add(new VerificationRun(input).finish().surface("foil").collected());
    }
    assertThat(currents.get(1)).isPositive().isCloseTo(currents.get(0), withinPercentage(0.01));
  }
}
