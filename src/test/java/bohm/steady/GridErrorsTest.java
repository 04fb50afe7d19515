package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.parallel.World;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.verify.VerificationRun;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridErrorsTest {
  /** On 480 x 160 cells in place of 180 x 60, the current is 38.16 mA. */
  @Test
  void theErrorBarHoldsWhereTheCoarseGridsAgreeByChance() {
    VerificationRun run =
        new VerificationRun(
                Case.read(Path.of("src/test/resources/three-electrodes.toml"), List.of()))
            .finish();
    double error = Math.abs(run.figure("planes.exit.current") - 38.16e-3);
    assertThat(run.gridError("planes.exit.current")).isBetween(error, 5 * error);
  }

  /** With an accuracy of 2%, Bohm finds 756 ± 6 µA. */
  @Test
  void aSmallGridHasAnErrorBarAndATinyOneDoubtsAllOfEachFigure() {
    String current = "planes.exit.current";
    VerificationRun small =
        new VerificationRun(
                Examples.load("ion-source", "steady={}", "grid.x.cells=20", "grid.r.cells=10"))
            .finish();
    assertThat(small.gridError(current))
        .isBetween(Math.abs(small.figure(current) - 756e-6), 250e-6);
    VerificationRun tiny =
        new VerificationRun(
                Examples.load("ion-source", "steady={}", "grid.x.cells=14", "grid.r.cells=8"))
            .finish();
    assertThat(tiny.gridError(current)).isCloseTo(tiny.figure(current), withinPercentage(1));
    assertThat(tiny.warnings()).anyMatch(warning -> warning.contains("as large as the figures"));
  }

  /**
   * The knife edge of this tetrode has a like place in its cell on the grid and its half, which
   * agree on the angle to 5%. Finer grids give far less.
   */
  @Test
  @Tag("slow")
  void theErrorBarCoversWhatThePlaceOfAnEdgeInItsCellDoes() {
    String angle = "planes.exit.y.rms_angle";
    Case input = Case.read(Path.of("src/test/resources/tetrode.toml"), List.of());
    VerificationRun given = new VerificationRun(input).finish();
    List<String> finer = List.of("grid.x.cells=384", "grid.r.cells=128", "beam.rays=30000");
    double fine = new VerificationRun(input.with(finer)).finish().figure(angle);
    assertThat(given.figure(angle) - fine).isBetween(0.1 * fine, given.gridError(angle));
  }

  /**
   * Ions that are born at rest follow the least ripple of the potential. A correction that the
   * fluid has not answered leaves such ripples, and can move the current by 15%.
   */
  @Test
  @Tag("slow")
  void theResultsOfACorrectedFluidAreThoseThatItsIterationsSettledOn() {
    String current = "planes.exit.current";
    Case input = Examples.load("hydrogen-source");
    World world = World.single();
    SteadySolver solver = SteadySolvers.initialised(world, input);
    while (!solver.hasEnded()) {
      solver.advance();
    }
    Figure settled =
        solver.figures().stream().filter(one -> one.name().equals(current)).findAny().orElseThrow();
    Results results = solver.results();
    assertThat(results.figures().get(results.indexOf(current)).value())
        .isCloseTo(settled.value(), withinPercentage(2));
  }

  /**
   * The rims of these two lie where a plain stencil would miss their tips, and the emittance by 11
   * and 30%.
   */
  @ParameterizedTest
  @ValueSource(ints = {11, 16})
  @Tag("slow")
  void theEmittanceFromAKnifeEdgeIsWithinThreePerCentOfThatOnFourTimesTheCells(int seed) {
    String emittance = "planes.exit.y.emittance";
    VerificationRun coarse =
        new VerificationRun(RandomSource.of(RandomSource.Kind.PLAIN, seed, 16)).finish();
    VerificationRun fine =
        new VerificationRun(
                RandomSource.of(RandomSource.Kind.PLAIN, seed, 64).with(List.of("beam.rays=9984")))
            .finish();
    assertThat(coarse.figure(emittance)).isCloseTo(fine.figure(emittance), withinPercentage(3));
  }
}
