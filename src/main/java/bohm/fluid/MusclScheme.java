package bohm.fluid;

import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.Strip;

/**
 * The second-order scheme: van Leer reconstruction of density and velocity, Heun's method for their
 * transport, and the field as in the velocity Verlet method.
 *
 * <p>The first stage is pushed by the old potential and the second by the new one, which is solved
 * from the final density. Heun's method throughout would solve twice a step, and would amplify
 * every sound wave in a plasma at rest; this keeps them, whatever the Debye length.
 */
final class MusclScheme implements Scheme {

  private final Fluid fluid;
  private final Domain domain;
  private final State state;
  private final Continuity continuity;
  private final MusclTerms terms;
  private final double[][] startVelocity;

  /** The density after the first stage, and then after the second. */
  private double[] newDensity;

  MusclScheme(Fluid fluid) {
    this.fluid = fluid;
    domain = fluid.domain;
    state = fluid.state;
    continuity = fluid.continuity;
    terms = new MusclTerms(fluid);
    startVelocity = domain.block.vectors();

    newDensity = domain.block.doubles();
  }

  @Override
  public StepRule stepRule() {
    return CourantStepRule.of(fluid, Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean predict(ElectricField field, double dt, double newTime) {
    copy(state.velocity, startVelocity);
    try (Scratch.Loan loan = fluid.scratch.lend()) {
      if (!advanceDensity(field, state.density, dt, loan.first())) {
        return false;
      }
      fluid.surfaces.accelerate(cell -> dt, field, field.potential(), true);
      updateVelocity(dt, state.density, field.potential(), false, loan);
      fluid.surfaces.inflows.moveTo(newTime);
      fluid.surfaces.finishVelocities();
      fluid.timer.lap("momentum");
      return advanceDensity(field, newDensity, dt, loan.first());
    }
  }

  @Override
  public double[] source() {
    return newDensity;
  }

  @Override
  public boolean correct(ElectricField field, double[] phi, double dt) {
    fluid.surfaces.accelerate(cell -> dt, field, phi, true);
    fluid.surfaces.average(startVelocity);
    try (Scratch.Loan loan = fluid.scratch.lend()) {
      updateVelocity(dt, newDensity, phi, true, loan);
    }
    fluid.surfaces.finishVelocities();
    fluid.timer.lap("momentum");
    newDensity = state.replaceDensity(newDensity);
    return true;
  }

  @Override
  public void undo() {
    copy(startVelocity, state.velocity);
  }

  /** One stage of the mass balance, from the state's density or from that of the first stage. */
  private boolean advanceDensity(ElectricField field, double[] density, double dt, double[] slope) {
    boolean first = density == state.density;
    terms.reconstructFluxes(density, slope);
    fluid.currents.tally(field, density, 0.5, first);
    fluid.timer.lap("face densities");
    continuity.advance(density, dt, newDensity);
    if (!first) {
      averageWithStart(newDensity);
    }
    boolean positive = continuity.admit(newDensity);
    fluid.timer.lap("density");
    return positive;
  }

  private void averageWithStart(double[] density) {
    double[] start = state.density;
    for (int span = 0; span < domain.cells.count(); span++) {
      for (int c = domain.cells.start(span), end = domain.cells.end(span); c < end; c++) {
        density[c] = 0.5 * (density[c] + start[c]);
      }
    }
  }

  /** One stage of the momentum balance, pushed by a potential and the density it belongs to. */
  private void updateVelocity(
      double dt, double[] density, double[] phi, boolean last, Scratch.Loan loan) {
    MusclTerms.Finish finish = (strip, d, sum) -> finishStage(strip, d, dt, last, sum);
    for (int d = 0; d < domain.dimensions; d++) {
      domain.faces[d].copy(terms.momentum(d, density, phi, loan, finish), state.velocity[d]);
    }
  }

  /** Turns the rate into the new velocity. The last stage averages momentum with the start's. */
  private void finishStage(Strip strip, int d, double dt, boolean last, double[] sum) {
    double[] u = strip.own(state.velocity[d]);
    double[] dual = strip.dual(strip.below(newDensity, d), strip.own(newDensity), d);
    double step = dt;
    if (last) {
      double[] first = strip.own(startVelocity[d]);
      double[] firstDual = strip.dual(strip.below(state.density, d), strip.own(state.density), d);
      for (int i = 0; i < strip.count; i++) {
        sum[i] = dt * sum[i] + firstDual[i] * (first[i] - u[i]);
      }
      step = 0.5;
    }
    for (int i = 0; i < strip.count; i++) {
      sum[i] = u[i] + step * sum[i] / dual[i];
    }
  }

  private static void copy(double[][] from, double[][] to) {
    for (int d = 0; d < from.length; d++) {
      System.arraycopy(from[d], 0, to[d], 0, from[d].length);
    }
  }
}
