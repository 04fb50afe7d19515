package bohm.report;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.SolidCells;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.model.Electrode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A plane through the centres of a grid's cells, or the whole of a 1D or 2D grid.
 *
 * @param level the plane's coordinate along its normal
 */
record CutPlane(Grid grid, View view, int normal, double level) {
  private static final int PLANES_TRIED = 128;
  private static final int SAMPLES = 48;

  /**
   * If more pixels than this may hold a surface, the search for foils is too slow and is skipped.
   */
  private static final int MOST_SEARCHED = 30_000;

  /** The plane across an axis that shows the most of some shapes. */
  static CutPlane busiest(Grid grid, View view, int normal, List<Shape> shapes) {
    Axis axis = grid.axis(normal);
    int first = axis.cellAt(view.window().along(normal).low());
    int cells = axis.cellAt(view.window().along(normal).high()) + 1 - first;
    int count = Math.min(cells, PLANES_TRIED);
    List<CutPlane> cuts =
        IntStream.range(0, count)
            .mapToObj(
                n ->
                    new CutPlane(
                        grid, view, normal, axis.centre(first + (int) ((n + 0.5) * cells / count))))
            .toList();
    List<Integer> scores =
        cuts.stream().map(cut -> shapes.stream().mapToInt(cut::interest).sum()).toList();
    int best = scores.stream().max(Comparator.naturalOrder()).orElseThrow();
    int[] equal = IntStream.range(0, count).filter(n -> scores.get(n) == best).toArray();
    return cuts.get(equal[equal.length / 2]);
  }

  /** The part of an axis that is shown across the picture, as a single cell. */
  Axis across() {
    return shown(view.across(normal));
  }

  Axis up() {
    return shown(view.up(normal));
  }

  private Axis shown(int d) {
    Interval range = view.window().along(d);
    return d < grid.dimensions()
        ? Axis.uniform(grid.axis(d).name(), range.low(), range.high(), 1)
        : grid.axis(d);
  }

  /** The coordinates of some pixels along what is shown of an axis. */
  double[] pixelCentres(int d, int pixels) {
    return IntStream.range(0, pixels).mapToDouble(n -> shown(d).at((n + 0.5) / pixels)).toArray();
  }

  /** The point with some coordinates across and up. */
  Point point(double across, double up) {
    return Point.ZERO
        .with(normal, level)
        .with(view.across(normal), across)
        .with(view.up(normal), grid.dimensions() == 1 ? 0 : up);
  }

  /** The point at some shares of the picture's width and height. */
  Point atShares(double across, double up) {
    return point(across().at(across), up().at(up));
  }

  /** Where a shape's true surface crosses the edges of pixels, in pixels from the lower left. */
  List<Point> outline(Shape shape, int width, int height) {
    List<Point> doubtful = new ArrayList<>();
    Lattice lattice = new Lattice(this, width, height);
    lattice.search(shape, inside -> {}, (i, j, k) -> doubtful.add(new Point(i, j, 0)));
    List<Point> dots = new ArrayList<>();
    for (Point corner : doubtful) {
      for (int d = 0; d < 2; d++) {
        Point next = corner.with(d, corner.coordinate(d) + 1);
        boolean inside = shape.contains(lattice.at(corner));
        boolean differ = inside != shape.contains(lattice.at(next));
        if (differ || (!inside && doubtful.size() < MOST_SEARCHED)) {
          Point from = inside ? next : corner;
          Point to = inside ? corner : next;
          double share = shape.entry(lattice.at(from), lattice.at(to));
          if (share <= 1) {
            dots.add(from.plus(share, to.minus(from)));
          }
        }
      }
    }
    return dots;
  }

  /**
   * For each row and column of pixels from the lower left, the electrode whose true shape covers
   * it, by its place in the case from one, or zero.
   */
  byte[][] mask(List<Electrode> electrodes, int width, int height) {
    byte[][] mask = new byte[height][width];
    Lattice lattice = new Lattice(this, width, height);
    for (int n = 0; n < electrodes.size(); n++) {
      Shape shape = electrodes.get(n).shape();
      byte number = (byte) (n + 1);
      lattice.search(
          shape,
          inside -> inside.forEach((i, j, k) -> mask[j][i] = number),
          (i, j, k) -> {
            if (shape.contains(lattice.at(new Point(i + 0.5, j + 0.5, 0)))) {
              mask[j][i] = number;
            }
          });
      // A foil may be thinner than a pixel.
      for (Point dot : outline(shape, width, height)) {
        mask[Math.min(height - 1, (int) dot.y())][Math.min(width - 1, (int) dot.x())] = number;
      }
    }
    return mask;
  }

  /**
   * Scores how well this plane shows a shape: zero if it misses it, and higher for more aperture
   * edges, and then for wider apertures.
   */
  private int interest(Shape shape) {
    Lattice lattice = new Lattice(this, SAMPLES, SAMPLES);
    if (shape.over(lattice.extent(lattice.all())) == Shape.Side.OUTSIDE) {
      return 0;
    }
    boolean[] below = new boolean[SAMPLES];
    int edges = 0;
    int clearRows = 0;
    for (int j = 0; j < SAMPLES; j++) {
      boolean clear = true;
      for (int i = 0; i < SAMPLES; i++) {
        boolean inside = shape.contains(lattice.at(new Point(i + 0.5, j + 0.5, 0)));
        edges += j > 0 && inside != below[i] ? 1 : 0;
        below[i] = inside;
        clear &= !inside;
      }
      clearRows += clear ? 1 : 0;
    }
    return clearRows == SAMPLES ? 0 : 1 + clearRows + SAMPLES * edges;
  }

  /** A uniform lattice of pixels on a plane. */
  private record Lattice(CutPlane cut, int width, int height) {
    Point at(Point steps) {
      return cut.atShares(steps.x() / width, steps.y() / height);
    }

    Box all() {
      return new Box(0, 0, 0, width, height, 1);
    }

    Extent extent(Box pixels) {
      Point low = new Point(pixels.lowX(), pixels.lowY(), 0);
      return Extent.around(at(low), at(new Point(pixels.highX(), pixels.highY(), 0)), 0);
    }

    void search(Shape shape, Consumer<Box> inside, Box.Visitor cut) {
      SolidCells.walk(all(), box -> shape.over(extent(box)), inside, cut);
    }
  }
}
