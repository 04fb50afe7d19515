package bohm.model;

import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.grid.Grid;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The axis along which a device's beam sets out. Its envelope and its mirrors are found along that.
 *
 * @param backward whether it runs towards the lower side
 */
public record BeamDirection(int axis, boolean backward) {
  public static final BeamDirection ALONG_X = new BeamDirection(0, false);

  /** The points along each axis at which an electrode's emission is looked for. */
  private static final int SAMPLES = 32;

  /**
   * Tells the direction from the first of these that a case has: an emitter, an inflow that faces a
   * plane or an exit, a plane, any inflow, an emitting surface, an open side.
   */
  public static BeamDirection of(
      Problem problem, List<InjectedBeam> emitters, List<Beam.Plane> planes) {
    List<Integer> measured = planes.stream().map(Beam.Plane::axis).toList();
    List<Surface> sides = problem.sides();
    Stream<Integer> axes =
        Stream.of(
                emitters.stream().map(emitter -> emitter.frame().along().mainAxis()),
                inflows(problem).filter(side -> measured.contains(side / 2)).map(side -> side / 2),
                inflows(problem).filter(side -> isExit(sides.get(side ^ 1))).map(side -> side / 2),
                measured.stream(),
                inflows(problem).map(side -> side / 2))
            .flatMap(some -> some);
    int axis =
        problem.grid().isAxisymmetric()
            ? 0
            : axes.findFirst()
                .or(() -> emission(problem).map(Point::mainAxis))
                .orElseGet(() -> openAxis(problem));
    return along(axis, problem, emitters);
  }

  /** Along a given axis, away from where the beam starts. */
  public static BeamDirection along(int axis, Problem problem, List<InjectedBeam> emitters) {
    double way =
        Stream.concat(
                emitters.stream().map(emitter -> emitter.frame().along().coordinate(axis)),
                inflows(problem).filter(side -> side / 2 == axis).map(side -> 0.5 - side % 2))
            .findFirst()
            .orElseGet(() -> emission(problem).map(mean -> mean.coordinate(axis)).orElse(1.0));
    return new BeamDirection(axis, way < 0);
  }

  /** The number of the side that lies downstream. */
  public int exit() {
    return 2 * axis + (backward ? 0 : 1);
  }

  private static Stream<Integer> inflows(Problem problem) {
    return IntStream.range(0, problem.sides().size())
        .filter(side -> problem.sides().get(side).ions() instanceof IonBoundary.Inflow)
        .boxed();
  }

  private static boolean isExit(Surface side) {
    return side.ions().carriesCurrent() && !(side.ions() instanceof IonBoundary.Inflow);
  }

  /** The first axis with an exit that is not metal, or else with any exit. */
  private static int openAxis(Problem problem) {
    List<Surface> sides = problem.sides();
    return Stream.concat(
            sides.stream().filter(side -> isExit(side) && !side.potential().isBiased()),
            sides.stream().filter(BeamDirection::isExit))
        .map(side -> sides.indexOf(side) / 2)
        .findFirst()
        .orElse(0);
  }

  /** Roughly the integral of the current density times the normal over the emitting surfaces. */
  private static Optional<Point> emission(Problem problem) {
    Grid grid = problem.grid();
    Point sum = Point.ZERO;
    for (Electrode electrode : problem.electrodes()) {
      Profile density = electrode.emission().map(Emission::currentDensity).orElse(null);
      for (int d = 0; d < grid.dimensions() && density != null; d++) {
        double length = grid.axis(d).length();
        List<Point> starts = Point.lattice(grid, grid.box().with(d, 0, 1), SAMPLES);
        for (Point start : starts) {
          double flux = emitted(problem, electrode, density, start, d);
          sum = sum.plus(flux / (starts.size() * length), Point.unit(d));
        }
      }
    }
    return Optional.of(sum).filter(found -> found.length() > 0);
  }

  /** What is emitted up a line of cells along an axis, less what is emitted down it. */
  private static double emitted(
      Problem problem, Electrode electrode, Profile density, Point start, int d) {
    List<Body> bodies = problem.bodies();
    double sum = 0;
    Point below = start;
    boolean wasInside = electrode.shape().contains(below);
    for (int cell = 1; cell < problem.grid().axis(d).cells(); cell++) {
      Point above = start.with(d, problem.grid().axis(d).centre(cell));
      boolean inside = electrode.shape().contains(above);
      Point outside = inside ? below : above;
      if (inside != wasInside && Body.isOpen(bodies, outside)) {
        sum += (inside ? -1 : 1) * density.at(outside, 0);
      }
      below = above;
      wasInside = inside;
    }
    return sum;
  }
}
