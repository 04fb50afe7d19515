package bohm.field;

import bohm.elliptic.BackgroundCharge;
import bohm.elliptic.Contacts;
import bohm.elliptic.Newton;
import bohm.elliptic.Relaxation;
import bohm.elliptic.Stencil;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.ProblemException;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Spans;
import bohm.model.Background;
import bohm.model.Composition;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;

/** The Poisson-Boltzmann problem on one block. */
public final class PotentialSolver {
  public final Stencil stencil;
  public final Newton newton;
  public final BackgroundCharge background;

  private final Domain domain;
  private final double tolerance;

  double[] present;
  private final Halo halo;

  PotentialSolver(Domain domain, Problem problem, Contacts contacts) {
    this.domain = domain;
    tolerance = problem.numerics().tolerance();
    present = domain.block.doubles();
    Block block = domain.block;
    stencil =
        Stencil.of(
            new Stencil.Parts(
                domain.grid,
                block,
                contacts,
                problem.debyeLength() * problem.debyeLength(),
                domain.flags,
                Domain.COUPLED));
    Composition composition = problem.composition();
    background =
        new BackgroundCharge(
            composition.backgrounds().stream().map(Background::law).toList(),
            composition.hasPlasma(),
            block.size());
    newton =
        new Newton(
            domain.world,
            domain.grid,
            domain.partition,
            stencil,
            domain.cells,
            problem.electrodes().stream()
                .anyMatch(
                    electrode ->
                        electrode.surface().potential() instanceof PotentialBoundary.Neumann),
            background);

    halo =
        Halo.ofFaces(domain.world, domain.partition, block, d -> domain.grid.axis(d).isPeriodic());
  }

  public static double bytesACell(Grid grid) {
    return Double.BYTES + Newton.bytesACell(grid);
  }

  /** Collective. Solves for the present potential, from quasineutrality. */
  public void solveInitial(double[] density) {
    domain.cells.forEach(c -> present[c] = background.potential(density[c]));
    solveAgain(density);
  }

  /** Collective. Solves for the present potential, from its present values. */
  public void solveAgain(double[] density) {
    background.limitOthers(domain.cells, present);
    solve(present, density);
  }

  /**
   * Collective. Takes most of the present potential's error away, for a source that still moves.
   */
  public void improve(double[] source, double wanted, boolean oneCycle) {
    require(newton.improve(present, source, Math.min(tolerance, wanted), oneCycle));
  }

  /** A Gauss-Seidel relaxation of some cells, which lie in a window that all ranks share. */
  public Relaxation relaxation(Spans cells, Box window) {
    return new Relaxation(
        stencil,
        newton,
        domain.metrics,
        cells,
        Halo.ofFaces(
            domain.world,
            domain.partition,
            domain.block,
            d -> domain.grid.axis(d).isPeriodic(),
            window));
  }

  /** Collective. Fills the ghosts of the present potential. */
  public void exchange() {
    halo.exchange(present);
  }

  void solve(double[] phi, double[] source) {
    require(newton.solve(phi, source, tolerance));
  }

  private void require(boolean converged) {
    if (!converged) {
      double[] unsettled = newton.unsettled();
      throw new ProblemException(
          "numerics.tolerance",
          "the potential solver did not converge",
          Faults.worst(domain, c -> unsettled[c]),
          "look for an extreme potential or density there, ramp the potentials up from 0, or loosen numerics.tolerance");
    }
  }
}
