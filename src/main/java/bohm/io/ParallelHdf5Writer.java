package bohm.io;

import bohm.geometry.Domain;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Field;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.Transfer;
import bohm.parallel.World;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * Writes HDF5 files from all ranks at once. Rank 0 lays a file out with {@link
 * PreallocatedDataset}s, and each rank fills its part by positional writes.
 *
 * <p>A block's rows are scattered through the file, and on NFS writers that share a page can undo
 * each other. So the ranks in a row along x first exchange values, a megabyte at a time, until each
 * has whole rows to write (two-phase I/O), which are contiguous within a plane.
 */
public final class ParallelHdf5Writer {
  private static final int CHUNK_VALUES = 1 << 17;

  final World world;
  final Grid grid;
  final Block block;
  private final Partition partition;

  public ParallelHdf5Writer(World world, Grid grid, Partition partition) {
    this.world = world;
    this.grid = grid;
    this.partition = partition;
    block = partition.block(world.rank());
  }

  public static ParallelHdf5Writer of(Domain domain) {
    return new ParallelHdf5Writer(domain.world, domain.grid, domain.partition);
  }

  /**
   * Collective. Writes a file that appears whole and synced, or not at all.
   *
   * @param layout adds everything to the file on rank 0, and returns the datasets that are left to
   *     fill
   * @param filling writes a rank's values of those
   */
  static void write(
      World world,
      Path file,
      Function<WritableHdfFile, List<PreallocatedDataset>> layout,
      Consumer<DatasetSink> filling) {
    try {
      List<PreallocatedDataset> datasets = new ArrayList<>();
      OutputException.onFirstRank(world, () -> datasets.addAll(layOut(file, layout)));
      long[] addresses = new long[(int) world.max(datasets.size())];
      Arrays.setAll(addresses, n -> world.rank() == 0 ? datasets.get(n).dataAddress() : 0);
      world.allReduce(addresses, 0);
      DatasetSink sink = new DatasetSink(file, addresses);
      filling.accept(sink);
      OutputException.agree(world, sink.close());
      OutputException.onFirstRank(
          world, () -> OutputException.changing(file, AtomicFiles::publish));
    } catch (OutputException failure) {
      if (world.rank() == 0) {
        AtomicFiles.discard(file);
      }
      throw failure;
    }
  }

  private static List<PreallocatedDataset> layOut(
      Path file, Function<WritableHdfFile, List<PreallocatedDataset>> layout) {
    // jHDF does not truncate a file that exists.
    AtomicFiles.discard(file);
    List<PreallocatedDataset> datasets;
    try (WritableHdfFile hdf = HdfFile.write(AtomicFiles.draft(file))) {
      datasets = layout.apply(hdf);
    } catch (HdfException e) {
      throw OutputException.writing(file, e);
    }

    // The file must reach the end of its last dataset even where no rank writes there.
    long end = datasets.stream().mapToLong(PreallocatedDataset::dataEnd).max().orElse(0);
    try (FileChannel channel =
        FileChannel.open(AtomicFiles.draft(file), StandardOpenOption.WRITE)) {
      if (channel.size() < end) {
        channel.write(ByteBuffer.allocate(1), end - 1);
      }
    } catch (IOException e) {
      throw OutputException.writing(file, e);
    }
    return datasets;
  }

  /**
   * Collective. Fills the next dataset with a field on the grid, whose values are converted on the
   * way.
   */
  void fill(DatasetSink sink, Field field, DoubleUnaryOperator conversion) {
    int dataset = sink.nextDataset();
    if (block.box().isEmpty()) {
      return;
    }
    List<Integer> members =
        grid.dimensions() == 1
            ? List.of(world.rank())
            : partition.owners(block.box().with(0, 0, grid.axis(0).cells()));
    int team = members.size();
    Box own = field.indices(block.box(), grid);
    Box all = field.indices(grid.box(), grid);
    Box slab = team == 1 ? own : own.with(0, 0, all.highX());
    Hyperslabs chunks =
        new Hyperslabs(slab, Math.min(CHUNK_VALUES, (slab.count() + team - 1) / team));
    long rounds = (chunks.count() + team - 1) / team;
    double[] converted = new double[(int) chunks.get(0).count()];
    for (long round = 0; round < rounds; round++) {
      Box chunk = chunks.get(members.indexOf(world.rank()) * rounds + round);
      Block layout = block;
      double[] values = field.values();
      if (team > 1) {
        layout = new Block(chunk, 0, 0);
        values = layout.doubles();
        Transfer trade = new Transfer(world, block, layout);
        for (int member = 0; member < team; member++) {
          trade.send(members.get(member), own.intersection(chunks.get(member * rounds + round)));
          trade.receive(
              members.get(member),
              chunk.intersection(field.indices(partition.box(members.get(member)), grid)));
        }
        trade.run(new double[][] {field.values()}, new double[][] {values});
      }
      int planes = chunk.extent(1) == all.extent(1) ? chunk.extent(2) : 1;
      for (int k = chunk.lowZ(); k < chunk.highZ() && !chunk.isEmpty(); k += planes) {
        long first = DatasetReader.offset(all, chunk.lowX(), chunk.lowY(), k);
        Box part = chunk.with(2, k, k + planes);
        convert(values, layout, part, conversion, converted);
        sink.write(dataset, first, converted, (int) part.count());
      }
    }
  }

  private static void convert(
      double[] values,
      Block layout,
      Box chunk,
      DoubleUnaryOperator conversion,
      double[] converted) {
    for (int k = chunk.lowZ(), n = 0; k < chunk.highZ(); k++) {
      for (int j = chunk.lowY(); j < chunk.highY(); j++) {
        for (int c = layout.index(chunk.lowX(), j, k), end = c + chunk.extent(0); c < end; c++) {
          converted[n++] = conversion.applyAsDouble(values[c]);
        }
      }
    }
  }
}
