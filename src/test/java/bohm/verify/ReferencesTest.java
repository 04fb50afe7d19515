package bohm.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Examples;
import bohm.model.SchemeKind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The references against figures known from elsewhere, and the quick checks of the suite. */
class ReferencesTest {
  @Test
  void theRiemannShockHasItsKnownSpeed() {
    assertThat(RiemannSolution.of(0.5).middleVelocity()).isCloseTo(0.347436, within(1e-6));
    assertThat(RiemannSolution.of(0.5).shockSpeed()).isCloseTo(1.188695, within(1e-6));
  }

  @Test
  void theSolitonAndTheSheathHaveTheirKnownSizes() {
    assertThat(new SagdeevSheath(1.2).solitonPeak()).isCloseTo(0.5243855, within(1e-7));
    assertThat(
            1e-2
                / Math.sqrt(5)
                * new SagdeevSheath(1.25).sheath(500 + Math.log(5)).lastCrossing(-1))
        .isCloseTo(0.3661, within(1e-4));
  }

  @Test
  void theShippedSolitonStartsAsTheExactOne() {
    double[] exact = new VerificationRun(WaveChecks.solitonCase(SchemeKind.MUSCL, 800)).density();
    assertThat(new VerificationRun(Examples.load("soliton")).density())
        .containsExactly(exact, within(2e-4));
  }

  @Test
  void theRadialExplosionStartsAsThePlaneRiemannProblem() {
    RiemannSolution plane = RiemannSolution.of(0.1);
    assertThat(RadialExplosion.at(0.005, 4000).velocity().applyAsDouble(0.505))
        .isCloseTo(plane.middleVelocity(), withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"colliding-shocks", "soliton", "dispersion", "expansion"})
  void aQuickCheckPasses(String name) {
    List<Suite.Row> rows = new ArrayList<>();
    Suite.run(List.of(name), false, rows::add);
    assertThat(rows).isNotEmpty().allMatch(row -> row.result().passes());
    assertThat(rows).isNotEmpty();
  }

  @Test
  void aLargeErrorALowOrderAndANanAllMiss() {
    assertThat(CheckResult.converging("", new double[] {4, 1}, 1, 2).passes()).isTrue();
    assertThat(
            List.of(
                CheckResult.bounded("", 2, 1),
                CheckResult.bounded("", Double.NaN, 1),
                CheckResult.converging("", new double[] {3, 1}, 1, 2)))
        .noneMatch(CheckResult::passes);
  }
}
