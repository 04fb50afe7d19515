package bohm.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.geometry.ProblemException;
import bohm.simulation.CaseCheck;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurfaceEmissionTest {
  /** A cathode in a grounded box. The grid and the cathode's shape are given by each test. */
  private static final String BOX =
      """
      units = "SI"
      steady = true
      species = [{ name = "e", mass = "electron_mass", charge = -1 }]
      grid.x = { min = -1, max = 1, cells = 16 }
      boundary.x_min = { ions = "absorbing", potential = 0 }
      boundary.x_max = { ions = "absorbing", potential = 0 }
      beam.rays = 600

      [[electrode]]
      name = "cathode"
      region = "x < -0.8"
      potential = -100
      emission = { current_density = 1e-9, energy = 1 }
      """;

  private static final String Y = "grid.y={ min = -1, max = 1, cells = 14 }";
  private static final String Z = "grid.z={ min = -1, max = 1, cells = 12 }";
  private static final String R = "grid.r={ min = 0, max = 1, cells = 12 }";

  private static Case read(String... overrides) {
    return Case.parse(BOX, "box.toml", List.of(overrides));
  }

  private static VerificationRun run(String... overrides) {
    return new VerificationRun(read(overrides)).finish();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y; hypot(x, y) < 0.5; 1; 3.14159",
        "y; x < -0.5; 1; 2",
        "y; x < 0.5 * y; y * y; 0.745356",
        "y; abs(x - 0.5 * y - 0.01) < 0.004; 1; 4.47214",
        "r; hypot(x, r) < 0.5; 1; 3.14159",
        "r; hypot(x, r) < 0.5; if(x > 0, 2 * x, 0); 0.785398",
        "yz; x * x + y * y + z * z < 0.25; 1; 3.14159"
      })
  void theCurrentIsTheIntegralOverTheTrueSurfaceAndAllOfItLands(
      String axes, String region, String density, double integral) {
    List<String> overrides =
        new ArrayList<>(
            axes.equals("y")
                ? List.of(Y)
                : axes.equals("r") ? List.of(R) : List.of(Y, Z, "beam.rays=4000"));
    overrides.add("electrode.cathode.region='" + region + "'");
    overrides.add("electrode.cathode.emission.current_density='1e-9 * (" + density + ")'");
    List<String> sides = new ArrayList<>(List.of("x_min", "x_max"));
    sides.addAll(
        axes.equals("r")
            ? List.of("r_max")
            : axes.chars()
                .mapToObj(Character::toString)
                .flatMap(axis -> Stream.of(axis + "_min", axis + "_max"))
                .toList());
    sides.forEach(side -> overrides.add("boundary." + side + ".ions=absorbing"));
    VerificationRun run = run(overrides.toArray(String[]::new));
    double emitted = run.figure("emission.cathode.current");
    assertThat(emitted).isCloseTo(-1e-9 * integral, withinPercentage(0.5));
    assertThat(
            sides.stream().mapToDouble(side -> run.figure("surfaces." + side + ".current")).sum())
        .isCloseTo(emitted, withinPercentage(1e-6));
    assertThat(run.figure("surfaces.x_max.impact_energy")).isCloseTo(101, withinPercentage(1e-6));
  }

  /**
   * The field pushes the anode's secondaries back onto it, so each generation is the yield times
   * the last.
   */
  private static String[] cascade(String secondary) {
    return new String[] {
      "beam.rays=20",
      "electrode=[{ name = 'cathode', region = 'x < -0.8', potential = -100, emission = { current_density = 1e-9, energy = 1 } }, { name = 'anode', region = 'x > 0.8', potential = 0, secondary = { energy = 3, "
          + secondary
          + " } }]"
    };
  }

  @Test
  void aCascadeThatDiesOutAddsUpToItsGeometricSeries() {
    VerificationRun run = run(cascade("yield = 0.9"));
    assertThat(run.figure("secondary.anode.current")).isCloseTo(-9e-9, withinPercentage(0.002));
    assertThat(run.figure("surfaces.anode.current") - run.figure("secondary.anode.current"))
        .isCloseTo(-1e-9, withinPercentage(1e-6));
  }

  @Test
  void aCascadeThatGrowsOrAYieldBelowZeroEndsTheRun() {
    assertThatThrownBy(() -> run(cascade("yield = 1.5")))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining("does not die out");
    assertThatThrownBy(() -> run(cascade("yield = '0.01 * (energy - 50)'")))
        .hasMessageContaining("negative or not finite for a particle that strikes with 3 eV");
  }

  @Test
  void onlyTheNamedSpeciesReleasesSecondaries() {
    Case input =
        Case.parse(
            Examples.resource("verify/target.toml"),
            "target.toml",
            List.of(
                "electrode.target.potential=100",
                "electrode.target.secondary.from=He",
                "electrode.target.secondary.yield=2"));
    VerificationRun run = new VerificationRun(input).finish();
    assertThat(run.figure("surfaces.target.species.e.current"))
        .isCloseTo(run.figure("surfaces.x_min.species.He.current"), withinPercentage(1e-6));
  }

  @Test
  void whatCannotBeEmittedIsRefusedByName() {
    assertThatThrownBy(() -> read("steady=false", "time.end=1"))
        .hasMessageContaining("only the rays of a steady run carry negative particles");
    assertThatThrownBy(() -> read("electrode.cathode.potential=neumann"))
        .hasMessageContaining("emission: only an electrode with a given potential");
    assertThatThrownBy(() -> read(cascade("yield = 1, from = 'p'")))
        .hasMessageContaining("from: the case has no species");
    assertThatThrownBy(
            () -> CaseCheck.check(read("electrode.cathode.emission.current_density='x'")))
        .hasMessageContaining("emission.current_density");
    assertThat(run("electrode.cathode.emission.current_density='x > 0'").warnings())
        .anyMatch(warning -> warning.contains("cathode emits nothing"));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"r; r * r", "yz; y * y + z * z"})
  void surfacesEmitTheSameBitsOnAnyRanksAndAfterAResume(
      String axes, String radius, @TempDir Path temp) throws IOException {
    Path file =
        Files.writeString(
            temp.resolve("box.toml"),
            BOX.replace("x < -0.8", "(x + 0.1)^2 + " + radius + " < 0.16").replace("1e-9", "0.02")
                + """

        [[electrode]]
        name = "anode"
        region = "x * x + %s > 0.8"
        potential = 0
        secondary = { yield = "0.003 * energy / (0.5 + cos(angle))", energy = 3 }

        [[plane]]
        name = "exit"
        x = 0.5
        """
                    .formatted(radius));
    List<String> grid =
        axes.equals("r")
            ? Cli.set(R, "steady={ tolerance = 0.01 }")
            : Cli.set(Y, Z, "steady={ tolerance = 0.01 }");
    Path whole = temp.resolve("whole");
    Path parted = temp.resolve("parted");
    Cli.run("run", file, grid, "--output", whole, "--ranks", 1).expect(0);
    Cli.run("run", file, grid, "--output", parted, "--ranks", 4, "--max-steps", 2).expect(75);
    Cli.run("resume", parted, "--ranks", 3).expect(0);
    Cli.assertSameSteadyRun(parted, whole);
  }
}
