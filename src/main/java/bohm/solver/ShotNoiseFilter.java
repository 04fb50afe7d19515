package bohm.solver;

import bohm.field.Dielectrics;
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
 * <p>So what has landed waits, and is released over the time in which sound crosses two cells. All
 * of it arrives in the end. A resolved sheath needs no delay, since a particle induces its charge
 * on the surface gradually as it crosses that.
 */
final class ShotNoiseFilter {
  private static final double CELLS = 2;
  private static final String SAVED = "waiting_charge";

  private final Plasma plasma;

  /** In each cell, the electrons' density. */
  private final float[] screening;

  /** By conductor, the charge that waits. */
  private final double[] onConductors;

  /** The same on the dielectrics beside each cell; empty if there are none. */
  private final double[] onDielectrics;

  ShotNoiseFilter(Plasma plasma, ScreeningFilter filter) {
    this.plasma = plasma;
    screening = filter.screening;
    onConductors = new double[plasma.problem.surfaces().size()];
    onDielectrics = new double[plasma.problem.hasDielectrics() ? plasma.block().size() : 0];
  }

  /**
   * Collective. What each surface gets in a step, given what has landed on it. A conductor's delay
   * is the mean over the faces that the plasma touches.
   */
  double[] bySurface(double[] landed, double dt) {
    Reduction sums = new Reduction(2 * landed.length, 0);
    for (SurfaceFace face : plasma.ions.faces) {
      double weight = face.ownsCell ? face.area * screening[face.cell] : 0;
      sums.add(2 * face.surface, weight);
      sums.add(2 * face.surface + 1, weight * delay(face));
    }
    sums.reduce(plasma.domain.world);
    double[] released = landed.clone();
    for (int s = 0; s < landed.length; s++) {
      if (plasma.problem.surfaces().get(s).collectsElectrons()) {
        double delay = sums.sum(2 * s) > 0 ? sums.sum(2 * s + 1) / sums.sum(2 * s) : 0;
        released[s] = release(onConductors, s, landed[s], dt, delay);
      }
    }
    return released;
  }

  /** Replaces what has landed on the dielectrics beside each owned cell by what they get. */
  void byCell(Dielectrics dielectrics, double[] landed, double dt) {
    Map<Integer, Double> delays = new HashMap<>();
    dielectrics.faces.forEach(face -> delays.merge(face.cell, delay(face), Math::max));
    delays.forEach((c, delay) -> landed[c] = release(onDielectrics, c, landed[c], dt, delay));
  }

  private double delay(SurfaceFace face) {
    double lengths = face.width * face.width * screening[face.cell];
    double debye = plasma.problem.debyeLength();
    return lengths > 0 ? CELLS * face.width * lengths / (lengths + debye * debye) : 0;
  }

  private static double release(
      double[] waiting, int place, double landed, double dt, double delay) {
    double all = waiting[place] + landed;
    waiting[place] = all * delay / (delay + dt);
    return all - waiting[place];
  }

  /** The live array of what waits on the dielectrics, if there are any. */
  List<Field> fields() {
    return plasma.problem.hasDielectrics()
        ? List.of(Field.onCells(SAVED, onDielectrics))
        : List.of();
  }

  void save(Map<String, Double> scalars) {
    Scalars.put(scalars, SAVED, onConductors);
  }

  void restore(Map<String, Double> scalars) {
    Scalars.fill(scalars, SAVED, onConductors);
  }
}
