package bohm.results;

import bohm.field.Dielectrics;
import bohm.geometry.SurfaceFace;
import bohm.model.Composition;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results for each surface that ions can cross. */
public final class SurfaceFigures {
  /** Up to this multiple of its noise, a current is too few rays for their energy to settle. */
  private static final double FEW = 25;

  private SurfaceFigures() {}

  /**
   * Collective. The current, impact energy, power and potential of each surface. The saddle
   * potential follows, where it applies.
   *
   * @param least the largest current that is reported as zero
   * @param noises by the number of a surface or a source, how far its current may jump
   */
  public static List<Figure> of(
      Plasma plasma, List<SurfaceCurrent> currents, double least, IntToDoubleFunction noises) {
    double[] potentials = potentials(plasma);
    List<Figure> figures = of(plasma.problem, currents, s -> potentials[s], least, noises);
    plasma.field.dielectrics.ifPresent(dielectrics -> figures.addAll(charges(plasma, dielectrics)));
    if (SaddlePotential.appliesTo(plasma.problem)) {
      figures.add(SaddlePotential.of(plasma));
    }
    return figures;
  }

  /** Those of the surfaces alone, given each one's potential by its number. */
  public static List<Figure> of(
      Problem problem,
      List<SurfaceCurrent> currents,
      IntToDoubleFunction potentials,
      double least,
      IntToDoubleFunction noises) {
    List<Figure> figures = new ArrayList<>();
    Composition composition = problem.composition();
    for (SurfaceCurrent surface : currents) {
      int s = problem.surfaceNumber(surface.name());
      List<String> path =
          problem
              .source(surface.name())
              .map(Source::path)
              .orElse(List.of("surfaces", surface.name()));
      // First all species together, and then each.
      for (int n = -1; n < surface.species().size(); n++) {
        List<String> group =
            n < 0 ? path : Figure.below(path, "species", composition.species().get(n).name());
        SurfaceCurrent ions = n < 0 ? surface : surface.part(n);
        double electric = n < 0 ? surface.electric(composition) : surface.electric(composition, n);
        if (s < 0) {
          int source = problem.sourceNumber(problem.source(surface.name()).orElseThrow());
          figures.add(
              Figure.current(group, 0 - electric, ions.current(), noises.applyAsDouble(source)));
        } else {
          double potential = potentials.applyAsDouble(s);
          figures.addAll(landing(group, ions, electric, least, noises.applyAsDouble(s)));
          // A floating potential is the logarithm of a current. No other has to be waited for.
          double noise =
              problem.surfaces().get(s).floats()
                  ? noises.applyAsDouble(s) / surface.leaving()
                  : Double.POSITIVE_INFINITY;
          figures.add(Figure.of(group, "potential", Figure.Kind.POTENTIAL, potential, noise));
        }
      }
    }
    return figures;
  }

  /** The net charge that each dielectric now holds. No run waits for it. */
  private static List<Figure> charges(Plasma plasma, Dielectrics dielectrics) {
    List<Surface> surfaces = plasma.problem.surfaces();
    Reduction sums = new Reduction(surfaces.size(), 0);
    dielectrics.faces.forEach(face -> sums.add(face.surface, dielectrics.charge(face)));
    sums.reduce(plasma.domain.world);
    return IntStream.range(0, surfaces.size())
        .filter(s -> surfaces.get(s).isDielectric())
        .mapToObj(
            s ->
                Figure.of(
                    List.of("surfaces", surfaces.get(s).name()),
                    "charge",
                    Figure.Kind.CHARGE,
                    sums.sum(s),
                    Double.POSITIVE_INFINITY))
        .toList();
  }

  /** The electric current, impact energy and power of some ions, under a path. */
  public static List<Figure> landing(
      List<String> path, SurfaceCurrent ions, double electric, double least, double noise) {
    boolean none = ions.leaving() <= least;
    double energy = none ? 0 : ions.impactEnergy();
    double share =
        ions.leaving() <= FEW * noise ? Double.POSITIVE_INFINITY : noise / ions.leaving();
    boolean tiny = Math.max(Math.abs(ions.current()), Math.abs(electric)) <= least;
    double powerNoise = Double.isFinite(share) ? noise * (1 + energy) : share;
    return List.of(
        tiny
            ? Figure.current(path, 0, 0, noise)
            : Figure.current(path, electric, ions.current(), noise),
        Figure.of(path, "impact_energy", Figure.Kind.ENERGY, energy, share * (1 + energy)),
        Figure.of(path, "power", Figure.Kind.POWER, none ? 0 : ions.power(), powerNoise));
  }

  /** The current that flows in through all surfaces, or is born. */
  public static double inflow(List<SurfaceCurrent> currents) {
    return currents.stream()
        .mapToDouble(surface -> Math.max(0, surface.leaving() - surface.current()))
        .sum();
  }

  /** The share of that which comes back to the inflows, as ions of the supplied species. */
  public static double returned(Problem problem, List<SurfaceCurrent> currents) {
    double back = 0;
    for (SurfaceCurrent surface : currents) {
      int s = problem.surfaceNumber(surface.name());
      if (s >= 0 && problem.surfaces().get(s).ions() instanceof IonBoundary.Inflow) {
        back +=
            IntStream.range(0, problem.composition().supplied().size())
                .mapToDouble(n -> surface.part(n).leaving())
                .sum();
      }
    }
    return back / inflow(currents);
  }

  /** Collective. For each surface, the mean of its potential, or else of the plasma's beside it. */
  public static double[] potentials(Plasma plasma) {
    Reduction sums = new Reduction(2 * plasma.problem.surfaces().size(), 0);
    double reference = plasma.referencePotential();
    for (SurfaceFace face :
        Stream.of(plasma.ions.faces, plasma.field.surfaces.buried)
            .flatMap(Arrays::stream)
            .toList()) {
      if (face.ownsCell) {
        sums.add(2 * face.surface, face.area);
        sums.add(2 * face.surface + 1, face.area * (plasma.field.on(face) + reference));
      }
    }
    sums.reduce(plasma.domain.world);
    return IntStream.range(0, plasma.problem.surfaces().size())
        .mapToDouble(s -> sums.sum(2 * s + 1) / sums.sum(2 * s))
        .toArray();
  }
}
