package bohm.emission;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Axis;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.model.Species;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Draws the rays of an inflow's faces: evenly over each face, and with Halton's points for their
 * thermal velocities. All about a ray follows from its face's place in the grid and its number
 * there, so any thread may draw it.
 *
 * <p>Of the rays that their {@link InflowImportance} shows to be blocked, only a few are kept, and
 * those carry the current of the rest.
 */
final class InflowSampler {
  /**
   * The share of the blocked rays that is traced, and the least on a face, for the charge in the
   * plasma and the sheath.
   */
  private static final double TRACED = 1.0 / 6;

  private static final int LEAST_A_FACE = 16;

  /** The bases of the Halton sequences for the thermal velocity. */
  private static final int[] THERMAL_BASES = {2, 3, 5, 11};

  /** The most rays that are kept for the next tracing, which take about 20 MB. */
  private static final int MOST_KEPT = 150_000;

  private final Domain domain;
  private final Composition composition;
  private final Beam beam;
  private final InflowAim aim;
  private final InflowImportance importance;

  /**
   * The rays that the case asks for on each unit of the faces' {@link #extent}, and the largest
   * such extent.
   */
  private final double raysAnExtent;

  private final double largestExtent;

  /**
   * Samples that have been drawn, and the rays in them. A steady run asks for the same ones in
   * every iteration.
   */
  private final Map<Request, Sample> kept = new HashMap<>();

  private int keptRays;

  private record Request(int face, Species species, double factor) {}

  /**
   * A ray as it is drawn.
   *
   * @param term its place in the sequences
   * @param patch the one that it aims at
   */
  record Start(int number, long term, Point position, Point velocity, int patch, boolean blocked) {}

  /**
   * The rays of a face that are traced.
   *
   * @param current that of one ray, before its weights
   * @param blockedWeight the factor by which a blocked ray stands for others too
   */
  record Sample(SurfaceFace face, List<Start> starts, double current, double blockedWeight) {}

  InflowSampler(
      Domain domain,
      Composition composition,
      Beam beam,
      InflowAim aim,
      InflowImportance importance,
      double raysAnExtent,
      double largestExtent) {
    this.domain = domain;
    this.composition = composition;
    this.beam = beam;
    this.aim = aim;
    this.importance = importance;
    this.raysAnExtent = raysAnExtent;
    this.largestExtent = largestExtent;
  }

  /**
   * The rays of a species on a face, where some multiple of those that the case asks for is drawn.
   */
  Sample sample(InflowEmitter.Face from, Species species, double factor) {
    Request request = new Request(from.face().number, species, factor);
    return recall(request).orElseGet(() -> keep(request, drawSample(from, species, factor)));
  }

  private synchronized Optional<Sample> recall(Request request) {
    return Optional.ofNullable(kept.get(request));
  }

  /** Those that were drawn with another factor are of no more use. */
  private synchronized Sample keep(Request request, Sample sample) {
    if (!kept.isEmpty() && kept.keySet().iterator().next().factor() != request.factor()) {
      kept.clear();
      keptRays = 0;
    }
    if (keptRays + sample.starts().size() <= MOST_KEPT) {
      kept.put(request, sample);
      keptRays += sample.starts().size();
    }
    return sample;
  }

  private Sample drawSample(InflowEmitter.Face from, Species species, double factor) {
    SurfaceFace face = from.face();
    List<Start> drawn = draw(from, species, factor);
    List<Start> traced = traced(face, drawn, factor);
    return new Sample(
        face,
        traced,
        from.current() / drawn.size() * composition.currentShare(species),
        blockedWeight(face, drawn) / blockedWeight(face, traced));
  }

  /** The current of one of a sample's rays. */
  double current(Sample sample, Start start) {
    return sample.current()
        * ringWeight(sample.face(), start.position().y())
        * (start.blocked() ? sample.blockedWeight() : 1);
  }

  /** The most rays that are drawn on any face. */
  int mostOnAFace(double factor) {
    return count(largestExtent, factor);
  }

  /** The rays that are drawn on a face of some extent. */
  int count(double extent, double factor) {
    double asked = raysAnExtent * extent;
    return (int) Math.max(1, Math.round(Math.max(factor * asked, Math.min(asked, LEAST_A_FACE))));
  }

  /** A face's area as the grid draws it, without a ring's circumference. */
  static double extent(Domain domain, SurfaceFace face) {
    double extent = 1;
    for (int d = 0; d < domain.dimensions; d++) {
      extent *=
          d == face.axis ? 1 : domain.grid.axis(d).width(domain.block.coordinate(face.cell, d));
    }
    return extent;
  }

  /** A face's number among those of all sides, which no split changes. */
  long order(SurfaceFace face) {
    long order = 0;
    for (int d = domain.dimensions - 1; d >= 0; d--) {
      if (d != face.axis) {
        order = order * domain.grid.axis(d).cells() + domain.block.coordinate(face.cell, d);
      }
    }
    for (int side = 0; side < face.surface; side++) {
      order += domain.grid.cells() / domain.grid.axis(side / 2).cells();
    }
    return order;
  }

  private List<Start> draw(InflowEmitter.Face from, Species species, double factor) {
    SurfaceFace face = from.face();
    int count = count(extent(domain, face), factor);
    // Neighbouring faces with equal counts take the sequences' terms without a gap, so their errors
    // cancel. All species start alike.
    long firstTerm = order(face) * mostOnAFace(factor) + 1;
    Point low = corner(face, 0);
    Point widths = corner(face, 1).minus(low);
    Point along = from.velocity().unit();
    Point across = along.across();
    List<Start> starts = new ArrayList<>(count);
    for (int ray = 0; ray < count; ray++) {
      long term = firstTerm + ray;
      double first = (ray + 0.5) / count;
      double second = Sampling.golden(term);
      Point position =
          new Point(
              low.x() + first * widths.x(),
              low.y() + (face.axis == 0 ? first : second) * widths.y(),
              low.z() + second * widths.z());
      Point thermal =
          Sampling.maxwellian(
              beam.temperature(),
              beam.parallelTemperature(),
              species,
              from.velocity(),
              along,
              across,
              k -> Sampling.halton(term, THERMAL_BASES[k]));
      // A ray whose thermal velocity points out of the grid starts as its mirror image.
      Point velocity =
          thermal
              .with(face.axis, -face.outward * Math.abs(thermal.coordinate(face.axis)))
              .times(species.speed());
      int[] cell = aim.cell(face.surface, position, velocity);
      starts.add(
          new Start(
              ray,
              term,
              position,
              velocity,
              InflowImportance.patchAt(domain.grid, face.surface, cell),
              importance.blocks(domain.grid, face.surface, cell)));
    }
    return starts;
  }

  /**
   * Those of a face's rays that are traced. If the choice takes none of the blocked ones, all stay.
   */
  private List<Start> traced(SurfaceFace face, List<Start> drawn, double factor) {
    double share =
        Math.max(
            TRACED, LEAST_A_FACE / (Math.min(1, factor) * raysAnExtent * extent(domain, face)));
    List<Start> traced = new ArrayList<>(drawn.size());
    for (Start start : drawn) {
      if (!start.blocked() || Sampling.silver(start.term()) < share) {
        traced.add(start);
      }
    }
    return blockedWeight(face, traced) > 0 ? traced : drawn;
  }

  private double blockedWeight(SurfaceFace face, List<Start> starts) {
    double sum = 0;
    for (Start start : starts) {
      sum += start.blocked() ? ringWeight(face, start.position().y()) : 0;
    }
    return sum;
  }

  /** A face's lowest (0) or highest (1) corner. */
  private Point corner(SurfaceFace face, int end) {
    Point at = new Point(0, 0, 0);
    for (int d = 0; d < domain.dimensions; d++) {
      Axis axis = domain.grid.axis(d);
      at =
          at.with(
              d,
              d != face.axis
                  ? axis.face(domain.block.coordinate(face.cell, d) + end)
                  : face.outward < 0 ? axis.min() : axis.max());
    }
    return at;
  }

  /** On a ring about the axis, a ray's current grows with its radius. */
  private double ringWeight(SurfaceFace face, double radius) {
    return domain.grid.isAxisymmetric() && face.axis == 0
        ? radius / domain.grid.axis(1).centre(domain.block.coordinate(face.cell, 1))
        : 1;
  }
}
