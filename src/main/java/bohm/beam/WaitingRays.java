package bohm.beam;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rays that wait for a thread, by the slab along x of the block in which they lie. A thread
 * that keeps to one slab finds the field and the deposits in its own cache, and does not take them
 * from another's.
 */
final class WaitingRays {
  /** A ray takes some dozens of steps in a slab, which repays its move to the next. */
  private static final int LEAST_WIDTH = 32;

  private static final int MOST_SLABS = 16;

  /** The slab of each centre along x that a ray can lie above. */
  private final int[] slabs;

  private final List<Deque<RayBatch>> batches;
  private final Deque<RayBatch> emptied = new ArrayDeque<>();
  private final int[] counts;

  /** For a block with some cells along x. */
  WaitingRays(int cells) {
    int count = Math.max(1, Math.min(MOST_SLABS, cells / LEAST_WIDTH));
    slabs =
        IntStream.rangeClosed(0, cells)
            .map(centre -> (int) ((long) centre * count / (cells + 1)))
            .toArray();
    batches = Stream.<Deque<RayBatch>>generate(ArrayDeque::new).limit(count).toList();
    counts = new int[count];
  }

  int slabs() {
    return counts.length;
  }

  int count(int slab) {
    return counts[slab];
  }

  /** The whole batches that could be filled from one slab each. */
  int fullBatches() {
    int full = 0;
    for (int count : counts) {
      full += count / RayBatch.CAPACITY;
    }
    return full;
  }

  /** Takes over those of a batch's rays that lie outside a slab. */
  void takeAllBut(int kept, RayBatch rays) {
    for (int n = rays.count() - 1; n >= 0; n--) {
      int slab = slabs[rays.belowX[n]];
      if (slab != kept) {
        Deque<RayBatch> own = batches.get(slab);
        if (own.isEmpty() || own.getLast().count() == RayBatch.CAPACITY) {
          own.add(emptied.isEmpty() ? new RayBatch() : emptied.remove());
        }
        own.getLast().take(rays, n);
        counts[slab]++;
      }
    }
  }

  /** Moves as many of a slab's rays to a batch as fit. */
  void fill(RayBatch rays, int slab) {
    Deque<RayBatch> own = batches.get(slab);
    counts[slab] += rays.count();
    while (rays.count() < RayBatch.CAPACITY && !own.isEmpty()) {
      rays.fillFrom(own.getFirst());
      if (own.getFirst().count() == 0) {
        emptied.add(own.remove());
      }
    }
    counts[slab] -= rays.count();
  }
}
