package bohm.beam;

import java.util.Arrays;
import java.util.List;

/** The planes across x at which observers watch the rays, and the interpolation of rays to them. */
final class ObservationPlanes {
  private final double[] places;

  /** The places, between minus and plus infinity. */
  private final double[] bounds;

  private final RayObserver[] observers;

  /** For each observer and station, the observer's own index of it, or -1 if it has none there. */
  private final int[][] indices;

  /** The rays that now stand on a station: their places in the batch, and those stations. */
  private final int[] standing = new int[RayBatch.CAPACITY];

  private final int[] stations = new int[RayBatch.CAPACITY];

  /** The columns of the position and the velocity that those rays will get back. */
  private final double[][] saved = new double[6][RayBatch.CAPACITY];

  ObservationPlanes(List<RayObserver> observers) {
    this.observers =
        observers.stream()
            .filter(observer -> observer.stations().length > 0)
            .toArray(RayObserver[]::new);
    places =
        observers.stream()
            .flatMapToDouble(observer -> Arrays.stream(observer.stations()))
            .sorted()
            .distinct()
            .toArray();
    bounds = new double[places.length + 2];
    System.arraycopy(places, 0, bounds, 1, places.length);
    bounds[0] = Double.NEGATIVE_INFINITY;
    bounds[places.length + 1] = Double.POSITIVE_INFINITY;
    indices = new int[this.observers.length][places.length];
    for (int o = 0; o < indices.length; o++) {
      double[] own = this.observers[o].stations();
      Arrays.fill(indices[o], -1);
      for (int index = own.length - 1; index >= 0; index--) {
        indices[o][Arrays.binarySearch(places, own[index])] = index;
      }
    }
  }

  /** Places a ray among the stations. One that it starts on still lies ahead of it. */
  void locate(RayBatch rays, int n) {
    int below = 0;
    while (below < places.length
        && (places[below] < rays.x[n] || (places[below] == rays.x[n] && rays.u[n] < 0))) {
      below++;
    }
    rays.station[n] = below;
  }

  /** Whether a ray surely passes no station on its way to x. */
  boolean staysBetween(RayBatch rays, int n, double x) {
    int next = rays.station[n];
    return x >= bounds[next] && x < bounds[next + 1];
  }

  /**
   * Reports every station that some listed rays pass in their steps. In each round, those that have
   * one left stand on it together, so that an observer's lock is taken once for all.
   *
   * @param lastX for each ray of the batch, the x up to which it passes stations
   */
  void pass(Pusher pusher, RayBatch rays, int[] listed, int count, double[] dt, double[] lastX) {
    System.arraycopy(listed, 0, standing, 0, count);
    double[][] state = {rays.x, rays.y, rays.z, rays.u, rays.v, rays.w};
    for (int left = choose(rays, count, lastX); left > 0; left = choose(rays, left, lastX)) {
      for (int column = 0; column < state.length; column++) {
        System.arraycopy(state[column], 0, saved[column], 0, rays.count());
      }
      for (int m = 0; m < left; m++) {
        place(pusher, rays, standing[m], dt[standing[m]], places[stations[m]]);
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
  private int choose(RayBatch rays, int count, double[] lastX) {
    int kept = 0;
    for (int m = 0; m < count; m++) {
      int n = standing[m];
      int next = rays.station[n];
      if (rays.u[n] > 0 && bounds[next + 1] <= lastX[n] && next < places.length) {
        stations[kept] = rays.station[n]++;
        standing[kept++] = n;
      } else if (rays.u[n] < 0 && bounds[next] > lastX[n]) {
        stations[kept] = --rays.station[n];
        standing[kept++] = n;
      }
    }
    return kept;
  }

  /** Puts a ray on a station, within a step of length dt. */
  private static void place(Pusher pusher, RayBatch rays, int n, double dt, double x) {
    double u = rays.u[n];
    double time = (x - rays.x[n]) / u;
    rays.x[n] = x;
    rays.y[n] += time * rays.v[n];
    rays.z[n] += time * rays.w[n];
    pusher.accelerate(rays, n, time - 0.5 * dt);
    // A ray that turns within the step still crosses in the step's direction.
    rays.u[n] = rays.u[n] * u > 0 ? rays.u[n] : u;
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
