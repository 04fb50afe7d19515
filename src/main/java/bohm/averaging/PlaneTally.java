package bohm.averaging;

import bohm.beam.NumberRows;
import bohm.beam.RayId;
import bohm.diagnostics.PlaneCrossings;
import bohm.diagnostics.PlaneDiagnostic;
import bohm.diagnostics.RaySample;
import bohm.diagnostics.SavedTables;
import bohm.diagnostics.SumGroup;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The particles that have crossed a plane in one stretch of time: the sums of them all, which every
 * rank has, and a sample of this rank's.
 */
final class PlaneTally {
  /** The particles in the sample of all ranks. */
  private static final int SAMPLE = 4096;

  /** A row of the sample is a key, and then the columns of {@link PlaneCrossings}. */
  private static final int WIDTH = 1 + PlaneCrossings.WIDTH;

  private final Beam.Plane plane;
  final SumGroup sums;

  /** For each species and way, the charge of the particles that the sample is drawn from. */
  private final double[] charges;

  private final RaySample sample = new RaySample(WIDTH, SAMPLE);

  /** Takes a diagnostic that has seen nothing, for its sums. */
  PlaneTally(Problem problem, PlaneDiagnostic empty) {
    plane = empty.plane;
    sums = empty.sums();
    charges = new double[2 * problem.composition().species().size()];
  }

  /** Collective. Adds the finished diagnostic of a step, which ended at a time. */
  void add(PlaneDiagnostic step, double time, World world) {
    sums.include(step.sums().contents());
    NumberRows rows = step.crossings.rows;
    Reduction crossed = new Reduction(charges.length, 0);
    for (int row = 0; row < rows.rows(); row++) {
      crossed.add(kind(rows, row), rows.get(row, PlaneCrossings.CURRENT));
      // The key must not follow the sequence that placed the particle, nor repeat if it comes back.
      long seed =
          (long) rows.get(row, PlaneCrossings.RAY) ^ Long.reverse(Double.doubleToLongBits(time));
      double[] entry = new double[WIDTH];
      entry[0] = new SplittableRandom(seed).nextDouble();
      System.arraycopy(rows.row(row), 0, entry, 1, PlaneCrossings.WIDTH);
      // With the particle's number, this orders the rows of the file.
      entry[1 + PlaneCrossings.STEP] = time;
      sample.offer(entry);
    }
    crossed.reduce(world);
    Arrays.setAll(charges, kind -> charges[kind] + crossed.sum(kind));
  }

  void add(PlaneTally other) {
    sums.include(other.sums.contents());
    Arrays.setAll(charges, kind -> charges[kind] + other.charges[kind]);
    offer(other.sample.rows().toArray());
  }

  /** Collective. The sample of all ranks, with weights that make up for the particles left out. */
  NumberRows sample(World world) {
    NumberRows keyed = new NumberRows(WIDTH, gathered(world));
    NumberRows rows = new NumberRows(PlaneCrossings.WIDTH);
    double[] sampled = new double[charges.length];
    for (int row = 0; row < keyed.rows(); row++) {
      rows.add(Arrays.copyOfRange(keyed.row(row), 1, WIDTH));
      sampled[kind(rows, row)] += rows.get(row, PlaneCrossings.CURRENT);
    }
    for (int row = 0; row < rows.rows(); row++) {
      double factor = charges[kind(rows, row)] / sampled[kind(rows, row)];
      rows.set(row, PlaneCrossings.CURRENT, factor * rows.get(row, PlaneCrossings.CURRENT));
    }
    return rows;
  }

  /** Collective. */
  void save(SavedTables tables, String name, World world) {
    tables.put(name + "_sums", sums.contents());
    tables.put(name + "_charges", charges);
    tables.put(name + "_sample", gathered(world));
  }

  /** The first rank takes the sample. */
  void restore(SavedTables tables, String name, World world) {
    sums.include(tables.get(name + "_sums"));
    tables.fill(name + "_charges", charges);
    offer(world.rank() == 0 ? tables.get(name + "_sample") : new double[0]);
  }

  private double[] gathered(World world) {
    return world.allGather(sample.gather(world).toArray());
  }

  private void offer(double[] values) {
    for (int first = 0; first < values.length; first += WIDTH) {
      sample.offer(Arrays.copyOfRange(values, first, first + WIDTH));
    }
  }

  private int kind(NumberRows rows, int row) {
    return 2 * RayId.species(rows.get(row, PlaneCrossings.RAY))
        + (rows.get(row, PlaneCrossings.VELOCITY + plane.axis()) > 0 ? 0 : 1);
  }
}
