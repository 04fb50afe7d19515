package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.io.ResultsJson;
import bohm.io.Summary;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefinementTest {
  private static final String SHEATH = "src/test/resources/sheath.toml";
  private static final String ENERGY = "surfaces.x_max.impact_energy";

  @TempDir Path temp;

  private static List<String> sheath(double accuracy) {
    return List.of(
        "grid.x={ min = 0, max = 1.5 }",
        "steady.accuracy=" + accuracy,
        "steady.tolerance=1e-6",
        "steady.figures=['" + ENERGY + "']");
  }

  private static List<String> options(double accuracy) {
    return Cli.set(sheath(accuracy).toArray(String[]::new));
  }

  /** The ions enter at Mach 1.5 and fall by 50 electron temperatures. */
  @Test
  void aTighterAccuracyTakesAFinerGridAndIsMet() {
    long cells = 0;
    for (double accuracy : new double[] {1e-2, 1e-4}) {
      VerificationRun run =
          new VerificationRun(Case.read(Path.of(SHEATH), sheath(accuracy))).finish();
      assertThat(run.figure(ENERGY)).isCloseTo(51.125, withinPercentage(100 * accuracy));
      assertThat(run.gridError(ENERGY)).isLessThanOrEqualTo(accuracy * run.figure(ENERGY));
      assertThat(run.grid().cells()).isGreaterThan(cells);
      cells = run.grid().cells();
    }
  }

  @Test
  void aFinishedRunGoesOnToATighterAccuracyAsIfItHadBeenAskedForIt() {
    Path whole = temp.resolve("whole");
    Path resumed = temp.resolve("resumed");
    Cli.run("run", SHEATH, options(1e-4), "--output", whole).expect(0);
    Cli.run("run", SHEATH, options(1e-2), "--output", resumed).expect(0);
    Cli.run("resume", resumed, Cli.set("steady.accuracy=1e-4")).expect(0);
    Summary summary = Cli.summary(resumed);
    assertThat(summary.results()).isEqualTo(Cli.summary(whole).results());
    assertThat(summary.layout().grid()).containsExactly((int) summary.layout().cells());
  }

  @Test
  void aFurtherGridHasHalfAsManyCellsAgain() {
    Case input = Case.read(Path.of(SHEATH), sheath(1e-2));
    long cells = new VerificationRun(input).finish().grid().cells();
    VerificationRun further =
        new VerificationRun(input.with(List.of("steady.further_grids=1"))).finish();
    assertThat(further.grid().cells()).isEqualTo(cells * 3 / 2);
  }

  /** The uncorrected fluid differs from its rays by just under 1% here, and its angle by 1.5%. */
  @Test
  @Tag("slow")
  void aWarmDiodeAskedForOnePerCentIsWithinThatOfAFinerSolution() {
    Case input = RandomSource.withoutCells(Cases.device("diode"), 0.01);
    VerificationRun run = new VerificationRun(input).finish();
    VerificationRun finer = new VerificationRun(RandomSource.finerThan(run, input)).finish();
    RandomSource.FIGURES.forEach(
        name -> assertThat(run.figure(name)).isCloseTo(finer.figure(name), withinPercentage(1)));
  }

  /** The noise of so few rays is no reason for a finer grid. */
  @Test
  @Tag("slow")
  void tooFewRaysAreMadeUpForByMoreRaysAndNotByMoreCells() {
    Case input = Examples.load("ion-source");
    long usual = new VerificationRun(input).finish().grid().cells();
    assertThat(new VerificationRun(input.with(List.of("beam.rays=60"))).finish().grid().cells())
        .isLessThan(10 * usual);
  }

  @Test
  void aFigureThatTheCaseLacksIsRefused() {
    Cli.Ended ended =
        Cli.run(
            "run",
            SHEATH,
            options(1e-2),
            Cli.set("steady.figures=['surfaces.x_max.curent']"),
            "--output",
            temp.resolve("run"));
    assertThat(ended.expect(2).err()).contains("did you mean \"surfaces.x_max.current\"");
  }

  @Test
  @Tag("slow")
  void aRunWithRaysThatIsStoppedOnEachGridHasTheSameBitsOnOtherRanks() {
    List<String> keys =
        Cli.set(
            "grid={ x = { min = 0, max = '12*mm' }, r = { min = 0, max = '7*mm' } }",
            "beam.rays=500",
            "steady.accuracy=0.007");
    Path whole = temp.resolve("whole");
    Path stopped = temp.resolve("stopped");
    assertThat(Cli.run("run", "benchmarks/diode.toml", keys, "--output", whole).expect(0).out())
        .contains("so the run goes on with");
    Cli.Ended ended =
        Cli.run("run", "benchmarks/diode.toml", keys, "--output", stopped, "--max-steps=250");
    for (int ranks = 2; ended.code() == 75; ranks = 3 - ranks) {
      ended = Cli.run("resume", stopped, "--max-steps=70", "--ranks=" + ranks);
    }
    ended.expect(0);
    assertThat(Cli.summary(stopped).gridError()).isEqualTo(Cli.summary(whole).gridError());
    Cli.assertSameSteadyRun(stopped, whole);
  }

  @Test
  @Tag("slow")
  void aRunThatLacksTheMemoryForItsNextGridGivesWhatItReachedAndGoesOnWithMore() {
    Path output = temp.resolve("run");
    List<String> keys =
        Cli.set(
            "grid={ x = { min = 0, max = '150*mm', cells = 1000 }, r = { min = 0, max = '15*mm', cells = 100 } }",
            "steady.figures=['planes.exit.y.rms_angle']",
            "beam.rays=200",
            "steady.accuracy=0.0005");
    Cli.Ended ended =
        Cli.call(Cli.java("-Xmx100m"), "run", "benchmarks/lens.toml", keys, "--output", output);
    assertThat(ended.expect(75).out())
        .contains("the memory is too small", "planes.exit.y.rms_angle has a ± of", "MB in all");
    assertThat(ResultsJson.flatten(Cli.summary(output).results()))
        .containsKey("planes.exit.y.rms_angle");
    assertThat(Cli.run("resume", output, "--max-steps=1").expect(75).out())
        .contains("so the run goes on with");
  }
}
