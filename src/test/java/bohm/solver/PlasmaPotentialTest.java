package bohm.solver;

import static bohm.solver.ArgonCases.CHARGE;
import static bohm.solver.ArgonCases.FLOATING;
import static bohm.solver.ArgonCases.SLAB;
import static bohm.solver.ArgonCases.STREAM;
import static bohm.solver.ArgonCases.TEMPERATURE;
import static bohm.solver.ArgonCases.THERMAL;
import static bohm.solver.ArgonCases.argon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.solver.ArgonCases.Run;
import bohm.verify.VerificationRun;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A plasma potential that is given in time, or rises with an anode. */
class PlasmaPotentialTest {
  @Test
  void aPlasmaRisesWithItsAnodeAndStaysAFloatingPotentialAboveIt() {
    Run raised = Run.of(argon(SLAB));
    Run lowered =
        Run.of(
            argon(
                SLAB,
                "plasma.potential=0",
                "boundary.x_min.potential=-9",
                "boundary.x_max.potential=-9 - 100 * min(1, t / 2e-7)"));
    assertThat(raised.last("collected_x_max"))
        .isCloseTo(lowered.last("collected_x_max"), withinPercentage(1));
    double saturation = CHARGE * 1e15 * THERMAL;
    assertThat(raised.last("plasma_potential"))
        .isCloseTo(
            100 + TEMPERATURE * Math.log(-saturation / raised.last("electron_current_x_min")),
            within(0.02));
    assertThat(raised.run().figure("surfaces.x_min.potential")).isCloseTo(100, within(1e-9));
    assertThat(TEMPERATURE * raised.run().potential()[20])
        .isCloseTo(raised.last("plasma_potential"), within(0.5));
  }

  @Test
  void aDrainedPlasmaStopsRising() {
    Run run = Run.of(argon(SLAB, "time.end=1.5e-5"));
    assertThat(run.last("charge")).isLessThan(0.01 * run.at(0, "charge"));
    assertThat(run.last("plasma_potential")).isBetween(100.0, 100 + 40 * TEMPERATURE);
  }

  @Test
  void aPlasmaThatIsMadeAnewForgetsThePulseThatDrainedTheLast() {
    Run run =
        Run.of(
            argon(
                SLAB,
                "boundary.x_min.potential=if(t < 3e-7, 10000, 0)",
                "ionisation.rate=if(t > 5e-7, 1e21, 0)"));
    assertThat(run.rows()).anyMatch(row -> row.get("plasma_potential").doubleValue() > 10000);
    assertThat(run.last("plasma_potential")).isBetween(-0.5 * FLOATING, -2 * FLOATING);
  }

  @Test
  void aPlasmaThatLosesNoElectronsKeepsTheBitsOfAFixedOne() {
    String[] cathodes = {
      "boundary.x_min.potential=-50", "boundary.x_max.potential=-100 * min(1, 0.5 + t / 2e-7)"
    };
    Case free = argon(SLAB, cathodes);
    assertThat(new VerificationRun(free).finish().density())
        .isEqualTo(
            new VerificationRun(free.with(List.of("plasma.potential=0"))).finish().density());
  }

  @Test
  void aGivenPlasmaPotentialActsAsItsOppositeOnTheSurfaces() {
    Run moving = Run.of(argon(SLAB, "plasma.potential=9 + 100 * min(1, t / 2e-7)"));
    Run fixed =
        Run.of(
            argon(
                SLAB,
                "plasma.potential=0",
                "boundary.x_min.potential=-9",
                "boundary.x_max.potential=-9 - 100 * min(1, t / 2e-7)"));
    assertThat(moving.last("collected_x_max"))
        .isCloseTo(fixed.last("collected_x_max"), withinPercentage(0.1));
    assertThat(TEMPERATURE * (moving.run().potential()[20] - fixed.run().potential()[20]))
        .isCloseTo(109, within(0.01));
  }

  @Test
  void aSteadyRunTakesThePlasmasPotentialAtTheEnd() {
    Case input = argon(STREAM, "numerics={}", "steady=true", "plasma.potential=50 * t / 8e-6");
    assertThat(new VerificationRun(input).finish().figure("surfaces.x_max.potential"))
        .isCloseTo(50 + FLOATING, within(0.01));
    assertThatThrownBy(
            () ->
                input.with(
                    List.of(
                        "background=[{ name = 'b', charge = -1, temperature = 1, density = 1e13 }]")))
        .hasMessageContaining("need a constant one");
  }

  @Test
  void aPlasmaDoesNotRiseWithASurfaceBeyondABarrier() {
    Case input =
        argon(
            SLAB,
            "grid.x.max=0.03",
            "grid.y={ min = 0, max = 0.004, cells = 8 }",
            "boundary.x_min.potential=-10",
            "boundary.x_max.potential=2000 * min(1, t / 2e-7)",
            "electrode=[{ name = 'grid', region = 'abs(x - 0.022) < 0.002 && y > 0.001', potential = -50 }]");
    assertThatThrownBy(() -> new VerificationRun(input).finish())
        .hasMessageContaining("rises with x_max, but a barrier");
    Run kept = Run.of(input.with(List.of("plasma.region=x < 0.022", "time.end=2e-8")));
    assertThat(kept.last("plasma_potential")).isLessThan(5);
  }

  /**
   * The thermal flux is a hundred times Bohm's, and the wire has a four-hundredth of the walls'
   * area.
   */
  @Test
  void aPlasmaDoesNotRiseWithAnAnodeThatIsTooSmall() {
    Case input =
        argon(
            """
          grid.x = { min = 0, max = 0.002, cells = 2 }
          grid.r = { min = 5e-5, max = 0.02, cells = 40 }
          initial.density = 1e15
          boundary.r_min.potential = 60
          boundary.r_max.potential = 0
          time.end = 3e-6
          """);
    assertThatThrownBy(() -> new VerificationRun(input).finish().results())
        .hasMessageContaining("r_min is too small");
  }
}
