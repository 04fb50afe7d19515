package bohm.beam;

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
public final class RayFields implements RayObserver, IonMoments {

  private final double[][] velocity;

  private final double[] landed;

  private final double[] exchanged;

  private final double[][] species;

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
    velocity = domain.block.vectors();
    landed = domain.block.doubles();
    exchanged = composition.gas().isPresent() ? domain.block.doubles() : new double[0];
    species = new double[composition.species().size()][domain.block.size()];
  }

  @Override
  public void duringStep(RayBatch rays, RayStep step) {
    double[] charges = step.charges;
    double[] fluxes = step.fluxes;
    int count = rays.count();
    double inverse = 1 / quanta.charge();
    for (int n = 0; n < count; n++) {
      charges[n] = rays.weight[n] * step.dwell[n] * inverse;
    }
    // A batch holds one species at a time.
    step.weights.deposit(count, charges, species[RayId.species(rays.id[0])]);
    double inverseSpeed = 1 / quanta.speed();
    for (int d = 0; d < domain.dimensions; d++) {
      double[] along = d == 0 ? rays.u : d == 2 ? rays.w : speedsAcross(rays, step);
      for (int n = 0; n < count; n++) {
        fluxes[n] = charges[n] * inverseSpeed * along[n];
      }
      step.weights.deposit(count, fluxes, velocity[d]);
    }
  }

  /** The rays' speeds along the grid's second axis, which may be the radius. */
  private double[] speedsAcross(RayBatch rays, RayStep step) {
    if (!domain.grid.isAxisymmetric()) {
      return rays.v;
    }
    for (int n = 0; n < rays.count(); n++) {
      double radius = step.across[n];
      step.fluxes[n] = radius > 0 ? (rays.v[n] * rays.y[n] + rays.w[n] * rays.z[n]) / radius : 0;
    }
    return step.fluxes;
  }

  /** Books the ray's current to the nearest plasma cell among those around its last step. */
  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    Point end = rays.position(n).on(domain.grid);
    int nearest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int corner = 0; corner < 1 << domain.dimensions; corner++) {
      int c = LinearWeights.corner(domain.block, rays, n, corner);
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

  @Override
  public void standing(RayBatch rays, RayStep step) {
    duringStep(rays, step);
  }

  @Override
  public void finish(World world) {
    Stream.of(species, velocity, new double[][] {landed, exchanged})
        .flatMap(Arrays::stream)
        .filter(sums -> sums.length > 0)
        .forEach(sums -> grid.fold(sums, spare));
    domain.cells.forEach(this::scale);
    Arrays.stream(species).forEach(own -> grid.toDensity(own, quanta.charge()));
  }

  @Override
  public double[] velocity(int d) {
    return velocity[d];
  }

  @Override
  public double[] density(int place) {
    return species[place];
  }

  @Override
  public double[] landed() {
    return landed;
  }

  @Override
  public double[] exchanged() {
    return exchanged;
  }

  @Override
  public List<SurfaceLoad> loads() {
    return loads;
  }

  /** Turns the quanta in a cell into a mean velocity and currents. */
  private void scale(int c) {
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
