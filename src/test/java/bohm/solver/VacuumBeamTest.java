package bohm.solver;

import static bohm.solver.Cases.finished;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Beams in time, without a plasma. */
class VacuumBeamTest {
  private static final double PERMITTIVITY = 8.8541878128e-12;

  /** Faint protons of 1 keV, which cross the 10 mm in 22.8 ns. */
  private static final String GAP =
      """
      units = 'SI'
      species = [{ name = 'p', mass = 1.00728 }]
      grid.x = { min = 0, max = 0.01, cells = 20 }
      boundary.x_min = { ions = 'inflow', current_density = 0.01, energy = 1000, potential = 0 }
      boundary.x_max.potential = 0
      numerics.particles = 8
      time.end = 4e-7
      """;

  /** A beam whose ions are all emitted. */
  private static final String PIPE =
      """
      units = 'SI'
      species = [{ name = 'p', mass = 1 }]
      grid = { x = { min = 0, max = 0.1, cells = 16 }, y = { min = -0.02, max = 0.02, cells = 8 } }
      boundary = { x_min.potential = 0, x_max.potential = 0 }
      emitter = [{ name = 's', x = 0, current = 1e-9, energy = 1000, distribution = 'kv', y = { emittance = 1e-5, beta = 0.1 } }]
      plane = [{ name = 'a', x = 0.02 }]
      time.end = 1e-6
      """;

  @TempDir Path temp;

  @Test
  void aBeamChargesADielectric() {
    VerificationRun run =
        finished(
            GAP,
            "grid.x={ min = 0, max = 0.011, cells = 22 }",
            "dielectric=[{ name = 'glass', region = 'x > 0.01', permittivity = 4 }]");
    assertThat(run.figure("surfaces.glass.charge"))
        .isCloseTo(0.01 * (4e-7 - 22.8e-9), withinPercentage(0.5));
  }

  @Test
  void aBeamChargesACollectorAsItsCapacitanceSays() {
    VerificationRun run =
        finished(GAP, "boundary.x_max={ potential = 'floating', capacitance = 1e-8 }");
    // The beam in the gap induces half of its own charge there.
    double middle = 0.5 * (run.figure("means_from") + 4e-7);
    assertThat(run.figure("surfaces.x_max.potential"))
        .isCloseTo(0.01 * (middle - 11.4e-9) / (1e-8 + PERMITTIVITY / 0.01), withinPercentage(0.5));
  }

  @Test
  void aPlasmaWithoutIonsMayNotNeutraliseIt() {
    assertThatThrownBy(
            finished(PIPE, "plasma={ density = 1e14, electron_temperature = 2 }", "time.end=3e-7")
                ::results)
        .hasMessageContaining("which has no ions of its own, neutralise the beam");
  }

  /** It is slowed evenly, from 1000 to 600 eV. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1.3e-6})
  void aPlaneDescribesTheOutgoingBeamThoughAllOfItComesBack(double end) {
    double speed = Math.sqrt(2 * 1000 * 1.602176634e-19 / 1.66053907e-27);
    assertThat(
            finished(PIPE, "boundary.x_max.potential=2000", "time.end=" + end)
                .figure("planes.a.time_of_flight"))
        .isCloseTo(0.02 / (0.5 * speed * (1 + Math.sqrt(0.6))), withinPercentage(0.5));
  }

  @Test
  void theResultsSayWhatAWallReflects() {
    VerificationRun run = finished(PIPE, "emitter.s.direction=[1, 0.4]");
    assertThat(run.figure("reflected.y_max.current")).isCloseTo(1e-9, withinPercentage(2));
    assertThat(run.figure("reflected.y_min.current")).isZero();
  }

  /** It gains 0.1 V in a millisecond, which no period shows. */
  @Test
  void aCollectorThatStillChargesDoesNotEndTheRunEarly() throws IOException {
    Path file = Files.writeString(temp.resolve("in.toml"), GAP);
    List<String> keys =
        Cli.set(
            "boundary.x_max={ potential = 'floating', capacitance = 1e-4 }",
            "time={ end = 1e-6, period = 4e-8 }");
    assertThat(Cli.run("run", file, keys, "--output", temp.resolve("out")).expect(0).out())
        .contains("reached time.end");
  }

  @Test
  void aPulseOfIonisationInASheetThinnerThanACellMakesItsIons() {
    VerificationRun run =
        finished(
            GAP,
            "boundary={ x_min.potential = 0, x_max.potential = -1000 }",
            "ionisation.rate=1e18 * (abs(x - 0.0051) < 2e-5) * (t < 1e-7)");
    assertThat(run.figure("surfaces.x_max.collected"))
        .isCloseTo(1.602176634e-19 * 1e18 * 4e-5 * 1e-7, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"time.end=3e-7", "plane=[]"})
  void halfABeamInAFieldAlongItsMirrorIsRefused(String key) {
    assertThatThrownBy(
            finished(
                    PIPE,
                    "grid.y={ min = 0, max = 0.02, cells = 8 }",
                    "magnetic.field=[0, 0, -0.002]",
                    "time.end=3e-7",
                    key)
                ::results)
        .hasMessageContaining("lacks that symmetry");
  }

  @Test
  void anInflowFarAboveItsSpaceChargeLimitIsRefused() {
    assertThatThrownBy(
            () ->
                finished(
                    GAP,
                    "boundary.x_min.energy=1",
                    "boundary.x_min.current_density=100",
                    "boundary.x_max.potential=-100"))
        .hasMessageContaining("does not resolve the virtual cathode");
  }
}
