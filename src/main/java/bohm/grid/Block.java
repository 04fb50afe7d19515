package bohm.grid;

import java.util.Arrays;

/**
 * How one rank's cells and their ghost layers lie in a flat array. Face values use the same layout:
 * a face has the index of the cell above it.
 */
public final class Block {
  private final Box box;
  private final Box stored;
  private final int dimensions;
  private final boolean chequered;
  private final boolean shortRun;
  private final int strideY;
  private final int strideZ;
  private final int origin;

  /** In a chequered layout, the length of each colour's half of the array. */
  private final int half;

  /** The layout of a box with ghost layers on its first {@code dimensions} axes. */
  public Block(Box box, int dimensions, int ghosts) {
    this(box, box.grown(ghosts, dimensions), dimensions, false, false);
  }

  Block(Box box, Box withGhosts, int dimensions, boolean chequered, boolean shortRun) {
    this.shortRun = shortRun;
    this.box = box;
    this.dimensions = dimensions;
    this.chequered = chequered;
    stored = box.isEmpty() ? box : withGhosts;
    int odd = chequered ? 1 : 0;
    strideY = stored.extent(0) | odd;
    strideZ = strideY * stored.extent(1) | odd;
    int first = stored.lowX() + strideY * stored.lowY() + strideZ * stored.lowZ();
    origin = -(first & ~odd);
    half = strideZ * stored.extent(2) / 2 + 1;
  }

  /**
   * The layout for red-black sweeps: first the red cells, whose global indices have an even sum,
   * and then the black ones. It is the plain layout with odd strides, split into its even and odd
   * places. So the cells of one colour are contiguous, even from row to row, and each neighbour
   * lies at a fixed offset. A stride spans two cells along its axis.
   */
  public static Block chequered(Box box, Box withGhosts, int dimensions) {
    return new Block(box, withGhosts, dimensions, true, false);
  }

  /** Whether the run has only some dozens of solves, so that start-up time matters most. */
  public boolean isForShortRun() {
    return shortRun;
  }

  boolean isChequered() {
    return chequered;
  }

  /**
   * In a chequered layout, the offset from a cell of colour 0 (red) or 1 to its lower neighbour
   * along x. The upper neighbour comes next, and those along y and z lie half a stride farther out.
   */
  public int left(int colour) {
    return colour == 0 ? half - 1 : -half;
  }

  /** The cells that this rank owns. */
  public Box box() {
    return box;
  }

  /** The cells that have a place in the array, ghosts included. */
  public Box stored() {
    return stored;
  }

  public int dimensions() {
    return dimensions;
  }

  /** The length of an array in this layout. */
  public int size() {
    return chequered ? 2 * half : Math.multiplyExact(strideZ, stored.extent(2));
  }

  /** The distance in the array between neighbours along an axis. */
  public int stride(int d) {
    return d == 0 ? 1 : d == 1 ? strideY : strideZ;
  }

  /** The array index of a cell, given its global indices. */
  public int index(int i, int j, int k) {
    int place = origin + i + strideY * j + strideZ * k;
    return chequered ? (place >> 1) + (place & 1) * half : place;
  }

  /** The global index along an axis of the cell at a place in a plain layout. */
  public int coordinate(int index, int d) {
    return stored.low(d) + index / stride(d) % stored.extent(d);
  }

  /** A new array of zeros in this layout. */
  public double[] doubles() {
    return new double[size()];
  }

  /** In a plain layout, sets the stored places of a box to a value. */
  public void fill(double[] array, Box cells, double value) {
    Box within = stored.intersection(cells);
    for (int k = within.lowZ(); k < within.highZ() && !within.isEmpty(); k++) {
      for (int j = within.lowY(); j < within.highY(); j++) {
        Arrays.fill(array, index(within.lowX(), j, k), index(within.highX(), j, k), value);
      }
    }
  }

  /** One new array of zeros for each axis of the grid. */
  public double[][] vectors() {
    return new double[dimensions][size()];
  }
}
