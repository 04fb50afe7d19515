package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.io.ResultsJson;
import bohm.model.Quantity;
import bohm.results.Figure;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DielectricChargingTest {
  private static final String COATED =
      """
      grid.x = { min = 0, max = 0.01, cells = 50 }
      initial = { density = 'if(x < 0.005, 1e15, 0)', velocity = [3000] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [3000] }
      boundary.x_max.potential = 0
      dielectric = [{ name = 'wall', region = 'x > 0.00807', permittivity = 4 }]
      time.end = 2e-5
      """;

  /** The flux of 2 eV electrons to a surface, over their density. */
  private static final double THERMAL =
      Math.sqrt(1.602176634e-19 * 2 / (2 * Math.PI * 9.1093837e-31));

  /** At first the electrons' current is eighty times the ions'. */
  @Test
  void aWallFindsItsFloatingPotentialInTheStepsThatTheIonsAllow() {
    VerificationRun wall = new VerificationRun(Cases.argon(COATED)).finish();
    double floating = 2 * Math.log(3000 / THERMAL);
    assertThat(wall.figure("surfaces.wall.potential")).isCloseTo(floating, within(0.01));
    VerificationRun metal =
        new VerificationRun(
                Cases.argon(
                    COATED,
                    "dielectric=[]",
                    "electrode=[{ name = 'wall', region = 'x > 0.00807', potential = %s }]"
                        .formatted(floating)))
            .finish();
    assertThat((double) wall.steps()).isCloseTo((double) metal.steps(), withinPercentage(3));
  }

  /** The electrode behind the wall rises to 200 V at the start, and the wall lies in the plasma. */
  private static VerificationRun lifted(String... overrides) {
    return new VerificationRun(
        Cases.argon(
                COATED,
                "initial.density=1e15",
                "dielectric.wall.permittivity=20",
                "boundary.x_max.potential=200",
                "time.max_step=2e-8")
            .with(List.of(overrides)));
  }

  @Test
  void aWallAboveThePlasmaTakesTheSaturationCurrentAndIsRefusedIfItStaysThere() {
    VerificationRun run = lifted("time.end=2e-7").finish();
    double charge =
        Arrays.stream(run.values(Quantity.SURFACE_CHARGE, 0)).sum()
            - run.surface("wall").collected();
    assertThat(charge * Cases.argon(COATED).units().charge())
        .isCloseTo(-1.602176634e-19 * 1e15 * THERMAL * 2e-7, withinPercentage(2));
    assertThatThrownBy(lifted("time.end=2e-6").finish()::results)
        .hasMessageContaining("wall lies above the plasma for 2");
  }

  /** The saturation current charges the wall's 92 nF/m² to 200 V in 0.48 µs. */
  @Test
  void theTimeAboveThePlasmaIsInTheErrorOfAWallsFigures() {
    Results results = lifted().finish().results();
    Figure collected = results.figures().get(results.indexOf("surfaces.wall.collected"));
    assertThat(collected.error() / collected.value())
        .isCloseTo(2 * 0.48 / 20, withinPercentage(15));
  }

  /** These ions are twice as fast as the electrons' flux over their density. */
  @ParameterizedTest
  @ValueSource(strings = {"dielectric.wall.permittivity=4", "boundary.x_max.potential='floating'"})
  void aSteadyWallThatTakesMoreIonsThanElectronsCanComeIsRefused(String wall) {
    Case input =
        Cases.argon(
            COATED.replace("time.end = 2e-5", "steady = true").replace("3000", "5e5"), wall);
    Case own = wall.startsWith("boundary") ? input.with(List.of("dielectric=[]")) : input;
    assertThatThrownBy(() -> new VerificationRun(own).finish().results())
        .hasMessageContaining("stays above the plasma");
  }

  /**
   * The reference is a separate particle code. With no field in the ring, the tilt is five times
   * that.
   */
  @Test
  @Tag("slow")
  void aQuartzRingTiltsTheIonsAtAWafersEdge(@TempDir Path temp) throws IOException {
    Path file =
        Files.writeString(
            temp.resolve("ring.toml"),
            """
   units = 'SI'
   plasma = { density = 1e16, electron_temperature = 3, ion_mass = 39.95 }
   grid.x = { min = '2*mm', max = '9.5*mm', cells = 30 }
   grid.y = { min = '6*mm', max = '18*mm', cells = 30 }
   initial = { density = 'if(x < 4*mm, 1e16, 0)', velocity = [2950, 0] }
   boundary.x_min = { ions = 'inflow', density = 1e16, velocity = [2950, 0] }
   time = { end = '2*us', period = '1/13.56e6' }
   dielectric = [{ name = 'ring', region = 'x > 6*mm && x <= 9*mm && y >= 12*mm', permittivity = 3.8 }]
   distribution = [{ name = 'edge', surface = 'wafer', region = 'abs(y - 11*mm) < 0.2*mm' }]
   [[electrode]]
   name = 'wafer'
   region = 'x > 9*mm || (x > 6*mm && y < 12*mm)'
   potential = 'floating'
   drive = '100*sin(2*pi*13.56e6*t)'
   """);
    Cli.run("run", file, "--output", temp.resolve("run")).expect(0);
    double tilt =
        ResultsJson.flatten(Cli.summary(temp.resolve("run")).found().orElseThrow())
            .get("distributions.edge.tilt");
    assertThat(Math.toDegrees(tilt)).isCloseTo(2.2, withinPercentage(15));
  }

  /** A layer with a large capacitance stays far below the plasma, where it has no electrons. */
  @ParameterizedTest
  @ValueSource(strings = {"scheme=upwind", "scheme=muscl", "ions=particles"})
  void aWallKeepsEveryIonThatItTakes(String numerics) {
    Case input =
        Cases.argon(
            COATED,
            "numerics." + numerics,
            "boundary.x_min.potential=0",
            "boundary.x_max.potential=-300",
            "dielectric.wall.permittivity=1000",
            "time.end=2e-6");
    VerificationRun run = new VerificationRun(input).finish();
    assertThat(run.surface("wall").collected()).isPositive();
    assertThat(Arrays.stream(run.values(Quantity.SURFACE_CHARGE, 0)).sum())
        .isCloseTo(run.surface("wall").collected(), withinPercentage(1e-10));
    assertThat(run.figure("surfaces.wall.charge"))
        .isCloseTo(
            input.units().charge() * run.surface("wall").collected(), withinPercentage(1e-10));
  }
}
