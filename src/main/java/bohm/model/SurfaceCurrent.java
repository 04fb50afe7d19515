package bohm.model;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The charge that crosses one surface, positive out of the plasma. It counts every species by the
 * magnitude of its charge; {@link #electric} gives the current with its sign.
 *
 * @param current the mean over the step just taken; zero at the start
 * @param leaving the part of it that leaves, without what enters
 * @param collected the time integral of the current
 * @param impactEnergy the mean kinetic energy of the ions that leave, or zero if none do
 * @param charge their mean charge, over the first species'
 * @param species the same for each species, where those have names
 */
public record SurfaceCurrent(
    String name,
    double current,
    double leaving,
    double collected,
    double impactEnergy,
    double charge,
    List<SurfaceCurrent> species) {
  /** That of one species. */
  public static SurfaceCurrent of(
      Species species,
      String name,
      double current,
      double leaving,
      double collected,
      double impactEnergy) {
    return new SurfaceCurrent(
        name, current, leaving, collected, impactEnergy, Math.abs(species.charge()), List.of());
  }

  /**
   * For each of a problem's current names, the sum of the parts by species and by that name's
   * place.
   */
  public static List<SurfaceCurrent> sums(
      Problem problem, BiFunction<Integer, Integer, SurfaceCurrent> part) {
    Composition composition = problem.composition();
    return IntStream.range(0, problem.currentNames().size())
        .mapToObj(
            place ->
                IntStream.range(0, composition.species().size())
                    .mapToObj(n -> part.apply(n, place))
                    .toList())
        .map(parts -> composition.isNamed() ? sum(parts) : parts.get(0))
        .toList();
  }

  /** The electric current, to which a negative species adds a negative part. */
  public double electric(Composition composition) {
    return IntStream.range(0, composition.species().size())
        .mapToDouble(place -> electric(composition, place))
        .sum();
  }

  /** That of one species, by its place in the case. */
  public double electric(Composition composition, int place) {
    return composition.species().get(place).sign() * part(place).current + 0.0;
  }

  public double power() {
    return leaving / charge * impactEnergy;
  }

  /** One species' part, by its place in the case. */
  public SurfaceCurrent part(int place) {
    return species.isEmpty() ? this : species.get(place);
  }

  private static SurfaceCurrent sum(List<SurfaceCurrent> parts) {
    ToDoubleFunction<ToDoubleFunction<SurfaceCurrent>> total =
        value -> parts.stream().mapToDouble(value).sum();
    double leaving = total.applyAsDouble(SurfaceCurrent::leaving);
    double ions = total.applyAsDouble(part -> part.leaving / part.charge);
    return new SurfaceCurrent(
        parts.get(0).name,
        total.applyAsDouble(SurfaceCurrent::current),
        leaving,
        total.applyAsDouble(SurfaceCurrent::collected),
        ions > 0 ? total.applyAsDouble(SurfaceCurrent::power) / ions : 0,
        ions > 0 ? leaving / ions : 1,
        parts);
  }
}
