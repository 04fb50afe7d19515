package bohm.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.model.CrossSectionCurve;
import bohm.simulation.CaseCheck;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A figure that may be wrong has a ± that covers it, or is refused; a right one has neither. */
class DoubtfulFiguresTest {
  /** The ions enter with 1.2 eV. */
  private static final String STREAM =
      """
      grid.x = { min = 0, max = 0.01, cells = 30 }
      initial = { density = 1e15, velocity = [2400] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [2400] }
      boundary.x_max = { ions = 'absorbing', potential = -100 }
      time.end = 2e-5
      """;

  private static final String STEADY_STREAM = STREAM.replace("time.end = 2e-5", "steady = {}");

  private static final String ENERGY = "surfaces.x_max.impact_energy";
  private static final String CURRENT = "surfaces.x_max.current";

  @TempDir Path temp;

  private Cli.Ended run(Case input, Object... options) throws IOException {
    Path file = Files.writeString(temp.resolve("in.toml"), input.resolved());
    return Cli.run(
        Stream.concat(
                Stream.of("run", file, "--force", "--output", temp.resolve("out")),
                Stream.of(options))
            .toArray());
  }

  private RunResults results(Case input) throws IOException {
    run(input).expect(0);
    return RunResults.of(temp.resolve("out"));
  }

  private static VerificationRun finish(Case input) {
    return new VerificationRun(input).finish();
  }

  private static Figure figure(VerificationRun run, String path) {
    return run.results().figures().get(run.results().indexOf(path));
  }

  @Test
  void theEnergyThatUpwindLosesIsInItsError() throws IOException {
    RunResults upwind = results(Cases.argon(STREAM));
    assertThat(upwind.get(ENERGY)).isLessThan(0.97 * 101.2);
    double lost = 101.2 - upwind.get(ENERGY);
    assertThat(upwind.gridError(ENERGY).orElseThrow()).isBetween(lost, 3 * lost);
    RunResults muscl = results(Cases.argon(STREAM, "numerics.scheme=muscl"));
    assertThat(muscl.get(ENERGY)).isCloseTo(101.2, withinPercentage(3));
    assertThat(muscl.gridError(ENERGY).orElseThrow())
        .isBetween(Math.abs(muscl.get(ENERGY) - 101.2), 1.0);
  }

  /** Ions that drift through ten free paths in an even field land with the fall over one. */
  @Test
  void theErrorOfASteadyFluidInAGasCoversTheTrueEnergy() {
    VerificationRun fluid =
        finish(
            Cases.argon(
                STEADY_STREAM,
                "plasma.potential=200",
                "initial.density=1e6",
                "gas={ density = 2e21, charge_exchange = 5e-19 }",
                "boundary.x_min.density=1e6",
                "boundary.x_min.potential=0"));
    double energy = fluid.figure(ENERGY);
    assertThat(energy).isLessThan(7);
    assertThat(energy + 2 * figure(fluid, ENERGY).error()).isBetween(9.5, 14.0);
  }

  /** The cathode's potential swings by a tenth, so the flow is never steady. */
  @Test
  void theErrorOfAFluidInAGasCoversTheTrueEnergyInTimeToo() {
    VerificationRun fluid =
        finish(
            Cases.argon(
                STREAM,
                "plasma.potential=200",
                "initial.density=1e6",
                "numerics={ scheme = 'muscl', ions = 'fluid' }",
                "gas={ density = 2e21, charge_exchange = 5e-19 }",
                "boundary.x_min.density=1e6",
                "boundary.x_min.potential=0",
                "boundary.x_max.potential=-100 + 10 * sin(2 * pi * t / (10*us))",
                "numerics.ions=fluid",
                "time.end=10*us"));
    double energy = fluid.figure(ENERGY);
    assertThat(energy).isLessThan(7);
    assertThat(energy + 2 * figure(fluid, ENERGY).error()).isCloseTo(10, withinPercentage(5));
    Figure mean = figure(fluid, "surfaces.x_max.mean_impact_energy");
    assertThat(2 * (mean.value() + mean.error())).isCloseTo(10, withinPercentage(8));
  }

  /** With a constant frequency, speeds are spread exponentially, and those that land have 3! K. */
  @Test
  void aFallingCrossSectionPutsTheTrueEnergyFurtherAboveTheFluids() {
    double[] energies = DoubleStream.iterate(1e-4, energy -> 1.05 * energy).limit(400).toArray();
    double[] areas = Arrays.stream(energies).map(energy -> 1 / Math.sqrt(energy)).toArray();
    assertThat(DriftEnergy.ratio(new CrossSectionCurve(energies, areas), 1))
        .isCloseTo(6, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 10, 15})
  void theErrorOfAnUnresolvedSheathCoversTheFiguresOfAFineGrid(int cells) throws IOException {
    String[] pulse = {
      "numerics.scheme=muscl",
      "plasma.debye_length=0.005",
      "boundary.x_max={ ions = 'absorbing', potential = '-5 - 200*min(1, t/0.002)' }",
      "time.end=0.02"
    };
    VerificationRun fine = finish(Cases.box("100", pulse));
    RunResults coarse = results(Cases.box(String.valueOf(cells), pulse));
    for (String path : List.of(CURRENT, ENERGY)) {
      assertThat(coarse.get(path))
          .isCloseTo(fine.figure(path), within(coarse.gridError(path).orElseThrow()));
    }
  }

  @Test
  void aRefusedRunKeepsItsStateAndHasNoResults() throws IOException {
    Case input = Cases.argon(STREAM, "boundary.x_max.potential=-3000");
    assertThat(run(input, "--ranks", 2).expect(1).err())
        .contains("boundary.x_min", "the sheath reaches back", "move that side back");
    assertThat(Cli.text(temp.resolve("out/summary.json"))).doesNotContain("impact_energy");
    assertThat(Cli.run("resume", temp.resolve("out")).expect(1).out()).contains("Resuming from");
  }

  @Test
  void aStopIsNoFailureThoughItsStateHasNoResults() throws IOException {
    Case input = Cases.argon(STREAM, "boundary.x_max.potential=-3000");
    assertThat(run(input, "--max-steps", 500).out())
        .contains("Stopped at", "there are no results", "the sheath reaches back");
  }

  @Test
  void aWallAtThePlasmasPotentialIsRefusedButNotAPulseThatStartsThere() throws IOException {
    assertThatThrownBy(finish(Cases.argon(STREAM, "boundary.x_max.potential=0"))::results)
        .hasMessageContaining("x_max takes ions from the plasma, but lies at or above");
    Case pulse = Cases.argon(STREAM, "boundary.x_max.potential=-100*min(1, t/1e-6)");
    assertThat(run(pulse).expect(0).err()).doesNotContain("warning");
  }

  @Test
  void anAnodeIsRefusedBeforeTheRunThoughOnlyAPulseRaisesIt() throws IOException {
    Case input = Cases.argon(STREAM, "boundary.x_max.potential=-100 + 400*sin(pi*t/2e-5)");
    assertThat(run(input).expect(2).err()).contains("x_max lies above the plasma's potential");
    assertThat(temp.resolve("out")).doesNotExist();
  }

  @Test
  void aPlasmaThatHasGoneLeavesNoPocketAndNoWallAtItsPotential() throws IOException {
    Case drained =
        Cases.box(
            "60",
            "plasma.debye_length=0.01",
            "initial.density=abs(x - 0.4) < 0.1",
            "boundary.x_min={ ions = 'absorbing', potential = -200 }",
            "boundary.x_max={ ions = 'absorbing', potential = -5 }",
            "time.end=1.5");
    assertThat(run(drained).expect(0).err()).doesNotContain("warning");
  }

  @Test
  void electronsThatNeutraliseABeamBeyondABarrierAreRefused() {
    Case input =
        Cases.box(
            "40x12",
            "plasma.debye_length=0.02",
            "initial={ density = 'x < 0.2', velocity = [3, 0] }",
            "grid.y.max=0.1",
            "boundary.x_min={ ions = 'inflow', density = 1, velocity = [3, 0] }",
            "boundary.y_max={ ions = 'wall', potential = 'if(abs(x - 0.4) < 0.15, -100, -1)' }",
            "boundary.x_max={ ions = 'absorbing', potential = -1 }",
            "time.end=0.4");
    assertThatThrownBy(finish(input)::results).hasMessageContaining("fill a pocket");
    assertThat(finish(input.with(List.of("plasma.region=x < 0.4"))).figure(CURRENT)).isPositive();
  }

  @Test
  void raysThatEnterBelowTheBohmSpeedAreInDoubtByAnElectronTemperature() {
    VerificationRun run =
        finish(
            Cases.argon(
                STEADY_STREAM,
                "grid.x.cells=64",
                "boundary.x_min.velocity=[2000]",
                "beam={ rays = 200, plasma = 'rays' }"));
    assertThat(figure(run, ENERGY).error()).isCloseTo(1, within(1e-9));
    assertThat(run.gridError(ENERGY)).isGreaterThanOrEqualTo(2 - 1e-9);
  }

  @Test
  void aTableOfCrossSectionsThatStillFallsMustReachTheIonsEnergy() throws IOException {
    Path table = temp.resolve("exchange.csv");
    String gas =
        "gas={ density = 1e18, energy_frame = 'laboratory', charge_exchange = '%s' }"
            .formatted(table);
    Files.writeString(table, "eV,m2\n5,6e-19\n10,5e-19\n");
    assertThatThrownBy(() -> CaseCheck.check(Cases.argon(STREAM, gas)))
        .hasMessageContainingAll("gas.charge_exchange", "ends at 10 eV", "reach 101.2 eV");
    Files.writeString(table, "eV,m2\n5,5e-19\n10,5e-19\n");
    assertThat(CaseCheck.check(Cases.argon(STREAM, gas))).isFalse();
  }
}
