package bohm.io;

import bohm.beam.ParticleStore;
import bohm.grid.Box;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The particles in a checkpoint. Each species has a dataset with a row of {@link
 * ParticleStore#COLUMNS} for each, in which every rank has written its own in one stretch. An index
 * gives those ranks' blocks, so a rank of any other split reads only the stretches that reach its
 * own.
 */
final class StoredParticles {
  private static final String GROUP = "particles";
  private static final String INDEX = "blocks";
  private static final int WIDTH = ParticleStore.COLUMNS.size();

  /** A row of the index has a block's lowest and highest cells, and then each species' count. */
  private static final int BOUNDS = 6;

  private static final int ROWS_A_WRITE = 8192;

  private final List<ParticleStore> stores;
  private final int rank;
  private final double[] index;

  /** Collective. Prepares to write some stores, of which there may be none. */
  StoredParticles(ParallelHdf5Writer writer, List<ParticleStore> stores) {
    this.stores = stores;
    rank = writer.world.rank();
    Box box = writer.block.box();
    IntStream bounds = IntStream.range(0, BOUNDS).map(n -> n < 3 ? box.low(n) : box.high(n - 3));
    index =
        stores.isEmpty()
            ? new double[0]
            : writer.world.allGather(
                IntStream.concat(bounds, stores.stream().mapToInt(ParticleStore::count))
                    .asDoubleStream()
                    .toArray());
  }

  /** The path of a species' dataset. */
  static String name(int species) {
    return GROUP + "/species_" + species;
  }

  /** Adds the datasets of the species that have any particles. */
  List<PreallocatedDataset> layOut(WritableHdfFile hdf) {
    if (stores.isEmpty()) {
      return List.of();
    }
    WritableGroup group = hdf.putGroup(GROUP);
    group.putDataset(INDEX, index).putAttribute("columns", String.join(" ", ParticleStore.COLUMNS));
    return present()
        .mapToObj(
            species -> {
              int rows = Math.toIntExact(before(index.length / (BOUNDS + stores.size()), species));
              return new PreallocatedDataset(
                  group, "species_" + species, new Box(0, 0, 0, WIDTH, rows, 1), 2);
            })
        .toList();
  }

  /** Writes this rank's part of each of those. */
  void fill(DatasetSink sink) {
    for (int species : present().toArray()) {
      ParticleStore store = stores.get(species);
      int dataset = sink.nextDataset();
      for (int done = 0; done < store.count(); done += ROWS_A_WRITE) {
        int first = done;
        double[] rows = new double[Math.min(ROWS_A_WRITE, store.count() - first) * WIDTH];
        Arrays.setAll(rows, n -> store.get(first + n / WIDTH, n % WIDTH));
        sink.write(dataset, (before(rank, species) + first) * WIDTH, rows);
      }
    }
  }

  /** Adds to each species' store the particles that lie in its block. */
  static void read(HdfFile hdf, FileChannel channel, Box own, List<ParticleStore> stores)
      throws IOException {
    int width = BOUNDS + stores.size();
    for (int species = 0; species < stores.size(); species++) {
      double[] index = (double[]) hdf.getDatasetByPath(GROUP + "/" + INDEX).getData();
      for (int row = 0, first = 0; row < index.length; row += width) {
        int at = row;
        int count = (int) index[row + BOUNDS + species];
        Box block = Box.of(d -> (int) index[at + d], d -> (int) index[at + 3 + d]);
        if (count > 0 && !block.intersection(own).isEmpty()) {
          read(
              new DatasetReader(channel, hdf.getDatasetByPath(name(species))),
              first,
              count,
              stores.get(species));
        }
        first += count;
      }
    }
  }

  private static void read(DatasetReader stored, int first, int count, ParticleStore store)
      throws IOException {
    double[] rows = new double[ROWS_A_WRITE * WIDTH];
    for (int done = 0; done < count; done += ROWS_A_WRITE) {
      int values = Math.min(ROWS_A_WRITE, count - done) * WIDTH;
      stored.read(0, first + done, 0, rows, 0, values);
      store.addOwned(rows, values);
    }
  }

  private IntStream present() {
    int ranks = index.length / (BOUNDS + stores.size());
    return IntStream.range(0, stores.size()).filter(species -> before(ranks, species) > 0);
  }

  /** The particles of a species on the ranks before one. */
  private long before(int end, int species) {
    return IntStream.range(0, end)
        .mapToLong(other -> (long) index[other * (BOUNDS + stores.size()) + BOUNDS + species])
        .sum();
  }
}
