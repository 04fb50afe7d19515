package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.beam.ParticleStore;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.verify.VerificationRun;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When particles take the fluid's place, and what they keep of it. */
class TakeOverTest {
  /** Two streams of argon run into each other at three times the speed of sound. */
  private static final String STREAMS =
      """
      grid.x = { min = 0, max = 0.1, cells = 100 }
      initial = { density = 1e15, velocity = ['2000 + 6600 * sin(20 * pi * x)'] }
      boundary = { x_min.ions = 'periodic', x_max.ions = 'periodic' }
      numerics.scheme = 'muscl'
      time.end = 6e-6
      """;

  private static final String CALM = "initial.velocity=['100 * sin(20 * pi * x)']";

  @Test
  void theyKeepTheFluidsChargeAndMomentum() {
    TimeStepper stepper = ParticlesTest.start(Cases.argon(STREAMS));
    Case input = Cases.argon(STREAMS);
    double speed = input.units().speed();
    while (!stepper.hasParticles()) {
      stepper.advance(input.schedule().end());
    }

    ParticleStore store = stepper.particles().get(0);
    ToDoubleFunction<IntToDoubleFunction> sum =
        value ->
            IntStream.range(0, store.count())
                .mapToDouble(n -> store.get(n, ParticleStore.WEIGHT) * value.applyAsDouble(n))
                .sum();
    assertThat(sum.applyAsDouble(n -> 1)).isCloseTo(0.1, within(1e-12));
    assertThat(sum.applyAsDouble(n -> store.velocity(n).x()) * speed / 0.1)
        .isCloseTo(2000, withinPercentage(0.5));
    // Free streams would cross at 1 / (20 π 6600) s.
    assertThat(input.units().time(stepper.particlesFrom().orElseThrow())).isBetween(1.5e-6, 3.2e-6);
  }

  @Test
  void theRunThenEndsAsOneWithParticlesFromItsStartDoesAndNotAsTheFluid() {
    double particles = width("particles");

    assertThat(width("auto")).isCloseTo(particles, withinPercentage(15));
    assertThat(width("fluid")).isLessThan(0.5 * particles);
  }

  /** The cells that the streams have run through each other in. */
  private static double width(String ions) {
    double[] density =
        new VerificationRun(Cases.argon(STREAMS, "numerics.ions=" + ions)).finish().density();
    return (double) Arrays.stream(density).filter(value -> value > 0.7).count();
  }

  @Test
  void aFluidWhosePathsDoNotCrossStaysOneToTheBit() {
    assertThat(new VerificationRun(Cases.argon(STREAMS, CALM)).finish().density())
        .isEqualTo(
            new VerificationRun(Cases.argon(STREAMS, CALM, "numerics.ions=fluid"))
                .finish()
                .density());
  }

  @Test
  void whoeverAsksForTheFluidIsToldOfACrossingThatIsLongOver() {
    String[] passing = {
      "numerics.ions=fluid",
      "boundary={ x_min.ions = 'absorbing', x_max.ions = 'absorbing' }",
      "initial.velocity=['3e4 + 6600 * sin(60 * pi * x)']",
      "time.end=5e-5"
    };
    VerificationRun run = new VerificationRun(Cases.argon(STREAMS, passing)).finish();

    assertThat(run.last().mass()).isLessThan(1e-4);
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("paths that cross"));
    assertThat(
            new VerificationRun(Cases.argon(STREAMS, CALM, "numerics.ions=fluid"))
                .finish()
                .warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"plasma.ion_temperature=0.1", "gas={ density = 1e19, charge_exchange = 5e-19 }"})
  void warmIonsAndAGasHaveThemFromTheStart(String key) {
    assertThat(ParticlesTest.start(Cases.argon(STREAMS, key)).particlesFrom()).hasValue(0);
  }

  @Test
  void thePapersEquationsAndAStoredRunOfAnEarlierFormatKeepTheFluid() {
    assertThat(Examples.load("riemann").problem().mayHaveParticles()).isFalse();
    assertThat(Cases.argon(STREAMS, "numerics.scheme=rusanov").problem().mayHaveParticles())
        .isFalse();
    assertThat(Cases.argon(STREAMS, "format=2").problem().mayHaveParticles()).isFalse();
    assertThat(Cases.argon(STREAMS).problem().mayHaveParticles()).isTrue();
  }

  @Test
  void theFluidIsRefusedForWhatItCannotDo() {
    assertThatThrownBy(
            () -> Cases.argon(STREAMS, "numerics.ions=fluid", "plasma.ion_temperature=0.1"))
        .hasMessageContaining("numerics.ions: the fluid cannot do warm ions");
    assertThatThrownBy(
            () -> Cases.argon(STREAMS, "numerics.ions=particles", "numerics.scheme=published"))
        .hasMessageContaining("numerics.scheme: the published scheme cannot do particles");
  }
}
