package bohm.emission;

import bohm.geometry.BeamFrame;
import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Grid;
import bohm.model.InjectedBeam;
import bohm.model.PhaseSpace;
import bohm.model.Problem;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Places an injected beam on a problem's grid. What lies beyond a mirror or a periodic side is
 * brought back in. What starts beyond any other side, or within an electrode, is left out.
 */
public final class Injection {
  /** The default rays of a Twiss beam, by dimension. */
  private static final int[] RAYS = {0, 2_000, 10_000, 30_000};

  /** By default, a file with more particles than this is thinned out. */
  private static final int LISTED_RAYS = 100_000;

  /** The coarsest grid that enters the error estimate, which a thinned file's noise would spoil. */
  private static final double COMPARED_FINENESS = 0.25;

  /** Fewer rays could not be given a Twiss beam's moments. */
  private static final int FEWEST = 8;

  /**
   * A beam whose centre lies within this share of its rms size from a mirror is cut in half by it.
   */
  private static final double CENTRED = 0.15;

  /** By this share a beam may differ between y and z, and still count as round. */
  private static final double ROUND = 0.05;

  /** The share of the current that is worth a warning if it is left out. */
  private static final double NOTABLE = 1e-3;

  /**
   * A beam enters through a side that it starts on if it leaves that with this share of its speed.
   */
  private static final double STEEP = 0.1;

  public final InjectedBeam beam;

  /** The side through which the beam enters, or -1 if it starts within the grid. */
  final int entry;

  /** The axis across that side, or else the one nearest to the beam's direction. */
  final int axis;

  private final Problem problem;
  private final Grid grid;

  /** The mirrors that cut the beam in half. */
  private final List<Integer> halving;

  /**
   * A particle on the grid, in Cartesian coordinates.
   *
   * @param direction of length one
   * @param flown its way since it crossed the emitter's plane, which is negative before that
   */
  public record Placed(
      Point position, Point direction, double energy, double current, double flown) {}

  public Injection(Problem problem, InjectedBeam beam) {
    this.problem = problem;
    this.beam = beam;
    grid = problem.grid();
    entry =
        IntStream.range(0, problem.sides().size())
            .filter(side -> beam.position().coordinate(side / 2) == grid.placeOf(side))
            .filter(side -> inward(side) >= STEEP && !grid.axis(side / 2).isRadial())
            .boxed()
            .max(Comparator.comparingDouble(this::inward))
            .orElse(-1);
    axis = entry >= 0 ? entry / 2 : beam.frame().along().mainAxis();
    halving =
        mirrors()
            .filter(
                side ->
                    Math.abs(ellipse(side).mean() - grid.placeOf(side))
                        <= CENTRED * ellipse(side).size())
            .boxed()
            .toList();
  }

  /** The number of rays in the last tracing. */
  public int rays(RayPlan plan) {
    if (beam.phaseSpace() instanceof PhaseSpace.Listed listed) {
      int rays = Math.min(listed.particles().size(), plan.asked().orElse(LISTED_RAYS));
      return plan.fineness() >= COMPARED_FINENESS ? rays : (int) plan.onThisGrid(rays);
    }
    return (int) Math.max(FEWEST, plan.rays(RAYS[grid.dimensions()]));
  }

  /** Those of so many particles that start on the grid. */
  public Stream<Placed> particles(int count) {
    return placed(count).map(this::broughtIn).filter(this::isFree);
  }

  /** Where some of the particles start, in the grid's coordinates. */
  public List<Point> sampledStarts() {
    return particles(RayPlan.FEWEST).map(one -> one.position().on(grid)).toList();
  }

  /** The share of the beam that starts on the grid and outside the electrodes. */
  public double entering() {
    return particles(Math.min(LISTED_RAYS, rays(RayPlan.once(problem))))
            .mapToDouble(Placed::current)
            .sum()
        / current();
  }

  /** A warning if a part of the beam is left out. */
  public Optional<Warning> warning() {
    double lost = 1 - entering();
    return lost > NOTABLE
        ? Optional.of(
            new Warning(
                Warning.percent(lost)
                    + " of the beam of the emitter "
                    + beam.name()
                    + " starts outside the grid or within an electrode, and is left out of every current",
                "give it room, or check its units"))
        : Optional.empty();
  }

  /** Throws a {@link ProblemException} if the beam lacks a symmetry that the grid has. */
  public void requireSymmetry() {
    String key = "emitter." + beam.name();
    if (grid.isAxisymmetric() && !isRound()) {
      throw new ProblemException(
          key, "the beam is not round about the axis, as an r-z grid needs", null, "use a 3D grid");
    }
    OptionalInt side = mirrors().filter(this::isLopsided).findFirst();
    if (side.isPresent()) {
      throw new ProblemException(
          key,
          "the beam reaches across the mirror "
              + problem.sides().get(side.getAsInt()).name()
              + ", and is not symmetric about it",
          null,
          "model the whole width, or make that side absorbing");
    }
  }

  private boolean isRound() {
    PhaseSpace.Ellipse y = beam.phaseSpace().ellipse(1);
    PhaseSpace.Ellipse z = beam.phaseSpace().ellipse(2);
    double slack =
        ROUND + (beam.phaseSpace() instanceof PhaseSpace.Listed listed ? 3 * listed.noise() : 0);
    double size = Math.max(y.size(), z.size());
    double angle = Math.max(y.angle(), z.angle()) + 1e-6;
    return Math.abs(y.size() - z.size()) + Math.hypot(y.mean(), z.mean()) <= slack * size
        && Math.abs(y.angle() - z.angle()) + Math.hypot(y.meanAngle(), z.meanAngle())
            <= slack * angle
        && Math.abs(y.alpha() * y.emittance() - z.alpha() * z.emittance())
            <= 2 * slack * size * angle;
  }

  private boolean isLopsided(int side) {
    PhaseSpace.Ellipse ellipse = ellipse(side);
    if (halving.contains(side)) {
      return Math.abs(ellipse.meanAngle()) > CENTRED * ellipse.angle() + 1e-6;
    }
    double outward = side % 2 == 0 ? -1 : 1;
    return placed(RayPlan.FEWEST)
            .filter(one -> outward * (one.position().coordinate(side / 2) - grid.placeOf(side)) > 0)
            .mapToDouble(Placed::current)
            .sum()
        > 10 * NOTABLE * current();
  }

  /** The part of the beam's current that the grid stands for. */
  private double current() {
    return Math.scalb(beam.current(), -halving.size());
  }

  /**
   * A beam on a side comes from beyond it, so its particles go straight on, or back, to that side.
   */
  private Stream<Placed> placed(int count) {
    BeamFrame frame = beam.frame();
    return PhaseSpaceSampler.sample(beam.phaseSpace(), count)
        .map(
            own -> {
              Point at =
                  beam.position().plus(1, frame.toGrid(new Point(own.depth(), own.y(), own.z())));
              Point direction = frame.toGrid(new Point(1, own.angleY(), own.angleZ()).unit());
              double flown = 0;
              if (entry >= 0) {
                double way =
                    (grid.placeOf(entry) - at.coordinate(axis)) / direction.coordinate(axis);
                at = at.plus(way, direction).with(axis, grid.placeOf(entry));
                flown = way + own.depth() / direction.dot(frame.along());
              }
              return new Placed(at, direction, own.energy(), own.weight() * current(), flown);
            });
  }

  private Placed broughtIn(Placed given) {
    Point position = given.position();
    Point direction = given.direction();
    for (int t = 0; t < 2 && !grid.isAxisymmetric(); t++) {
      int d = Grid.axisAcross(axis, t);
      double at = position.coordinate(d);
      double low = grid.placeOf(2 * d);
      int side = 2 * d + (at < low ? 0 : 1);
      if (d >= grid.dimensions()) {
        position = position.with(d, 0);
      } else if (problem.ionsWrap(d)) {
        double period = grid.placeOf(2 * d + 1) - low;
        position = position.with(d, at - period * Math.floor((at - low) / period));
      } else if (!holds(d, at) && problem.sides().get(side).isMirror()) {
        position = position.with(d, 2 * grid.placeOf(side) - at);
        direction = direction.with(d, -direction.coordinate(d));
      }
    }
    return new Placed(position, direction, given.energy(), given.current(), given.flown());
  }

  private boolean isFree(Placed particle) {
    Point start = particle.position().on(grid);
    return IntStream.range(0, grid.dimensions()).allMatch(d -> holds(d, start.coordinate(d)))
        && Body.isOpen(problem.bodies(), start);
  }

  private boolean holds(int d, double at) {
    return at >= grid.placeOf(2 * d) && at <= grid.placeOf(2 * d + 1);
  }

  /** The part of the beam's direction that points away from a side. */
  private double inward(int side) {
    return (side % 2 == 0 ? 1 : -1) * beam.frame().along().coordinate(side / 2);
  }

  private IntStream mirrors() {
    return IntStream.range(0, problem.sides().size())
        .filter(side -> side / 2 != axis)
        .filter(side -> !grid.isAxisymmetric() && problem.sides().get(side).isMirror());
  }

  private PhaseSpace.Ellipse ellipse(int side) {
    return beam.ellipse(side / 2);
  }
}
