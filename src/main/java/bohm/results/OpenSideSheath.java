package bohm.results;

import bohm.elliptic.Elementary;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far a sheath covers the open sides that have no given potential. No field crosses such a
 * side, so it mirrors the sheath, and cuts off the plasma that lies beyond it. That is right only
 * beside an electrode that itself goes on beyond the side.
 *
 * @param missing the current that the plasma beyond would have sent into the sheath
 * @param collected that which the absorbing surfaces take
 * @param side the number of the side at which most is missing
 */
public record OpenSideSheath(double missing, double collected, int side) {
  /** A place lies in a sheath if it is so many electron temperatures below the plasma. */
  private static final double DEPTH = 10;

  /** Bohm's flux, over the density and the Bohm speed of a plasma at rest. */
  private static final double BOHM_FLUX = 0.6;

  /** Collective. That of the present state, given its currents. */
  public static OpenSideSheath of(Plasma plasma, List<SurfaceCurrent> currents) {
    Problem problem = plasma.problem;
    int sides = problem.sides().size();
    Reduction sums = new Reduction(sides, sides);
    for (SurfaceFace face : plasma.ions.faces) {
      if (face.ownsCell
          && face.surface < sides
          && problem.sides().get(face.surface).ions() instanceof IonBoundary.Open) {
        sums.add(face.surface, missingAt(plasma, face));
      }
    }
    for (SurfaceFace face : plasma.field.surfaces.faces) {
      for (int side = 0; side < sides && face.ownsCell && plasma.field.on(face) < -DEPTH; side++) {
        boolean conducts =
            plasma.field.surfaces.isGiven(face)
                || problem.surfaces().get(face.surface).isDielectric();
        sums.offer(
            side,
            conducts && side / 2 != face.axis && isBeside(plasma.domain, face.cell, side) ? 1 : 0);
      }
    }
    sums.reduce(plasma.domain.world);
    double[] missing =
        IntStream.range(0, sides)
            .mapToDouble(side -> sums.maximum(side) > 0 ? 0 : sums.sum(side))
            .toArray();
    double collected =
        currents.stream()
            .filter(surface -> absorbs(problem, surface.name()))
            .mapToDouble(SurfaceCurrent::leaving)
            .sum();
    return new OpenSideSheath(
        Arrays.stream(missing).sum(),
        collected,
        IntStream.range(0, sides)
            .boxed()
            .max(Comparator.comparingDouble(side -> missing[side]))
            .orElseThrow());
  }

  private static double missingAt(Plasma plasma, SurfaceFace face) {
    Point centre = plasma.domain.centre(face.cell);
    double beyond = plasma.problem.density().at(centre, 0);
    double inward = -face.outward * plasma.problem.velocity().get(face.axis).at(centre, 0);
    boolean covered =
        beyond > 0
            && !plasma.field.surfaces.isGiven(face)
            && plasma.field.background.admits(0, face.cell)
            && plasma.field.potential()[face.cell] < Elementary.log(beyond) - DEPTH;
    return covered ? face.area * beyond * Math.max(0, BOHM_FLUX + inward) : 0;
  }

  private static boolean isBeside(Domain domain, int cell, int side) {
    int d = side / 2;
    return domain.block.coordinate(cell, d)
        == (side % 2 == 0 ? 0 : domain.grid.axis(d).cells() - 1);
  }

  private static boolean absorbs(Problem problem, String name) {
    int s = problem.surfaceNumber(name);
    return s >= 0 && problem.surfaces().get(s).ions() instanceof IonBoundary.Absorbing;
  }

  /** The share of the surfaces' ions that is missing. */
  public double share() {
    return missing > 0 ? missing / (missing + collected) : 0;
  }

  /** The charges of a run, after a further state that has lasted for a time. */
  public OpenSideSheath plus(OpenSideSheath state, double time) {
    return new OpenSideSheath(
        missing + time * state.missing,
        collected + time * state.collected,
        state.missing > 0 ? state.side : side);
  }
}
