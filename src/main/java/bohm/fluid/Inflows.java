package bohm.fluid;

import bohm.field.SurfaceSchedule;
import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Faults;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Surface;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Keeps the density and the velocity on the inflow faces at one time, as means that carry each
 * face's whole flux.
 */
public final class Inflows {
  /** The faces of the inflows. */
  public final SurfaceFace[] faces;

  private final Domain domain;
  private final List<Surface> surfaces;

  /** By a face's number, the density and then each velocity component. */
  private final double[][] values;

  private final SurfaceSchedule schedule;

  /** By a side's number: the means of the density, and then of the flux along each axis. */
  private final Map<Integer, List<CellAverage>> averages = new HashMap<>();

  Inflows(Domain domain, Problem problem, List<SurfaceFace> all) {
    this.domain = domain;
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

  public Point velocity(SurfaceFace face) {
    double[] own = Arrays.copyOf(values[face.number], 4);
    return new Point(own[1], own[2], own[3]);
  }

  /** Collective. The highest density that enters anywhere, or zero. */
  public double highestDensity() {
    return domain.world.largest(Arrays.stream(faces).mapToDouble(this::density).max().orElse(0));
  }

  /** Collective. Evaluates what changes with time, and at the first call everything. */
  public void moveTo(double time) {
    schedule.moveTo(time, this::evaluate);
  }

  private IonBoundary.Inflow inflow(SurfaceFace face) {
    return (IonBoundary.Inflow) surfaces.get(face.surface).ions();
  }

  private List<CellAverage> averages(IonBoundary.Inflow inflow) {
    return Stream.concat(
            Stream.of(inflow.density()),
            inflow.velocity().stream()
                .<Profile>map(velocity -> new Flux(inflow.density(), velocity)))
        .map(profile -> new CellAverage(profile, domain.grid))
        .toList();
  }

  /** Where there are no ions, their velocity does not matter. */
  private record Flux(Profile density, Profile velocity) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      double ions = density.at(x, y, z, t);
      return ions == 0 ? 0 : ions * velocity.at(x, y, z, t);
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return density.over(box, time).with((a, b) -> a * b, velocity.over(box, time));
    }
  }

  private void evaluate(SurfaceFace face, Point point, double time, Faults faults) {
    IonBoundary.Inflow inflow = inflow(face);
    double[] own = values[face.number];
    List<CellAverage> means = averages.computeIfAbsent(face.surface, side -> averages(inflow));
    Point widths = domain.widths(face.cell).with(face.axis, 0);
    own[0] =
        inflow.density().dependsOnPlace()
            ? means.get(0).over(point, widths, time)
            : inflow.density().at(point, time);
    for (int d = 1; d < own.length; d++) {
      Profile velocity = inflow.velocity().get(d - 1);
      own[d] =
          velocity.dependsOnPlace() && own[0] > 0
              ? means.get(d).over(point, widths, time) / own[0]
              : velocity.at(point, time);
    }
    for (int n = 0; n < own.length; n++) {
      if (!Double.isFinite(own[n]) || (n == 0 && own[n] < 0)) {
        schedule.refuse(
            faults, face, face.surface, surfaces, n == 0 ? "density" : "velocity", own[n]);
      }
    }
  }
}
