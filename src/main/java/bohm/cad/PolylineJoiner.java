package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Joins polylines into closed outlines, in any order and direction, where ends nearly meet. */
final class PolylineJoiner {
  /** Ends closer than this fraction of the layer's diagonal are the same point. */
  private static final double SAME = 1e-9;

  /** The gaps between loose ends that are closed, in turn, as fractions of the diagonal. */
  private static final double[] GAPS = {1e-6, 1e-5, 1e-4, 1e-3};

  private final List<Polyline> polylines;
  private final double size;
  private final double[] points;

  /** The numbers of the points at each polyline's start and end. */
  private final int[] ends;

  /** The furthest that an end has been moved. */
  private double widest;

  private PolylineJoiner(List<Polyline> polylines, double size) {
    this.polylines = polylines;
    this.size = size;
    VertexTable corners = new VertexTable();
    for (int n = 0; n < 2 * polylines.size(); n++) {
      corners.add(end(n).x(), end(n).y(), 0);
    }
    points = corners.points();
    ends = corners.numbers();
    join(IntStream.range(0, points.length / 3).toArray(), SAME);
  }

  /**
   * The outlines that some polylines make.
   *
   * @throws CadException if one is open
   */
  static Outline close(String layer, List<Polyline> polylines, List<String> read) {
    double size =
        polylines.stream()
            .map(polyline -> BoxTree.bounds(polyline.points()))
            .reduce((a, b) -> new Extent(a.x().hull(b.x()), a.y().hull(b.y()), a.z()))
            .orElseThrow()
            .diagonal();
    List<List<Polyline>> copies = new PolylineJoiner(polylines, size).copies();
    PolylineJoiner joiner =
        new PolylineJoiner(copies.stream().map(same -> same.get(0)).toList(), size);
    if (!joiner.closeGaps()) {
      // What is drawn twice may also be the border of two outlines, and then it bounds nothing.
      List<Polyline> single =
          copies.stream().filter(same -> same.size() % 2 == 1).map(same -> same.get(0)).toList();
      PolylineJoiner other = single.isEmpty() ? joiner : new PolylineJoiner(single, size);
      if (!other.closeGaps()) {
        throw joiner.open(layer);
      }
      joiner = other;
    }
    List<String> notes = new ArrayList<>(read);
    if (joiner.polylines.size() < polylines.size()) {
      notes.add("left out " + (polylines.size() - joiner.polylines.size()) + " that repeat others");
    }
    if (joiner.widest > GAPS[0] * size) {
      notes.add("closed gaps of up to " + Numbers.of(joiner.widest, 2));
    }
    return new Outline(joiner.joined(), GAPS[GAPS.length - 1] * size, notes);
  }

  /** The polylines, grouped so that duplicates are together. */
  private List<List<Polyline>> copies() {
    Map<List<Long>, List<Polyline>> copies = new LinkedHashMap<>();
    for (int n = 0; n < polylines.size(); n++) {
      long low = Math.min(ends[2 * n], ends[2 * n + 1]);
      long high = Math.max(ends[2 * n], ends[2 * n + 1]);
      Point middle = polylines.get(n).middle();
      double step = GAPS[0] * size;
      copies
          .computeIfAbsent(
              List.of(low, high, Math.round(middle.x() / step), Math.round(middle.y() / step)),
              key -> new ArrayList<>(1))
          .add(polylines.get(n));
    }
    return List.copyOf(copies.values());
  }

  private boolean closeGaps() {
    for (int n = 0; n < GAPS.length && loose().length > 0; n++) {
      join(loose(), GAPS[n]);
    }
    return loose().length == 0;
  }

  private void join(int[] some, double share) {
    int[] joins = VertexTable.joined(points, some, share * size);
    for (int n = 0; n < ends.length; n++) {
      ends[n] = joins[ends[n]];
      widest = Math.max(widest, end(n).distance(point(ends[n])));
    }
  }

  /** For each point, how many ends lie on it. */
  private int[] meeting() {
    int[] meeting = new int[points.length / 3];
    Arrays.stream(ends).forEach(point -> meeting[point]++);
    return meeting;
  }

  private int[] loose() {
    int[] meeting = meeting();
    return IntStream.range(0, meeting.length).filter(point -> meeting[point] % 2 == 1).toArray();
  }

  private List<Polyline> joined() {
    List<Polyline> joined = new ArrayList<>();
    for (int n = 0; n < polylines.size(); n++) {
      double[] moved = polylines.get(n).points().clone();
      System.arraycopy(points, 3 * ends[2 * n], moved, 0, 3);
      System.arraycopy(points, 3 * ends[2 * n + 1], moved, moved.length - 3, 3);
      joined.add(new Polyline(polylines.get(n).entity(), moved));
    }
    return joined;
  }

  private CadException open(String layer) {
    int[] meeting = meeting();
    int end =
        IntStream.range(0, ends.length)
            .filter(n -> meeting[ends[n]] % 2 == 1)
            .boxed()
            .min(Comparator.comparingInt(n -> meeting[ends[n]]))
            .orElseThrow();
    Point at = point(ends[end]);
    Point nearest =
        Arrays.stream(loose())
            .filter(point -> point != ends[end])
            .mapToObj(this::point)
            .min(Comparator.comparingDouble(other -> at.distance(other)))
            .orElseThrow();
    return polylines
        .get(end / 2)
        .entity()
        .fault(
            "%s the outline on layer \"%s\" open at %s, and the nearest loose end is %s away at %s; join or trim the ends, or move what is no outline to another layer"
                .formatted(
                    meeting[ends[end]] == 1 ? "leaves" : "branches, and leaves",
                    layer,
                    CadException.place(at.x(), at.y()),
                    Numbers.of(at.distance(nearest), 3),
                    CadException.place(nearest.x(), nearest.y())));
  }

  private Point end(int n) {
    return polylines.get(n / 2).end(n % 2);
  }

  private Point point(int number) {
    return BoxTree.point(points, number);
  }
}
