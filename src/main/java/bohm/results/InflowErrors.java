package bohm.results;

import bohm.elliptic.Elementary;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceFace;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * What it costs if a sheath reaches back to an inflow of plasma that has no given potential. The
 * ions then start below the plasma's potential, by the logarithm of their density over the
 * electrons', and lack that energy.
 *
 * @param power what all of them lack
 * @param energy the most that one lacks
 */
public record InflowErrors(double power, double energy) {
  /**
   * Ions that start this many electron temperatures too low enter the sheath of a biased surface.
   * That of a floating wall beside the inflow is less deep, even for xenon.
   */
  private static final double SHEATH_DEPTH = 6;

  /** The share of an inflow's current that may do so. */
  private static final double IN_SHEATH = 0.1;

  /** A plasma is neutral to about this share in its first cells. */
  private static final double NEUTRAL = 0.02;

  private static final int CURRENT = 0;
  private static final int DEEP_CURRENT = 1;
  private static final int LACKING_POWER = 2;
  private static final int SUMS = 3;

  static final InflowErrors NONE = new InflowErrors(0, 0);

  /**
   * Collective. Those of a plasma whose ions have a density.
   *
   * @throws ProblemException if an inflow lies in a sheath
   */
  static InflowErrors of(Plasma plasma, IntToDoubleFunction density) {
    List<Surface> sides = plasma.problem.sides();
    Reduction sums = new Reduction(SUMS * sides.size(), 1);
    for (SurfaceFace face : plasma.ions.inflows.faces) {
      double current = face.ownsCell ? plasma.ions.inflowCurrent(face) : 0;
      if (current > 0) {
        double depth = depth(plasma, face, density);
        sums.add(SUMS * face.surface + CURRENT, current);
        sums.add(SUMS * face.surface + DEEP_CURRENT, depth > SHEATH_DEPTH ? current : 0);
        sums.add(SUMS * face.surface + LACKING_POWER, current * depth);
        sums.offer(0, depth);
      }
    }
    sums.reduce(plasma.domain.world);
    double lacking = 0;
    for (int s = 0; s < sides.size(); s++) {
      double current = sums.sum(SUMS * s + CURRENT);
      if (sums.sum(SUMS * s + DEEP_CURRENT) > IN_SHEATH * current) {
        throw new ProblemException(
            "boundary." + sides.get(s).name(),
            "the sheath reaches back to "
                + sides.get(s).name()
                + ", so the ions start below the plasma's potential, and gain too little energy",
            null,
            "move that side back into the plasma, or give it a potential if they come as a beam");
      }
      lacking += sums.sum(SUMS * s + LACKING_POWER);
    }
    double charge =
        plasma.problem.composition().supplied().stream()
            .mapToDouble(Species::charge)
            .max()
            .orElse(1);
    return new InflowErrors(charge * lacking, charge * Math.max(0, sums.maximum(0)));
  }

  /** Some figures with their errors. Any surface or plane may have got the ions that lack most. */
  public List<Figure> widen(List<Figure> figures) {
    Map<List<String>, Double> values = new HashMap<>();
    figures.forEach(figure -> values.put(figure.path(), Math.abs(figure.value())));
    Map<List<String>, Double> shares = new HashMap<>();
    for (Figure figure : figures) {
      if (figure.kind() == Figure.Kind.ENERGY && figure.value() > 0) {
        List<String> place = figure.path().subList(0, figure.path().size() - 1);
        double doubt =
            Math.min(energy, power / values.getOrDefault(Figure.below(place, "current"), 0.0));
        if (doubt > NEUTRAL) {
          shares.put(figure.path(), doubt / figure.value());
          shares.put(Figure.below(place, "power"), doubt / figure.value());
        }
      }
    }
    return figures.stream()
        .map(figure -> figure.widened(figure.share(shares.getOrDefault(figure.path(), 0.0))))
        .toList();
  }

  /** How far below the plasma the ions of a face start; zero for a beam. */
  private static double depth(Plasma plasma, SurfaceFace face, IntToDoubleFunction density) {
    Point velocity = plasma.ions.inflows.velocity(face);
    double energy = 0.5 * velocity.dot(velocity);
    double ions = Math.min(plasma.ions.inflowDensity(face), density.applyAsDouble(face.cell));
    double phi = plasma.field.potential()[face.cell];
    double screening =
        plasma.field.background.electrons(face.cell, phi)
            + Math.max(0, plasma.field.background.others(face.cell, phi));
    return plasma.field.surfaces.isGiven(face)
            || energy >= PlasmaCheck.BEAM_ENERGY
            || ions <= screening
        ? 0
        : Elementary.log(ions / (screening + 1e-30 * ions));
  }
}
