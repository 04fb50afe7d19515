package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.model.Quantity;
import bohm.model.SchemeKind;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases that invite a wrong result with no error. */
class SilentFaultsTest {
  private static final double ELEMENTARY_CHARGE = 1.602176634e-19;
  private static final double BOHM_SPEED =
      Math.sqrt(2 * ELEMENTARY_CHARGE / (39.948 * 1.66053906892e-27));
  private static final String STREAM =
      """
      grid.x = { min = 0, max = 0.01, cells = 20 }
      initial = { density = 1e15, velocity = [2400] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [2400] }
      boundary.x_max = { ions = 'absorbing', potential = -100 }
      time.end = 3e-6
      """;

  @TempDir Path temp;

  private Cli.Ended run(Case input) throws IOException {
    return Cli.run(
            "run",
            Files.writeString(temp.resolve("in.toml"), input.resolved()),
            "--output",
            temp.resolve("out"),
            "--force")
        .expect(0);
  }

  private double figure(String path) {
    return RunResults.of(temp.resolve("out")).get(path);
  }

  private static double deliveredEnergy(Case input) {
    double[] sum = {0};
    new VerificationRun(input)
        .advanceTo(
            input.schedule().end(),
            step ->
                sum[0] +=
                    step.dt()
                        * step.currents().get(1).current()
                        * step.currents().get(1).impactEnergy());
    return sum[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "upwind | x_max.potential=-110 + 100 * sin(2*pi*60e6*t)",
        "muscl | x_max.potential=-110 + 100 * sin(2*pi*60e6*t)",
        "rusanov | x_max.potential=if(mod(t, 1e-7) < 2e-8, -200, -20)",
        "muscl | x_max.potential=if(abs(t - 1e-6) < 2e-9, -5000, -20)",
        "muscl | x_min.density=1e15 * (1 + 40 * (mod(t, 2e-7) < 2e-9))",
        "upwind | x_min.density=1e15 * (1 + sin(2*pi*50e6*t))"
      })
  void theStepResolvesASurfaceValueAsATinyFixedOneDoes(String scheme, String value) {
    Case input = Cases.argon(STREAM, "numerics.scheme=" + scheme, "boundary." + value);
    Case fine = input.with(List.of("time.step=2e-10"));
    assertThat(deliveredEnergy(input)).isCloseTo(deliveredEnergy(fine), withinPercentage(3));
    assertThat(new VerificationRun(input).finish().surface("x_min").collected())
        .isCloseTo(
            new VerificationRun(fine).finish().surface("x_min").collected(), withinPercentage(1));
  }

  @Test
  void aRunDoesNotSettleBeforeALateBias() throws IOException {
    run(
        Cases.argon(
            STREAM,
            "grid.x.max=0.05",
            "grid.x.cells=100",
            "numerics.scheme=muscl",
            "boundary.x_max.potential=if(t < 2e-5, 0, -1000)",
            "time.end=1e-4",
            "time.steady_tolerance=1e-3"));
    assertThat(figure("surfaces.x_max.impact_energy"))
        .isCloseTo(1000 + Math.pow(2400 / BOHM_SPEED, 2), withinPercentage(1));
  }

  @Test
  void aRunDoesNotSettleWhileASmallBeamIsOnItsWay() throws IOException {
    Case input =
        Cases.box(
            "2",
            "plasma.debye_length=0.03",
            "grid={ x = { min = 0, max = 4, cells = 80 }, r = { min = 0, max = 1, cells = 20 } }",
            "initial={ density = 'x < 0.2', velocity = [1.4, 0] }",
            "boundary={ x_min = { ions = 'inflow', density = 1, velocity = [1.4, 0] }, x_max = { ions = 'absorbing', potential = -10 } }",
            "electrode=[{ name = 'plate', region = 'x > 0.2 && x < 0.3 && r > 0.05', potential = -10 }]",
            "time.end=4");
    assertThat(run(input.with(List.of("time.steady_tolerance=2e-3"))).out())
        .contains("have settled");
    assertThat(figure("surfaces.x_max.current"))
        .isCloseTo(
            new VerificationRun(input).finish().surface("x_max").current(), withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl", "rusanov"})
  void anOpenSideAtThePlasmasPotentialGivesTheBohmFlux(String scheme) {
    VerificationRun trial =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "numerics.scheme=" + scheme,
                    "grid.x.cells=100",
                    "initial.velocity=[0]",
                    "boundary.x_min={ ions = 'open', potential = 0 }",
                    "time.end=3e-5"))
            .finish();
    assertThat(trial.figure("surfaces.x_max.current"))
        .isCloseTo(ELEMENTARY_CHARGE * 1e15 * BOHM_SPEED, withinPercentage(1));
    assertThat(trial.figure("surfaces.x_max.impact_energy")).isBetween(90.0, 103.0);
  }

  @ParameterizedTest
  @CsvSource({"1e6, 1", "1e11, 3", "1e-10, 4"})
  void aSealedPocketHasThePotentialOfItsOwnDensity(double density, int ranks) throws IOException {
    Case input =
        Cases.argon(
            """
        grid = { x = { min = 0, max = 0.02, cells = 64 }, y = { min = 0, max = 0.02, cells = 64 } }
        boundary.x_max = { ions = 'absorbing', potential = -10000 }
        electrode = [{ name = 'shell', region = 'abs(hypot(x - 0.01, y - 0.01) - 0.004) < 0.001', potential = 'neumann', ions = 'wall' }]
        time.end = 0
        """,
            "initial.density=if(hypot(x - 0.01, y - 0.01) < 0.004, " + density + ", 1e15)");
    Cli.run(
            "run",
            Files.writeString(temp.resolve("in.toml"), input.resolved()),
            "--output",
            temp.resolve("out"),
            "--ranks",
            ranks)
        .expect(0);
    assertThat(Cli.lastField(temp.resolve("out"), "potential")[32 * 65])
        .isCloseTo(2 * Math.log(density / 1e15), within(2e-5));
  }

  /** With so few electrons, the potential is even, at the level where they balance the ions. */
  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void aNearlyEmptyClosedBoxFindsItsLevel(String scheme) {
    VerificationRun trial =
        new VerificationRun(
                Cases.box(
                    "48x40",
                    "plasma.debye_length=1",
                    "numerics.scheme=" + scheme,
                    "initial.density=1e-12 * (1 + x * y)"))
            .finish();
    assertThat(trial.errors(Quantity.POTENTIAL, 0, p -> Math.log(1.25e-12)).getMax())
        .isLessThan(1e-5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hypot(x - 0.49, y - 0.11 * round(y / 0.11)) < 0.006 && y > 0.05 | false",
        "x > 0.8 OR hypot(x - 0.5, y - 0.25) < 0.006 | true",
        "abs(x - 0.2 - 0.6 * y) < 0.008 | false",
        "x > 0.8 OR (abs(x - 0.5) < 0.002 && y > 0.3) | false",
        "x > 0.3 && x < 0.45 && y > 0.33 + 2 * (x - 0.3) | false",
        "hypot(x - 0.5, y - 0.5) < 0.2137 | false"
      })
  void checkAndRunRefuseAPartThatTheGridMisses(String region, boolean missed) throws IOException {
    Case input =
        Cases.box(
            "40x40",
            "time.end=0",
            "electrode=[{ name = 'wires', region = '"
                + region.replace("OR", "||")
                + "', potential = -50 }]");
    Path file = Files.writeString(temp.resolve("in.toml"), input.resolved());
    for (Cli.Ended ended :
        List.of(Cli.run("run", file, "--output", temp.resolve("out")), Cli.run("check", file))) {
      assertThat(ended.expect(missed ? 2 : 0).err().contains("that the grid misses at x = "))
          .isEqualTo(missed);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.013, 0.021", "0.025, 0.025"})
  void anInflowSpotThreeCellsWideCarriesItsCurrent(double y, double z) {
    VerificationRun trial =
        new VerificationRun(
                Cases.box(
                    "4x20x20",
                    "initial.density=0",
                    "boundary.x_min={ ions = 'inflow', density = 'hypot(y - 0.5 - "
                        + y
                        + ", z - 0.5 - "
                        + z
                        + ") < 0.075', velocity = ['2 + y', 0, 0] }",
                    "time.end=1e-3"))
            .finish();
    assertThat(trial.surface("x_min").current())
        .isCloseTo(-Math.PI * 0.075 * 0.075 * (2.5 + y), withinPercentage(0.5));
  }

  @Test
  void anInflowSpotOnTheAxisCarriesItsCurrent() {
    VerificationRun trial =
        new VerificationRun(
                Cases.box(
                    "4",
                    "grid.r={ min = 0, max = 1, cells = 20 }",
                    "initial={ density = 0 }",
                    "boundary.x_min={ ions = 'inflow', density = 'r < 0.08', velocity = [2, 0] }",
                    "time.end=1e-3"))
            .finish();
    assertThat(trial.surface("x_min").current())
        .isCloseTo(-2 * Math.PI * 0.08 * 0.08, withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void theResultIsContinuousAsASurfaceSlidesAcrossACentre(String scheme) {
    List<VerificationRun> trials =
        DoubleStream.of(-1e-5, -1e-9, 0, 1e-9, 1e-5)
            .mapToObj(
                shift ->
                    new VerificationRun(
                            Cases.box(
                                "100",
                                "numerics.scheme=" + scheme,
                                "plasma.debye_length=0.02",
                                "initial.velocity=[1.5]",
                                "boundary.x_min={ ions = 'inflow', density = 1, velocity = [1.5] }",
                                "electrode=[{ name = 'e', region = 'x > 0.905 + "
                                    + shift
                                    + "', potential = -100 }]",
                                "time.end=1"))
                        .finish())
            .toList();
    assertThat(trials)
        .allSatisfy(
            trial -> {
              assertThat(trial.surface("e").impactEnergy())
                  .isCloseTo(trials.get(0).surface("e").impactEnergy(), withinPercentage(1));
              assertThat(trial.surface("e").current()).isCloseTo(1.5, withinPercentage(1));
              assertThat((double) trial.last().step())
                  .isCloseTo((double) trials.get(0).last().step(), withinPercentage(10));
            });
  }

  @Test
  void theWakeOfARodIsWarnedOfAndASheathIsNot() {
    Case rod =
        Cases.argon(
            """
        grid = { x = { min = 0, max = 0.02, cells = 40 }, y = { min = -0.01, max = 0.01, cells = 40 } }
        initial = { density = 1e15, velocity = [5000, 0] }
        boundary = { x_min = { ions = 'inflow', density = 1e15, velocity = [5000, 0] }, x_max = { ions = 'absorbing' } }
        electrode = [{ name = 'rod', region = 'hypot(x - 0.008, y) < 0.002', potential = -100 }]
        time.end = 6e-6
        numerics = { scheme = 'muscl', ions = 'fluid' }
        """);
    VerificationRun run = new VerificationRun(rod).finish();
    assertThat(run.warnings())
        .anyMatch(text -> text.matches(".*paths that cross at x = .*numerics.ions.*"));
    assertThat(run.results().figures())
        .filteredOn(figure -> figure.isUnder("surfaces", "rod"))
        .isNotEmpty()
        .allMatch(figure -> figure.error() >= 0.999 * figure.value());
    assertThat(VerificationRun.of("sheath-1d", SchemeKind.MUSCL, Case.STEADY).warnings()).isEmpty();
  }
}
