package bohm.verify;

import static bohm.verify.CheckResult.NO_BOUND;

import bohm.geometry.Point;
import bohm.model.Quantity;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Curved electrodes and the axis of symmetry. */
final class GeometryChecks {

  // As in concentric.toml.
  private static final double INNER = 0.3171;
  private static final double OUTER = 0.9137;

  private GeometryChecks() {}

  /** Checks the vacuum field. The potentials are so low that there are no electrons. */
  static List<CheckResult> vacuum(CheckOptions options) {
    return Stream.of(
            vacuum(options, "circles in 2D", "hypot(x, y)", List.of("x", "y"), 64, Math::log),
            vacuum(
                options, "spheres, axisymmetric", "hypot(x, r)", List.of("x", "r"), 64, r -> 1 / r),
            vacuum(
                options, "spheres in 3D", "hypot(x, y, z)", List.of("x", "y", "z"), 20, r -> 1 / r))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * The largest error depends on how the surface happens to cut one cell, and jumps by a third from
   * grid to grid. So its order is taken from the coarsest grid to the finest.
   */
  private static List<CheckResult> vacuum(
      CheckOptions options,
      String name,
      String radius,
      List<String> axes,
      int coarsest,
      DoubleUnaryOperator harmonic) {
    double inner = harmonic.applyAsDouble(INNER);
    double outer = harmonic.applyAsDouble(OUTER);
    DoubleUnaryOperator atRadius =
        r -> -2000 + 1000 * (harmonic.applyAsDouble(r) - inner) / (outer - inner);
    ToDoubleFunction<Point> exact =
        p -> atRadius.applyAsDouble(Math.hypot(p.x(), Math.hypot(p.y(), p.z())));
    String innerRegion = "electrode.inner.region=" + radius + " < inner";
    String outerRegion = "electrode.outer.region=" + radius + " > outer";
    List<DoubleSummaryStatistics> errors =
        CheckOptions.doubling(coarsest)
            .mapToObj(
                n -> options.setUpOwn("concentric", innerRegion, outerRegion, grid(1, n, axes)))
            .map(run -> run.errors(Quantity.POTENTIAL, 0, exact))
            .toList();
    double largest = errors.get(2).getMax();
    return List.of(
        CheckResult.converging(
            name + ": mean error", errors, e -> e.getAverage() / 1000, NO_BOUND, 1.7),
        new CheckResult(
            name + ": largest error",
            largest / 1000,
            NO_BOUND,
            Math.log(errors.get(0).getMax() / largest) / Math.log(4),
            1.7));
  }

  /** One device on an axisymmetric grid and on a quarter of a 3D one. The two must converge. */
  static List<CheckResult> axisymmetric(CheckOptions options) {
    List<double[]> differences =
        CheckOptions.doubling(10).mapToObj(n -> differences(options, n)).toList();
    return List.of(
        CheckResult.converging(
            "density difference from 3D for r < 1/2", differences, d -> d[0], 0.02, 0.7),
        CheckResult.bounded(
            "difference in the ions collected", differences.get(differences.size() - 1)[1], 0.02));
  }

  private static double[] differences(CheckOptions options, int n) {
    VerificationRun round = device(options, "r", grid(1, n, List.of("x", "r")));
    VerificationRun cube = device(options, "hypot(y, z)", grid(1, n, List.of("x", "y", "z")));
    double[] density = round.density();
    List<PiecewiseLinear> profiles =
        IntStream.range(0, n)
            .mapToObj(
                i ->
                    new PiecewiseLinear(
                        round.centres(1),
                        IntStream.range(0, n).mapToDouble(j -> density[i + n * j]).toArray()))
            .toList();
    double mean = Arrays.stream(density).average().orElseThrow();
    // Nearer the tube, the 3D result shows the staircase surface that its ions see.
    ToDoubleFunction<Point> reference =
        p -> {
          double r = Math.hypot(p.y(), p.z());
          return r > 0.5
              ? Double.NaN
              : profiles.get(round.grid().axis(0).cellAt(p.x())).applyAsDouble(r);
        };
    double apart = cube.meanError(Quantity.ION_DENSITY, reference);
    return new double[] {
      apart / mean,
      Math.abs(4 * cube.surface("x_max").collected() / round.surface("x_max").collected() - 1)
    };
  }

  private static VerificationRun device(CheckOptions options, String radius, String grid) {
    return options.runOwn(
        "tube",
        grid,
        "initial.density=0.3 + exp(-12 * ((x - 0.3)^2 + " + radius + "^2))",
        "electrode.tube.region=" + radius + " > 0.87");
  }

  /** The override for a grid from 0 to a length along each axis. */
  static String grid(double length, int cells, List<String> axes) {
    return axes.stream()
        .map(axis -> axis + " = { min = 0, max = " + length + ", cells = " + cells + " }")
        .collect(Collectors.joining(", ", "grid={ ", " }"));
  }
}
