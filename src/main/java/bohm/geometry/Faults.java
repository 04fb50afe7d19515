package bohm.geometry;

import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.grid.Spans;
import bohm.parallel.Interruption;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Collects errors that only some ranks saw, and throws one on all of them. It is the first in the
 * grid's order, so the message does not depend on the rank count.
 */
public final class Faults {
  private static final String SEPARATOR = "\0";

  private final World world;
  private final Grid grid;
  private long firstCell = Long.MAX_VALUE;
  private @Nullable String text;

  public Faults(World world, Grid grid) {
    this.world = world;
    this.grid = grid;
  }

  /** Notes a fault in a cell, given by its global indices. */
  public void add(int i, int j, int k, String key, String what, String cure) {
    long cell = grid.order(i, j, k);
    if (cell < firstCell) {
      firstCell = cell;
      text = String.join(SEPARATOR, key, what, cure);
    }
  }

  /** Notes a fault in the cell at a place in a block. */
  public void add(Block block, int c, String key, String what, String cure) {
    add(block.coordinate(c, 0), block.coordinate(c, 1), block.coordinate(c, 2), key, what, cure);
  }

  /**
   * Collective. Throws on every rank if any noted a fault.
   *
   * @throws Interruption.Abandoned if any rank demands it, and so may have left its work undone
   */
  public void raise() {
    long cell = -world.max(world.interruption.isDemanded() ? 1 : -firstCell);
    if (cell < 0) {
      throw new Interruption.Abandoned();
    } else if (cell != Long.MAX_VALUE) {
      String[] parts =
          world.firstText(cell == firstCell ? text : null).orElseThrow().split(SEPARATOR, -1);
      throw new ProblemException(parts[0], parts[1], centre(grid, cell), parts[2]);
    }
  }

  /** Collective. The centre of the first plasma cell with the highest score; NaN is highest. */
  public static Point worst(Domain domain, IntToDoubleFunction score) {
    Reduction highest = new Reduction(0, 1);
    domain.cells.forEach(c -> highest.offer(0, score.applyAsDouble(c)));
    highest.reduce(domain.world);
    double top = highest.maximum(0);
    Spans best =
        domain.cells.filter(
            domain.block.box(), c -> Double.compare(score.applyAsDouble(c), top) == 0);
    long first = best.count() > 0 ? domain.grid.order(domain.block, best.start(0)) : Long.MAX_VALUE;
    return centre(domain.grid, -domain.world.max(-first));
  }

  private static Point centre(Grid grid, long cell) {
    int nx = grid.axis(0).cells();
    int ny = grid.axis(1).cells();
    return Point.centre(grid, (int) (cell % nx), (int) (cell / nx % ny), (int) (cell / nx / ny));
  }
}
