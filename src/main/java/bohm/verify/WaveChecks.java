package bohm.verify;

import static bohm.verify.CheckResult.NO_BOUND;

import bohm.config.Case;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.IonBoundary;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Quantity;
import bohm.model.SchemeKind;
import bohm.model.Surface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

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
    Profile wave = (x, y, z, t) -> amplitude * Math.sin(x + y + z - drift * t);
    List<Profile> velocity =
        Arrays.stream(flow)
            .<Profile>mapToObj(
                mean -> (x, y, z, t) -> mean + omega / dimensions * wave.at(x, y, z, t))
            .toList();
    Surface side = new Surface("", new IonBoundary.Periodic(), new PotentialBoundary.Periodic());
    Case input =
        VerificationRun.example(
            "ion-acoustic-wave", options.scheme(), "time.end=1", "numerics.tolerance=1e-10");
    double[] errors =
        CheckOptions.doubling(coarsest)
            .mapToDouble(
                n -> {
                  Grid grid =
                      new Grid(
                          Stream.of("x", "y", "z")
                              .limit(dimensions)
                              .map(name -> Axis.uniform(name, 0, 2 * Math.PI, n).wrapped())
                              .toList());
                  Problem problem =
                      new Problem(
                          grid,
                          eps,
                          (x, y, z, t) -> 1 + wave.at(x, y, z, t),
                          velocity,
                          Collections.nCopies(2 * dimensions, side),
                          List.of(),
                          input.problem().numerics());
                  return new VerificationRun(input.with(problem))
                          .finish()
                          .meanError(Quantity.ION_DENSITY, p -> 1 + wave.at(p, 1))
                      / amplitude;
                })
            .toArray();
    return CheckResult.converging(
        dimensions + "D: mean density error", errors, NO_BOUND, options.pick(0.8, 1.8));
  }
}
