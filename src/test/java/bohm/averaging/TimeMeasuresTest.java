package bohm.averaging;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run in time measures of its fluid. */
class TimeMeasuresTest {
  private static final Path MODULATED = Path.of("src/test/resources/modulated-beam.toml");
  private static final double PERIOD = 80e-9;
  private static final double CHARGE = 1.602176634e-19;

  /**
   * A faint beam that fills the grid and drifts at 3 along x and 4 along y, onto a slanted plate.
   */
  private static final String OBLIQUE =
      """
      plasma.debye_length = 100
      grid = { x = { min = 0, max = 1, cells = 16 }, y = { min = 0, max = 1, cells = 16 } }
      initial = { density = 1e-3, velocity = [3, 4] }
      boundary.x_min = { ions = "inflow", density = 1e-3, velocity = [3, 4], potential = -20 }
      boundary.y_min = { ions = "inflow", density = 1e-3, velocity = [3, 4], potential = -20 }
      boundary.x_max = { ions = "absorbing", potential = -20 }
      boundary.y_max = { ions = "absorbing", potential = -20 }
      electrode = [{ name = "plate", region = "x + y > 1.53", potential = -20 }]
      distribution = [
        { name = "plate", surface = "plate", region = "abs(x - y) < 0.3" },
        { name = "side", surface = "x_max", region = "y < 0.25", start = 0.03 }]
      time.end = 0.1
      """;

  @TempDir Path temp;

  @Test
  void aSwingingEnergyHasTheArcsineLawOverWholePeriodsAndTheRunEndsByItself() {
    Cli.run("run", MODULATED, "--output", temp, "--ranks", 1).expect(0);
    RunResults results = RunResults.of(temp);
    double swing = 30 * Math.sin(0.45 * Math.PI);

    assertThat(Cli.summary(temp).state().time()).isCloseTo(3 * PERIOD, within(1e-15));
    assertThat(results.get("means_from")).isCloseTo(PERIOD, within(1e-15));
    assertThat(
            Stream.of(
                    "surfaces.x_max.impact_energy",
                    "surfaces.x_max.mean_impact_energy",
                    "distributions.target.energy_05",
                    "distributions.target.energy_50",
                    "distributions.target.energy_95")
                .mapToDouble(results::get)
                .toArray())
        .containsExactly(new double[] {200, 200, 200 - swing, 200, 200 + swing}, within(0.1));
    assertThat(results.get("surfaces.x_max.current")).isCloseTo(1e-6, withinPercentage(0.01));
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if(t > 0.35*us, -11, -10)",
        "if(abs(t - 0.351*us) < 0.01*ns, -20, -10)",
        "-10 + 0.1*sin(2*pi*t/(90*ns))"
      })
  void aValueThatDoesNotRepeatKeepsTheRunGoing(String potential) {
    Cli.run(
        "run",
        MODULATED,
        "--output",
        temp,
        "--ranks",
        1,
        set("grid.x.cells=4", "time.end=0.4*us", "boundary.x_max.potential='" + potential + "'"));
    assertThat(Cli.summary(temp).state().time()).isCloseTo(0.4e-6, within(1e-15));
  }

  @Test
  void meansThatStillDriftAreRefusedOrHaveTheDriftAsTheirError() {
    Cli.Ended ended =
        Cli.run(
                "run",
                MODULATED,
                "--output",
                temp,
                "--ranks",
                1,
                set(
                    "grid.x.cells=4",
                    "time.end=0.35*us",
                    "boundary.x_min.energy='200 + 10*t/(80*ns)'"))
            .expect(1);
    assertThat(ended.err()).contains("does not repeat yet", "bohm resume");
    Cli.run("resume", temp, set("time.steady_tolerance=0.1")).expect(0);
    RunResults results = RunResults.of(temp);

    // The third and the fourth period count, and the ions took 5 ns to come.
    assertThat(results.get("distributions.target.mean_energy")).isCloseTo(230 - 0.6, within(0.3));
    assertThat(results.gridError("distributions.target.mean_energy").orElseThrow())
        .isCloseTo(10, within(0.2));
  }

  @Test
  void withoutAPeriodTheTotalsAndTheDoseCoverTheWholeRun() {
    Cli.run("run", MODULATED, "--output", temp, "--ranks", 1, set("time={ end = '45*ns' }"))
        .expect(0);
    RunResults results = RunResults.of(temp);
    double[] collected = Cli.history(temp).column("collected_x_max");
    double[] dose = Cli.lastField(temp, "dose");

    // The ions that have landed are those of the first half period, which took 5 ns to come.
    assertThat(results.get("surfaces.x_max.collected"))
        .isEqualTo(collected[collected.length - 1])
        .isCloseTo(40e-15, withinPercentage(1));
    assertThat(results.get("surfaces.x_max.mean_impact_energy"))
        .isCloseTo(200 + 60 / Math.PI, within(0.5));
    assertThat(dose[11] * CHARGE)
        .isCloseTo(results.get("surfaces.x_max.collected"), withinPercentage(1e-9));
    assertThat(Arrays.copyOf(dose, 11)).containsOnly(0);
  }

  @Test
  void theFluidStrikesASideAndASlantedPlateAtItsOwnAngle() {
    VerificationRun run = new VerificationRun(Case.parse(OBLIQUE, "in.toml", List.of())).finish();

    assertThat(run.figure("distributions.side.tilt")).isCloseTo(Math.atan2(4, 3), within(1e-3));
    assertThat(run.figure("distributions.side.current"))
        .isCloseTo(3e-3 * 0.25, withinPercentage(0.1));
    assertThat(run.figure("distributions.plate.tilt"))
        .isCloseTo(Math.atan2(4, 3) - Math.PI / 4, within(0.01));
    assertThat(run.figure("distributions.plate.mean_energy")).isCloseTo(12.5, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"time.end=0.2", "time={ end = 0.2, period = 0.004, steady_tolerance = 0 }"})
  @Tag("slow")
  void allOfItHasTheSameBitsAfterAResumeOnOtherRanks(String time) throws IOException {
    Cli.assertResumesToTheSameBits(
        Case.parse(OBLIQUE, "in.toml", List.of(time)), temp, steps -> 3 * steps / 4);
  }

  @Test
  void aResumeCannotChangeThePeriodOrAddTheDose() {
    Cli.run(
            "run",
            MODULATED,
            "--output",
            temp,
            "--ranks",
            1,
            "--max-steps",
            2,
            set("output.fields=['potential']"))
        .expect(75);

    assertThat(Cli.run("resume", temp, set("time.period=1e-7")).expect(2).err())
        .contains("time.period");
    assertThat(Cli.run("resume", temp, set("output.fields=['dose']")).expect(2).err())
        .contains("has not counted the dose");
  }

  /**
   * The sphere lies so that its poles are far from a face. With the last, one cell juts out there.
   */
  @ParameterizedTest
  @CsvSource({"fluid, 8, 0.04, 7", "particles, 8, 0.02, 3", "particles, 16, 0.03, 3"})
  @Tag("slow")
  void theDoseOnASphereIsEven(String ions, int cellsOnRadius, double centre, double percent) {
    Cli.run(
            "run",
            "src/main/resources/bohm/verify/pulsed-sphere.toml",
            "--output",
            temp,
            "--ranks",
            1,
            set(
                "numerics.ions=" + ions,
                "grid.x={ min = -3, max = 3, cells = %d }".formatted(6 * cellsOnRadius),
                "grid.r={ min = 0, max = 3, cells = %d }".formatted(3 * cellsOnRadius),
                "electrode.sphere.region=hypot(x - %s, r) < 1".formatted(centre)))
        .expect(0);
    double mean = RunResults.of(temp).get("surfaces.sphere.collected") / (4 * Math.PI);

    assertThat(Arrays.stream(Cli.lastField(temp, "dose")).filter(dose -> dose > 0))
        .hasSizeGreaterThan(20)
        .allSatisfy(dose -> assertThat(dose).isCloseTo(mean, withinPercentage(percent)));
  }
}
