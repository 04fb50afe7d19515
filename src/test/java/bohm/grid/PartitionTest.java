package bohm.grid;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.parallel.QueueRanks;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionTest {
  private static Grid grid(int... cells) {
    return new Grid(
        IntStream.range(0, cells.length)
            .mapToObj(d -> Axis.uniform("xyz".substring(d, d + 1), 0, 1, cells[d]))
            .toList());
  }

  @Test
  void blocksTileTheGridAndNeverCutASegment() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      Grid grid = grid(random.ints(1 + trial % 3, 2, 400).toArray());
      int ranks = Partition.mostRanks(grid, 1 + random.nextInt(70));
      Partition partition = Partition.of(grid, ranks).orElseThrow().tiled(1 + trial % 4);
      long cells = 0;
      for (int rank = 0; rank < ranks; rank++) {
        Box box = partition.box(rank);
        cells += box.count();
        assertThat(partition.owners(box)).containsExactly(rank);
        assertThat(box.lowX() % grid.segment()).isZero();
        assertThat(IntStream.range(0, grid.dimensions()).map(box::extent).min().orElseThrow())
            .isGreaterThanOrEqualTo(Grid.GHOSTS);
      }
      assertThat(cells).isEqualTo(grid.cells());
    }
  }

  @Test
  void aCubeIsSplitAlongEveryAxis() {
    assertThat(Partition.of(grid(256, 256, 256), 64).orElseThrow().largestBox())
        .isEqualTo(new Box(0, 0, 0, 64, 64, 64));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 6, 12})
  void ghostsHoldTheirNeighboursValuesAcrossCornersAndPeriodicSides(int ranks) {
    Grid grid = grid(7, 5, 9);
    Partition partition = Partition.of(grid, ranks).orElseThrow();
    QueueRanks.run(
        ranks,
        world -> {
          Block block = partition.block(world.rank());
          double[] field = block.doubles();
          block.box().forEach((i, j, k) -> field[block.index(i, j, k)] = 1 + i + 10 * j + 100 * k);
          Halo.ofLayers(world, partition, block, 2, d -> d != 1).exchange(field);
          block
              .stored()
              .forEach(
                  (i, j, k) ->
                      assertThat(field[block.index(i, j, k)])
                          .isEqualTo(
                              j < 0 || j >= 5
                                  ? 0
                                  : 1 + Math.floorMod(i, 7) + 10 * j + 100 * Math.floorMod(k, 9)));
          return true;
        });
  }

  @Test
  void theRanksOfAProcessFormACube() {
    Partition partition = Partition.of(grid(1024, 1024, 1024), 4096).orElseThrow().tiled(64);
    assertThat(partition.owners(new Box(256, 0, 0, 512, 256, 256)))
        .isEqualTo(IntStream.range(64, 128).boxed().toList());
  }

  /**
   * Nearly all the work lies in the first eighth of a line, so the halves of that are the best
   * blocks.
   */
  @Test
  void cutsGoWhereTheWorkIs() {
    Grid grid = grid(512);
    Loads loads =
        new Loads(
            grid(8),
            new double[] {1, 1, 1, 1, 1, 1, 1, 1},
            new double[] {1e4, 0, 0, 0, 0, 0, 0, 0});
    assertThat(LoadBalancer.improve(grid, Partition.of(grid, 2).orElseThrow(), loads).cuts()[0][1])
        .isEqualTo(32);
  }

  /** All rays lie in the first half of a line, which two processes of two ranks must then share. */
  @Test
  void theBlocksWithRaysAreDealtAmongTheProcesses() {
    Partition even = Partition.of(grid(512), 4).orElseThrow();
    Loads loads = new Loads(grid(2), new double[] {1, 1}, new double[] {1, 0});
    Partition dealt = ProcessBalancer.assign(even, loads, 1, 2);
    assertThat(dealt.owners(new Box(0, 0, 0, 256, 1, 1)))
        .extracting(rank -> rank / 2)
        .containsExactly(0, 1);
    for (int rank = 0; rank < 4; rank++) {
      assertThat(dealt.owner(dealt.box(rank).lowX(), 0, 0)).isEqualTo(rank);
    }
    assertThat(ProcessBalancer.assign(even, loads, 0, 2).owners(new Box(0, 0, 0, 256, 1, 1)))
        .containsExactly(0, 1);
  }

  @Test
  void evenWorkKeepsTheEvenSplit() {
    Grid grid = grid(100, 60, 70);
    Partition even = Partition.of(grid, 12).orElseThrow();
    assertThat(LoadBalancer.improve(grid, even, new Loads(grid(1, 1, 1), new double[] {1})))
        .isSameAs(even);
  }

  /**
   * The active cells are a quarter of a disc, as a plasma between two mirrors is. With four slabs
   * of equal area along each axis, its largest block has 1.45 times the mean area.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 16})
  void aWindowIsSplitSoThatTheRanksShareItsActiveCells(int ranks) {
    Grid grid = grid(240, 140, 140);
    Box window = new Box(0, 0, 0, 22, 39, 39);
    Partition even = Partition.of(grid, ranks).orElseThrow();
    ToLongFunction<Box> active = box -> activeCells(new Block(box, 0, 0)).size();
    List<Partition> splits =
        QueueRanks.run(
            ranks,
            world ->
                WindowSplit.of(
                    world,
                    grid,
                    window,
                    even.block(world.rank()),
                    activeCells(even.block(world.rank()))));
    Partition split = splits.get(ranks - 1);
    assertThat(split.box()).isEqualTo(window);
    assertThat(split.cuts()).isDeepEqualTo(splits.get(0).cuts());
    LongSummaryStatistics shares =
        IntStream.range(0, ranks).mapToObj(split::box).mapToLong(active).summaryStatistics();
    assertThat(shares.getSum()).isEqualTo(active.applyAsLong(window));
    assertThat((double) shares.getMax()).isLessThan(1.5 * shares.getAverage());
  }

  private static Spans activeCells(Block block) {
    return new Spans(
        block,
        block.box(),
        c ->
            block.coordinate(c, 0) < 13
                && Math.hypot(block.coordinate(c, 1), block.coordinate(c, 2)) < 30);
  }
}
