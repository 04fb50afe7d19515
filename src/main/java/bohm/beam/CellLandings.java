package bohm.beam;

import bohm.field.Dielectrics;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * Collects what rays or particles bring to some surfaces. Each landing is shared among the plasma
 * cells around it that lie beside those, by linear weights along the surface. The shares are whole
 * quanta, so the sums do not depend on the split.
 */
public final class CellLandings implements RayObserver {
  /** A landing's point on the grid, and its signed weight. */
  private static final int COLUMNS = 4;

  /** The quanta in all that has landed. */
  private static final double RESOLUTION = 0x1p48;

  /** A ray lands within this many cells of its rank's block. */
  private static final int REACH = 3;

  /** The weight of a cell that is too far for a linear one, which counts where none is nearer. */
  private static final double LEAST_WEIGHT = 1e-6;

  private final Domain domain;
  private final double[] area;
  private final IntPredicate counted;
  private final Load load;
  private final boolean linear;
  private final DepositGrid grid;
  private final NumberRows landings = new NumberRows(COLUMNS);

  /** The other ranks whose cells lie within reach. */
  private final List<Integer> neighbours;

  /** What one ray of a batch brings. */
  @FunctionalInterface
  public interface Load {
    double of(RayBatch rays, int n);
  }

  /** For the charge on the dielectrics. */
  public CellLandings(Domain domain, Dielectrics dielectrics) {
    this(
        domain,
        dielectrics.area,
        surface ->
            surface >= 2 * domain.dimensions
                && domain.bodies.get(surface - 2 * domain.dimensions).isDielectric(),
        RayBatch::electricCurrent,
        true);
  }

  /**
   * Takes the area of the counted surfaces beside each cell, ghosts included.
   *
   * @param linear false to give a landing to its own cell, or else to those that share a face with
   *     that. An even flux on a level surface then stays even on any grid
   */
  public CellLandings(
      Domain domain, double[] area, IntPredicate counted, Load load, boolean linear) {
    this.linear = linear;
    this.domain = domain;
    this.area = area;
    this.counted = counted;
    this.load = load;
    grid = new DepositGrid(domain);
    neighbours = domain.ranksWithin(REACH);
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    if (counted.test(surface)) {
      add(rays.position(n).on(domain.grid), load.of(rays, n));
    }
  }

  /** Adds a landing at a point of the grid. */
  public void add(Point at, double weight) {
    landings.add(at.x(), at.y(), at.z(), weight);
  }

  /** Forgets what has landed. */
  public void clear() {
    landings.clear();
  }

  /**
   * Collective. Gives each owned cell the weight that has landed beside it since the last call.
   * Both arrays are overwritten.
   */
  public void collect(double[] sums, double[] spare) {
    World world = domain.world;
    Arrays.fill(sums, 0);
    double total = world.sum(Arrays.stream(landings.column(3)).map(Math::abs).toArray());
    if (total == 0) {
      clear();
      return;
    }
    double quantum = total / RESOLUTION;
    Map<Integer, double[]> outgoing = new TreeMap<>();
    neighbours.forEach(rank -> outgoing.put(rank, within(domain.partition.box(rank)).toArray()));
    deposit(within(domain.block.box()), quantum, sums);
    for (double[] rows : world.trade(outgoing, neighbours)) {
      deposit(new NumberRows(COLUMNS, rows), quantum, sums);
    }
    clear();
    grid.fold(sums, spare);
    Arrays.setAll(sums, c -> sums[c] * quantum);
  }

  private NumberRows within(Box cells) {
    return landings.filter(
        row ->
            cells.contains(cell(landings, row, 0), cell(landings, row, 1), cell(landings, row, 2)));
  }

  private int cell(NumberRows rows, int row, int d) {
    return domain.grid.axis(d).cellAt(rows.get(row, d));
  }

  private void deposit(NumberRows rows, double quantum, double[] sums) {
    for (int row = 0; row < rows.rows(); row++) {
      double[] at = rows.row(row);
      int[] home = {cell(rows, row, 0), cell(rows, row, 1), cell(rows, row, 2)};
      Box around = Box.of(d -> home[d], d -> home[d] + 1).grown(1, domain.dimensions);
      int[] cells = new int[(int) around.count()];
      double[] weights = new double[cells.length];
      int[] count = {0};
      around.forEach(
          (i, j, k) -> {
            int c = domain.block.index(i, j, k);
            if (domain.has(c, Domain.FLUID) && area[c] > 0) {
              cells[count[0]] = c;
              weights[count[0]++] =
                  weight(0, home, i, at) * weight(1, home, j, at) * weight(2, home, k, at);
            }
          });
      double perWeight = at[3] / quantum / Arrays.stream(weights).sum();
      for (int n = 0; n < count[0]; n++) {
        sums[cells[n]] += DepositUnits.rounded(weights[n] * perWeight);
      }
    }
  }

  /** A cell's linear weight along an axis, for a point in the cell at home. */
  private double weight(int d, int[] home, int cell, double[] at) {
    if (d >= domain.dimensions) {
      return 1;
    }
    Axis axis = domain.grid.axis(d);
    double offset = at[d] - axis.centre(home[d]);
    int next = home[d] + (offset > 0 ? 1 : -1);
    double share = linear ? Math.abs(offset) / axis.distance(Math.max(next, home[d])) : 0;
    return Math.max(LEAST_WEIGHT, cell == home[d] ? 1 - share : cell == next ? share : 0);
  }
}
