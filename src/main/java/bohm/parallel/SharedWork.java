package bohm.parallel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Work that any thread of one process may take over, since they share its memory. Those are the
 * ranks while they wait, and perhaps one thread for each core that has no rank.
 */
public final class SharedWork {
  private final int ranks;
  private final boolean usesSpareCores;
  private final Deque<Runnable> offers = new ArrayDeque<>();

  /** The offers that have been made and are not yet done. */
  private int open;

  /** The ranks that are in {@link #help}, and how often all have left it. */
  private int arrived;

  private long meetings;

  private @Nullable Throwable failure;

  /**
   * For so many ranks. Spare cores stay idle unless it is asked, so that a scaling study gets the
   * cores that it names.
   */
  public SharedWork(int ranks, boolean usesSpareCores) {
    this.ranks = ranks;
    this.usesSpareCores = usesSpareCores;
  }

  /** Leaves some work to whichever thread is free first. */
  synchronized void offer(Runnable work) {
    offers.add(work);
    open++;
    notifyAll();
    if (usesSpareCores) {
      ForkJoinPool.commonPool().execute(this::takeOffer);
    }
  }

  /**
   * Does what is offered, until all ranks have come here and all offers are done.
   *
   * @return the nanoseconds for which there was nothing to do
   */
  long help() {
    long meeting = arrive();
    long idle = 0;
    while (true) {
      long start = System.nanoTime();
      boolean over = awaitOffer(meeting);
      idle += System.nanoTime() - start;
      if (over) {
        return idle;
      }
      takeOffer();
    }
  }

  /** Waits for a task that some thread has begun. */
  static <T> T resultOf(FutureTask<T> task) {
    try {
      return task.get();
    } catch (ExecutionException e) {
      throw ThreadRanks.unchecked(e.getCause(), new CompletionException(e));
    } catch (InterruptedException e) {
      throw new IllegalStateException("another rank has failed", e);
    }
  }

  private synchronized long arrive() {
    arrived++;
    return meetings;
  }

  /** Waits for an offer, or else for the end of a meeting, and tells whether that has ended. */
  private synchronized boolean awaitOffer(long meeting) {
    while (meetings == meeting && offers.isEmpty() && (arrived < ranks || open > 0)) {
      try {
        wait();
      } catch (InterruptedException e) {
        throw new IllegalStateException("another rank has failed", e);
      }
    }
    if (failure != null) {
      throw ThreadRanks.unchecked(failure, new CompletionException(failure));
    }
    if (meetings == meeting && offers.isEmpty()) {
      arrived = 0;
      meetings++;
      notifyAll();
    }
    return meetings != meeting;
  }

  private void takeOffer() {
    Runnable work;
    synchronized (this) {
      work = offers.poll();
    }
    if (work == null) {
      return;
    }
    Throwable thrown = null;
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      thrown = e;
    }
    synchronized (this) {
      failure = failure == null ? thrown : failure;
      open--;
      notifyAll();
    }
  }
}
