package bohm.results;

import bohm.elliptic.Elementary;
import bohm.model.CrossSectionCurve;
import bohm.model.Species;
import bohm.plasma.Plasma;
import java.util.List;

/**
 * How far the ions' mean impact energy in a gas lies above the fluid's, which is only that of their
 * mean velocity.
 */
final class DriftEnergy {
  /** The quadrature's steps for each multiple of the fluid's energy, and its last multiple. */
  private static final int STEPS = 20;

  private static final int REACH = 200;

  private final List<Species> species;

  /** The most atoms in a unit area that a straight path through the grid can meet. */
  private final double column;

  /** Collective. */
  DriftEnergy(Plasma plasma) {
    species = plasma.problem.composition().supplied();
    float[] gas = plasma.ions.sources.gas;
    double squaredDiagonal =
        plasma.domain.grid.axes().stream().mapToDouble(axis -> axis.length() * axis.length()).sum();
    column = plasma.domain.largest(c -> gas[c]) * Math.sqrt(squaredDiagonal);
  }

  /**
   * The excess over an impact energy of the fluid, as a share of that. It is that of a steady
   * drift, times the share of the ions that can have collided.
   */
  double excess(double impactEnergy) {
    double most = 0;
    for (Species one : species) {
      double energy = impactEnergy / one.charge();
      if (energy > 0 && one.crossSections().isPresent()) {
        CrossSectionCurve curve = one.crossSections().get().stopping();
        double collided = 1 - Elementary.exp(-column * curve.at(energy));
        most = Math.max(most, collided > 0 ? collided * (ratio(curve, energy) - 1) : 0);
      }
    }
    return most;
  }

  /**
   * The mean energy with which ions land after a drift through an even field, over the fluid's. It
   * is 2 for a constant cross-section, and more for one that falls.
   *
   * <p>The fluid's energy K gives the field, as {@code 2 K n σ(K)}. The share of the ions that gain
   * an energy W without a collision is then {@code exp(-∫σ dW / (2 K σ(K)))}, and that is the
   * distribution of those that land.
   */
  static double ratio(CrossSectionCurve curve, double fluidEnergy) {
    double ions = 0;
    double energy = 0;
    double freePaths = 0;
    for (int step = 0; step < STEPS * REACH; step++) {
      double multiple = (step + 0.5) / STEPS;
      double more = curve.at(multiple * fluidEnergy) / (2 * STEPS * curve.at(fluidEnergy));
      double left = Elementary.exp(-freePaths - 0.5 * more);
      ions += left;
      energy += left * multiple;
      freePaths += more;
    }
    return energy / ions;
  }
}
