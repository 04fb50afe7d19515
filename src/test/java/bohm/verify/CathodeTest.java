package bohm.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CathodeTest {
  private static final double GAP = 0.01;

  /** Child's law for electrons gives this current density for 1 V over 1 m. */
  private static final double PERVEANCE = 2.333_95e-6;

  private static final double REST_ENERGY = 510_998.95;

  private static Case diode(String... overrides) {
    String text = Examples.resource("verify/cathode.toml").replace("rays = 100", "");
    return Case.parse(text, "cathode.toml", List.of(overrides));
  }

  private static VerificationRun run(String... overrides) {
    return new VerificationRun(diode(overrides)).finish();
  }

  private static double child(double voltage, double gap) {
    return PERVEANCE * Math.pow(voltage, 1.5) / (gap * gap);
  }

  private static void assertCurrent(VerificationRun run, double expected) {
    String path = "surfaces.x_max.current";
    assertThat(Math.abs(run.figure(path) + expected)).isLessThan(run.gridError(path));
    assertThat(-run.figure(path)).isCloseTo(expected, withinPercentage(0.5));
  }

  /** The virtual cathode lies from a twentieth of a cell to ten cells out. */
  @ParameterizedTest
  @CsvSource({"1000, 10, 0.1, 64", "20, 5, 0.1, 64", "20, 5, 0.1, 256", "100, 100, 0.2, 64"})
  void aWarmCathodeAtItsLimitGivesLangmuirsCurrent(
      double voltage, double overLimit, double temperature, int cells) {
    double emitted = overLimit * child(voltage, GAP);
    VerificationRun run =
        run(
            "grid.x.cells=" + cells,
            "boundary.x_max.potential=" + voltage,
            "electrode.cathode.emission={ current_density = %s, temperature = %s }"
                .formatted(emitted, temperature));
    double feed = emitted * 8 / (9 * PERVEANCE);
    // A half-Maxwellian, which is Langmuir's problem.
    DoubleUnaryOperator energies = e -> Math.exp(-e / temperature) / temperature;
    VirtualCathode exact = new VirtualCathode(GAP, voltage, energies, 24 * temperature, feed);
    assertCurrent(run, emitted * exact.passing());
  }

  /** Child's law holds on both sides of the point where the particles stop. */
  @ParameterizedTest
  @CsvSource({"1000, 0.01, 1024", "20, 0.2, 64", "20, 0.2, 128", "20, 0.2, 512"})
  void aColdCathodeAtItsLimitGivesChildsCurrentFromItsVirtualCathode(
      double voltage, double energy, int cells) {
    double emitted = 5 * child(voltage, GAP);
    double passing = 0;
    for (int n = 0; n < 20; n++) {
      double stop = Math.sqrt(child(energy, 1) / (2 * emitted - passing));
      passing = child(voltage + energy, GAP - stop);
    }
    assertCurrent(
        run(
            "grid.x.cells=" + cells,
            "boundary.x_max.potential=" + voltage,
            "electrode.cathode.emission={ current_density = %s, energy = %s }"
                .formatted(emitted, energy)),
        passing);
  }

  @ParameterizedTest
  @CsvSource({"0.3", "0.7", "0.97"})
  void aCathodeBelowItsLimitPassesAllThatItEmits(double share) {
    double emitted = share * child(1000, GAP);
    assertThat(
            -run("grid.x.cells=64", "constants.emitted=" + emitted)
                .figure("surfaces.x_max.current"))
        .isCloseTo(emitted, withinPercentage(1e-6));
  }

  /** The flux of a half-Maxwellian carries T along the normal, and T across it. */
  @Test
  void aHalfMaxwellianCarriesTwiceItsTemperatureAndClimbsByBoltzmannsLaw() {
    String emission = "electrode.cathode.emission={ current_density = 1e-9, temperature = 2%s }";
    assertThat(
            run(emission.formatted(", energy = 3"), "boundary.x_max.potential=1")
                .figure("surfaces.x_max.impact_energy"))
        .isCloseTo(1 + 3 + 2 * 2, withinPercentage(0.5));
    assertThat(
            run(emission.formatted(""), "boundary.x_max.potential=-3")
                .figure("surfaces.x_max.current"))
        .isCloseTo(-1e-9 * Math.exp(-1.5), withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({"beam.temperature", "electrode.cathode.emission.temperature"})
  void aWarmDiscHasTheEmittanceOfItsRadiusAndTemperature(String key) {
    VerificationRun run =
        run(
            "grid.x.cells=21",
            "grid.r={ min = 0, max = '5*mm', cells = 10 }",
            "electrode.cathode.emission.current_density='if(r < 2*mm, 1e-3, 0)'",
            key + "=0.1",
            "plane=[{ name = 'exit', x = '9*mm' }]");
    assertThat(run.figure("planes.exit.y.emittance_normalised"))
        .isCloseTo(2e-3 / 2 * Math.sqrt(0.1 / REST_ENERGY), withinPercentage(0.5));
  }

  /** A field across the gap gives a momentum of eBx along the cathode, within the layer too. */
  @Test
  void raysFromALimitedCathodeKeepTheirCanonicalMomentum() {
    VerificationRun run =
        run(
            "grid.x.cells=21",
            "grid.y={ min = 0, max = '2*mm', cells = 2 }",
            "boundary.y_min.ions=periodic",
            "boundary.y_max.ions=periodic",
            "magnetic.field=[0, 0, 1e-3]",
            "plane=[{ name = 'exit', x = '10*mm' }]");
    double momentum = Math.sqrt(1000 * (1000 + 2 * REST_ENERGY)) / 299_792_458;
    assertThat(run.figure("planes.exit.y.mean_angle"))
        .isCloseTo(Math.asin(1e-3 * GAP / momentum), withinPercentage(0.5));
  }

  /** The layer is many cells wide, and its rays drift into other blocks as they cross it. */
  @Test
  @Tag("slow")
  void aLayerThatSpansSeveralRanksGivesTheSameBits(@TempDir Path temp) throws IOException {
    Cli.assertResumesToTheSameBits(
        diode(
            "grid.x={ min = '-0.5*mm', max = '10*mm', cells = 96, spacing = '1 + (x / mm)^2' }",
            "grid.y={ min = 0, max = '12*mm', cells = 48 }",
            "beam.rays=1000",
            "plane=[{ name = 'exit', x = '9*mm' }]",
            "steady.tolerance=0.01",
            "boundary.x_max.potential=20",
            "electrode.cathode.emission={ current_density = 10, temperature = 0.1 }"),
        temp,
        steps -> 1);
  }

  /**
   * Electrons from the cathode and ions from the anode cancel some of each other's charge. By
   * Langmuir's double layer, each current is then 1.865 times Child's.
   */
  @Test
  void twoLimitedSurfacesThatFaceEachOtherGiveTheBipolarCurrent() {
    VerificationRun run =
        run(
            "grid.x={ min = '-0.5*mm', max = '10.5*mm', cells = 128 }",
            "species=[{ name = 'e', mass = 'electron_mass', charge = -1 }, { name = 'p', mass = 1 }]",
            "electrode=[{ name = 'cathode', region = 'x < 0', potential = 0, emission = { species = 'e', current_density = 1e4, energy = 1e-3 } }, { name = 'anode', region = 'x > 10*mm', potential = 1000, emission = { species = 'p', current_density = 200, energy = 1e-3 } }]");
    assertThat(-run.figure("surfaces.anode.species.e.current"))
        .isCloseTo(1.865 * child(1000, GAP), withinPercentage(2));
  }

  /** Protons of 1 eV enter a gap of 50 cells. */
  private static VerificationRun injected(double current, double voltage) {
    List<String> overrides =
        List.of(
            "species=[{ name = 'p', mass = 1 }]",
            "grid.x.cells=50",
            "beam.rays=200",
            "emitter.input.current=" + current,
            "boundary.x_max.potential=" + voltage);
    return new VerificationRun(
            Case.parse(Examples.resource("verify/gap.toml"), "gap.toml", overrides))
        .finish();
  }

  /** Child's limit is 17 A/m², and the virtual cathode lies a tenth of a cell out. */
  @Test
  void anEmitterWhoseVirtualCathodeLiesInItsFirstCellIsRefused() {
    assertThatThrownBy(injected(100, -1000)::results)
        .hasMessageContaining("does not resolve the virtual cathode");
  }

  @Test
  void anAppliedFieldMayTurnAnEmittersBeamBackInItsFirstCell() {
    assertThat(injected(1e-3, 1000).figure("surfaces.x_min.current"))
        .isCloseTo(1e-3, withinPercentage(0.1));
  }

  /** The edge of a Pierce gun's cathode is slanted so that the beam starts out parallel. */
  @Test
  @Tag("slow")
  void aPierceGunSettlesAtItsLimitWhateverItsCathodeEmits() {
    String gun =
        "electrode=[{ name = 'cathode', region = 'x < max(0, r - 2*mm) * tan(pi / 8)', potential = 0, emission = { current_density = 'if(r < 2*mm, %s, 0)', energy = 0.01 } }, { name = 'anode', region = 'x > 8*mm && r > 3*mm', potential = 1000 }]";
    double[] currents =
        Stream.of(5e3, 5e5)
            .map(
                emitted ->
                    run(
                        "grid.x.cells=42",
                        "grid.r={ min = 0, max = '6*mm', cells = 24 }",
                        gun.formatted(emitted)))
            .mapToDouble(run -> -run.figure("surfaces.x_max.current"))
            .toArray();
    assertThat(currents[0]).isLessThan(0.5 * 5e3 * Math.PI * 4e-6);
    assertThat(currents[1]).isCloseTo(currents[0], withinPercentage(0.5));
  }

  /**
   * Langmuir and Blodgett's β² is 0.2793 for an anode of twice the cathode's radius. The cathode is
   * slanted against the grid in most cells.
   */
  @Test
  @Tag("slow")
  void aRoundCathodeGivesLangmuirAndBlodgettsCurrent() {
    VerificationRun run =
        run(
            "grid={ x = { min = 0, max = '21*mm', cells = 64 }, y = { min = 0, max = '21*mm', cells = 64 } }",
            "boundary={}",
            "electrode=[{ name = 'cathode', region = 'hypot(x, y) < 10*mm', potential = 0, emission = { current_density = 1e4, energy = 0.001 } }, { name = 'anode', region = 'hypot(x, y) > 20*mm', potential = 1000 }]");
    double quarter = 0.5 * Math.PI * child(1000, 1) / (0.02 * 0.2793);
    double current = -run.figure("surfaces.anode.current");
    assertThat(current).isCloseTo(quarter, withinPercentage(2));
    assertThat(Math.abs(current - quarter)).isLessThan(run.gridError("surfaces.anode.current"));
  }

  /** Caesium from a hot surface, whose warmth adds a fifth to Child's current. */
  @Test
  @Tag("slow")
  void aWarmEmitterInTimeGivesLangmuirsCurrentWithinItsErrorOrIsRefused(@TempDir Path temp)
      throws IOException {
    Case input =
        Case.parse(
"""
units = 'SI'
species = [{ name = 'cs', mass = 133 }]
grid.x = { min = -0.001, max = 0.01, cells = 88 }
boundary.x_max.potential = -50
electrode = [{ name = 'hot', region = 'x < 0', potential = 0, emission = { current_density = 1, temperature = 0.12 } }]
numerics.particles = 32
time.end = 4e-5
""",
            "in.toml",
            List.of());
    double perveance = PERVEANCE * Math.sqrt(5.48579909e-4 / 133);
    VirtualCathode exact =
        new VirtualCathode(
            0.01, 50, e -> Math.exp(-e / 0.12) / 0.12, 24 * 0.12, 8 / (9 * perveance));
    Path file = Files.writeString(temp.resolve("in.toml"), input.resolved());
    Cli.run("run", file, "--output", temp.resolve("out")).expect(0);
    RunResults run = RunResults.of(temp.resolve("out"));
    double error = run.gridError("surfaces.x_max.current").orElseThrow();
    assertThat(run.get("surfaces.x_max.current")).isCloseTo(exact.passing(), within(error));
    assertThat(error).isLessThan(0.15 * exact.passing());
    assertThatThrownBy(
            new VerificationRun(input.with(List.of("boundary.x_max.potential=-3"))).finish()
                ::results)
        .hasMessageContaining("do not resolve the virtual cathode");
  }

  @Test
  void electronsThatCrossACoaxialGapAreNotSaidToTurnBack() {
    VerificationRun run =
        run(
            "grid={ x = { min = 0, max = 1e-3, cells = 4 }, r = { min = 0, max = 5e-3, cells = 32 } }",
            "boundary={ r_max.potential = 200 }",
            "electrode=[{ name = 'cathode', region = 'r < 1e-3', potential = 0, emission = { current_density = 100, temperature = 0.01 } }]");
    assertThat(run.figure("surfaces.r_max.current"))
        .isCloseTo(-100 * 2 * Math.PI * 1e-6, withinPercentage(0.5));
    assertThat(run.warnings()).isEmpty();
  }

  /** No barrier forms, so Boltzmann's factor tells what reaches the anode. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.6, -1})
  void theErrorCoversATailThatFewRaysOrNoneSample(double voltage) {
    VerificationRun run =
        run(
            "boundary.x_max.potential=" + voltage,
            "electrode.cathode.emission={ current_density = 1e-6, temperature = 0.1 }");
    String current = "surfaces.x_max.current";
    assertThat(run.figure(current))
        .isCloseTo(-1e-6 * Math.exp(voltage / 0.1), within(run.gridError(current)));
    assertThat(run.gridError(current)).isLessThan(1e-8);
  }
}
