package bohm.cad;

import bohm.geometry.Extent;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ResizableDoubleArray;

/** A list of points in which equal ones share a number. */
final class VertexTable {
  private final ResizableDoubleArray points = new ResizableDoubleArray();
  private final IntStream.Builder numbers = IntStream.builder();
  private int distinct;

  /** A hash table of each point's number plus one, at most half full. */
  private int[] slots = new int[32];

  void add(double x, double y, double z) {
    if (2 * distinct == slots.length) {
      rehash();
    }
    int slot = slot(x, y, z);
    if (slots[slot] == 0) {
      points.addElement(x);
      points.addElement(y);
      points.addElement(z);
      slots[slot] = ++distinct;
    }
    numbers.add(slots[slot] - 1);
  }

  /** The distinct points, as x, y and z in turn. */
  double[] points() {
    return points.getElements();
  }

  /** The number of each point that was added. This ends the list. */
  int[] numbers() {
    return numbers.build().toArray();
  }

  /** Welds loose points that lie within a distance. Returns the number that each point now has. */
  static int[] joined(double[] points, int[] loose, double distance) {
    int[] joins = new int[points.length / 3];
    Arrays.setAll(joins, n -> n);
    boolean[] taken = new boolean[joins.length];
    BoxTree tree = new BoxTree(points, loose, 1);
    for (int one : loose) {
      if (!taken[one]) {
        tree.forEach(
            Extent.around(BoxTree.point(points, one), BoxTree.point(points, one), distance),
            item -> {
              int other = tree.corner(item, 0);
              joins[other] = taken[other] ? joins[other] : one;
              taken[other] = true;
            });
      }
    }
    return joins;
  }

  private void rehash() {
    slots = new int[2 * slots.length];
    for (int n = 0; n < distinct; n++) {
      slots[
              slot(
                  points.getElement(3 * n),
                  points.getElement(3 * n + 1),
                  points.getElement(3 * n + 2))] =
          n + 1;
    }
  }

  private int slot(double x, double y, double z) {
    int slot = (int) mixed(mixed(mixed(0, x), y), z) & (slots.length - 1);
    while (slots[slot] != 0 && !isAt(3 * (slots[slot] - 1), x, y, z)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean isAt(int n, double x, double y, double z) {
    return points.getElement(n) == x
        && points.getElement(n + 1) == y
        && points.getElement(n + 2) == z;
  }

  /** Mixes a value into a hash. Adding 0.0 turns -0.0 into 0.0, so that both hash alike. */
  private static long mixed(long hash, double value) {
    long bits = hash ^ Double.doubleToRawLongBits(value + 0.0);
    bits = (bits ^ bits >>> 32) * 0x9E3779B97F4A7C15L;
    return bits ^ bits >>> 32;
  }
}
