package bohm.kinetic;

import bohm.beam.RayBatch;
import bohm.model.Species;
import bohm.parallel.Reduction;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The particles' totals over all ranks. Their velocities are those of the last step's middle. */
public final class ParticleSums {
  private static final int COUNT = 0;
  private static final int CHARGE = 1;
  private static final int ENERGY = 2;
  private static final int SUMS = 3;

  private final List<Species> species;

  /** Its maximum is the {@link #highestRate}. */
  final Reduction reduction;

  private final double[] energies = new double[RayBatch.CAPACITY];

  ParticleSums(List<Species> species) {

    this.species = species;
    reduction = new Reduction(SUMS * species.size(), 1);
  }

  /** The number of one species' particles. */
  public double count(int place) {
    return reduction.sum(SUMS * place + COUNT);
  }

  public double charge() {
    return total(CHARGE, one -> 1);
  }

  /** The charge, with each species weighed by its mass for each charge. */
  public double inertia() {
    return total(CHARGE, one -> 1 / one.chargeToMass());
  }

  public double kineticEnergy() {
    return total(ENERGY, one -> 1);
  }

  /** The rms speed, weighed by charge. */
  double speed() {
    return charge() > 0 ? Math.sqrt(total(ENERGY, one -> 2 * one.chargeToMass()) / charge()) : 0;
  }

  /** The most cells that any crossed in unit time in the last step, as their steps are chosen. */
  public double highestRate() {
    return Math.max(0, reduction.maximum(0));
  }

  void add(int place, RayBatch rays) {
    reduction.add(SUMS * place + COUNT, rays.count());
    reduction.add(SUMS * place + CHARGE, rays.weight, rays.count());
    rays.weighedEnergies(energies);
    reduction.add(SUMS * place + ENERGY, energies, rays.count());
  }

  private double total(int sum, ToDoubleFunction<Species> factor) {
    double total = 0;
    for (int place = 0; place < species.size(); place++) {
      total += factor.applyAsDouble(species.get(place)) * reduction.sum(SUMS * place + sum);
    }
    return total;
  }
}
