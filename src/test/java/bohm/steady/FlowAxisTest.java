package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.diagnostics.Beams;
import bohm.verify.VerificationRun;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A plasma source whose beam runs along y, against its twin along x. */
class FlowAxisTest {
  /** $A is the beam's axis, and $B the other. */
  private static final String SOURCE =
      """
      units = "SI"
      steady = {}
      plasma = { electron_temperature = 5, ion_mass = 1 }
      grid.$A = { min = "-2*mm", max = "14*mm", cells = 128 }
      grid.$B = { min = 0, max = "2*mm", cells = 12 }
      boundary.$A_min = { ions = "inflow", current_density = 600, potential = 0 }
      boundary.$A_max.potential = "-12*kV"
      electrode = [{ name = "plate", region = "$A > 0 && $A < 0.5*mm && $B > 1*mm", potential = -25 }]
      """;

  private static Case source(String along, String across, String... overrides) {
    return Case.parse(
        SOURCE.replace("$A", along).replace("$B", across), "source.toml", List.of(overrides));
  }

  @Test
  @Tag("slow")
  void theFluidTakesAsFewSweepsAsItsTwin() {
    VerificationRun twin = new VerificationRun(source("x", "y")).finish();
    VerificationRun run = new VerificationRun(source("y", "x")).finish();
    assertThat(run.figure("surfaces.y_max.current"))
        .isCloseTo(twin.figure("surfaces.x_max.current"), withinPercentage(0.2));
    assertThat(run.steps()).isCloseTo(twin.steps(), withinPercentage(10));
  }

  @Test
  @Tag("slow")
  void theFluidHasTheSameBitsOnAnySplit() {
    Case input = source("y", "x", "steady.tolerance=0.05");
    assertThat(Beams.figures(input, 3)).isEqualTo(Beams.figures(input, 1));
  }

  /** The shipped aperture of a thruster, as a slit. */
  private static double saddle(String along, String across) {
    String slit =
        Examples.text("xenon-thruster")
            .replaceAll("\\bx(_min|_max)?\\b", along + "$1")
            .replaceAll("\\br\\b", across);
    List<String> coarse =
        List.of(
            "steady={}",
            "grid." + along + ".spacing=1 + max(0, " + along + " / mm - 1.5)",
            "grid." + along + ".cells=48",
            "grid." + across + ".cells=12",
            "beam.rays=1000",
            "gas=false",
            "steady.tolerance=0.01");
    return new VerificationRun(Case.parse(slit, "slit.toml", coarse))
        .finish()
        .figure("saddle_potential");
  }

  @Test
  @Tag("slow")
  void theSaddleAndTheNeutraliserLieDownstream() {
    assertThat(saddle("y", "x")).isCloseTo(saddle("x", "y"), withinPercentage(1));
  }
}
