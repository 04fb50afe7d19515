package bohm.scheme;

import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.fluid.Continuity;
import bohm.fluid.Fluid;
import bohm.fluid.State;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Spans;
import bohm.model.IonBoundary;
import bohm.parallel.PhaseTimer;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The paper's collocated reference: explicit Rusanov fluxes of mass and momentum at the speed
 * {@code |u| + 1}, then the potential, then the force {@code -rho' grad phi'} by central
 * differences.
 */
final class RusanovScheme implements Scheme {
  /** In place of a velocity component: the quantity carried is mass. */
  private static final int MASS = -1;

  private final Fluid fluid;
  private final Domain domain;
  private final State state;
  private final Continuity continuity;
  private final double[][] momentum;

  /** By a side's number, the cells along it if it is a wall. */
  private final SortedMap<Integer, Spans> walls = new TreeMap<>();

  private double[] newDensity;

  RusanovScheme(Fluid fluid) {
    this.fluid = fluid;
    domain = fluid.domain;
    state = fluid.state;
    continuity = fluid.continuity;
    newDensity = domain.block.doubles();
    momentum = domain.block.vectors();
    for (int side = 0; side < 2 * domain.dimensions; side++) {
      if (fluid.problem.sides().get(side).ions() instanceof IonBoundary.Wall) {
        walls.put(side, domain.beside(side));
      }
    }
  }

  @Override
  public List<StepRule> stepRules() {
    return List.of(new CourantStepRule(fluid, Double.POSITIVE_INFINITY));
  }

  @Override
  public boolean predict(ElectricField field, double dt, double newTime) {
    PhaseTimer timer = fluid.timer;
    for (int d = 0; d < domain.dimensions; d++) {
      transportMomentum(d, dt);
    }
    timer.lap("momentum");

    innerFluxes(MASS);
    fluid.surfaces.setFluxes(state.density, continuity.flux());
    fluid.currents.tally(field, state.density, 1, true);
    continuity.advance(state.density, dt, newDensity);
    boolean positive = continuity.admit(newDensity, true);
    timer.lap("density");
    if (!positive) {
      return false;
    }

    fluid.surfaces.inflows.moveTo(newTime);
    return true;
  }

  @Override
  public double[] source() {
    return newDensity;
  }

  @Override
  public void correct(ElectricField field, double[] phi, double dt) {
    try (Scratch.Loan loan = fluid.scratch.lend()) {
      for (int d = 0; d < domain.dimensions; d++) {
        double[] e = field.component(phi, d, loan.first());
        double[] u = state.velocity[d];
        double[] carried = momentum[d];
        domain.cells.forEach(c -> u[c] = carried[c] / newDensity[c] + dt * e[c]);
      }
    }
    fluid.surfaces.fillVelocities();
    fluid.timer.lap("momentum");

    newDensity = state.replaceDensity(newDensity);
  }

  private void transportMomentum(int component, double dt) {
    double[] u = state.velocity[component];
    innerFluxes(component);
    for (SurfaceFace face : fluid.surfaces.faces()) {
      double leaving = fluid.surfaces.outwardFlux(face, state.density);
      continuity.flux()[face.axis][face.slot] =
          face.outward * leaving * fluid.surfaces.carried(face, component, u[face.cell]);
    }
    domain.cells.forEach(c -> momentum[component][c] = state.density[c] * u[c]);
    continuity.advance(momentum[component], dt, momentum[component]);
    walls
        .subMap(2 * component, 2 * component + 2)
        .forEach((side, cells) -> reflect(side, cells, dt));
  }

  /** At a wall, the Rusanov flux against the cell's mirror image carries normal momentum alone. */
  private void reflect(int side, Spans cells, double dt) {
    int d = side / 2;
    int outward = 2 * (side % 2) - 1;
    double courant = outward * dt / domain.grid.axis(d).width(domain.grid.cellsBeside(side).low(d));
    cells.forEach(
        c -> {
          double normal = outward * state.velocity[d][c];
          momentum[d][c] -= courant * state.density[c] * normal * (normal + Math.abs(normal) + 1);
        });
  }

  private void innerFluxes(int component) {
    for (int d = 0; d < domain.dimensions; d++) {
      Spans faces = domain.fluxFaces[d];
      for (int span = 0; span < faces.count(); span++) {
        innerFluxes(component, d, faces.start(span), faces.end(span));
      }
    }
  }

  private void innerFluxes(int component, int d, int start, int end) {
    int stride = domain.block.stride(d);
    double[] density = state.density;
    double[] u = state.velocity[d];
    double[] carried = state.velocity[Math.max(0, component)];
    double[] flux = continuity.flux()[d];
    for (int c = start; c < end; c++) {
      double lower = density[c - stride] * (component == MASS ? 1 : carried[c - stride]);
      double upper = density[c] * (component == MASS ? 1 : carried[c]);
      double speed = Math.max(Math.abs(u[c - stride]), Math.abs(u[c])) + 1;
      flux[c] = 0.5 * (lower * (u[c - stride] + speed) + upper * (u[c] - speed));
    }
  }
}
