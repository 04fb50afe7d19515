package bohm.solver;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Reads and writes the named numbers that a checkpoint holds beside its fields. */
public final class Scalars {
  private Scalars() {}

  public static double get(Map<String, Double> scalars, String name) {
    return Objects.requireNonNull(scalars.get(name), name);
  }

  /** Writes an array as {@code NAME_0}, {@code NAME_1} and so on. */
  public static void put(Map<String, Double> scalars, String name, double[] values) {
    for (int n = 0; n < values.length; n++) {
      scalars.put(name + "_" + n, values[n]);
    }
  }

  /** Reads such an array into a given one, with zeros if none was written. */
  public static void fill(Map<String, Double> scalars, String name, double[] values) {
    Arrays.setAll(values, n -> scalars.getOrDefault(name + "_" + n, 0.0));
  }

  /** Reads such an array, which is empty if none was written. */
  public static double[] array(Map<String, Double> scalars, String name) {
    return IntStream.iterate(0, n -> scalars.containsKey(name + "_" + n), n -> n + 1)
        .mapToDouble(n -> get(scalars, name + "_" + n))
        .toArray();
  }
}
