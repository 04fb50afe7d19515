package bohm.diagnostics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The named lists of numbers that a checkpoint holds beside its fields and its scalars. */
public record SavedTables(Map<String, double[]> byName) {
  public SavedTables() {
    this(new LinkedHashMap<>());
  }

  public void put(String name, double... values) {
    if (values.length > 0) {
      byName.put(name, values);
    }
  }

  /** Copies a list into an array, which is left NaN if none was put, and zero beyond its end. */
  public void fill(String name, double[] values) {
    double[] saved = get(name);
    Arrays.setAll(values, n -> saved.length == 0 ? Double.NaN : n < saved.length ? saved[n] : 0);
  }

  /** A list, which is empty if none was put. */
  public double[] get(String name) {
    return byName.getOrDefault(name, new double[0]);
  }
}
