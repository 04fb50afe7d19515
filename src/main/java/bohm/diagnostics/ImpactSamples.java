package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.parallel.World;
import java.util.List;
import java.util.stream.Stream;

/** Keeps where some of the rays end on each surface. */
public final class ImpactSamples implements RayObserver {
  /** The columns: a key, the ray's number, the surface, x, y, z and the electric current. */
  public static final int WIDTH = 7;

  private static final int RAYS_A_SURFACE = 600;

  private final List<RaySample> samples;
  private final NumberRows rows = new NumberRows(WIDTH);

  ImpactSamples(int surfaces) {
    samples = Stream.generate(() -> new RaySample(WIDTH, RAYS_A_SURFACE)).limit(surfaces).toList();
  }

  /** The samples of all surfaces, on rank 0. */
  public NumberRows rows() {
    return rows;
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    double id = rays.id[n];
    double key = RaySample.key(id) / (RayId.isSlow(id) ? 2 : 1);
    samples
        .get(surface)
        .offer(key, id, surface, rays.x[n], rays.y[n], rays.z[n], rays.electricCurrent(n));
  }

  @Override
  public void finish(World world) {
    samples.forEach(sample -> rows.addAll(sample.gather(world)));
  }
}
