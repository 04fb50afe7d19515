package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bohm.config.Case;
import bohm.verify.VerificationRun;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fault counts though it has passed by the last state, and whatever carries the ions. */
class SheathWatchTest {
  private static final String MEAN_ENERGY = "surfaces.x_max.mean_impact_energy";

  /** A pulse of 400 V, whose sheath would be about 11 mm wide. */
  private static final String PULSE =
      """
      constants.off = 3e-6
      grid.x = { min = -0.006, max = 0, cells = 24 }
      initial = { density = 1e15, velocity = [2400] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [2400] }
      boundary.x_max.potential = '-15 - 400*(t < off)'
      time.end = 8e-6
      """;

  private static final String IONISED =
      """
      grid.x = { min = 0, max = 0.02, cells = 40 }
      initial.density = 1e15
      ionisation.rate = 1e20
      boundary.x_min.potential = -15
      boundary.x_max.potential = '-15 + 2*sin(2*pi*1e6*t)'
      time.end = 2e-5
      """;

  /** A stream passes a deep well, and then a region near the plasma's potential. */
  private static final String WELL =
      """
      constants.off = 1
      grid = { x = { min = 0, max = 0.02, cells = 40 }, y = { min = 0, max = 0.001, cells = 4 } }
      initial = { density = '1e15*(x < 0.004)', velocity = [8000, 0] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [8000, 0] }
      boundary.y_max = { ions = 'wall', potential = 'if(abs(x - 0.008) < 0.003 && t < off, -60, -2)' }
      boundary.x_max.potential = -2
      time.end = 4e-6
      """;

  private static VerificationRun finish(Case input) {
    return new VerificationRun(input).finish();
  }

  @Test
  void aPulseWhoseSheathHasReachedTheInflowIsRefusedAfterItsEnd() {
    assertThatThrownBy(finish(Cases.argon(PULSE))::results)
        .hasMessageContaining("the sheath reaches back to x_min");
  }

  @Test
  void theErrorCoversWhatAShortOneTakes() {
    Case brief = Cases.argon(PULSE, "time.end=4e-5");
    VerificationRun run = finish(brief);
    VerificationRun roomy =
        finish(brief.with(List.of("grid.x={ min = -0.03, max = 0, cells = 120 }")));
    double miss = roomy.figure(MEAN_ENERGY) - run.figure(MEAN_ENERGY);
    assertThat(miss).isGreaterThan(0.2 * roomy.figure(MEAN_ENERGY));
    assertThat(error(run, MEAN_ENERGY)).isBetween(miss, 4 * miss);
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("reached back to an inflow"));
    assertThat(roomy.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"+", "-"})
  void aPeriodicOneIsRefusedWhateverItsPhaseAtTheEnd(String sign) {
    Case input =
        Cases.argon(
            PULSE,
            "boundary.x_max.potential=-215 " + sign + " 200*cos(2*pi*2e5*t)",
            "time={ end = 2e-5, period = 5e-6 }");
    assertThatThrownBy(finish(input)::results).hasMessageContaining("the sheath reaches back");
  }

  @Test
  void aSheathThatCoversAnOpenSideIsRefused() {
    Case input =
        Cases.argon(PULSE, "boundary.x_min={ ions = 'open' }", "initial={ density = 1e15 }");
    assertThatThrownBy(finish(input)::results).hasMessageContaining("the sheath has covered x_min");
    assertThat(
            finish(input.with(List.of("grid.x={ min = -0.03, max = 0, cells = 60 }")))
                .figure(MEAN_ENERGY))
        .isPositive();
  }

  /** A plate that goes on beyond the side has the same sheath there, but a rod does not. */
  @Test
  void aSheathMayLieOnAnOpenSideOnlyBesideAnElectrodeThatReachesIt() {
    Case plate =
        Cases.argon(
"""
grid = { x = { min = 0, max = 0.03, cells = 24 }, y = { min = 0, max = 0.006, cells = 6 } }
initial.density = 1e15
boundary = { x_max.ions = 'open', y_max.ions = 'open' }
electrode = [{ name = 'target', region = 'x < 0.002', potential = -400 }]
time.end = 1e-6
""");
    assertThat(finish(plate).figure("surfaces.target.collected")).isPositive();
    assertThatThrownBy(
            finish(plate.with(List.of("electrode.target.region=hypot(x, y) < 0.002")))::results)
        .hasMessageContaining("the sheath has covered y_max");
  }

  @Test
  void aWaveformThatMakesAnAnodeForAHeldIonisedPlasmaIsRefused() {
    Case input =
        Cases.argon(IONISED, "plasma.potential=0", "boundary.x_max.potential=100*sin(2*pi*1e6*t)");
    assertThatThrownBy(() -> finish(input))
        .hasMessageContaining("x_max lies above the plasma's potential");
  }

  @Test
  void ionisationTakesParticlesAndTheFluidsErrorCoversWhatItLoses() {
    Case input = Cases.argon(IONISED, "plasma.potential=0", "numerics.particles=32");
    assertThat(input.problem().startsWithParticles()).isTrue();
    VerificationRun fluid =
        finish(
            Cases.argon(
                IONISED, "plasma.potential=0", "numerics.ions=fluid", "numerics.scheme=muscl"));
    double miss = finish(input).figure(MEAN_ENERGY) - fluid.figure(MEAN_ENERGY);
    assertThat(miss).isGreaterThan(0.05 * fluid.figure(MEAN_ENERGY));
    assertThat(error(fluid, MEAN_ENERGY)).isBetween(miss, 4 * miss);
  }

  @ParameterizedTest
  @ValueSource(strings = {"numerics={ ions = 'particles', particles = 8 }", "constants.off=3.9e-6"})
  void electronsInAPocketAreRefusedWithParticlesTooAndAfterItHasOpened(String key) {
    assertThatThrownBy(finish(Cases.argon(WELL, "numerics.scheme=muscl", key))::results)
        .hasMessageContaining("fill a pocket");
  }

  @Test
  void aSlabThatDriftsToItsAnodeLiesInNoPocket() {
    Case slab =
        Cases.argon(
"""
grid.x = { min = -0.02, max = 0.02, cells = 64 }
initial.density = '1e15 * (abs(x) < 0.005)'
boundary = { x_min.potential = 0, x_max.potential = -300 }
time.end = 8e-6
""");
    assertThat(finish(slab).figure(MEAN_ENERGY)).isBetween(200.0, 320.0);
  }

  @Test
  void aPlasmaMayNotFloatOnAWallBeyondABarrier() {
    Case input =
        Cases.argon(
            WELL, "boundary.x_min={ potential = -30 }", "initial={ density = '1e15*(x < 0.004)' }");
    assertThatThrownBy(() -> finish(input))
        .hasMessageContaining("a barrier keeps its electrons from there");
  }

  private static double error(VerificationRun run, String name) {
    Results results = run.results();
    return results.figures().get(results.indexOf(name)).error();
  }
}
