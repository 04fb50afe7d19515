package bohm.fluid;

import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Spans;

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
  private final Convection convection;
  private final Slopes slopes;
  private final double[][] startVelocity;

  /** The density after the first stage, and then after the second. */
  private double[] newDensity;

  MusclScheme(Fluid fluid) {
    this.fluid = fluid;
    domain = fluid.domain;
    state = fluid.state;
    continuity = fluid.continuity;
    convection = new Convection(domain, continuity.flux);
    slopes = new Slopes(domain);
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
      fluid.surfaces.accelerate(dt, field, field.potential(), true);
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
    fluid.surfaces.accelerate(dt, field, phi, true);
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
    reconstructFluxes(density, slope);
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

  private void reconstructFluxes(double[] density, double[] slope) {
    for (int d = 0; d < domain.dimensions; d++) {
      slopes.ofCells(density, d, slope);
      for (int span = 0; span < domain.fluxFaces[d].count(); span++) {
        reconstructFluxes(domain.strip.select(domain.fluxFaces[d], span), density, slope, d);
      }
    }
    fluid.surfaces.setFluxes(density, continuity.flux);
  }

  private void reconstructFluxes(Strip strip, double[] density, double[] slope, int d) {
    double[] lower = strip.below(density, d);
    double[] upper = strip.own(density);
    double[] lowerSlope = strip.below(slope, d);
    double[] upperSlope = strip.own(slope);
    double[] u = strip.own(state.velocity[d]);
    for (int i = 0; i < strip.count; i++) {
      double forward = 0.5 * (u[i] + Math.abs(u[i]));
      u[i] = forward * (lower[i] + lowerSlope[i]) + (u[i] - forward) * (upper[i] - upperSlope[i]);
    }
    strip.store(u, continuity.flux[d]);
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
    double[] slope = loan.first();
    double[] rate = loan.second();
    for (int d = 0; d < domain.dimensions; d++) {
      Spans faces = domain.faces[d];
      // The component's own axis comes last, so that its slopes are still there for the stress.
      for (int turn = 1; turn <= domain.dimensions; turn++) {
        int e = (d + turn) % domain.dimensions;
        slopes.ofFaces(state.velocity[d], d, e, slope);
        for (int span = 0; span < faces.count(); span++) {
          Strip strip = domain.strip.select(faces, span);
          double[] sum = turn == 1 ? strip.filled(0) : strip.own(rate);
          convection.addReconstructed(strip, d, e, state.velocity[d], slope, sum);
          if (e == d) {
            addShockStress(strip, d, density, slope, sum);
            addForce(strip, d, density, phi, sum);
            finishStage(strip, d, dt, last, sum);
          }
          strip.store(sum, rate);
        }
      }
      faces.copy(rate, state.velocity[d]);
    }
  }

  /**
   * The pressure that an acoustic Riemann solver would add for the jump between the two velocities
   * reconstructed at a cell's centre. Upwinding alone vanishes with the velocity, and would leave
   * ripples behind a shock that brings the plasma to rest. In smooth flow the jump is third order.
   * It is weighted by the least density around, which is zero beside a surface.
   */
  private void addShockStress(Strip strip, int d, double[] density, double[] slope, double[] sum) {
    int stride = domain.block.stride(d);
    int first = strip.mark();
    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    int mark = strip.mark();
    for (int cell = -stride; cell <= 0; cell += stride) {
      double[] jump = strip.shifted(state.velocity[d], cell + stride);
      double[] lower = strip.shifted(state.velocity[d], cell);
      double[] lowerSlope = strip.shifted(slope, cell);
      double[] upperSlope = strip.shifted(slope, cell + stride);
      double weight = cell < 0 ? -0.5 : 0.5;
      for (int i = 0; i < strip.count; i++) {
        jump[i] =
            weight * inverseDistance[i] * (jump[i] - lower[i] - (lowerSlope[i] + upperSlope[i]));
      }
      double[] below = strip.shifted(density, cell - stride);
      double[] own = strip.shifted(density, cell);
      double[] above = strip.shifted(density, cell + stride);
      for (int i = 0; i < strip.count; i++) {
        sum[i] += Math.min(own[i], Math.min(below[i], above[i])) * jump[i];
      }
      strip.giveBack(mark);
    }
    strip.giveBack(first);
  }

  /** The log mean makes the force a gradient in the quasineutral limit, as shocks need. */
  private static void addForce(Strip strip, int d, double[] density, double[] phi, double[] sum) {
    double[] pushed = strip.logMean(density, d);
    double[] gradient = strip.gradient(phi, d);
    for (int i = 0; i < strip.count; i++) {
      sum[i] -= pushed[i] * gradient[i];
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
