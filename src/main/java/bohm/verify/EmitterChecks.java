package bohm.verify;

import bohm.config.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Beams from emitters, of either sign and up to relativistic speeds, where their motion is known.
 */
final class EmitterChecks {
  // As in drift.toml and gap.toml.
  private static final double ENERGY = 1e4;
  private static final double EMITTANCE = 1e-5;
  private static final double ALPHA = 1;
  private static final double BETA = 0.2;
  private static final double LENGTH = 0.2;
  private static final double GAP = 0.01;

  // CODATA 2022: the rest energies in eV of one atomic mass unit and of an electron, and the
  // vacuum's permittivity.
  static final double REST_ENERGY = 931.49410372e6;
  static final double ELECTRON = 510_998.950_69;
  static final double PERMITTIVITY = 8.8541878188e-12;

  private static final double C = Units.LIGHT_SPEED;
  private static final String SIZE = "planes.exit.y.rms_size";

  private EmitterChecks() {}

  static List<CheckResult> beams(CheckOptions options) {
    List<CheckResult> results = new ArrayList<>(List.of(drift(options)));
    results.addAll(envelopes(options));
    results.add(reversed(options));
    return results;
  }

  static List<CheckResult> electrons(CheckOptions options) {
    List<CheckResult> results = new ArrayList<>(List.of(circle(options)));
    results.addAll(accelerated(options));
    results.addAll(List.of(crossedFields(options), overInjected(options)));
    return results;
  }

  private static CheckResult drift(CheckOptions options) {
    double s = 0.7 * LENGTH;
    return CheckResult.relative(
        "size of a Twiss beam after a drift",
        options.runOwn("drift", "plane.exit.x=" + s).figure(SIZE),
        Math.sqrt(EMITTANCE * (BETA - 2 * ALPHA * s + (1 + ALPHA * ALPHA) * s * s / BETA)),
        1e-4);
  }

  /**
   * The envelope equations of Kapchinskij and Vladimirskij, for an elliptic beam in 3D whose charge
   * about doubles its size.
   */
  private static List<CheckResult> envelopes(CheckOptions options) {
    double current = 1e-3;
    double[] emittance = {EMITTANCE / 2, EMITTANCE / 4};
    double perveance =
        current / (4 * Math.PI * PERMITTIVITY * ENERGY * C * Math.sqrt(2 * ENERGY / REST_ENERGY));
    // The semi-axes are twice the rms sizes, and the emittances four times the rms ones.
    double[] axes = Arrays.stream(emittance).map(own -> 2 * Math.sqrt(own * BETA)).toArray();
    double[] slopes = {-ALPHA / BETA * axes[0], 0};
    followEnvelope(axes, slopes, emittance, perveance, LENGTH);
    String across = "{ min = 0, max = '16*mm', cells = 40, spacing = '1 + (%s / (6*mm))^2' }";
    VerificationRun run =
        options.runOwn(
            "drift",
            "grid={ x = { min = 0, max = '200*mm', cells = 24 }, y = %s, z = %s }"
                .formatted(across.formatted("y"), across.formatted("z")),
            "boundary={ x_max = { ions = 'absorbing' }, y_max = { potential = 0 }, z_max = { potential = 0 } }",
            "emitter.input.current=" + current,
            "emitter.input.distribution=kv",
            "emitter.input.y.emittance=" + emittance[0],
            "emitter.input.z={ emittance = %s, beta = %s }".formatted(emittance[1], BETA));
    return List.of(
        CheckResult.relative(
            "KV envelope with charge, along y", 2 * run.figure(SIZE), axes[0], 0.01),
        CheckResult.relative(
            "KV envelope with charge, along z",
            2 * run.figure("planes.exit.z.rms_size"),
            axes[1],
            0.01));
  }

  /** Advances the two semi-axes of a beam and their slopes over a length, by those equations. */
  static void followEnvelope(
      double[] axes, double[] slopes, double[] emittance, double perveance, double length) {
    double step = 1e-4 * length;
    for (int n = 0; n < 10_000; n++) {
      Arrays.setAll(axes, d -> axes[d] + 0.5 * step * slopes[d]);
      double charge = 2 * perveance / (axes[0] + axes[1]);
      for (int d = 0; d < 2; d++) {
        slopes[d] += step * (charge + 16 * emittance[d] * emittance[d] / Math.pow(axes[d], 3));
        axes[d] += 0.5 * step * slopes[d];
      }
    }
  }

  /** A beam with its own charge, through a lens. The two runs agree as far as they have settled. */
  private static CheckResult reversed(CheckOptions options) {
    List<VerificationRun> runs =
        Stream.of(1, -1)
            .map(
                sign ->
                    options.runOwn(
                        "drift",
                        "species.p.charge=" + sign,
                        "emitter.input.current=1e-3",
                        "beam.rays=200",
                        "grid.r.cells=12",
                        "steady.tolerance=1e-8",
                        "boundary.r_max.potential="
                            + sign * 4000
                            + " * exp(-((x - 0.1) / 0.02)^2)"))
            .toList();
    return CheckResult.bounded(
        "the same paths with all signs reversed",
        Stream.of(SIZE, "planes.exit.y.emittance", "planes.exit.current")
            .mapToDouble(
                path ->
                    Math.abs(
                        runs.get(1).figure(path) / runs.get(0).figure(path)
                            - (path.endsWith("current") ? -1 : 1)))
            .max()
            .orElseThrow(),
        1e-8);
  }

  /** On a circle of radius p/eB, the sine of the angle from x grows as x over the radius. */
  private static CheckResult circle(CheckOptions options) {
    double energy = 1e6;
    double field = 0.3;
    double radius = momentum(energy) / (C * field);
    VerificationRun run =
        options.runOwn(
            "gap",
            "grid.y={ min = '-1*mm', max = '9*mm', cells = 8 }",
            "emitter.input.y={ emittance = 1e-16, beta = 1 }",
            "emitter.input.energy=" + energy,
            "magnetic.field=[0, 0, " + field + "]");
    return CheckResult.relative(
        "circle of a 1 MeV electron",
        run.figure("planes.exit.y.mean"),
        radius - Math.sqrt(radius * radius - GAP * GAP),
        1e-3);
  }

  private static List<CheckResult> accelerated(CheckOptions options) {
    VerificationRun run =
        options.runOwn("gap", "emitter.input.energy=1e5", "boundary.x_max.potential=9e5");
    return List.of(
        CheckResult.relative(
            "energy of an electron after 900 kV", run.figure("planes.exit.mean_energy"), 1e6, 1e-3),
        CheckResult.relative(
            "its thrust, the current times p/e",
            run.figure("planes.exit.thrust"),
            1e-9 * momentum(1e6) / C,
            1e-3));
  }

  /**
   * With a gyroradius of a hundredth of a cell, electrons follow the field along x and drift across
   * it at E/B.
   */
  private static CheckResult crossedFields(CheckOptions options) {
    double electric = 1e5;
    double field = 2;
    double energy = 10;
    String potential = "{ ions = 'absorbing', potential = '%s * z' }".formatted(-electric);
    VerificationRun run =
        options.runOwn(
            "gap",
            "grid.x.cells=20",
            "grid.y={ min = '-1*mm', max = '1*mm', cells = 4 }",
            "grid.z={ min = '-1*mm', max = '1*mm', cells = 4 }",
            "boundary={ x_min = %1$s, x_max = %1$s, y_min = %1$s, y_max = %1$s, z_min = %1$s, z_max = %1$s }"
                .formatted(potential),
            "emitter.input.y={ emittance = 1e-8, beta = 1e-4 }",
            "emitter.input.energy=" + energy,
            "magnetic.field=[" + field + ", 0, 0]");
    return CheckResult.relative(
        "E x B drift of an orbit far below a cell",
        run.figure("planes.exit.y.mean"),
        electric / field * GAP / (C * Math.sqrt(2 * energy / ELECTRON)),
        0.01);
  }

  /**
   * What passes tends to Child and Langmuir's limit as the energy falls. At this one it is a third
   * more.
   */
  private static CheckResult overInjected(CheckOptions options) {
    double voltage = 1000;
    double energy = 20;
    double speed = C * Math.sqrt(2 / ELECTRON);
    double current = 2 * (4.0 / 9 * PERMITTIVITY * speed * Math.pow(voltage, 1.5) / (GAP * GAP));
    VerificationRun run =
        options.runOwn(
            "gap",
            "boundary.x_max.potential=" + voltage,
            "emitter.input.current=" + current,
            "emitter.input.energy=" + energy,
            "emitter.input.energy_spread=" + energy / 4,
            "beam.rays=2000");
    return CheckResult.relative(
        "current of a gap fed twice Child's limit",
        -run.figure("planes.exit.current"),
        current
            * VirtualCathode.gaussian(
                    GAP, voltage, energy, energy / 4, 2 * current / (speed * PERMITTIVITY))
                .passing(),
        0.02);
  }

  /** An electron's, in eV/c. */
  private static double momentum(double energy) {
    return Math.sqrt(energy * (energy + 2 * ELECTRON));
  }
}
