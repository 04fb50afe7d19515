package bohm.averaging;

import bohm.diagnostics.SavedTables;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.model.SurfaceCurrent;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What each surface has collected over a whole run in time, and at what mean energy. */
final class RunTotals {
  private final Problem problem;
  private final List<Species> species;
  private final SurfaceIntegrals integrals;

  /** The vector of the whole run. It is NaN if the checkpoint of an earlier release had none. */
  private final double[] whole;

  /** By the place of a current and then by species, and last the ions' charge in the plasma. */
  private final double[] collected;

  RunTotals(Problem problem, SurfaceIntegrals integrals) {
    this.problem = problem;
    this.integrals = integrals;
    species = problem.composition().species();
    whole = new double[integrals.length()];
    collected = new double[problem.currentNames().size() * species.size() + 1];
  }

  /** Adds a step, given its vector. */
  void add(double[] vector, double mass, List<SurfaceCurrent> currents) {
    Arrays.setAll(whole, n -> whole[n] + vector[n]);
    Arrays.setAll(
        collected,
        n ->
            n == collected.length - 1
                ? mass
                : currents.get(n / species.size()).part(n % species.size()).collected());
  }

  void save(SavedTables tables) {
    tables.put("whole", whole);
    tables.put("collected", collected);
  }

  void restore(SavedTables tables) {
    tables.fill("whole", whole);
    tables.fill("collected", collected);
  }

  /** For each surface and species, {@code collected} and {@code mean_impact_energy}. */
  List<Figure> figures() {
    List<SurfaceCurrent> currents = integrals.currents(whole);
    List<Figure> figures = new ArrayList<>();
    for (int place = 0; place < currents.size(); place++) {
      SurfaceCurrent surface = currents.get(place);
      List<String> path = List.of("surfaces", surface.name());
      if (problem.surfaceNumber(surface.name()) >= 0) {
        add(figures, path, place, surface, IntStream.range(0, species.size()).toArray());
        for (int n = 0; n < surface.species().size(); n++) {
          List<String> own = Figure.below(path, "species", species.get(n).name());
          add(figures, own, place, surface.part(n), n);
        }
      }
    }
    return figures;
  }

  /**
   * The share of the variance of independent particles that is left in the sum of some, given their
   * charge. The charge of all that have ever been in the plasma is fixed, so it is binomial.
   */
  double varianceShare(double charge) {
    double left =
        integrals.currents(whole).stream().mapToDouble(SurfaceCurrent::leaving).sum()
            * SurfaceIntegrals.duration(whole);
    return Math.max(0, 1 - charge / (left + collected[collected.length - 1]));
  }

  private void add(
      List<Figure> figures, List<String> path, int place, SurfaceCurrent ions, int... members) {
    double landed = ions.leaving() * SurfaceIntegrals.duration(whole);
    double energy = ions.impactEnergy();
    double charge = 0;
    double chargeVariance = 0;
    double energyVariance = 0;
    for (int n : members) {
      charge += species.get(n).sign() * collected[place * species.size() + n];
      chargeVariance += integrals.variance(whole, place, n, 1, 0);
      energyVariance +=
          integrals.variance(whole, place, n, -energy / Math.abs(species.get(n).charge()), 1);
    }
    figures.add(
        Figure.of(path, "collected", Figure.Kind.CHARGE, charge, 0)
            .widened(Math.sqrt(chargeVariance * varianceShare(landed))));
    double mean = Double.isNaN(landed) ? Double.NaN : energy;
    figures.add(
        Figure.of(path, "mean_impact_energy", Figure.Kind.ENERGY, mean, 0)
            .widened(Math.sqrt(energyVariance) * ions.charge() / landed));
  }
}
