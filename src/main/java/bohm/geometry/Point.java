package bohm.geometry;

import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;

/** A place or a vector, in scaled coordinates. Those along axes that the grid lacks are zero. */
public record Point(double x, double y, double z) {
  public static final Point ZERO = new Point(0, 0, 0);

  /** The vector of length one along an axis. */
  public static Point unit(int axis) {
    return new Point(0, 0, 0).with(axis, 1);
  }

  /** The point with some first coordinates, and zero for the rest. */
  public static Point of(List<Double> first) {
    IntToDoubleFunction along = d -> d < first.size() ? first.get(d) : 0;
    return new Point(along.applyAsDouble(0), along.applyAsDouble(1), along.applyAsDouble(2));
  }

  /** The centre of a cell. */
  public static Point centre(Grid grid, int i, int j, int k) {
    return new Point(grid.axis(0).centre(i), grid.axis(1).centre(j), grid.axis(2).centre(k));
  }

  /** Collective. Broadcasts the point of the one rank on which {@code here} is true. */
  public static Point agreed(World world, boolean here, Point own) {
    double[] all = world.allGather(here ? new double[] {own.x, own.y, own.z} : new double[0]);
    return new Point(all[0], all[1], all[2]);
  }

  /** This Cartesian point in a grid's coordinates, whose second may be the radius. */
  public Point on(Grid grid) {
    return grid.isAxisymmetric()
        ? new Point(x, Math.sqrt(y * y + z * z), 0)
        : new Point(x, grid.dimensions() > 1 ? y : 0, grid.dimensions() > 2 ? z : 0);
  }

  public double coordinate(int d) {
    return d == 0 ? x : d == 1 ? y : z;
  }

  /** This point with another coordinate along one axis. */
  public Point with(int d, double value) {
    return new Point(d == 0 ? value : x, d == 1 ? value : y, d == 2 ? value : z);
  }

  public Point times(double factor) {
    return new Point(factor * x, factor * y, factor * z);
  }

  /** This plus a multiple of another. */
  public Point plus(double times, Point other) {
    return new Point(x + times * other.x, y + times * other.y, z + times * other.z);
  }

  public Point minus(Point other) {
    return new Point(x - other.x, y - other.y, z - other.z);
  }

  public double length() {
    return Math.sqrt(dot(this));
  }

  public double distance(Point other) {
    return other.minus(this).length();
  }

  public double dot(Point other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public Point cross(Point other) {
    return new Point(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  /** The vector of length one along this. */
  public Point unit() {
    double length = length();
    return new Point(x / length, y / length, z / length);
  }

  /** The axis that this vector is nearest to. */
  public int mainAxis() {
    int d = Math.abs(y) > Math.abs(x) ? 1 : 0;
    return Math.abs(z) > Math.abs(coordinate(d)) ? 2 : d;
  }

  /** Some vector of length one at right angles to this. */
  public Point across() {
    return cross(
            Math.abs(z) > Math.max(Math.abs(x), Math.abs(y))
                ? new Point(1, 0, 0)
                : new Point(0, 0, 1))
        .unit();
  }

  /** The centres of evenly spread cells of a box, at most so many along each axis. */
  public static List<Point> lattice(Grid grid, Box box, int along) {
    Box counts = Box.of(d -> 0, d -> Math.min(along, box.extent(d)));
    IntBinaryOperator cell = (d, n) -> (int) ((n + 0.5) * box.extent(d) / counts.extent(d));
    List<Point> points = new ArrayList<>();
    counts.forEach(
        (i, j, k) ->
            points.add(
                centre(grid, cell.applyAsInt(0, i), cell.applyAsInt(1, j), cell.applyAsInt(2, k))));
    return points;
  }
}
