package bohm.scheme;

import bohm.geometry.Domain;
import bohm.geometry.Strip;

/**
 * The convection of momentum over dual cells, for a strip of faces across axis d.
 *
 * <p>The dual fluxes are means of the primal ones, so dual cells obey a mass balance of their own.
 * Subtracting it leaves the paper's velocity form, the sum of {@code -F (u_edge - u) / |D|}: as
 * conservative as the momentum form, but it keeps a uniform velocity exactly, even in a vacuum.
 */
class Convection {
  /** By d, and then the lower and upper edge along each axis in turn. */
  private final DualEdge[][] edges;

  Convection(Domain domain, double[][] flux) {
    edges = new DualEdge[domain.dimensions][2 * domain.dimensions];
    for (int d = 0; d < edges.length; d++) {
      for (int n = 0; n < edges[d].length; n++) {
        edges[d][n] = new DualEdge(domain, flux[n / 2], d, n / 2, 2 * (n % 2) - 1);
      }
    }
  }

  /** Adds to a rate of change of momentum what the upwind velocities bring in along every axis. */
  void addUpwind(Strip strip, int d, double[] u, double[] rate) {
    for (int n = 0; n < edges[d].length; n += 2) {
      addUpwind(edges[d][n], edges[d][n + 1], strip, u, rate);
    }
  }

  /** Mass that enters brings the velocity of the face beyond. */
  void addUpwind(DualEdge lower, DualEdge upper, Strip strip, double[] u, double[] rate) {
    addUpwind(lower, strip, u, rate);
    addUpwind(upper, strip, u, rate);
  }

  private static void addUpwind(DualEdge edge, Strip strip, double[] u, double[] rate) {
    double one = DualEdge.across(edge.firstFactor, strip);
    double other = DualEdge.across(edge.secondFactor, strip);
    for (int i = 0; i < strip.count; i++) {
      int c = strip.start + i;
      int m = strip.position(0) + i;
      double inflow =
          edge.firstFactor[0][m] * one * edge.flux[c + edge.first]
              + edge.secondFactor[0][m] * other * edge.flux[c + edge.second];
      rate[i] += (inflow + Math.abs(inflow)) * 0.5 * (u[c + edge.beyond] - u[c]);
    }
  }
}
