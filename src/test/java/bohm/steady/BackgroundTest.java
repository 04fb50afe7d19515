package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.simulation.CaseCheck;
import bohm.verify.VerificationRun;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where electrons and other backgrounds may be, and cases without a plasma. */
class BackgroundTest {
  private static final String[] COARSE_LENS = {
    "grid.x.cells=100", "grid.r.cells=20", "beam.rays=1000"
  };

  @Test
  void aLensAboveThePlasmaTurnsTheBeamBack() {
    VerificationRun run =
        new VerificationRun(
                Devices.read("high-lens", COARSE_LENS).with(List.of("boundary.x_min.potential=0")))
            .finish();
    assertThat(run.figure("surfaces.x_max.current")).isZero();
    assertThat(run.warnings())
        .anyMatch(
            warning ->
                warning.contains("turned back") && warning.contains("make lens repel it less"));
  }

  @Test
  void aRunInTimeIsRefusedUnlessARegionKeepsTheElectronsOut() {
    Case input =
        Devices.read("high-lens", COARSE_LENS)
            .with(List.of("steady=false", "beam={}", "time.end=0", "initial.density=0"));
    VerificationRun everywhere = new VerificationRun(input);
    VerificationRun kept = new VerificationRun(input.with(List.of("plasma.region=x < 5*mm")));
    assertThatThrownBy(() -> CaseCheck.check(input))
        .hasMessageContainingAll("electrode.lens.potential", "plasma.region");
    CaseCheck.check(input.with(List.of("plasma.region=x < 5*mm")));
    // A tube as long as it is wide holds its axis at some 80% of its own potential, here 1,000
    // above the plasma's.
    assertThat(Arrays.stream(Arrays.copyOf(kept.potential(), 100)).max().orElseThrow())
        .isGreaterThan(100);
    assertThat(Arrays.stream(Arrays.copyOf(everywhere.potential(), 100)).max().orElseThrow())
        .isLessThan(0);
  }

  @Test
  void aNeutralisedBeamDependsNeitherOnTheGridsEndNorOnTheRegionsStart() {
    String[] coarse = {"grid.x.cells=64", "grid.r.cells=12", "beam.rays=1000"};
    VerificationRun near = Devices.solve("neutralised-aperture", coarse);
    VerificationRun far =
        new VerificationRun(
                Devices.read("neutralised-aperture", coarse)
                    .with(
                        List.of(
                            "grid.x.max=7.6*mm",
                            "grid.x.cells=96",
                            "background.n.region=x > 1.25*mm")))
            .finish();
    for (String figure : List.of("saddle_potential", "planes.exit.y.rms_angle")) {
      assertThat(far.figure(figure)).isCloseTo(near.figure(figure), withinPercentage(2));
    }
    // The axis stays within a few of the neutraliser's temperatures of its potential.
    assertThat(
            Arrays.stream(far.potential(), 50, 96).map(phi -> 1100 + 5 * phi).max().orElseThrow())
        .isBetween(0.0, 6.0);
  }

  @Test
  void aRegionThatStartsUpstreamOfTheWellIsRefused() {
    String[] coarse = {
      "grid.x.cells=64", "grid.r.cells=12", "beam.rays=500", "background.n.region=x > 0.9*mm"
    };
    assertThatThrownBy(Devices.solve("neutralised-aperture", coarse)::results)
        .hasMessageContaining("piles up");
  }

  @Test
  @Tag("slow")
  void aNegativeIonSourceAgreesWithIbsimu() {
    VerificationRun run = Devices.solve("negative");
    Devices.assertBeam(run, "planes.exit.species.H", 3, -0.9653, 1.194, 23.02, 10.65);
    Devices.assertBeam(run, "planes.exit.species.e", 3, -19.30);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(doubles = {0.25, 3})
  void aNegativeIonSourceSettlesAtOtherCurrents(double factor) {
    VerificationRun run =
        Devices.solve(
            "negative",
            "grid.x.cells=150",
            "grid.r.cells=100",
            "beam.rays=2000",
            // As much charge as the electrons have, but too slow to feel its own magnetic field.
            // Both species then take the same paths.
            "species.1={ name = 'e', mass = 0.05, charge = -1, current_share = '2/3' }",
            "species.0.current_share=1/3",
            "boundary.x_min.current_density=if(r < 5*mm, 3 * 35.37 * " + factor + ", 0)");
    assertThat(
            run.figure("planes.exit.species.e.current")
                / run.figure("planes.exit.species.H.current"))
        .isCloseTo(2, withinPercentage(0.1));
  }

  @Test
  void aLensWithoutAPlasmaAgreesWithIbsimu() {
    Devices.assertBeam(Devices.solve("lens"), "planes.exit", 2, 0.5027, 2.139, 9.174, 9.986);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "steady=false | background: a run in time",
        "background.n.energy=10 | background.n.energy: give a temperature",
        "background.n.charge=0 | background.n.charge",
        "background.n.region=x > 1 | background.n.region: it holds no part of the grid",
        "background=[{ name = 'n', charge = -1, temperature = 1 }] | absurdly dense",
        "beam.plasma=particles | beam.plasma: unknown choice"
      })
  void aBadBackgroundIsRefusedByItsKey(String override, String message) {
    assertThatThrownBy(() -> Devices.read("neutralised-aperture", override))
        .isInstanceOf(CaseException.class)
        .hasMessageContaining(message);
  }
}
