package bohm.results;

import bohm.elliptic.Elementary;
import bohm.elliptic.Scratch;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.FloodFill;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceFace;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import bohm.plasma.Backgrounds;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Checks that a plasma rises only with a surface that its electrons can get to. Boltzmann's law
 * takes no account of a barrier on the way, such as an earthed grid before a detector.
 */
public final class ElectronPaths {
  /** A rise of the plasma counts from this many electron temperatures on. */
  public static final double LEAST_RISE = 0.5;

  /**
   * A surface sets the plasma's potential if it lies this far above all that the electrons reach.
   */
  private static final double ABOVE_THE_REST = 2;

  private ElectronPaths() {}

  /**
   * Collective.
   *
   * @param density that of the ions
   * @throws ProblemException if the highest surface lies beyond a barrier
   */
  public static void requireWayToAnode(Plasma plasma, double[] phi, IntToDoubleFunction density) {
    Domain domain = plasma.domain;
    double rise = plasma.field.surfaces.rise();
    double peak = rise > LEAST_RISE ? domain.largest(density) : 0;
    if (peak < 1e10 * Problem.VACUUM) {
      return;
    }
    double pass = Elementary.log(peak) - Backgrounds.LOW_BARRIER - 0.5 * rise;
    List<Surface> surfaces = plasma.problem.surfaces();
    List<SurfaceFace> faces =
        Arrays.stream(plasma.field.surfaces.faces)
            .filter(face -> face.ownsCell && surfaces.get(face.surface).collectsElectrons())
            .filter(face -> plasma.field.background.admits(0, face.cell))
            .toList();
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] reached = loan.first();
      Arrays.fill(reached, 0);
      domain.cells.forEach(c -> reached[c] = density.applyAsDouble(c) > 0.5 * peak ? 1 : 0);
      FloodFill.spread(domain, reached, (from, to) -> phi[to] >= Math.min(pass, phi[from]));
      Reduction highest = new Reduction(0, 1);
      faces.stream()
          .filter(face -> reached[face.cell] > 0)
          .forEach(face -> highest.offer(0, plasma.field.surfaces.at(face)));
      highest.reduce(domain.world);
      Faults faults = new Faults(domain.world, domain.grid);
      for (SurfaceFace face : faces) {
        if (plasma.field.surfaces.at(face) > Math.max(pass, highest.maximum(0) + ABOVE_THE_REST)) {
          faults.add(
              domain.block,
              face.cell,
              PlasmaCheck.potentialKey(plasma.problem, face.surface),
              "the plasma rises with "
                  + surfaces.get(face.surface).name()
                  + ", but a barrier keeps its electrons from there",
              "end plasma.region at that barrier");
        }
      }
      faults.raise();
    }
  }
}
