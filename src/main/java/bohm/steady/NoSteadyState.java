package bohm.steady;

import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.results.SurfaceFigures;

/** Tells why a case has no steady state, where no inflow or floating surface is at fault. */
final class NoSteadyState {
  /**
   * From this share of the current on, ions that come back to an inflow are named as the likely
   * cause.
   */
  private static final double RETURNING = 1e-3;

  private NoSteadyState() {}

  /**
   * Whether the case starts with ions, and none can enter or be born. Sweeps would not keep their
   * number.
   */
  static boolean drains(Problem problem) {
    return !(problem.density() instanceof Profile.Constant constant && constant.value() == 0)
        && problem.composition().ionisation().isEmpty()
        && problem.sides().stream()
            .noneMatch(
                side ->
                    side.ions() instanceof IonBoundary.Inflow
                        || side.ions() instanceof IonBoundary.Open);
  }

  /** Whether such a case's ions have begun to move. */
  static boolean isDraining(Problem problem, Residuals measured, double tolerance) {
    return drains(problem)
        && (measured.move() > tolerance
            || measured.currents().stream().anyMatch(surface -> surface.leaving() > 0));
  }

  /**
   * Collective. The cause on a grid that has not settled, given what moves most and what else to
   * try.
   */
  static ProblemException cause(GridLevel grid, String slowest, String advice) {
    if (grid.plasma.backgrounds.regionsFlip()) {
      return new ProblemException(
          "steady",
          "a pocket of the potential keeps opening to the plasma and closing again, and the potential moves most",
          grid.mostMoved(),
          "say where the electrons and any backgrounds may be, with plasma.region or their own");
    }
    return drains(grid.plasma.problem)
        ? new ProblemException(
            "steady",
            "no ions flow in, and those of [initial] keep moving or draining away",
            grid.mostMoved(),
            "add an inflow, or follow them in time without [steady]")
        : new ProblemException(
            "steady",
            slowest + " keeps moving, and the potential moves most",
            grid.mostMoved(),
            "look at the snapshot there; "
                + mirroring(grid)
                + advice
                + (grid.plasma.problem.hasFluid()
                    ? "; or else refine the grid, loosen steady.tolerance, or follow the ions in time without [steady]"
                    : "; or else refine the grid, or loosen steady.tolerance"));
  }

  /**
   * Advice for a magnetised plasma whose ions come back, since two streams stir each other. It is
   * empty for any other.
   */
  private static String mirroring(GridLevel grid) {
    double share = SurfaceFigures.returned(grid.plasma.problem, grid.reporter().currents());
    return grid.plasma.problem.fieldOnFluid().isPresent() && share > RETURNING
        ? Warning.percent(share)
            + " of the ions come back to the inflow, so if the magnetic field rises from there on, move the inflow to its peak or give the ions more energy; "
        : "";
  }
}
