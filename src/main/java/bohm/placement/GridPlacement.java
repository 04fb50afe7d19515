package bohm.placement;

import bohm.geometry.Body;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.CaseExtremes;
import bohm.model.InjectedBeam;
import bohm.model.IonBoundary;
import bohm.model.PhaseSpace;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Places the faces of the axes that have no given cells. The cells are finest at the edges of
 * bodies and inflows, in sheaths and at the meniscus, and faces lie on flats and corners. The
 * widths here are those of a coarse grid, each of whose cells is then divided into {@link #PARTS}.
 * So the faces stay on the edges when the grid is halved twice, and whenever it is refined.
 */
public final class GridPlacement {
  /** The cells of a placed axis for each of its coarse ones. */
  public static final int PARTS = 4;

  /** The coarse cells across an opening, a gap or a sheath. */
  static final int ACROSS = 6;

  /** The coarse cells across a fast beam, which only its own charge needs. */
  static final int ACROSS_A_BEAM = 4;

  /** The fewest coarse cells on the longest axis of a steady run, which so has three grids. */
  private static final int FEWEST_ALONG = 16;

  private static final int FEWEST_ACROSS = 4;

  /** By dimension, the fewest on each axis of a run in time, where waves may run anywhere. */
  private static final int[] FEWEST_IN_TIME = {0, 64, 16, 8};

  /** The step in time falls with the cells, so no coarse one is below this share of its axis. */
  private static final double[] FINEST_IN_TIME = {0, 1.0 / 4096, 1.0 / 512, 1.0 / 128};

  /** A grid costs so much more in 3D that it pays to start from wider cells, and to refine them. */
  private static final double WIDER_IN_3D = 1.5;

  /** A sheet is left within a cell if it is thinner than this share of one. */
  private static final double THINNEST = 0.04;

  /** An inflow ends where its density falls to this share of the highest. */
  private static final double INFLOW_EDGE = 0.1;

  /** A sheath is at least so many Debye lengths wide. */
  private static final double LEAST_SHEATH = 5;

  /** In time it is taken as wider, which keeps the cells above half a Debye length. */
  private static final double LEAST_SHEATH_IN_TIME = 12;

  private final Problem problem;
  private final Grid grid;
  private final CaseExtremes extremes;
  private final double time;
  private final List<EdgeFinder> bodies = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();

  /**
   * Finds the edges of a problem.
   *
   * @param time that of a steady run's values, or the end of a run in time
   */
  private GridPlacement(Problem problem, double time, boolean steady) {
    this.problem = problem;
    this.time = time;
    // The samples must not depend on faces that were placed before.
    grid =
        new Grid(
            problem.grid().axes().stream()
                .map(axis -> axis.isPlaced() ? axis.unplaced() : axis)
                .toList());
    extremes = new CaseExtremes(problem.on(grid), time, steady);
    List<Shape> shapes = problem.bodies().stream().map(Body::shape).toList();
    shapes.forEach(
        shape -> bodies.add(new EdgeFinder(grid, shape, shapes, this::repeats).search()));
    bodies.forEach(body -> edges.addAll(body.edges));
    IntStream.range(0, problem.sides().size()).forEach(this::findInflowEdges);
  }

  /** Whether a grid has an axis to place. */
  public static boolean appliesTo(Grid grid) {
    return grid.axes().stream().anyMatch(Axis::isPlaced);
  }

  /** The first grid of a steady run, from the geometry alone. */
  public static Grid first(Problem problem, double time) {
    GridPlacement placement = new GridPlacement(problem, time, true);
    return placement.place(placement.steadySpacings(), GridPlacement::width, THINNEST);
  }

  /**
   * Collective. The grid of a steady run, from its solution on a coarse one.
   *
   * @param charge the ions' in each cell of that
   * @param restPotential the potential at which they would be at rest
   */
  public static Grid after(
      Problem problem, double time, Plasma coarse, double[] charge, double restPotential) {
    GridPlacement placement = new GridPlacement(problem, time, true);
    List<AxisSpacing> spacings = placement.steadySpacings();
    BeamSurvey beam = new BeamSurvey(coarse, charge, restPotential, placement.edges);
    beam.limit(spacings);
    if (spacings.size() == 3) {
      spacings.forEach(spacing -> spacing.widen(WIDER_IN_3D));
    }
    return placement.place(spacings, beam::widthAt, THINNEST);
  }

  /** The grid of a run in time, from the geometry and the estimated widths of the sheaths. */
  public static Grid inTime(Problem problem, double end) {
    GridPlacement placement = new GridPlacement(problem, end, false);
    int dimensions = problem.grid().dimensions();
    List<AxisSpacing> spacings =
        placement.grid.axes().stream()
            .map(
                axis ->
                    new AxisSpacing(axis, FEWEST_IN_TIME[dimensions], FINEST_IN_TIME[dimensions]))
            .toList();
    IntStream.range(0, problem.surfaces().size())
        // A surface that is held at the plasma's potential has no sheath that would repay shorter
        // steps.
        .filter(
            s ->
                !(problem.surfaces().get(s).potential() instanceof PotentialBoundary.Fixed)
                    || placement.extremes.fallTo(s) > 1)
        .forEach(s -> placement.limitSheath(s, LEAST_SHEATH_IN_TIME, spacings));
    return placement.place(spacings, GridPlacement::width, 1);
  }

  /** The width of the coarse cells at an edge that ions pass slowly. */
  static double width(Edge edge) {
    return edge.clearance() / ACROSS;
  }

  private List<AxisSpacing> steadySpacings() {
    double longest = grid.longestAxis();
    List<AxisSpacing> spacings =
        grid.axes().stream()
            .map(
                axis ->
                    new AxisSpacing(
                        axis, axis.length() == longest ? FEWEST_ALONG : FEWEST_ACROSS, 0))
            .toList();
    IntStream.range(0, problem.sides().size()).forEach(s -> limitSheath(s, LEAST_SHEATH, spacings));
    problem.emitters().forEach(beam -> limitEmitter(beam, spacings));
    return spacings;
  }

  private Grid place(List<AxisSpacing> spacings, ToDoubleFunction<Edge> width, double thinnest) {
    List<Axis> axes = new ArrayList<>(problem.grid().axes());
    for (int d = 0; d < axes.size(); d++) {
      AxisSpacing spacing = spacings.get(d);
      for (Edge edge : edges) {
        if (!edge.runsAlong(d)) {
          spacing.limit(edge.opening(d), width.applyAsDouble(edge));
        }
      }
      for (EdgeFinder body : bodies) {
        fixFlats(body, d, spacing, thinnest);
      }
      for (Edge edge : edges) {
        if (edge.sharp() && axes.size() == 2) {
          spacing.wantFace(edge.at().coordinate(d));
        }
      }
      axes.set(d, axes.get(d).isPlaced() ? spacing.place() : axes.get(d));
    }
    return new Grid(axes);
  }

  private static void fixFlats(EdgeFinder body, int d, AxisSpacing spacing, double thinnest) {
    List<EdgeFinder.Flat> flats = body.flats.stream().filter(flat -> flat.axis() == d).toList();
    for (EdgeFinder.Flat front : flats) {
      spacing.wantFace(front.coordinate());
      double width = spacing.width(front.coordinate());
      for (EdgeFinder.Flat back : flats) {
        double thickness = back.coordinate() - front.coordinate();
        if (front.outward() < back.outward() && thickness > thinnest * width && thickness < width) {
          spacing.resolve(new Interval(front.coordinate(), back.coordinate()));
        }
      }
    }
  }

  /** Resolves Child and Langmuir's sheath at a surface, by its number, if a plasma may reach it. */
  private void limitSheath(int surface, double leastWidth, List<AxisSpacing> spacings) {
    Surface own = problem.surfaces().get(surface);
    if (!problem.composition().hasPlasma()
        || !(extremes.density > 0)
        || !(own.potential().isBiased() || own.isDielectric())
        || own.ions() instanceof IonBoundary.Inflow) {
      return;
    }
    double sheath =
        Math.max(
            leastWidth * extremes.debyeLength(), extremes.sheathWidth(extremes.fallTo(surface)));
    if (surface < problem.sides().size()) {
      Axis axis = grid.axis(surface / 2);
      double side = surface % 2 == 0 ? axis.min() : axis.max();
      spacings.get(surface / 2).limit(new Interval(side - sheath, side + sheath), sheath / ACROSS);
    } else {
      for (EdgeFinder.Crossing on : bodies.get(surface - problem.sides().size()).surface) {
        double at = on.point().coordinate(on.axis());
        spacings
            .get(on.axis())
            .limit(Interval.between(at, at + on.outward() * sheath), sheath / ACROSS);
      }
    }
  }

  private void limitEmitter(InjectedBeam beam, List<AxisSpacing> spacings) {
    double wider =
        Math.max(beam.phaseSpace().ellipse(1).size(), beam.phaseSpace().ellipse(2).size());
    for (int d = 0; d < grid.dimensions(); d++) {
      PhaseSpace.Ellipse ellipse = beam.ellipse(d);
      boolean along = Math.abs(beam.frame().along().coordinate(d)) > Math.sqrt(0.5);
      double radius = 2 * ellipse.size();
      spacings
          .get(d)
          .limit(
              new Interval(ellipse.mean() - radius, ellipse.mean() + radius),
              along ? 4 * wider : 2 * radius / ACROSS_A_BEAM);
    }
  }

  /** The part of a side through which nothing enters is a flat, whose outline bounds the inflow. */
  private void findInflowEdges(int side) {
    if (problem.sides().get(side).ions() instanceof IonBoundary.Inflow inflow
        && inflow.density().dependsOnPlace()) {
      Axis axis = grid.axis(side / 2);
      double place = side % 2 == 0 ? axis.min() : axis.max();
      Shape shut = new Shut(inflow.density(), time, INFLOW_EDGE * extremes.density, side, place);
      edges.addAll(
          new EdgeFinder(grid, shut, List.of(shut), this::repeats)
              .outline(new EdgeFinder.Flat(side / 2, place, side % 2 == 0 ? 1 : -1))
              .edges);
    }
  }

  private boolean repeats(int side) {
    return problem.sides().get(side).isMirror() || problem.ionsWrap(side / 2);
  }

  /** The space behind a side, where the density of its inflow is no more than some least one. */
  private record Shut(Profile density, double time, double least, int side, double place)
      implements Shape {
    @Override
    public Side at(double x, double y, double z) {
      Point point = new Point(x, y, z);
      return isBehind(point.coordinate(side / 2))
              && density.at(point.with(side / 2, place), time) <= least
          ? Side.INSIDE
          : Side.OUTSIDE;
    }

    @Override
    public Side over(Extent box) {
      Interval along = box.along(side / 2);
      Interval values = density.over(box.with(side / 2, Interval.of(place)), Interval.of(time));
      if (values.low() > least || !(isBehind(along.low()) || isBehind(along.high()))) {
        return Side.OUTSIDE;
      }
      return values.high() <= least && isBehind(along.low()) && isBehind(along.high())
          ? Side.INSIDE
          : Side.UNKNOWN;
    }

    private boolean isBehind(double coordinate) {
      return side % 2 == 0 ? coordinate <= place : coordinate >= place;
    }
  }
}
