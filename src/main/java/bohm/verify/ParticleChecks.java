package bohm.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** Particles without a gas: waves in warm ions, probes, and the flows that the fluid gets right. */
final class ParticleChecks {
  private static final String PARTICLES = "numerics.ions=particles";
  private static final String FLUID = "numerics.ions=fluid";

  // As in probe.toml: the depth of the probe's potential, and its length.
  private static final double DEPTH = 10;
  private static final double LENGTH = 8;

  /** The flux of a Maxwellian of unit density and temperature through a plane. */
  private static final double RANDOM_FLUX = 1 / Math.sqrt(2 * Math.PI);

  private ParticleChecks() {}

  /** The wave and its exact solution are measured alike, by their first zeros and their swings. */
  static List<CheckResult> landau(CheckOptions options) {
    double end = 10;
    PiecewiseLinear wave = options.setUpOwn("landau", "time.end=" + end).rippleUntil(end);
    PiecewiseLinear exact = LandauWave.ripple(1, 0.3, 0.2, end);
    return List.of(
        CheckResult.relative("frequency of ion sound", frequency(wave), frequency(exact), 0.01),
        CheckResult.relative("its rate of damping", damping(wave), damping(exact), 0.05));
  }

  private static double frequency(PiecewiseLinear wave) {
    double[] zeros = wave.crossings(0);
    return zeros.length < 4 ? Double.NaN : 3 * Math.PI / (zeros[3] - zeros[0]);
  }

  /** From the first swing between two zeros to the third. */
  private static double damping(PiecewiseLinear wave) {
    double[] zeros = wave.crossings(0);
    if (zeros.length < 4) {
      return Double.NaN;
    }
    double first = 0.5 * (zeros[0] + zeros[1]);
    double third = 0.5 * (zeros[2] + zeros[3]);
    return Math.log(wave.applyAsDouble(first) / wave.applyAsDouble(third)) / (third - first);
  }

  /**
   * Without space charge, energy and angular momentum alone tell which ions reach a cylinder. For
   * ions that come from a finite radius, that is Mott-Smith and Langmuir's formula.
   */
  static List<CheckResult> orbitalMotion(CheckOptions options) {
    double far = 4;
    double barrier = DEPTH / (far * far - 1);
    VerificationRun warm =
        options.runOwn(
            "probe",
            "plasma.debye_length=1000",
            "constants.far=" + far,
            "grid.r.cells=24",
            "time.end=25",
            "distribution.probe.start=8");
    return List.of(
        CheckResult.relative(
            "Maxwellian ions to a cylinder",
            current(warm) / (2 * Math.PI * LENGTH),
            far * Erf.erf(Math.sqrt(barrier))
                + Math.exp(DEPTH) * Erf.erfc(far * Math.sqrt(barrier)),
            0.02),
        streamToASphere(options));
  }

  /**
   * The same two laws give the radius within which a cold stream's ions strike a sphere. As in
   * {@code stream.toml}, they start at a speed of 2, and 3 radii before a sphere at -4.
   */
  private static CheckResult streamToASphere(CheckOptions options) {
    double speed = 2;
    double radius =
        PiecewiseLinear.root(
            r -> speed * speed * (r * r - 1) - 2 * (4 - 4 / Math.hypot(3, r)), 1, 2);
    return CheckResult.relative(
        "a cold stream to a sphere",
        options.runOwn("stream").figure("distributions.probe.current"),
        speed * Math.PI * radius * radius,
        0.02);
  }

  /**
   * Laframboise's tables give the current over the random one, at a radius of five Debye lengths.
   */
  static List<CheckResult> probes(CheckOptions options) {
    String axis = "{ min = 0, max = 8, cells = 20, spacing = 'max(1, %s)' }";
    VerificationRun sphere =
        options.runOwn(
            "probe",
            "grid={ x = %s, r = %s }".formatted(axis.formatted("x"), axis.formatted("r")),
            "boundary={ x_max = { ions = 'open', potential = 0 }, r_max = { ions = 'open', potential = 0 } }",
            "electrode.probe.region=hypot(x, r) < 1",
            "numerics.particles=64",
            "time.end=26",
            "distribution.probe.start=8");
    return List.of(
        CheckResult.relative(
            "current to a cylinder (Laframboise)",
            current(options.runOwn("probe")) / (2 * Math.PI * LENGTH),
            3.231,
            0.05),
        CheckResult.relative(
            "current to a sphere (Laframboise)", current(sphere) / (2 * Math.PI), 5.710, 0.05));
  }

  /** A probe's current over the random flux. */
  private static double current(VerificationRun run) {
    return run.figure("distributions.probe.current") / RANDOM_FLUX;
  }

  /** Where paths do not cross, particles and the fluid solve the same equations. */
  static List<CheckResult> againstTheFluid(CheckOptions options) {
    List<CheckResult> results = new ArrayList<>();
    results.add(
        difference(
            "expanding plasma: density",
            expansion(options, PARTICLES).density(),
            expansion(options, FLUID).density()));
    VerificationRun particles = options.runOwn("pulsed-sphere", PARTICLES);
    VerificationRun fluid = options.runOwn("pulsed-sphere", FLUID);
    results.add(difference("pulsed sphere: potential", particles.potential(), fluid.potential()));
    for (String figure : List.of("collected", "mean_impact_energy")) {
      String path = "surfaces.sphere." + figure;
      results.add(
          CheckResult.relative(
              "pulsed sphere: " + figure.replace('_', ' '),
              particles.figure(path),
              fluid.figure(path),
              0.02));
    }
    return results;
  }

  /** The shipped case, with a Debye length that fewer cells resolve, until its front steepens. */
  private static VerificationRun expansion(CheckOptions options, String ions) {
    return options.runExample(
        "plasma-expansion", ions, "grid.x.cells=500", "plasma.debye_length=0.2", "time.end=3");
  }

  private static CheckResult difference(String name, double[] own, double[] other) {
    return CheckResult.bounded(
        name + ", mean difference",
        IntStream.range(0, own.length).mapToDouble(c -> Math.abs(own[c] - other[c])).sum()
            / Arrays.stream(other).map(Math::abs).sum(),
        0.01);
  }
}
