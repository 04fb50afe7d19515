package bohm.diagnostics;

import bohm.model.Beam;
import bohm.model.Composition;
import bohm.model.Distribution;
import bohm.model.Problem;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Turns like parts of what a distribution has counted into its result. */
public final class DistributionParts {
  private final Problem problem;
  private final Distribution distribution;
  private final IntPredicate symmetric;

  /** The spectra of each part, as {@link DistributionSums#gathered} gives them. */
  private final List<List<Spectrum>> parts = new ArrayList<>();

  private final List<Double> durations = new ArrayList<>();

  /** Those of which each part has an equal share. */
  private final List<List<Spectrum>> shared = new ArrayList<>();

  /**
   * Takes, for a plane, the axes across which its beam is mirrored. They do not hold for a region
   * of the distribution's own, or at a surface, whose figures are those of the part that is named.
   */
  public DistributionParts(
      Problem problem, Distribution distribution, Function<Beam.Plane, IntPredicate> mirrored) {
    this.problem = problem;
    this.distribution = distribution;
    symmetric =
        distribution
            .plane()
            .filter(any -> distribution.region().equals(Beam.Plane.EVERYWHERE))
            .map(mirrored)
            .orElse(d -> false);
  }

  /** Adds a part, which stands for a time. */
  public void add(List<Spectrum> spectra, double duration) {
    parts.add(spectra);
    durations.add(duration);
  }

  /** Adds ions without noise, by sharing them out among the parts. */
  public void share(List<Spectrum> spectra) {
    shared.add(spectra);
  }

  /** The result, over a time. */
  public DistributionResult result(Jackknife errors, double from, double to) {
    Composition composition = problem.composition();
    int species = composition.species().size();
    // At a plane, those count that pass the way that more do.
    int first =
        distribution.plane().isPresent()
                && whole(species, 2 * species).ions() > whole(0, species).ions()
            ? species
            : 0;
    List<String> path = List.of("distributions", distribution.name());
    List<Figure> figures = new ArrayList<>(figures(path, first, first + species, errors));
    List<EnergyAngleTable> tables = new ArrayList<>();
    for (int n = 0; n < species; n++) {
      tables.add(
          whole(first + n, first + n + 1).table(durations.stream().mapToDouble(one -> one).sum()));
      if (composition.isNamed()) {
        List<String> own = Figure.below(path, "species", composition.species().get(n).name());
        figures.addAll(figures(own, first + n, first + n + 1, errors));
      }
    }
    return new DistributionResult(distribution, figures, tables, from, to);
  }

  /** The figures of a range of the spectra. */
  private List<Figure> figures(List<String> path, int low, int high, Jackknife errors) {
    Spectrum whole = whole(low, high);
    double[] common = whole.vector(sum(shared, low, high), 0);
    List<double[]> vectors = new ArrayList<>();
    for (int n = 0; n < parts.size(); n++) {
      double[] vector = whole.vector(sum(parts.subList(n, n + 1), low, high), durations.get(n));
      Arrays.setAll(vector, at -> vector[at] + common[at] / parts.size());
      vectors.add(vector);
    }
    return errors.of(
        vectors,
        some ->
            whole.figures(
                path, Jackknife.sum(some), problem.measurement().energyUnit(), symmetric));
  }

  private Spectrum whole(int low, int high) {
    return sum(Stream.concat(parts.stream(), shared.stream()).toList(), low, high);
  }

  private static Spectrum sum(List<List<Spectrum>> lists, int low, int high) {
    Spectrum sum = new Spectrum();
    lists.forEach(spectra -> spectra.subList(low, high).forEach(sum::add));
    return sum;
  }
}
