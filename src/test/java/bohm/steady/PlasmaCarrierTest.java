package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.io.ResultsJson;
import bohm.verify.VerificationRun;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What carries the ions' charge in the plasma, and whether runs settle. */
class PlasmaCarrierTest {
  private static final String[] SMALL_SOURCE =
      Devices.sourceOn(
          60, 26, "beam.rays=2000", "beam.temperature=5", "beam.parallel_temperature=5");

  @TempDir Path temp;

  @Test
  @Tag("slow")
  void aMagnetisedColumnAgreesWithIbsimu() {
    Devices.assertBeam(
        Devices.solve("magnetised-column"), "planes.exit", 3, 1.132, 3.254, 67.7, 104.5);
  }

  @Test
  void aSlowMagnetisedPlasmaIsLeftToTheRaysAndTheRunSaysSo() {
    Cli.Ended run =
        Cli.run(
                "run",
                "src/test/resources/devices/slow-ecr.toml",
                "--output",
                temp,
                Cli.set("beam.rays=2000"))
            .expect(0);
    assertThat(run.out()).contains("which carry the charge everywhere").doesNotContain("± ?");
    assertThat(Cli.summary(temp).beam().plasma()).isEqualTo("rays");
    assertThat(
            ResultsJson.flatten(Cli.summary(temp).found().orElseThrow()).get("planes.exit.current"))
        .isCloseTo(1.02e-3, withinPercentage(3));
  }

  @Test
  @Tag("slow")
  void aDenseMagnetisedColumnSettlesOnAChargeThatItsRaysAgreeWith() {
    VerificationRun run =
        Devices.solve(
            "triode",
            "steady=true",
            "beam.rays=5000",
            "magnetic.field=[1, 0]",
            "initial.density=0",
            "boundary.x_min.density=if(r < 2*mm, n0, 0)");
    assertThat(run.gridError("surfaces.x_max.current")).isPositive();
  }

  @Test
  void hotIonsGetTheRaysResultWithinItsErrorOrElseAreRefused() {
    Case hot = Examples.load("ion-source", SMALL_SOURCE);
    assertThatThrownBy(() -> new VerificationRun(hot.with(List.of("beam.plasma=fluid"))).finish())
        .hasMessageContaining("differs from the fluid's");
    VerificationRun rays = new VerificationRun(hot.with(List.of("beam.plasma=rays"))).finish();
    VerificationRun auto = new VerificationRun(hot).finish();
    String size = "planes.exit.y.rms_size";
    assertThat(auto.figure(size)).isCloseTo(rays.figure(size), within(rays.gridError(size)));
  }

  /**
   * A proton of 1 keV has a radius of 2.277 m in 2 mT, and turns by the arcsine of 0.1 m over that.
   */
  @Test
  void aColdBeamWithoutEmittanceSettles() {
    VerificationRun run = Devices.solve("dipole");
    assertThat(run.figure("planes.exit.y.mean_angle")).isCloseTo(-0.04393, withinPercentage(0.1));
    assertThat(run.figure("planes.exit.y.emittance")).isLessThan(1e-9);
  }

  @Test
  void aSideIsNoMirrorForADipoleAlongIt() {
    List<String> half =
        List.of(
            "plasma.potential=200",
            "grid.y={ min = 0, max = 0.02, cells = 10 }",
            "boundary.y_max.ions=absorbing",
            "magnetic.field=[0, 0, -2e-4]");
    Case device = Devices.read("dipole").with(half);
    assertThatThrownBy(() -> new VerificationRun(device).finish().figure("planes.exit.current"))
        .hasMessageContaining("a magnetic field runs along it and so lacks that symmetry");
    VerificationRun wall = new VerificationRun(device.with(List.of("beam.mirrors=[]"))).finish();
    assertThat(wall.figure("planes.exit.y.mean_angle")).isCloseTo(4.393e-3, withinPercentage(0.1));
    assertThat(wall.figure("planes.exit.y.rms_angle")).isLessThan(1e-6);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(longs = {3, 6, 10})
  void aRandomDeviceSettlesOnTheDefaultsWithItsErrors(long seed) {
    assertThat(new VerificationRun(RandomDevice.of(seed)).finish().gridError("planes.exit.current"))
        .isPositive();
  }
}
