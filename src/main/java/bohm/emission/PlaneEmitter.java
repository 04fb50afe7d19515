package bohm.emission;

import bohm.beam.Emitter;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.Tracer;
import bohm.beam.Tracing;
import bohm.geometry.Point;
import bohm.model.InjectedBeam;
import bohm.model.PhaseSpace;
import bohm.model.PotentialBoundary;
import bohm.model.Species;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Emits the rays of an {@link Injection}. Every rank draws all its particles, and keeps those of
 * its own block.
 */
public final class PlaneEmitter implements Emitter {
  /** The base of the Halton sequence for the first step. */
  private static final int STEP_BASE = 7;

  private final Tracer tracer;
  private final InjectedBeam beam;
  private final Species species;
  private final int source;
  private final double speed;
  private final double time;
  private final Injection injection;
  private final int lastRays;
  private final int iterationRays;

  /** This rank's particles in the iterations, which are drawn only once. */
  private final List<Start> iterationStarts;

  /**
   * A particle with its number among all, and the point and the cell of the grid where it starts.
   */
  private record Start(int serial, Injection.Placed particle, Point point, int cell) {}

  /**
   * Not collective.
   *
   * @param time that of the surfaces' potentials
   */
  public PlaneEmitter(Tracer tracer, InjectedBeam beam, RayPlan plan, double time) {
    this.tracer = tracer;
    this.beam = beam;
    this.time = time;
    species = tracer.problem.composition().species().get(beam.species());
    source = tracer.problem.sourceNumber(beam.source());
    speed = bohmSpeeds(beam.phaseSpace().energy());
    injection = new Injection(tracer.problem, beam);
    lastRays = injection.rays(plan);
    // A file's particles are as noisy as random ones, so all of them stay.
    iterationRays =
        beam.phaseSpace() instanceof PhaseSpace.Listed
            ? lastRays
            : (int) plan.inIterations(lastRays);
    iterationStarts = draw(iterationRays);
  }

  private List<Start> draw(int count) {
    List<Start> starts = new ArrayList<>();
    int[] serial = {0};
    injection
        .particles(count)
        .forEachOrdered(
            particle -> {
              Point point = particle.position().on(tracer.domain.grid);
              int cell = tracer.domain.ownedCellAt(point);
              if (cell >= 0) {
                starts.add(new Start(serial[0], particle, point, cell));
              }
              serial[0]++;
            });
    return starts;
  }

  @Override
  public double current() {
    return beam.current();
  }

  @Override
  public double speed() {
    return speed;
  }

  @Override
  public void emit(int index, Tracing tracing) {
    if (index != beam.species()) {
      return;
    }
    List<Start> starts =
        tracing.givesResults && lastRays > iterationRays ? draw(lastRays) : iterationStarts;
    RayBatch rays = tracing.rays;
    for (Start start : starts) {
      long id = RayId.ofSource(index, source, start.serial());
      if (tracing.wants(id)) {
        Injection.Placed particle = start.particle();
        int n = tracing.add(id, species);
        double launched = species.speed() * bohmSpeeds(particle.energy());
        rays.setPosition(n, particle.position());
        rays.setVelocity(n, particle.direction().times(launched));
        rays.weight[n] = particle.current();
        rays.age[n] = particle.flown() / species.trueSpeed(launched);
        rays.stepShare[n] = 1 - Sampling.halton(start.serial(), STEP_BASE);
        tracing.launch(n, potential(start), source);
      }
    }
    tracing.drain();
  }

  @Override
  public void requireValid(IntToDoubleFunction plasma) {
    FirstCellBarrier barrier =
        new FirstCellBarrier(tracer.domain, beam, tracer.electric.potential());
    for (Start start : iterationStarts) {
      Injection.Placed particle = start.particle();
      barrier.add(
          start.point(),
          particle.direction(),
          potential(start),
          particle.energy() / species.charge(),
          particle.current());
    }
    barrier.requireNone();
  }

  private double bohmSpeeds(double energy) {
    return Math.sqrt(2 * energy / Math.abs(species.charge()));
  }

  /** On a side with a given potential, that one; elsewhere the grid's. */
  private double potential(Start start) {
    int side = injection.entry;
    return side >= 0
            && tracer.problem.sides().get(side).potential() instanceof PotentialBoundary.Fixed fixed
        ? fixed.potential().at(start.point(), time) - tracer.electric.surfaces.rise()
        : tracer.potentialNear(start.cell(), start.point());
  }
}
