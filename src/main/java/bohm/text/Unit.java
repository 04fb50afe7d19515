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

  public double[] convert(double[] values) {
    return Arrays.stream(values).map(value -> value / size).toArray();
  }
}
