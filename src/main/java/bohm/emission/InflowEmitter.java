package bohm.emission;

import bohm.beam.Emitter;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.beam.Tracer;
import bohm.beam.Tracing;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.model.Composition;
import bohm.model.Species;
import bohm.parallel.Reduction;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * Emits the rays that an {@link InflowSampler} draws on the inflows. That leaves out most of those
 * which are blocked, and so gives fewer rays than the case asks for. The tracing that gives the
 * results draws more to make up for it.
 */
public final class InflowEmitter implements Emitter, RayObserver {
  /** The default rays for each face of an inflow, and the least in all, by dimension. */
  private static final int[] RAYS_A_FACE = {0, 1, 250, 100};

  private static final int[] LEAST_RAYS = {0, 2_000, 10_000, 30_000};

  /** The base of the Halton sequence for the first step. */
  private static final int STEP_BASE = 7;

  /** About how many rays a thread draws at a time. */
  private static final int RAYS_A_TASK = 1_000;

  /** Faces with more rays than this are drawn one at a time, to save memory. */
  private static final int MOST_DRAWN_AHEAD = 10_000;

  private final Domain domain;
  private final Composition composition;
  private final ElectricField electric;
  private final List<InflowFace> faces;
  private final double current;
  private final double speed;

  private final RayPlan plan;

  /** What draws the rays of an iteration, and of the last tracing. */
  private final InflowSampler iterationSampler;

  private final InflowSampler lastSampler;

  private final double largestExtent;

  /** The number of sides up to the last that has an inflow. */
  private final int sides;

  private InflowImportance.Tally paths;

  private record Sample(InflowFace from, List<InflowSampler.Start> starts) {}

  /** Collective. */
  public InflowEmitter(Tracer tracer, List<InflowFace> faces, RayPlan plan) {
    domain = tracer.domain;
    composition = tracer.problem.composition();
    electric = tracer.electric;
    this.plan = plan;
    this.faces = faces;

    Reduction sums = new Reduction(4, 2);
    for (InflowFace from : faces) {
      sums.add(0, 1);
      sums.add(1, from.extent);
      sums.add(2, from.current);
      sums.add(3, from.current * from.speed());
      sums.offer(0, from.face.surface);
      sums.offer(1, from.extent);
    }
    sums.reduce(domain.world);
    current = sums.sum(2);
    speed = current > 0 ? sums.sum(3) / current : Double.POSITIVE_INFINITY;
    double askedRays = rays(plan, sums.sum(0));
    double raysAnExtent = current > 0 ? askedRays / sums.sum(1) : 0;
    sides = (int) Math.max(0, sums.maximum(0) + 1);
    largestExtent = sums.maximum(1);
    paths = new InflowImportance.Tally(domain.grid, sides);
    InflowAim aim =
        new InflowAim(
            domain.grid, domain.bodies, faces.stream().mapToInt(from -> from.face.surface));
    DoubleFunction<InflowSampler> sampler =
        factor -> new InflowSampler(tracer, aim, plan.importance(), raysAnExtent, factor);
    InflowSampler planned = sampler.apply(1);
    double traced =
        plan.importance().isEven() || plan.multiple().isPresent()
            ? askedRays
            : Math.min(askedRays, countTraced(planned));
    double share =
        Math.max(
            plan.inIterations(traced) / traced,
            InflowSampler.LEAST_A_FACE * sums.sum(0) / askedRays);
    iterationSampler = share < 1 ? sampler.apply(share) : planned;
    lastSampler = traced < askedRays ? sampler.apply(askedRays / traced) : planned;
  }

  /** Collective. The plan for the next finer grid, by the paths of the last tracing. */
  public RayPlan learnedPlan() {
    return paths.planAfter(plan, domain.world);
  }

  /** About how many rays start from a number of faces. */
  public static double rays(RayPlan plan, double faces) {
    int dimensions = plan.problem().grid().dimensions();
    return plan.rays(LEAST_RAYS[dimensions], RAYS_A_FACE[dimensions] * faces);
  }

  @Override
  public double current() {
    return current;
  }

  @Override
  public double speed() {
    return speed;
  }

  @Override
  public void emit(int index, Tracing tracing) {
    if (index == 0) {
      paths = new InflowImportance.Tally(domain.grid, sides);
    }
    Species species = composition.species().get(index);
    if (composition.currentShare(species) > 0) {
      InflowSampler sampler = tracing.givesResults ? lastSampler : iterationSampler;
      List<InflowFace> wanted =
          faces.stream().filter(from -> isWanted(index, from, sampler, tracing)).toList();
      draw(wanted, sampler, species, sample -> launch(index, sample, tracing));
    }
    tracing.drain();
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    abandoned(rays, n);
  }

  @Override
  public void abandoned(RayBatch rays, int n) {
    paths.add(rays, n);
  }

  /**
   * Lets free threads draw the rays of some faces, and takes what they find in the faces' order.
   */
  private void draw(
      List<InflowFace> among, InflowSampler sampler, Species species, Consumer<Sample> consumer) {
    Function<InflowFace, Sample> drawing = from -> new Sample(from, sampler.sample(from, species));
    int most = mostOnAFace(sampler);
    if (most > MOST_DRAWN_AHEAD) {
      among.forEach(from -> consumer.accept(drawing.apply(from)));
    } else {
      domain.world.map(among, Math.max(1, RAYS_A_TASK / most), drawing, consumer);
    }
  }

  private int mostOnAFace(InflowSampler sampler) {
    return 1 + (int) Math.ceil(sampler.density * Math.max(0, largestExtent));
  }

  private boolean isWanted(int index, InflowFace from, InflowSampler sampler, Tracing tracing) {
    long first = firstId(index, from);
    return LongStream.range(first, first + sampler.count(from)).anyMatch(tracing::wants);
  }

  private long firstId(int index, InflowFace from) {
    return RayId.of(index, RayId.INFLOW, false, from.order * mostOnAFace(lastSampler) + 1);
  }

  private void launch(int index, Sample sample, Tracing tracing) {
    SurfaceFace face = sample.from().face;
    long firstId = firstId(index, sample.from());
    Species species = composition.species().get(index);
    double faceCurrent =
        sample.from().current * composition.currentShare(species) * sample.from().warmFlux(species);
    RayBatch rays = tracing.rays;
    for (InflowSampler.Start start : sample.starts()) {
      if (tracing.wants(firstId + start.number())) {
        int n = tracing.add(firstId + start.number(), species);
        rays.setPosition(n, start.position());
        rays.setVelocity(n, start.velocity());
        rays.weight[n] = faceCurrent * start.share();
        rays.patch[n] = start.patch();
        // Rays that all stepped alike would leave their charge in stripes.
        rays.stepShare[n] = 1 - Sampling.halton(start.term(), STEP_BASE);
        if (domain.grid.isAxisymmetric()) {
          Sampling.turnAboutAxis(rays, n, Sampling.golden(start.term()));
        }
        tracing.launch(n, electric.on(face), face.surface);
      }
    }
  }

  /** Collective. The rays of the first species that are traced. */
  private double countTraced(InflowSampler sampler) {
    long[] traced = {0};
    draw(
        faces,
        sampler,
        composition.species().get(0),
        sample -> traced[0] += sample.starts().size());
    domain.world.help();
    domain.world.allReduce(traced, 1);
    return (double) Math.max(1, traced[0]);
  }
}
