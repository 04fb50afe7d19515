package bohm.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.model.Beam;
import bohm.simulation.CaseCheck;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeamTest {
  private static final List<String> FIGURES =
      Stream.of("current", "y.rms_size", "y.rms_angle", "y.emittance")
          .map("planes.exit."::concat)
          .toList();

  @TempDir Path temp;

  private static void assertFigures(VerificationRun trial, double percent, double... expected) {
    for (int n = 0; n < expected.length; n++) {
      assertThat(trial.figure(FIGURES.get(n)))
          .as(FIGURES.get(n))
          .isCloseTo(expected[n], withinPercentage(percent));
    }
  }

  static Case pipe(String... overrides) {
    return Case.parse(
            Examples.resource("verify/pipe.toml"),
            "pipe.toml",
            List.of("grid.x.cells=40", "grid.r.cells=16", "beam.rays=1000"))
        .with(List.of(overrides));
  }

  private static Case square(String... overrides) {
    return Case.parse(
            Examples.resource("verify/pipe.toml")
                .replace(
                    "r = { min = 0", "y = { min = 0, max = '4*mm', cells = 16 }\nz = { min = 0")
                .replace("r < radius", "hypot(y, z) < radius"),
            "square.toml",
            List.of("grid.x.cells=20", "grid.z.cells=16"))
        .with(List.of(overrides));
  }

  /** IBSimu 1.0.6 gave these on the same grid. */
  @Test
  void theDiodeAgreesWithIbsimuAndItsCurrentsAddUp() {
    VerificationRun trial =
        new VerificationRun(Cases.device("diode", "grid.x.cells=480", "grid.r.cells=280")).finish();
    assertFigures(trial, 3, 0.3497e-3, 0.2884e-3, 15.96e-3, 2.281e-6);
    assertThat(
            Stream.of("x_max", "plasma_electrode", "puller")
                .mapToDouble(name -> trial.figure("surfaces." + name + ".current"))
                .sum())
        .isCloseTo(600 * Math.PI * 1.5e-3 * 1.5e-3, withinPercentage(1e-9));
  }

  /** The figures are those of a separate, simpler tracer, to two digits. */
  @Test
  @Tag("slow")
  void theTriodesRimStrikesTheLastElectrodeAndTheFluidAloneWarns() {
    VerificationRun trial =
        new VerificationRun(
                Cases.device("triode", "grid.x.cells=500", "grid.r.cells=80", "beam.rays=4000"))
            .finish();
    assertFigures(trial, 4, 56e-3, 1.28e-3, 47e-3, 17e-6);
    assertThat(trial.figure("surfaces.ground.current")).isCloseTo(34e-3, withinPercentage(4));
    assertThat(
            new VerificationRun(Cases.fluid("triode", "steady.tolerance=0.02")).finish().warnings())
        .anyMatch(text -> text.matches(".*paths that cross at x = .*\\[beam].*"));
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 300, 900, 1200})
  void theDiodeSettlesFromAQuarterToTwiceItsCurrent(int current) {
    VerificationRun trial =
        new VerificationRun(Cases.device("diode", "constants.current=" + current, "beam.rays=3000"))
            .finish();
    assertThat(trial.figure("planes.exit.current") / (current * Math.PI * 0.25e-6))
        .isBetween(0.5, 1.0);
  }

  @Test
  void theResultDoesNotHangOnWhereRaysTakeOver() {
    Case input = Cases.device("diode", "beam.rays=6000");
    VerificationRun usual = new VerificationRun(input).finish();
    for (Beam.Handover levels :
        List.of(new Beam.Handover(2, 4, 15), new Beam.Handover(8, 16, 60))) {
      assertFigures(
          new VerificationRun(
                  input.with(
                      input.problem().with(input.problem().beam().map(beam -> with(beam, levels)))))
              .finish(),
          2,
          FIGURES.stream().mapToDouble(usual::figure).toArray());
    }
  }

  @Test
  void compensationTakesItsShareOfTheChargeAway() {
    String[] drift = {"boundary.x_min.potential=neumann", "boundary.r_max={ potential = 0 }"};
    VerificationRun weak =
        new VerificationRun(pipe(drift).with(List.of("constants.current=3"))).finish();
    VerificationRun compensated =
        new VerificationRun(
                pipe(drift)
                    .with(List.of("constants.current=30", "beam.compensation=if(x > -1, 0.9, 0)")))
            .finish();
    assertThat(compensated.figure("planes.exit.y.rms_angle"))
        .isGreaterThan(1e-3)
        .isCloseTo(weak.figure("planes.exit.y.rms_angle"), withinPercentage(1));
    assertThatThrownBy(() -> CaseCheck.check(pipe("beam.compensation=90 * (x > 0.01)")))
        .hasMessageContainingAll("beam.compensation", "between 0 and 1");
  }

  @Test
  void launchTemperaturesAddTheirEnergyAndAngle() {
    VerificationRun trial =
        new VerificationRun(
                pipe("beam.temperature=0.1", "beam.parallel_temperature=4", "beam.rays=20000"))
            .finish();
    assertThat(trial.figure("planes.exit.mean_energy")).isCloseTo(1000 + 0.1 + 2, within(0.2));
    assertThat(trial.figure("planes.exit.z.rms_angle"))
        .isCloseTo(Math.sqrt(0.1 / 2000), withinPercentage(1));
  }

  /**
   * A quarter with its mirrors, and the whole off the origin, have the moments of the round beam.
   */
  @Test
  void aMirrorIsAllowedFor() throws IOException {
    Case quarter = square("beam.temperature=0.1", "beam.rays=8000");
    assertThat(
            Cli.run(
                    "run",
                    Files.writeString(temp.resolve("in.toml"), quarter.resolved()),
                    "--output",
                    temp.resolve("out"))
                .expect(0)
                .out())
        .contains("1/4 of the device", "y_min and z_min");
    RunResults part = RunResults.of(temp.resolve("out"));
    VerificationRun whole =
        new VerificationRun(
                quarter.with(
                    List.of(
                        "boundary.x_min.current_density=current * (hypot(y - 2*mm, z - 2*mm) < radius)")))
            .finish();
    double size = Math.sqrt(0.25e-6 + 0.038 * 0.038 * 0.1 / 2000);
    assertThat(whole.results().beam().orElseThrow().diagnostics().slices.mirrors()).isEmpty();
    assertThat(whole.figure("planes.exit.z.mean")).isCloseTo(2e-3, within(1e-5));
    assertThat(part.get("planes.exit.y.mean")).isZero();
    assertThat(4 * part.get("planes.exit.current"))
        .isCloseTo(whole.figure("planes.exit.current"), withinPercentage(0.1));
    assertThat(List.of(part.get("planes.exit.y.rms_size"), whole.figure("planes.exit.z.rms_size")))
        .allSatisfy(found -> assertThat(found).isCloseTo(size, withinPercentage(2.5)));
    // In a drift from a waist, alpha is minus the length over the waist's beta.
    assertThat(part.get("planes.exit.y.alpha"))
        .isCloseTo(-0.038 * Math.sqrt(0.1 / 2000) / 0.5e-3, withinPercentage(3));
    assertExports(part);
  }

  private void assertExports(RunResults results) throws IOException {
    Cli.run("export", temp.resolve("out"), "--plane", "exit", temp.resolve("ions.csv")).expect(0);
    List<double[]> rows =
        Cli.text(temp.resolve("ions.csv"))
            .lines()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toList();
    double current = rows.stream().mapToDouble(row -> row[6]).sum();
    assertThat(current).isCloseTo(4 * results.get("planes.exit.current"), withinPercentage(1e-9));
    assertThat(
            Math.sqrt(
                rows.stream().mapToDouble(row -> row[6] * Math.pow(Math.atan(row[3]), 2)).sum()
                    / current))
        .isCloseTo(results.get("planes.exit.y.rms_angle"), withinPercentage(1e-6));
    Cli.run("export", temp.resolve("out"), temp.resolve("ions.dst"), "--ions", 5000).expect(0);
    ByteBuffer dst =
        ByteBuffer.wrap(Files.readAllBytes(temp.resolve("ions.dst")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(List.of((int) dst.get(0), (int) dst.get(1), dst.getInt(2), dst.limit()))
        .containsExactly(125, 100, 5000, 23 + 48 * 5000 + 8);
    assertThat(dst.getDouble(6)).isCloseTo(1e3 * current, withinPercentage(1e-9));
    assertThat(dst.getDouble(23 + 40)).isCloseTo(1e-3, withinPercentage(1));
    assertThat(dst.getDouble(dst.limit() - 8)).isCloseTo(931.494, within(1e-3));
    assertThat(
            Math.sqrt(
                IntStream.range(0, 5000)
                        .mapToDouble(n -> Math.pow(dst.getDouble(23 + 48 * n), 2))
                        .sum()
                    / 5000))
        .isCloseTo(100 * results.get("planes.exit.y.rms_size"), withinPercentage(3));
    assertThat(
            Cli.run("export", temp.resolve("out"), "--plane", "exti", temp.resolve("a.csv"))
                .expect(2)
                .err())
        .contains("did you mean \"exit\"");
    Cli.run("plot", temp.resolve("out")).expect(0);
    assertThat(Cli.text(temp.resolve("out/report.html")))
        .contains(
            "Trajectories and equipotentials",
            "Where the current lands",
            "Envelope",
            "Phase space at exit",
            "Current profile at exit");
  }

  /** A proton of 1 keV circles with a radius of 4.553 mm T over the field. */
  @Test
  void aTransverseFieldBendsTheBeamOnItsCircle() {
    VerificationRun trial =
        new VerificationRun(
                square(
                    "magnetic.field=[0, 0, -0.01]",
                    "boundary.x_min.current_density=current * (hypot(y - 1*mm, z - 2*mm) < 0.5*mm)"))
            .finish();
    double radius = 4.55286e-3 / 0.01;
    assertThat(trial.figure("planes.exit.y.mean_angle"))
        .isCloseTo(Math.asin(0.038 / radius), withinPercentage(0.01));
    assertThat(trial.figure("planes.exit.y.mean"))
        .isCloseTo(1e-3 + radius - Math.sqrt(radius * radius - 0.038 * 0.038), within(2e-6));
  }

  @Test
  void aWallElectrodeReflectsRaysOnItsTrueSurface() {
    VerificationRun trial =
        new VerificationRun(
                square(
                    "boundary.x_min.current_density=current * (hypot(y - 1*mm, z - 2*mm) < 0.2*mm)",
                    "electrode=[{ name = 'ramp', region = 'y < 0.05 * (x - 5*mm)', ions = 'wall', potential = 0 }]"))
            .finish();
    assertThat(trial.figure("planes.exit.y.mean_angle"))
        .isCloseTo(2 * Math.atan(0.05), withinPercentage(0.1));
  }

  /** A beam of 10 keV is slowed to 20 eV within two cells. */
  @Test
  void raysThatMissTheirEnergyAreRefused() {
    String text =
        """
        units = "SI"
        steady = true
        species = [{ name = "Ar", mass = 40 }]
        grid.x = { min = 0, max = 0.16, cells = 20 }
        grid.r = { min = 0, max = 0.016, cells = 2 }
        boundary = { x_max.potential = 9980, r_max.ions = "absorbing" }
        electrode = [
          { name = "first", region = "x < 60*mm && r > 10*mm", potential = 0 },
          { name = "second", region = "x > 70*mm && r > 10*mm", potential = 9980 },
        ]
        emitter = [{ name = "in", x = 0, current = 1e-12, energy = 1e4, y = { emittance = 1e-8, beta = 1 } }]
        beam.rays = 50
        """;
    VerificationRun trial = new VerificationRun(Case.parse(text, "in.toml", List.of())).finish();
    assertThatThrownBy(trial::results).hasMessageContaining("miss the energy of their fall");
  }

  /** The gap is 4,000 free paths long. */
  @Test
  @Tag("slow")
  void aGasThatIsTooDenseForRaysIsRefused() {
    VerificationRun trial =
        new VerificationRun(
                pipe(
                    "beam.rays=20",
                    "grid.x.cells=16",
                    "grid.r.cells=4",
                    "boundary.x_max.potential=-1000",
                    "gas={ density = 1e23, charge_exchange = 1e-18 }",
                    "steady.tolerance=0.1"))
            .finish();
    assertThatThrownBy(trial::results).hasMessageContaining("the gas is too dense for rays");
  }

  @Test
  void raysThatNeverEndAreRefused() {
    VerificationRun trial =
        new VerificationRun(
                pipe(
                    "beam.rays=20",
                    "plasma.density=1e10",
                    "boundary.x_min={ ions = 'wall', potential = 0 }",
                    "boundary.x_max={}",
                    "boundary.r_max={ ions = 'inflow', density = '1e3 * (x < 1*mm)', velocity = [4e5, -1] }"))
            .finish();
    assertThatThrownBy(trial::results)
        .hasMessageStartingWith("20 of 20 rays, with 100% of the current, are trapped");
  }

  @Test
  void aBeamWithoutASourceIsRefused() {
    assertThatThrownBy(() -> Examples.load("soliton", "beam=true"))
        .hasMessageContaining("rays start at an inflow");
  }

  @Test
  void aFieldAlongAMirrorIsRefused() {
    VerificationRun trial =
        new VerificationRun(square("magnetic.field=[0.2, 0, 0]", "beam.temperature=0.1")).finish();
    assertThatThrownBy(trial::results).hasMessageStartingWith("rays are reflected here");
  }

  @Test
  void aFoilThinnerThanAStepStopsEveryRayAndAPlaneOnItsFaceSeesThemAll() {
    VerificationRun trial =
        new VerificationRun(
                pipe(
                    "electrode=[{ name = 'foil', region = 'x >= 20.48*mm && x < 20.52*mm', potential = -500 }]",
                    "plane.exit.x=20.48*mm"))
            .finish();
    assertThat(trial.figure("surfaces.x_max.current")).isZero();
    assertThat(trial.figure("planes.exit.current"))
        .isCloseTo(1e-6 * Math.PI * 1e-6, withinPercentage(1e-3));
  }

  @Test
  void aWallThatTheBeamOnlyRunsIntoIsNoMirror() {
    VerificationRun trial =
        new VerificationRun(
                square(
                    "electrode=[{ name = 'ramp', region = 'y < 0.4*mm + 0.05 * x', ions = 'wall', potential = 0 }]",
                    "boundary.x_min.current_density=current * (hypot(y - 1*mm, z - 2*mm) < 0.5*mm)"))
            .finish();
    assertThat(trial.figure("planes.exit.y.mean")).isGreaterThan(3.5e-3);
    assertThat(trial.results().beam().orElseThrow().diagnostics().slices.mirrors()).isEmpty();
  }

  private static Beam with(Beam beam, Beam.Handover levels) {
    return new Beam(
        beam.rays(),
        beam.temperature(),
        beam.parallelTemperature(),
        beam.compensation(),
        beam.planes(),
        beam.magnetic(),
        beam.mirrors(),
        beam.lightSpeed(),
        levels,
        beam.carrier(),
        beam.emitters(),
        beam.direction());
  }
}
