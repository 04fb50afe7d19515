package bohm.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.solver.Cases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** At 10¹⁵ m⁻³ the electrons' plasma frequency is 8.98 √n = 284 MHz. */
class ElectronInertiaTest {
  private static final String STREAM =
      """
      grid.x = { min = 0, max = 0.01, cells = 30 }
      initial = { density = 1e15, velocity = [2400] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [2400] }
      boundary.x_max = { potential = -100 }
      time.end = 1e-6
      """;

  private static final String REFUSAL =
      "x_max changes too fast for Boltzmann electrons, whose plasma frequency is 2.839e8 Hz";

  private static final String GIGAHERTZ = "potential = '-100 + 50*sin(2*pi*1e9*t)'";

  @TempDir Path temp;

  private static Case with(String wall) {
    return Cases.argon(STREAM, "boundary.x_max={ " + wall + " }");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "potential = 'floating', drive = '50*sin(2*pi*100e6*t)'",
        "potential = '-100 + 50*sin(2*pi*100e6*t)'",
        "potential = '-100 + 50*sin(2*pi*2.45e9*t)'",
        "potential = '-600 + 500*sin(2*pi*2e6*t) + 50*sin(2*pi*1e9*t)'",
        "potential = '-100 + 50*sin(2*pi*1e9*t)*(t > 0.8e-6)'",
        "potential = '-20 - 80*(sin(2*pi*22e6*t) > 0)'"
      })
  void aWaveformThatTheElectronsCannotFollowIsRefusedBeforeTheRun(String wall) {
    assertThatThrownBy(() -> CaseCheck.check(with(wall)))
        .hasMessageContainingAll("boundary.x_max.potential", REFUSAL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "potential = 'floating', drive = '50*sin(2*pi*90e6*t)'",
        "potential = '-100 + 50*sin(2*pi*90e6*t)'",
        "potential = '-100 + 0.1*sin(2*pi*1e9*t)'",
        "potential = '-20 - 500*(t > 1e-7)'",
        "potential = '-20 - 80*(sin(2*pi*13.56e6*t) > 0)'"
      })
  void aSlowerOneAJumpAndAFaintRipplePass(String wall) {
    assertThat(CaseCheck.check(with(wall))).isFalse();
  }

  @Test
  void aSurfaceBehindAScreenMayBeAsFastAsItLikes() {
    Case chopper =
        Cases.argon(
            STREAM,
            "boundary.x_max={ " + GIGAHERTZ + " }",
            "electrode=[{ name = 'screen', region = 'abs(x - 0.006) < 5e-4', potential = -100 }]");
    assertThat(CaseCheck.check(chopper)).isFalse();
  }

  @Test
  void aPlasmaThatFlowsInLaterIsRefusedAtTheEnd() throws IOException {
    Case input =
        Cases.argon(
            STREAM,
            "initial={ density = 0 }",
            "time.end=4e-6",
            "boundary.x_max={ potential = '-100 + 20*sin(2*pi*2e8*t)' }");
    assertThat(CaseCheck.check(input)).isFalse();
    Path file = Files.writeString(temp.resolve("in.toml"), input.resolved());
    assertThat(Cli.run("run", file, "--output", temp.resolve("out")).expect(1).err())
        .contains(REFUSAL);
  }

  /**
   * The ions that are born in 0.3 µs have a plasma frequency of about 50 MHz, whatever
   * plasma.density says.
   */
  @Test
  void withIonisationTheDensityThatItMakesCounts() throws IOException {
    Case input =
        Cases.argon(
"""
grid.x = { min = 0, max = 0.1, cells = 32 }
ionisation.rate = 1e20
boundary = { x_min.potential = 0, x_max.potential = '20*sin(2*pi*40e6*t)' }
numerics.particles = 4
time.end = 3e-7
""");
    assertThat(CaseCheck.check(input.with(List.of("plasma.density=1e10")))).isFalse();
    Path file = Files.writeString(temp.resolve("in.toml"), input.resolved());
    assertThat(Cli.run("run", file, "--output", temp.resolve("out")).expect(1).err())
        .contains("too fast for Boltzmann electrons");
  }
}
