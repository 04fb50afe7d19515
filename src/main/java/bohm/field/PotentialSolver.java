package bohm.field;

import bohm.elliptic.Contacts;
import bohm.elliptic.Elementary;
import bohm.elliptic.Newton;
import bohm.elliptic.Stencil;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.ProblemException;
import bohm.geometry.Strip;
import bohm.grid.Block;
import bohm.grid.Halo;
import bohm.grid.Spans;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;

/** The Poisson-Boltzmann problem of each step, started from a guess extrapolated in time. */
public final class PotentialSolver {
  /** How far the guess may rise where there are electrons: beyond it, exp runs away. */
  private static final double LARGEST_RISE = 0.5;

  public final Stencil stencil;
  public final Newton newton;

  /** The potentials of the last step and of the one before, and their times; NaN if unknown. */
  public final double[][] earlier;

  public final double[] earlierTime = {Double.NaN, Double.NaN};

  private final Domain domain;
  private final double tolerance;

  /** The square of the Debye length. */
  public final double permittivity;

  double[] present;
  private final Halo halo;

  /** Without a bias, the potential cannot fall below the logarithm of a vacuum's density. */
  private final double lowest;

  PotentialSolver(Domain domain, Problem problem, Contacts contacts) {
    this.domain = domain;
    tolerance = problem.numerics().tolerance();
    permittivity = problem.debyeLength() * problem.debyeLength();
    present = domain.block.doubles();
    Block block = domain.block;
    stencil = Stencil.of(block, contacts);
    boolean biased =
        problem.surfaces().stream()
            .anyMatch(surface -> surface.potential() instanceof PotentialBoundary.Fixed);
    lowest = biased ? Double.NEGATIVE_INFINITY : Elementary.log(Problem.VACUUM);

    for (int d = 0; d < domain.dimensions; d++) {
      int bit = Domain.COUPLED + d;
      Spans faces = new Spans(block, domain.withUpperFaces(d), c -> domain.has(c, bit));
      for (int span = 0; span < faces.count(); span++) {
        Strip strip = domain.strip.select(faces, span);
        setConductances(strip, d, strip.filled(0));
      }
    }
    newton = new Newton(domain.world, domain.grid, domain.partition, stencil, domain.cells);
    earlier = new double[][] {block.doubles(), block.doubles()};
    halo =
        Halo.ofFaces(domain.world, domain.partition, block, d -> domain.grid.axis(d).isPeriodic());
  }

  /**
   * Gives a strip of faces across axis d the coefficient {@code eps^2} plus an addition, which is
   * lost.
   */
  public void setConductances(Strip strip, int d, double[] addition) {

    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    double[] area = strip.metric(strip.areaAlongX(d), 0, 0);
    double across = strip.areaAcross(d);
    for (int i = 0; i < strip.count; i++) {
      addition[i] = (permittivity + addition[i]) * (area[i] * across * inverseDistance[i]);
    }
    strip.store(addition, stencil.conductance[d]);
  }

  /** Collective. Solves for the present potential, from quasineutrality. */
  public void solveInitial(double[] density) {
    Spans cells = domain.cells;
    for (int span = 0; span < cells.count(); span++) {
      for (int c = cells.start(span); c < cells.end(span); c++) {
        present[c] = Elementary.log(density[c]);
      }
    }
    solve(present, density);
  }

  /**
   * Collective. The potential at a later time, in the array of the oldest one. The present one
   * stays until {@link #accept}.
   */
  public double[] solve(double now, double time, double[] source) {
    // Newton's form of the parabola through the last three potentials, or of fewer.

    double slope = 0;
    double bend = 0;
    double ratio = 0;
    if (!Double.isNaN(earlierTime[0])) {
      slope = (time - now) / (now - earlierTime[0]);
      if (!Double.isNaN(earlierTime[1]) && slope < 4) {
        bend = slope * (time - earlierTime[0]) / (now - earlierTime[1]);
        ratio = (now - earlierTime[0]) / (earlierTime[0] - earlierTime[1]);
      }
      slope = Math.min(slope, 4);
    }
    for (int span = 0; span < domain.cells.count(); span++) {
      extrapolate(domain.cells.start(span), domain.cells.end(span), slope + bend, bend * ratio);
    }
    earlierTime[1] = Double.NaN;
    solve(earlier[1], source);
    return earlier[1];
  }

  /** Makes the last solution the present potential, in place of that of the given time. */
  public void accept(double replacedTime) {
    double[] solved = earlier[1];
    earlier[1] = earlier[0];
    earlier[0] = present;
    present = solved;
    earlierTime[1] = earlierTime[0];
    earlierTime[0] = replacedTime;
  }

  /** Collective. Fills the ghosts of the present potential. */
  public void exchange() {
    halo.exchange(present);
  }

  private void extrapolate(int start, int end, double lastWeight, double olderWeight) {
    double[] phi = present;
    double[] last = earlier[0];
    double[] older = earlier[1];
    for (int c = start; c < end; c++) {
      double change = lastWeight * (phi[c] - last[c]);
      if (olderWeight != 0) {
        change -= olderWeight * (last[c] - older[c]);
      }
      double guess = phi[c] + change;
      if (change > LARGEST_RISE) {
        guess = Math.min(guess, Math.max(phi[c] + LARGEST_RISE, Newton.NO_ELECTRONS));
      }
      older[c] = guess < lowest ? lowest : guess;
    }
  }

  private void solve(double[] phi, double[] source) {
    if (!newton.solve(phi, source, tolerance)) {
      throw new ProblemException(
          "numerics.tolerance",
          "the potential solver did not converge",
          Faults.worst(domain, newton::unsettled),
          "look for an extreme potential or density there, ramp the potentials up from 0, give a box that is nearly empty a potential on one side, or loosen numerics.tolerance");
    }
  }
}
