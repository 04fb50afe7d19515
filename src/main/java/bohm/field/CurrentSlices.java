package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.Transfer;
import bohm.model.Problem;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The slices of cells across one axis, with the part of a current that runs mainly along that axis.
 * Each rank solves some whole slices, which it fetches from the blocks that they cross.
 */
final class CurrentSlices {
  /** An axis has no share of a current whose square along it is below this part of the largest. */
  private static final double LEAST_SQUARE = 0.5;

  private final World world;
  private final Problem problem;
  private final Grid grid;
  private final int normal;
  private final SliceGradient solver;

  /** The layout of this rank's slices, with their current density and their part of the result. */
  private final Block slices;

  private final double[][] density;
  private final float[][] gradient;
  private final Transfer toSlices;
  private final Transfer toBlocks;

  /** The beam's two slopes in each slice of the grid. */
  private double[] slopes = {};

  CurrentSlices(Domain domain, Problem problem, int normal) {
    this.problem = problem;
    this.normal = normal;
    world = domain.world;
    grid = domain.grid;
    solver = new SliceGradient(grid, normal);
    int cells = grid.axis(normal).cells();
    int parts = Math.min(cells, world.size());
    int[][] cuts = new int[3][];
    Arrays.setAll(cuts, d -> new int[] {0, grid.axis(d).cells()});
    cuts[normal] =
        IntStream.rangeClosed(0, parts).map(part -> (int) ((long) cells * part / parts)).toArray();
    Partition sliced = new Partition(domain.dimensions, cuts);
    slices = new Block(sliced.box(world.rank()), domain.dimensions, 0);
    density = new double[OwnMagneticField.currents(problem)][slices.size()];
    gradient = new float[domain.dimensions][slices.size()];
    toSlices = Transfer.between(world, domain.partition, domain.block, sliced, slices);
    toBlocks = Transfer.between(world, sliced, slices, domain.partition, domain.block);
  }

  /**
   * The share of a cell's current that the slices across an axis take. It is one within 35° of that
   * axis, and passes smoothly to another's beyond.
   */
  static double share(double[][] current, int c, int axis) {
    double largest = 0;
    for (double[] along : current) {
      largest = Math.max(largest, along[c] * along[c]);
    }
    double own = current[axis][c] * current[axis][c] - LEAST_SQUARE * largest;
    if (own <= 0) {
      return 0;
    }
    double all = 0;
    for (double[] along : current) {
      all += Math.max(0, along[c] * along[c] - LEAST_SQUARE * largest);
    }
    return own / all;
  }

  /**
   * Collective. Given J/c in the owned cells, fills those of {@code -grad cA} within the slices,
   * where A is the vector potential along their normal.
   */
  void solve(double[][] current, float[][] result) {
    toSlices.run(current, density);
    Box box = slices.box();
    double[] own = new double[box.isEmpty() ? 0 : 2 * box.extent(normal)];
    for (int n = 0; n < own.length / 2; n++) {
      SliceFrame frame = solve(box.low(normal) + n);
      own[2 * n] = frame.slope(0);
      own[2 * n + 1] = frame.slope(1);
    }
    slopes = world.allGather(own);
    toBlocks.run(gradient, result);
  }

  /** The beam's direction in a slice, with a length of one along the normal. */
  Point tangent(int slice) {
    int inside = grid.axis(normal).inside(slice);
    return new Point(1, 1, 1)
        .with(Grid.axisAcross(normal, 0), slopes[2 * inside])
        .with(Grid.axisAcross(normal, 1), slopes[2 * inside + 1]);
  }

  private SliceFrame solve(int slice) {
    int first = Grid.axisAcross(normal, 0);
    int second = Grid.axisAcross(normal, 1);
    int origin = slices.index(0, 0, 0) + slice * slices.stride(normal);
    double[][] through = new double[grid.axis(second).cells()][grid.axis(first).cells()];
    // The whole current, with all parts turned to run the same way.
    double[] flow = new double[3];
    for (int k = 0; k < through.length; k++) {
      for (int j = 0; j < through[k].length; j++) {
        int c = origin + j * slices.stride(first) + k * slices.stride(second);
        double share = share(density, c, normal);
        through[k][j] = share * density[normal][c];
        for (int d = 0; d < density.length && share > 0; d++) {
          double area = grid.axis(first).measure(j) * grid.axis(second).measure(k);
          flow[d] += Math.copySign(share * area, through[k][j]) * density[d][c];
        }
      }
    }
    SliceFrame frame = new SliceFrame(normal, 0, 0);
    double[][][] found = new double[2][through.length][through[0].length];
    if (flow[normal] > 0) {
      frame = new SliceFrame(normal, flow[first] / flow[normal], flow[second] / flow[normal]);
      SideFluxes sides = new SideFluxes(problem, frame, grid.axis(normal).centre(slice), through);
      frame = sides.frame;
      found = solver.solve(sides);
    }
    double permittivity = problem.debyeLength() * problem.debyeLength();
    for (int t = 0; t < grid.dimensions() - 1; t++) {
      float[] component = gradient[frame.axis(t)];
      for (int k = 0; k < through.length; k++) {
        for (int j = 0; j < through[k].length; j++) {
          component[origin + j * slices.stride(first) + k * slices.stride(second)] =
              (float) (found[t][k][j] / permittivity);
        }
      }
    }
    return frame;
  }
}
