package bohm.solver;

import bohm.geometry.SurfaceFace;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The results for each surface that ions can cross. */
public final class SurfaceFigures {
  private SurfaceFigures() {}

  /**
   * Collective. The current, impact energy, power and potential of each.
   *
   * @param least the current up to which one counts as none
   * @param grains by a surface's number, how far its current may jump
   */
  public static List<Figure> of(
      Plasma plasma, List<SurfaceCurrent> currents, double least, IntToDoubleFunction grains) {
    List<String> names = plasma.problem.surfaces().stream().map(Surface::name).toList();
    Reduction sums = potentials(plasma, names.size());
    List<Figure> figures = new ArrayList<>();
    for (SurfaceCurrent surface : currents) {
      int s = names.indexOf(surface.name());
      double grain = grains.applyAsDouble(s);
      boolean none = surface.leaving() <= least;
      double energy = none ? 0 : surface.impactEnergy();
      double doubt =
          surface.leaving() <= grain ? Double.POSITIVE_INFINITY : grain / surface.leaving();
      double area = sums.sum(2 * s);
      figures.add(
          figure(
              surface,
              "current",
              Figure.Kind.CURRENT,
              Math.abs(surface.current()) <= least ? 0 : surface.current(),
              grain));
      figures.add(
          figure(surface, "impact_energy", Figure.Kind.ENERGY, energy, doubt * (1 + energy)));
      figures.add(
          figure(
              surface,
              "power",
              Figure.Kind.POWER,
              surface.leaving() * energy,
              Double.isFinite(doubt) ? grain * (1 + energy) : doubt));
      figures.add(
          figure(
              surface,
              "potential",
              Figure.Kind.POTENTIAL,
              area > 0 ? sums.sum(2 * s + 1) / area : Double.NaN,
              0));
    }
    return figures;
  }

  /** The current that flows in through all surfaces. */
  public static double inflow(List<SurfaceCurrent> currents) {
    return currents.stream()
        .mapToDouble(surface -> Math.max(0, surface.leaving() - surface.current()))
        .sum();
  }

  private static Figure figure(
      SurfaceCurrent surface, String key, Figure.Kind kind, double value, double grain) {
    return new Figure(
        List.of("surfaces", surface.name(), key),
        kind,
        value,
        Math.abs(value) + (kind == Figure.Kind.POTENTIAL ? 1 : 0),
        grain);
  }

  /**
   * For each surface, its area and the integral of its potential, or else of the plasma's beside
   * it.
   */
  private static Reduction potentials(Plasma plasma, int surfaces) {
    Reduction sums = new Reduction(2 * surfaces, 0);
    for (SurfaceFace face : plasma.ions.surfaces.faces()) {
      if (face.ownsCell) {
        sums.add(2 * face.surface, face.area);
        sums.add(2 * face.surface + 1, face.area * plasma.field.on(face));
      }
    }
    sums.reduce(plasma.domain.world);
    return sums;
  }
}
