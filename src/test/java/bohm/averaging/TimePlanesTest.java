package bohm.averaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.model.Quantity;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run in time measures of its particles. */
class TimePlanesTest {
  /**
   * Half of a faint beam that starts 2 mm wide with an rms angle of 0.02, and takes 20 ns to the
   * plane.
   */
  private static final String BEAM =
      """
      units = "SI"
      plasma = { electron_temperature = 1, ion_mass = 1, density = 1e6 }
      grid.x = { min = 0, max = "10*mm", cells = 12 }
      grid.y = { min = 0, max = "4*mm", cells = 12 }
      initial.density = 0
      boundary.x_min = { ions = "inflow", current_density = "if(y < 1*mm, 1e-6, 0)", energy = 1000, potential = -50 }
      beam.temperature = 0.8
      numerics.particles = 16
      boundary.x_max = { potential = -50 }
      plane = [{ name = "exit", x = "8.786*mm" }]
      distribution = [{ name = "passing", plane = "exit" }, { name = "target", surface = "x_max", start = "30*ns" }]
      time.end = "100*ns"
      """;

  @TempDir Path temp;

  @Test
  void aDriftingBeamHasItsOwnMomentsInTheResultsTheHistoryAndTheFiles() throws IOException {
    Path run = temp.resolve("run");
    Cli.run("run", Files.writeString(temp.resolve("in.toml"), BEAM), "--output", run, "--ranks", 1)
        .expect(0);
    Cli.run("export", run, temp.resolve("ions.csv")).expect(0);
    RunResults results = RunResults.of(run);
    double size = Math.hypot(1e-3 / Math.sqrt(3), 0.02 * 8.786e-3);
    double emittance = 0.02e-3 / Math.sqrt(3);

    Map.of(
            "planes.exit.current",
            1e-9,
            "planes.exit.y.rms_size",
            size,
            "planes.exit.y.rms_angle",
            0.02,
            "planes.exit.y.emittance",
            emittance,
            "distributions.target.current",
            1e-9,
            "distributions.target.energy_95",
            1000 + 0.8 * Math.log(20),
            "distributions.passing.rms_angle",
            0.02 * Math.sqrt(2),
            "surfaces.x_max.mean_impact_energy",
            1000.8)
        .forEach(
            (figure, exact) -> {
              double error = results.gridError(figure).orElseThrow();
              assertThat(results.get(figure)).as(figure).isCloseTo(exact, within(3 * error));
              assertThat(error).as(figure).isLessThan(0.05 * exact);
            });
    assertThat(results.get("planes.exit.transmission")).isCloseTo(1, within(3e-3));
    // The half of the beam that lands leans away from the mirror by 0.004.
    assertThat(results.get("distributions.passing.tilt")).isLessThan(2e-4);
    assertThat(results.get("means_from")).isBetween(85e-9, 90e-9);
    assertThat(meanOfLaterHalf(run, "plane_exit_current")).isCloseTo(1e-9, withinPercentage(2));
    assertThat(meanOfLaterHalf(run, "plane_exit_emittance_y"))
        .isCloseTo(emittance, withinPercentage(5));
    // The file has the mirror images too.
    assertThat(
            Files.readAllLines(temp.resolve("ions.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[6]))
                .sum())
        .isCloseTo(2 * results.get("planes.exit.current"), withinPercentage(1e-6));
    assertThat(Arrays.stream(Cli.lastField(run, "dose")).sum() * 4e-3 / 12 * 1.602176634e-19)
        .isCloseTo(results.get("surfaces.x_max.collected"), withinPercentage(1e-6));
  }

  @Test
  @Tag("slow")
  void anEvenBeamLeavesAnEvenDoseOnARoundPlateAndStrikesASphereAtItsNormals() {
    VerificationRun run =
        new VerificationRun(
                Case.parse(
                    """
        plasma.debye_length = 100
        grid = { x = { min = 0, max = 4, cells = 32 }, r = { min = 0, max = 2, cells = 16 } }
        initial = { density = 1e-3, velocity = [5, 0] }
        boundary.x_min = { ions = "inflow", density = 1e-3, velocity = [5, 0], potential = -20 }
        boundary.x_max = { ions = "absorbing", potential = -20 }
        electrode = [{ name = "ball", region = "hypot(x - 1.5, r) < 1", potential = -20 }]
        distribution = [{ name = "ball", surface = "ball" }]
        numerics = { ions = "particles", particles = 64 }
        time.end = 0.25
        """,
                    "in.toml",
                    List.of()))
            .finish();
    double[] dose = run.values(Quantity.DOSE, 0);
    double fluence = 1e-3 * 5 * 0.25;

    // The sphere's shadow has yet to reach the plate.
    for (int ring = 0; ring < 16; ring++) {
      assertThat(dose[32 * ring + 31]).isCloseTo(fluence, withinPercentage(3));
    }

    // The mean direction has 2/3 along the normal, and 1/2 and π/8 along the surface.
    assertThat(run.figure("distributions.ball.tilt"))
        .isCloseTo(Math.atan2(Math.hypot(0.5, Math.PI / 8), 2.0 / 3), within(0.01));
  }

  private static double meanOfLaterHalf(Path run, String column) {
    double[] values = Cli.history(run).column(column);
    return Arrays.stream(values, values.length / 2, values.length).average().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time.end='50*ns'",
        "time={ end = '70*ns', period = '2*ns', steady_tolerance = 0 }"
      })
  @Tag("slow")
  void allOfItHasTheSameBitsAfterAResumeOnOtherRanks(String time) throws IOException {
    Cli.assertResumesToTheSameBits(
        Case.parse(BEAM, "in.toml", List.of(time)), temp, steps -> steps - 3);
    for (String run : List.of("straight", "out")) {
      Cli.run("export", temp.resolve(run), temp.resolve(run + ".csv")).expect(0);
    }

    assertThat(temp.resolve("out.csv")).hasSameBinaryContentAs(temp.resolve("straight.csv"));
  }
}
