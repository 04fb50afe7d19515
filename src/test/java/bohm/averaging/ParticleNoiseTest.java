package bohm.averaging;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.results.Figure;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ± of figures from particles, and the end of a run that has noise. */
class ParticleNoiseTest {
  /**
   * A faint stream falls through 100 V, over ten free paths of charge exchange. Its ions land with
   * the 10 eV of one path.
   */
  private static final String DRIFT =
      """
      units = "SI"
      plasma = { electron_temperature = 1, ion_mass = 1 }
      grid.x = { min = 0, max = "1*mm", cells = 8 }
      boundary.x_min = { ions = "inflow", current_density = 1e-6, energy = 10, potential = -10 }
      boundary.x_max = { potential = -110 }
      gas = { density = 1e22, charge_exchange = 1e-18 }
      initial.density = 0
      numerics.particles = 32
      plane = [{ name = "near", x = "0.2*mm" }]
      distribution = [{ name = "target", surface = "x_max" }]
      time.end = "0.3*us"
      """;

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(
      strings = {"time.end=3e-7", "time={ end = 3e-7, period = 1e-8, steady_tolerance = 0 }"})
  @Tag("slow")
  void theErrorsAreTheScatterBetweenSeeds(String time) {
    List<VerificationRun> runs =
        IntStream.range(0, 30)
            .mapToObj(seed -> Case.parse(DRIFT, "in.toml", List.of(time, "numerics.seed=" + seed)))
            .map(input -> new VerificationRun(input).finish())
            .toList();

    for (String name :
        List.of(
            "surfaces.x_max.impact_energy",
            "surfaces.x_max.mean_impact_energy",
            "planes.near.current",
            "distributions.target.mean_energy",
            "distributions.target.energy_50",
            "distributions.target.energy_95")) {
      SummaryStatistics values = new SummaryStatistics();
      SummaryStatistics errors = new SummaryStatistics();
      for (VerificationRun run : runs) {
        Figure figure = run.results().figures().get(run.results().indexOf(name));
        values.addValue(figure.value());
        errors.addValue(figure.error());
      }
      // The scatter of 30 values is itself known to 13%.
      assertThat(errors.getQuadraticMean() / values.getStandardDeviation())
          .as(name)
          .isBetween(0.65, 1.55);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "time.period=2e-8, the run repeats",
    "time.steady_window=1e-7, the currents have settled"
  })
  @Tag("slow")
  void aRunWithNoiseEndsByItselfOnceThatIsLowEnough(String key, String reason) throws IOException {
    Path run = temp.resolve("run");
    Cli.run(
            "run",
            Files.writeString(temp.resolve("in.toml"), DRIFT),
            "--output",
            run,
            "--ranks",
            1,
            set("time.end=1e-5", "time.steady_tolerance=0.02", "plane=[]", key))
        .expect(0);
    RunResults results = RunResults.of(run);
    double error = results.gridError("surfaces.x_max.impact_energy").orElseThrow();

    assertThat(Cli.summary(run).state().reason()).isEqualTo(reason);
    assertThat(Cli.summary(run).state().time()).isLessThan(3e-6);
    // The ± is two standard errors.
    assertThat(error / 2).isLessThan(0.05 * 10);
    assertThat(results.get("surfaces.x_max.impact_energy")).isCloseTo(10, within(3 * error / 2));
  }
}
