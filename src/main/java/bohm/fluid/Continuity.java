package bohm.fluid;

import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.Strip;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.model.Problem;

/** The mass balance. Densities come from fluxes alone, so mass is conserved to rounding. */
public final class Continuity {
  private double[][] flux = {};

  private final Domain domain;

  /**
   * Momentum is convected by the fluxes of the next cell at most, so they need one layer of ghosts.
   */
  private final Halo fluxHalo;

  private double[] checked = {};
  private boolean unsound;

  private final State state;
  private final SourceTerms sources;

  /** Whether the last step was refused. */
  boolean refused;

  Continuity(Domain domain, State state, SourceTerms sources) {
    this.sources = sources;
    this.state = state;
    this.domain = domain;
    fluxHalo = Halo.ofLayers(domain.world, domain.partition, domain.block, 1, domain::ionsWrap);
  }

  /**
   * For each axis, the mass flux per unit area on the faces. A fluid that is advanced on another
   * block never asks for it, and so saves its memory.
   */
  public double[][] flux() {
    if (flux.length == 0) {
      flux = domain.block.vectors();
    }
    return flux;
  }

  /** Sets {@code result = start + dt (births - div(flux))} in the owned cells. */
  public void advance(double[] start, double dt, double[] result) {
    for (int span = 0; span < state.region.cells.count(); span++) {
      Strip strip = domain.strip.select(state.region.cells, span);
      double[] divergence = strip.divergence(flux());
      double[] row = strip.own(start);
      for (int i = 0; i < strip.count; i++) {
        row[i] -= dt * divergence[i];
      }
      sources.addBirths(strip, dt, row);
      strip.store(row, result);
    }
  }

  /**
   * Collective. Raises the densities to the floor, and fills their ghosts along with those of the
   * fluxes.
   *
   * @param last whether this is a step's last stage, which reports the faults of the earlier stages
   *     too
   * @return false if in a last stage a cell's density has been negative or NaN
   */
  public boolean admit(double[] density, boolean last) {
    Spans cells = state.region.cells;
    for (int span = 0; span < cells.count(); span++) {
      unsound |= !raiseToFloor(density, cells.start(span), cells.end(span));
    }
    checked = density;
    if (last) {
      refused = domain.world.any(unsound);
      unsound = false;
      if (refused) {
        return false;
      }
    }
    domain.halo.exchange(density);
    fluxHalo.exchange(flux());
    return true;
  }

  /**
   * Collective. The highest rate at which the last fluxes change a cell's density, relative to
   * that.
   *
   * @param least the net current into a cell below which it does not count
   */
  public double fastestFilling(double[] density, double least) {
    double fastest = 0;
    for (int span = 0; span < domain.cells.count(); span++) {
      Strip strip = domain.strip.select(domain.cells, span);
      double[] divergence = strip.divergence(flux());
      sources.addBirths(strip, -1, divergence);
      double[] measure = strip.metric(domain.metrics[0].measure, 0, 0);
      double across = Metrics.across(domain.metrics, domain.cells, span);
      for (int i = 0; i < strip.count; i++) {
        if (Math.abs(divergence[i]) * measure[i] * across > least) {
          fastest = Math.max(fastest, Math.abs(divergence[i]) / density[strip.start + i]);
        }
      }
    }
    return domain.world.largest(fastest);
  }

  /** Collective. Where the density last refused was lowest. */
  public Point emptiest() {
    return Faults.worst(domain, c -> -checked[c]);
  }

  private static boolean raiseToFloor(double[] density, int start, int end) {
    boolean sound = true;
    for (int c = start; c < end; c++) {
      if (!(density[c] >= Problem.VACUUM)) {
        // A vacuum cell that overshoots by less than the floor loses nothing that is counted.
        if (density[c] > -Problem.VACUUM) {
          density[c] = Problem.VACUUM;
        } else {
          sound = false;
        }
      }
    }
    return sound;
  }
}
