package bohm.grid;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A tensor-product grid of one to three axes, the first of which varies fastest in memory.
 *
 * @param flowAxis the one along which a steady fluid is solved for implicitly
 */
public record Grid(List<Axis> axes, int flowAxis) {
  /** The ghost layers around a block: second-order reconstruction needs two. */
  public static final int GHOSTS = 2;

  /** The names of the axes in which rays move, whatever the grid. */
  public static final List<String> CARTESIAN = List.of("x", "y", "z");

  public Grid {
    axes = List.copyOf(axes);
  }

  public Grid(List<Axis> axes) {
    this(axes, 0);
  }

  public static Grid of(Axis... axes) {
    return new Grid(List.of(axes));
  }

  public int dimensions() {
    return axes.size();
  }

  public List<String> axisNames() {
    return axes.stream().map(Axis::name).toList();
  }

  /** Axis 0, 1 or 2. One that the grid lacks has a single cell of unit width about zero. */
  public Axis axis(int d) {
    return d < axes.size() ? axes.get(d) : Axis.ABSENT;
  }

  /** The first (0) or second (1) of the other two axes than one, in rising order. */
  public static int axisAcross(int axis, int t) {
    return t < axis ? t : t + 1;
  }

  /** All the cells. */
  public Box box() {
    return Box.of(d -> 0, d -> axis(d).cells());
  }

  /** The layer of cells along a side: 0 and 1 are the lower and the upper of x, and so on. */
  public Box cellsBeside(int side) {
    int layer = side % 2 == 0 ? 0 : axis(side / 2).cells() - 1;
    return box().with(side / 2, layer, layer + 1);
  }

  /** The coordinate of a side. */
  public double placeOf(int side) {
    return side % 2 == 0 ? axis(side / 2).min() : axis(side / 2).max();
  }

  /** The grid of a box's cells, which are numbered from zero. */
  public Grid within(Box box) {
    return new Grid(
        IntStream.range(0, dimensions())
            .mapToObj(d -> axis(d).between(box.low(d), box.high(d)))
            .toList(),
        flowAxis);
  }

  public long cells() {
    return box().count();
  }

  /** The least cell width along any axis. */
  public double smallestWidth() {
    return axes.stream().mapToDouble(Axis::smallestWidth).min().orElseThrow();
  }

  /** The length of the longest axis. */
  public double longestAxis() {
    return axes.stream().mapToDouble(Axis::length).max().orElseThrow();
  }

  /** Whether Bohm has placed the faces of every axis, and so has put them on the edges. */
  public boolean isPlaced() {
    return axes.stream().allMatch(Axis::isPlaced);
  }

  public boolean isAxisymmetric() {
    return axis(1).isRadial();
  }

  /** The volume of all cells. */
  public double volume() {
    return axes.stream()
        .mapToDouble(axis -> IntStream.range(0, axis.cells()).mapToDouble(axis::measure).sum())
        .reduce(1, (a, b) -> a * b);
  }

  /** The volume of a cell: per unit length or area along the axes that the grid lacks. */
  public double volume(int i, int j, int k) {
    return axis(0).measure(i) * (axis(1).measure(j) * axis(2).measure(k));
  }

  /**
   * The length of a segment, which no block cuts. Along x it is a piece of a row that a global sum
   * adds in plain doubles, before it adds the pieces exactly. Along the flow axis it is an implicit
   * line. So both are the same on any rank count.
   */
  public int segment(int d) {
    int eighth = d == 0 || d == flowAxis ? Integer.highestOneBit(axis(d).cells() / 8) : 0;
    return eighth < 8 ? 1 : Math.min(eighth, 32);
  }

  /**
   * The number of a cell in the whole grid, with x fastest. Indices beyond the ends wrap around.
   */
  public long order(int i, int j, int k) {
    long nx = axis(0).cells();
    long ny = axis(1).cells();
    return Math.floorMod(i, nx)
        + nx * (Math.floorMod(j, ny) + ny * Math.floorMod(k, axis(2).cells()));
  }

  public long order(Block block, int c) {
    return order(block.coordinate(c, 0), block.coordinate(c, 1), block.coordinate(c, 2));
  }

  /** This grid with more cells on each axis, in the ratio of two numbers. */
  public Grid refined(int after, int before) {
    return new Grid(
        axes.stream()
            .map(axis -> axis.refined((int) Math.round((double) axis.cells() * after / before)))
            .toList());
  }

  /** This grid, or a coarser one of the same extent if it has more than about so many cells. */
  public Grid thinned(double most) {
    double factor = StrictMath.pow((double) cells() / most, 1.0 / dimensions());
    return factor <= 1
        ? this
        : new Grid(
            axes().stream()
                .map(axis -> axis.resampled((int) Math.max(2, axis.cells() / factor)))
                .toList());
  }
}
