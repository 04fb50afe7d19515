package bohm.kinetic;

import bohm.beam.ParticleMover;
import bohm.beam.RayId;
import bohm.emission.ChildLayer;
import bohm.emission.EmitterRays;
import bohm.emission.FirstCellBarrier;
import bohm.field.ContinuedPotential;
import bohm.geometry.Domain;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.InjectedBeam;
import bohm.model.Problem;
import bohm.model.Relativity;
import bohm.model.Source;
import bohm.model.Species;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Gives off the particles of an emitter or an emitting electrode, along each of its rays in turn.
 */
final class EmitterSource implements ParticleSource {
  /** The share of the speed that the case's highest voltage gives, at which ions are counted. */
  private static final double TYPICAL_SPEED = 0.25;

  /** The dimension for the rays' phases, which their own sampling does not use. */
  private static final int PHASE = QuietSequence.AZIMUTH;

  /** A run is refused if a virtual cathode leaves this share of the current in doubt. */
  private static final double MOST_DOUBT = 0.1;

  private final Plasma plasma;
  private final ContinuedPotential felt;
  private final EmitterRays emitter;

  /** The frequency on each ray that gives one particle in each cell of the beam. */
  private final double frequency;

  /** Collective. */
  EmitterSource(Plasma plasma, ContinuedPotential felt, EmitterRays emitter) {
    this.plasma = plasma;

    this.felt = felt;
    Domain domain = plasma.domain;
    Problem problem = plasma.problem;
    this.emitter = emitter;
    Species species = problem.composition().species().get(emitter.species());
    double voltage = Relativity.highestVoltage(problem, Interval.of(0));
    double least = species.speed() * Math.max(1, TYPICAL_SPEED * Math.sqrt(2 * voltage));
    Map<Integer, Double> crossings = new HashMap<>();
    for (EmitterRays.Ray ray : emitter.rays()) {
      int c = domain.ownedCellAt(ray.position().on(domain.grid));
      Point widths = domain.widths(c);
      double width =
          IntStream.range(0, domain.dimensions).mapToDouble(widths::coordinate).max().orElseThrow();
      crossings.merge(c, Math.max(least, ray.velocity().length()) / width, Math::max);
    }
    Reduction sums = new Reduction(2, 0);
    sums.add(0, emitter.rays().size());
    crossings.values().forEach(rate -> sums.add(1, rate));

    sums.reduce(domain.world);
    frequency = sums.sum(1) / sums.sum(0);
  }

  @Override
  public void launch(Launcher launcher, LaunchTimes step, double meanDensity) {
    if (launcher.place != emitter.species()) {
      return;
    }
    emitter.beam().ifPresent(beam -> requireRoom(beam, launcher.species));
    QuietSequence sequence = launcher.sequence.of(-1 - emitter.source());
    for (EmitterRays.Ray ray : emitter.rays()) {

      step.forEach(
          launcher.inACell * frequency,
          sequence.at(PHASE, ray.number()),
          (term, time, interval) -> {
            long id = sequence.of(ray.number()).id(launcher.place, RayId.EMISSION, term);
            double passing = ray.layer().map(layer -> passing(layer, step.from())).orElse(1.0);
            // What a layer turns back starts towards its surface, and lands at once.
            for (int way = 1; way >= -1; way -= 2) {
              double weight = ray.current() * interval * (way > 0 ? passing : 1 - passing);
              if (weight > 0) {
                launcher.launch(
                    new ParticleMover.Start(
                        id, ray.position(), ray.velocity().times(way), weight, ray.age()),
                    step.to() - time,
                    emitter.source());
              }
            }
          });
    }
  }

  /**
   * Collective. The share by which the figures are in doubt, since the layers leave out a warm
   * cathode's barrier.
   *
   * @throws ProblemException if that is large
   */
  @Override
  public double doubt(double time) {
    double voltage = Relativity.highestVoltage(plasma.problem, Interval.between(0, time));
    Reduction sums = new Reduction(2, 0);
    for (EmitterRays.Ray ray : emitter.rays()) {
      double passing = ray.layer().map(layer -> passing(layer, time)).orElse(1.0);
      sums.add(0, ray.current() * passing);
      sums.add(
          1,
          ray.current()
              * passing
              * ray.layer()
                  .filter(layer -> layer.temperature() > 0)
                  .map(layer -> layer.neglect(passing, voltage + layer.temperature()))
                  .orElse(0.0));
    }
    sums.reduce(plasma.domain.world);
    double doubt = sums.sum(0) > 0 ? sums.sum(1) / sums.sum(0) : 0;
    if (doubt > MOST_DOUBT) {
      Source source =
          plasma.problem.sources().get(emitter.source() - plasma.problem.surfaces().size());
      throw new ProblemException(
          "electrode." + source.path().get(1) + ".emission",
          "the cells do not resolve the virtual cathode, and at so low a voltage it changes the current by about "
              + Warning.percent(doubt),
          null,
          "add [steady], or lower current_density towards what can pass, or make the cells there finer");
    }
    return doubt;
  }

  /** Electrons in a layer take space charge away, as would a further fall of the potential. */
  private double passing(ChildLayer layer, double time) {
    double end = felt.potential[layer.cell()];
    double electrons =
        plasma.field.background.electrons(plasma.domain.ownedCellAt(layer.start()), end);
    double lengths = layer.width() / plasma.problem.debyeLength();
    double neutralised = electrons > 0 ? 0.5 * electrons * lengths * lengths : 0;
    return layer.passing(
        plasma.field.surfaces.of(layer.surface(), layer.start(), time) - end + neutralised);
  }

  /** Collective. */
  private void requireRoom(InjectedBeam beam, Species species) {
    Domain domain = plasma.domain;
    double[] phi = felt.potential;
    FirstCellBarrier barrier = new FirstCellBarrier(domain, beam, phi);
    int d = Math.min(domain.dimensions - 1, beam.frame().along().mainAxis());
    for (EmitterRays.Ray ray : emitter.rays()) {
      Point start = ray.position().on(domain.grid);
      int c = domain.ownedCellAt(start);
      double offset = start.minus(domain.centre(c)).coordinate(d) / domain.widths(c).coordinate(d);
      double behind = phi[c + (offset > 0 ? 1 : -1) * domain.block.stride(d)];
      double speed = ray.velocity().length() / species.speed();
      barrier.add(
          start,
          ray.velocity().unit(),
          phi[c] + Math.abs(offset) * (behind - phi[c]),
          0.5 * speed * speed,
          ray.current());
    }
    barrier.requireNone();
  }
}
