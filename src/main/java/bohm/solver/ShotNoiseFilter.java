package bohm.solver;

import bohm.field.ScreeningFilter;
import bohm.geometry.SurfaceFace;
import bohm.grid.Field;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Hands the particles' charge to a surface evenly, where the cells do not resolve its sheath. The
 * electrons screen a particle there until it lands, and its charge then far exceeds that of the
 * sheath. A potential that finds its own value would leap with each one, and fall far between them.
 *
 * <p>So what lands beyond the recent mean rate waits, and is released over the time in which sound
 * crosses two cells. On average nothing waits, so no backlog lands when a pulse opens the sheath. A
 * resolved sheath needs no delay, since a particle induces its charge on the surface gradually as
 * it crosses that.
 */
final class ShotNoiseFilter {
  private static final double CELLS = 2;

  /** The mean rate is that of the time in which sound crosses so many cells. */
  private static final double CELLS_OF_MEAN = 4;

  /** The weight of a face without electrons, beside one in the plasma. */
  private static final double UNTOUCHED = 1e-6;

  private static final String WAITING = "waiting_charge";
  private static final String RATE = "landing_rate";

  private final Plasma plasma;

  /** In each cell, the electrons' density. */
  private final float[] screening;

  private final Places conductors;

  /** The dielectrics beside each cell; empty if there are none. */
  private final Places dielectrics;

  /** For some places, the charge that waits and the recent mean rate. */
  private static final class Places {
    final double[] waiting;
    final double[] rate;

    Places(int count) {
      waiting = new double[count];
      rate = new double[count];
    }

    /** What a place gets in a step, which is never negative. */
    double release(int n, double landed, double dt, double delay, double width) {
      rate[n] = (rate[n] * CELLS_OF_MEAN * width + landed) / (CELLS_OF_MEAN * width + dt);
      double all = waiting[n] + landed;
      waiting[n] = Math.min(all, (all - rate[n] * dt) * delay / (delay + dt));
      return all - waiting[n];
    }
  }

  ShotNoiseFilter(Plasma plasma, ScreeningFilter filter) {
    this.plasma = plasma;
    screening = filter.screening;
    conductors = new Places(plasma.problem.surfaces().size());
    dielectrics = new Places(plasma.problem.hasDielectrics() ? plasma.block().size() : 0);
  }

  /**
   * Collective. What each surface gets in a step, given what has landed on it. A conductor's delay
   * is the mean over the faces that the plasma touches.
   */
  double[] bySurface(double[] landed, double dt) {
    Reduction sums = new Reduction(3 * landed.length, 0);
    for (SurfaceFace face : plasma.ions.faces) {
      double weight = face.ownsCell ? face.area * (screening[face.cell] + UNTOUCHED) : 0;
      sums.add(3 * face.surface, weight);
      sums.add(3 * face.surface + 1, weight * delay(face));
      sums.add(3 * face.surface + 2, weight * face.width);
    }
    sums.reduce(plasma.domain.world);
    double[] released = landed.clone();
    for (int s = 0; s < landed.length; s++) {
      double weight = sums.sum(3 * s);
      if (plasma.problem.surfaces().get(s).collectsElectrons() && weight > 0) {
        released[s] =
            conductors.release(
                s, landed[s], dt, sums.sum(3 * s + 1) / weight, sums.sum(3 * s + 2) / weight);
      }
    }
    return released;
  }

  /** Replaces what has landed on some faces of dielectrics, by their cells, with what they get. */
  void byCell(List<SurfaceFace> faces, double[] landed, double dt) {
    Map<Integer, SurfaceFace> widest = new HashMap<>();
    faces.forEach(
        face ->
            widest.merge(face.cell, face, (one, other) -> one.width >= other.width ? one : other));
    widest.forEach(
        (c, face) -> landed[c] = dielectrics.release(c, landed[c], dt, delay(face), face.width));
  }

  private double delay(SurfaceFace face) {
    return CELLS * face.spreadOfSheath(screening[face.cell], plasma.problem.debyeLength());
  }

  /** The live arrays of the dielectrics, if there are any. */
  List<Field> fields() {
    return plasma.problem.hasDielectrics()
        ? List.of(
            Field.onCells(WAITING, dielectrics.waiting), Field.onCells(RATE, dielectrics.rate))
        : List.of();
  }

  void save(Map<String, Double> scalars) {
    Scalars.put(scalars, WAITING, conductors.waiting);
    Scalars.put(scalars, RATE, conductors.rate);
  }

  void restore(Map<String, Double> scalars) {
    Scalars.fill(scalars, WAITING, conductors.waiting);
    Scalars.fill(scalars, RATE, conductors.rate);
  }
}
