package bohm.fluid;

import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Axis;
import bohm.model.IonBoundary;
import bohm.model.Problem;

/** The initial density and velocity, as means over cells and dual cells. */
final class InitialData {
  private final Domain domain;
  private final Problem problem;
  private final State state;
  private final Faults faults;

  InitialData(Domain domain, Problem problem, State state) {
    this.problem = problem;
    this.domain = domain;
    this.state = state;
    faults = new Faults(domain.world, domain.grid);
  }

  /** Collective. Fills the owned cells and faces. */
  void fill(IonSurfaces surfaces) {
    CellAverage density = new CellAverage(problem.density(), domain.grid);
    domain.block.box().forEach((i, j, k) -> fillDensity(density, i, j, k));
    for (int d = 0; d < domain.dimensions; d++) {
      int axis = d;
      CellAverage velocity = new CellAverage(problem.velocity().get(d), domain.grid);
      domain.block.box().forEach((i, j, k) -> fillVelocity(velocity, axis, i, j, k));
      for (SurfaceFace face : surfaces.faces()) {
        if (face.axis == d
            && !state.collocated
            && surfaces.ions(face) instanceof IonBoundary.Absorbing) {
          double value = problem.velocity().get(d).at(domain.centre(face.cell), 0);
          state.velocity[d][face.slot] = face.outward * value > 0 ? value : 0;
        }
      }
    }
    faults.raise();
  }

  private void fillDensity(CellAverage average, int i, int j, int k) {
    int c = domain.block.index(i, j, k);
    if (domain.has(c, Domain.FLUID)) {
      double density = average.over(Point.centre(domain.grid, i, j, k), domain.widths(c), 0);
      if (!(density >= 0 && Double.isFinite(density))) {
        faults.add(
            i,
            j,
            k,
            "initial.density",
            "the density is " + (Double.isFinite(density) ? "negative" : density),
            "make it finite and at least 0 everywhere; 0 is a vacuum");
      }
      state.density[c] = Math.max(density, Problem.VACUUM);
    }
  }

  private void fillVelocity(CellAverage average, int d, int i, int j, int k) {
    int c = domain.block.index(i, j, k);
    if (!domain.has(c, state.collocated ? Domain.FLUID : Domain.OPEN + d)) {
      return;
    }
    Point centre = Point.centre(domain.grid, i, j, k);
    Point widths = domain.widths(c);
    double velocity;
    if (state.collocated) {
      velocity = average.over(centre, widths, 0);
    } else {
      // The two halves are taken apart, since a periodic side may lie between them.
      Axis axis = domain.grid.axis(d);
      int face = d == 0 ? i : d == 1 ? j : k;
      double lower = 0.5 * axis.width(face - 1);
      double upper = 0.5 * axis.width(face);
      double below =
          average.over(
              centre.with(d, axis.centre(face - 1) + 0.5 * lower), widths.with(d, lower), 0);
      double above =
          average.over(centre.with(d, axis.centre(face) - 0.5 * upper), widths.with(d, upper), 0);
      velocity = below + (above - below) * upper / (lower + upper);
    }
    if (!Double.isFinite(velocity)) {
      faults.add(
          i, j, k, "initial.velocity", "the velocity is not finite", "make it finite everywhere");
    }
    state.velocity[d][c] = velocity;
  }
}
