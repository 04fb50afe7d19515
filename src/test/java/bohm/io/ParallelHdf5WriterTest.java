package bohm.io;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.grid.Axis;
import bohm.grid.Field;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.parallel.QueueRanks;
import bohm.parallel.World;
import io.jhdf.HdfFile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParallelHdf5WriterTest {
  @TempDir Path temp;

  /**
   * On 4 x 4 x 4 ranks, the 15 others of a slab would be the measure if ranks traded across y too.
   */
  @Test
  void aRankTradesOnlyWithThoseInItsRowAndEveryValueLandsInItsPlace() {
    Grid grid =
        Grid.of(
            Axis.uniform("x", 0, 1, 16), Axis.uniform("y", 0, 1, 16), Axis.uniform("z", 0, 1, 16));
    int[] cuts = {0, 4, 8, 12, 16};
    Partition partition = new Partition(3, new int[][] {cuts, cuts, cuts}).tiled(8);
    Path file = temp.resolve("values.h5");
    List<Long> messages =
        QueueRanks.run(
            64,
            world -> {
              ParallelHdf5Writer shared = new ParallelHdf5Writer(world, grid, partition);
              double[] values = shared.block.doubles();
              shared
                  .block
                  .box()
                  .forEach((i, j, k) -> values[shared.block.index(i, j, k)] = i + 16 * j + 256 * k);
              ParallelHdf5Writer.write(
                  world,
                  file,
                  hdf ->
                      List.of(
                          new PreallocatedDataset(hdf.putGroup("all"), "values", grid.box(), 3)),
                  sink -> shared.fill(sink, Field.onCells("values", values), value -> value));
              return world.traffic().messages();
            });
    assertThat(messages).containsOnly(3L);
    try (HdfFile hdf = new HdfFile(file)) {
      assertThat((double[]) hdf.getDatasetByPath("all/values").getDataFlat())
          .isEqualTo(IntStream.range(0, 4096).asDoubleStream().toArray());
    }
  }

  /** The file has holes between its few values, and ends in one. */
  @Test
  void zerosThatAreLeftOutReadAsZeros() {
    Grid grid = Grid.of(Axis.uniform("x", 0, 1, 40_000));
    Path file = temp.resolve("holes.h5");
    double[] expected = new double[40_000];
    expected[4095] = 1;
    expected[4096] = -0.0;
    expected[20_000] = 3;
    ParallelHdf5Writer writer =
        new ParallelHdf5Writer(World.single(), grid, Partition.of(grid, 1).orElseThrow());
    double[] values = writer.block.doubles();
    System.arraycopy(expected, 0, values, writer.block.index(0, 0, 0), expected.length);
    ParallelHdf5Writer.write(
        writer.world,
        file,
        hdf -> List.of(new PreallocatedDataset(hdf, "values", grid.box(), 1)),
        sink -> writer.fill(sink, Field.onCells("values", values), value -> value));
    try (HdfFile hdf = new HdfFile(file)) {
      assertThat((double[]) hdf.getDatasetByPath("values").getData()).isEqualTo(expected);
    }
  }
}
