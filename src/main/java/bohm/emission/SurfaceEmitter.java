package bohm.emission;

import bohm.beam.Emitter;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.Tracer;
import bohm.beam.Tracing;
import bohm.geometry.Body;
import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceAreas.Patch;
import bohm.geometry.Warning;
import bohm.model.Electrode;
import bohm.model.Emission;
import bohm.model.PotentialBoundary;
import bohm.model.Profile;
import bohm.model.Source;
import bohm.model.Species;
import bohm.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Emits an electrode's {@link Emission} from each patch of its {@link EmittingSurface}.
 *
 * <p>Well below the space-charge limit, rays start on the surface. At the limit the grid resolves
 * neither the virtual cathode nor the slow particles around it, so a {@link PlanarSheath} stands
 * for the first cells. It gives their charge, what passes starts at their end, and the rest lands
 * at once. In between, the current is shared between the two ways. All of it is a continuous
 * function of the present potential.
 */
public final class SurfaceEmitter implements Emitter {
  /** The farthest that a ray drifts along the surface while it crosses a layer, in its widths. */
  static final double LONGEST_DRIFT = 3;

  /** A layer's width over its limiting one, from which on it takes a share: half the limit. */
  private static final double FIRST_SHARE = 0.7;

  /** The share of a step that takes a ray which is turned back into its electrode. */
  private static final double RETURN_STEP = 1e-9;

  /** A layer has a plasma in it if that is this dense at its end, against what is emitted. */
  private static final double PLASMA = 0.1;

  /**
   * The base of the Halton sequence for the first step. {@link ThermalLaunch} has the lower ones.
   */
  private static final int STEP_BASE = 7;

  // The kinds of ray that a patch may have, which take the serial numbers in turn.
  private static final int FROM_SURFACE = 0;
  private static final int PAST_LAYER = 1;
  private static final int RETURNED = 2;

  private final Tracer tracer;
  private final Domain domain;
  private final int body;
  private final Electrode electrode;
  private final Emission emission;
  private final Species species;
  private final Profile potential;
  private final double time;
  private final int source;
  private final EmittingSurface surface;

  /** The least energy along the normal and the temperature there, over the charge's magnitude. */
  private final double energy;

  private final double temperature;

  /** The layers of the last tracing that end in this rank's cells. */
  private final List<Limit> limits = new ArrayList<>();

  /** The cell in which a layer ends, the density of what passes there, and what is turned back. */
  private record Limit(int cell, double density, double returned) {}

  /**
   * Collective.
   *
   * @param body the place of an electrode with emission
   * @param time that of the surfaces' potentials
   */
  public SurfaceEmitter(Tracer tracer, int body, RayPlan plan, double time) {
    this.tracer = tracer;
    this.body = body;
    this.time = time;
    domain = tracer.domain;
    electrode = tracer.problem.electrodes().get(body);
    emission = electrode.emission().orElseThrow();
    species = tracer.problem.composition().species().get(emission.species());
    potential = ((PotentialBoundary.Fixed) electrode.surface().potential()).potential();
    source = tracer.problem.sourceNumber(Source.emission(electrode));
    surface = new EmittingSurface(domain, tracer.problem, body, plan, time);
    energy = emission.energy() / Math.abs(species.charge());
    temperature = emission.alongNormal(tracer.beam) / Math.abs(species.charge());
  }

  /**
   * The share of the current that goes through a layer, given the width at which that limits it.
   */
  static double layerShare(double width, double limiting) {
    return Math.max(0, Math.min(1, (width / limiting - FIRST_SHARE) / (1 - FIRST_SHARE)));
  }

  @Override
  public double current() {
    return surface.current;
  }

  @Override
  public double speed() {
    return Math.sqrt(2 * (energy + temperature));
  }

  @Override
  public void emit(int index, Tracing tracing) {
    if (index != emission.species()) {
      return;
    }
    SurfaceGap.prepare(tracer);
    long[] falls = falls();
    limits.clear();
    surface.parts.forEach(
        (number, part) ->
            emit(
                tracing, part, surface.firstPatch[number], Double.longBitsToDouble(falls[number])));
    tracing.drain();
  }

  /** A layer's law leaves out the charge of the plasma and the backgrounds. */
  @Override
  public void requireValid(IntToDoubleFunction plasma) {
    Reduction returned = new Reduction(1, 0);
    limits.stream()
        .filter(limit -> plasma.applyAsDouble(limit.cell()) > PLASMA * limit.density())
        .forEach(limit -> returned.add(0, limit.returned()));
    returned.reduce(domain.world);
    if (returned.sum(0) > FirstCellBarrier.MOST_TURNED_BACK * current()) {
      throw new ProblemException(
          "electrode." + electrode.surface().name() + ".emission",
          "space charge turns %s of the emission back within the first cells, where a plasma adds a charge that the grid does not resolve"
              .formatted(Warning.percent(returned.sum(0) / current())),
          null,
          "use finer cells at that surface, or a current density below the limit");
    }
  }

  /**
   * Collective. By a part's number, the bits of the fall across its layer, or of NaN if that ends
   * in a solid cell. One rank owns each end, so the sum only copies them to the others.
   */
  private long[] falls() {
    long[] falls = new long[surface.firstPatch.length - 1];
    surface.parts.forEach(
        (number, part) -> {
          Point end = part.along(part.width());
          int c = domain.ownedCellAt(end);
          if (c >= 0 && part.width() > 0) {
            falls[number] =
                Double.doubleToRawLongBits(
                    domain.has(c, Domain.FLUID) ? fall(part.middle, c, end) : Double.NaN);
          }
        });
    domain.world.allReduce(falls, falls.length);
    return falls;
  }

  /** The fall of the potential energy from a patch to a point in a cell. */
  private double fall(Patch from, int c, Point to) {
    return species.sign() * (potential.at(from.outside(), time) - tracer.potentialNear(c, to));
  }

  private void emit(Tracing tracing, EmittingPart part, long firstPatch, double fall) {
    PlanarSheath sheath = new PlanarSheath(part.k, energy, temperature, fall);
    double share = part.width() > 0 && !Double.isNaN(fall) ? share(part, sheath, fall) : 0;
    if (share < 1) {
      for (int n = 0; n < part.patches.size(); n++) {
        fromSurface(tracing, part.patches.get(n), firstPatch + n, (1 - share) * part.currents[n]);
      }
    }
    if (share > 0) {
      PlanarSheath.Course course = sheath.solve(part.width(), part.layer.length);
      double[] charges = course.charges(part.layer);
      int end = domain.ownedCellAt(part.along(part.width()));
      if (end >= 0) {
        double current = share * Arrays.stream(part.currents).sum();
        double flux =
            current * course.passing() / part.patches.stream().mapToDouble(Patch::area).sum();
        double speed = speedAt(energy + temperature + Math.max(0, fall));
        limits.add(new Limit(end, flux / speed, current * (1 - course.passing())));
      }
      for (int n = 0; n < part.patches.size(); n++) {
        Patch patch = part.patches.get(n);
        double current = share * part.currents[n];
        deposit(tracing, patch, part.layer, charges, current, course.passing());
        for (int copy = 0; copy < surface.copies; copy++) {
          long term = term(firstPatch + n, copy);
          pastLayer(tracing, patch, term, current / surface.copies, part.width(), course);
          turnBack(tracing, patch, term, current / surface.copies, course.passing());
        }
      }
    }
  }

  /**
   * Rays are left to the grid where it resolves the Debye length, and where a magnetic field bends
   * them so far within the layer that it is not planar.
   */
  private double share(EmittingPart part, PlanarSheath sheath, double fall) {
    Point turn = magneticKick(part.middle.point(), part.middle.normal().times(part.width()));
    double speed = species.speed() * Math.sqrt(2 * (energy + temperature + Math.max(0, fall)));
    return layerShare(part.width(), Math.max(part.thermalGap, sheath.limitingWidth()))
        * layerShare(speed, turn.length());
  }

  private void fromSurface(Tracing tracing, Patch patch, long number, double current) {
    if (domain.ownedCellAt(patch.outside()) < 0) {
      return;
    }
    double missed =
        new SurfaceGap(tracer, electrode, species, patch.outside(), patch.normal(), time)
            .missedFall();
    for (int copy = 0; copy < surface.copies; copy++) {
      long term = term(number, copy);
      Point velocity = ThermalLaunch.velocity(tracer.problem, emission, patch, term, missed);
      Start start = new Start(patch.outside(), velocity, missed, 0, current / surface.copies);
      launch(tracing, patch, term, FROM_SURFACE, start);
    }
  }

  /** The ray has drifted along the surface, and been turned by the magnetic field, on its way. */
  private void pastLayer(
      Tracing tracing,
      Patch patch,
      long term,
      double current,
      double width,
      PlanarSheath.Course course) {
    double above = temperature * ThermalLaunch.exponential(term, 1);
    Point across = ThermalLaunch.across(tracer.problem, emission, patch, term);
    double transit = course.transit(width, above) / speedAt(1);
    Point end = patch.point().plus(width, patch.normal());
    Point drifted = end.plus(Math.min(transit, LONGEST_DRIFT * width / across.length()), across);
    Point at = isOpen(drifted) ? drifted : isOpen(end) ? end : patch.outside();
    int c = domain.ownedCellAt(at.on(domain.grid));
    if (c < 0) {
      return;
    }
    double first = course.top() + above;
    double fall = Math.max(-first, fall(patch, c, at.on(domain.grid)));
    Point straight = across.plus(speedAt(first + fall), patch.normal());
    Point kick = magneticKick(patch.point(), patch.normal().times(width));
    Point turned = across.plus(1, kick);
    double left = straight.dot(straight) - turned.dot(turned);
    Point velocity = left > 0 ? turned.plus(Math.sqrt(left), patch.normal()) : straight;
    launch(
        tracing,
        patch,
        term,
        PAST_LAYER,
        new Start(at, velocity, fall, transit, current * course.passing()));
  }

  /** The ray starts just within the electrode, and so lands at once. */
  private void turnBack(Tracing tracing, Patch patch, long term, double current, double passing) {
    if (domain.ownedCellAt(patch.outside()) >= 0 && passing < 1) {
      double along = energy + temperature * ThermalLaunch.exponential(term, 1 - passing);
      Start start =
          new Start(
              patch.point().plus(-patch.depth(), patch.normal()),
              ThermalLaunch.across(tracer.problem, emission, patch, term)
                  .plus(-speedAt(along), patch.normal()),
              0,
              0,
              current * (1 - passing));
      launch(tracing, patch, term, RETURNED, start);
    }
  }

  private void deposit(
      Tracing tracing,
      Patch patch,
      double[] layer,
      double[] charges,
      double current,
      double passing) {
    long id = id(0, PAST_LAYER);
    for (int n = 0; n < layer.length; n++) {
      Point at = patch.point().plus(layer[n], patch.normal());
      double dwell = charges[n] / speedAt(1);
      if (dwell > 0 && isOpen(at) && domain.ownedCellAt(at) >= 0) {
        double length =
            0.5 * (layer[Math.min(n + 1, layer.length - 1)] - (n > 0 ? layer[n - 1] : 0));
        Point velocity = patch.normal().times(passing * length / dwell);
        tracing.standing.add(id, species, at, velocity, current, dwell);
      }
    }
  }

  /** A ray as it starts, after some fall and time from its patch. */
  private record Start(Point position, Point velocity, double fallen, double age, double current) {}

  private void launch(Tracing tracing, Patch patch, long term, int kind, Start start) {
    if (!tracing.wants(id(term, kind))) {
      return;
    }
    RayBatch rays = tracing.rays;
    int n = tracing.add(id(term, kind), species);
    rays.setPosition(n, start.position());
    rays.setVelocity(n, start.velocity());
    rays.weight[n] = start.current();
    rays.age[n] = start.age();
    // Rays that all stepped alike would leave their charge in stripes.
    rays.stepShare[n] = kind == RETURNED ? RETURN_STEP : 1 - Sampling.halton(term, STEP_BASE);
    if (domain.grid.isAxisymmetric()) {
      Sampling.turnAboutAxis(rays, n, Sampling.golden(term));
    }
    tracing.launch(
        n, potential.at(patch.outside(), time) - species.sign() * start.fallen(), source);
  }

  /** The patches of all ranks take the sequences' terms in turn. */
  private long term(long patch, int copy) {
    return 1 + patch * surface.copies + copy;
  }

  /** The electrodes take the serial numbers in turn. */
  private long id(long term, int kind) {
    long serial = (3 * term + kind) * domain.bodies.size() + body;
    return RayId.of(emission.species(), RayId.EMISSION, false, serial);
  }

  private double speedAt(double kinetic) {
    return species.speed() * Math.sqrt(2 * kinetic);
  }

  /** The change of velocity on a short way through the magnetic field, however long that takes. */
  private Point magneticKick(Point from, Point way) {
    Point middle = from.plus(0.5, way);
    double phi = potential.at(from, time);
    double[] field = new double[3];
    return tracer
        .beam
        .magnetic()
        .filter(
            felt -> felt.suppressed().filter(in -> in.low() <= phi && phi <= in.high()).isEmpty())
        .filter(known -> known.at(middle.x(), middle.y(), middle.z(), field))
        .map(
            any -> way.cross(new Point(field[0], field[1], field[2])).times(species.chargeToMass()))
        .orElse(new Point(0, 0, 0));
  }

  /** Whether a Cartesian point lies on the grid and outside the electrodes. */
  private boolean isOpen(Point point) {
    Point at = point.on(domain.grid);
    Extent all = Extent.of(domain.grid, domain.grid.box());
    for (int d = 0; d < domain.dimensions; d++) {
      if (!(at.coordinate(d) > all.along(d).low() && at.coordinate(d) < all.along(d).high())) {
        return false;
      }
    }
    return Body.isOpen(domain.bodies, at);
  }
}
