package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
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
