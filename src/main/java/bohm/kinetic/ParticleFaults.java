package bohm.kinetic;

import bohm.beam.RayBatch;
import bohm.beam.RayObserver;
import bohm.beam.RayStep;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.MagneticField;
import bohm.model.Problem;
import java.util.Optional;

/** Watches for particles that cannot be followed rightly, and fails the step in which any is. */
final class ParticleFaults implements RayObserver {
  private final Domain domain;
  private final Optional<MagneticField> magnetic;
  private final Faults faults;

  ParticleFaults(Domain domain, Problem problem) {
    this.domain = domain;
    magnetic = problem.beam().flatMap(Beam::magnetic);
    faults = new Faults(domain.world, domain.grid);
  }

  @Override
  public void duringStep(RayBatch rays, RayStep step) {
    for (int n = 0; magnetic.isPresent() && n < rays.count(); n++) {
      if (step.outsideField[n]) {
        Point at = rays.position(n).on(domain.grid);
        ProblemException unknown = magnetic.get().unknownAt(at);
        add(at, unknown.key(), String.valueOf(unknown.getMessage()), unknown.cure());
      }
    }
  }

  @Override
  public void abandoned(RayBatch rays, int n) {
    add(
        rays.position(n).on(domain.grid),
        "time.max_step",
        "a particle has not reached the end of a step in thousands of its own",
        "shorten the step, or look for an extreme field or gas there");
  }

  /** Collective. Throws a {@link ProblemException} on every rank if any has seen a fault. */
  void raise() {
    faults.raise();
  }

  private void add(Point at, String key, String what, String cure) {
    Grid grid = domain.grid;
    faults.add(
        grid.axis(0).cellAt(at.x()),
        grid.axis(1).cellAt(at.y()),
        grid.axis(2).cellAt(at.z()),
        key,
        what,
        cure);
  }
}
