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

/** Sums the current that each wall reflects. A ray counts every time that it is reflected. */
final class ReflectedCurrents implements Diagnostic {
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
    for (int s = 0; all && s < problem.surfaces().size(); s++) {
      boolean axis = s == 2 && problem.grid().isAxisymmetric() && problem.grid().axis(1).min() == 0;
      if (problem.surfaces().get(s).ions() instanceof IonBoundary.Wall && !axis) {
        figures.addAll(figuresOf(s));
      }
    }
  }

  /** The current of all species together, and then that of each with a name. */
  private List<Figure> figuresOf(int surface) {
    List<String> path = List.of("reflected", problem.surfaces().get(surface).name());
    List<Figure> figures = new ArrayList<>();
    double electric = 0;
    double magnitude = 0;
    for (int n = 0; n < species.size(); n++) {
      double own = sums.sum(surface * species.size() + n);
      double signed = Math.copySign(own, species.get(n).charge()) + 0.0;
      electric += signed;
      magnitude += own;
      if (problem.composition().isNamed()) {
        figures.add(current(Figure.below(path, "species", species.get(n).name()), signed, own));
      }
    }
    figures.add(0, current(path, electric, magnitude));
    return figures;
  }

  private Figure current(List<String> path, double electric, double magnitude) {
    return Figure.current(
        path, electric, magnitude, SurfaceSums.FLIPPING_RAYS * Math.max(0, sums.maximum(0)));
  }
}
