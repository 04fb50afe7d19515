package bohm.fluid;

import bohm.elliptic.Scratch;
import bohm.elliptic.Stencil;
import bohm.field.ElectricField;
import bohm.field.PotentialSolver;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.PhaseTimer;
import java.util.List;

/** One species of ions on one block: its state, and the parts that every scheme works with. */
public final class Fluid {
  public final State state;
  public final IonSurfaces surfaces;
  public final Currents currents;
  public final Continuity continuity;

  final Domain domain;
  final Problem problem;
  final Scratch scratch;
  final Stencil stencil;
  final PhaseTimer timer;

  /** Collective. A fluid that is empty until it is {@linkplain #initialise initialised}. */
  public Fluid(
      Domain domain,
      Problem problem,
      List<SurfaceFace> faces,
      PotentialSolver solver,
      PhaseTimer timer) {
    this.domain = domain;
    this.problem = problem;
    scratch = solver.newton.scratch();
    stencil = solver.stencil;
    this.timer = timer;
    List<Surface> all = problem.surfaces();
    SurfaceFace[] crossed =
        faces.stream()
            .filter(face -> all.get(face.surface).ions().carriesCurrent())
            .toArray(SurfaceFace[]::new);
    state = new State(domain, problem.numerics().scheme(), crossed);
    surfaces = new IonSurfaces(domain, problem, state, faces);
    currents = new Currents(domain, problem, state, surfaces);
    continuity = new Continuity(domain, state);
  }

  /**
   * Collective. Sets the initial density and velocity, given the inflows.
   *
   * @throws ProblemException if any is out of range
   */
  public void initialise() {
    new InitialData(domain, problem, state).fill(surfaces);
    fillGhosts();
  }

  /** Collective. What crosses each surface at this instant. */
  public List<SurfaceCurrent> measure(ElectricField field) {
    currents.clear();
    currents.tally(field, state.density, 1, true);
    return currents.finish(0);
  }

  /** Collective. Completes a state whose owned part has been filled from elsewhere. */
  public void fillGhosts() {
    emptySolids();
    domain.halo.exchange(state.density);
    surfaces.fillVelocities();
  }

  /** A checkpoint from a release that did not see sheets has ions in the cells that those fill. */
  private void emptySolids() {
    for (int c = 0; c < state.density.length && !domain.bodies.isEmpty(); c++) {
      if (domain.solid[c] != 0 && state.density[c] != 0) {
        state.density[c] = 0;
        for (int d = 0; d < domain.dimensions; d++) {
          state.velocity[d][c] = 0;
          state.velocity[d][c + state.upperVelocity(d)] = 0;
        }
      }
    }
  }
}
