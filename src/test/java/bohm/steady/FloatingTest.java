package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bohm.config.Case;
import bohm.results.Figure;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloatingTest {
  private static final String STREAM =
      "grid.x = { min = 0, max = 0.01, cells = 64 }\nboundary.x_min = { ions = 'inflow', density = 1e15, velocity = [3000] }\nboundary.x_max.potential = 'floating'\n[steady]\n";

  /** The flux of 2 eV electrons to a surface, over their density. */
  private static final double THERMAL =
      Math.sqrt(1.602176634e-19 * 2 / (2 * Math.PI * 9.1093837e-31));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWallFloatsWhereItsElectronsCancelTheStream(boolean rays) {
    assertThat(
            new VerificationRun(Cases.argon(STREAM, "beam=" + rays))
                .finish()
                .figure("surfaces.x_max.potential"))
        .isCloseTo(2 * Math.log(3000 / THERMAL), within(0.01));
  }

  /**
   * The plate takes all the ions, and electrons over its slanted face, which is 1.118 times as
   * large.
   */
  @Test
  void aSlantedPlateTakesElectronsOverItsTrueArea() {
    VerificationRun trial =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "grid.y={ min = 0, max = 0.005, cells = 32 }",
                    "boundary.x_min.velocity=[3000, 0]",
                    "boundary.x_max={}",
                    "electrode=[{ name = 'plate', region = 'x + 0.5 * y > 0.009', potential = 'floating' }]"))
            .finish();
    assertThat(trial.figure("surfaces.plate.potential"))
        .isCloseTo(2 * Math.log(3000 / THERMAL / Math.sqrt(1.25)), within(0.03));
  }

  /** The plate's back faces an electrode far below it, and no electron gets there. */
  private static VerificationRun withABack(String text) {
    return new VerificationRun(
            Cases.argon(
                text,
                "boundary.x_max.potential=-500",
                "electrode=[{ name = 'plate', region = 'abs(x - 0.006) < 0.001', potential = 'floating' }]"))
        .finish();
  }

  @Test
  void aPlateTakesNoElectronsOnItsShieldedBack() {
    assertThat(withABack(STREAM).figure("surfaces.plate.potential"))
        .isCloseTo(2 * Math.log(3000 / THERMAL), within(0.01));
  }

  @Test
  void inTimeTheElectronsOnThatBackAreInTheError() {
    VerificationRun run =
        withABack(
            STREAM.replace(
                "[steady]",
                "time.end = 1e-5\ninitial = { density = 'if(x < 0.005, 1e15, 0)', velocity = [3000] }"));
    Figure potential =
        run.results().figures().get(run.results().indexOf("surfaces.plate.potential"));
    double miss = Math.abs(potential.value() - Math.log(3000 / THERMAL));
    assertThat(potential.error()).isBetween(miss, 3 * miss);
  }

  private static Figure energyOnAnEarthedPlate(String region) {
    VerificationRun run =
        new VerificationRun(
                Cases.argon(
                    STREAM.replace(
                        "[steady]",
                        "time.end = 1e-5\ninitial = { density = 'if(x < 0.005, 1e15, 0)', velocity = [3000] }"),
                    "plasma.potential=floating",
                    "plasma.region=" + region,
                    "boundary.x_max.potential=-500",
                    "electrode=[{ name = 'plate', region = 'abs(x - 0.006) < 0.001', potential = 0 }]"))
            .finish();
    return run.results().figures().get(run.results().indexOf("surfaces.plate.impact_energy"));
  }

  @Test
  void theElectronsThatAFloatingPlasmaLosesOnSuchABackAreInTheError() {
    Figure shielded = energyOnAnEarthedPlate("x < 0.006");
    Figure reached = energyOnAnEarthedPlate("x < 1");
    double miss = reached.value() - shielded.value();
    assertThat(miss).isCloseTo(Math.log(2), within(0.1));
    assertThat(reached.error() - shielded.error()).isBetween(miss, 3 * miss);
  }

  /** Electrons of 20 eV would lower the wall by far more than their share of the density. */
  @Test
  void aWallThatHotElectronsReachIsRefused() {
    assertThatThrownBy(
            new VerificationRun(
                        Cases.argon(
                            STREAM,
                            "background=[{ name = 'hot', charge = -1, temperature = 20, potential = 0, share = 0.01 }]"))
                    .finish()
                ::results)
        .hasMessageContaining("x_max is reached by a background");
  }

  @Test
  void aSurfaceThatNoIonReachesHasNoFloatingPotential() {
    assertThatThrownBy(
            () ->
                new VerificationRun(
                        Cases.argon(
                            STREAM,
                            "electrode=[{ name = 'plate', region = 'abs(x - 0.006) < 0.001', potential = -30 }]"))
                    .finish())
        .hasMessageContaining("no ions reach x_max");
  }

  @Test
  void onlyAnAbsorbingSurfaceInSiCanFloat() {
    assertThatThrownBy(() -> Cases.argon(STREAM, "boundary.x_max.ions=wall"))
        .hasMessageContaining("absorbing");
    assertThatThrownBy(() -> Cases.box("8", Case.STEADY, "boundary.x_max.potential=floating"))
        .hasMessageContaining("real mass");
  }
}
