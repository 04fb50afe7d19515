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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Emits rays from the inflows: evenly over each face, and with Halton's points for their thermal
 * velocities. A ray's number comes from its face's place in the grid, and all else from that
 * number.
 *
 * <p>Of the rays that their {@link InflowImportance} shows to be blocked, only a few are traced,
 * and those carry the current of the rest. That leaves fewer rays than the case asks for, but the
 * tracing that gives the results {@linkplain #useAllRays draws more} to make up for it.
 */
public final class InflowEmitter implements Emitter, RayObserver {
  /** The default rays for each face of an inflow, and the least in all, by dimension. */
  private static final int[] RAYS_A_FACE = {0, 1, 250, 100};

  private static final int[] LEAST_RAYS = {0, 2_000, 10_000, 30_000};

  /** The least rays on a coarse grid, unless the case asks for fewer. */
  public static final int FEWEST = 1_000;

  /**
   * The share of the blocked rays that is traced, and the least on a face, for the charge in the
   * plasma and the sheath.
   */
  private static final double TRACED = 1.0 / 6;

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

  private final InflowAim aim;
  private final InflowImportance importance;

  /** The rays that the case asks for, in all and for each unit of the faces' {@link #extent}. */
  private final double askedRays;

  private final double raysAnExtent;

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
   * A ray as it is drawn.
   *
   * @param term its place in the sequences
   * @param patch the one that it aims at
   */
  private record Start(
      int number, long term, Point position, Point velocity, int patch, boolean blocked) {}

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
    this.importance = importance;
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
    askedRays = rays(beam, domain.dimensions, level, sums.sum(0));
    raysAnExtent = current > 0 ? askedRays / sums.sum(1) : 0;
    sides = (int) Math.max(0, sums.maximum(0) + 1);
    largestExtent = sums.maximum(1);
    paths = new InflowImportance.Tally(domain.grid, sides);
    aim =
        new InflowAim(
            domain.grid, domain.bodies, faces.stream().mapToInt(from -> from.face().surface));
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
    if (composition.currentShare(composition.species().get(index)) > 0) {
      faces.forEach(from -> emit(index, from, tracing));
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

  private void emit(int index, Face from, Tracing tracing) {
    SurfaceFace face = from.face();
    long firstId = RayId.of(index, RayId.INFLOW, false, order(face) * serialsAFace + 1);
    int count = count(extent(face));
    if (LongStream.range(firstId, firstId + count).noneMatch(tracing::wants)) {
      return;
    }
    Species species = composition.species().get(index);
    List<Start> drawn = draw(from, species);
    List<Start> traced = traced(face, drawn);
    double blockedWeight = blockedWeight(face, drawn) / blockedWeight(face, traced);
    double each = from.current() / count * composition.currentShare(species);
    RayBatch rays = tracing.rays;
    for (Start start : traced) {
      if (tracing.wants(firstId + start.number())) {
        int n = tracing.add(firstId + start.number(), species);
        rays.setPosition(n, start.position());
        rays.setVelocity(n, start.velocity());
        rays.current[n] =
            each * ringWeight(face, start.position().y()) * (start.blocked() ? blockedWeight : 1);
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
    Reduction traced = new Reduction(1, 0);
    faces.forEach(
        from ->
            traced.add(0, traced(from.face(), draw(from, composition.species().get(0))).size()));
    traced.reduce(domain.world);
    return Math.max(1, traced.sum(0));
  }

  /** The rays that are now drawn on a face of some extent. */
  private int count(double extent) {
    double asked = raysAnExtent * extent;
    return (int) Math.max(1, Math.round(Math.max(factor * asked, Math.min(asked, LEAST_A_FACE))));
  }

  private List<Start> draw(Face from, Species species) {
    SurfaceFace face = from.face();
    int count = count(extent(face));
    // Neighbouring faces with equal counts take the sequences' terms without a gap, so their errors
    // cancel. All species start alike.
    long firstTerm = order(face) * count(largestExtent) + 1;
    List<Start> starts = new ArrayList<>(count);
    for (int ray = 0; ray < count; ray++) {
      long term = firstTerm + ray;
      Point position = position(face, (ray + 0.5) / count, Sampling.golden(term));
      Point velocity = velocity(from, species, term);
      int[] cell = aim.cell(face.surface, position, velocity);
      starts.add(
          new Start(
              ray,
              term,
              position,
              velocity,
              paths.patchAt(face.surface, cell),
              importance.blocks(domain.grid, face.surface, cell)));
    }
    return starts;
  }

  /**
   * Those of a face's rays that are traced. If the choice takes none of the blocked ones, all stay.
   */
  private List<Start> traced(SurfaceFace face, List<Start> drawn) {
    double share =
        Math.max(TRACED, LEAST_A_FACE / (Math.min(1, factor) * raysAnExtent * extent(face)));
    List<Start> traced = new ArrayList<>(drawn);
    traced.removeIf(start -> start.blocked() && Sampling.silver(start.term()) >= share);
    return blockedWeight(face, traced) > 0 ? traced : drawn;
  }

  private double blockedWeight(SurfaceFace face, List<Start> starts) {
    double sum = 0;
    for (Start start : starts) {
      sum += start.blocked() ? ringWeight(face, start.position().y()) : 0;
    }
    return sum;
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
