package bohm.results;

import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds electrodes so narrow that their staircase of cells, not their true shape, sets the current
 * that the fluid brings them, or the field at their edges.
 */
public final class NarrowElectrodes {
  /** The share of an electrode's current that must land on narrow parts. */
  private static final double SHARE = 1.0 / 3;

  /** An electrode's current is ignored below this share of the inflow. */
  private static final double NOTABLE = 1e-3;

  private NarrowElectrodes() {}

  /**
   * Collective. The current that lands on the narrow parts of such electrodes. Their true width is
   * between none and twice that of their cells, so as much may be missing on any surface.
   */
  static double current(Plasma plasma, double inflow) {
    List<Surface> surfaces = plasma.problem.surfaces();
    Reduction sums = new Reduction(2 * surfaces.size(), 0);
    for (SurfaceFace face : plasma.ions.first().surfaces.faces()) {
      if (face.ownsCell && face.surface >= plasma.problem.sides().size()) {
        double current = face.area * plasma.ions.outwardFlux(face);
        sums.add(2 * face.surface, current);
        sums.add(2 * face.surface + 1, isNarrow(plasma.domain, face) ? current : 0);
      }
    }
    sums.reduce(plasma.domain.world);
    return IntStream.range(0, surfaces.size())
        .filter(s -> sums.sum(2 * s + 1) > Math.max(NOTABLE * inflow, SHARE * sums.sum(2 * s)))
        .mapToDouble(s -> sums.sum(2 * s + 1))
        .sum();
  }

  /** Collective. Whether most of some electrode is one cell thick, as a foil or a wire is. */
  public static boolean anyIsThin(Plasma plasma) {
    Domain domain = plasma.domain;
    int surfaces = plasma.problem.surfaces().size();
    Reduction excess = new Reduction(surfaces, 0);
    for (SurfaceFace face : plasma.ions.faces) {
      if (face.ownsCell && face.surface >= plasma.problem.sides().size()) {
        int behind = face.cell + 2 * face.outward * domain.block.stride(face.axis);
        excess.add(face.surface, domain.has(behind, Domain.FLUID) ? 1 : -1);
      }
    }
    excess.reduce(domain.world);
    return IntStream.range(0, surfaces).anyMatch(s -> excess.sum(s) > 0);
  }

  private static boolean isNarrow(Domain domain, SurfaceFace face) {
    int along = domain.block.stride(face.axis);
    int solid = face.cell + face.outward * along;
    for (int e = 0; e < domain.dimensions; e++) {
      if (e != face.axis) {
        int across = domain.block.stride(e);
        if (toGap(domain, solid, across, along) + toGap(domain, solid, -across, along) <= 3) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The cells from a solid one to the nearest gap, at most 3. A gap is three plasma cells deep, so
   * that the steps of a slanting foil do not count as gaps.
   */
  private static int toGap(Domain domain, int solid, int step, int along) {
    for (int n = 1; n < 3; n++) {
      int c = solid + n * step;
      if (domain.has(c - along, Domain.FLUID)
          && domain.has(c, Domain.FLUID)
          && domain.has(c + along, Domain.FLUID)) {
        return n;
      }
    }
    return 3;
  }
}
