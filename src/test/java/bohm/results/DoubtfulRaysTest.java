package bohm.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.simulation.CaseCheck;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rays that are a little in doubt widen the ±, and those that are much in doubt are refused. */
class DoubtfulRaysTest {
  @TempDir Path temp;

  private static Case read(String name, String... overrides) {
    return Case.parse(
        Examples.resource("verify/" + name + ".toml"), name + ".toml", List.of(overrides));
  }

  private static VerificationRun run(String name, String... overrides) {
    return new VerificationRun(read(name, overrides)).finish();
  }

  /** The share of a figure by which it states that it is in doubt. */
  private static double doubt(VerificationRun run, String path) {
    Figure figure = run.results().figures().get(run.results().indexOf(path));
    return figure.error() / Math.abs(figure.value());
  }

  /** One ring of the pipe's wall sends a fiftieth as much as another, and that never comes back. */
  @Test
  void aLittleTrappedCurrentIsInTheErrorOfTheRest() {
    VerificationRun run =
        run(
            "pipe",
            "grid.x.cells=40",
            "grid.r.cells=8",
            "beam.rays=20",
            "plasma.density=1e10",
            "plane=[]",
            "boundary.x_min={ ions = 'wall', potential = 0 }",
            "boundary.x_max={}",
            "boundary.r_max={ ions = 'inflow', density = '1e3 * (x < 1*mm) + 5 * (abs(x - 20.5*mm) < 0.5*mm)', velocity = [4e5, 'if(x < 10*mm, -1, -1e4)'] }");
    assertThat(doubt(run, "surfaces.r_max.power")).isCloseTo(1 / 51.0, withinPercentage(1));
  }

  /** The field bends two ribbons by 1.8 mm, which takes a fiftieth of the current to the side. */
  @Test
  void aLittleCurrentThatAFalseMirrorReflectsIsInTheError() {
    VerificationRun run =
        run(
            "pipe",
            "grid={ x = { min = 0, max = 0.04, cells = 16 }, y = { min = 0, max = 0.008, cells = 16 } }",
            "boundary.x_min.current_density=current * (49 * (abs(y - 2*mm) < 0.5*mm) + 2 * (abs(y - 6.75*mm) < 0.25*mm))",
            "beam.rays=200",
            "magnetic.field=[0, 0, -0.01]");
    assertThat(doubt(run, "surfaces.x_max.current")).isCloseTo(0.02, withinPercentage(1));
  }

  @Test
  void aFlatBeamFromAFileIsRefusedOnARoundGrid() throws IOException {
    Path file =
        Files.writeString(
            temp.resolve("flat.csv"),
            IntStream.range(0, 2000)
                .mapToObj(n -> 3 * Math.cos(n) + ",0," + Math.sin(n) + ",0,1e4\n")
                .collect(
                    Collectors.joining("", "y [mm],y' [mrad],z [mm],z' [mrad],energy [eV]\n", "")));
    Case input =
        read(
            "drift",
            "emitter=[{ name = 'input', x = 0, current = 1e-12, file = '%s' }]".formatted(file));
    assertThatThrownBy(() -> CaseCheck.check(input))
        .hasMessageContainingAll("emitter.input", "not round", "use a 3D grid");
  }

  /** The yield is in proportion to the energy, and its table ends at 1,000 eV. */
  @Test
  void secondariesFromBeyondTheirTableAreInDoubtOrRefused() throws IOException {
    Path table = Files.writeString(temp.resolve("yield.csv"), "eV,yield\n500,0.1\n1000,0.2\n");
    Case input =
        read(
            "gap",
            "emitter.0.energy=1050",
            "electrode=[{ name = 'dump', region = 'x > 9*mm', potential = 0, secondary = { yield = '%s', energy = 2 } }]"
                .formatted(table),
            "plane=[]");
    assertThat(doubt(new VerificationRun(input).finish(), "surfaces.x_min.current"))
        .isCloseTo(0.05, withinPercentage(1));
    assertThatThrownBy(
            new VerificationRun(input.with(List.of("emitter.0.energy=1500"))).finish()::results)
        .hasMessageContaining("secondaries in doubt by 50%");
  }

  /** Child and Langmuir's limit is 29 A/m², at which the electrons are some 10¹⁴ m⁻³ dense. */
  @Test
  void aLimitedCathodeIsRefusedOnlyIfAPlasmaReachesIt() {
    Case input =
        read(
            "gap",
            "grid.x.cells=40",
            "emitter=[]",
            "plane=[]",
            "boundary.x_max.potential=100",
            "electrode=[{ name = 'cathode', region = 'x < 1*mm', potential = 0, emission = { current_density = 100, energy = 0.1 } }]",
            "background=[{ name = 'ions', charge = 1, temperature = 50, potential = 0, density = 5e13, region = 'x < 3*mm' }]");
    assertThatThrownBy(() -> new VerificationRun(input).finish().results())
        .hasMessageContaining("a plasma adds a charge");
    Case apart = input.with(List.of("background.ions.region=x > 9*mm"));
    assertThat(new VerificationRun(apart).finish().figure("surfaces.x_max.current"))
        .isCloseTo(-29, withinPercentage(20));
  }

  /** The cells behind the plate's face are far shorter than those along it are wide. */
  @Test
  void anEvenBeamHasItsOwnPowerDensityAtTheEdgeOfAHole() {
    Case input =
        Case.parse(
"""
units = 'SI'
steady = {}
species = [{ name = 'p', mass = 1 }]
grid = { x = { min = 0, max = 0.05 }, r = { min = 0, max = 0.01 } }
boundary = { x_min.potential = 0, x_max.potential = 0, r_max.potential = 0 }
emitter = [{ name = 's', x = 0, current = 1e-9, energy = 1000, radius = 0.005 }]
electrode = [{ name = 'plate', region = 'x > 0.02 && x < 0.021 && r > 0.001 && abs(r - 0.004) > 3e-5', potential = 0 }]
""",
            "in.toml",
            List.of());
    VerificationRun run = new VerificationRun(input.withFaces()).finish();
    String peak = "surfaces.plate.peak_power_density";
    assertThat(run.figure(peak)).isCloseTo(1e-6 / (Math.PI * 0.005 * 0.005), withinPercentage(5));
  }
}
