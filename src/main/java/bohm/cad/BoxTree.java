package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * A bounding volume hierarchy of points, segments or triangles, to find those near a place. Items
 * are sorted by Morton code, as in Lauterbach et al., "Fast BVH construction on GPUs" (2009). Nodes
 * are stored in depth-first order, so a search needs no stack.
 */
final class BoxTree {
  private static final int LEAF = 6;
  private static final int ITEM_BITS = 24;
  private static final int AXIS_BITS = 13;

  /** More items than a file within the limits can give. */
  private static final int MOST = 1 << ITEM_BITS;

  private final double[] points;
  private final int arity;

  /** The points of each item, in the tree's own order. */
  private final int[] corners;

  /** For each node, its three lower and three upper bounds. */
  private final double[] boxes;

  private final BoundingSlabs slabs;

  /** For each node, its first item, and the next node after its subtree. */
  private final int[] first;

  private final int[] after;
  private int nodes;

  /**
   * A tree of at least one item.
   *
   * @param points x, y and z in turn
   * @param items the numbers of each item's points, {@code arity} at a time
   */
  BoxTree(double[] points, int[] items, int arity) {
    this.points = points;
    this.arity = arity;
    long[] keys = keys(items);
    Arrays.sort(keys);
    corners = new int[items.length];
    Arrays.setAll(corners, n -> items[arity * (int) (keys[n / arity] & (MOST - 1)) + n % arity]);
    // A binary tree has fewer than twice as many nodes as items.
    first = new int[2 * keys.length];
    after = new int[2 * keys.length];
    split(keys, 0, keys.length);
    first[nodes] = keys.length;
    boxes = new double[6 * nodes];
    slabs = new BoundingSlabs(nodes);
    for (int node = nodes - 1; node >= 0; node--) {
      enclose(node);
      if (arity == 3) {
        slabs.fit(node, points, corners, first[node], first[after[node]]);
      }
    }
  }

  /** The least box that holds points, given as x, y and z in turn. */
  static Extent bounds(double[] points) {
    Interval[] along = new Interval[3];
    for (int d = 0; d < 3; d++) {
      double low = points[d];
      double high = points[d];
      for (int n = d; n < points.length; n += 3) {
        low = Math.min(low, points[n]);
        high = Math.max(high, points[n]);
      }
      along[d] = new Interval(low, high);
    }
    return new Extent(along[0], along[1], along[2]);
  }

  static Point point(double[] points, int number) {
    return new Point(points[3 * number], points[3 * number + 1], points[3 * number + 2]);
  }

  Extent bounds() {
    return Extent.around(point(boxes, 0), point(boxes, 1), 0);
  }

  /** The number of one of an item's points. */
  int corner(int item, int n) {
    return corners[arity * item + n];
  }

  Point point(int item, int n) {
    return point(points, corner(item, n));
  }

  /** Whether a test holds for any item near a box. None that touches it is left out. */
  boolean any(Extent box, IntPredicate test) {
    double x0 = box.x().low();
    double y0 = box.y().low();
    double z0 = box.z().low();
    double x1 = box.x().high();
    double y1 = box.y().high();
    double z1 = box.z().high();
    for (int leaf = leaf(0, x0, y0, z0, x1, y1, z1);
        leaf >= 0;
        leaf = leaf(leaf + 1, x0, y0, z0, x1, y1, z1)) {
      for (int item = first[leaf]; item < first[leaf + 1]; item++) {
        if (meets(item, 1, y0, y1)
            && meets(item, 2, z0, z1)
            && meets(item, 0, x0, x1)
            && test.test(item)) {
          return true;
        }
      }
    }
    return false;
  }

  void forEach(Extent box, IntConsumer visitor) {
    any(
        box,
        item -> {
          visitor.accept(item);
          return false;
        });
  }

  /** The sum of a count over the items that a ray from a point towards +x may meet. */
  int sumAhead(double x, double y, double z, IntUnaryOperator count) {
    int sum = 0;
    for (int leaf = x < boxes[0] ? -1 : leaf(0, x, y, z, boxes[3], y, z);
        leaf >= 0;
        leaf = leaf(leaf + 1, x, y, z, boxes[3], y, z)) {
      for (int item = first[leaf]; item < first[leaf + 1]; item++) {
        sum += count.applyAsInt(item);
      }
    }
    return sum;
  }

  private int leaf(int from, double x0, double y0, double z0, double x1, double y1, double z1) {
    for (int node = from; node < nodes; ) {
      int b = 6 * node;
      if (boxes[b + 1] > y1
          || boxes[b + 4] < y0
          || boxes[b + 2] > z1
          || boxes[b + 5] < z0
          || boxes[b] > x1
          || boxes[b + 3] < x0
          || slabs.miss(node, x0, y0, z0, x1, y1, z1)) {
        node = after[node];
      } else if (after[node] == node + 1) {
        return node;
      } else {
        node++;
      }
    }
    return -1;
  }

  private boolean meets(int item, int d, double low, double high) {
    boolean above = false;
    boolean below = false;
    for (int n = 0; n < arity; n++) {
      double at = points[3 * corner(item, n) + d];
      above |= at >= low;
      below |= at <= high;
    }
    return above && below;
  }

  private long[] keys(int[] items) {
    Extent all = bounds(points);
    double widest = Math.max(all.x().width(), Math.max(all.y().width(), all.z().width()));
    long[] spread = new long[1 << AXIS_BITS];
    for (int n = 1; n < spread.length; n++) {
      spread[n] = spread[n / 2] << 3 | (n & 1);
    }
    long[] keys = new long[items.length / arity];
    for (int d = 0; d < 3; d++) {
      double low = all.along(d).low();
      double scale = (spread.length - 1) / (widest * arity);
      for (int item = 0; item < keys.length; item++) {
        double sum = 0;
        for (int n = 0; n < arity; n++) {
          sum += points[3 * items[arity * item + n] + d] - low;
        }
        int place = Math.min(spread.length - 1, (int) (sum * scale));
        keys[item] |= spread[place] << (ITEM_BITS + d) | item;
      }
    }
    return keys;
  }

  private void split(long[] keys, int from, int to) {
    int node = nodes++;
    first[node] = from;
    if (to - from > LEAF) {
      long bit = Long.highestOneBit(keys[from] ^ keys[to - 1]);
      int found = Arrays.binarySearch(keys, from, to, keys[to - 1] & -bit);
      int middle = found >= 0 ? found : -found - 1;
      split(keys, from, middle);
      split(keys, middle, to);
    }
    after[node] = nodes;
  }

  private void enclose(int node) {
    for (int d = 0; d < 3; d++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int n = arity * first[node]; n < arity * first[node + 1]; n++) {
        low = Math.min(low, points[3 * corners[n] + d]);
        high = Math.max(high, points[3 * corners[n] + d]);
      }
      for (int child = node + 1; child < after[node]; child = after[child]) {
        low = Math.min(low, boxes[6 * child + d]);
        high = Math.max(high, boxes[6 * child + 3 + d]);
      }
      boxes[6 * node + d] = low;
      boxes[6 * node + 3 + d] = high;
    }
  }
}
