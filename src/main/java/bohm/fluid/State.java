package bohm.fluid;

import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Block;
import bohm.grid.Grid;
import bohm.model.Problem;
import bohm.model.SchemeKind;

/** The density and velocity of one species on one block. Between steps their ghosts are filled. */
public final class State {
  /** Whether velocities lie at cell centres, as in the Rusanov scheme, rather than on faces. */
  public final boolean collocated;

  public final double[][] velocity;
  public double[] density;

  public final ActiveRegion region;

  /**
   * The density up to which a cell counts as a vacuum, in which ions stay at rest. It never falls.
   */
  public double vacuumDensity;

  /** Below this density, a velocity's weight in its neighbours' slopes falls to zero. */
  public double slopeCutoff;

  private final Block block;

  State(Domain domain, Problem problem, SurfaceFace[] crossed) {
    SchemeKind scheme = problem.numerics().scheme();
    // In a step only slopes read a second layer of ghosts. The transverse velocity has them in any
    // scheme.
    boolean hasSlopes = scheme == SchemeKind.MUSCL || problem.fieldOnFluid().isPresent();
    region = new ActiveRegion(domain, crossed, hasSlopes ? Grid.GHOSTS : 1);
    block = domain.block;
    collocated = scheme == SchemeKind.RUSANOV;
    velocity = block.vectors();
    density = block.doubles();
  }

  /** From a cell's place to that of its upper velocity along an axis; the lower is at its own. */
  public int upperVelocity(int d) {
    return collocated ? 0 : block.stride(d);
  }

  /** Takes a new density, and gives back the array of the old one. */
  public double[] replaceDensity(double[] next) {
    double[] spare = density;
    density = next;
    return spare;
  }

  /** Whether any velocity that is stored at an index is not zero. */
  boolean moves(int c) {
    for (double[] component : velocity) {
      if (component[c] != 0) {
        return true;
      }
    }
    return false;
  }

  public double cellVelocity(int c, int d) {
    return 0.5 * (velocity[d][c] + velocity[d][c + upperVelocity(d)]);
  }
}
