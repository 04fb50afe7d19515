package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.config.Case;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Quantity;
import bohm.model.SurfaceCurrent;
import bohm.verify.VerificationRun;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cases for tests, as an empty box with overrides. */
public final class Cases {
  /** A floating discharge with an earthed wall, two driven electrodes, a ring and a probe. */
  public static final String REACTOR =
      """
      units = 'SI'
      plasma = { density = 1e15, electron_temperature = 2, ion_mass = 39.948, potential = 'floating' }
      grid.x = { min = 0, max = 0.02, cells = 32 }
      grid.r = { min = 0, max = 0.01, cells = 10 }
      initial.density = 1e15
      ionisation.rate = 3e20
      boundary.x_min = { potential = 'floating', drive = '20 * sin(4e7 * t)' }
      boundary.x_max = { potential = 'floating', drive = '15 * cos(4e7 * t)', capacitance = 2e-11 }
      boundary.r_max.potential = 0
      electrode = [{ name = 'probe', region = 'hypot(x - 0.01, r) < 0.002', potential = 'floating' }]
      dielectric = [{ name = 'ring', region = 'x < 0.003 && r > 0.006', permittivity = 4 }]
      time.end = 2e-7
      """;

  private Cases() {}

  /**
   * A closed unit box of uniform plasma with the given cells, such as {@code 37x11}, and then
   * overrides.
   */
  public static Case box(String cells, String... overrides) {
    String[] counts = cells.split("x", -1);
    String grid =
        IntStream.range(0, counts.length)
            .mapToObj(d -> "xyz".charAt(d) + " = { min = 0, max = 1, cells = " + counts[d] + " }\n")
            .collect(Collectors.joining());
    return parse(
        "[plasma]\ndebye_length = 0.05\n[initial]\ndensity = 1\n[time]\nend = 0.1\n[grid]\n" + grid,
        "box.toml",
        overrides);
  }

  /** An argon plasma in SI units, with the given lines. */
  public static Case argon(String lines, String... overrides) {
    return parse(
        "units = 'SI'\nplasma = { density = 1e15, electron_temperature = 2, ion_mass = 39.948 }\n"
            + lines,
        "argon.toml",
        overrides);
  }

  /** A run in time that names no scheme takes upwind, which is the quickest. */
  private static Case parse(String text, String file, String... overrides) {
    Case input = Case.parse(text, file, List.of(overrides));
    return input.steady().isPresent()
            || input.problem().startsWithParticles()
            || (text + String.join(" ", overrides)).contains("scheme")
        ? input
        : Case.parse(
            text,
            file,
            Stream.concat(Stream.of(overrides), Stream.of("numerics.scheme=upwind")).toList());
  }

  /** One of the benchmarks' devices. */
  public static Case device(String name, String... overrides) {
    return Case.read(Path.of("benchmarks", name + ".toml"), List.of(overrides));
  }

  /** The same with the fluid alone. */
  public static Case fluid(String name, String... overrides) {
    return device(name, overrides).with(List.of("beam=false", "plane=[]"));
  }

  /** A case with other initial data. */
  static Case starting(Case input, Profile density, List<Profile> velocity) {
    Problem old = input.problem();
    return input.with(
        new Problem(
            old.grid(),
            old.debyeLength(),
            density,
            velocity,
            old.sides(),
            old.electrodes(),
            old.numerics()));
  }

  /** The ions in the plasma and on every surface. */
  static double total(StepReport step) {
    return step.mass() + step.currents().stream().mapToDouble(SurfaceCurrent::collected).sum();
  }

  /** Runs to the end, asserting that no ion is lost and that no fluid's density falls to zero. */
  static VerificationRun conserving(Case input) {
    VerificationRun trial = new VerificationRun(input);
    double start = total(trial.last());
    double[] solid = trial.values(Quantity.SOLID, 0);
    return trial.advanceTo(
        input.schedule().end(),
        step -> {
          assertThat(total(step)).isCloseTo(start, within(1e-12 * Math.max(start, step.mass())));
          if (step.step() % 50 == 0 && !input.problem().mayHaveParticles()) {
            double[] density = trial.density();
            assertThat(
                    IntStream.range(0, solid.length).allMatch(c -> solid[c] != 0 || density[c] > 0))
                .isTrue();
          }
        });
  }

  /** The L1 distance of two fields, relative to the second. */
  static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(c -> Math.abs(a[c] - b[c])).sum()
        / Arrays.stream(b).map(Math::abs).sum();
  }

  /** The finished run of a case's text. */
  public static VerificationRun finished(String text, String... overrides) {
    return new VerificationRun(Case.parse(text, "in.toml", List.of(overrides))).finish();
  }
}
