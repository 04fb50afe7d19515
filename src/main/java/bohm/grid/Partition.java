package bohm.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The split of a box of cells among ranks, by cuts across each axis. Ranks are numbered with x
 * fastest. Two cuts may coincide, which leaves ranks without cells, as on coarse multigrid levels.
 */
public final class Partition {
  private final int dimensions;
  private final int[][] cuts;
  private final boolean brief;

  /** Takes the cuts on three axes, each list running from zero to the axis's cell count. */
  public Partition(int dimensions, int[][] cuts) {
    this(dimensions, cuts, false);
  }

  private Partition(int dimensions, int[][] cuts, boolean brief) {
    this.brief = brief;
    this.dimensions = dimensions;
    this.cuts = Arrays.stream(cuts).map(int[]::clone).toArray(int[][]::new);
  }

  /** The cheapest split of a grid, or nothing if the grid is too small for that many ranks. */
  public static Optional<Partition> of(Grid grid, int ranks) {
    Partition best = null;
    for (int z = ranks; z >= 1; z--) {
      for (int y = ranks % z == 0 ? ranks / z : 0; y >= 1; y--) {
        int x = ranks / z / y;
        if (x * y * z == ranks
            && x <= mostParts(grid, 0)
            && y <= mostParts(grid, 1)
            && z <= mostParts(grid, 2)) {
          int[][] cuts = {cuts(grid, 0, x), cuts(grid, 1, y), cuts(grid, 2, z)};
          Partition candidate = new Partition(grid.dimensions(), cuts);
          if (best == null || candidate.cost() < best.cost()) {
            best = candidate;
          }
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** The largest rank count, up to a limit, that a grid can be split into. */
  public static int mostRanks(Grid grid, int limit) {
    long bound = (long) mostParts(grid, 0) * mostParts(grid, 1) * mostParts(grid, 2);
    int ranks = (int) Math.min(limit, bound);
    while (of(grid, ranks).isEmpty()) {
      ranks--;
    }
    return ranks;
  }

  /** A split of the same ranks with other cuts, as many on each axis. */
  public Partition withCuts(int[][] others) {
    return new Partition(dimensions, others, brief);
  }

  /** The same split, into blocks for {@linkplain Block#isBrief brief} work. */
  public Partition brief() {
    return new Partition(dimensions, cuts, true);
  }

  public int dimensions() {
    return dimensions;
  }

  /** The number of blocks along an axis. */
  public int parts(int d) {
    return cuts[d].length - 1;
  }

  /** The first cell of a part along an axis; past the last part, the cell count. */
  public int cut(int d, int part) {
    return cuts[d][part];
  }

  /** The number of cells along an axis. */
  public int cells(int d) {
    return cuts[d][parts(d)];
  }

  /** The cells of a rank. One beyond the last part has none. */
  public Box box(int rank) {
    int[] part = {rank % parts(0), rank / parts(0) % parts(1), rank / parts(0) / parts(1)};
    return part[2] >= parts(2)
        ? Box.EMPTY
        : Box.of(d -> cuts[d][part[d]], d -> cuts[d][part[d] + 1]);
  }

  /** The layout of a rank's fields. */
  public Block block(int rank) {
    return new Block(box(rank), box(rank).grown(Grid.GHOSTS, dimensions), dimensions, false, brief);
  }

  /** The ranks that own some of a box's cells, in rising order. */
  public List<Integer> owners(Box cells) {
    List<Integer> owners = new ArrayList<>();
    if (!cells.isEmpty()) {
      Box.of(d -> partOf(d, cells.low(d)), d -> partOf(d, cells.high(d) - 1) + 1)
          .forEach((x, y, z) -> owners.add(x + parts(0) * (y + parts(1) * z)));
      owners.removeIf(rank -> box(rank).isEmpty());
    }
    return owners;
  }

  /** The rank that owns a cell. */
  public int owner(int i, int j, int k) {
    return partOf(0, i) + parts(0) * (partOf(1, j) + parts(1) * partOf(2, k));
  }

  /** The extents that no block exceeds, as a box from the origin. */
  public Box largestBox() {
    return Box.of(
        d -> 0,
        d -> IntStream.range(0, parts(d)).map(p -> cuts[d][p + 1] - cuts[d][p]).max().orElse(0));
  }

  private int partOf(int d, int cell) {
    int part = 0;
    while (part + 1 < parts(d) && cuts[d][part + 1] <= cell) {
      part++;
    }
    return part;
  }

  /** Cells of the largest block, plus its cut faces. Faces across x are strided, and cost more. */
  private double cost() {
    Box largest = largestBox();
    double cost = 1;
    for (int d = 0; d < dimensions; d++) {
      cost += (d == 0 ? 3.5 : 3.0) * Math.min(2, parts(d) - 1) / largest.extent(d);
    }
    return cost * (double) largest.count();
  }

  private static int mostParts(Grid grid, int d) {
    return Math.max(1, grid.axis(d).cells() / Math.max(Grid.GHOSTS, d == 0 ? grid.segment() : 1));
  }

  /**
   * Even cuts. Wide blocks are cut at multiples of a power of two, at a cost in balance of a few
   * per cent at most, so that multigrid can coarsen them without moving cells between ranks.
   */
  private static int[] cuts(Grid grid, int d, int parts) {
    int cells = grid.axis(d).cells();
    int unit = Math.max(d == 0 ? grid.segment() : 1, Integer.highestOneBit(cells / parts / 32));
    long units = cells / unit;
    int[] cuts = new int[parts + 1];
    Arrays.setAll(cuts, p -> p == parts ? cells : unit * (int) ((units * p + parts / 2) / parts));
    return cuts;
  }
}
