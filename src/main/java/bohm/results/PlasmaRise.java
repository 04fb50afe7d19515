package bohm.results;

import bohm.field.ElectronFlux;
import bohm.model.Electrons;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What it does to the figures if a real plasma would lie higher or lower than Bohm's. */
public final class PlasmaRise {
  private PlasmaRise() {}

  /**
   * Collective. By how many electron temperatures a steady plasma that is held would rise, until
   * its surfaces took no more electrons than ions. It is zero if the case asks for it to be held.
   */
  public static double lacking(Plasma plasma, List<Figure> figures) {
    Problem problem = plasma.problem;
    if (problem.composition().electrons().reference() != Electrons.Reference.HELD
        || problem.composition().ionisation().isEmpty()) {
      return 0;
    }
    List<Surface> surfaces = problem.surfaces();
    IntPredicate given = s -> surfaces.get(s).collectsElectrons() && !surfaces.get(s).floats();
    ElectronFlux flux =
        new ElectronFlux(
            plasma.domain,
            problem,
            plasma.field,
            plasma.ions.faces,
            face ->
                given.test(face.surface)
                    && plasma.field.background.admits(0, face.cell)
                    && ElectronFlux.facesPlasma(plasma.field, face));
    double electrons = Arrays.stream(flux.read().logarithm()).map(StrictMath::exp).sum();
    double ions =
        IntStream.range(0, surfaces.size())
            .filter(given)
            .mapToObj(s -> List.of("surfaces", surfaces.get(s).name(), "current"))
            .flatMap(path -> figures.stream().filter(figure -> figure.path().equals(path)))
            .mapToDouble(Figure::value)
            .sum();
    return ions > 0 && electrons > ions ? StrictMath.log(electrons / ions) : 0;
  }

  /** How much a figure rises with the plasma's potential. A power does so as its ions' energy. */
  public static double slope(Figure figure, List<Figure> all) {
    List<String> energy = Figure.below(figure.place(), "impact_energy");
    return switch (figure.kind()) {
      case POTENTIAL, ENERGY -> figure.value() == 0 ? 0 : 1;
      case POWER ->
          all.stream()
              .filter(other -> other.path().equals(energy) && other.value() > 0)
              .mapToDouble(other -> figure.value() / other.value())
              .sum();
      default -> 0;
    };
  }
}
