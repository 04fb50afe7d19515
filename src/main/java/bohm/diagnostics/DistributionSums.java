package bohm.diagnostics;

import bohm.geometry.Point;
import bohm.model.Distribution;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.parallel.World;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a distribution has counted: a {@link Spectrum} for each species, and at a plane for each way
 * through it.
 */
public final class DistributionSums {
  private final Problem problem;
  private final Distribution distribution;
  private final List<Species> species;
  private final List<Spectrum> spectra;

  public DistributionSums(Problem problem, Distribution distribution) {
    this.problem = problem;
    this.distribution = distribution;
    species = problem.composition().species();
    spectra =
        Stream.generate(Spectrum::new)
            .limit((distribution.plane().isPresent() ? 2L : 1L) * species.size())
            .toList();
  }

  /** Adds a multiple of an arrival. */
  public void add(Arrival arrival, double factor) {
    double charge = species.get(arrival.species()).charge();
    Point direction = arrival.velocity().unit();
    // An ion without speed has no direction, and counts as head on.
    direction = Double.isNaN(direction.x()) ? arrival.normal() : direction;
    double cosine = direction.dot(arrival.normal());
    Point along = direction.plus(-cosine, arrival.normal());
    Point place = arrival.position();
    Point outward = new Point(0, place.y(), place.z()).unit();
    if (problem.grid().isAxisymmetric() && outward.length() > 0) {
      along = new Point(along.x(), along.dot(outward), outward.cross(along).x());
    }
    int way = distribution.plane().isPresent() && cosine < 0 ? 1 : 0;
    double ions = factor * arrival.weight() / Math.abs(charge);
    if (ions > 0) {
      spectra
          .get(way * species.size() + arrival.species())
          .add(
              ions,
              charge,
              arrival.energy() * Math.abs(charge) * problem.measurement().energyUnit(),
              Math.abs(cosine),
              along);
    }
  }

  public void add(DistributionSums other) {
    IntStream.range(0, spectra.size()).forEach(n -> spectra.get(n).add(other.spectra.get(n)));
  }

  /** Collective. */
  public void save(SavedTables tables, String name, World world) {
    for (int n = 0; n < spectra.size(); n++) {
      spectra.get(n).save(tables, name + "_" + n, world);
    }
  }

  public void restore(SavedTables tables, String name, World world) {
    for (int n = 0; n < spectra.size(); n++) {
      spectra.get(n).restore(tables, name + "_" + n, world);
    }
  }

  /** Collective. The spectra of all ranks together, by way and then by species. */
  public List<Spectrum> gathered(World world) {
    return spectra.stream().map(spectrum -> spectrum.gathered(world)).toList();
  }
}
