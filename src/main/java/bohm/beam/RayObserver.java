package bohm.beam;

import bohm.parallel.World;

/**
 * Sees what happens to the rays of one tracing. It sees them in an order that depends on the split,
 * so its sums must be exact.
 *
 * <p>Several threads may trace the rays. They call {@link #beforeStep} and {@link #duringStep} at
 * the same time, and the methods about a single ray under the observer's lock.
 */
public interface RayObserver {
  /** Planes across an axis, by their coordinates. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Planes(int axis, double... places) {}

  /** The stations at which it is told of rays that cross. */
  default Planes stations() {
    return new Planes(0);
  }

  /**
   * A ray starts, and its current is booked to a surface, or to a source after the last surface.
   */
  default void launched(RayBatch rays, int n, int source) {}

  /** All rays of a batch are about to take a step. */
  default void beforeStep(RayBatch rays) {}

  /** They have their velocities for the step, but have not yet moved. */
  default void duringStep(RayBatch rays, RayStep step) {}

  /** A batch that only stands for {@link StandingCharge}, with a step's weights and dwell. */
  default void standing(RayBatch rays, RayStep step) {}

  /** A ray as it is on one of this observer's {@link #stations}. */
  default void crossed(RayBatch rays, int n, int station) {}

  /** A surface has reflected a ray, or passed it to the opposite side. */
  default void returned(RayBatch rays, int n, int surface) {}

  /** A ray ends on a surface, with an energy over the magnitude of its charge. */
  default void landed(RayBatch rays, int n, int surface, double energy) {}

  /** A ray has taken too many steps, and is given up. */
  default void abandoned(RayBatch rays, int n) {}

  /** Collective. All rays have ended. */
  default void finish(World world) {}
}
