package bohm.solver;

import bohm.model.Problem;
import bohm.model.SurfaceCurrent;
import bohm.plasma.Plasma;
import java.util.List;
import java.util.Map;

/**
 * Keeps the currents of a run in time in a checkpoint: what each surface has collected of each
 * species, and took in the last step.
 */
final class SavedCurrents {
  private SavedCurrents() {}

  /** Saves the last step's currents. That list may be empty before the first step. */
  static void save(Problem problem, List<SurfaceCurrent> last, Map<String, Double> scalars) {
    for (int n = 0; n < problem.composition().species().size(); n++) {
      for (SurfaceCurrent surface : last) {
        String name = Plasma.suffix(n) + "_" + surface.name();
        scalars.put("collected" + name, surface.part(n).collected());
        scalars.put("current" + name, surface.part(n).current());
        scalars.put("leaving" + name, surface.part(n).leaving());
        scalars.put("impact_energy" + name, surface.part(n).impactEnergy());
      }
    }
  }

  /** Returns them. What the checkpoint lacks is zero. */
  static List<SurfaceCurrent> restore(Problem problem, Map<String, Double> scalars) {
    return SurfaceCurrent.sums(
        problem,
        (n, place) -> {
          String surface = problem.currentNames().get(place);
          String name = Plasma.suffix(n) + "_" + surface;
          return SurfaceCurrent.of(
              problem.composition().species().get(n),
              surface,
              scalars.getOrDefault("current" + name, 0.0),
              scalars.getOrDefault("leaving" + name, 0.0),
              scalars.getOrDefault("collected" + name, 0.0),
              scalars.getOrDefault("impact_energy" + name, 0.0));
        });
  }

  /** Whether a checkpoint has the last step's currents, beside what has been collected. */
  static boolean hasLastStep(Map<String, Double> scalars) {
    return scalars.keySet().stream().anyMatch(name -> name.startsWith("current_"));
  }
}
