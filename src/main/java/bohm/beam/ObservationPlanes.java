package bohm.beam;

import bohm.geometry.Point;
import java.util.Arrays;
import java.util.List;

/** The planes across x at which observers watch the rays, and the interpolation of rays to them. */
final class ObservationPlanes {
  private final double[] places;

  /** The places, between minus and plus infinity. */
  private final double[] bounds;

  private final RayObserver[] observers;

  /** For each station and observer, the observer's own index of it, or -1 if it has none there. */
  private final int[][] indices;

  ObservationPlanes(List<RayObserver> observers) {
    this.observers = observers.toArray(RayObserver[]::new);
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
    indices = new int[places.length][observers.size()];
    for (int o = 0; o < observers.size(); o++) {
      double[] own = observers.get(o).stations();
      for (int[] row : indices) {
        row[o] = -1;
      }
      for (int index = own.length - 1; index >= 0; index--) {
        indices[Arrays.binarySearch(places, own[index])][o] = index;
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

  /** Reports every station that a ray passes on its way to x, within a step of length dt. */
  void pass(Pusher pusher, RayBatch rays, int n, double dt, double x) {
    while (rays.station[n] < places.length && places[rays.station[n]] <= x && rays.u[n] > 0) {
      cross(pusher, rays, n, dt, rays.station[n]++);
    }
    while (rays.station[n] > 0 && places[rays.station[n] - 1] > x && rays.u[n] < 0) {
      cross(pusher, rays, n, dt, --rays.station[n]);
    }
  }

  /** Puts a ray on a station for its observers, and then back. */
  private void cross(Pusher pusher, RayBatch rays, int n, double dt, int station) {
    Point position = rays.position(n);
    Point velocity = rays.velocity(n);
    double time = (places[station] - position.x()) / velocity.x();
    rays.setPosition(n, position.plus(time, velocity));
    rays.x[n] = places[station];
    pusher.accelerate(rays, n, time - 0.5 * dt);
    // A ray that turns within the step still crosses in the step's direction.
    rays.u[n] = rays.u[n] * velocity.x() > 0 ? rays.u[n] : velocity.x();
    int[] own = indices[station];
    for (int o = 0; o < own.length; o++) {
      if (own[o] >= 0) {
        observers[o].crossed(rays, n, own[o]);
      }
    }
    rays.setPosition(n, position);
    rays.setVelocity(n, velocity);
  }
}
