package bohm.scheme;

import bohm.fluid.ActiveRegion;
import bohm.fluid.Fluid;
import bohm.fluid.State;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.model.SchemeKind;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The terms of {@link MusclScheme} in space, within a fluid's {@link ActiveRegion}: what a step in
 * time and a sweep towards the steady state have in common. Momentum is convected as {@link
 * Convection} describes.
 */
public final class MusclTerms {
  private static final double[] NO_RATES = new double[Spans.LONGEST];

  final MusclKernels kernels;

  /**
   * Without slopes, these are the terms that {@link UpwindScheme} has in the limit of short steps.
   */
  public final boolean firstOrder;

  private final Fluid fluid;
  private final Domain domain;
  private final State state;

  /** For each axis, the weight of the edges along it in the dual cells of the faces across it. */
  private final double[][] alongWeight;

  /**
   * For y and z, what the last row or plane has left for the next to gain, so that each edge is
   * computed once.
   */
  private final double[][] carried;

  /** For y and z, the strip that may lie below the present one. */
  private final int[] below = new int[3];

  /**
   * Turns the rates of change of momentum on a strip of faces across axis d, which it may change,
   * into what it stores.
   */
  @FunctionalInterface
  public interface Finish {
    void apply(Strip strip, int d, double[] rates);
  }

  public MusclTerms(Fluid fluid) {
    this.fluid = fluid;
    domain = fluid.domain;
    state = fluid.state;

    firstOrder = fluid.problem.numerics().scheme() == SchemeKind.UPWIND;
    kernels = MusclKernels.of(domain, fluid.continuity.flux(), firstOrder);
    alongWeight = new double[domain.dimensions][];
    carried = new double[domain.dimensions][];
    for (int d = 0; d < domain.dimensions; d++) {
      Metrics metrics = domain.metrics[d];
      // The face's own area, not those of the two fluxes, which on a radius would overstate u du/dr
      // by half beside the axis.
      alongWeight[d] =
          IntStream.range(0, metrics.area.length)
              .mapToDouble(m -> 0.5 * metrics.inverseDual[m] * metrics.area[m])
              .toArray();
      carried[d] = new double[domain.block.stride(d)];
    }
  }

  /** Sets the mass fluxes of a density. */
  public void reconstructFluxes(double[] density) {
    for (int d = 0; d < domain.dimensions; d++) {
      Spans faces = state.region.fluxFaces[d];
      for (int span = 0; span < faces.count(); span++) {
        kernels.flux(domain.strip.select(faces, span), d, density, state.velocity[d]);
      }
    }
    fluid.surfaces.setFluxes(density, fluid.continuity.flux());
  }

  /**
   * The momentum balance across axis d, pushed by a potential and the density that it belongs to.
   * It reads no other component of the velocity.
   */
  void momentum(int d, double[] density, double[] phi, Finish finish) {
    Spans faces = state.region.faces[d];
    Arrays.fill(below, 0);
    kernels.slopeCutoff = state.slopeCutoff;
    for (int span = 0; span < faces.count(); span++) {
      momentum(domain.strip.select(faces, span), d, density, phi, finish);
    }
  }

  private void momentum(Strip strip, int d, double[] density, double[] phi, Finish finish) {
    double[] rates = NO_RATES;

    double[] share = strip.metric(domain.metrics[d].lowerShare, d, 0);
    if (d > 0) { // The edges along x are one more than the faces.
      share[strip.count] = share[0];
    }
    for (int e = 0; e < domain.dimensions; e++) {
      double[] sum = strip.blank();
      convect(strip, d, e, density, share, rates, sum);
      rates = sum;
    }
    fluid.sources.addForces(strip, d, density, rates);
    if (firstOrder) {
      addUpwindForce(strip, d, density, phi, rates);
    }
    finish.apply(strip, d, firstOrder ? rates : kernels.push(strip, d, density, phi, rates));
  }

  private void convect(
      Strip strip,
      int d,
      int e,
      double[] density,
      double[] share,
      double[] before,
      double[] after) {
    double[] lowerWeight = e == d ? alongWeight[d] : domain.metrics[e].lowerArea;
    double[] upperWeight = e == d ? lowerWeight : domain.metrics[e].upperArea;
    if (e == 0) {
      edges(strip.start, strip.count + 1, d, e, density, share);
      kernels.addEdges(strip, e, kernels.gained, 0, lowerWeight, upperWeight, before, after);
    } else {
      int stride = domain.block.stride(e);
      int place = strip.start % stride;
      if (!liesOnAStrip(strip, d, e)) {
        edges(strip.start, strip.count, d, e, density, share);
        System.arraycopy(kernels.gained, 0, carried[e], place, strip.count);
      }
      edges(strip.start + stride, strip.count, d, e, density, share);
      kernels.addEdges(strip, e, carried[e], place, lowerWeight, upperWeight, before, after);
      System.arraycopy(kernels.gained, 0, carried[e], place, strip.count);
    }
  }

  private void edges(int start, int count, int d, int e, double[] density, double[] share) {
    if (e == d) {
      kernels.edgesAlong(start, count, d, state.velocity[d], density);
    } else {
      kernels.edgesAcross(start, count, d, e, state.velocity[d], density, share);
    }
  }

  /** Whether all the faces one place down an axis have had their turn. */
  private boolean liesOnAStrip(Strip strip, int d, int e) {
    Spans faces = state.region.faces[d];
    int first = strip.start - domain.block.stride(e);
    while (faces.end(below[e]) <= first) {
      below[e]++;
    }
    return faces.start(below[e]) <= first && faces.end(below[e]) >= first + strip.count;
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
