package bohm.text;

import java.util.Arrays;

/**
 * A unit with a prefix that suits some values.
 *
 * @param size the unit in SI
 */
public record Unit(String symbol, double size) {
  public static final Unit NONE = new Unit("", 1);

  public String label(String name) {
    return symbol.isEmpty() ? name : name + " (" + symbol + ")";
  }

  public String format(double value) {
    return (Numbers.of(value / size) + " " + symbol).strip();
  }

  /**
   * A figure in this unit, without the symbol: with its error if it has one, and a dash if it has
   * no value.
   */
  public String figure(double value, double error) {
    return Double.isNaN(value)
        ? "-"
        : error > 0 ? Numbers.withError(value / size, error / size) : Numbers.of(value / size);
  }

  public double[] convert(double[] values) {
    return Arrays.stream(values).map(value -> value / size).toArray();
  }
}
