package bohm.geometry;

import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The area of the true surfaces within each cell. It depends on the shapes alone, so any rank or
 * thread can ask about any cell.
 *
 * <p>Lines along each axis sample the cell. Those that cross a surface measure its shadow along
 * that axis. Since the squares of a normal's components add up to one, the area is the sum of the
 * shadows, each times the normal's component along its axis.
 */
public final class SurfaceAreas {
  /** The lines along each axis of a cell, in two dimensions or three. */
  private static final int LINES = 16;

  /**
   * The cells' faces are moved by this share of a cell. A surface that lies on a face then belongs
   * to one cell, and no line reaches the grid's sides, beyond which a shape means nothing.
   */
  private static final double SHIFT = 1e-6;

  /** The length over which a normal is taken, as a share of the cell's width. */
  private static final double PROBE = 1e-3;

  /** The same for a patch, which may lie on a foil. */
  private static final double FINE_PROBE = 1e-5;

  private final Grid grid;
  private final List<Body> bodies;

  /** The lines along each of a cell's widths. */
  private final int linesAcross;

  /**
   * The piece of a body's surface that one line stands for.
   *
   * @param point where the line meets it, in the grid's coordinates
   * @param normal of length one, out of the body
   * @param depth a length far below the cell's width, and far above the error of the point
   */
  public record Patch(SurfaceCell cell, Point point, Point normal, double area, double depth) {
    public Point outside() {
      return point.plus(depth, normal);
    }
  }

  public SurfaceAreas(Grid grid, List<Body> bodies) {
    this(grid, bodies, 1);
  }

  /** With about some times as many lines as usual. */
  public SurfaceAreas(Grid grid, List<Body> bodies, double density) {
    this.grid = grid;
    this.bodies = bodies;
    linesAcross =
        (int)
            Math.max(
                2,
                Math.round(grid.dimensions() == 3 ? Math.sqrt(density * LINES) : density * LINES));
  }

  /**
   * The patches of a body's surface within some cells, less those that other bodies cover. Those of
   * one cell follow each other, in an order that depends on that cell alone.
   *
   * @param wanted false for a box whose patches may be left out, so that a small spot is found
   *     without sampling all around it
   */
  public List<Patch> patches(int body, Box cells, Predicate<Extent> wanted) {
    List<Patch> patches = new ArrayList<>();
    if (!cells.isEmpty()) {
      addPatches(body, cells, wanted, patches);
    }
    return patches;
  }

  private void addPatches(int body, Box cells, Predicate<Extent> wanted, List<Patch> patches) {
    Shape shape = bodies.get(body).shape();
    int surface = 2 * grid.dimensions() + body;
    SurfaceCell cell = new SurfaceCell(surface, cells.lowX(), cells.lowY(), cells.lowZ());
    SurfaceCell last =
        new SurfaceCell(surface, cells.highX() - 1, cells.highY() - 1, cells.highZ() - 1);
    Extent box = Extent.around(corner(cell, 0), corner(last, 1), 0);
    if (shape.over(box) != Shape.Side.UNKNOWN || !wanted.test(box)) {
      return;
    } else if (cells.count() > 1) {
      cells.halves().forEach(half -> addPatches(body, half, wanted, patches));
      return;
    }
    for (int part = 0; part < 2 * grid.dimensions(); part++) {
      int d = part / 2;
      double width = grid.axis(d).width(cell.index(d));
      Point back = new Point(0, 0, 0).with(d, part % 2 == 0 ? -1 : 1);
      List<Point> starts = new ArrayList<>();
      Predicate<Extent> met =
          lines -> shape.over(lines) == Shape.Side.UNKNOWN && wanted.test(lines);
      addStarts(cell, d, part % 2, lines(d), met, starts);
      for (Point hit : hits(shape, cell, d, part % 2, starts)) {
        Point normal =
            SurfaceNormals.of(point -> shape.contains(point.on(grid)), hit, FINE_PROBE * width)
                .map(this::withinGrid)
                .orElse(back);
        Patch patch =
            new Patch(
                cell, hit, normal, normal.dot(back) * shadow(cell, d, hit), 0.1 * SHIFT * width);
        if (patch.area() > 0 && Body.isOpen(bodies, patch.outside())) {
          patches.add(patch);
        }
      }
    }
  }

  /** A normal without the rounding errors along axes that the grid lacks. */
  private Point withinGrid(Point normal) {
    return new Point(
            normal.x(),
            grid.dimensions() > 1 ? normal.y() : 0,
            grid.dimensions() > 2 ? normal.z() : 0)
        .unit();
  }

  /**
   * The area of a surface within a cell, less what other bodies cover, in parts: those that are
   * seen from below and from above along x, and then along the other axes.
   */
  public double[] of(SurfaceCell cell) {

    double[] parts = new double[2 * grid.dimensions()];
    if (cell.surface() < parts.length) {
      parts[cell.surface() ^ 1] = ofSide(cell);
      return parts;
    }
    Shape shape = bodies.get(cell.surface() - parts.length).shape();
    if (shape.over(Extent.around(corner(cell, 0), corner(cell, 1), 0)) == Shape.Side.UNKNOWN) {
      Arrays.setAll(parts, part -> facing(shape, cell, part / 2, part % 2));
    }
    return parts;
  }

  /**
   * The open area of a side that a plasma cell's face stands for, over the face's own. A body may
   * cover part of that face, and may leave part of a solid neighbour's open, which the plasma cells
   * beside that share.
   */
  public double openShare(Domain domain, SurfaceFace face) {
    double share = openShare(domain, face.surface, face.cell);
    for (int solid : beside(domain, face.cell, face.axis)) {
      if (!domain.has(solid, Domain.FLUID)) {
        long heirs =
            Arrays.stream(beside(domain, solid, face.axis))
                .filter(c -> domain.has(c, Domain.FLUID))
                .count();
        double size = domain.volume(solid) / domain.volume(face.cell);
        share += openShare(domain, face.surface, solid) * size / (double) heirs;
      }
    }
    return share;
  }

  /** A cell's neighbours within the grid, along all axes but one. */
  private static int[] beside(Domain domain, int c, int axis) {
    IntStream.Builder found = IntStream.builder();
    for (int d = 0; d < domain.dimensions; d++) {
      for (int step = -1; step <= 1 && d != axis; step += 2) {
        if (!domain.isBeyond(d, domain.block.coordinate(c, d) + step)) {
          found.add(c + step * domain.block.stride(d));
        }
      }
    }
    return found.build().toArray();
  }

  private double openShare(Domain domain, int side, int c) {
    SurfaceCell cell = SurfaceCell.at(grid, side, domain.centre(c));
    List<Point> starts = starts(cell, side / 2, side % 2);
    return ofSide(cell) / starts.stream().mapToDouble(at -> shadow(cell, side / 2, at)).sum();
  }

  private double ofSide(SurfaceCell cell) {
    int d = cell.surface() / 2;
    int end = cell.surface() % 2;
    boolean touches = cell.index(d) == end * (grid.axis(d).cells() - 1);
    return touches
        ? starts(cell, d, end).stream()
            .filter(start -> Body.isOpen(bodies, start))
            .mapToDouble(start -> shadow(cell, d, start))
            .sum()
        : 0;
  }

  /**
   * The part of the area that the lines from a cell's lower (0) or upper (1) end along an axis see.
   */
  private double facing(Shape shape, SurfaceCell cell, int d, int end) {
    List<Point> hits = hits(shape, cell, d, end, starts(cell, d, end));
    if (hits.isEmpty()) {
      return 0;
    }
    double probe = PROBE * grid.axis(d).width(cell.index(d));
    double slant =
        SurfaceNormals.of(point -> shape.contains(point.on(grid)), hits.get(hits.size() / 2), probe)
            .map(normal -> Math.abs(normal.coordinate(d)))
            .orElse(1.0);
    return slant * hits.stream().mapToDouble(hit -> shadow(cell, d, hit)).sum();
  }

  /** Where those lines enter a shape. */
  private List<Point> hits(Shape shape, SurfaceCell cell, int d, int end, List<Point> starts) {
    List<Point> hits = new ArrayList<>();
    for (Point from : starts) {
      Point to = from.with(d, face(cell, d, 1 - end));
      double share = Body.isOpen(bodies, from) ? shape.entry(from, to) : Double.POSITIVE_INFINITY;
      if (share <= 1) {
        hits.add(from.plus(share, to.minus(from)));
      }
    }
    return hits;
  }

  /** Evenly spread points on one end of a cell along an axis. */
  private List<Point> starts(SurfaceCell cell, int d, int end) {
    List<Point> points = new ArrayList<>();
    lines(d).forEach((i, j, k) -> points.add(start(cell, d, end, i, j, k)));
    return points;
  }

  /** The same for a box of lines, less the boxes of them that fail a test. */
  private void addStarts(
      SurfaceCell cell, int d, int end, Box lines, Predicate<Extent> wanted, List<Point> points) {
    Point low = start(cell, d, 0, lines.lowX(), lines.lowY(), lines.lowZ());
    Point high = start(cell, d, 1, lines.highX() - 1, lines.highY() - 1, lines.highZ() - 1);
    if (!wanted.test(Extent.around(low, high, 0))) {
      return;
    } else if (lines.count() > LINES) {
      lines.halves().forEach(half -> addStarts(cell, d, end, half, wanted, points));
      return;
    }
    lines.forEach((i, j, k) -> points.add(start(cell, d, end, i, j, k)));
  }

  /** The indices of a cell's lines along an axis. */
  private Box lines(int d) {
    return Box.of(e -> 0, e -> e == d || e >= grid.dimensions() ? 1 : linesAcross);
  }

  private Point start(SurfaceCell cell, int d, int end, int i, int j, int k) {
    return new Point(across(cell, 0, i), across(cell, 1, j), across(cell, 2, k))
        .with(d, face(cell, d, end));
  }

  /** Where a line lies along one of a cell's axes; at zero if the grid lacks it. */
  private double across(SurfaceCell cell, int e, int line) {
    Axis axis = grid.axis(e);
    return e < grid.dimensions()
        ? axis.face(cell.index(e)) + (line + 0.5) / linesAcross * axis.width(cell.index(e))
        : 0;
  }

  /** The area across an axis that one line stands for, at a point on it. */
  private double shadow(SurfaceCell cell, int d, Point at) {
    double area = grid.isAxisymmetric() ? 2 * Math.PI * at.y() : 1;
    for (int e = 0; e < grid.dimensions(); e++) {
      area *= e == d ? 1 : grid.axis(e).width(cell.index(e)) / linesAcross;
    }
    return area;
  }

  private double face(SurfaceCell cell, int d, int end) {
    Axis axis = grid.axis(d);
    int face = cell.index(d) + end;
    return face == axis.cells()
        ? axis.max() - SHIFT * axis.width(face - 1)
        : axis.face(face) + SHIFT * axis.width(face);
  }

  private Point corner(SurfaceCell cell, int end) {
    Point corner = new Point(0, 0, 0);
    for (int d = 0; d < grid.dimensions(); d++) {
      corner = corner.with(d, face(cell, d, end));
    }
    return corner;
  }
}
