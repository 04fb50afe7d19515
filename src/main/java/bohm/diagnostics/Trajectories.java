package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.parallel.World;
import java.util.Arrays;

/**
 * Keeps the paths of a few hundred rays. One tracing chooses them, and a second one follows them.
 */
public final class Trajectories implements RayObserver {
  /** The columns: the ray's number, its step, x, y, z and the kinetic energy. */
  public static final int WIDTH = 6;

  private static final int PATHS = 300;

  /**
   * A slow ion counts as having at most this many steps, or trapped ones would fill the picture.
   */
  private static final int SLOW_STEPS = 30;

  /** A path has about this many points for each crossing of the grid, and this many at most. */
  private static final int POINTS_A_CROSSING = 100;

  private static final int MOST_POINTS = 1000;

  private final int stepsAPoint;
  private double[] chosen = {};
  private NumberRows rows = new NumberRows(WIDTH);

  Trajectories(Grid grid) {
    int longest = grid.axes().stream().mapToInt(Axis::cells).max().orElseThrow();
    stepsAPoint = Math.max(1, 2 * longest / POINTS_A_CROSSING);
  }

  /** The points of all paths in order, on rank 0. */
  public NumberRows rows() {
    return rows;
  }

  /**
   * The observer that chooses. It favours long paths, since most rays end on the first electrode.
   */
  RayObserver chooser() {
    RaySample sample = new RaySample(2, PATHS);
    return new RayObserver() {
      @Override
      public void landed(RayBatch rays, int n, int surface, double energy) {
        abandoned(rays, n);
      }

      @Override
      public void abandoned(RayBatch rays, int n) {
        double id = rays.id[n];
        int steps = RayId.isSlow(id) ? Math.min(rays.steps[n], SLOW_STEPS) : rays.steps[n];
        sample.offer(RaySample.key(id) / steps, id);
      }

      @Override
      public void finish(World world) {
        chosen = world.allGather(sample.gather(world).column(1));
        Arrays.sort(chosen);
      }
    };
  }

  boolean isChosen(long id) {
    return Arrays.binarySearch(chosen, (double) id) >= 0;
  }

  @Override
  public synchronized void beforeStep(RayBatch rays) {
    for (int n = 0; n < rays.count(); n++) {
      if (rays.steps[n] % stepsAPoint == 0) {
        addPoint(rays, n, rays.kineticEnergy(n));
      }
    }
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    addPoint(rays, n, energy);
  }

  @Override
  public void finish(World world) {
    rows = rows.gather(world, Integer.MAX_VALUE);
  }

  private void addPoint(RayBatch rays, int n, double energy) {
    if (rays.steps[n] / stepsAPoint < MOST_POINTS && isChosen((long) rays.id[n])) {
      rows.add(
          rays.id[n],
          rays.steps[n],
          rays.x[n],
          rays.y[n],
          rays.z[n],
          Math.abs(rays.charge[n]) * energy);
    }
  }
}
