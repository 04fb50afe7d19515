package bohm.grid;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A set of a block's cells or faces, as strips along x. Kernels loop over strips, so solid cells
 * and boundaries cost them no branch.
 */
public final class Spans {
  /**
   * So that a kernel's copies of a strip fit the first-level cache. A multiple of every segment.
   */
  public static final int LONGEST = 256;

  private static final int WORDS = 5;

  private final Block block;
  private final int[] strips;
  private final int count;

  /** The places within a box that pass a test, which is given their index in the block. */
  public Spans(Block block, Box box, IntPredicate member) {
    this(block, rows(block, box), member);
  }

  /** Takes some ranges along x, each as its first place and the one after its last. */
  private Spans(Block block, int[] ranges, IntPredicate member) {
    this.block = block;
    IntStream.Builder found = IntStream.builder();
    for (int n = 0; n < ranges.length; n += 2) {
      for (int start = ranges[n], end; start < ranges[n + 1]; start = Math.max(end, start + 1)) {
        end = start;
        while (end < ranges[n + 1] && end - start < LONGEST && member.test(end)) {
          end++;
        }
        if (end > start) {
          found.add(start).add(end);
          for (int d = 0; d < 3; d++) {
            found.add(block.coordinate(start, d) - block.stored().low(d));
          }
        }
      }
    }
    strips = found.build().toArray();
    count = strips.length / WORDS;
  }

  private static int[] rows(Block block, Box box) {
    IntStream.Builder ranges = IntStream.builder();
    box.with(0, box.lowX(), box.lowX() + Math.min(1, box.extent(0)))
        .forEach((i, j, k) -> ranges.add(block.index(i, j, k)).add(block.index(box.highX(), j, k)));
    return ranges.build().toArray();
  }

  /** All places of a box. */
  public static Spans all(Block block, Box box) {
    return new Spans(block, box, c -> true);
  }

  /** Those of these places that lie within a box and pass a test. */
  public Spans filter(Box box, IntPredicate member) {
    IntStream.Builder ranges = IntStream.builder();
    Box stored = block.stored();
    for (int span = 0; span < count; span++) {
      int j = stored.lowY() + position(span, 1);
      int k = stored.lowZ() + position(span, 2);
      if (box.contains(box.lowX(), j, k)) {
        ranges.add(Math.max(start(span), block.index(box.lowX(), j, k)));
        ranges.add(Math.min(end(span), block.index(box.highX(), j, k)));
      }
    }
    return new Spans(block, ranges.build().toArray(), member);
  }

  /** Those of these places at which a field lies above a bound. */
  public Spans above(double[] field, double bound) {
    // Few places do, as a rule, and this loop passes the others far quicker than a test would.
    IntStream.Builder ranges = IntStream.builder();
    for (int span = 0; span < count; span++) {
      for (int c = start(span), end = end(span); c < end; c++) {
        int first = c;
        while (c < end && field[c] > bound) {
          c++;
        }
        if (c > first) {
          ranges.add(first).add(c);
        }
      }
    }
    return new Spans(block, ranges.build().toArray(), c -> true);
  }

  public int count() {
    return count;
  }

  /** The number of places in all strips. */
  public int size() {
    return IntStream.range(0, count).map(span -> end(span) - start(span)).sum();
  }

  /** The index of a strip's first place. */
  public int start(int span) {
    return strips[span * WORDS];
  }

  /** The index after a strip's last place. */
  public int end(int span) {
    return strips[span * WORDS + 1];
  }

  /** Where a strip starts in the {@link Metrics} of an axis. */
  public int position(int span, int d) {
    return strips[span * WORDS + 2 + d];
  }

  /** Whether a place is among them. */
  public boolean contains(int place) {
    int span = spanOf(place);
    return span < count && start(span) <= place;
  }

  /** The strip that holds a place, or else the first after it. */
  public int spanOf(int place) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (end(middle) <= place) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Visits every place, in order. The hottest kernels write their own loops instead. */
  public void forEach(IntConsumer visitor) {
    for (int span = 0; span < count; span++) {
      for (int c = start(span), end = end(span); c < end; c++) {
        visitor.accept(c);
      }
    }
  }

  /** Copies the values at these places from one array to another. */
  public void copy(double[] from, double[] to) {
    for (int span = 0; span < count(); span++) {
      System.arraycopy(from, start(span), to, start(span), end(span) - start(span));
    }
  }

  /** The largest of a value over the places, and of zero. It is NaN if any value is. */
  public double largest(IntToDoubleFunction value) {
    double largest = 0;
    for (int span = 0; span < count; span++) {
      for (int c = start(span), end = end(span); c < end; c++) {
        double own = value.applyAsDouble(c);
        if (!(own <= largest)) {
          largest = Math.max(largest, own);
        }
      }
    }
    return largest;
  }

  /** Whether any place passes a test. It stops at the first that does. */
  public boolean anyMatch(IntPredicate test) {
    for (int span = 0; span < count; span++) {
      for (int c = start(span), end = end(span); c < end; c++) {
        if (test.test(c)) {
          return true;
        }
      }
    }
    return false;
  }
}
