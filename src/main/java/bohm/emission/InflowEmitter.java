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
import bohm.grid.Axis;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.model.Species;
import bohm.parallel.Reduction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Emits rays from the inflows: evenly over each face, and with Halton's points for their thermal
 * velocities. A ray's number comes from its face's place in the grid, and all else from that
 * number.
 *
 * <p>A face gets its even share of the rays times its {@link InflowImportance}, which leaves fewer
 * rays than the case asks for. The tracing that gives the results {@linkplain #useAllRays uses
 * all}.
 */
public final class InflowEmitter implements Emitter, RayObserver {
  /** The default rays for each face of an inflow, and the least in all, by dimension. */
  private static final int[] RAYS_A_FACE = {0, 1, 250, 100};

  private static final int[] LEAST_RAYS = {0, 2_000, 10_000, 30_000};

  /** The least rays on a coarse grid, unless the case asks for fewer. */
  public static final int FEWEST = 1_000;

  /** A face of little importance keeps this many rays, for the charge in the sheath before it. */
  private static final int LEAST_A_FACE = 16;

  /** The bases of the Halton sequences for the thermal velocity, and for the first step. */
  private static final int[] THERMAL_BASES = {2, 3, 5, 11};

  private static final int STEP_BASE = 7;

  private final Domain domain;
  private final Composition composition;
  private final Beam beam;
  private final ElectricField electric;
  private final List<Face> faces;
  private final double current;
  private final double speed;
  private final double largestExtent;

  /** For each of the faces, its rays in the iterations. */
  private final double[] shares;

  /** The factor on those that makes up the case's number of rays. */
  private final double toAllRays;

  private final double keptRays;

  /** The factor now in use. */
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
    this.beam = beam;
    this.electric = electric;
    this.faces = faces;
    Reduction sums = new Reduction(4, 2);
    for (Face from : faces) {
      sums.add(0, 1);
      sums.add(1, extent(from.face()));
      sums.add(2, from.current());
      sums.add(3, from.current() * Math.abs(from.velocity().coordinate(from.face().axis)));
      sums.offer(0, from.face().surface);
      sums.offer(1, extent(from.face()));
    }
    sums.reduce(domain.world);
    current = sums.sum(2);
    speed = current > 0 ? sums.sum(3) / current : Double.POSITIVE_INFINITY;
    double rays = rays(beam, domain.dimensions, level, sums.sum(0));
    sides = (int) Math.max(0, sums.maximum(0) + 1);
    largestExtent = sums.maximum(1);
    paths = new InflowImportance.Tally(domain.grid, sides);
    shares = new double[faces.size()];
    Reduction kept = new Reduction(1, 1);
    for (int n = 0; n < shares.length; n++) {
      SurfaceFace face = faces.get(n).face();
      int[] cell = IntStream.range(0, 3).map(d -> domain.block.coordinate(face.cell, d)).toArray();
      double even = rays / sums.sum(1) * extent(face);
      shares[n] =
          Math.max(
              Math.min(even, LEAST_A_FACE), even * importance.of(domain.grid, face.surface, cell));
      kept.add(0, shares[n]);
      kept.offer(0, shares[n]);
    }
    kept.reduce(domain.world);
    toAllRays = current > 0 ? rays / kept.sum(0) : 1;
    keptRays = kept.sum(0);
    serialsAFace = Math.max(1, Math.round(toAllRays * kept.maximum(0)));
  }

  /** Gives the next tracings as many rays as the case asks for. */
  public void useAllRays() {
    factor = toAllRays;
  }

  @Override
  public void limitTo(double rays) {
    factor = Math.min(1, rays / keptRays);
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
    Species species = composition.species().get(index);
    double share = composition.currentShare(species);
    RayBatch rays = tracing.rays;
    if (index == 0) {
      paths = new InflowImportance.Tally(domain.grid, sides);
    }
    for (int f = 0; f < shares.length && share > 0; f++) {
      Face from = faces.get(f);
      double wanted = Math.max(factor * shares[f], Math.min(shares[f], LEAST_A_FACE));
      int count = (int) Math.max(1, Math.round(wanted));
      long order = order(from.face());
      // The largest face of this importance takes this many terms of the sequences.
      long terms = Math.max(1, Math.round(wanted * (largestExtent / extent(from.face()))));
      for (int ray = 0; ray < count; ray++) {
        long id = RayId.of(index, RayId.INFLOW, false, order * serialsAFace + 1 + ray);
        // Neighbouring faces with equal counts take the sequences' terms without a gap, so their
        // errors cancel. All species start alike.
        long term = order * terms + 1 + ray;
        if (tracing.wants(id)) {
          int n = tracing.add(id, species);
          rays.setPosition(n, position(from.face(), (ray + 0.5) / count, Sampling.golden(term)));
          rays.setVelocity(n, velocity(from, species, term));
          rays.current[n] = from.current() * ringWeight(from.face(), rays.y[n]) / count * share;
          // Rays that all stepped alike would leave their charge in stripes.
          rays.stepShare[n] = 1 - Sampling.halton(term, STEP_BASE);
          if (domain.grid.isAxisymmetric()) {
            Sampling.turnAboutAxis(rays, n, Sampling.golden(term));
          }
          tracing.launch(n, electric.on(from.face()), from.face().surface);
        }
      }
    }
    tracing.drain();
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    abandoned(rays, n);
  }

  /** Counts the ray's path for the face that it came from, by undoing {@link #order}. */
  @Override
  public void abandoned(RayBatch rays, int n) {
    paths.count(rays.steps[n]);
    if (!RayId.isFromInflow(rays.id[n])) {
      return;
    }
    long order = (RayId.serial(rays.id[n]) - 1) / serialsAFace;
    int side = 0;
    for (; order >= facesOn(side); side++) {
      order -= facesOn(side);
    }
    int[] cell = new int[3];
    for (int d = 0; d < domain.dimensions; d++) {
      if (d != side / 2) {
        cell[d] = (int) (order % domain.grid.axis(d).cells());
        order /= domain.grid.axis(d).cells();
      }
    }
    paths.add(side, cell, rays.steps[n]);
  }

  private long facesOn(int side) {
    return domain.grid.cells() / domain.grid.axis(side / 2).cells();
  }

  /** The point at given shares of a face's first and second width. */
  private Point position(SurfaceFace face, double first, double second) {
    Point at = new Point(0, 0, 0);
    double share = first;
    for (int d = 0; d < domain.dimensions; d++) {
      Axis axis = domain.grid.axis(d);
      int cell = domain.block.coordinate(face.cell, d);
      if (d == face.axis) {
        at = at.with(d, face.outward < 0 ? axis.min() : axis.max());
      } else {
        at = at.with(d, axis.face(cell) + share * (axis.face(cell + 1) - axis.face(cell)));
        share = second;
      }
    }
    return at;
  }

  /** On a ring about the axis, a ray's current grows with its radius. */
  private double ringWeight(SurfaceFace face, double radius) {
    return domain.grid.isAxisymmetric() && face.axis == 0
        ? radius / domain.grid.axis(1).centre(domain.block.coordinate(face.cell, 1))
        : 1;
  }

  private Point velocity(Face from, Species species, long term) {
    Point along = from.velocity().unit();
    Point velocity =
        Sampling.maxwellian(
            beam.temperature(),
            beam.parallelTemperature(),
            species,
            from.velocity(),
            along,
            along.across(),
            k -> Sampling.halton(term, THERMAL_BASES[k]));
    // A ray whose thermal velocity points out of the grid starts as its mirror image.
    int axis = from.face().axis;
    return velocity
        .with(axis, -from.face().outward * Math.abs(velocity.coordinate(axis)))
        .times(species.speed());
  }

  /** A face's area as the grid draws it, without a ring's circumference. */
  private double extent(SurfaceFace face) {
    double extent = 1;
    for (int d = 0; d < domain.dimensions; d++) {
      extent *=
          d == face.axis ? 1 : domain.grid.axis(d).width(domain.block.coordinate(face.cell, d));
    }
    return extent;
  }

  /** A face's number among those of all sides, which no split changes. */
  private long order(SurfaceFace face) {
    long order = 0;
    for (int d = domain.dimensions - 1; d >= 0; d--) {
      if (d != face.axis) {
        order = order * domain.grid.axis(d).cells() + domain.block.coordinate(face.cell, d);
      }
    }
    for (int side = 0; side < face.surface; side++) {
      order += facesOn(side);
    }
    return order;
  }
}
