package bohm.emission;

import bohm.beam.Emitter;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.beam.Tracing;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.model.Species;
import bohm.parallel.Reduction;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * Emits the rays that an {@link InflowSampler} draws on the inflows. That leaves out most of those
 * which are blocked, and so gives fewer rays than the case asks for. The tracing that gives the
 * results {@linkplain #useAllRays draws more} to make up for it.
 */
public final class InflowEmitter implements Emitter, RayObserver {
  /** The default rays for each face of an inflow, and the least in all, by dimension. */
  private static final int[] RAYS_A_FACE = {0, 1, 250, 100};

  private static final int[] LEAST_RAYS = {0, 2_000, 10_000, 30_000};

  /** The least rays on a coarse grid, unless the case asks for fewer. */
  public static final int FEWEST = 1_000;

  /** The base of the Halton sequence for the first step. */
  private static final int STEP_BASE = 7;

  /** About how many rays a thread draws at a time. */
  private static final int RAYS_A_TASK = 1_000;

  /** Faces with more rays than this are drawn one at a time, to save memory. */
  private static final int MOST_DRAWN_AHEAD = 10_000;

  private final Domain domain;
  private final Composition composition;
  private final ElectricField electric;
  private final List<Face> faces;
  private final double current;
  private final double speed;
  private final InflowSampler sampler;

  /** The rays that the case asks for. */
  private final double askedRays;

  /** How many of those are traced. */
  private final double tracedRays;

  /** The rays that are now drawn, over those asked for. */
  private double factor = 1;

  /** The serial numbers that each face has for its rays. */
  private final long serialsAFace;

  /** The number of sides up to the last that has an inflow. */
  private final int sides;

  private InflowImportance.Tally paths;

  /** The current that enters through one owned face, and its velocity. */
  public record Face(SurfaceFace face, double current, Point velocity) {}

  /**
   * Collective.
   *
   * @param level how often the case's own grid was halved to give this one
   */
  public InflowEmitter(
      Domain domain,
      Composition composition,
      Beam beam,
      ElectricField electric,
      List<Face> faces,
      int level,
      InflowImportance importance) {
    this.domain = domain;
    this.composition = composition;
    this.electric = electric;
    this.faces = faces;

    Reduction sums = new Reduction(4, 2);
    for (Face from : faces) {
      double extent = InflowSampler.extent(domain, from.face());
      sums.add(0, 1);
      sums.add(1, extent);
      sums.add(2, from.current());
      sums.add(3, from.current() * Math.abs(from.velocity().coordinate(from.face().axis)));
      sums.offer(0, from.face().surface);
      sums.offer(1, extent);
    }
    sums.reduce(domain.world);
    current = sums.sum(2);
    speed = current > 0 ? sums.sum(3) / current : Double.POSITIVE_INFINITY;
    askedRays = rays(beam, domain.dimensions, level, sums.sum(0));
    double raysAnExtent = current > 0 ? askedRays / sums.sum(1) : 0;
    sides = (int) Math.max(0, sums.maximum(0) + 1);
    double largestExtent = sums.maximum(1);
    paths = new InflowImportance.Tally(domain.grid, sides);
    InflowAim aim =
        new InflowAim(
            domain.grid, domain.bodies, faces.stream().mapToInt(from -> from.face().surface));
    sampler =
        new InflowSampler(domain, composition, beam, aim, importance, raysAnExtent, largestExtent);
    tracedRays = importance.isEven() ? askedRays : Math.min(askedRays, countTraced());
    serialsAFace = Math.max(1, Math.round(askedRays / tracedRays * (raysAnExtent * largestExtent)));
  }

  /** Gives the next tracings as many rays as the case asks for. */
  public void useAllRays() {
    factor = askedRays / tracedRays;
  }

  @Override
  public void limitTo(double rays) {
    factor = Math.min(1, rays / tracedRays);
  }

  /** Collective. The importance that the last tracing shows. */
  public InflowImportance learnImportance() {
    return paths.importance(domain.world);
  }

  /** About how many rays start from a number of faces. */
  public static double rays(Beam beam, int dimensions, int level, double faces) {
    return beam.rays().isPresent()
        ? thinned(beam.rays().getAsInt(), dimensions, level)
        : Math.max(
            thinned(LEAST_RAYS[dimensions], dimensions, level), RAYS_A_FACE[dimensions] * faces);
  }

  /** What is left of a number of rays on a grid that was halved some times. */
  static double thinned(int rays, int dimensions, int level) {
    return Math.max(
        Math.min(rays, FEWEST), Math.scalb((double) rays, -level * Math.max(1, dimensions - 1)));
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
      List<Face> wanted =
          faces.stream().filter(from -> isWanted(index, from.face(), tracing)).toList();
      draw(
          wanted,
          from -> sampler.sample(from, species, factor),
          sample -> launch(index, sample, tracing));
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
  private <T> void draw(List<Face> among, Function<Face, T> drawing, Consumer<T> consumer) {
    int most = sampler.mostOnAFace(factor);
    if (most > MOST_DRAWN_AHEAD) {
      among.forEach(from -> consumer.accept(drawing.apply(from)));
    } else {
      domain.world.map(among, Math.max(1, RAYS_A_TASK / most), drawing, consumer);
    }
  }

  private boolean isWanted(int index, SurfaceFace face, Tracing tracing) {
    long first = firstId(index, face);
    return LongStream.range(
            first, first + sampler.count(InflowSampler.extent(domain, face), factor))
        .anyMatch(tracing::wants);
  }

  private long firstId(int index, SurfaceFace face) {
    return RayId.of(index, RayId.INFLOW, false, sampler.order(face) * serialsAFace + 1);
  }

  private void launch(int index, InflowSampler.Sample sample, Tracing tracing) {
    SurfaceFace face = sample.face();
    long firstId = firstId(index, face);
    Species species = composition.species().get(index);
    RayBatch rays = tracing.rays;
    for (InflowSampler.Start start : sample.starts()) {
      if (tracing.wants(firstId + start.number())) {
        int n = tracing.add(firstId + start.number(), species);
        rays.setPosition(n, start.position());
        rays.setVelocity(n, start.velocity());
        rays.current[n] = sampler.current(sample, start);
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
  private double countTraced() {
    long[] traced = {0};
    draw(
        faces,
        from -> sampler.sample(from, composition.species().get(0), 1).starts().size(),
        count -> traced[0] += count);
    domain.world.help();
    domain.world.allReduce(traced, 1);
    return (double) Math.max(1, traced[0]);
  }
}
