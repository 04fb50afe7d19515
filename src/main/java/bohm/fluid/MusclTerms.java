package bohm.fluid;

import bohm.elliptic.Scratch;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Spans;
import bohm.model.SchemeKind;

/**
 * The terms of {@link MusclScheme} in space, within a fluid's {@link Reach}: what a step in time
 * and a sweep towards the steady state have in common.
 */
final class MusclTerms {
  private final Fluid fluid;
  private final Domain domain;
  private final State state;
  private final Convection convection;
  private final Slopes slopes;

  /**
   * Without slopes, these are the terms that {@link UpwindScheme} has in the limit of short steps.
   */
  final boolean firstOrder;

  /**
   * Turns the rates of change of momentum on a strip of faces across axis d into what is stored.
   */
  @FunctionalInterface
  interface Finish {
    void apply(Strip strip, int d, double[] rates);
  }

  MusclTerms(Fluid fluid) {
    this.fluid = fluid;
    domain = fluid.domain;
    state = fluid.state;
    firstOrder = fluid.problem.numerics().scheme() == SchemeKind.UPWIND;
    convection = new Convection(domain, fluid.continuity.flux);
    slopes = new Slopes(domain, state, firstOrder);
  }

  /** Sets the mass fluxes of a density, with room for its slopes. */
  void reconstructFluxes(double[] density, double[] slope) {
    for (int d = 0; d < domain.dimensions; d++) {
      slopes.ofCells(density, d, slope);
      Spans faces = state.reach.fluxFaces[d];
      for (int span = 0; span < faces.count(); span++) {
        reconstructFluxes(domain.strip.select(faces, span), density, slope, d);
      }
    }
    fluid.surfaces.setFluxes(density, fluid.continuity.flux);
  }

  /**
   * The momentum balance across axis d, pushed by a potential and the density that it belongs to.
   * It reads no other component of the velocity.
   *
   * @return the loan's second array, with the finished values on the faces
   */
  double[] momentum(int d, double[] density, double[] phi, Scratch.Loan loan, Finish finish) {
    double[] slope = loan.first();
    double[] rate = loan.second();
    Spans faces = state.reach.faces[d];
    // The component's own axis comes last, so that its slopes are still there for the stress.
    for (int turn = 1; turn <= domain.dimensions; turn++) {
      int e = (d + turn) % domain.dimensions;
      slopes.ofFaces(state.velocity[d], d, e, slope);
      for (int span = 0; span < faces.count(); span++) {
        Strip strip = domain.strip.select(faces, span);
        double[] sum = turn == 1 ? strip.filled(0) : strip.own(rate);
        convection.addReconstructed(strip, d, e, state.velocity[d], slope, sum);
        if (e == d) {
          if (firstOrder) {
            addUpwindForce(strip, d, density, phi, sum);
          } else {
            addShockStress(strip, d, density, slope, sum);
            addForce(strip, d, density, phi, sum);
          }
          finish.apply(strip, d, sum);
        }
        strip.store(sum, rate);
      }
    }
    return rate;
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
    strip.store(u, fluid.continuity.flux[d]);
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

  private void addUpwindForce(Strip strip, int d, double[] density, double[] phi, double[] sum) {
    double[] force = strip.logMean(density, d);
    double[] u = strip.own(state.velocity[d]);
    double[] flux = UpwindScheme.upwindFlux(strip, strip.below(density, d), strip.own(density), u);
    UpwindScheme.toForce(strip, force, flux, u, strip.gradient(phi, d));
    for (int i = 0; i < strip.count; i++) {
      sum[i] -= force[i];
    }
  }
}
