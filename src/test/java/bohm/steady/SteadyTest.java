package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.Bohm;
import bohm.RunResults;
import bohm.Snapshot;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.model.Steady;
import bohm.results.Figure;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyTest {
  private static final String STREAM =
      """
      grid.x = { min = 0, max = 0.02, cells = 80 }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [3000] }
      boundary.x_max = { ions = 'absorbing', potential = -100 }
      [steady]
      """;

  @TempDir Path temp;

  private Cli.Ended run(Case input, Object... options) throws IOException {
    return Cli.run(
        "run",
        Files.writeString(temp.resolve("in.toml"), input.resolved()),
        "--output",
        temp.resolve("out"),
        "--force",
        Cli.words(options));
  }

  @ParameterizedTest
  @CsvSource({"ion-source, 40x18, 1.5e-6", "multi-aperture-grid, 16x12x12, 4e-6"})
  @Tag("slow")
  void theResultIsThatOfALongRunInTime(String example, String cells, double end) {
    String[] given = example.equals("ion-source") ? Devices.sourceOn(40, 18) : new String[0];
    Case shipped =
        Examples.load(
            example,
            Stream.concat(Stream.of(given), Stream.of("beam=false", "plane=[]"))
                .toArray(String[]::new));
    String[] counts = cells.split("x", -1);
    Case input =
        shipped.with(
            IntStream.range(0, counts.length)
                .mapToObj(
                    d -> "grid." + shipped.problem().grid().axis(d).name() + ".cells=" + counts[d])
                .toList());
    VerificationRun steady = new VerificationRun(input.with(List.of("steady={}"))).finish();
    VerificationRun slow =
        new VerificationRun(
                input.with(List.of("steady=false", "numerics.ions=fluid", "time.end=" + end)))
            .finish();
    double inflow = -slow.surface("x_min").current();
    assertThat(slow.last().currents())
        .allSatisfy(
            surface ->
                assertThat(steady.surface(surface.name()).current())
                    .isCloseTo(
                        surface.current(),
                        within(2e-3 * Math.abs(surface.current()) + Steady.NO_CURRENT * inflow)));
  }

  /**
   * The truth is extrapolated from grids two and four times as fine, at the first order that they
   * show.
   */
  @Test
  @Tag("slow")
  void theDiodesGridErrorIsWithinAFactorOfThreeOfTheTrueOne() {
    List<VerificationRun> trials =
        IntStream.of(120, 240, 480)
            .mapToObj(
                n ->
                    new VerificationRun(
                            Cases.fluid("diode", "grid.x.cells=" + n, "grid.r.cells=" + n * 7 / 12))
                        .finish())
            .toList();
    String current = "surfaces.x_max.current";
    double truth = 2 * trials.get(2).figure(current) - trials.get(1).figure(current);
    assertThat(trials.get(1).gridError(current) / Math.abs(trials.get(1).figure(current) - truth))
        .isBetween(1 / 3.0, 3.0);
    assertThat(trials.get(1).warnings()).isEmpty();
    assertThat(trials.get(0).gridError(current))
        .isGreaterThan(Math.abs(trials.get(0).figure(current) - truth));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boundary.x_min.velocity=[1000] | slower than the Bohm speed",
        "boundary.x_min.velocity=[2100] | slower than the Bohm speed",
        "boundary.x_max.potential=50 | turned back",
        "electrode=[{ name = 'a', region = 'abs(x - 0.01) < 0.001', potential = -30 }, { name = 'b', region = 'x > 0.015', potential = 'floating' }] | no ions reach b",
        "boundary.x_max={ ions = 'wall' } | turned back"
      })
  void aCaseWithNoSteadyStateFailsWithASnapshotAndTheCause(String change, String cause)
      throws IOException {
    assertThat(run(Cases.argon(STREAM, change, "beam=false")).expect(1).err())
        .contains("no steady state", cause, "fields/step_");
    assertThat(Snapshot.list(temp.resolve("out"))).hasSize(1);
    assertThatThrownBy(() -> RunResults.of(temp.resolve("out"))).hasMessageContaining("failed");
    Cli.run("resume", temp.resolve("out")).expect(1);
  }

  @Test
  void aClosedBoxThatDrainsFailsAndAnEmptyOneIsSolved() throws IOException {
    assertThat(
            run(Cases.argon(STREAM, "boundary.x_min={ ions = 'wall' }", "initial.density=1e15"))
                .expect(1)
                .err())
        .contains("no ions flow in");
    run(Cases.argon(STREAM, "boundary.x_min={ potential = -300 }")).expect(0);
    assertThat(Cli.lastField(temp.resolve("out"), "potential")[0])
        .isCloseTo(-300 + 200 / 160.0, within(0.1));
  }

  @Test
  void aValueThatDependsOnTimeNeedsAnEndToBeTakenAt() {
    String ramp = "boundary.x_max.potential=-100 * t";
    assertThatThrownBy(() -> Cases.argon(STREAM, ramp))
        .hasMessageContainingAll("argon.toml:5", "boundary.x_max", "time.end");
    assertThat(
            new VerificationRun(Cases.argon(STREAM, ramp, "time.end=2"))
                .finish()
                .figure("surfaces.x_max.potential"))
        .isCloseTo(-200, within(1e-9));
    assertThatThrownBy(() -> Cases.argon(STREAM, "numerics.scheme=rusanov"))
        .hasMessageContaining("cannot find a steady state");
  }

  @ParameterizedTest
  @CsvSource({"x_min, x_max", "x_max, x_min"})
  void anInflowByCurrentAndEnergyGivesANeutralPlasma(String from, String to) {
    VerificationRun trial =
        new VerificationRun(
                Case.parse(
                    "units = 'SI'\nplasma = { electron_temperature = 3, ion_mass = 4, ion_charge = 2 }\ngrid.x = { min = 0, max = 0.004, cells = 200 }\n[steady]",
                    "in.toml",
                    List.of(
                        "boundary."
                            + from
                            + "={ ions = 'inflow', current_density = 50, energy = 7 }",
                        "boundary." + to + "={ ions = 'absorbing', potential = -200 }")))
            .finish();
    assertThat(trial.figure("surfaces." + to + ".current")).isCloseTo(50, withinPercentage(0.2));
    assertThat(trial.figure("surfaces." + to + ".impact_energy"))
        .isCloseTo(407, withinPercentage(0.2));
    assertThat(trial.figure("surfaces." + to + ".power"))
        .isCloseTo(50 * 407 / 2.0, withinPercentage(0.4));
    assertThat(trial.figure("surfaces." + from + ".potential")).isCloseTo(0, within(1e-4));
  }

  @Test
  void aColdStartOnAWideSheathTakesFewNewtonIterations() throws IOException {
    run(Cases.argon(
            STREAM,
            "grid.x.max=0.6",
            "grid.x.cells=2000",
            "initial.density=1e15",
            "boundary.x_max.potential=-50000"))
        .expect(0);
    assertThat(
            Arrays.stream(Cli.history(temp.resolve("out")).column("newton_iterations"))
                .max()
                .orElseThrow())
        .isLessThan(60);
  }

  static Stream<Case> devices() {
    String beam = "plane=[{ name = 'exit', x = 0.8 }]";
    String[] common = {
      Case.STEADY,
      "initial.density=0",
      "boundary.x_max={ ions = 'absorbing', potential = -200 }",
      "steady.tolerance=0.02"
    };
    Case flat =
        Cases.box("66x18", common)
            .with(
                List.of(
                    "grid.x.spacing=1 + x",
                    "boundary.x_min={ ions = 'inflow', density = 1, velocity = [1.5, 0.3], potential = 0 }",
                    "boundary.y_min.ions=periodic",
                    "boundary.y_max.ions=periodic",
                    "boundary.y_min.potential=periodic",
                    "boundary.y_max.potential=periodic",
                    "electrode=[{ name = 'bar', region = 'abs(x - 0.3) < 0.06 && abs(y - 0.5) > 0.3', potential = -10 }]"));
    Case cube =
        Cases.box("33x9x10", common)
            .with(
                List.of(
                    "boundary.x_min={ ions = 'inflow', density = 1, velocity = [1.5, 0, 0], potential = 0 }",
                    "electrode=[{ name = 'plate', region = 'abs(x - 0.3) < 0.06 && hypot(y, z) > 0.6', potential = -10 }]"));
    return Stream.of(
        flat.with(List.of("beam=false")),
        cube.with(List.of("beam=false")),
        flat.with(
            List.of(beam, "beam.rays=600", "beam.temperature=0.3", "magnetic.field=[1, 0, 3]")),
        cube.with(List.of(beam, "beam.rays=900", "beam.temperature=0.3")),
        Cases.box("20x14x15", common)
            .with(
                List.of(
                    beam,
                    "beam.rays=900",
                    "steady.tolerance=1e-6",
                    "boundary.x_min={ ions = 'inflow', density = 1, velocity = [1.5, 0, 0], potential = 0 }",
                    "electrode=[{ name = 'sharp', region = 'abs(x - 0.5) < 0.17 && hypot(y, z) > 0.2 + x', potential = -10 }]")),
        Examples.load(
            "ion-source", Devices.sourceOn(40, 18, "beam.rays=500", "steady.tolerance=0.02")),
        Cases.argon(STREAM, "steady.tolerance=0.02", "plane=[{ name = 'exit', x = 0.02 }]"),
        Devices.read("slow-ecr", "beam.rays=300", "steady.tolerance=0.02"),
        Devices.read(
            "high-lens",
            "grid.x.cells=100",
            "grid.r.cells=20",
            "boundary.x_min.potential=0",
            "beam.rays=300",
            "steady.tolerance=0.02"),
        Devices.read(
            "triode",
            "grid.x.cells=62",
            "grid.r.cells=12",
            "steady.tolerance=0.03",
            "beam.rays=300",
            "magnetic.field=[1, 0]",
            "initial.density=0",
            "boundary.x_min.density=if(r < 2*mm, n0, 0)"),
        Devices.read(
            "negative",
            "grid.x.cells=60",
            "grid.r.cells=30",
            "beam.rays=200",
            "steady.tolerance=0.02"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("devices")
  @Tag("slow")
  void stopsAndChangingRanksGiveTheBitsOfOneRank(Case input) throws IOException {
    Path straight = temp.resolve("straight");
    Path out = temp.resolve("out");
    Cli.run(
            "run",
            Files.writeString(temp.resolve("in.toml"), input.resolved()),
            "--output",
            straight)
        .expect(0);
    long tenth = Cli.summary(straight).state().steps() / 10;
    run(input, "--ranks", 4, "--max-steps", 1).expect(75);
    Cli.run("resume", out, "--ranks", 3, "--max-steps", tenth).expect(75);
    Cli.run("plot", out).expect(0);
    Cli.run("resume", out, "--ranks", 1, "--max-steps", tenth).expect(75);
    Cli.run("resume", out, "--ranks", 6).expect(0);
    Cli.assertSameSteadyRun(out, straight);
    Cli.run("resume", out, "--ranks", 2).expect(0);
    Cli.assertSameSteadyRun(out, straight);
  }

  @Test
  void theApiRunsASteadyCaseAndReadsItsResults() {
    Bohm.load(Path.of("configs/sheath-1d.toml")).set("numerics.scheme", "muscl").steady().run(temp);
    RunResults results = RunResults.of(temp);
    assertThat(results.get("surfaces.x_max.current")).isCloseTo(6.25, withinPercentage(0.2));
    assertThat(results.gridError("surfaces.x_max.impact_energy")).isPresent();
    assertThatThrownBy(() -> results.get("surfaces.anode.current"))
        .hasMessageContaining("surfaces.x_max.power");
  }

  @Test
  void aRunPrintsItsTableAndTheReportOpensWithIt() throws IOException {
    assertThat(run(Cases.argon(STREAM)).expect(0).out())
        .containsPattern("x_max +480\\.\\d ± [\\d.]+ mA/m² +(102|101.\\d) ± [\\d.]+ eV")
        .contains("80 cells, sweep");
    Cli.run("plot", temp.resolve("out")).expect(0);
    assertThat(Cli.text(temp.resolve("out/report.html")))
        .containsSubsequence(
            "<h2>Results", "x_max</td><td>480.", "<h2>Fields", "alt=\"Convergence\"");
  }

  @ParameterizedTest
  @CsvSource({"-9500, false", "-5000, false", "-1000, false", "-1000, true"})
  void aBeamThatIsSlowedDownStillSettles(double collector, boolean rays) {
    VerificationRun trial =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "boundary.x_min={ ions = 'inflow', current_density = 1e-3, energy = 10000, potential = -10000 }",
                    "boundary.x_max.potential=" + collector,
                    // The fluid misses the field in the half cell at the inflow: here 7 eV.
                    "grid.x.cells=640",
                    "beam=" + rays))
            .finish();
    assertThat(trial.figure("surfaces.x_max.current")).isCloseTo(1e-3, withinPercentage(0.2));
    assertThat(trial.figure("surfaces.x_max.impact_energy"))
        .isCloseTo(-collector, withinPercentage(1));
  }

  /** The ions enter with 1.86 eV, and would fall through 100 V from a neutral plasma. */
  @Test
  void theErrorOfAnEnergyCoversWhatAShallowSheathAtTheInflowTakes() {
    VerificationRun trial = new VerificationRun(Cases.argon(STREAM, "grid.x.max=5*mm")).finish();
    String path = "surfaces.x_max.impact_energy";
    Figure energy = trial.results().figures().get(trial.results().indexOf(path));
    double lacking = 101.86 - trial.figure(path);
    assertThat(lacking).isBetween(2.0, 6.0);
    assertThat(trial.figure(path) * energy.error() / energy.value())
        .isCloseTo(lacking, withinPercentage(5));
  }

  /** By Child and Langmuir, this sheath is 3 mm wide at 100 V and 40 mm at 3 kV. */
  @ParameterizedTest
  @CsvSource({"-100, false", "-3000, false", "-3000, true"})
  void aSheathThatReachesTheInflowIsRefused(double wall, boolean rays) {
    VerificationRun trial =
        new VerificationRun(Cases.argon(STREAM, "boundary.x_max.potential=" + wall, "beam=" + rays))
            .finish();
    if (wall < -100) {
      assertThatThrownBy(trial::results).hasMessageContaining("reaches back to x_min");
    } else {
      assertThat(trial.figure("surfaces.x_max.impact_energy"))
          .isCloseTo(101.2, withinPercentage(3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl", "rusanov"})
  void aRunInTimeGivesThePowerOfItsLastStep(String scheme) {
    VerificationRun trial =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "steady=false",
                    "initial.density=0",
                    "time.end=1e-4",
                    "numerics.scheme=" + scheme))
            .finish();
    assertThat(trial.figure("surfaces.x_max.power"))
        .isCloseTo(
            1.602176634e-19 * 1e15 * 3000 * trial.figure("surfaces.x_max.impact_energy"),
            withinPercentage(1));
  }
}
