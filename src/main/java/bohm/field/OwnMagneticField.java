package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.model.Problem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The magnetic field of a beam's current. Each slice of cells across the beam takes it for a long
 * straight beam, in the direction that it has there.
 *
 * <p>With the speed of light c, the vector potential A along such a beam obeys {@code -ε div grad
 * cA = J/c}, which is the equation of its electric potential. The two forces cancel but for 1/γ²,
 * so both are differenced and interpolated alike.
 */
public final class OwnMagneticField {
  /**
   * For each axis, cB, laid out as a {@link CentredField}. On an axisymmetric grid the last is the
   * one around the axis.
   */
  public final float[][] components = new float[3][];

  /** A grid of two dimensions has only the last. */
  public final int firstComponent;

  private final Domain domain;
  private final Problem problem;
  private final float[][] gradient;

  /** By the axes along which any current has run. */
  private final Map<Integer, CurrentSlices> slices = new HashMap<>();

  /** For a grid of two or three dimensions. */
  public OwnMagneticField(Domain domain, Problem problem) {
    this.domain = domain;
    this.problem = problem;
    firstComponent = domain.dimensions == 3 ? 0 : 2;
    Arrays.setAll(components, d -> new float[d < firstComponent ? 0 : domain.block.size()]);
    gradient = new float[domain.dimensions][domain.block.size()];
  }

  /**
   * The components of the current that make the field. There are none unless a problem has a
   * species that is fast enough, and room for the field. In r-z, Ampère's law needs only that along
   * x.
   */
  public static int currents(Problem problem) {
    Grid grid = problem.grid();
    boolean fast =
        problem.composition().species().stream()
            .anyMatch(species -> Double.isFinite(species.lightSpeed()));
    return !fast || grid.dimensions() == 1 ? 0 : grid.isAxisymmetric() ? 1 : grid.dimensions();
  }

  /** With the slices across every axis, and their messages in both directions. */
  public static double bytesACell(Problem problem) {
    int axes = currents(problem);
    int dimensions = problem.grid().dimensions();
    return axes == 0
        ? 0
        : 3 * axes * (axes * Double.BYTES + dimensions * Float.BYTES)
            + (3 * dimensions - 3) * Float.BYTES;
  }

  /**
   * Collective. Takes J/c in the owned cells.
   *
   * @param completion does to a gradient what is done to the electric field
   */
  public void update(double[][] current, Consumer<float[][]> completion) {
    Arrays.stream(components).forEach(component -> Arrays.fill(component, 0));
    for (int d = 0; d < current.length; d++) {
      int normal = d;
      boolean runs = domain.cells.anyMatch(c -> CurrentSlices.share(current, c, normal) > 0);
      if (domain.world.any(runs)) {
        CurrentSlices across =
            slices.computeIfAbsent(normal, axis -> new CurrentSlices(domain, problem, axis));
        Arrays.stream(gradient).forEach(component -> Arrays.fill(component, 0));
        across.solve(current, gradient);
        completion.accept(gradient);
        addCurl(across, normal);
      }
    }
  }

  /**
   * The field is the beam's tangent crossed with {@code -grad cA}, which is at right angles to it.
   */
  private void addCurl(CurrentSlices across, int normal) {
    Block block = domain.block;
    Box stored = block.stored();
    for (int slice = stored.low(normal); slice < stored.high(normal); slice++) {
      Point tangent = across.tangent(slice);
      stored
          .with(normal, slice, slice + 1)
          .forEach(
              (i, j, k) -> {
                int c = block.index(i, j, k);
                Point within =
                    new Point(
                        gradient[0][c], gradient[1][c], gradient.length > 2 ? gradient[2][c] : 0);
                Point field = tangent.cross(within.with(normal, -tangent.dot(within)));
                for (int d = firstComponent; d < 3; d++) {
                  components[d][c] += (float) field.coordinate(d);
                }
              });
    }
  }
}
