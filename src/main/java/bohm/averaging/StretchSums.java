package bohm.averaging;

import bohm.diagnostics.DistributionSums;
import bohm.diagnostics.Jackknife;
import bohm.diagnostics.SavedTables;
import bohm.model.Problem;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a run has measured from one time to another. */
final class StretchSums {
  final double from;
  double to;

  /** A vector of {@link SurfaceIntegrals}. */
  final double[] integrals;

  /** One for each of the case's distributions. They stay empty in a run without a period. */
  final List<DistributionSums> distributions;

  /** One for each of its planes, until no mean can cover this stretch any more. */
  final List<PlaneTally> planes;

  StretchSums(Problem problem, int integralCount, List<PlaneTally> planes, double from) {
    this.planes = new ArrayList<>(planes);
    this.from = from;
    to = from;
    integrals = new double[integralCount];
    distributions =
        problem.measurement().distributions().stream()
            .map(distribution -> new DistributionSums(problem, distribution))
            .toList();
  }

  /** Adds the vector of a step that ends at a time. */
  void add(double[] vector, double time) {
    Arrays.setAll(integrals, n -> integrals[n] + vector[n]);
    to = time;
  }

  /** Takes in the stretch that follows it. */
  void add(StretchSums next) {
    add(next.integrals, next.to);
    for (int n = 0; n < planes.size(); n++) {
      planes.get(n).add(next.planes.get(n));
    }
    for (int n = 0; n < distributions.size(); n++) {
      distributions.get(n).add(next.distributions.get(n));
    }
  }

  /** Collective. */
  void save(SavedTables tables, String name, World world) {
    tables.put(name + "_integrals", integrals);
    for (int n = 0; n < planes.size(); n++) {
      planes.get(n).save(tables, name + "_plane_" + n, world);
    }
    for (int n = 0; n < distributions.size(); n++) {
      distributions.get(n).save(tables, name + "_distribution_" + n, world);
    }
  }

  void restore(SavedTables tables, String name, World world) {
    tables.fill(name + "_integrals", integrals);
    for (int n = 0; n < planes.size(); n++) {
      planes.get(n).restore(tables, name + "_plane_" + n, world);
    }
    for (int n = 0; n < distributions.size(); n++) {
      distributions.get(n).restore(tables, name + "_distribution_" + n, world);
    }
  }

  /** The sum of the vectors of some stretches. */
  static double[] integrals(List<StretchSums> stretches) {
    return Jackknife.sum(stretches.stream().map(stretch -> stretch.integrals).toList());
  }
}
