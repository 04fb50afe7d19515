package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.verify.VerificationRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A diode in time that is offered more than Child's current, among a few hot electrons. */
class OverloadedEmitterTest {
  private static final double DEBYE_LENGTH = 1e4;
  private static final double CHILD = 4.0 / 9 * Math.sqrt(2) * DEBYE_LENGTH * DEBYE_LENGTH;

  private static double passing(String source) {
    Case input =
        ParticlesTest.box(
            "200",
            "grid.x={ min = -0.1, max = 1, cells = 220 }",
            "plasma.debye_length=" + DEBYE_LENGTH,
            "initial.density=0",
            "numerics.particles=32",
            "time.end=10",
            "boundary.x_max={ ions = 'absorbing', potential = -1 }",
            "electrode=[{ name = 'anode', region = 'x < 0', potential = 0 }]",
            source);
    VerificationRun run = new VerificationRun(input).advanceTo(5, step -> {});
    double before = run.surface("x_max").collected();
    return (run.advanceTo(10, step -> {}).surface("x_max").collected() - before) / 5;
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 50})
  void aSurfacePassesChildsCurrent(double times) {
    assertThat(
            passing(
                "electrode.anode.emission={ energy = 1e-5, current_density = "
                    + times * CHILD
                    + " }"))
        .isCloseTo(CHILD, withinPercentage(3));
  }

  @Test
  void anEmitterPassesWhatIsBelowItAndIsRefusedFarAbove() {
    String emitter = "emitter=[{ name = 'beam', x = 1e-4, energy = 1e-4, current = %s }]";
    assertThat(passing(emitter.formatted(0.8 * CHILD))).isCloseTo(0.8 * CHILD, withinPercentage(1));
    assertThatThrownBy(() -> passing(emitter.formatted(5 * CHILD)))
        .hasMessageContaining("back within its first cell");
  }
}
