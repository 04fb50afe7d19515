package bohm.simulation;

import bohm.beam.ParticleStore;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.geometry.Domain;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.hierarchy.GridSplits;
import bohm.model.Problem;
import bohm.parallel.World;
import bohm.solver.TimeStepper;
import bohm.steady.SteadySolver;
import bohm.text.Numbers;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A case's split among ranks, and the memory and disk that it will take. */
public record Footprint(Case input, int ranks, Partition partition) {
  /**
   * With fewer cells, a further rank costs more in messages, and in the compiler's core, than it
   * saves.
   */
  private static final long CELLS_A_RANK = 30_000;

  /** So many particles cost as much as a cell of the fluid. */
  private static final long PARTICLES_A_CELL = 3;

  /** The least cells of a rank in a steady run, much of which is spent on coarser grids. */
  private static final long STEADY_CELLS_A_RANK = 400_000;

  /**
   * With fewer cells, a steady run is over so soon that the compiler needs a core for most of it.
   */
  private static final long BRIEF_CELLS_A_CORE = 4_000_000;

  /** The JVM's own objects, its young generation, and buffers for messages and output. */
  private static final double OVERHEAD_BYTES = 64e6;

  private static final long LONGEST_ARRAY = Integer.MAX_VALUE - 16;

  /**
   * Splits a case.
   *
   * @throws CaseException if its grid is too small for that many ranks
   */
  public static Footprint of(Case input, int ranks) {
    Grid grid = input.problem().grid();
    Partition partition =
        Partition.of(grid, ranks)
            .orElseThrow(
                () ->
                    new CaseException(
                        "%s: %s cells cannot be split among %s ranks, since a block needs 2 cells on each axis%s; use %s ranks, or more cells"
                            .formatted(
                                input.locate("grid"),
                                shape(grid.box(), grid),
                                ranks,
                                IntStream.range(0, 3)
                                    .filter(d -> grid.segment(d) > 1)
                                    .mapToObj(
                                        d ->
                                            " and "
                                                + grid.segment(d)
                                                + " on "
                                                + grid.axis(d).name())
                                    .collect(Collectors.joining()),
                                Partition.mostRanks(grid, ranks))));
    return new Footprint(input, ranks, partition);
  }

  /**
   * Collective. The splits that every process has the memory for.
   *
   * @param sharing how many ranks draw on one heap
   */
  public GridSplits splits(World world, int sharing) {
    double heap = (double) -world.max(-(long) usableHeap());
    return new GridSplits(
        input.problem(), ranks, world.ranksAProcess(), split -> fits(split, sharing, heap));
  }

  /** This with the split that a run starts from. */
  public Footprint as(GridSplits splits) {
    return new Footprint(
        input, ranks, input.steady().isPresent() ? splits.byOpenCells(0) : splits.atStart());
  }

  private boolean fits(Partition split, int sharing, double heap) {
    double[] needed = new double[1 + (ranks - 1) / sharing];
    for (int rank = 0; rank < ranks; rank++) {
      needed[rank / sharing] += bytes(split.box(rank));
    }
    return storedCells(split) <= LONGEST_ARRAY
        && Arrays.stream(needed).allMatch(bytes -> bytes <= heap);
  }

  /** The rank count that suits a case on this machine. */
  public static int suitableRanks(Case input) {
    Grid grid = input.problem().grid();
    int cores = Runtime.getRuntime().availableProcessors();
    boolean brief = input.steady().isPresent() && grid.cells() < BRIEF_CELLS_A_CORE * cores;
    long wanted =
        Math.min(
            brief ? cores - 1 : cores,
            input.steady().isPresent()
                ? grid.cells() / STEADY_CELLS_A_RANK
                : (grid.cells() + (long) ParticleFootprint.atStart(input) / PARTICLES_A_CELL)
                    / CELLS_A_RANK);
    return Partition.mostRanks(grid, (int) Math.max(1, wanted));
  }

  /** The extents of a box, such as {@code 80 x 200}. */
  static String shape(Box box, Grid grid) {
    return IntStream.range(0, grid.dimensions())
        .mapToObj(d -> Integer.toString(box.extent(d)))
        .collect(Collectors.joining(" x "));
  }

  /** The arrays of the largest block, and an even share of the first particles. */
  public double bytesARank() {
    return bytes(partition.largestBox())
        + ParticleStore.BYTES * ParticleFootprint.atStart(input) / ranks;
  }

  private double bytes(Box box) {
    Problem problem = input.problem();
    int dimensions = problem.grid().dimensions();
    double bytesACell =
        input.steady().isPresent()
            ? SteadySolver.bytesACell(problem)
            : TimeStepper.bytesACell(problem, problem.startsWithParticles());
    return bytesACell * (double) box.grown(Grid.GHOSTS, dimensions).count()
        + Domain.surfaceBytes(box, dimensions);
  }

  public double snapshotBytes() {
    Grid grid = input.problem().grid();
    return 8.0
            * (double) grid.cells()
            * input.fields().stream().mapToInt(q -> q.isVector() ? grid.dimensions() : 1).sum()
        + 8.0 * (double) grid.cells() * input.populationFields().size();
  }

  public double checkpointBytes() {
    Problem problem = input.problem();
    int fields =
        input.steady().isPresent()
            ? SteadySolver.fieldCount(problem)
            : TimeStepper.fieldCount(problem);
    return 8.0
        * ((double) problem.grid().cells() * fields
            + ParticleStore.COLUMNS.size() * ParticleFootprint.atStart(input));
  }

  /**
   * Refuses a case whose ranks will not fit in this process's heap.
   *
   * @param sharing how many ranks draw on it
   */
  public void requireMemory(int sharing) {
    double heap = (double) Runtime.getRuntime().maxMemory();
    double needed = sharing * bytesARank();
    double share =
        Math.min(usableHeap() / needed, (double) LONGEST_ARRAY / (double) storedCells(partition));
    if (share < 1) {
      Grid grid = input.problem().grid();
      double thinning = Math.pow(0.95 * share, 1.0 / grid.dimensions());
      Box fitting = Box.of(d -> 0, d -> (int) Math.max(2, thinning * grid.axis(d).cells()));
      throw new CaseException(
          "%s: %s cells need %s in this process, which may use %s; about %s cells would fit, or spread the run over at least %s processes with this much memory each%s"
              .formatted(
                  input.locate("grid"),
                  shape(grid.box(), grid),
                  Numbers.bytes(needed),
                  Numbers.bytes(heap),
                  shape(fitting, grid),
                  (long) Math.ceil(ranks / (0.95 * share * sharing)),
                  ParticleFootprint.atStart(input) > 0 ? ", or lower numerics.particles" : ""));
    }
  }

  /**
   * Collective. If the bytes of the ranks do not fit some process, its need and its heap in words.
   *
   * @param sharing how many ranks draw on one heap
   */
  static Optional<String> shortage(World world, double bytes, int sharing) {
    long[] needed = new long[1 + (world.size() - 1) / sharing];
    needed[world.rank() / sharing] = (long) bytes;
    world.allReduce(needed, needed.length);
    double own = (double) needed[world.rank() / sharing];
    double heap = (double) Runtime.getRuntime().maxMemory();
    return world.firstText(
        own > usableHeap()
            ? "%s in a process that may use %s"
                .formatted(Numbers.bytes(own + heap - usableHeap()), Numbers.bytes(heap))
            : null);
  }

  private static double usableHeap() {
    double heap = (double) Runtime.getRuntime().maxMemory();
    return Math.max(heap - OVERHEAD_BYTES, 0.25 * heap);
  }

  private static long storedCells(Partition split) {
    return split.largestBox().grown(Grid.GHOSTS, split.dimensions()).count();
  }
}
