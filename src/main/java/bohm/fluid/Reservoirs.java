package bohm.fluid;

import bohm.elliptic.Elementary;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.model.IonBoundary;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import java.util.List;
import java.util.stream.Stream;

/**
 * What lies beyond the open sides: plasma as it was there at the start. Extrapolation alone would
 * let what enters feed on its own acceleration, so that is held to what such a plasma can give.
 */
final class Reservoirs {
  /** By a face's number, the density and then each velocity component. */
  private final double[][] values;

  /** By a face's number, whether its potential is given, which then holds the plasma beyond. */
  private final boolean[] held;

  Reservoirs(Domain domain, Problem problem, List<SurfaceFace> all) {
    List<Surface> surfaces = problem.surfaces();
    values = new double[all.size()][];
    held = new boolean[all.size()];
    List<CellAverage> averages =
        Stream.concat(Stream.of(problem.density()), problem.velocity().stream())
            .map(profile -> new CellAverage(profile, domain.grid))
            .toList();
    for (SurfaceFace face : all) {
      if (surfaces.get(face.surface).ions() instanceof IonBoundary.Open) {
        values[face.number] =
            averages.stream()
                .mapToDouble(
                    average -> average.over(domain.centre(face.cell), domain.widths(face.cell), 0))
                .toArray();
        held[face.number] =
            surfaces.get(face.potentialSurface).potential() instanceof PotentialBoundary.Fixed;
      }
    }
  }

  /**
   * A velocity out of the plasma. Ions enter no faster than sound, or than they did at the start.
   */
  double outwardVelocity(SurfaceFace face, double extrapolated) {
    return Math.max(extrapolated, Math.min(-1, startVelocity(face)));
  }

  /**
   * The density of what enters. Only a flow that is slowed down can be denser than at the start.
   */
  double density(SurfaceFace face, double extrapolated, double outwardVelocity) {
    double start = values[face.number][0];
    if (held[face.number]) {
      return start;
    }
    return extrapolated <= start
        ? extrapolated
        : Math.min(
            extrapolated,
            start * Elementary.exp(Math.max(0, outwardVelocity - startVelocity(face))));
  }

  /**
   * The velocity along the side of what enters, which stays within the speed of sound of the
   * start's.
   */
  double tangential(SurfaceFace face, int e, double extrapolated) {
    double start = values[face.number][1 + e];
    return Math.max(start - 1, Math.min(start + 1, extrapolated));
  }

  private double startVelocity(SurfaceFace face) {
    return face.outward * values[face.number][1 + face.axis];
  }
}
