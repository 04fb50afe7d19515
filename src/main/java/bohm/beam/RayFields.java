package bohm.beam;

import java.util.ArrayList;
import java.util.stream.IntStream;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.model.Composition;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Deposits what a snapshot shows of the rays: their density, their velocity and where they land.
 */
public final class RayFields {
  /** Their mean velocity along each axis. */
  public final double[][] velocity;

  /** The electric current that lands beside each cell. */
  public final double[] landed;

  /** The part of that which slow ions from charge exchange bring; empty without a gas. */
  public final double[] exchanged;

  /** The magnitude of each species' charge density. */
  public final double[][] species;

  /** The heat and wear beside the owned cells, which the diagnostics of the same tracing give. */
  public List<SurfaceLoad> loads = List.of();

  private final Domain domain;
  private final DepositGrid grid;
  private final DepositUnits quanta;
  private final double[] spare;

  /** The spare array is overwritten when the tracing finishes. */
  public RayFields(Tracer tracer, Composition composition, double[] spare) {
    this.spare = spare;
    domain = tracer.domain;
    grid = tracer.depositGrid;
    quanta = tracer.quanta();
    velocity = domain.spares.take(domain.dimensions);
    landed = domain.spares.take();
    exchanged = composition.gas().isPresent() ? domain.spares.take() : new double[0];
    species = domain.spares.take(composition.species().size());
  }

  /**
   * The observers that fill these fields. Each field has its own, so that threads seldom wait for
   * each other.
   */
  public List<RayObserver> observers() {
    List<RayObserver> observers = new ArrayList<>(List.of(new Density(), new Landings()));
    IntStream.range(0, domain.dimensions).forEach(d -> observers.add(new Flux(d)));
    return observers;
  }

  /** The charge that each ray leaves in a step, in quanta. */
  private void findCharges(RayBatch rays, RayStep step, double[] charges) {
    double inverse = 1 / quanta.charge();
    for (int n = 0; n < rays.count(); n++) {
      charges[n] = rays.current[n] * step.dwell[n] * inverse;
    }
  }

  private final class Density implements RayObserver {
    private final double[] charges = new double[RayBatch.CAPACITY];

    @Override
    public void duringStep(RayBatch rays, RayStep step) {
      findCharges(rays, step, charges);
      // A batch holds one species at a time.
      step.weights.deposit(rays.count(), charges, species[RayId.species(rays.id[0])]);
    }

    @Override
    public void finish(World world) {
      complete();
    }
  }

  /** Deposits the charge times the velocity along an axis of the grid. */
  private final class Flux implements RayObserver {
    private final int d;
    private final double[] fluxes = new double[RayBatch.CAPACITY];
    private final double[] outward = new double[RayBatch.CAPACITY];

    Flux(int d) {
      this.d = d;
    }

    @Override
    public void duringStep(RayBatch rays, RayStep step) {
      findCharges(rays, step, fluxes);
      double inverseSpeed = 1 / quanta.speed();
      double[] along =
          d == 0
              ? rays.u
              : d == 2 ? rays.w : domain.grid.isAxisymmetric() ? radialSpeeds(rays, step) : rays.v;
      for (int n = 0; n < rays.count(); n++) {
        fluxes[n] = fluxes[n] * inverseSpeed * along[n];
      }
      step.weights.deposit(rays.count(), fluxes, velocity[d]);
    }

    private double[] radialSpeeds(RayBatch rays, RayStep step) {
      for (int n = 0; n < rays.count(); n++) {
        double radius = step.across[n];
        outward[n] = radius > 0 ? (rays.v[n] * rays.y[n] + rays.w[n] * rays.z[n]) / radius : 0;
      }
      return outward;
    }
  }

  private final class Landings implements RayObserver {
    /** Books the ray's current to the nearest plasma cell among those around its last step. */
    @Override
    public void landed(RayBatch rays, int n, int surface, double energy) {
      Point end = rays.position(n).on(domain.grid);
      int nearest = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int corner = 0; corner < 1 << domain.dimensions; corner++) {
        int c =
            rays.corner[n]
                + (corner & 1)
                + (corner >> 1 & 1) * domain.block.stride(1)
                + (corner >> 2) * domain.block.stride(2);
        Point apart = domain.centre(c).plus(-1, end);
        if (domain.has(c, Domain.FLUID) && apart.dot(apart) < least) {
          least = apart.dot(apart);
          nearest = c;
        }
      }
      if (nearest >= 0) {
        double current = DepositUnits.rounded(rays.electricCurrent(n) / quanta.current());
        landed[nearest] += current;
        if (RayId.isSlow(rays.id[n])) {
          exchanged[nearest] += current;
        }
      }
    }
  }

  /** Collective. Turns all sums into the fields. */
  private void complete() {
    Stream.of(species, velocity, new double[][] {landed, exchanged})
        .flatMap(Arrays::stream)
        .filter(sums -> sums.length > 0)
        .forEach(sums -> grid.fold(sums, spare));
    for (int span = 0; span < domain.cells.count(); span++) {
      scale(domain.cells.start(span), domain.cells.end(span));
    }
    Arrays.stream(species).forEach(own -> grid.toDensity(own, quanta.charge()));
  }

  /** Turns the quanta in some cells into a mean velocity and currents. */
  private void scale(int start, int end) {
    for (int c = start; c < end; c++) {
      double all = 0;
      for (double[] own : species) {
        all += own[c];
      }
      for (int d = 0; d < domain.dimensions && all > 0; d++) {
        velocity[d][c] *= quanta.speed() / all;
      }
      landed[c] *= quanta.current();
      if (exchanged.length > 0) {
        exchanged[c] *= quanta.current();
      }
    }
  }
}
