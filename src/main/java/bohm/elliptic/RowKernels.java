package bohm.elliptic;

/**
 * The loops over one row of cells: copies between layouts and precisions, and a little arithmetic.
 * In the chequered layout a row is two runs, which start at {@code first} and {@code second} and
 * hold alternate cells.
 */
final class RowKernels {
  private RowKernels() {}

  /** Copies a row into its two runs in a field. */
  static void split(float[] row, int count, float[] field, int first, int second) {
    for (int m = 0; m < count >> 1; m++) {
      field[first + m] = row[2 * m];
      field[second + m] = row[2 * m + 1];
    }
    if ((count & 1) == 1) {
      field[first + (count >> 1)] = row[count - 1];
    }
  }

  /** The reverse of {@link #split}. */
  static void join(float[] row, int count, float[] field, int first, int second) {
    for (int m = 0; m < count >> 1; m++) {
      row[2 * m] = field[first + m];
      row[2 * m + 1] = field[second + m];
    }
    if ((count & 1) == 1) {
      row[count - 1] = field[first + (count >> 1)];
    }
  }

  /** As {@link #split}, for a multiple of some doubles. */
  static void narrow(
      double[] values, int start, int count, double factor, float[] field, int first, int second) {
    for (int m = 0; m < count >> 1; m++) {
      field[first + m] = (float) (factor * values[start + 2 * m]);
      field[second + m] = (float) (factor * values[start + 2 * m + 1]);
    }
    if ((count & 1) == 1) {
      field[first + (count >> 1)] = (float) (factor * values[start + count - 1]);
    }
  }

  /** Adds a multiple of some values to others. */
  static void add(float[] from, int at, int count, float factor, float[] to, int start) {
    for (int i = 0; i < count; i++) {
      to[start + i] += factor * from[at + i];
    }
  }

  /** Adds a multiple of a row of floats to a field of doubles, or overwrites the field with it. */
  static void widen(
      float[] row, int count, double factor, double[] field, int start, boolean adds) {
    for (int i = 0; i < count; i++) {
      field[start + i] = adds ? field[start + i] + factor * row[i] : factor * row[i];
    }
  }

  /** {@code to = from + beta * to}. If beta is zero, the old values are not read. */
  static void updateDirection(float[] from, float beta, float[] to, int start, int count) {
    for (int c = start; c < start + count; c++) {
      to[c] = beta == 0 ? from[c] : from[c] + beta * to[c];
    }
  }

  /** Halves a row, by summing each pair of its values. */
  static void addPairs(float[] row, int pairs) {
    for (int m = 0; m < pairs; m++) {
      row[m] = row[2 * m] + row[2 * m + 1];
    }
  }
}
