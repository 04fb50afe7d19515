package bohm.cad;

import bohm.geometry.Extent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A list of points in which equal ones share a number. */
final class VertexTable {
  private final Map<Key, Integer> distinct = new LinkedHashMap<>();
  private final IntStream.Builder numbers = IntStream.builder();

  /** It has an order, which keeps the map quick where many points on a lattice hash alike. */
  private record Key(double x, double y, double z) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      return Arrays.compare(new double[] {x, y, z}, new double[] {other.x, other.y, other.z});
    }
  }

  /** Adding zero turns -0.0 into 0.0. */
  void add(double x, double y, double z) {
    numbers.add(
        distinct.computeIfAbsent(new Key(x + 0.0, y + 0.0, z + 0.0), key -> distinct.size()));
  }

  /** The distinct points, as x, y and z in turn. */
  double[] points() {
    return distinct.keySet().stream()
        .flatMapToDouble(key -> DoubleStream.of(key.x, key.y, key.z))
        .toArray();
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
}
