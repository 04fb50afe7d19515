package bohm.results;

import bohm.elliptic.Elementary;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceFace;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How far a sheath reaches back to the inflows of plasma that have no given potential. The ions
 * then start below the plasma's potential, by the logarithm of their density over the electrons',
 * and lack that energy. It holds sums for one state, or their integrals over time.
 */
public final class InflowSheath {
  /**
   * Ions that start this many electron temperatures too low enter the sheath of a biased surface.
   * That of a floating wall beside the inflow is less deep, even for xenon.
   */
  private static final double SHEATH_DEPTH = 6;

  /** The share of an inflow's current that may do so. */
  private static final double IN_SHEATH = 0.1;

  // The sums of each side.
  private static final int CURRENT = 0;
  private static final int DEEP_CURRENT = 1;
  private static final int LACKING_POWER = 2;
  private static final int SUMS = 3;

  /** Those of the sides in turn, and last their whole current times the greatest depth. */
  public final double[] sums;

  private final Plasma plasma;
  private final List<Surface> sides;

  /** With sums of zero. */
  public InflowSheath(Plasma plasma) {
    this.plasma = plasma;
    sides = plasma.problem.sides();
    sums = new double[SUMS * sides.size() + 1];
  }

  /**
   * Collective. That of the present state, given its currents and its ions' density. It is empty
   * while the ions still fill a vacuum, and have yet to screen the inflow.
   */
  public static InflowSheath of(
      Plasma plasma, List<SurfaceCurrent> currents, IntToDoubleFunction density) {
    InflowSheath sheath = new InflowSheath(plasma);
    double leaving = currents.stream().mapToDouble(SurfaceCurrent::leaving).sum();
    if (leaving > 0.5 * SurfaceFigures.inflow(currents)) {
      sheath.measure(density);
    }
    return sheath;
  }

  private void measure(IntToDoubleFunction density) {
    int last = sums.length - 1;
    Reduction all = new Reduction(last, 1);
    for (SurfaceFace face : plasma.ions.inflows.faces) {
      double current = face.ownsCell ? plasma.ions.inflowCurrent(face) : 0;
      if (current > 0) {
        double depth = depth(face, density);
        all.add(SUMS * face.surface + CURRENT, current);
        all.add(SUMS * face.surface + DEEP_CURRENT, depth > SHEATH_DEPTH ? current : 0);
        all.add(SUMS * face.surface + LACKING_POWER, current * depth);
        all.offer(0, depth);
      }
    }
    all.reduce(plasma.domain.world);
    Arrays.setAll(sums, n -> n < last ? all.sum(n) : 0);
    sums[last] = total(CURRENT) * Math.max(0, all.maximum(0));
  }

  /**
   * Adds a state that has lasted for a time. On a side that lies within a sheath, all ions count as
   * deep.
   */
  public void add(InflowSheath state, double time) {
    for (int s = 0; s < sides.size(); s++) {
      double entered = time * state.sums[SUMS * s + CURRENT];
      sums[SUMS * s + CURRENT] += entered;
      sums[SUMS * s + DEEP_CURRENT] += state.isDeep(s) ? entered : 0;
      sums[SUMS * s + LACKING_POWER] += time * state.sums[SUMS * s + LACKING_POWER];
    }
    sums[sums.length - 1] += time * state.sums[sums.length - 1];
  }

  /** The share of all the ions that start deep within a sheath. */
  public double deepShare() {
    return total(CURRENT) > 0 ? total(DEEP_CURRENT) / total(CURRENT) : 0;
  }

  /**
   * This sheath, if it is shallow.
   *
   * @throws ProblemException if an inflow lies within it
   */
  public InflowSheath requireShallow() {
    for (int s = 0; s < sides.size(); s++) {
      if (isDeep(s)) {
        throw new ProblemException(
            "boundary." + sides.get(s).name(),
            "the sheath reaches back to "
                + sides.get(s).name()
                + ", so the ions start below the plasma's potential, and gain too little energy",
            null,
            "move that side back into the plasma, or give it a potential if they come as a beam");
      }
    }
    return this;
  }

  private boolean isDeep(int side) {
    return sums[SUMS * side + DEEP_CURRENT] > IN_SHEATH * sums[SUMS * side + CURRENT];
  }

  /** What the ions lack. */
  public InflowErrors errors() {
    return errors(1, 0);
  }

  /**
   * The same taken a number of times, if each ion that starts deep within a sheath lacks a further
   * fall.
   */
  public InflowErrors errors(double times, double fall) {
    double charge =
        plasma.problem.composition().supplied().stream()
            .mapToDouble(Species::charge)
            .max()
            .orElse(1);
    double further = fall * total(DEEP_CURRENT);
    return total(CURRENT) > 0
        ? new InflowErrors(
            times * charge * (total(LACKING_POWER) + further),
            times * charge * (sums[sums.length - 1] + further) / total(CURRENT))
        : InflowErrors.NONE;
  }

  private double total(int sum) {
    return IntStream.range(0, sides.size()).mapToDouble(s -> sums[SUMS * s + sum]).sum();
  }

  /** How far below the plasma the ions of a face start; zero for a beam. */
  private double depth(SurfaceFace face, IntToDoubleFunction density) {
    Point velocity = plasma.ions.inflows.velocity(face);
    double energy = 0.5 * velocity.dot(velocity);
    double ions = Math.min(plasma.ions.inflowDensity(face), density.applyAsDouble(face.cell));
    double phi = plasma.field.potential()[face.cell];
    double screening =
        plasma.field.background.electrons(face.cell, phi)
            + Math.max(0, plasma.field.background.others(face.cell, phi));
    if (plasma.field.surfaces.isGiven(face)
        || energy >= PlasmaCheck.BEAM_ENERGY
        || ions <= screening) {
      return 0;
    }
    // Far down a sheath the electrons' density is rounded to zero.
    return screening > 1e-30 * ions
        ? Elementary.log(ions / screening)
        : Math.max(Elementary.log(1e30), Elementary.log(ions) - phi);
  }
}
