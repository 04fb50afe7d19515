package bohm.kinetic;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.List;
import java.util.stream.Stream;

/** Counts the charge and the energy that particles carry across each surface in a step. */
public final class ParticleCurrents implements RayObserver {
  private static final int ENTERING = 0;
  private static final int LEAVING = 1;
  private static final int ENERGY = 2;
  private static final int SUMS = 3;

  private final Problem problem;
  private final List<String> names;

  /** By the number of a surface or a source, its place among the names. */
  private final int[] places;

  private final Reduction sums;

  /** The length of the step. */
  private double dt = 1;

  ParticleCurrents(Problem problem) {
    this.problem = problem;
    names = problem.currentNames();

    places =
        Stream.concat(
                problem.surfaces().stream().map(Surface::name),
                problem.sources().stream().map(Source::name))
            .mapToInt(names::indexOf)
            .toArray();
    sums = new Reduction(SUMS * names.size() * problem.composition().species().size(), 0);
  }

  @Override
  public void launched(RayBatch rays, int n, int source) {
    sums.add(first(RayId.species(rays.id[n]), places[source]) + ENTERING, rays.weight[n]);
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    int first = first(RayId.species(rays.id[n]), places[surface]);
    sums.add(first + LEAVING, rays.weight[n]);
    sums.add(first + ENERGY, rays.weight[n] * energy);
  }

  /** Starts a step of some length. */
  void begin(double length) {
    dt = length;
    sums.clear();
  }

  /** Collective. Ends it. */
  void end(World world) {
    sums.reduce(world);
  }

  /** By a surface's number, the net current out through it in the last step. */
  public double[] bySurface() {
    double[] net = new double[problem.surfaces().size()];
    for (int s = 0; s < net.length; s++) {
      for (int n = 0; n < problem.composition().species().size() && places[s] >= 0; n++) {
        int first = first(n, places[s]);
        net[s] += (sums.sum(first + LEAVING) - sums.sum(first + ENTERING)) / dt;
      }
    }
    return net;
  }

  /**
   * The currents of the last step.
   *
   * @param before those of the step before it, or none
   */
  public List<SurfaceCurrent> report(List<SurfaceCurrent> before) {
    return SurfaceCurrent.sums(
        problem, (n, s) -> current(n, s, before.isEmpty() ? 0 : before.get(s).part(n).collected()));
  }

  private SurfaceCurrent current(int n, int place, double collected) {
    Species species = problem.composition().species().get(n);
    double leaving = sums.sum(first(n, place) + LEAVING);
    double net = leaving - sums.sum(first(n, place) + ENTERING);
    double energy =
        leaving > 0 ? species.charge() * sums.sum(first(n, place) + ENERGY) / leaving : 0;
    return SurfaceCurrent.of(
        species, names.get(place), net / dt, leaving / dt, net + collected, energy);
  }

  private int first(int species, int place) {
    return SUMS * (species * names.size() + place);
  }
}
