package bohm.cad;

import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Repairs an exported mesh: closes cracks, drops duplicate triangles, and orients the rest. */
final class MeshRepair {
  /** The widths of the cracks that are closed, in turn, as shares of the mesh's diagonal. */
  private static final double[] CRACKS = {1e-6, 1e-5, 1e-4};

  /** The corners to try for each open edge. A mesh that needs more is beyond repair. */
  private static final int CORNERS_AN_EDGE = 50;

  private final double[] points;
  private final List<String> notes = new ArrayList<>();
  private int[] corners;
  private EdgeAdjacency edges;

  MeshRepair(VertexTable read) {
    points = read.points();
    corners = read.numbers();
    notes.add(corners.length / 3 + " triangles");
    edges = keeping(t -> true);
  }

  /**
   * The mesh, with a note of each repair.
   *
   * @throws CadException if it has a real hole
   */
  TriangleMesh closed() {
    dropRepeats();
    int open = edges.open.length;
    for (int n = 0; n < CRACKS.length && edges.open.length > 0; n++) {
      double width = CRACKS[n] * BoxTree.bounds(points).diagonal();
      int[] joins = VertexTable.joined(points, looseCorners(), width);
      if (Arrays.stream(corners).anyMatch(corner -> joins[corner] != corner)) {
        Arrays.setAll(corners, c -> joins[corners[c]]);
        edges = keeping(t -> true);
      }
      stitch(width);
      if (edges.open.length == 0) {
        notes.add("closed cracks under " + Numbers.of(width, 1) + " wide at " + open + " edges");
      }
    }
    if (edges.open.length > 0) {
      throw hole();
    } else if (corners.length == 0) {
      throw new CadException("there is no triangle with an area; export a solid body");
    } else if (edges.unbalanced >= 0) {
      orient();
    }
    return new TriangleMesh(points, corners, List.copyOf(notes));
  }

  /** Keeps the wanted triangles that are not degenerate, and finds their edges again. */
  private EdgeAdjacency keeping(IntPredicate wanted) {
    int kept = 0;
    for (int c = 0; c < corners.length; c += 3) {
      if (corners[c] != corners[c + 1]
          && corners[c] != corners[c + 2]
          && corners[c + 1] != corners[c + 2]
          && wanted.test(c / 3)) {
        System.arraycopy(corners, c, corners, kept, 3);
        kept += 3;
      }
    }
    corners = kept == corners.length ? corners : Arrays.copyOf(corners, kept);
    return new EdgeAdjacency(corners, points.length / 3);
  }

  private void dropRepeats() {
    if (Arrays.stream(edges.open).anyMatch(side -> edges.sharing[side] > 1)) {
      int before = corners.length;
      Set<List<Integer>> seen = new HashSet<>();
      edges =
          keeping(
              t ->
                  sides(t).noneMatch(side -> edges.sharing[side] > 1 && edges.sharing[side] % 2 > 0)
                      || seen.add(sides(t).map(c -> corners[c]).sorted().boxed().toList()));
      if (corners.length < before) {
        notes.add("left out " + (before - corners.length) / 3 + " that repeat others");
      }
    }
  }

  private int[] looseCorners() {
    return Arrays.stream(edges.open)
        .flatMap(side -> IntStream.of(corners[side], corners[EdgeAdjacency.next(side)]))
        .distinct()
        .toArray();
  }

  /** Closes T-junctions, by adding slivers between each open edge and the loose corners on it. */
  private void stitch(double width) {
    if (edges.open.length == 0) {
      return;
    }
    BoxTree loose = new BoxTree(points, looseCorners(), 1);
    IntStream.Builder slivers = IntStream.builder();
    long budget = 10_000_000 + (long) CORNERS_AN_EDGE * edges.open.length;
    for (int n = 0; n < edges.open.length && budget > 0; n++) {
      int side = edges.open[n];
      Point from = point(side);
      Point way = point(EdgeAdjacency.next(side)).minus(from);
      List<Integer> near = new ArrayList<>();
      loose.forEach(
          Extent.around(from, point(EdgeAdjacency.next(side)), width),
          item -> near.add(loose.corner(item, 0)));
      budget -= near.size();
      near.removeIf(
          corner -> {
            Point at = BoxTree.point(points, corner);
            double share = at.minus(from).dot(way) / way.dot(way);
            return !(share > 0 && share < 1) || at.distance(from.plus(share, way)) > width;
          });
      near.sort(Comparator.comparingDouble(corner -> BoxTree.point(points, corner).dot(way)));
      int last = corners[side];
      for (int corner : near) {
        slivers.add(last).add(corner).add(corners[EdgeAdjacency.next(side)]);
        last = corner;
      }
    }
    int[] added = slivers.build().toArray();
    if (added.length > 0 && added.length <= corners.length) {
      corners = IntStream.concat(Arrays.stream(corners), Arrays.stream(added)).toArray();
      edges = keeping(t -> true);
    }
  }

  /** Turns the triangles of each shell the way that most of its area faces. */
  private void orient() {
    int[] sense = new int[corners.length / 3];
    int[] queue = new int[sense.length];
    int turned = 0;
    for (int seed = 0; seed < sense.length; seed++) {
      int count = sense[seed] == 0 ? spread(seed, sense, queue) : 0;
      double agreeing = 0;
      for (int n = 0; n < count; n++) {
        Point a = point(3 * queue[n]);
        Point normal = point(3 * queue[n] + 1).minus(a).cross(point(3 * queue[n] + 2).minus(a));
        agreeing += sense[queue[n]] * normal.length();
      }
      for (int n = 0; n < count; n++) {
        if ((sense[queue[n]] > 0) != (agreeing >= 0)) {
          int first = corners[3 * queue[n]];
          corners[3 * queue[n]] = corners[3 * queue[n] + 1];
          corners[3 * queue[n] + 1] = first;
          turned++;
        }
      }
    }
    edges = keeping(t -> true);
    if (edges.unbalanced >= 0) {
      throw new CadException(
          "the triangles at "
              + describe(edges.unbalanced)
              + " disagree on which side is inside; unite the bodies, and export them again");
    }
    notes.add("turned " + turned + " over");
  }

  /** Flood-fills a triangle's shell, marking each 1 if it faces the same way and -1 if not. */
  private int spread(int seed, int[] sense, int[] queue) {
    int count = 0;
    queue[count++] = seed;
    sense[seed] = 1;
    for (int n = 0; n < count; n++) {
      for (int side = 3 * queue[n]; side < 3 * queue[n] + 3; side++) {
        int twin = edges.twin[side];
        if (edges.sharing[side] == 2 && sense[twin / 3] == 0) {
          sense[twin / 3] = corners[twin] == corners[side] ? -sense[side / 3] : sense[side / 3];
          queue[count++] = twin / 3;
        }
      }
    }
    return count;
  }

  private CadException hole() {
    int longest =
        Arrays.stream(edges.open)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    side -> point(side).distance(point(EdgeAdjacency.next(side)))))
            .orElseThrow();
    return new CadException(
        edges.sharing[longest] == 1
            ? "the mesh has a hole: %s edges have a triangle on one side only, and the longest is %s; export a solid body rather than surfaces, or fill the hole"
                .formatted(edges.open.length, describe(longest))
            : "%s triangles meet at %s, so one is a wall with no thickness; remove it, or export a solid body"
                .formatted(edges.sharing[longest], describe(longest)));
  }

  private String describe(int side) {
    Point from = point(side);
    Point to = point(EdgeAdjacency.next(side));
    return "the edge from "
        + CadException.place(from.x(), from.y(), from.z())
        + " to "
        + CadException.place(to.x(), to.y(), to.z());
  }

  private Point point(int corner) {
    return BoxTree.point(points, corners[corner]);
  }

  private static IntStream sides(int triangle) {
    return IntStream.range(3 * triangle, 3 * triangle + 3);
  }
}
