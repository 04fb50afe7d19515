package bohm.steady;

import bohm.elliptic.BackgroundCharge;
import bohm.geometry.Domain;
import bohm.geometry.FloodFill;
import bohm.geometry.SurfaceFace;
import bohm.model.IonBoundary;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the cells from which the potential rises to an electrode, and not to the plasma.
 * Boltzmann's law puts a thin layer of electrons there, as on the back of a source's plasma
 * electrode. But they could only have come from that electrode, which gives off none.
 */
final class ElectronShadow {
  private ElectronShadow() {}

  /** Collective. Fills an array with a one in those of the owned cells, and zero elsewhere. */
  static void mark(Plasma plasma, double[] marks) {
    Domain domain = plasma.domain;
    double[] phi = plasma.field.potential();
    List<Surface> surfaces = plasma.problem.surfaces();
    Arrays.fill(marks, 0);
    for (SurfaceFace face : plasma.field.surfaces.biased) {
      if (face.ownsCell
          && domain.has(face.cell, Domain.FLUID)
          && surfaces.get(face.surface).ions() instanceof IonBoundary.Absorbing
          && plasma.field.surfaces.at(face) > domain.around(phi, face.cell, Math::max)) {
        marks[face.cell] = 1;
      }
    }
    FloodFill.spread(
        domain,
        marks,
        (from, to) ->
            phi[to] > BackgroundCharge.NO_ELECTRONS
                && phi[from] == domain.around(phi, to, Math::max));
  }
}
