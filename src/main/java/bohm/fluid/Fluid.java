package bohm.fluid;

import bohm.elliptic.Scratch;
import bohm.elliptic.Stencil;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceFace;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.parallel.PhaseTimer;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** One species of ions on one block: its state, and the parts that every scheme works with. */
public final class Fluid {
  public final Species species;
  public final State state;
  public final IonSurfaces surfaces;
  public final Currents currents;
  public final Continuity continuity;

  public final Domain domain;
  final SourceFields sourceFields;
  public final SourceTerms sources;
  public final Problem problem;
  public final Scratch scratch;
  public final Stencil stencil;
  public final PhaseTimer timer;

  /** Collective. A fluid that is empty until it is {@linkplain #initialise initialised}. */
  Fluid(
      Domain domain,
      Problem problem,
      Species species,
      SourceFields sourceFields,
      List<SurfaceFace> faces,
      ElectricField field,
      PhaseTimer timer) {
    this.domain = domain;
    this.species = species;
    this.sourceFields = sourceFields;
    this.problem = problem;
    scratch = field.scratch;
    stencil = field.stencil;
    this.timer = timer;
    List<Surface> all = problem.surfaces();
    SurfaceFace[] crossed =
        faces.stream()
            .filter(face -> all.get(face.surface).ions().carriesCurrent())
            .toArray(SurfaceFace[]::new);
    state = new State(domain, problem, crossed);
    sources = new SourceTerms(domain, state, sourceFields, problem.composition(), species);
    surfaces = new IonSurfaces(domain, problem, state, sources, faces);
    currents = new Currents(this, faces.size());
    continuity = new Continuity(domain, state, sources);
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

  /** Collective. Completes a state whose owned part has been filled from elsewhere. */
  public void fillGhosts() {
    emptySolids();
    domain.halo.exchange(state.density);
    surfaces.fillVelocities();
    if (sources.lorentz != null) {
      domain.halo.exchange(sources.lorentz.transverse);
    }
  }

  /**
   * The components of the velocity along the axes that the grid lacks, which only a magnetic field
   * gives it.
   */
  public List<double[]> transverseVelocity() {
    return sources.lorentz == null ? List.of() : List.of(sources.lorentz.transverse);
  }

  /** Collective among neighbours. Completes a step, as {@link LorentzForce#advance} describes. */
  public void advanceTransverse(IntToDoubleFunction inertia, double damping) {
    if (sources.lorentz != null) {
      sources.lorentz.advance(this, inertia, damping);
    }
  }

  /** A checkpoint from a release that did not see sheets has ions in the cells that those fill. */
  private void emptySolids() {
    for (int c = 0, end = domain.bodies.isEmpty() ? 0 : state.density.length; c < end; c++) {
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
