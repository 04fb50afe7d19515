package bohm.io;

import bohm.beam.NumberRows;
import bohm.beam.ParticleMover;
import bohm.beam.ParticleStore;
import bohm.beam.RandomStream;
import bohm.config.Case;
import bohm.config.Units;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.Species;
import bohm.parallel.World;
import io.jhdf.api.WritableGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sample of the particles, as a snapshot's openPMD species. Each has the same chance, which its
 * id decides, and stands for those that are left out. Rank 0 writes them in the order of their ids.
 */
final class ParticleSample {
  // A row has the id, the position, the momentum over the mass, and the charge.
  private static final int POSITION = 1;
  private static final int MOMENTUM = 4;
  private static final int CHARGE = 7;

  private static final List<String> DATASETS =
      PlaneWriter.DATASETS.stream().filter(name -> !name.matches("current|time")).toList();

  private final Case input;
  private final List<Species> species;

  /** For each species. They are empty on the other ranks. */
  private final List<NumberRows> rows = new ArrayList<>();

  private final long[] counts;

  /** How far each axis of the file lies after the grid's, in turn. */
  private final int turned;

  /**
   * Collective. Takes the particles of each species, of which there are none in a fluid.
   *
   * @param aboutZ whether the file calls the axis of symmetry z
   */
  ParticleSample(World world, Case input, List<ParticleMover> movers, boolean aboutZ) {
    this.input = input;
    species = input.problem().composition().species();
    turned = aboutZ ? 1 : 0;
    int wanted = input.schedule().sampledParticles();
    List<ParticleMover> sampled = wanted > 0 ? movers : List.of();
    long[] all = {sampled.stream().mapToLong(mover -> mover.store.count()).sum()};
    world.allReduce(all, 1);
    double chance = Math.min(1, wanted / (double) all[0]);
    sampled.forEach(mover -> rows.add(sample(mover, chance).gather(world, Integer.MAX_VALUE)));
    counts = rows.stream().mapToLong(NumberRows::rows).toArray();
    world.allReduce(counts, counts.length);
  }

  private static NumberRows sample(ParticleMover mover, double chance) {
    NumberRows own = new NumberRows(CHARGE + 1);
    mover.survey(
        n ->
            RandomStream.uniform(RandomStream.key(0, (long) mover.store.get(n, ParticleStore.ID)))
                < chance,
        rays -> {
          for (int n = 0; n < rays.count(); n++) {
            Point momentum = rays.velocity(n).times(rays.lorentzFactor(n));
            own.add(
                rays.id[n],
                rays.x[n],
                rays.y[n],
                rays.z[n],
                momentum.x(),
                momentum.y(),
                momentum.z(),
                rays.weight[n] / chance);
          }
        });
    return own;
  }

  boolean isEmpty() {
    return present().findAny().isEmpty();
  }

  /** Adds the datasets of the species that have any particles. */
  List<PreallocatedDataset> layOut(WritableGroup particles) {
    return present()
        .mapToObj(
            n ->
                OpenPmd.layOutParticles(
                    particles.putGroup(PlaneWriter.group(species.get(n))),
                    DATASETS,
                    (int) counts[n],
                    input,
                    false))
        .flatMap(List::stream)
        .toList();
  }

  /** Writes this rank's part of each of those. */
  void fill(DatasetSink sink) {
    for (int n : present().toArray()) {
      for (String name : DATASETS) {
        double[] values = new double[rows.get(n).rows()];
        Arrays.setAll(values, row -> value(rows.get(n), row, species.get(n), name));
        sink.write(sink.nextDataset(), 0, values);
      }
    }
  }

  private double value(NumberRows own, int row, Species one, String name) {
    Units units = input.units();
    Grid grid = input.problem().grid();
    int d = (name.charAt(name.length() - 1) - 'x' + turned) % 3;
    return switch (name) {
      case "position/x", "position/y", "position/z" ->
          d < grid.dimensions() || grid.isAxisymmetric() ? own.get(row, POSITION + d) : 0;
      case "momentum/x", "momentum/y", "momentum/z" ->
          own.get(row, MOMENTUM + d) * units.speed() * units.mass(one);
      case "weighting" -> own.get(row, CHARGE) * units.ionDensity(one);
      case "mass" -> units.mass(one);
      case "charge" -> units.charge(one);
      default -> 0;
    };
  }

  private IntStream present() {
    return IntStream.range(0, counts.length).filter(n -> counts[n] > 0);
  }
}
