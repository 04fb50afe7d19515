package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import java.util.function.IntPredicate;

/** The rays of the beam that cross one plane in this rank's block. */
public final class PlaneCrossings {
  /**
   * The columns: the ray's number, its step, its current, its position, its velocity times its
   * Lorentz factor, and its age.
   */
  public static final int RAY = 0;

  public static final int CURRENT = 2;
  public static final int POSITION = 3;
  public static final int VELOCITY = 6;
  public static final int AGE = 9;

  public static final int STEP = 1;
  public static final int WIDTH = AGE + 1;

  public final NumberRows rows = new NumberRows(WIDTH);

  PlaneCrossings() {}

  void add(RayBatch rays, int n) {
    double gamma = rays.lorentzFactor(n);
    rows.add(
        rays.id[n],
        rays.steps[n],
        rays.weight[n],
        rays.x[n],
        rays.y[n],
        rays.z[n],
        gamma * rays.u[n],
        gamma * rays.v[n],
        gamma * rays.w[n],
        rays.age[n]);
  }

  /** Those of some species that move up an axis, or else down it. */
  NumberRows select(int axis, boolean forward, IntPredicate species) {
    return rows.filter(
        row ->
            (rows.get(row, VELOCITY + axis) > 0) == forward
                && species.test(RayId.species(rows.get(row, RAY))));
  }
}
