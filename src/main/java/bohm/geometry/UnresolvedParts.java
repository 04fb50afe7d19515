package bohm.geometry;

import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds parts of a body that the grid does not see, since they lie far from any cell that it fills.
 * It needs no array, so it can look at a grid of any size.
 */
public final class UnresolvedParts {
  /** The most boxes to try in one cell, when searching for a point inside the body. */
  private static final int MOST_BOXES = 300;

  /** A sharp edge may end this many cells beyond its last centre. */
  private static final int LONGEST_TIP = 3;

  private final Grid grid;
  private final Body body;
  private final List<Body> bodies;
  private final Shape shape;
  private final ThinParts thinParts;

  /** The first cell in the grid's order that has such a part, and a point of it. */
  private long first = Long.MAX_VALUE;

  private Point place = new Point(0, 0, 0);

  private UnresolvedParts(Grid grid, List<Body> bodies, Body body) {
    this.bodies = bodies;
    this.grid = grid;
    this.body = body;
    shape = body.shape();
    thinParts = new ThinParts(grid, shape);
  }

  /**
   * Collective. Takes this rank's cells.
   *
   * @throws ProblemException for the first body with such a part
   */
  public static void requireNone(World world, Grid grid, Box cells, List<Body> bodies) {
    for (Body body : bodies) {
      UnresolvedParts search = new UnresolvedParts(grid, bodies, body);
      SolidCells.walk(
          cells, SolidCells.sides(world, grid, body.shape()), inside -> {}, search::look);
      world.interruption.checkDemand();
      long first = -world.max(-search.first);
      if (first != Long.MAX_VALUE) {
        throw new ProblemException(
            body.kind() + "." + body.name(),
            "the field and the ions would pass through a part of the "
                + body.kind()
                + " that the grid misses",
            Point.agreed(world, first == search.first, search.place),
            "make the cells smaller there, make the part cut a line between two centres, or leave it out");
      }
    }
  }

  private void look(int i, int j, int k) {
    long order = grid.order(i, j, k);
    Box cell = Box.cell(i, j, k);
    if (order < first
        && !shape.contains(Point.centre(grid, i, j, k))
        && !anyCentreAround(cell, 1, shape::contains)) {
      Optional<Point> found =
          pointInside(Extent.of(grid, cell))
              .filter(
                  point ->
                      !isATip(cell, point)
                          && !isNearFilledCell(cell)
                          && !new Coatings(grid, bodies, body).fillNear(cell));

      if (found.isPresent()) {
        first = order;
        place = found.get();
      }
    }
  }

  /**
   * Whether a point lies on the tip of a resolved part, so that a straight line within the body
   * joins it to a nearby centre.
   */
  private boolean isATip(Box cell, Point point) {
    return anyCentreAround(
        cell,
        LONGEST_TIP,
        centre ->
            IntStream.range(0, 16)
                .allMatch(n -> shape.contains(centre.plus(n / 16.0, point.minus(centre)))));
  }

  private boolean anyCentreAround(Box cell, int reach, Predicate<Point> test) {
    return cell.grown(reach, grid.dimensions())
        .anyMatch((i, j, k) -> test.test(Point.centre(grid, i, j, k)));
  }

  /** Whether the body fills the cell, or a neighbour into which the body continues. */
  private boolean isNearFilledCell(Box cell) {
    return cell.grown(1, grid.dimensions())
        .anyMatch(
            (i, j, k) ->
                isFilled(inside(0, i), inside(1, j), inside(2, k))
                    && continuesInto(cell, Box.cell(i, j, k)));
  }

  private boolean isFilled(int i, int j, int k) {
    return (thinParts.fill(i, j, k) || shape.contains(Point.centre(grid, i, j, k)))
        && isFree(i, j, k);
  }

  /** The cell that an index stands for, which beyond a periodic side lies at the other end. */
  private int inside(int d, int index) {
    return grid.axis(d).inside(index);
  }

  /** Whether no other body holds a cell's centre, and no earlier one has a sheet in it. */
  private boolean isFree(int i, int j, int k) {
    int own = bodies.indexOf(body);
    return IntStream.range(0, bodies.size())
        .noneMatch(
            n ->
                n < own
                    ? SolidCells.fills(grid, bodies.get(n).shape(), i, j, k)
                    : n > own && bodies.get(n).shape().contains(Point.centre(grid, i, j, k)));
  }

  private boolean continuesInto(Box cell, Box beside) {
    Extent shared = Extent.of(grid, cell);
    for (int d = 0; d < grid.dimensions(); d++) {
      if (beside.low(d) != cell.low(d)) {
        shared =
            shared.with(d, Interval.of(grid.axis(d).face(Math.max(beside.low(d), cell.low(d)))));
      }
    }
    return pointInside(shared).isPresent();
  }

  /** Searches for a point inside the shape, at the middles of ever smaller boxes. */
  private Optional<Point> pointInside(Extent whole) {
    Deque<Extent> boxes = new ArrayDeque<>(List.of(whole));
    for (int n = 0; n < MOST_BOXES && !boxes.isEmpty(); n++) {
      Extent box = boxes.remove();
      if (shape.over(box) == Shape.Side.OUTSIDE) {
        continue;
      } else if (shape.contains(box.middle())) {
        return Optional.of(box.middle());
      }
      int widest = 0;
      for (int d = 1; d < grid.dimensions(); d++) {
        widest = share(box, whole, d) > share(box, whole, widest) ? d : widest;
      }
      Interval along = box.along(widest);
      if (share(box, whole, widest) > 1e-4) {
        boxes.add(box.with(widest, new Interval(along.low(), along.middle())));
        boxes.add(box.with(widest, new Interval(along.middle(), along.high())));
      }
    }
    return Optional.empty();
  }

  private static double share(Extent box, Extent whole, int d) {
    return whole.along(d).width() > 0 ? box.along(d).width() / whole.along(d).width() : 0;
  }
}
