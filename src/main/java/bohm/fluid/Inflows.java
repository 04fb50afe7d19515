package bohm.fluid;

import bohm.field.SurfaceSchedule;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;

/** Keeps the density and the velocity on the inflow faces at one time. */
public final class Inflows {
  /** The faces of the inflows. */
  public final SurfaceFace[] faces;

  private final World world;
  private final List<Surface> surfaces;

  /** By a face's number, the density and then each velocity component. */
  private final double[][] values;

  private final SurfaceSchedule schedule;

  Inflows(Domain domain, Problem problem, List<SurfaceFace> all) {
    world = domain.world;
    surfaces = problem.surfaces();
    faces =
        all.stream()
            .filter(face -> surfaces.get(face.surface).ions() instanceof IonBoundary.Inflow)
            .toArray(SurfaceFace[]::new);
    values = new double[all.size()][];
    for (SurfaceFace face : faces) {
      values[face.number] = new double[1 + domain.dimensions];
    }
    schedule = new SurfaceSchedule(domain, faces, face -> inflow(face).dependsOnTime());
  }

  public double density(SurfaceFace face) {
    return values[face.number][0];
  }

  public double velocity(SurfaceFace face, int d) {
    return values[face.number][1 + d];
  }

  /** Collective. The highest density that enters anywhere, or zero. */
  public double highestDensity() {
    return world.largest(Arrays.stream(faces).mapToDouble(this::density).max().orElse(0));
  }

  /** Collective. Evaluates what changes with time, and at the first call everything. */
  public void moveTo(double time) {
    schedule.moveTo(time, this::evaluate);
  }

  private IonBoundary.Inflow inflow(SurfaceFace face) {
    return (IonBoundary.Inflow) surfaces.get(face.surface).ions();
  }

  private void evaluate(SurfaceFace face, Point point, double time, Faults faults) {
    IonBoundary.Inflow inflow = inflow(face);
    double[] own = values[face.number];
    own[0] = inflow.density().at(point, time);
    for (int d = 1; d < own.length; d++) {
      own[d] = inflow.velocity().get(d - 1).at(point, time);
    }
    for (int n = 0; n < own.length; n++) {
      if (!Double.isFinite(own[n]) || (n == 0 && own[n] < 0)) {
        schedule.refuse(
            faults, face, face.surface, surfaces, n == 0 ? "density" : "velocity", own[n]);
      }
    }
  }
}
