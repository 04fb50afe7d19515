package bohm.verify;

import static bohm.verify.EmitterChecks.ELECTRON;
import static bohm.verify.EmitterChecks.PERMITTIVITY;
import static bohm.verify.EmitterChecks.REST_ENERGY;

import bohm.config.Case;
import bohm.config.Units;
import java.util.List;

/** Rays in fields where their paths are known. Most are in {@code pipe.toml}. */
final class RayChecks {
  // As in pipe.toml.
  private static final double RADIUS = 1e-3;
  private static final double ENERGY = 1000;
  private static final double EXIT = 0.038;

  private static final String EMITTANCE = "planes.exit.y.emittance_normalised";

  private RayChecks() {}

  static List<CheckResult> all(CheckOptions options) {
    return List.of(
        energy(options),
        thermal(options, "in a drift", 0),
        thermal(options, "accelerated fivefold", -4000),
        busch(options),
        envelope(options),
        aperture(options));
  }

  /** Checks the energy at a plane, which comes from the trajectories and not from the potential. */
  private static CheckResult energy(CheckOptions options) {
    VerificationRun run =
        options.runExample("sheath-1d", Case.STEADY, "plane=[{ name = 'exit', x = 1 }]");
    return CheckResult.relative(
        "energy after the fall through a sheath",
        run.figure("planes.exit.mean_energy"),
        0.5 * 1.25 * 1.25 + Math.log(5) + 500,
        1e-3);
  }

  private static CheckResult thermal(CheckOptions options, String name, double exit) {
    VerificationRun run =
        options.runOwn("pipe", "beam.temperature=0.1", "boundary.x_max.potential=" + exit);
    return CheckResult.relative(
        "thermal emittance, " + name,
        run.figure(EMITTANCE),
        RADIUS / 2 * Math.sqrt(0.1 / REST_ENERGY),
        5e-3);
  }

  /** Busch's theorem, in the field of a solenoid's end to first order in the radius. */
  private static CheckResult busch(CheckOptions options) {
    VerificationRun run =
        options.runOwn(
            "pipe",
            "magnetic.field=['0.05 * (1 - tanh((x - 15*mm) / (3*mm)))', '0.025 * r / (3*mm) / cosh((x - 15*mm) / (3*mm))^2']");
    return CheckResult.relative(
        "emittance of a beam born in a field (Busch)",
        run.figure(EMITTANCE),
        0.1 * RADIUS * RADIUS * Units.LIGHT_SPEED / (8 * REST_ENERGY),
        5e-3);
  }

  /**
   * The envelope equation. Space charge widens the beam by a half, and the beam's own potential is
   * some tenths of a per cent of its energy.
   */
  private static CheckResult envelope(CheckOptions options) {
    double current = 30;
    double speed = Units.LIGHT_SPEED * Math.sqrt(2 * ENERGY / REST_ENERGY);
    double perveance = current * RADIUS * RADIUS / (4 * PERMITTIVITY * ENERGY * speed);
    double[] axes = {RADIUS, RADIUS};
    EmitterChecks.followEnvelope(axes, new double[2], new double[2], perveance, EXIT);
    VerificationRun run =
        options.runOwn(
            "pipe",
            "constants.current=" + current,
            "boundary.x_min.potential=neumann",
            "boundary.r_max={ potential = 0 }");
    return CheckResult.relative(
        "growth of a cold beam, by R'' = K/R",
        2 * run.figure("planes.exit.y.rms_size") - RADIUS,
        axes[0] - RADIUS,
        0.02);
  }

  /**
   * The lens formula holds while the hole is small. It leaves out terms of the order of the field
   * times the hole's radius over the beam's voltage, which is one per cent here.
   */
  private static CheckResult aperture(CheckOptions options) {
    double field = 20e3;
    VerificationRun run =
        options.runOwn(
            "pipe",
            "constants.radius=0.2*mm",
            "grid.x={ min = 0, max = '40*mm', cells = 200, spacing = '1 + abs(x - 20*mm) / mm' }",
            "grid.r.cells=80",
            "boundary.x_max.potential=" + -field * 19.9e-3,
            "electrode=[{ name = 'plate', region = 'abs(x - 20*mm) < 0.1*mm && r > 0.5*mm', potential = 0 }]");
    double kick =
        run.figure("planes.exit.y.rms_angle")
            * Math.sqrt(run.figure("planes.exit.mean_energy") / ENERGY);
    return CheckResult.relative(
        "focal length of a hole (Davisson and Calbick)", 0.1e-3 / kick, 4 * ENERGY / field, 0.02);
  }

  /**
   * A uniform field takes the slow ions to the exit, each with the fall from its birth. The
   * cross-section is the same at any energy, so the last exchange lies at an exponential distance
   * from there.
   */
  static List<CheckResult> exchange(CheckOptions options) {
    double path = 0.03;
    double length = 0.04;
    double fall = 4000;
    VerificationRun run =
        options.runOwn(
            "pipe",
            "gas={ density = 1e20, charge_exchange = " + 1e-20 / path + " }",
            "boundary.x_max.potential=" + -fall);
    double inflow = -run.figure("surfaces.x_min.current");
    double left = Math.exp(-length / path);
    return List.of(
        CheckResult.relative(
            "fast current after a gas",
            run.figure("planes.exit.current"),
            inflow * Math.exp(-EXIT / path),
            5e-3),
        CheckResult.relative(
            "current of the slow ions",
            run.figure("surfaces.x_max.charge_exchange.current"),
            inflow * (1 - left),
            5e-3),
        CheckResult.relative(
            "energy of the slow ions",
            run.figure("surfaces.x_max.charge_exchange.impact_energy"),
            fall / length * (path - length * left / (1 - left)),
            0.01));
  }

  /**
   * Doubly charged ions strike a slanted plate, and the field draws its electrons away. The plate
   * leans by 30°, so all strike at that angle but for the little that the field bends them.
   */
  static List<CheckResult> secondaries(CheckOptions options) {
    VerificationRun run = options.runOwn("target");
    double ions = -run.figure("surfaces.x_min.species.He.current") / 2;
    return List.of(
        CheckResult.relative(
            "secondaries of a constant yield",
            run.figure("secondary.target.current"),
            -0.3 * ions,
            1e-9),
        CheckResult.relative(
            "secondaries that are drawn away",
            run.figure("surfaces.x_min.species.e.current"),
            -0.3 * ions,
            1e-9),
        CheckResult.relative(
            "secondaries by energy and angle",
            options
                .runOwn("target", "electrode.target.secondary.yield='1e-5 * energy / cos(angle)'")
                .figure("secondary.target.current"),
            -1e-5 * 100_200 / Math.cos(Math.PI / 6) * ions,
            2e-3));
  }

  /**
   * A plane cathode emits ten times what Child and Langmuir's law lets through, at a low energy.
   */
  static List<CheckResult> cathode(CheckOptions options) {
    double limit =
        4
            * PERMITTIVITY
            / 9
            * Units.LIGHT_SPEED
            * Math.sqrt(2 / ELECTRON)
            * Math.pow(1000, 1.5)
            / 1e-4;
    VerificationRun run = options.runOwn("cathode", "constants.emitted=" + 10 * limit);
    return List.of(
        CheckResult.relative(
            "current past a virtual cathode", run.figure("surfaces.x_max.current"), -limit, 0.005));
  }
}
