package bohm.solver;

import static bohm.solver.ArgonCases.CHARGE;
import static bohm.solver.ArgonCases.FLOATING;
import static bohm.solver.ArgonCases.ION_CURRENT;
import static bohm.solver.ArgonCases.SLAB;
import static bohm.solver.ArgonCases.STREAM;
import static bohm.solver.ArgonCases.TEMPERATURE;
import static bohm.solver.ArgonCases.THERMAL;
import static bohm.solver.ArgonCases.argon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.grid.Axis;
import bohm.model.Quantity;
import bohm.results.Figure;
import bohm.solver.ArgonCases.Run;
import bohm.verify.VerificationRun;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Floating surfaces, with their drives and capacitors. */
class CircuitTest {
  /** The mean potential at which a waveform in its phase, with a mean of zero, draws no current. */
  private static double selfBias(DoubleUnaryOperator waveform) {
    double mean =
        IntStream.range(0, 4000)
            .mapToDouble(
                n -> Math.exp(waveform.applyAsDouble(2 * Math.PI * (n + 0.5) / 4000) / TEMPERATURE))
            .average()
            .orElseThrow();
    return FLOATING - TEMPERATURE * Math.log(mean);
  }

  @ParameterizedTest
  @ValueSource(strings = {"muscl", "upwind"})
  void aWallFloatsInStepsAsLongAsWithAGivenPotential(String scheme) {
    Run floating = Run.of(argon(STREAM, "time.end=3e-5", "numerics.scheme=" + scheme));
    Run given =
        Run.of(
            argon(
                STREAM,
                "time.end=3e-5",
                "numerics.scheme=" + scheme,
                "boundary.x_max.potential=" + FLOATING));
    assertThat(floating.last("potential_x_max")).isCloseTo(FLOATING, within(0.01));
    assertThat(floating.rows().size()).isLessThanOrEqualTo(given.rows().size() + 2);
  }

  @Test
  @Tag("slow")
  void aDriveOfNoAmplitudeLeavesTheFloatingPotential() {
    Run run = Run.of(argon(STREAM, "boundary.x_max.drive=0 * sin(1e7 * t)", "time.end=3e-5"));
    assertThat(run.last("potential_x_max")).isCloseTo(FLOATING, within(0.01));
  }

  /**
   * With a constant current of ions, C dV/dt = I − I exp((V − Vf) / T) is linear in exp(−V / T).
   * The sheath's own capacitance is a thousandth of C.
   */
  @Test
  void aCapacitorChargesAsTheCircuitsEquationSays() {
    Run run =
        Run.of(
            argon(
                STREAM,
                "plasma.potential=20",
                "boundary.x_max.capacitance=5e-6",
                "time.end=1.2e-4"));
    for (int row = 200; row < run.rows().size(); row += 200) {
      double decay = Math.exp(-ION_CURRENT * run.at(row, "time") / (5e-6 * TEMPERATURE));
      double exact =
          -TEMPERATURE * Math.log(decay + (1 - decay) * Math.exp(-(20 + FLOATING) / TEMPERATURE));
      assertThat(run.at(row, "potential_x_max")).isCloseTo(exact, within(0.1));
    }
    assertThat(run.last("potential_x_max")).isGreaterThan(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sine | 30 * sin(2 * pi * 5e6 * t)",
        "peaks | 15 * cos(2 * pi * 5e6 * t) + 10 * cos(4 * pi * 5e6 * t) + 5 * cos(6 * pi * 5e6 * t)",
        "square | 'if(mod(5e6 * t, 1) < 0.25, 30, -10) * min(1, t / 1e-6)'"
      })
  @Tag("slow")
  void theSelfBiasOfAWaveformIsExactWithoutItsPeriodGiven(String shape, String drive) {
    DoubleUnaryOperator waveform =
        switch (shape) {
          case "sine" -> phase -> 30 * Math.sin(phase);
          case "peaks" ->
              phase -> 15 * Math.cos(phase) + 10 * Math.cos(2 * phase) + 5 * Math.cos(3 * phase);
          default -> phase -> phase < Math.PI / 2 ? 30 : -10;
        };
    assertThat(
            new VerificationRun(argon(STREAM, "boundary.x_max.drive=" + drive))
                .finish()
                .figure("surfaces.x_max.potential"))
        .isCloseTo(selfBias(waveform), withinPercentage(0.2));
  }

  @Test
  @Tag("slow")
  void particlesGiveTheSameBiasThoughTheRunEndsWithinAPeriod() {
    Case input =
        argon(
            STREAM,
            "numerics.ions=particles",
            "boundary.x_max.drive=30 * sin(2 * pi * 5e6 * t)",
            "time.end=8.07e-6");
    assertThat(new VerificationRun(input).finish().figure("surfaces.x_max.potential"))
        .isCloseTo(selfBias(phase -> 30 * Math.sin(phase)), withinPercentage(0.5));
  }

  /**
   * By itself this capacitor would take twenty thousand periods to move by one electron
   * temperature.
   */
  @Test
  void aLargeCapacitorReachesItsBiasInTwentyPeriods() {
    Case input =
        argon(
            STREAM,
            "plasma.density=1e13",
            "boundary.x_max.drive=20 * sin(2 * pi * 2e6 * t)",
            "boundary.x_max.capacitance=2.5e-3",
            "time.period=5e-7",
            "time.end=1e-5");
    assertThat(new VerificationRun(input).finish().figure("surfaces.x_max.potential"))
        .isCloseTo(
            selfBias(phase -> 20 * Math.sin(phase)) + TEMPERATURE * Math.log(100),
            withinPercentage(0.5));
  }

  /**
   * Two like electrodes in antiphase can have no bias, and no direct current can give them a common
   * one.
   */
  @Test
  @Tag("slow")
  void capacitorsAroundAFloatingPlasmaKeepTheSumOfTheirCharges() {
    VerificationRun run =
        new VerificationRun(
                argon(
                    SLAB,
                    "plasma.potential=floating",
                    "boundary.x_min={ potential = 'floating', drive = '20 * sin(2e7 * pi * t)' }",
                    "boundary.x_max={ potential = 'floating', drive = '-20 * sin(2e7 * pi * t)' }"))
            .finish();
    assertThat(run.figure("surfaces.x_min.potential")).isCloseTo(0, within(0.3));
    assertThat(run.figure("surfaces.x_max.potential")).isCloseTo(0, within(0.3));
  }

  private static Case charging(double capacitance, double end) {
    return argon(
        STREAM,
        "boundary.x_max.drive=30 * sin(4e6 * t)",
        "boundary.x_max.capacitance=" + capacitance,
        "time.end=" + end);
  }

  /** The reference integrates the capacitor's charge, with and without a saturation. */
  @Test
  void theErrorOfACapacitorThatChargesAboveThePlasmaCoversTheSaturation() {
    double capacitance = 6e-7;
    double end = 4e-6;
    double miss = 0;
    double[] voltages = {0, 0};
    for (double t = 0, dt = 1e-11; t < end; t += dt) {
      for (int n = 0; n < 2; n++) {
        double above =
            Math.min(n == 0 ? 0 : 500, (30 * Math.sin(4e6 * t) + voltages[n]) / TEMPERATURE);
        voltages[n] += dt * (ION_CURRENT - CHARGE * 1e15 * THERMAL * Math.exp(above)) / capacitance;
      }
      miss += (voltages[0] - voltages[1]) * dt / end;
    }
    VerificationRun run = new VerificationRun(charging(capacitance, end)).finish();
    Figure potential =
        run.results().figures().get(run.results().indexOf("surfaces.x_max.potential"));
    assertThat(TEMPERATURE * potential.error()).isBetween(miss, 2 * miss);
  }

  @Test
  void aCapacitorThatWouldChargeFarMoreSlowlyIsRefusedAndASmallOneIsNot() {
    assertThatThrownBy(new VerificationRun(charging(1e-4, 1e-6)).finish()::results)
        .hasMessageContaining("saturation current");
    assertThat(new VerificationRun(charging(1e-8, 1e-6)).finish().results().figures())
        .allMatch(figure -> figure.error() == 0);
  }

  /** At saturation, the crest brings a sixth of the electrons that the ions need. */
  @Test
  void aSelfBiasWhoseCrestIsTooShortForItsElectronsIsRefused() {
    Case input =
        argon(
            STREAM,
            "boundary.x_max.drive=30 * (abs(mod(t, 1e-7) - 5e-8) < 1e-10)",
            "time.period=1e-7",
            "time.end=2e-6");
    assertThatThrownBy(new VerificationRun(input).finish()::results)
        .hasMessageContaining("saturation current");
  }

  /** The plasma's net charge comes from its cells, and each capacitor's from its voltage. */
  @ParameterizedTest
  @ValueSource(strings = {"fluid", "particles"})
  @Tag("slow")
  void chargeAddsUpOverThePlasmaTheSurfacesAndTheCircuit(String ions) {
    Case input =
        Case.parse(
            Cases.REACTOR,
            "reactor.toml",
            List.of("boundary.x_min.capacitance=1e-10", "numerics.ions=" + ions));
    Run run = Run.of(input);

    List<String> names = List.of("x_min", "x_max", "r_max", "probe", "ring");
    double taken =
        -names.stream().mapToDouble(name -> run.charge("electron_current_" + name)).sum();
    double error = 1e-4 * taken;
    double landed = names.stream().mapToDouble(name -> run.last("collected_" + name)).sum();
    assertThat(netCharge(run.run()) - netCharge(new VerificationRun(input)))
        .isCloseTo(taken - landed, within(error));
    assertThat(Math.abs(taken - landed)).isGreaterThan(100 * error);
    assertThat(names.stream().mapToDouble(run::passed).sum()).isCloseTo(0, within(error));
    assertThat(run.passed("probe")).isCloseTo(0, within(error));
    double voltage =
        run.last("potential_x_max")
            - 15 * Math.cos(4e7 * 2e-7)
            - (run.at(0, "potential_x_max") - 15);
    assertThat(run.passed("x_max")).isCloseTo(2e-11 * voltage, within(error));
    assertThat(Math.abs(run.passed("x_max"))).isGreaterThan(100 * error);
  }

  /** That of the ions and electrons in the cells of an axisymmetric grid. */
  private static double netCharge(VerificationRun run) {
    double[] ions = run.density();
    double[] electrons = run.values(Quantity.ELECTRON_DENSITY, 0);
    Axis x = run.grid().axis(0);
    Axis r = run.grid().axis(1);
    return CHARGE
        * 1e15
        * IntStream.range(0, ions.length)
            .mapToDouble(
                c -> (ions[c] - electrons[c]) * x.measure(c % x.cells()) * r.measure(c / x.cells()))
            .sum();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boundary.x_min.drive=1 | only a floating surface has one",
        "boundary.x_max.drive=1e6 * t | does not repeat",
        "boundary.x_max.drive=x | x_max.drive",
        "boundary.x_max.capacitance=-1 | at least 0",
        "boundary.x_max={ potential = 'floating', drive = 1, capacitance = 0 } | no drive passes",
        "plasma.potential=floating | nothing joins the plasma to earth",
        "plasma.potential=x | plasma.potential"
      })
  void aCircuitThatCannotWorkIsRefused(String override, String message) {
    assertThatThrownBy(() -> argon(STREAM, override)).hasMessageContaining(message);
  }
}
