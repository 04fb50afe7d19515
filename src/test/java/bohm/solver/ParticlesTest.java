package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.beam.ParticleStore;
import bohm.config.Case;
import bohm.grid.Partition;
import bohm.model.Quantity;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.verify.VerificationRun;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Particle ions against theory. */
class ParticlesTest {
  private static final String PERIODIC =
      "boundary={ x_min.ions = 'periodic', x_max.ions = 'periodic' }";
  private static final int U = ParticleStore.COLUMNS.indexOf("u");

  static Case box(String cells, String... overrides) {
    return Cases.box(
        cells,
        Stream.concat(
                Stream.of("numerics.scheme=muscl", "numerics.ions=particles"), Stream.of(overrides))
            .toArray(String[]::new));
  }

  static TimeStepper start(Case input) {
    World world = World.single();
    Partition whole = Partition.of(input.problem().grid(), 1).orElseThrow();
    TimeStepper stepper =
        new TimeStepper(new Plasma(world, input.problem(), whole, new PhaseTimer(world)));
    stepper.initialise();
    stepper.start();
    return stepper;
  }

  private static TimeStepper finished(Case input) {
    TimeStepper stepper = start(input);
    while (stepper.time() < input.schedule().end()) {
      stepper.advance(input.schedule().end());
    }
    return stepper;
  }

  /** The sum over the first species of a power of a velocity component, times the charge. */
  private static double moment(TimeStepper stepper, int d, int power) {
    ParticleStore store = stepper.particles().get(0);
    return IntStream.range(0, store.count())
        .mapToDouble(n -> store.get(n, ParticleStore.WEIGHT) * Math.pow(store.get(n, U + d), power))
        .sum();
  }

  private static double temperature(TimeStepper stepper) {
    double mean = moment(stepper, 0, 1) / moment(stepper, 0, 0);
    return moment(stepper, 0, 2) / moment(stepper, 0, 0) - mean * mean;
  }

  /** The ripple seeds every mode, since an exact lattice would stay one whatever the weights. */
  @ParameterizedTest
  @CsvSource({"0, 0.2", "0, 0.5", "0, 1.1", "1e-4, 2", "0.016, 0.2"})
  void aColdDriftingPlasmaStaysColdWhereTheGridDoesNotResolveTheDebyeLength(
      double eps, double mach) {
    TimeStepper end =
        finished(
            box(
                "64",
                "plasma.debye_length=" + eps,
                "numerics.particles=16",
                "initial.density=1 + 1e-4 * sin(500 * x * x)",
                "initial.velocity=[" + mach + "]",
                "time.end=8",
                PERIODIC));

    assertThat(temperature(end)).isLessThan(1e-6);
    // Each step is over half a cell at the speed of flow and sound, whatever the Debye length.
    assertThat((double) end.step()).isLessThan(8 * 64 * (1 + mach) / 0.5);
  }

  @Test
  void anEvenPlasmaHasAnEvenDensityOnAStretchedAxisymmetricGridBesideASolid() {
    Case input =
        box(
            "16",
            "grid.x.spacing=1 + 2 * x",
            "grid.r={ min = 0, max = 1, cells = 14, spacing = '1 + r' }",
            "numerics.particles=256",
            "initial.velocity=[0, 0]",
            "electrode=[{ name = 'ball', region = 'hypot(x - 0.5, r) < 0.27', potential = 'neumann', ions = 'wall' }]");

    DoubleSummaryStatistics errors =
        new VerificationRun(input).errors(Quantity.ION_DENSITY, 0, at -> 1);

    assertThat(errors.getAverage()).isLessThan(0.004);
    assertThat(errors.getMax()).isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void ionSoundHasItsFrequencyOnAStretchedGrid(double eps) {
    double quarter = 0.5 * Math.sqrt(1 + Math.PI * Math.PI * eps * eps);
    Case input =
        box(
            "48",
            "grid.x.spacing=1 + x",
            "plasma.debye_length=" + eps,
            "numerics.particles=64",
            "initial.density=1 + 0.01 * cos(pi * x)");
    VerificationRun run = new VerificationRun(input).advanceTo(3 * quarter, step -> {});

    // The density passes through its mean, and the velocity is at its greatest.
    assertThat(run.errors(Quantity.ION_DENSITY, 0, at -> 1).getAverage()).isLessThan(2e-4);
    assertThat(
            run.errors(
                    Quantity.VELOCITY, 0, at -> -0.01 * 0.5 / quarter * Math.sin(Math.PI * at.x()))
                .getAverage())
        .isLessThan(1e-4);
  }

  /** A rarefaction runs into the plasma, and the wall takes the flux 1/e. */
  @ParameterizedTest
  @ValueSource(doubles = {0.9515, 0.955, 0.9595})
  void aSheathFarThinnerThanACellGivesBohmsFluxAndTheWholeFall(double wall) {
    Case input =
        box(
            "100",
            "plasma.debye_length=1e-5",
            "numerics.particles=64",
            "electrode=[{ name = 'wall', region = 'x > " + wall + "', potential = -50 }]");
    VerificationRun run = new VerificationRun(input).advanceTo(0.4, step -> {});
    double before = run.surface("wall").collected();
    double[] power = {0};

    run.advanceTo(0.8, step -> power[0] += step.dt() * step.currents().get(0).power());

    double taken = run.surface("wall").collected() - before;
    assertThat(taken / 0.4).isCloseTo(Math.exp(-1), withinPercentage(2));
    // At the sheath's edge they have the speed of sound, and the potential is -1.
    assertThat(power[0] / taken).isCloseTo(49.5, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ions = 'open'",
        "ions = 'open', potential = 0",
        "ions = 'inflow', density = 1, velocity = [0]"
      })
  void aWarmPlasmaBetweenReservoirsKeepsItsStateAndTradesTheRandomFlux(String side) {
    Case input =
        box(
            "16",
            "plasma.ion_temperature=2",
            "numerics.particles=500",
            "boundary.x_min={" + side + "}",
            "boundary.x_max={" + side + "}",
            "time.end=3");
    TimeStepper stepper = start(input);
    double left = 0;
    while (stepper.time() < 3) {
      StepReport step = stepper.advance(3);
      left += step.dt() * step.currents().get(0).leaving();
    }

    assertThat(left / 3).isCloseTo(Math.sqrt(2 / (2 * Math.PI)), withinPercentage(2));
    assertThat(moment(stepper, 0, 0)).isCloseTo(1, withinPercentage(2));
    assertThat(temperature(stepper)).isCloseTo(2, withinPercentage(4));
  }

  @Test
  void aWarmInflowByItsCurrentBringsThatCurrent() {
    Case input =
        box(
            "16",
            "plasma.ion_temperature=2",
            "initial.density=0",
            "numerics.particles=256",
            "boundary.x_min={ ions = 'inflow', current_density = 0.7, potential = 0 }",
            "boundary.x_max={ ions = 'absorbing', potential = -30 }");
    double[] entered = {0};

    new VerificationRun(input)
        .advanceTo(
            1,
            step ->
                entered[0] +=
                    step.dt()
                        * (step.currents().get(0).leaving() - step.currents().get(0).current()));

    assertThat(entered[0]).isCloseTo(0.7, withinPercentage(0.5));
  }

  @Test
  void aRarefactionLeavesThroughAnOpenSideAsInAnEndlessPlasma() {
    Case input =
        box(
            "128",
            "plasma.debye_length=1e-3",
            "boundary.x_min.ions=open",
            "boundary.x_max={ ions = 'absorbing', potential = -20 }",
            "numerics.particles=64");

    VerificationRun run = new VerificationRun(input).advanceTo(2, step -> {});

    assertThat(
            run.errors(
                    Quantity.ION_DENSITY,
                    0,
                    at -> at.x() < 0.9 ? Math.exp((1 - at.x()) / 2 - 1) : Double.NaN)
                .getAverage())
        .isLessThan(0.012);
  }

  @Test
  void anEvenPlasmaGyratesAtItsCyclotronFrequency() {
    Case input =
        box(
            "8",
            "magnetic.field=[0, 0, 3]",
            "initial.velocity=[0.5]",
            "numerics.particles=4",
            PERIODIC);
    VerificationRun run = new VerificationRun(input);

    for (double turn : new double[] {0.5, 2, 4}) {
      run.advanceTo(turn / 3, step -> {});
      assertThat(run.errors(Quantity.VELOCITY, 0, at -> 0.5 * Math.cos(turn)).getMax())
          .isLessThan(2e-3);
    }
  }

  @Test
  void anEmittingSurfaceBeyondItsLimitPassesChildsCurrent() {
    double child = 4.0 / 9 * Math.sqrt(2) * 0.01 * Math.pow(1000, 1.5) / (0.9 * 0.9);
    Case input =
        box(
            "200",
            "plasma.debye_length=0.1",
            "plasma.region=x > 0.99",
            "initial.density=0",
            "numerics.particles=32",
            "boundary.x_max={ ions = 'absorbing', potential = -1000 }",
            "electrode=[{ name = 'anode', region = 'x < 0.1', potential = 0, emission = { current_density = "
                + 2 * child
                + ", energy = 0.01 } }]");
    VerificationRun run = new VerificationRun(input).advanceTo(0.3, step -> {});
    double before = run.surface("x_max").collected();

    run.advanceTo(0.6, step -> {});

    assertThat((run.surface("x_max").collected() - before) / 0.3)
        .isCloseTo(child, withinPercentage(3));
  }

  @Test
  void inAClosedBoxWithIonisationTheirNumberStaysBoundedAndTheirChargeAndTemperatureAreKept() {
    Case input =
        box(
            "12",
            "grid.r={ min = 0, max = 1, cells = 8 }",
            "initial.velocity=[0, 0]",
            "plasma.ion_temperature=1",
            "ionisation.rate=exp(2 * t)",
            "numerics.particles=40",
            "time.end=3");
    TimeStepper stepper = start(input);
    StepReport step;
    int most = 0;
    do {
      step = stepper.advance(3);
      most = Math.max(most, stepper.particles().get(0).count());
    } while (stepper.time() < 3);

    assertThat(most).isBetween(2 * 40 * 96, (int) (2.1 * 40 * 96));
    assertThat(Cases.total(step)).isCloseTo(Math.PI, within(1e-9));
    assertThat(step.mass() / Math.PI).isCloseTo(1 + 0.5 * Math.expm1(6), withinPercentage(1));
    assertThat(temperature(stepper)).isCloseTo(1, withinPercentage(10));
  }

  @Test
  void particlesThatTheFieldPressesOnToAWallStayInThePlasma() {
    Case input =
        box(
            "20x6",
            "boundary.x_max={ ions = 'wall', potential = -3 }",
            "electrode=[{ name = 'rod', region = 'hypot(x - 0.4, y - 0.5) < 0.2', potential = -3, ions = 'wall' }]",
            "numerics.particles=32",
            "time.end=1");
    double start = moment(start(input), 0, 0);

    assertThat(moment(finished(input), 0, 0)).isCloseTo(start, within(1e-12));
  }

  @Test
  void aFixedStepInWhichSoundCrossesACellIsRefused() {
    assertThatThrownBy(() -> finished(box("20", "time.step=0.06")))
        .hasMessageContaining("sound crosses more than a cell");
  }

  @Test
  void anEdgeAtTheEndIsFoundToAMillionthOfAStepAndNoCloser() {
    DoubleSummaryStatistics steps = new DoubleSummaryStatistics();
    new VerificationRun(
            box(
                "20",
                "numerics.particles=4",
                "boundary.x_max={ ions = 'absorbing', potential = 'if(t < 0.1, -20, -5)' }"))
        .advanceTo(0.1, step -> steps.accept(step.dt()));

    assertThat(steps.getMin() / steps.getMax()).isBetween(1e-7, 1e-5);
  }

  /** With weights in proportion to the radius at the start, the rms is 0.8 to 1. */
  @Test
  @Tag("slow")
  void aWarmPlasmaStaysEvenOnTheAxis() {
    VerificationRun run =
        new VerificationRun(
            box(
                "8",
                "grid.r={ min = 0, max = 1, cells = 16, spacing = '1 + 10*r' }",
                "plasma.ion_temperature=1",
                "numerics.particles=128"));
    DescriptiveStatistics axis = new DescriptiveStatistics();
    for (int n = 1; n <= 20; n++) {
      Arrays.stream(run.advanceTo(0.1 * n, step -> {}).density(), 0, 8).forEach(axis::addValue);
    }
    assertThat(axis.getMean()).isCloseTo(1, within(0.1));
    assertThat(axis.getStandardDeviation()).isLessThan(0.6);
  }
}
