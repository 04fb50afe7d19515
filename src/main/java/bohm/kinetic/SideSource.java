package bohm.kinetic;

import bohm.beam.RayId;
import bohm.elliptic.Elementary;
import bohm.emission.Sampling;
import bohm.geometry.CellInterior;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Axis;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Lets particles in through the inflows and the open sides, from a drifting Maxwellian beyond them.
 * Each is drawn from that, and weighed by its velocity across the side. All faces give off theirs
 * at the same moments and places, so a cold stream has no noise.
 */
final class SideSource implements ParticleSource {
  /** An inflow has at least the particles of one with this speed, since its ions will speed up. */
  private static final double LEAST_SPEED = 0.25;

  private final Plasma plasma;
  private final Domain domain;
  private final Problem problem;
  private final List<Entry> entries;

  /**
   * An owned face through which ions may enter.
   *
   * @param number its cell's place in the grid
   * @param interior that of its cell, flattened on to the side
   */
  private record Entry(SurfaceFace face, long number, CellInterior interior, IonBoundary kind) {}

  /** The plasma beyond a side: the charge density of all species, and their drift. */
  private record Beyond(double density, Point drift) {}

  SideSource(Plasma plasma) {
    this.plasma = plasma;
    domain = plasma.domain;
    problem = plasma.problem;
    entries =
        Arrays.stream(plasma.ions.faces)
            .filter(face -> face.ownsCell && face.surface < problem.sides().size())
            .map(this::entry)
            .filter(entry -> !(entry.kind instanceof IonBoundary.Absorbing))
            .toList();
  }

  @Override
  public void launch(Launcher launcher, LaunchTimes step, double meanDensity) {
    for (Entry entry : launcher.species.share() > 0 ? entries : List.<Entry>of()) {
      SurfaceFace face = entry.face;
      if (entry.kind instanceof IonBoundary.Inflow inflow) {
        double speed = -face.outward * plasma.ions.inflows.velocity(face, face.axis);
        double excess = inflow.byCurrent() ? Sampling.warmFlux(speed, launcher.thermalSpeed()) : 1;
        launch(
            launcher,
            step,
            entry,
            Math.max(LEAST_SPEED, speed),
            (at, time) ->
                new Beyond(
                    inflow.density().at(at, time) / excess, at(inflow.velocity(), at, time)));
      } else {
        Beyond beyond = reservoir(launcher, face);
        double speed = -face.outward * beyond.drift.coordinate(face.axis);
        launch(launcher, step, entry, beyond.density > 0 ? speed : 0, (at, time) -> beyond);
      }
    }
  }

  private void launch(
      Launcher launcher,
      LaunchTimes step,
      Entry entry,
      double speed,
      BiFunction<Point, Double, Beyond> plasmaBeyond) {
    SurfaceFace face = entry.face;
    Axis across = domain.grid.axis(face.axis);
    double crossings =
        launcher.species.speed()
            * Math.max(speed, launcher.thermalSpeed())
            * across.cells()
            / across.length();
    QuietSequence ofSide = launcher.sequence.of(-1 - face.surface);
    QuietSequence own = ofSide.of(entry.number);
    step.forEach(
        launcher.inACell * crossings,
        0.5,
        (term, time, interval) -> {
          double first = ofSide.at(QuietSequence.PLACE, term);
          double second = ofSide.at(QuietSequence.PLACE + 1, term);
          Point at = entry.interior.at(new Point(first, face.axis == 0 ? first : second, second));
          Beyond beyond = plasmaBeyond.apply(at, time);
          Point velocity = launcher.velocity(beyond.drift, own, term);
          double flux =
              launcher.species.share()
                  * beyond.density
                  * -face.outward
                  * velocity.coordinate(face.axis);
          if (beyond.density > 0
              && flux > 0
              && Double.isFinite(flux)
              && entry.interior.isOpen(at)) {
            double weight = flux * entry.interior.volumeAt(at) * interval;
            launcher.launch(
                launcher.start(RayId.INFLOW, own, term, at, velocity, weight),
                step.to() - time,
                face.surface);
          }
        });
  }

  /**
   * Beyond an open side lies the plasma as it was there at the start. Warm ions come straight from
   * it if the side's potential is given. Otherwise they come through the simple wave that joins it
   * to the plasma within, in which the speed plus the potential is constant.
   */
  private Beyond reservoir(Launcher launcher, SurfaceFace face) {
    Point centre = domain.centre(face.cell);
    Beyond start = new Beyond(problem.density().at(centre, 0), at(problem.velocity(), centre, 0));
    double inward = -face.outward * start.drift.coordinate(face.axis);
    if (inward >= 1
        || !(start.density > 0)
        || (launcher.thermalSpeed() > 0 && plasma.field.surfaces.isGiven(face))) {
      return start;
    }
    double fall = Elementary.log(start.density) - plasma.field.potential()[face.cell];
    double speed = Math.min(1, inward + fall);
    return new Beyond(
        start.density * Elementary.exp(inward - speed),
        start.drift.with(face.axis, -face.outward * speed));
  }

  private Entry entry(SurfaceFace face) {
    Axis across = domain.grid.axis(face.axis);
    CellInterior cell = CellInterior.of(domain, face.cell);
    return new Entry(
        face,
        domain.grid.order(domain.block, face.cell),
        new CellInterior(
            cell.centre().with(face.axis, face.outward < 0 ? across.min() : across.max()),
            cell.widths().with(face.axis, 0),
            face.area,
            cell.axisymmetric(),
            cell.bodies()),
        problem.sides().get(face.surface).ions());
  }

  static Point at(List<Profile> components, Point point, double time) {
    Point vector = new Point(0, 0, 0);
    for (int d = 0; d < components.size(); d++) {
      vector = vector.with(d, components.get(d).at(point, time));
    }
    return vector;
  }
}
