package bohm.simulation;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.grid.Box;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs of protons that drift at 1 keV through maps as programs write them. */
class FieldMapCheckTest {
  private static final String DRIFT =
      """
      units = 'SI'
      plasma = { electron_temperature = 5, ion_mass = 1, potential = 200 }
      grid.x = { min = 0, max = 0.1, cells = 16 }
      boundary.x_min = { ions = 'inflow', current_density = 1e-9, energy = 1000, potential = 0 }
      boundary.x_max = { ions = 'absorbing', potential = 0 }
      steady = {}
      beam.rays = 200
      plane = [{ name = 'exit', x = 0.1 }]
      magnetic.file = 'map.txt'
      """;
  private static final List<String> CUBE =
      set(
          "grid.y={ min = -0.02, max = 0.02, cells = 8 }",
          "grid.z={ min = -0.02, max = 0.02, cells = 8 }",
          "boundary.x_min.current_density='1e-9 * (max(abs(y), abs(z)) < 0.005)'");
  private static final List<String> ROUND =
      set(
          "grid.r={ min = 0, max = 0.01, cells = 20 }",
          "boundary.x_min.current_density='1e-9 * (r < 0.004)'");

  /** The magnetic rigidity of 1 u at 1 keV, in T m. */
  private static final double RIGIDITY = Math.sqrt(2 * 1000 * 1.66053907e-27 / 1.602176634e-19);

  @TempDir Path temp;

  /** Rows for x from 0 to 100 mm, and y and z from -40 to 40 mm, whose ends a function gives. */
  private static String cube(BiFunction<Integer, Integer, String> field) {
    StringBuilder rows = new StringBuilder();
    new Box(0, -2, -2, 3, 3, 3)
        .forEach(
            (i, j, k) ->
                rows.append(50 * i + " " + 20 * j + " " + 20 * k + " " + field.apply(j, k) + "\n"));
    return rows.toString();
  }

  /** Rows of x and r in cm, and in G a field that halves over 10 cm, with a factor on its Br. */
  private static String solenoid(int length, double radialFactor) {
    StringBuilder rows = new StringBuilder("  Z    R    Bz   Br\n (cm) (cm) (G)  (G)\n");
    new Box(0, 0, 0, length + 1, 2, 1)
        .forEach(
            (x, r, k) ->
                rows.append(x + " " + r + " " + (20 - x) + " " + 0.5 * r * radialFactor + "\n"));
    return rows.toString();
  }

  private Cli.Ended call(String command, String map, Object... options) throws IOException {
    Files.writeString(temp.resolve("map.txt"), map);
    List<String> output =
        command.equals("run")
            ? Cli.words("--output", temp.resolve("out"), "--force", "--ranks", 1)
            : List.of();
    return Cli.run(
        command, Files.writeString(temp.resolve("in.toml"), DRIFT), output, Cli.words(options));
  }

  private double figure(String name) {
    return RunResults.of(temp.resolve("out")).get("planes.exit.y." + name);
  }

  /** The slope of a ray after it has crossed a length of a uniform Bz. */
  private static double deflection(double field, double length) {
    return -Math.asin(field * length / RIGIDITY);
  }

  static Stream<Arguments> dipoles() {
    String comsol = "% Length unit: mm\n% x  y  z  mf.Bx (mT)  mf.By (mT)  mf.Bz (mT)\n";
    return Stream.of(
        Arguments.of(
            "CST",
            "x [mm]  y [mm]  z [mm]  x [V.s/m^2]  y [V.s/m^2]  z [V.s/m^2]\n-----\n"
                + cube((j, k) -> "0 0 0.002"),
            2e-3),
        Arguments.of(
            "Opera",
            " 5 5 3 2\n 1 X [MM]\n 2 Y [MM]\n 3 Z [MM]\n 4 BX [GAUSS]\n 5 BY [GAUSS]\n 6 BZ [GAUSS]\n 0\n"
                + cube((j, k) -> "0 0 20"),
            2e-3),
        Arguments.of(
            "COMSOL with NaN",
            comsol + cube((j, k) -> Math.abs(j * k) == 4 ? "NaN NaN NaN" : "0 0 2"),
            2e-3),
        Arguments.of(
            "COMSOL with parameters",
            comsol.replace("(mT)", "(mT) @ I0=5, gap=2") + cube((j, k) -> "0 0 0.004"),
            4e-6));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("dipoles")
  void aDipoleBendsTheBeamByItsFieldOverTheRigidity(String program, String map, double field)
      throws IOException {
    assertThat(call("run", map, CUBE).expect(0).err()).as(program).doesNotContain("map");
    assertThat(figure("mean_angle"))
        .isCloseTo(deflection(field, 0.1), within(2e-3 * field * 0.1 / RIGIDITY));
  }

  @Test
  void aTecplotColumnOfTheMagnitudeIsNotTakenForAComponent() throws IOException {
    String map =
        "VARIABLES = x y B Bx By\nZONE I=2 J=2\n0 -20 2e-3 0 2e-3\n100 -20 2e-3 0 2e-3\n0 20 2e-3 0 2e-3\n100 20 2e-3 0 2e-3\n";
    assertThat(
            call(
                    "run",
                    map,
                    set(
                        "grid.y={ min = -0.02, max = 0.02, cells = 10 }",
                        "boundary.x_min.current_density='1e-9 * (abs(y) < 0.004)'",
                        "magnetic.length_unit=mm"))
                .expect(0)
                .out())
        .contains("x (mm), y (mm), skip, Bx (T), By (T); T is assumed");
    assertThat(figure("mean_angle")).isCloseTo(0, within(1e-8));
  }

  /**
   * By Busch's theorem, a ring that starts without rotation turns at r ΔB / 2 over the rigidity.
   */
  @Test
  void aSolenoidInGaussGivesTheEmittanceOfBuschsTheorem() throws IOException {
    Cli.Ended run = call("run", solenoid(10, 1), ROUND).expect(0);
    assertThat(run.out())
        .contains(
            "map.txt: x (cm), r (cm), Bx (G), Br (G)",
            "x from 0 to 0.1 m, r from 0 to 0.01 m; peak 2.001 mT");
    assertThat(run.err()).doesNotContain("map");
    double expected = 0.002 * 0.002 * 1e-3 / (2 * RIGIDITY);
    assertThat(figure("emittance")).isCloseTo(expected, within(0.01 * expected));
  }

  @ParameterizedTest
  @CsvSource({"1, false", "0.9, false", "0.001, true", "-1, true", "10, true", "0.5, true"})
  void aWrongRadialFieldIsRefusedAsADivergence(double factor, boolean refused) throws IOException {
    for (List<String> grid : List.of(ROUND, CUBE)) {
      assertThat(
              call("check", solenoid(10, factor), grid)
                  .expect(refused ? 2 : 0)
                  .err()
                  .contains("divergence far from zero"))
          .isEqualTo(refused);
    }
  }

  @Test
  void aBareMapOnARoundGridIsSaidToHaveARadius() throws IOException {
    String map = "0 0 1 0\n1 0 1 0\n0 1 1 0\n1 1 1 0\n";
    assertThat(call("check", map, ROUND, set("magnetic.length_unit=m")).expect(0).out())
        .contains("x (m), r (m), Bx (T), Br (T); T is assumed");
  }

  @Test
  void theNoiseOfAUniformFieldIsNotTakenForADivergence() throws IOException {
    Random random = new Random(3);
    String map =
        "x[mm] y[mm] z[mm] Bx[T] By[T] Bz[T]\n"
            + cube(
                (j, k) ->
                    1e-3 * random.nextGaussian() + " 0 " + (1 + 1e-3 * random.nextGaussian()));
    assertThat(call("check", map, CUBE).expect(0).err()).doesNotContain("map");
  }

  @Test
  void aMissingComponentMustBeMeantAndAnImplausiblePeakNeedsItsUnit() throws IOException {
    String map = "x[mm] y[mm] z[mm] Bz\n" + cube((j, k) -> "2000");
    assertThat(call("check", map, CUBE).expect(2).err()).contains("reaches 2 kT", "field_unit");
    assertThat(call("check", map, CUBE, set("magnetic.field_unit=T")).expect(2).err())
        .contains("no column for Bx or By", "magnetic.columns");
    call("check", map, CUBE, set("magnetic.field_unit=T", "magnetic.columns=['x', 'y', 'z', 'Bz']"))
        .expect(0);
  }

  @Test
  void aMapThatEndsBeforeAPlaneIsRefusedBeforeTheSolve() throws IOException {
    for (String command : List.of("check", "run")) {
      assertThat(call(command, solenoid(6, 1), ROUND).expect(2).err())
          .contains("in.toml:9: magnetic.file", "x from 0 to 0.06 m", "outside = \"zero\"");
    }
    assertThat(temp.resolve("out")).doesNotExist();
    assertThat(call("check", solenoid(6, 1), ROUND, set("plane.exit.x=0.05")).expect(0).err())
        .contains("does not cover the grid", "x = 0.06");
  }

  @Test
  void beyondAShortMapTheFieldIsZeroIfTheCaseSaysSo() throws IOException {
    Cli.Ended run =
        call(
                "run",
                "x[mm] Bx[mT] By[mT] Bz[mT]\n0 0 0 2\n50 0 0 2\n",
                CUBE,
                set("magnetic.outside=zero", "grid.x.cells=64"))
            .expect(0);
    assertThat(run.out()).contains("breaks off at up to 2 mT");
    // The field ends within a step, of which there are 32 in the map.
    assertThat(figure("mean_angle"))
        .isCloseTo(deflection(2e-3, 0.05), within(-deflection(2e-3, 0.05) / 32));
  }

  @Test
  void aPointWithoutAValueInTheBeamsWayFailsTheRun() throws IOException {
    String map = solenoid(10, 1).replace("\n5 1 15 0.5", "");
    assertThat(call("check", map, ROUND).expect(0).out())
        .contains("1 of its points without a value");
    Cli.Ended run = call("run", map, ROUND);
    assertThat(run.code()).isNotZero();
    assertThat(run.err()).contains("has NaN or lacks a point beside the beam at x = 0.04");
  }
}
