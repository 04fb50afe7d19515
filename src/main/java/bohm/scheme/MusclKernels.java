package bohm.scheme;

import bohm.fluid.VanLeer;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Spans;
import bohm.grid.VectorApi;

/**
 * The loops of {@link MusclTerms} and {@link MusclScheme}, which read the fields in place. They
 * reconstruct with van Leer's limited slopes and keep none, which costs less than a pass over
 * memory would.
 *
 * <p>Slopes are taken by index, not by distance, so an edge value lies between its neighbours on
 * any grid, and is second order where the spacing varies smoothly. Beside a surface they are zero.
 */
class MusclKernels {
  final Domain domain;
  final double[][] flux;

  /**
   * From the last row of edges, what the face below each loses, and what the face above it gains.
   */
  final double[] lost = new double[Spans.LONGEST + 1];

  final double[] gained = new double[Spans.LONGEST + 1];

  /** The density below which ions count ever less in the slopes of the velocity. */
  double slopeCutoff;

  /** Whether all slopes are zero, which makes a scheme first order. */
  private final boolean flat;

  MusclKernels(Domain domain, double[][] flux, boolean flat) {
    this.domain = domain;
    this.flux = flux;
    this.flat = flat;
  }

  static MusclKernels of(Domain domain, double[][] flux, boolean flat) {
    return flat
        ? new MusclKernels(domain, flux, true)
        : VectorApi.choose(
            MusclKernels.class,
            domain.block,
            () -> new MusclKernels(domain, flux, false),
            domain,
            flux);
  }

  /**
   * The weight in a slope of the velocity on a face, given the two cells whose densities decide it.
   * In a vacuum a velocity is whatever the method has left there, which must not steer the edge of
   * a beam.
   */
  private double presence(double[] density, int c, int below) {

    double ions = density[c] + density[below];
    return ions < slopeCutoff ? ions * (1 / slopeCutoff) : 1;
  }

  /** The mass flux on a strip of faces across axis d. */
  void flux(Strip strip, int d, double[] density, double[] u) {
    int s = domain.block.stride(d);
    int open = flat ? 0 : 1 << (Domain.OPEN + d);
    byte[] flags = domain.flags;
    double[] result = flux[d];
    for (int c = strip.start, end = c + strip.count; c < end; c++) {
      double jump = density[c] - density[c - s];
      result[c] =
          u[c]
              * (u[c] > 0
                  ? density[c - s]
                      + ((flags[c - s] & open) == 0
                          ? 0
                          : VanLeer.halfSlope(density[c - s] - density[c - 2 * s], jump))
                  : density[c]
                      - ((flags[c + s] & open) == 0
                          ? 0
                          : VanLeer.halfSlope(jump, density[c + s] - density[c])));
    }
  }

  /**
   * Takes the lower edges, along another axis e, of the dual cells of a row of faces across axis d.
   * Mass carries the velocity reconstructed on the side that it comes from.
   *
   * @param share of each dual cell that lies below its face
   */
  void edgesAcross(
      int start, int count, int d, int e, double[] u, double[] density, double[] share) {
    int s = domain.block.stride(e);
    int back = domain.block.stride(d);
    int open = flat ? 0 : 1 << (Domain.OPEN + d);
    byte[] flags = domain.flags;
    double[] through = flux[e];
    for (int i = 0, c = start; i < count; i++, c++) {
      double mass = share[i] * through[c - back] + (1 - share[i]) * through[c];
      double jump = u[c] - u[c - s];
      int both = flags[c - s] & flags[c] & open;
      double rise =
          mass > 0
              ? ((both & flags[c - 2 * s]) == 0
                  ? 0
                  : VanLeer.halfSlope(
                      (u[c - s] - u[c - 2 * s]) * presence(density, c - 2 * s, c - 2 * s - back),
                      jump))
              : jump
                  - ((both & flags[c + s]) == 0
                      ? 0
                      : VanLeer.halfSlope(
                          (u[c + s] - u[c]) * presence(density, c + s, c + s - back), jump));
      lost[i] = mass * rise;
      gained[i] = mass * (rise - jump);
    }
  }

  /**
   * The same along d, where the edges are the centres of cells, with twice the values.
   *
   * <p>It adds the pressure that an acoustic Riemann solver would, for the jump between the two
   * velocities reconstructed there. Upwinding alone vanishes with the velocity, and would leave
   * ripples behind a shock that brings the plasma to rest. In smooth flow the jump is third order.
   * It is weighted by the least density around, and is zero beside a surface.
   */
  void edgesAlong(int start, int count, int d, double[] u, double[] density) {
    int s = domain.block.stride(d);
    int open = flat ? 0 : 1 << (Domain.OPEN + d);
    byte[] flags = domain.flags;
    double[] through = flux[d];
    for (int i = 0, c = start; i < count; i++, c++) {
      double mass = through[c - s] + through[c];
      double below = presence(density, c - 2 * s, c - 2 * s);
      double above = presence(density, c, c);
      double jump = u[c] - u[c - s];
      double lower =
          (flags[c - s] & open) == 0
              ? 0
              : VanLeer.halfSlope((u[c - s] - u[c - 2 * s]) * below, jump);
      double upper =
          (flags[c] & open) == 0 ? jump : jump - VanLeer.halfSlope((u[c + s] - u[c]) * above, jump);
      double stress =
          (flags[c - s] & flags[c] & open) == 0
              ? 0
              : lesser(lesser(density[c - 2 * s], density[c - s]), density[c])
                  * (upper - lower)
                  * (below * above);
      double rise = mass > 0 ? lower : upper;
      lost[i] = mass * rise - stress;
      gained[i] = mass * (rise - jump) - stress;
    }
  }

  /**
   * Adds to some rates what a strip gains at its lower edges along axis e, from a place in an array
   * on, less what it has just lost at the upper.
   */
  void addEdges(
      Strip strip,
      int e,
      double[] gains,
      int from,
      double[] lowerWeight,
      double[] upperWeight,
      double[] before,
      double[] after) {
    int along = e == 0 ? 1 : 0;
    for (int i = 0, m = strip.position(e); i < strip.count; i++, m += along) {
      after[i] = before[i] + (lowerWeight[m] * gains[from + i] - upperWeight[m] * lost[i + along]);
    }
  }

  /**
   * Adds the force to the rates on a strip of faces. The log mean makes it a gradient in the
   * quasineutral limit, as shocks need.
   */
  double[] push(Strip strip, int d, double[] density, double[] phi, double[] rates) {
    double[] pushed = strip.logMean(density, d);
    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    int s = domain.block.stride(d);
    for (int i = 0, c = strip.start; i < strip.count; i++, c++) {
      pushed[i] = rates[i] - pushed[i] * ((phi[c] - phi[c - s]) * inverseDistance[i]);
    }
    return pushed;
  }

  /**
   * Turns such rates into the velocity after a stage of Heun's method. The last averages momentum
   * with the start's.
   */
  void finishStage(Strip strip, int d, MusclScheme.Stage stage, double[] rates, double[] result) {
    double[] share = strip.metric(domain.metrics[d].lowerShare, d, 0);
    double[] u = stage.state().velocity[d];
    double[] density = stage.density();
    double[] first = stage.state().density;
    int s = domain.block.stride(d);
    for (int i = 0, c = strip.start; i < strip.count; i++, c++) {
      double change = stage.dt() * rates[i];
      if (stage.last()) {
        change =
            (change
                    + (share[i] * first[c - s] + (1 - share[i]) * first[c])
                        * (stage.startVelocity()[d][c] - u[c]))
                * 0.5;
      }
      result[c] =
          density[c] > stage.state().vacuumDensity || density[c - s] > stage.state().vacuumDensity
              ? u[c] + change / (share[i] * density[c - s] + (1 - share[i]) * density[c])
              : 0;
    }
  }

  private static double lesser(double a, double b) {
    return b < a ? b : a;
  }
}
