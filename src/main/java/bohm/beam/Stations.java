package bohm.beam;

import bohm.grid.Axis;
import bohm.grid.Grid;
import java.util.Arrays;
import java.util.List;

/** The planes across one axis at which rays are watched, and the interpolation of rays to them. */
final class Stations {
  /** Each axis has so many bits of a ray's {@link RayBatch#station}. */
  private static final int BITS = 10;

  private static final int MASK = (1 << BITS) - 1;

  final int axis;

  private final Axis along;
  private final double[] places;

  /** The places, between minus and plus infinity. */
  private final double[] bounds;

  private final RayObserver[] observers;

  /** For each observer and station, the observer's own index of it, or -1 if it has none there. */
  private final int[][] indices;

  /** The rays that now stand on a station: their places in the batch, and those stations. */
  private final int[] standing = new int[RayBatch.CAPACITY];

  private final int[] stations = new int[RayBatch.CAPACITY];

  /** The columns of the position, the velocity and the age that those rays will get back. */
  private final double[][] saved = new double[7][RayBatch.CAPACITY];

  Stations(Grid grid, int axis, List<RayObserver> all) {
    this.axis = axis;
    along = grid.axis(axis);
    observers =
        all.stream()
            .filter(one -> one.stations().axis() == axis && one.stations().places().length > 0)
            .toArray(RayObserver[]::new);
    places =
        Arrays.stream(observers)
            .flatMapToDouble(observer -> Arrays.stream(observer.stations().places()))
            .sorted()
            .distinct()
            .toArray();
    if (places.length > MASK) {
      throw new IllegalArgumentException(places.length + " stations across one axis");
    }
    bounds = new double[places.length + 2];
    System.arraycopy(places, 0, bounds, 1, places.length);
    bounds[0] = Double.NEGATIVE_INFINITY;
    bounds[places.length + 1] = Double.POSITIVE_INFINITY;
    indices = new int[observers.length][places.length];
    for (int o = 0; o < indices.length; o++) {
      double[] own = observers[o].stations().places();
      Arrays.fill(indices[o], -1);
      for (int index = own.length - 1; index >= 0; index--) {
        indices[o][Arrays.binarySearch(places, own[index])] = index;
      }
    }
  }

  /** How many stations across an axis lie below a ray, given its {@link RayBatch#station}. */
  static int below(int station, int axis) {
    return (station >> (BITS * axis)) & MASK;
  }

  boolean isEmpty() {
    return places.length == 0;
  }

  /** Places a ray among the stations. One that it starts on still lies ahead of it. */
  void locate(RayBatch rays, int n) {
    double at = rays.positions(axis)[n];
    int below = 0;
    while (below < places.length
        && (places[below] < at || (places[below] == at && rays.velocities(axis)[n] < 0))) {
      below++;
    }
    set(rays.station, n, below);
  }

  /** Takes a ray's present place along this axis as its start. */
  void restart(RayBatch rays, int n) {
    set(rays.startStation, n, below(rays.station[n], axis));
  }

  /** Whether a ray surely passes no station on its way to a coordinate. */
  boolean staysBetween(RayBatch rays, int n, double end) {
    int next = below(rays.station[n], axis);
    return end >= bounds[next] && end < bounds[next + 1];
  }

  /**
   * Reports every station that some listed rays pass in their steps. In each round, those that have
   * one left stand on it together, so that an observer's lock is taken once for all.
   *
   * @param ends for each ray of the batch, the coordinate at which its step ends
   */
  void pass(Pusher pusher, RayBatch rays, int[] listed, int count, RayStep step, double[] ends) {
    System.arraycopy(listed, 0, standing, 0, count);
    double[][] state = {rays.x, rays.y, rays.z, rays.u, rays.v, rays.w, rays.age};
    for (int left = choose(rays, count, step, ends);
        left > 0;
        left = choose(rays, left, step, ends)) {
      for (int column = 0; column < state.length; column++) {
        System.arraycopy(state[column], 0, saved[column], 0, rays.count());
      }
      for (int m = 0; m < left; m++) {
        place(pusher, rays, standing[m], step.dt[standing[m]], places[stations[m]]);
      }
      for (int o = 0; o < observers.length; o++) {
        report(observers[o], indices[o], rays, left);
      }
      for (int column = 0; column < state.length; column++) {
        System.arraycopy(saved[column], 0, state[column], 0, rays.count());
      }
    }
  }

  /**
   * Keeps those of the first standing rays that pass a further station, and returns their number.
   */
  private int choose(RayBatch rays, int count, RayStep step, double[] ends) {
    double[] speed = rays.velocities(axis);
    int kept = 0;
    for (int m = 0; m < count; m++) {
      int n = standing[m];
      int next = below(rays.station[n], axis);
      // A ray that ends on a side passes a station there, whatever the rounding.
      double last =
          step.surface[n] == 2 * axis
              ? Math.nextDown(along.min())
              : step.surface[n] == 2 * axis + 1 ? along.max() : ends[n];
      if (speed[n] > 0 && bounds[next + 1] <= last && next < places.length) {
        set(rays.station, n, next + 1);
        stations[kept] = next;
        standing[kept++] = n;
      } else if (speed[n] < 0 && bounds[next] > last) {
        set(rays.station, n, next - 1);
        stations[kept] = next - 1;
        standing[kept++] = n;
      }
    }
    return kept;
  }

  private void set(int[] column, int n, int below) {
    column[n] = (column[n] & ~(MASK << (BITS * axis))) | (below << (BITS * axis));
  }

  /** Puts a ray on a station, within a step of length dt. */
  private void place(Pusher pusher, RayBatch rays, int n, double dt, double at) {
    double[] speed = rays.velocities(axis);
    double before = speed[n];
    double time = (at - rays.positions(axis)[n]) / before;
    rays.x[n] += time * rays.u[n];
    rays.y[n] += time * rays.v[n];
    rays.z[n] += time * rays.w[n];
    rays.positions(axis)[n] = at;
    rays.age[n] += time;
    pusher.accelerate(rays, n, time - 0.5 * dt);
    // A ray that turns within the step still crosses in the step's direction.
    speed[n] = speed[n] * before > 0 ? speed[n] : before;
  }

  private void report(RayObserver observer, int[] own, RayBatch rays, int count) {
    synchronized (observer) {
      for (int m = 0; m < count; m++) {
        if (own[stations[m]] >= 0) {
          observer.crossed(rays, standing[m], own[stations[m]]);
        }
      }
    }
  }
}
