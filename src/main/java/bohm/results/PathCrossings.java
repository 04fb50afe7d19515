package bohm.results;

import bohm.fluid.State;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.grid.Spans;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.List;
import java.util.Optional;

/**
 * Finds where ion paths cross. All species follow much the same paths, so only the first is
 * examined. A fluid has one velocity at each point, so there its streams collide: the velocity
 * falls within two cells by far more than it does on either side, and by more than the electrons'
 * pressure could take up.
 */
public final class PathCrossings {
  /** The least fall in velocity that counts as a collision, in Bohm speeds. */
  private static final double COLLISION = 0.5;

  /** The least part of that fall within the cell where it is steepest. */
  private static final double LEAST_FALL = 0.25 * COLLISION;

  /** The share of the current that must run into collisions for a crossing to count. */
  private static final double NOTABLE = 0.005;

  private final Plasma plasma;
  private final Domain domain;
  private final State state;

  private PathCrossings(Plasma plasma) {
    this.plasma = plasma;
    domain = plasma.domain;
    state = plasma.ions.first().state;
  }

  /** Collective. Where the paths of a steady fluid cross most, if they do. */
  public static Optional<Point> inSteadyFlow(Plasma plasma) {
    double leaving = leaving(plasma.ions.measure(plasma.field));
    return leaving > 0 && plasma.problem.debyeLength() > 0
        ? place(plasma, leaving)
        : Optional.empty();
  }

  /** The first species' current out through all surfaces. */
  public static double leaving(List<SurfaceCurrent> currents) {
    return currents.stream().mapToDouble(surface -> surface.part(0).leaving()).sum();
  }

  /**
   * Collective. Where paths cross most, if a notable share of some current runs into collisions.
   */
  public static Optional<Point> place(Plasma plasma, double current) {
    PathCrossings crossings = new PathCrossings(plasma);
    // A first-order scheme has filled only one layer.
    plasma.domain.halo.exchange(crossings.state.velocity);
    Reduction colliding = new Reduction(1, 0);
    Spans cells = crossings.state.region.cells;
    for (int span = 0; span < cells.count(); span++) {
      if (crossings.isCompressed(cells.start(span), cells.end(span))) {
        for (int c = cells.start(span); c < cells.end(span); c++) {
          colliding.add(0, crossings.colliding(c));
        }
      }
    }
    colliding.reduce(plasma.domain.world);
    return colliding.sum(0) > NOTABLE * current
        ? Optional.of(Faults.worst(plasma.domain, crossings::colliding))
        : Optional.empty();
  }

  /** Whether the velocity falls enough across any cell of a strip. It does in few. */
  private boolean isCompressed(int start, int end) {
    for (int d = 0; d < domain.dimensions; d++) {
      double[] u = state.velocity[d];
      int stride = domain.block.stride(d);
      int back = state.collocated ? stride : 0;
      for (int c = start; c < end; c++) {
        if (u[c - back] - u[c + stride] > LEAST_FALL) {
          return true;
        }
      }
    }
    return false;
  }

  /** The current that runs into a collision in a cell. */
  private double colliding(int c) {
    double current = 0;
    for (int d = 0; d < domain.dimensions && state.density[c] > 1e10 * Problem.VACUUM; d++) {
      int stride = domain.block.stride(d);
      boolean below = domain.has(c, Domain.OPEN + d);
      boolean above = domain.has(c + stride, Domain.OPEN + d);
      double own = compression(c, d);
      if (own > LEAST_FALL
          && (below || isMirror(c - stride, d, 0))
          && (above || isMirror(c + stride, d, 1))) {
        // Beyond a mirror lies the cell's own image.
        double lower = below ? compression(c - stride, d) : own;
        double upper = above ? compression(c + stride, d) : own;
        double excess = own + Math.max(lower, upper) - 2 * Math.max(0, Math.min(lower, upper));
        if (own >= Math.max(lower, upper) && excess > COLLISION) {
          double thinner =
              Math.min(
                  below ? state.density[c - stride] : state.density[c],
                  above ? state.density[c + stride] : state.density[c]);
          current +=
              thinner * excess * Math.max(domain.faceArea(c, d), domain.faceArea(c + stride, d));
        }
      }
    }
    return current;
  }

  /** By how much the velocity along an axis falls across a cell. */
  private double compression(int c, int d) {
    int stride = domain.block.stride(d);
    return state.collocated
        ? 0.5 * (state.velocity[d][c - stride] - state.velocity[d][c + stride])
        : state.velocity[d][c] - state.velocity[d][c + stride];
  }

  private boolean isMirror(int beyond, int d, int end) {
    return domain.isBeyond(d, domain.block.coordinate(beyond, d))
        && plasma.problem.sides().get(2 * d + end).ions() instanceof IonBoundary.Wall;
  }
}
