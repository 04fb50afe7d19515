package bohm.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.diagnostics.Beams;
import bohm.verify.VerificationRun;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fast electron beams against the relativistic envelope equation. */
class OwnMagneticFieldTest {
  private static final double REST_ENERGY = 510998.95;

  /** 4πε₀mc³/e, in A. */
  private static final double ALFVEN_CURRENT = 17045.1;

  private static final double LENGTH = 0.3;

  /** The rms size at the start. */
  private static final double SIZE = 1e-3;

  private static final String PIPE =
      """
      units = "SI"
      steady = true
      beam.rays = 1000
      species = [{ name = "e", mass = "electron_mass", charge = -1 }]
      grid = { x = { min = 0, max = 0.3, cells = 32 }, r = { min = 0, max = 0.008, cells = 32 } }
      boundary = { x_max.ions = "absorbing", r_max.potential = 0 }
      plane = [{ name = "exit", x = 0.3 }]
      [[emitter]]
      name = "in"
      x = 0
      current = 1
      energy = 1e5
      distribution = "kv"
      y = { emittance = 1e-9, beta = 1000 }
      """;

  private static Case parse(double energy, double current, String overrides) {
    String all = "emitter.in.energy=" + energy + ";emitter.in.current=" + current + ";" + overrides;
    return Case.parse(PIPE, "pipe.toml", List.of(all.split(";", -1)));
  }

  private static String axis(String name, double min, double max, int cells) {
    return "%s = { min = %s, max = %s, cells = %s }".formatted(name, min, max, cells);
  }

  private static String grid(String... across) {
    return "grid={ " + axis("x", 0, LENGTH, 16) + ", " + String.join(", ", across) + " }";
  }

  /** The generalised perveance, for a beam of which a share is compensated. */
  private static double perveance(double energy, double current, double compensation) {
    double gamma = 1 + energy / REST_ENERGY;
    double squaredMomentum = gamma * gamma - 1;
    return 2
        * current
        / ALFVEN_CURRENT
        * (1 - gamma * gamma * compensation)
        / Math.pow(squaredMomentum, 1.5);
  }

  /** The edge of a cold beam that starts parallel, given its curvature at each size. */
  private static double edge(double start, double length, DoubleUnaryOperator curvature) {
    double step = 1e-4 * length;
    double edge = start;
    double slope = 0;
    for (int n = 0; n < 10_000; n++) {
      edge += 0.5 * step * slope;
      slope += step * curvature.applyAsDouble(edge);
      edge += 0.5 * step * slope;
    }
    return edge;
  }

  private static double roundSize(double energy, double current, double compensation) {
    return edge(2 * SIZE, LENGTH, radius -> perveance(energy, current, compensation) / radius) / 2;
  }

  private static double size(Case input) {
    return new VerificationRun(input).finish().figure("planes.exit.y.rms_size");
  }

  /** With all its charge compensated, the beam pinches. */
  @ParameterizedTest
  @CsvSource({"1e5, 0.3, 0", "1e6, 20, 0", "5e6, 500, 0", "511e3, 0.4, 1"})
  void aRoundBeamFollowsItsEnvelope(double energy, double current, double compensation) {
    assertThat(size(parse(energy, current, "beam.compensation=" + compensation)))
        .isCloseTo(roundSize(energy, current, compensation), withinPercentage(2));
  }

  /** A quarter, a half between distant walls, and the whole off the middle of its box. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"0, 0", "0, -0.008", "-0.012, -0.008"})
  void aBeamIn3dFollowsTheSameEnvelope(double lowY, double lowZ) {
    String overrides =
        grid(
                axis("y", lowY, 0.008, (int) Math.round((0.008 - lowY) / 4e-4)),
                axis("z", lowZ, 0.008, (int) Math.round((0.008 - lowZ) / 4e-4)))
            + ";boundary={ x_max.ions = 'absorbing' };beam.rays=4000"
            + ";electrode=[{ name = 'pipe', region = 'hypot(y, z) > 0.007', potential = 0 }]";
    VerificationRun run = new VerificationRun(parse(1e6, 20, overrides)).finish();
    for (String along : List.of("y", "z")) {
      assertThat(run.figure("planes.exit." + along + ".rms_size"))
          .isCloseTo(roundSize(1e6, 20, 0), withinPercentage(2));
      assertThat(run.figure("planes.exit." + along + ".mean")).isCloseTo(0, within(0.05 * SIZE));
    }
  }

  /**
   * A thin sheet's field pushes each layer by the current between it and the middle, so the mean
   * square of the angles grows to a third of the edge's.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "y_max.potential = 0",
        "y_min.potential = 0, y_max.potential = 0",
        "y_min.potential = 0, y_max.potential = 0, z_min.ions = 'periodic', z_max.ions = 'periodic'"
      })
  void aSheetSpreadsByItsChargeOverGammaSquared(String sides) {
    String y = sides.contains("y_min") ? axis("y", -0.008, 0.008, 64) : axis("y", 0, 0.008, 32);
    boolean deep = sides.contains("z_min");
    double depth = deep ? 1e-3 : 1;
    Case input =
        parse(
            1e6,
            1000 * depth,
            (deep ? grid(y, axis("z", 0, depth, 4)) : grid(y))
                + ";boundary={ x_max.ions = 'absorbing', "
                + sides
                + " }");
    assertThat(new VerificationRun(input).finish().figure("planes.exit.y.rms_angle"))
        .isCloseTo(Math.PI * perveance(1e6, 1000, 0) * LENGTH / Math.sqrt(3), withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"y, x, z, '[0, 1, 0]'", "z, x, y, '[0, 0, 1]'"})
  void aBeamAlongAnotherAxisFollowsTheSameEnvelope(
      String along, String first, String second, String direction) {
    String overrides =
        "grid={ %s, %s, %s }"
                .formatted(
                    axis(along, 0, LENGTH, 16),
                    axis(first, 0, 0.006, 14),
                    axis(second, 0, 0.006, 14))
            + ";boundary={ %s_max.ions = 'absorbing', %s_max.potential = 0, %s_max.potential = 0 }"
                .formatted(along, first, second)
            + ";plane=[{ name = 'exit', %s = 0.3 }];emitter.in.direction=%s"
                .formatted(along, direction);
    assertThat(
            new VerificationRun(parse(1e6, 20, overrides))
                .finish()
                .figure("planes.exit.x.rms_size"))
        .isCloseTo(roundSize(1e6, 20, 0), withinPercentage(2));
  }

  /** The sheet's charge is compensated, so its angles come from its own magnetic field alone. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 2})
  void aSheetInAnyDirectionIsPinchedByItsCurrent(double slope) {
    String overrides =
        "grid={ %s, %s }"
                .formatted(
                    axis("x", -0.01, 0.01 + 0.1 * slope, (int) (40 + 200 * slope)),
                    axis("y", 0, 0.1, 100))
            + ";boundary={ y_max.potential = 0, x_min.potential = 0, x_max.potential = 0 };beam.compensation=1;beam.rays=200"
            + ";plane=[{ name = 'near', y = 0.01 }, { name = 'far', y = 0.09 }]"
            + ";emitter=[{ name = 'in', position = [0, 0], direction = [%s, 1], size = [6e-3], energy = 1e6, current = 10 }]"
                .formatted(slope);
    VerificationRun run = new VerificationRun(parse(1e6, 10, overrides)).finish();
    double length = 0.08 * Math.hypot(1, slope);
    assertThat(run.figure("planes.far.x.rms_angle") - run.figure("planes.near.x.rms_angle"))
        .isCloseTo(-Math.PI * perveance(1e6, 10, 1) * length / Math.sqrt(3), withinPercentage(2));
  }

  /** A compensated beam through the middle of a box, whose own field alone makes it converge. */
  private static Case slanted(double slopeY, double slopeZ, int cells) {
    String overrides =
        "grid={ %s, %s, %s }"
                .formatted(
                    axis("x", 0, 0.02, cells),
                    axis("y", -0.005, 0.005 + 0.02 * slopeY, (int) (cells * (0.5 + slopeY))),
                    axis("z", -0.005, 0.005 + 0.02 * slopeZ, (int) (cells * (0.5 + slopeZ))))
            + ";boundary={ x_max.potential = 0, y_min.potential = 0, y_max.potential = 0, z_min.potential = 0, z_max.potential = 0 }"
            + ";beam.compensation=1;beam.rays=3000"
            + ";plane=[{ name = '0', x = 0.004 }, { name = '1', x = 0.01 }, { name = '2', x = 0.016 }]"
            + ";emitter=[{ name = 'in', x = 0, direction = [1, %s, %s], radius = 2e-3, energy = 511e3, current = 10 }]"
                .formatted(slopeY, slopeZ);
    return parse(511e3, 10, overrides);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"0.6, 0", "1, 0", "0.6, 0.5"})
  void aSlantedBeamPinchesAsAStraightOneDoes(double slopeY, double slopeZ) {
    VerificationRun run = new VerificationRun(slanted(slopeY, slopeZ, 48)).finish();
    double secant = Math.sqrt(1 + slopeY * slopeY + slopeZ * slopeZ);
    for (String axis : List.of("y", "z")) {
      double slope = axis.equals("y") ? slopeY : slopeZ;
      // The second differences of the radius along the beam.
      double found = 0;
      double expected = 0;
      for (int n = 0; n < 3; n++) {
        double weight = n == 1 ? -2 : 1;
        found +=
            weight
                * 2
                * run.figure("planes." + n + "." + axis + ".rms_size")
                / Math.hypot(1, slope);
        expected +=
            weight
                * edge(
                    2e-3, (0.004 + 0.006 * n) * secant, radius -> perveance(511e3, 10, 1) / radius);
      }
      assertThat(found).as(axis).isCloseTo(expected, withinPercentage(2));
    }
  }

  @Test
  @Tag("slow")
  void theFieldOfASlantedBeamHasTheSameBitsOnAnySplit() {
    Case input = slanted(1, 0.5, 8).with(List.of("beam.rays=100"));
    assertThat(Beams.figures(input, 5)).isEqualTo(Beams.figures(input, 1));
  }

  @Test
  void theFieldHasTheSameBitsOnAnySplit() {
    Case input =
        parse(
            1e6,
            5,
            "grid={ %s, %s, %s }"
                    .formatted(
                        axis("x", 0, LENGTH, 5),
                        axis("y", 0, 0.008, 8),
                        axis("z", -0.006, 0.006, 12))
                + ";boundary={ x_max.ions = 'absorbing', y_max.potential = 0 };beam.rays=300");
    assertThat(Beams.figures(input, 6)).isEqualTo(Beams.figures(input, 1));
  }

  /** Parallel currents attract by Ampère's law, however near the grid's sides are. */
  @Test
  void twoBeamletsAttractAsInFreeSpace() {
    String beamlet =
        "{ name = '%s', position = [0, %s, 0], current = 2, energy = 1e6, radius = 0.004 }";
    Case input =
        parse(
            1e6,
            2,
            String.join(
                ";",
                grid(axis("y", -0.016, 0.016, 24), axis("z", -0.008, 0.008, 12)),
                "boundary={ x_max.potential = 0 }",
                "beam={ rays = 1000, compensation = 1, mirrors = [] }",
                "plane=[{ name = 'exit', x = 0.3, region = 'y > 0' }]",
                "emitter=["
                    + beamlet.formatted("upper", 0.01)
                    + ", "
                    + beamlet.formatted("lower", -0.01)
                    + "]"));
    double gamma = 1 + 1e6 / REST_ENERGY;
    double angle = 2 * 2 / ALFVEN_CURRENT / Math.sqrt(gamma * gamma - 1) * LENGTH / 0.02;
    assertThat(new VerificationRun(input).finish().figure("planes.exit.y.mean_angle"))
        .isCloseTo(-angle, withinPercentage(2));
  }

  /** At 40 eV an electron is too slow to need relativity for anything else. */
  @Test
  void aSlowBeamThatIsFullyCompensatedIsPinchedToo() {
    double curvature = perveance(40, 2e-3, 1);
    double size =
        new VerificationRun(parse(40, 2e-3, "beam.compensation=1"))
            .finish()
            .figure("planes.exit.y.rms_size");
    assertThat(size)
        .isCloseTo(0.5 * edge(2 * SIZE, LENGTH, radius -> curvature / radius), withinPercentage(3));
    assertThat(size).isLessThan(0.9 * SIZE);
  }

  @Test
  void twoMirrorsMakeARowOfBeamletsAsAPeriodicAxisDoes() {
    String z = axis("z", -0.008, 0.008, 16);
    String plates = "x_max.potential = 0, z_min.potential = 0, z_max.potential = 0";
    VerificationRun half =
        new VerificationRun(
                parse(
                    1e6,
                    1,
                    grid(axis("y", 0, 0.004, 8), z)
                        + ";beam.compensation=1;boundary={ "
                        + plates
                        + " }"))
            .finish();
    VerificationRun row =
        new VerificationRun(
                parse(
                    1e6,
                    1,
                    grid(axis("y", -0.004, 0.004, 16), z)
                        + ";beam.compensation=1;boundary={ y_min.ions = 'periodic', y_max.ions = 'periodic', "
                        + plates
                        + " }"))
            .finish();
    for (String angle : List.of("planes.exit.y.rms_angle", "planes.exit.z.rms_angle")) {
      assertThat(half.figure(angle)).isCloseTo(row.figure(angle), withinPercentage(2));
    }
    assertThat(row.figure("planes.exit.z.rms_angle"))
        .isGreaterThan(1.2 * row.figure("planes.exit.y.rms_angle"));
  }
}
