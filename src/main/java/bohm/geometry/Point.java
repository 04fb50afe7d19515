package bohm.geometry;

import bohm.grid.Grid;

/** A place, in scaled coordinates. Those along axes that the grid lacks are zero. */
public record Point(double x, double y, double z) {
  /** The centre of a cell. */
  public static Point centre(Grid grid, int i, int j, int k) {
    return new Point(grid.axis(0).centre(i), grid.axis(1).centre(j), grid.axis(2).centre(k));
  }

  public double coordinate(int d) {
    return d == 0 ? x : d == 1 ? y : z;
  }

  /** This point with another coordinate along one axis. */
  public Point with(int d, double value) {
    return new Point(d == 0 ? value : x, d == 1 ? value : y, d == 2 ? value : z);
  }
}
