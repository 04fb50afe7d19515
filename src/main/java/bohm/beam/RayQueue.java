package bohm.beam;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The rays of one tracing that have yet to fly in a rank's block. The rank and any free threads of
 * its process each take a batch of them.
 *
 * <p>Batches move at the same time, and take turns at each {@link RayObserver} and each array of
 * deposits. Their sums are exact, so no result depends on which thread took a ray.
 */
final class RayQueue {
  /** More would only wait for their turn to deposit. */
  private static final int MOST_HELPERS = 7;

  private final Tracer tracer;
  private final List<RayObserver> observers;
  private final Deque<RayBatch> waiting = new ArrayDeque<>();
  private final Deque<RayBatch> emptied = new ArrayDeque<>();
  private final Deque<BatchStepper> idle = new ArrayDeque<>();

  /** The threads that have been asked to help, and have not yet run out of rays. */
  private int helpers;

  RayQueue(Tracer tracer, List<RayObserver> observers) {
    this.tracer = tracer;
    this.observers = observers;
  }

  /**
   * Takes all rays out of a batch.
   *
   * @param sources what each one's current is booked to, or {@link RayBoundaries#NONE}
   */
  void add(RayBatch rays, int[] sources) {
    for (RayObserver observer : observers) {
      synchronized (observer) {
        launch(observer, rays, sources);
      }
    }
    enqueue(rays);
  }

  private synchronized void enqueue(RayBatch rays) {
    waiting.add(emptied.isEmpty() ? new RayBatch() : emptied.remove());
    waiting.getLast().fillFrom(rays);
    if (waiting.size() > 1 && helpers < MOST_HELPERS) {
      helpers++;
      tracer.domain.world.offer(this::help);
    }
  }

  /** Collective. Returns once every ray of this process has ended, or left its block. */
  void finish() {
    fly();
    tracer.domain.world.help();
  }

  private static void launch(RayObserver observer, RayBatch rays, int[] sources) {
    for (int n = 0; n < rays.count(); n++) {
      if (sources[n] != RayBoundaries.NONE) {
        observer.launched(rays, n, sources[n]);
      }
    }
  }

  private void help() {
    fly();
    synchronized (this) {
      helpers--;
    }
  }

  /** Steps a batch, and keeps it full, until no ray is left for it. */
  private void fly() {
    BatchStepper stepper = borrowStepper();
    while (refill(stepper)) {
      stepper.advance();
    }
  }

  private synchronized BatchStepper borrowStepper() {
    return idle.isEmpty() ? new BatchStepper(tracer, observers) : idle.remove();
  }

  /** Fills a batch for its next step. False if it stays empty, and is then given back. */
  private synchronized boolean refill(BatchStepper stepper) {
    RayBatch rays = stepper.rays;
    while (rays.count() < RayBatch.CAPACITY && !waiting.isEmpty()) {
      rays.fillFrom(waiting.getFirst());
      if (waiting.getFirst().count() == 0) {
        emptied.add(waiting.remove());
      }
    }
    if (rays.count() == 0) {
      idle.add(stepper);
      return false;
    }

    return true;
  }
}
