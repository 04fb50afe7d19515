package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Sums the current that each wall reflects. A ray counts every time that it is reflected. */
public final class ReflectedCurrents implements Diagnostic {
  private final Problem problem;
  private final List<Species> species;

  /** For each surface and species, the magnitude of the current. The maximum is the largest ray. */
  private final Reduction sums;

  ReflectedCurrents(Problem problem) {
    this.problem = problem;
    species = problem.composition().species();
    sums = new Reduction(problem.surfaces().size() * species.size(), 1);
  }

  @Override
  public void returned(RayBatch rays, int n, int surface) {
    sums.add(surface * species.size() + RayId.species(rays.id[n]), rays.weight[n]);
    sums.offer(0, rays.weight[n]);
  }

  @Override
  public void finish(World world) {
    sums.reduce(world);
  }

  @Override
  public void addFigures(List<Figure> figures, boolean all) {
    if (all) {
      figures.addAll(
          figures(problem, sums::sum, SurfaceSums.FLIPPING_RAYS * Math.max(0, sums.maximum(0))));
    }
  }

  /**
   * For each wall, the current of all species together, and then that of each with a name.
   *
   * @param magnitudes by the surface's number times that of all species, plus the species' place
   */
  public static List<Figure> figures(
      Problem problem, IntToDoubleFunction magnitudes, double noise) {
    List<Species> species = problem.composition().species();
    List<Figure> figures = new ArrayList<>();
    for (int s = 0; s < problem.surfaces().size(); s++) {
      boolean axis = s == 2 && problem.grid().isAxisymmetric() && problem.grid().axis(1).min() == 0;
      if (axis || !(problem.surfaces().get(s).ions() instanceof IonBoundary.Wall)) {
        continue;
      }
      List<String> path = List.of("reflected", problem.surfaces().get(s).name());
      int first = figures.size();
      double electric = 0;
      double magnitude = 0;
      for (int n = 0; n < species.size(); n++) {
        double own = magnitudes.applyAsDouble(s * species.size() + n);
        double signed = Math.copySign(own, species.get(n).charge()) + 0.0;
        electric += signed;
        magnitude += own;
        if (problem.composition().isNamed()) {
          figures.add(
              Figure.current(
                  Figure.below(path, "species", species.get(n).name()), signed, own, noise));
        }
      }
      figures.add(first, Figure.current(path, electric, magnitude, noise));
    }
    return figures;
  }
}
