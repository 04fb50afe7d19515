package bohm.verify;

import static bohm.verify.CheckResult.NO_BOUND;

import bohm.config.Case;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Quantity;
import bohm.model.SchemeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Smooth flows, where a scheme shows its order. */
public final class WaveChecks {
  private WaveChecks() {}

  static List<CheckResult> soliton(CheckOptions options) {
    double[] errors =
        options
            .sizes(400)
            .mapToDouble(
                n -> solitonError(new VerificationRun(solitonCase(options.scheme(), n)).finish()))
            .toArray();
    return List.of(
        CheckResult.converging(
            "largest density error",
            errors,
            options.pick(NO_BOUND, 2.5e-3),
            options.pick(0.7, 1.8)));
  }

  /** The shipped soliton, with the exact profile in place of its fitted one. */
  public static Case solitonCase(SchemeKind scheme, int cells) {
    Case input = VerificationRun.example("soliton", scheme, "grid.x.cells=" + cells);
    SagdeevSheath flow = new SagdeevSheath(1.2);
    PiecewiseLinear phi = flow.soliton();
    Profile density = (x, y, z, t) -> flow.density(phi.applyAsDouble(Math.abs(x)));
    Profile velocity = (x, y, z, t) -> flow.mach() - flow.speed(phi.applyAsDouble(Math.abs(x)));
    Problem fitted = input.problem();
    return input.with(
        new Problem(
            fitted.grid(),
            fitted.debyeLength(),
            density,
            List.of(velocity),
            fitted.sides(),
            List.of(),
            fitted.numerics()));
  }

  /** The largest error in the density of a {@link #solitonCase}. */
  public static double solitonError(VerificationRun run) {
    SagdeevSheath flow = new SagdeevSheath(1.2);
    PiecewiseLinear phi = flow.soliton();
    double peak = flow.mach() * run.last().time();
    return run.errors(
            Quantity.ION_DENSITY, 0, p -> flow.density(phi.applyAsDouble(Math.abs(p.x() - peak))))
        .getMax();
  }

  /** The frequency comes from the half period between a standing wave's first two zeros. */
  static List<CheckResult> dispersion(CheckOptions options) {
    List<CheckResult> results = new ArrayList<>();
    for (double eps : List.of(0.1, 0.3, 1.0, 3.0)) {
      Case input =
          VerificationRun.example("ion-acoustic-wave", options.scheme(), "constants.eps=" + eps);
      double[] zeros = new VerificationRun(input).rippleUntil(input.schedule().end()).crossings(0);
      double frequency = zeros.length == 2 ? Math.PI / (zeros[1] - zeros[0]) : Double.NaN;
      results.add(
          CheckResult.relative(
              "frequency at k eps " + eps,
              frequency,
              1 / Math.sqrt(1 + eps * eps),
              options.pick(0.02, 0.002)));
    }
    return results;
  }

  /** A small wave along the diagonal of a periodic box, carried by a flow in another direction. */
  static List<CheckResult> obliqueWave(CheckOptions options) {
    return List.of(obliqueWave(options, 2, 32), obliqueWave(options, 3, 12));
  }

  private static CheckResult obliqueWave(CheckOptions options, int dimensions, int coarsest) {
    double eps = 0.3;
    double amplitude = 1e-5;
    double[] flow = Arrays.copyOf(new double[] {0.4, -0.3, 0.2}, dimensions);
    double omega = Math.sqrt(dimensions / (1 + eps * eps * dimensions));
    double drift = omega + Arrays.stream(flow).sum();
    List<String> axes = Grid.CARTESIAN.subList(0, dimensions);
    String wave = amplitude + " * sin(" + String.join(" + ", axes) + ")";
    List<String> set =
        new ArrayList<>(List.of("time.end=1", "numerics.tolerance=1e-10", "probe=[]"));
    set.addAll(List.of("constants.eps=" + eps, "initial.density=1 + " + wave));
    String along = " + " + omega / dimensions + " * " + wave + "'";
    set.add("initial.velocity=" + Arrays.stream(flow).mapToObj(u -> "'" + u + along).toList());
    for (String axis : axes) {
      set.addAll(
          List.of(
              "boundary." + axis + "_min.ions=periodic",
              "boundary." + axis + "_max.ions=periodic"));
    }
    ToDoubleFunction<Point> exact = p -> 1 + amplitude * Math.sin(p.x() + p.y() + p.z() - drift);
    double[] errors = new double[3];
    for (int n = 0; n < errors.length; n++) {
      set.add(GeometryChecks.grid(2 * Math.PI, coarsest << n, axes));
      VerificationRun run = options.runExample("ion-acoustic-wave", set.toArray(String[]::new));
      errors[n] = run.meanError(Quantity.ION_DENSITY, exact) / amplitude;
    }
    return CheckResult.converging(
        dimensions + "D: mean density error", errors, NO_BOUND, options.pick(0.8, 1.8));
  }
}
