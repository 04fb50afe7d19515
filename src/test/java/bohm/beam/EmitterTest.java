package bohm.beam;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.Bohm;
import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.emission.Injection;
import bohm.model.Particle;
import bohm.model.Problem;
import bohm.simulation.CaseCheck;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmitterTest {
  private static final String DRIFT = "src/main/resources/bohm/verify/drift.toml";
  private static final String GAP = "src/main/resources/bohm/verify/gap.toml";
  private static final String QUARTER =
      "grid={ x = { min = 0, max = 0.2, cells = 16 }, y = { min = 0, max = 0.02, cells = 8 }, z = { min = 0, max = 0.02, cells = 8 } }";
  private static final String PIPE =
      "boundary={ x_max = { ions = 'absorbing' }, y_max = { potential = 0 } }";

  @TempDir Path temp;

  private static Case read(String file, String... overrides) {
    return Case.read(Path.of(file), List.of(overrides));
  }

  private static VerificationRun run(String file, String... overrides) {
    return new VerificationRun(read(file, overrides)).finish();
  }

  private static Injection injection(String... overrides) {
    Problem problem = read(DRIFT, overrides).problem();
    return new Injection(problem, problem.emitters().get(0));
  }

  @ParameterizedTest
  @CsvSource({"gaussian, 3", "kv, 2", "waterbag, 2.25"})
  void eachDistributionHasItsKurtosisAndTheMomentsThatWereAskedFor(String name, double kurtosis) {
    List<Particle> all =
        injection("emitter.0.distribution=" + name, "emitter.0.energy_spread=100")
            .particles(10_000)
            .map(
                one ->
                    new Particle(
                        one.position().y(),
                        one.position().z(),
                        one.direction().y() / one.direction().x(),
                        one.direction().z() / one.direction().x(),
                        one.energy(),
                        one.current()))
            .toList();
    ToDoubleFunction<ToDoubleFunction<Particle>> mean =
        value -> all.stream().mapToDouble(value).average().orElseThrow();
    assertThat(mean.applyAsDouble(one -> one.y() * one.y()))
        .isCloseTo(2e-6, withinPercentage(1e-8));
    assertThat(mean.applyAsDouble(one -> one.z() * one.angleZ()))
        .isCloseTo(-1e-5, withinPercentage(1e-8));
    assertThat(mean.applyAsDouble(one -> Math.pow(one.y(), 4)) / 4e-12)
        .isCloseTo(kurtosis, withinPercentage(1));
    assertThat(mean.applyAsDouble(one -> Math.pow(one.angleY(), 4)) / 1e-8)
        .isCloseTo(kurtosis, withinPercentage(2));
    double energy = mean.applyAsDouble(Particle::energy);
    assertThat(Math.sqrt(mean.applyAsDouble(one -> Math.pow(one.energy() / energy - 1, 2))))
        .isCloseTo(0.01, withinPercentage(1));
  }

  @Test
  void twoMirrorsLeaveAQuarterOfTheCurrentAndTheWholeBeamsMoments() {
    VerificationRun run = run(DRIFT, QUARTER, PIPE, "beam.rays=500");
    assertThat(run.figure("emitters.input.current")).isCloseTo(0.25e-12, withinPercentage(1e-8));
    assertThat(run.figure("surfaces.x_max.current")).isCloseTo(0.25e-12, withinPercentage(1e-8));
    assertThat(run.figure("planes.exit.z.emittance")).isCloseTo(1e-5, withinPercentage(1e-4));
  }

  @Test
  void aBeamInAVacuumSpreadsInTimeAsTheEnvelopeEquationSays() {
    Case input =
        Case.parse(
"""
units = "SI"
species = [{ name = "p", mass = 1.00728 }]
grid = { x = { min = 0, max = 0.1, cells = 20 }, r = { min = 0, max = 0.008, cells = 32 } }
boundary = { r_max.potential = 0, x_max.ions = "absorbing" }
emitter = [{ name = "disc", x = 0, radius = 0.003, current = 0.005, energy = 2e4 }]
plane = [{ name = "exit", x = 0.09 }]
numerics.particles = 8
time.end = 1.5e-7
""",
            "disc.toml",
            List.of());
    // With a perveance of 1.148e-3, r'' = K / r widens 3 mm to 4.440 mm, which is twice the rms
    // size.
    assertThat(new VerificationRun(input).finish().figure("planes.exit.y.rms_size"))
        .isCloseTo(2.220e-3, withinPercentage(2));
  }

  @Test
  void aBeamThatDoesNotFitItsGridIsWarnedOfOrRefused() {
    // A Gaussian has exp(-1/2) of its current beyond a radius of its rms size.
    assertThat(injection("grid.r.max=sqrt(2e-6)").warning().orElseThrow().what())
        .startsWith("61% of the beam");
    assertThatThrownBy(() -> CaseCheck.check(read(DRIFT, QUARTER, PIPE, "emitter.0.y.mean=1e-3")))
        .hasMessageContainingAll("emitter.input", "mirror y_min", "model the whole width");
    assertThat(injection().warning()).isEmpty();
    Map.of(
            "emitter.0.z={ emittance = 1e-5, beta = 1 }",
                "emitter.input.z: an r-z grid holds only a round beam",
            "emitter.0.y={ emittance = 10, beta = 100 }", "starts outside the grid",
            "emitter.0.y.emittance=10", "an rms angle of 10 rad, which no beam has",
            "emitter.0.species=q", "the case has no species",
            "emitter.0.current=-1", "a magnitude",
            "steady=false", "time.end")
        .forEach(
            (override, message) ->
                assertThatThrownBy(() -> read(DRIFT, override)).hasMessageContaining(message));
  }

  @Test
  @Tag("slow")
  void aLineThatIsCutAtAPlaneGivesTheFiguresOfTheWholeFromEveryFormat() {
    List<String> line =
        List.of(
            "emitter.0.current=5e-4",
            "species.p.charge=-1",
            "grid.x.cells=32",
            "grid.r.cells=16",
            "beam.rays=1000");
    Path whole = temp.resolve("whole");
    Cli.run(
            "run",
            DRIFT,
            "--ranks",
            1,
            "--output",
            whole,
            set(line.toArray(String[]::new)),
            set("plane=[{ name = 'cut', x = 0.1 }, { name = 'exit', x = 0.2 }]"))
        .expect(0);
    RunResults expected = RunResults.of(whole);
    assertThat(expected.get("emitters.input.current")).isCloseTo(-5e-4, withinPercentage(1e-8));
    List<Path> files = new ArrayList<>(List.of(whole.resolve("planes/cut.h5")));
    for (String name : List.of("cut.csv", "cut.dst", "cut.h5")) {
      Cli.run("export", whole, temp.resolve(name), "--plane", "cut").expect(0);
      files.add(temp.resolve(name));
    }
    for (Path file : files) {
      VerificationRun rest =
          run(
              DRIFT,
              "species.p.charge=-1",
              "grid.x={ min = 0.1, max = 0.2, cells = 16 }",
              "grid.r.cells=16",
              "beam.rays=4000",
              "emitter=[{ name = 'input', x = 0.1, file = '" + file + "' }]");
      for (String figure :
          List.of("current", "mean_energy", "y.rms_size", "y.rms_angle", "y.emittance")) {
        assertThat(rest.figure("planes.exit." + figure))
            .as(file + " " + figure)
            .isCloseTo(expected.get("planes.exit." + figure), withinPercentage(1));
      }
    }
  }

  @Test
  void severalRanksAndAResumeGiveTheSameBits() {
    List<String> keys =
        set(
            QUARTER.replace("min = 0, max = 0.02", "min = -0.01, max = 0.01"),
            PIPE,
            "beam.rays=300",
            "emitter.0.current=1e-3",
            "emitter.0.x=0.05",
            "species.p={ name = 'p', mass = 'electron_mass', charge = -1 }",
            "magnetic.field=[0.2, 0, 0]",
            "grid.x.max=0.1",
            "plane.0.x=0.1");
    Path one = temp.resolve("one");
    Path several = temp.resolve("several");
    Cli.run("run", DRIFT, keys, "--ranks", 1, "--output", one).expect(0);
    Cli.run("run", DRIFT, keys, "--ranks", 4, "--output", several, "--max-steps", 1);
    assertThat(Cli.summary(several).found()).isEmpty();
    Cli.run("resume", several, "--ranks", 2).expect(0);
    Cli.assertSameSteadyRun(several, one);
  }

  @Test
  void fastElectronsKeepTheirNormalisedEmittanceAndTheirEnergyInAnExport() {
    Path run = temp.resolve("fast");
    Bohm.load(Path.of(DRIFT))
        .ranks(1)
        .set("species.p", "{ name = 'p', mass = 'electron_mass', charge = -1 }")
        .set("emitter.0.energy", 510_998.95)
        .set("emitter.0.y.emittance", 1e-7)
        .set("beam.rays", 50)
        .set("grid.r.cells", 4)
        .run(run);
    // At twice the rest energy, beta times gamma is the root of three.
    assertThat(RunResults.of(run).get("planes.exit.y.emittance_normalised"))
        .isCloseTo(Math.sqrt(3) * 1e-7, withinPercentage(1e-3));
    Cli.run("export", run, temp.resolve("fast.csv")).expect(0);
    String[] first = Cli.text(temp.resolve("fast.csv")).lines().toList().get(1).split(",", -1);
    assertThat(Double.parseDouble(first[5])).isCloseTo(510_998.95, within(0.01));
    assertThat(Double.parseDouble(first[6])).isNegative();
  }

  @Test
  void aTightOrbitIsTurnedBackWhereItsMagneticMomentSaysAndIsNotGivenUp() throws IOException {
    // With a pitch of 45 degrees, an electron turns where the field has doubled, at 6 mm. Its
    // gyroradius is 0.02 cells.
    Path file =
        Files.writeString(
            temp.resolve("one.csv"), "y,z,y_angle,z_angle,energy,current\n0,0,1,0,2,1e-15\n");
    VerificationRun run =
        run(
            GAP,
            "grid.x.cells=50",
            "grid.r={ min = 0, max = 0.001, cells = 5 }",
            "magnetic.field=['1 + x / 0.006', '-r / 0.012']",
            "emitter=[{ name = 'one', x = 0, file = '" + file + "' }]",
            "plane=[{ name = 'before', x = 0.0057 }, { name = 'beyond', x = 0.0063 }]");
    assertThat(run.figure("surfaces.x_min.current")).isCloseTo(-1e-15, withinPercentage(1e-8));
    assertThat(run.figure("planes.before.mean_energy")).isCloseTo(2, withinPercentage(0.1));
    assertThat(run.figure("planes.beyond.mean_energy")).isNaN();
  }
}
