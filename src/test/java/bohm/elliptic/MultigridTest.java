package bohm.elliptic;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.Spans;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.World;
import bohm.solver.Jacobians;
import bohm.solver.TimeStepper;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultigridTest {
  private static LinearSystem afterAStep(World world, Case input) {
    TimeStepper stepper = Jacobians.start(world, input.problem(), new PhaseTimer(world));
    stepper.advance(1);
    return Jacobians.ofLastStep(stepper);
  }

  private static int iterations(Case input) {
    LinearSystem system = afterAStep(World.single(), input);
    int iterations = system.solve(1e-8);
    assertThat(system.trueResidual()).isLessThan(1.01e-8);
    return iterations;
  }

  private static Case extraction(String cells, String... overrides) {
    String[] counts = cells.split("x", -1);
    Stream<String> grid =
        IntStream.range(0, counts.length)
            .mapToObj(d -> "grid." + "xyz".charAt(d) + ".cells=" + counts[d]);
    return Examples.load(
        "ion-extraction-" + counts.length + "d",
        Stream.concat(grid, Stream.of(overrides)).toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"64x64", "129x129", "80x200", "257x641", "32x32x32", "37x53x11"})
  void cgNeedsAtMost15IterationsOnExtractionJacobians(String cells) {
    assertThat(iterations(extraction(cells))).isLessThanOrEqualTo(15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"513x511", "1024x1024", "65x65x65", "128x128x128"})
  @Tag("slow")
  void cgNeedsNoMoreOnLargeGrids(String cells) {
    cgNeedsAtMost15IterationsOnExtractionJacobians(cells);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // A plate one cell thick with a slit, on the border of two blocks; one that fills a block;
        // a wire.
        "128x320|grid.x.spacing=1|x > 0.5 && x < 0.508 && abs(y - 1.25) > 0.1",
        "128x320|grid.x.spacing=1|y > 1.25 && y < 1.258 && abs(x - 0.5) > 0.1",
        "128x320|grid.x.spacing=1|x > 0.45 && y > 1.2",
        "128x320|grid.x.spacing=1|hypot(x - 0.9, y - 1.253) < 0.005",
        "40x100x60|grid.x.spacing=1|x > 0.8 && x < 0.825 && hypot(y - 1.25, z) > 0.2",
        // Cells of aspect ratio 20: everywhere either way, and by stretching on both axes.
        "400x50|grid.x.spacing=1|x > 0.85 && x < 0.853 && abs(y - 1.25) > 0.1",
        "20x1000|grid.x.spacing=1|x > 0.85 && x < 0.9 && abs(y - 1.25) > 0.1",
        "150x150|grid={ x = { min = 0, max = 1, cells = 150, spacing = '1 + 60*abs(x - 0.8)' }, y = { min = 0, max = 2.5, cells = 150, spacing = '1 + 40*abs(y - 1.25)' } }|x > 0.8 && x < 0.803 && abs(y - 1.25) > 0.1",
        "160x20x12|grid.x.spacing=1|x > 0.8 && x < 0.807 && hypot(y - 1.25, z) > 0.2"
      },
      quoteCharacter = '`')
  @Tag("slow")
  void cgNeedsAtMost25WithThinElectrodesAndFlatCells(String cells, String grid, String region) {
    Case input =
        extraction(
            cells, grid, "electrode=[{ name = 'e', region = '" + region + "', potential = -300 }]");
    int iterations = iterations(input);
    assertThat(iterations).isLessThanOrEqualTo(25);
    if (cells.equals("128x320")) {
      assertThat(QueueRanks.run(4, world -> afterAStep(world, input).solve(1e-8)))
          .containsOnly(iterations);
    }
  }

  /**
   * With no least size for a rank's share, every level is split, most of them across an aggregate.
   */
  @ParameterizedTest
  @CsvSource({"6, false, 1", "6, true, 1", "27, true, 1", "27, true, 0", "4, true, 0"})
  void whereTheLevelsLieChangesNoBit(int ranks, boolean periodic, int odd) {
    Grid grid =
        new Grid(
            Stream.of(
                    Axis.uniform("x", 0, 1, 36 + odd),
                    Axis.uniform("y", 0, 1, 52 + odd),
                    Axis.uniform("z", 0, 0.3, 10 + odd))
                .map(axis -> periodic ? axis.wrapped() : axis)
                .toList());
    assertSameBitsAsOneRank(grid, Partition.of(grid, ranks).orElseThrow());
  }

  /**
   * The faces across y and z are large enough for shallow ghosts, except those across y in the last
   * split.
   */
  @ParameterizedTest
  @CsvSource({
    "false, 1, 1, 2",
    "true, 1, 2, 2",
    "false, 2, 2, 2",
    "true, 2, 1, 2",
    "false, 2, 2, 4"
  })
  void shallowGhostsChangeNoBit(boolean periodic, int alongX, int alongY, int alongZ) {
    Grid grid =
        new Grid(
            Stream.of(
                    Axis.uniform("x", 0, 1, 96),
                    Axis.uniform("y", 0, 1, 92),
                    Axis.uniform("z", 0, 1, 90))
                .map(axis -> periodic ? axis.wrapped() : axis)
                .toList());
    int[] parts = {alongX, alongY, alongZ};
    int[][] cuts = new int[3][];
    Arrays.setAll(
        cuts,
        d ->
            IntStream.rangeClosed(0, parts[d])
                .map(n -> n * grid.axis(d).cells() / parts[d])
                .toArray());
    assertSameBitsAsOneRank(grid, new Partition(3, cuts));
  }

  private static void assertSameBitsAsOneRank(Grid grid, Partition partition) {
    double[] alone = new double[100 * 100 * 100];
    double[] split = new double[alone.length];
    solve(World.single(), grid, Partition.of(grid, 1).orElseThrow(), alone);
    var unused =
        QueueRanks.run(
            partition.parts(0) * partition.parts(1) * partition.parts(2),
            world -> solve(world, grid, partition, split));
    assertThat(Arrays.mismatch(split, alone)).isEqualTo(-1);
    assertThat(Arrays.stream(alone).anyMatch(value -> Math.abs(value) > 0.1)).isTrue();
  }

  /** Writes this rank's cells to a solution that all ranks share. */
  private static double[] solve(World world, Grid grid, Partition partition, double[] solution) {
    Block block = partition.block(world.rank());
    byte[] flags = new byte[block.size()];
    Stencil stencil =
        new Stencil(
            new Stencil.Parts(
                grid,
                block,
                new Contacts(0),
                1e-3,
                flags,
                0,
                new double[0][],
                new SurfaceCharges(List.of())));
    stencil.weigh(5e-4);
    Spans cells = new Spans(block, block.box(), c -> true);
    ConjugateGradient cg =
        new ConjugateGradient(world, grid, partition, stencil, cells, new Scratch(block), 1);
    double[] screening = new double[Spans.LONGEST];
    Arrays.fill(screening, 1e-8);
    block
        .stored()
        .forEach(
            (i, j, k) -> {
              int[] index = {i, j, k};
              int c = block.index(i, j, k);
              double wave =
                  Math.sin(
                      grid.axis(0).inside(i)
                          + 3 * grid.axis(1).inside(j)
                          + 7 * grid.axis(2).inside(k));
              for (int d = 0; d < 3; d++) {
                stencil.addition()[d][c] = (float) (1 + wave);
                flags[c] |=
                    (byte)
                        (grid.axis(d).isPeriodic() || index[d] % grid.axis(d).cells() != 0
                            ? 1 << d
                            : 0);
              }
              cg.rightSide[c] = 1e-4 * wave;
            });
    IntStream.range(0, cells.count()).forEach(span -> cg.load(span, screening, 0));
    cg.start();
    double first = LinearSystem.residualNorm(cg);
    IntStream.range(0, 12).forEach(n -> cg.iterate());
    assertThat(LinearSystem.residualNorm(cg)).isLessThan(1e-7 * first);

    block
        .box()
        .forEach(
            (i, j, k) -> solution[i + 100 * (j + 100 * k)] = cg.solution[block.index(i, j, k)]);
    return solution;
  }
}
