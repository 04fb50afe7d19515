package bohm.beam;

import bohm.geometry.Point;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ResizableDoubleArray;

/** A growing list of rows of numbers, all of one width. */
public final class NumberRows {
  private final int width;
  private final ResizableDoubleArray values = new ResizableDoubleArray();

  public NumberRows(int width) {
    this.width = width;
  }

  /** The rows in an array. */
  public NumberRows(int width, double[] values) {
    this(width);
    this.values.addElements(values);
  }

  public void add(double... row) {
    for (int n = 0; n < width; n++) {
      values.addElement(row[n]);
    }
  }

  public void addAll(NumberRows other) {
    values.addElements(other.toArray());
  }

  public void clear() {
    values.clear();
  }

  public int rows() {
    return values.getNumElements() / width;
  }

  public double get(int row, int column) {
    return values.getElement(row * width + column);
  }

  public void set(int row, int column, double value) {
    values.setElement(row * width + column, value);
  }

  public double[] row(int row) {
    double[] copy = new double[width];
    Arrays.setAll(copy, column -> get(row, column));
    return copy;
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
    return values.getElements();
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
