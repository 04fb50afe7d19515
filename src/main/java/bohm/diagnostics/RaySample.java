package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.emission.Sampling;
import bohm.parallel.World;

/** The rows with the lowest keys among all that are offered, which is the same on any split. */
public final class RaySample {
  /** The base of the Halton sequence that gives each ray its key. */
  private static final int KEY_BASE = 13;

  private final int size;
  private NumberRows rows;

  /** A row with a higher key cannot be in the sample. */
  private double highestKey = Double.POSITIVE_INFINITY;

  /** For rows of a width that start with a key and a ray's number. */
  public RaySample(int width, int size) {
    this.size = size;
    rows = new NumberRows(width);
  }

  /** A number between zero and one that is spread evenly over the rays. */
  static double key(double ray) {
    return Sampling.halton((long) ray, KEY_BASE);
  }

  public void offer(double... row) {
    if (row[0] <= highestKey) {
      rows.add(row);
    }
    if (rows.rows() > 2 * size) {
      rows = rows.sorted(size);
      highestKey = rows.get(size - 1, 0);
    }
  }

  /** This rank's rows that may belong to the sample. */
  public NumberRows rows() {
    return rows;
  }

  /** Collective. The sample, on rank 0. */
  public NumberRows gather(World world) {
    return rows.gather(world, size);
  }
}
