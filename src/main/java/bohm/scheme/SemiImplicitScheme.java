package bohm.scheme;

import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.fluid.Continuity;
import bohm.fluid.Fluid;
import bohm.fluid.State;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Spans;
import bohm.grid.VectorApi;
import bohm.parallel.PhaseTimer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The semi-implicit MAC scheme of Arun and Ghorai. With {@code Q = eta dt grad phi'}:
 *
 * <pre>
 *   (rho' - rho) / dt + div(rho_face u - Q) = 0
 *   (rho_D' u' - rho_D u) / dt + convection = -rho_force grad phi' + grad Lambda
 *   -eps^2 laplace phi' = rho' - exp(phi')
 * </pre>
 *
 * <p>The first equation put into the last leaves one problem for {@code phi'}, and the rest is
 * explicit. The two subclasses choose rho_face, eta, rho_force and the weight of Lambda. In their
 * methods, {@code lower} and {@code upper} are the densities on either side of a strip of faces.
 */
abstract sealed class SemiImplicitScheme implements Scheme permits PublishedScheme, UpwindScheme {
  /** The paper asks for more than 5/4. */
  static final double ETA_FACTOR = 1.3;

  final Fluid fluid;
  final Domain domain;
  final State state;

  /** The density that the explicit fluxes alone would give: the source of the potential. */
  private final double[] predicted;

  private final Continuity continuity;
  final Convection convection;

  /**
   * The plasma cells beside the owned faces, and the places of the active region that gave them.
   */
  private Spans ring;

  private @Nullable Spans ringPlaces;

  /** Only a stabiliser, so single precision does; both of its uses take the same rounded value. */
  final float[][] eta;

  double[] newDensity;

  SemiImplicitScheme(Fluid fluid) {
    this.fluid = fluid;
    domain = fluid.domain;
    state = fluid.state;
    continuity = fluid.continuity;
    double[][] flux = continuity.flux();
    convection =
        VectorApi.choose(
            Convection.class, domain.block, () -> new Convection(domain, flux), domain, flux);
    Block block = domain.block;
    ring = domain.cells;
    eta =
        fluid.problem.composition().species().size() == 1
            ? fluid.stencil.addition()
            : new float[domain.dimensions][block.size()];
    predicted = block.doubles();
    newDensity = block.doubles();
  }

  /** {@code rho_face u}. */
  abstract double[] massFlux(Strip strip, double[] lower, double[] upper, double[] u);

  /** Changes eta, which comes as the paper's {@code 1.3 rho_sigma^2 / rho_D}. */
  abstract void limitEta(Strip strip, double[] lower, double[] upper, double[] eta);

  /** {@code rho_force grad phi'} on a strip of faces across axis d. */
  abstract double[] force(
      Strip strip, int d, double[] newLower, double[] newUpper, double[] u, double[] gradient);

  /** The factor of {@code dt div u} in Lambda, in a strip of cells. */
  abstract double[] lambdaWeight(Strip strip);

  @Override
  public final boolean predict(ElectricField field, double dt, double newTime) {
    PhaseTimer timer = fluid.timer;
    if (state.region.shrink(fluid)) {
      System.arraycopy(state.density, 0, newDensity, 0, newDensity.length);
      System.arraycopy(state.density, 0, predicted, 0, predicted.length);
      Arrays.stream(eta).forEach(component -> Arrays.fill(component, 0));
    }
    explicitFluxes(dt);
    fluid.surfaces.setFluxes(state.density, continuity.flux());
    fluid.currents.tally(field, state.density, 1, true);
    timer.lap("face densities");

    continuity.advance(state.density, dt, predicted);
    timer.lap("predicted density");

    fluid.surfaces.inflows.moveTo(newTime);
    return true;
  }

  @Override
  public final double[] source() {
    return predicted;
  }

  @Override
  public final boolean admit(double[] phi, double dt) {
    stabiliseFluxes(dt, phi);
    continuity.advance(state.density, dt, newDensity);
    boolean positive = continuity.admit(newDensity, true);
    state.region.follow(fluid, newDensity);
    fluid.timer.lap("density");
    return positive;
  }

  @Override
  public final void correct(ElectricField field, double[] phi, double dt) {
    fluid.sources.update();

    fluid.surfaces.accelerate(cell -> dt, newDensity, field, phi, false);
    try (Scratch.Loan loan = fluid.scratch.lend()) {
      computeLambda(dt, loan.first());
      updateVelocity(dt, phi, loan.first(), loan.second());
    }
    fluid.surfaces.finishVelocities(newDensity);
    fluid.timer.lap("momentum");

    newDensity = state.replaceDensity(newDensity);
    fluid.advanceTransverse(c -> state.density[c] / dt, 1);
  }

  private void explicitFluxes(double dt) {
    fluid.stencil.weigh(dt * dt);
    for (int d = 0; d < domain.dimensions; d++) {
      for (int span = 0; span < state.region.fluxFaces[d].count(); span++) {
        explicitFluxes(domain.strip.select(state.region.fluxFaces[d], span), d);
      }
    }
  }

  /**
   * The flux {@code rho_face u}, and eta, which makes the potential's coefficient {@code eps^2 +
   * eta dt^2}.
   */
  void explicitFluxes(Strip strip, int d) {
    double[] lower = strip.below(state.density, d);
    double[] upper = strip.own(state.density);
    strip.store(massFlux(strip, lower, upper, strip.own(state.velocity[d])), continuity.flux()[d]);
    double[] strength = strip.logMean(lower, upper);
    double[] dual = strip.dual(lower, upper, d);
    for (int i = 0; i < strip.count; i++) {
      strength[i] = ETA_FACTOR * strength[i] * strength[i] / dual[i];
    }
    limitEta(strip, lower, upper, strength);
    float[] kept = eta[d];
    for (int i = 0, start = strip.start; i < strip.count; i++) {
      kept[start + i] = (float) strength[i];
    }
  }

  /** Subtracts Q from the flux. */
  private void stabiliseFluxes(double dt, double[] phi) {
    for (int d = 0; d < domain.dimensions; d++) {
      for (int span = 0; span < state.region.fluxFaces[d].count(); span++) {
        stabiliseFluxes(domain.strip.select(state.region.fluxFaces[d], span), d, dt, phi);
      }
    }
  }

  void stabiliseFluxes(Strip strip, int d, double dt, double[] phi) {
    double[] gradient = strip.gradient(phi, d);
    double[] flux = continuity.flux()[d];
    float[] strength = eta[d];
    for (int i = 0, start = strip.start; i < strip.count; i++) {
      flux[start + i] -= strength[start + i] * dt * gradient[i];
    }
  }

  private void computeLambda(double dt, double[] lambda) {
    if (ringPlaces != state.region.places) {
      Box box = domain.block.box();
      ringPlaces = state.region.places;
      ring =
          ringPlaces.filter(
              Box.of(box.grown(1, domain.dimensions)::low, box::high),
              c -> domain.has(c, Domain.FLUID));
    }
    for (int span = 0; span < ring.count(); span++) {
      computeLambda(domain.strip.select(ring, span), dt, lambda);
    }
  }

  private void computeLambda(Strip strip, double dt, double[] lambda) {
    double[] divergence = strip.divergence(state.velocity);
    double[] weight = lambdaWeight(strip);
    for (int i = 0; i < strip.count; i++) {
      divergence[i] *= dt * weight[i];
    }
    strip.store(divergence, lambda);
  }

  /** A component's update reads no other component, so each is replaced in its turn. */
  private void updateVelocity(double dt, double[] phi, double[] lambda, double[] newVelocity) {
    for (int d = 0; d < domain.dimensions; d++) {
      for (int span = 0; span < state.region.faces[d].count(); span++) {
        updateVelocity(
            domain.strip.select(state.region.faces[d], span), d, dt, phi, lambda, newVelocity);
        if (fluid.sources.exist()) {
          addForces(domain.strip.select(state.region.faces[d], span), d, dt, newVelocity);
        }
      }
      setVelocity(d, newVelocity);
    }
  }

  /** Sets the velocity across an axis on the inner faces, but leaves it at rest in the vacuum. */
  private void setVelocity(int d, double[] next) {
    Spans faces = state.region.faces[d];
    double[] u = state.velocity[d];
    double vacuum = state.vacuumDensity;
    int stride = domain.block.stride(d);
    for (int span = 0; span < faces.count(); span++) {
      for (int c = faces.start(span), end = faces.end(span); c < end; c++) {
        u[c] = newDensity[c] > vacuum || newDensity[c - stride] > vacuum ? next[c] : 0;
      }
    }
  }

  private void addForces(Strip strip, int d, double dt, double[] newVelocity) {
    double[] rate = strip.filled(0);
    fluid.sources.addForces(strip, d, newDensity, rate);
    double[] dual = strip.dual(strip.below(newDensity, d), strip.own(newDensity), d);
    for (int i = 0; i < strip.count; i++) {
      newVelocity[strip.start + i] += dt * rate[i] / dual[i];
    }
  }

  void updateVelocity(
      Strip strip, int d, double dt, double[] phi, double[] lambda, double[] newVelocity) {
    double[] u = strip.own(state.velocity[d]);
    double[] rate = strip.gradient(lambda, d);
    convection.addUpwind(strip, d, state.velocity[d], rate);
    double[] newLower = strip.below(newDensity, d);
    double[] newUpper = strip.own(newDensity);
    double[] force = force(strip, d, newLower, newUpper, u, strip.gradient(phi, d));
    double[] dual = strip.dual(newLower, newUpper, d);
    for (int i = 0; i < strip.count; i++) {
      u[i] += dt * (rate[i] - force[i]) / dual[i];
    }
    strip.store(u, newVelocity);
  }
}
