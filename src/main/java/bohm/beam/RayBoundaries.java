package bohm.beam;

import bohm.geometry.Body;
import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.SurfaceNormals;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Where a ray's straight step meets a side or an electrode, and what becomes of it there. */
public final class RayBoundaries {
  /** In place of a surface's number. */
  public static final int NONE = -1;

  private static final int HALVINGS = 20;

  /** The share of a step below which a sheet may be missed. */
  private static final double THINNEST = 0x1p-10;

  /** The halvings that find where a ray ends. The results need more, to show a narrow spot. */
  private int landingHalvings = HALVINGS / 4;

  private final Domain domain;
  final List<Surface> surfaces;
  private final Shape[] shapes;
  private final boolean axisymmetric;
  private final double[] min = new double[3];
  private final double[] max = new double[3];

  /** Far smaller than a cell, and far larger than the error of a hit. */
  private final double probe;

  /** From a cell's index to those of the cells that touch it. */
  private final int[] around;

  RayBoundaries(Domain domain, Problem problem) {
    IntStream.Builder offsets = IntStream.builder();
    Box.of(d -> 0, d -> 1)
        .grown(1, domain.dimensions)
        .forEach(
            (i, j, k) -> offsets.add(i + j * domain.block.stride(1) + k * domain.block.stride(2)));
    around = offsets.build().toArray();
    this.domain = domain;
    surfaces = problem.surfaces();
    shapes = domain.bodies.stream().map(Body::shape).toArray(Shape[]::new);
    axisymmetric = domain.grid.isAxisymmetric();
    for (int d = 0; d < 3; d++) {
      min[d] = d < domain.dimensions ? domain.grid.axis(d).min() : Double.NEGATIVE_INFINITY;
      max[d] = d < domain.dimensions ? domain.grid.axis(d).max() : Double.POSITIVE_INFINITY;
    }
    probe = 1e-3 * domain.grid.axes().stream().mapToDouble(Axis::smallestWidth).min().orElseThrow();
  }

  /** Whether two cells hold plasma and are not cut, so that a step between them meets no body. */
  boolean isClear(int from, int to) {
    int both = domain.flags[from] & domain.flags[to];
    int either = domain.flags[from] | domain.flags[to];
    return (both & (1 << Domain.FLUID)) != 0 && (either & (1 << Domain.CUT)) == 0;
  }

  /** Finds the first surface on a ray's step, and the share of the step that lies before it. */
  void intersect(RayBatch rays, int n, RayStep step) {
    double dt = step.dt[n];
    boolean nearBody = isNearBody(step.cell[n]) || isNearBody(rays.cell[n]);
    int surface = NONE;
    double share = 1;
    for (int d = 0; d < domain.dimensions; d++) {
      double from = coordinate(rays, n, 0, d);
      double to = coordinate(rays, n, dt, d);
      if (to < min[d] || to > max[d]) {
        double part = Math.max(0, ((to < min[d] ? min[d] : max[d]) - from) / (to - from));
        if (part < share || surface == NONE) {
          share = Math.min(1, part);
          surface = 2 * d + (to < min[d] ? 0 : 1);
        }
      }
    }
    for (int b = 0; b < shapes.length && nearBody; b++) {
      // The middle is tried too, so that less of an edge can be cut off unseen.
      double inside =
          contains(b, rays, n, 0.5 * share * dt)
              ? 0.5 * share
              : contains(b, rays, n, share * dt)
                  ? share
                  : isThin(step.cell[n]) || isThin(rays.cell[n])
                      ? pierce(b, rays, n, dt, 0, share)
                      : Double.NaN;
      if (inside >= 0) {
        share = entry(b, rays, n, dt, inside);
        surface = 2 * domain.dimensions + b;
      }
    }
    step.surface[n] = surface;
    step.share[n] = share;
  }

  /** Sets how finely the next tracing finds where its rays end. */
  void prepare(boolean givesResults) {
    landingHalvings = givesResults ? HALVINGS / 2 : HALVINGS / 4;
  }

  /**
   * Reflects a ray that has reached a surface, or moves it to the opposite side. False if it ends.
   *
   * @param goesBack whether one that seems to come to a body from behind, as rounding can make it,
   *     returns the way it came
   */
  boolean apply(RayBatch rays, int n, int surface, boolean goesBack) {
    IonBoundary kind = surfaces.get(surface).ions();
    int d = surface / 2;
    if (d < domain.dimensions) {
      moveTo(rays, n, d, surface % 2 == 0 ? min[d] : max[d]);
    }
    if (kind instanceof IonBoundary.Periodic ? !wrap(rays, n, surface) : reflects(surface)) {
      Point normal =
          d >= domain.dimensions
              ? normal(shapes[surface - 2 * domain.dimensions], rays, n)
              : sideNormal(rays, n, surface);
      Point velocity = rays.velocity(n);
      double into = Math.min(0, velocity.dot(normal));

      rays.setVelocity(
          n,
          into < 0 || d < domain.dimensions || !goesBack
              ? velocity.plus(-2 * into, normal)
              : velocity.plus(-2, velocity));
    }
    return !kind.carriesCurrent();
  }

  /** Moves a ray on a periodic side to the opposite one. False if a reflecting body fills that. */
  private boolean wrap(RayBatch rays, int n, int side) {
    int d = side / 2;
    moveTo(rays, n, d, side % 2 == 0 ? max[d] : min[d]);
    for (int b = 0; b < shapes.length; b++) {
      if (reflects(2 * domain.dimensions + b) && contains(b, rays, n, 0)) {
        moveTo(rays, n, d, side % 2 == 0 ? min[d] : max[d]);
        return false;
      }
    }
    return true;
  }

  boolean reflects(int surface) {
    return surfaces.get(surface).ions() instanceof IonBoundary.Wall;
  }

  private boolean isNearBody(int c) {
    // A plasma cell is not solid, which saves most steps a second look-up.
    return domain.has(c, Domain.CUT) || (!domain.has(c, Domain.FLUID) && domain.solid[c] != 0);
  }

  /** Whether a body cuts a cell without filling any around it, as a foil or a knife edge does. */
  private boolean isThin(int c) {
    if (!domain.has(c, Domain.CUT)) {
      return false;
    }
    for (int offset : around) {
      if (domain.solid[c + offset] != 0 && !domain.has(c + offset, Domain.CUT)) {
        return false;
      }
    }
    return true;
  }

  private Point sideNormal(RayBatch rays, int n, int surface) {
    int d = surface / 2;
    Point up =
        axisymmetric && d == 1
            ? new Point(0, rays.y[n], rays.z[n]).unit()
            : new Point(0, 0, 0).with(d, 1);
    return surface % 2 == 0 ? up : up.plus(-2, up);
  }

  private double coordinate(RayBatch rays, int n, double after, int d) {
    if (d == 0) {
      return rays.x[n] + after * rays.u[n];
    }
    double y = rays.y[n] + after * rays.v[n];
    double z = rays.z[n] + after * rays.w[n];
    return d >= domain.dimensions ? 0 : axisymmetric ? Math.sqrt(y * y + z * z) : d == 1 ? y : z;
  }

  private void moveTo(RayBatch rays, int n, int d, double at) {
    if (d == 0) {
      rays.x[n] = at;
    } else if (axisymmetric) {
      double scale = at / coordinate(rays, n, 0, 1);
      rays.y[n] *= scale;
      rays.z[n] *= scale;
    } else if (d == 1) {
      rays.y[n] = at;
    } else {
      rays.z[n] = at;
    }
  }

  private boolean contains(int body, RayBatch rays, int n, double after) {
    return shapes[body].at(
            coordinate(rays, n, after, 0),
            coordinate(rays, n, after, 1),
            coordinate(rays, n, after, 2))
        == Shape.Side.INSIDE;
  }

  /**
   * A share of a step, between two, that lies within a body; NaN if the shape's bounds leave none.
   */
  private double pierce(int body, RayBatch rays, int n, double dt, double from, double to) {
    IntFunction<Interval> along =
        d -> Interval.between(coordinate(rays, n, from * dt, d), coordinate(rays, n, to * dt, d));
    if (to - from < THINNEST
        || shapes[body].over(new Extent(along.apply(0), along.apply(1), along.apply(2)))
            == Shape.Side.OUTSIDE) {
      return Double.NaN;
    }
    double middle = 0.5 * (from + to);
    if (contains(body, rays, n, middle * dt)) {
      return middle;
    }
    double first = pierce(body, rays, n, dt, from, middle);
    return first >= 0 ? first : pierce(body, rays, n, dt, middle, to);
  }

  /**
   * Where a step enters a body, by bisection: just outside if the ray goes on, and just inside if
   * it ends.
   */
  private double entry(int body, RayBatch rays, int n, double dt, double end) {
    boolean reflects = reflects(2 * domain.dimensions + body);
    double outside = 0;
    double inside = end;
    // Only a ray that goes on needs to be right to more than a part of a cell.
    for (int halving = 0; halving < (reflects ? HALVINGS : landingHalvings); halving++) {
      double middle = 0.5 * (outside + inside);
      if (contains(body, rays, n, middle * dt)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return reflects ? outside : inside;
  }

  private Point normal(Shape shape, RayBatch rays, int n) {
    return SurfaceNormals.of(
            point -> shape.contains(point.on(domain.grid)), rays.position(n), probe)
        .orElseGet(() -> new Point(-rays.u[n], -rays.v[n], -rays.w[n]).unit());
  }
}
