package bohm.beam;

import bohm.geometry.Point;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A growing list of rows of numbers, all of one width. */
public final class NumberRows {
  private final int width;

  /** A plain array, since a library's list would box each number or take a lock for it. */
  private double[] values;

  private int size;

  public NumberRows(int width) {
    this(width, new double[0]);
  }

  /** The rows in an array. */
  public NumberRows(int width, double[] values) {
    this.width = width;
    this.values = values.clone();
    size = values.length;
  }

  public void add(double... row) {
    values = size < values.length ? values : Arrays.copyOf(values, 2 * size + width);
    System.arraycopy(row, 0, values, size, width);
    size += width;
  }

  public void addAll(NumberRows other) {
    IntStream.range(0, other.rows()).forEach(row -> add(other.row(row)));
  }

  public void clear() {
    size = 0;
  }

  public int rows() {
    return size / width;
  }

  public double get(int row, int column) {
    return values[row * width + column];
  }

  public void set(int row, int column, double value) {
    values[row * width + column] = value;
  }

  public double[] row(int row) {
    return Arrays.copyOfRange(values, row * width, (row + 1) * width);
  }

  /** Three numbers of a row, from a column on. */
  public Point point(int row, int column) {
    return new Point(get(row, column), get(row, column + 1), get(row, column + 2));
  }

  public double[] column(int column) {
    return IntStream.range(0, rows()).mapToDouble(row -> get(row, column)).toArray();
  }

  /** All rows, one after another. */
  public double[] toArray() {
    return Arrays.copyOf(values, size);
  }

  public NumberRows filter(IntPredicate row) {
    return pick(IntStream.range(0, rows()).filter(row).toArray());
  }

  /** The first rows in the order of the first two columns. */
  public NumberRows sorted(int most) {
    Comparator<Integer> order =
        (a, b) ->
            get(a, 0) != get(b, 0)
                ? Double.compare(get(a, 0), get(b, 0))
                : Double.compare(get(a, 1), get(b, 1));
    return pick(
        IntStream.range(0, rows())
            .boxed()
            .sorted(order)
            .limit(most)
            .mapToInt(row -> row)
            .toArray());
  }

  /** Collective. On rank 0 the first of all ranks' rows, in an order that no split changes. */
  public NumberRows gather(World world, int most) {
    return new NumberRows(width, world.gather((rows() > most ? sorted(most) : this).toArray()))
        .sorted(most);
  }

  private NumberRows pick(int[] rows) {
    NumberRows picked = new NumberRows(width);
    for (int row : rows) {
      picked.add(row(row));
    }
    return picked;
  }
}
