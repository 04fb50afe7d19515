package bohm.verify;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.geometry.Point;
import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.model.Quantity;
import bohm.model.SchemeKind;
import bohm.model.SurfaceCurrent;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.solver.Diagnostics;
import bohm.solver.Plasma;
import bohm.solver.Progress;
import bohm.solver.Readings;
import bohm.solver.Results;
import bohm.solver.Solver;
import bohm.solver.TimeStepper;
import bohm.steady.SteadySolver;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A case advanced in memory on one rank, in scaled units, for comparison with a reference. */
public final class Trial {
  private final Case input;
  private final Grid grid;
  private final Solver solver;
  private Progress last;

  /** Sets the case up at time zero. */
  public Trial(Case input) {
    this.input = input;
    grid = input.problem().grid();
    World world = World.single();
    Partition partition = Partition.of(grid, 1).orElseThrow();
    PhaseTimer timer = new PhaseTimer(world);
    solver =
        input.steady().isPresent()
            ? new SteadySolver(world, input.problem(), input.steady().get(), partition, timer)
            : new TimeStepper(new Plasma(world, input.problem(), partition, timer));
    solver.initialise();
    last = solver.start();
  }

  /** A shipped example under a scheme, with overrides, run to its end. */
  public static Trial of(String example, SchemeKind scheme, String... overrides) {
    return new Trial(example(example, scheme, overrides)).finish();
  }

  static Case example(String example, SchemeKind scheme, String... overrides) {
    return Examples.load(example, with(scheme, overrides).toArray(String[]::new));
  }

  /** One of the cases that only the checks use. */
  static Case own(String name, SchemeKind scheme, String... overrides) {
    return Case.parse(
        Examples.resource("verify/" + name + ".toml"), name + ".toml", with(scheme, overrides));
  }

  /**
   * Runs to the end, or to the steady state.
   *
   * @throws ProblemException if there is none
   */
  public Trial finish() {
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

  /** Steps to a time, showing each step. */
  public Trial advanceTo(double time, Consumer<Diagnostics> observer) {
    while (solver.time() < time) {
      last = ((TimeStepper) solver).advance(time);
      observer.accept(last());
    }
    return this;
  }

  public Grid grid() {
    return grid;
  }

  /** The last step of a run in time. */
  public Diagnostics last() {
    return (Diagnostics) last;
  }

  public Results results() {
    return solver.results();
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
    return IntStream.range(0, grid.axis(d).cells()).mapToDouble(grid.axis(d)::centre).toArray();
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
    try (Readings readings = solver.read()) {
      double[] stored = readings.values(quantity, component);
      grid.box().forEach((i, j, k) -> values.add(stored[solver.plasma().block().index(i, j, k)]));
    }
    return values.build().toArray();
  }

  /** The distances of a quantity from a reference, over the plasma cells where that is a number. */
  public DoubleSummaryStatistics errors(
      Quantity quantity, int component, ToDoubleFunction<Point> reference) {
    double[] solid = values(Quantity.SOLID, 0);
    double[] values = values(quantity, component);
    Block dense = new Block(grid.box(), 0, 0);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    grid.box()
        .forEach(
            (i, j, k) -> {
              int c = dense.index(i, j, k);
              double expected =
                  solid[c] == 0 ? reference.applyAsDouble(Point.centre(grid, i, j, k)) : Double.NaN;
              if (!Double.isNaN(expected)) {
                errors.accept(Math.abs(values[c] - expected));
              }
            });
    if (errors.getCount() == 0) {
      throw new IllegalStateException("the reference covers no cell");
    }
    return errors;
  }

  private static List<String> with(SchemeKind scheme, String... overrides) {
    return Stream.concat(Stream.of("numerics.scheme=" + scheme.label()), Stream.of(overrides))
        .toList();
  }
}
