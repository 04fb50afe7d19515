package bohm.field;

import bohm.geometry.Body;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.SurfaceNormals;
import bohm.grid.Grid;
import bohm.grid.Spans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the electrodes' sharp edges from tests of points alone, so any shape will do. Lines along
 * the axes leave a solid cell through the faces near it, and two faces give a {@link Wedge} if the
 * electrode follows both as far as the wedge is used. An edge that is rounded, or lies within two
 * cells of another or of a side, gives none.
 */
final class WedgeFinder {
  /** Faces whose normals differ by less than 30° make no edge. */
  private static final double FLATTEST = Math.sqrt(0.75);

  /** Nor do those that are within 8° of parallel, as the two sides of a foil are. */
  private static final double SHARPEST = -0.99;

  /** How far from its apex an electrode must match a wedge, and how closely, in cells. */
  private static final double REACH = 2;

  private static final double SLACK = 0.1;

  /** A knife edge may stand this many cells out from the last solid cell. */
  private static final double FARTHEST = 3;

  /** The numbers that stand for a wedge in a message. */
  private static final int WIDTH = 12;

  private final Domain domain;
  private final Grid grid;

  /** Where a line leaves a solid, and the outward normal there. */
  private record Exit(Point at, Point normal) {}

  private WedgeFinder(Domain domain) {
    this.domain = domain;
    grid = domain.grid;
  }

  /** Collective. The wedges of the whole grid, about one for each cell along an edge. */
  static List<Wedge> find(Domain domain) {
    if (domain.dimensions < 2 || domain.bodies.isEmpty()) {
      return List.of();
    }
    WedgeFinder finder = new WedgeFinder(domain);
    DoubleStream.Builder own = DoubleStream.builder();
    Spans exposed =
        new Spans(
            domain.block,
            domain.block.box(),
            c -> domain.solid[c] != 0 && finder.isExposed(c) && finder.isConvex(c));
    exposed.forEach(c -> finder.wedgeAt(c).ifPresent(wedge -> finder.write(wedge, c, own)));
    double[] all = domain.world.allGather(own.build().toArray());
    return IntStream.range(0, all.length / WIDTH)
        .mapToObj(n -> Arrays.copyOfRange(all, n * WIDTH, (n + 1) * WIDTH))
        .sorted(Comparator.comparingDouble(row -> row[0]))
        .map(row -> new Wedge((int) row[1], point(row, 3), point(row, 6), point(row, 9), row[2]))
        .toList();
  }

  /** Whether a solid cell has plasma on two sides or more. */
  private boolean isExposed(int c) {
    int sides = 0;
    for (int d = 0; d < domain.dimensions; d++) {
      sides += domain.has(c - domain.block.stride(d), Domain.FLUID) ? 1 : 0;
      sides += domain.has(c + domain.block.stride(d), Domain.FLUID) ? 1 : 0;
    }
    return sides > 1;
  }

  /** Whether a solid cell lies midway between two plasma cells, as none in a flat wall does. */
  private boolean isConvex(int c) {
    return domain
        .around(c, Grid.GHOSTS)
        .anyMatch(
            (i, j, k) ->
                domain.has(domain.block.index(i, j, k), Domain.FLUID)
                    && domain.has(2 * c - domain.block.index(i, j, k), Domain.FLUID));
  }

  private Optional<Wedge> wedgeAt(int c) {
    int body = domain.solid[c] - 1;
    Shape shape = domain.bodies.get(body).shape();
    Point centre = domain.centre(c);
    List<Exit> exits = new ArrayList<>();
    for (int n = 0; n < 2 * domain.dimensions && shape.contains(centre); n++) {
      exit(shape, c, n / 2, 2 * (n % 2) - 1).ifPresent(exits::add);
    }
    List<Wedge> wedges = new ArrayList<>();
    for (int a = 0; a < exits.size(); a++) {
      for (int b = 0; b < a; b++) {
        double cos = exits.get(a).normal().dot(exits.get(b).normal());
        if (cos < FLATTEST && cos > SHARPEST) {
          wedges.add(join(body, exits.get(a), exits.get(b), domain.widths(c)));
        }
      }
    }
    return wedges.stream()
        .filter(wedge -> wedge.distance(centre) < FARTHEST && matches(wedge, shape))
        .min(Comparator.comparingDouble(wedge -> wedge.distance(centre)));
  }

  private Optional<Exit> exit(Shape shape, int c, int d, int side) {
    int stride = side * domain.block.stride(d);
    int steps = domain.solid[c + stride] == 0 ? 1 : 2;
    if (!domain.has(c + steps * stride, Domain.FLUID)
        || domain.isBeyond(d, domain.block.coordinate(c, d) + side * steps)) {
      return Optional.empty();
    }
    Point inside = domain.centre(c);
    Point outside = domain.centre(c + steps * stride);
    Point at = outside.plus(Math.min(1, shape.entry(outside, inside)), inside.minus(outside));
    return SurfaceNormals.of(
            point -> shape.contains(flat(point)), at, 1e-3 * domain.widths(c).coordinate(d))
        .map(normal -> new Exit(at, flat(normal).unit()));
  }

  private Point flat(Point point) {
    return domain.dimensions > 2 ? point : point.with(2, 0);
  }

  /** The wedge of two faces, with its apex as near as can be to the middle of the two exits. */
  private Wedge join(int body, Exit first, Exit second, Point widths) {
    Point middle = first.at().plus(1, second.at()).times(0.5);
    double cos = first.normal().dot(second.normal());
    double toFirst = first.at().minus(middle).dot(first.normal()) / (1 - cos * cos);
    double toSecond = second.at().minus(middle).dot(second.normal()) / (1 - cos * cos);
    Point apex =
        middle
            .plus(toFirst - cos * toSecond, first.normal())
            .plus(toSecond - cos * toFirst, second.normal());
    Point tangent = first.normal().cross(second.normal()).unit();
    double cell =
        IntStream.range(0, domain.dimensions)
            .filter(d -> Math.abs(tangent.coordinate(d)) < 0.9)
            .mapToDouble(widths::coordinate)
            .max()
            .orElseThrow();
    return new Wedge(2 * domain.dimensions + body, apex, first.normal(), second.normal(), cell);
  }

  /** Whether a shape has a wedge's faces, and nothing else stands near its apex. */
  private boolean matches(Wedge wedge, Shape shape) {
    double half = wedge.halfAngle;
    boolean same = true;
    for (double distance : new double[] {0.2 * REACH, 0.5 * REACH, REACH}) {
      double slack = SLACK / Math.min(1, distance);
      double inside = Math.min(Math.PI, half + slack);
      same = same && shape.contains(wedge.at(distance, inside));
      same = same && shape.contains(wedge.at(distance, -inside));
      for (int n = -3; n <= 3 && same; n++) {
        same = isOpen(wedge.at(distance, (half - slack) * n / 3));
      }
    }
    return same;
  }

  private boolean isOpen(Point at) {
    return IntStream.range(0, domain.dimensions)
            .allMatch(
                d -> at.coordinate(d) > grid.axis(d).min() && at.coordinate(d) < grid.axis(d).max())
        && Body.isOpen(domain.bodies, at);
  }

  /** The first number is the cell's place in the grid, which orders the wedges on any split. */
  private void write(Wedge wedge, int c, DoubleStream.Builder row) {
    row.add((double) grid.order(domain.block, c));
    row.add(wedge.surface).add(wedge.cell);
    for (Point point : List.of(wedge.apex, wedge.first, wedge.second)) {
      row.add(point.x()).add(point.y()).add(point.z());
    }
  }

  private static Point point(double[] row, int start) {
    return new Point(row[start], row[start + 1], row[start + 2]);
  }
}
