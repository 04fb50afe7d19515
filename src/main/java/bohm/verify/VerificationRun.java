package bohm.verify;

import bohm.beam.NumberRows;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.config.Units;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.model.Quantity;
import bohm.model.SchemeKind;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.simulation.CaseCheck;
import bohm.solver.Progress;
import bohm.solver.Results;
import bohm.solver.Solver;
import bohm.solver.StepReport;
import bohm.solver.TimeStepper;
import bohm.steady.SteadySolver;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A case advanced in memory on one rank, in scaled units, for comparison with a reference. */
public final class VerificationRun {
  private final Case input;

  private final Solver solver;
  private Progress last;
  private @Nullable Results results;

  /** Sets the case up at time zero. */
  public VerificationRun(Case input) {
    this.input = input;

    solver = CaseCheck.alone(input.problem(), input.steady());
    last = solver.start();
  }

  /** A shipped example under a scheme, with overrides, run to its end. */
  public static VerificationRun of(String example, SchemeKind scheme, String... overrides) {
    return new VerificationRun(example(example, scheme, overrides)).finish();
  }

  static Case example(String example, SchemeKind scheme, String... overrides) {
    return Examples.load(example, with(scheme, overrides).toArray(String[]::new));
  }

  /**
   * Runs to the end, or to the steady state.
   *
   * @throws ProblemException if there is none
   */
  public VerificationRun finish() {
    if (solver instanceof SteadySolver steady) {
      while (!steady.isOver()) {
        last = steady.advance();
      }
      if (steady.failure().isPresent()) {
        throw steady.failure().get();
      }
      return this;
    }
    return advanceTo(input.schedule().end(), step -> {});
  }

  /** Steps to a time, and passes each step to an observer. */
  public VerificationRun advanceTo(double time, Consumer<StepReport> observer) {
    while (solver.time() < time) {
      last = ((TimeStepper) solver).advance(time);
      observer.accept(last());
    }
    return this;
  }

  public Grid grid() {
    return solver.plasma().domain.grid;
  }

  Units units() {
    return input.units();
  }

  /** The amplitude of {@code cos(k x)} in the density, on an even grid in 1D. */
  double ripple(double k) {
    double[] x = centres(0);
    double[] density = density();
    double[] terms = new double[x.length];
    Arrays.setAll(terms, i -> (density[i] - 1) * Math.cos(k * x[i]));
    return 2 * Arrays.stream(terms).average().orElseThrow();
  }

  /** Steps to a time, and returns the {@link #ripple} of wave number one against the time. */
  PiecewiseLinear rippleUntil(double end) {
    NumberRows rows = new NumberRows(2);
    advanceTo(end, step -> rows.add(step.time(), ripple(1)));
    return new PiecewiseLinear(rows.column(0), rows.column(1));
  }

  /** The steps or the sweeps so far. */
  public long steps() {
    return solver.step();
  }

  /** The last step of a run in time. */
  public StepReport last() {
    return (StepReport) last;
  }

  /** The results, which are computed at the first call and then kept. */
  public Results results() {
    results = results != null ? results : solver.results();
    return results;
  }

  /** One result in the case's units, by a path such as {@code surfaces.puller.current}. */
  public double figure(String path) {
    return input.units().value(results().figures().get(results().indexOf(path)));
  }

  /** The estimated grid error of such a result. */
  public double gridError(String path) {
    int n = results().indexOf(path);
    return results().gridErrors().get(n) * input.units().factor(results().figures().get(n).kind());
  }

  /** The warnings of the results, in words. */
  public List<String> warnings() {
    return results().warnings().stream().map(input::explain).toList();
  }

  /** The last step's flow through a surface. */
  public SurfaceCurrent surface(String name) {
    return last.currents().stream()
        .filter(surface -> surface.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The cell centres along an axis. */
  public double[] centres(int d) {
    return IntStream.range(0, grid().axis(d).cells()).mapToDouble(grid().axis(d)::centre).toArray();
  }

  public double[] density() {
    return values(Quantity.ION_DENSITY, 0);
  }

  public double[] potential() {
    return values(Quantity.POTENTIAL, 0);
  }

  /** A quantity in every cell, x fastest. */
  public double[] values(Quantity quantity, int component) {
    DoubleStream.Builder values = DoubleStream.builder();
    try (CellValues readings = solver.read()) {
      double[] stored = readings.values(quantity, component);
      grid().box().forEach((i, j, k) -> values.add(stored[solver.plasma().block().index(i, j, k)]));
    }
    return values.build().toArray();
  }

  /** The absolute errors of a quantity, over the plasma cells where the reference is not NaN. */
  public DoubleSummaryStatistics errors(
      Quantity quantity, int component, ToDoubleFunction<Point> reference) {
    double[] solid = values(Quantity.SOLID, 0);
    double[] values = values(quantity, component);
    Block dense = new Block(grid().box(), 0, 0);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int c = 0; c < values.length; c++) {
      Point at =
          Point.centre(
              grid(), dense.coordinate(c, 0), dense.coordinate(c, 1), dense.coordinate(c, 2));
      double expected = solid[c] == 0 ? reference.applyAsDouble(at) : Double.NaN;
      if (!Double.isNaN(expected)) {
        errors.accept(Math.abs(values[c] - expected));
      }
    }
    if (errors.getCount() == 0) {
      throw new IllegalStateException("the reference covers no cell");
    }
    return errors;
  }

  /** The mean of the {@link #errors} of a scalar, or of a vector's first component. */
  double meanError(Quantity quantity, ToDoubleFunction<Point> reference) {
    return errors(quantity, 0, reference).getAverage();
  }

  static List<String> with(SchemeKind scheme, String... overrides) {
    return Stream.concat(Stream.of("numerics.scheme=" + scheme.label()), Stream.of(overrides))
        .toList();
  }
}
