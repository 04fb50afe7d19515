package bohm.kinetic;

import bohm.beam.ParticleMover;
import bohm.beam.RayId;
import bohm.emission.ChildLayer;
import bohm.emission.EmitterRays;
import bohm.field.ContinuedPotential;
import bohm.geometry.Domain;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.model.InjectedBeam;
import bohm.model.Problem;
import bohm.model.Relativity;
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

  private final Plasma plasma;
  private final ContinuedPotential felt;
  private final EmitterRays emitter;
  private final ParticleFaults faults;

  /** The mean with which its ions start, over their charge. */
  private final double energy;

  /** The frequency on each ray that gives one particle in each cell of the beam. */
  private final double frequency;

  /** Collective. */
  EmitterSource(
      Plasma plasma, ContinuedPotential felt, EmitterRays emitter, ParticleFaults faults) {
    this.plasma = plasma;
    this.faults = faults;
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
    Reduction sums = new Reduction(3, 0);
    sums.add(0, emitter.rays().size());
    crossings.values().forEach(rate -> sums.add(1, rate));
    emitter.rays().forEach(ray -> sums.add(2, ray.velocity().dot(ray.velocity())));
    sums.reduce(domain.world);
    energy = 0.5 * sums.sum(2) / (sums.sum(0) * species.speed() * species.speed());
    frequency = sums.sum(1) / sums.sum(0);
  }

  @Override
  public void launch(Launcher launcher, LaunchTimes step, double meanDensity) {
    if (launcher.place != emitter.species()) {
      return;
    }
    QuietSequence sequence = launcher.sequence.of(-1 - emitter.source());
    for (EmitterRays.Ray ray : emitter.rays()) {
      emitter.beam().ifPresent(beam -> requireRoom(beam, ray));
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

  /**
   * Only the beam's own charge makes a crest of the potential. One in its first cell that turns it
   * back is a virtual cathode which the grid cannot resolve, and would let far too little through.
   */
  private void requireRoom(InjectedBeam beam, EmitterRays.Ray ray) {
    Domain domain = plasma.domain;
    int d = beam.frame().along().mainAxis();
    if (d >= domain.dimensions) {
      return;
    }
    Point start = ray.position().on(domain.grid);
    int c = domain.ownedCellAt(start);
    int next = domain.block.stride(d) * (beam.frame().along().coordinate(d) > 0 ? 1 : -1);
    double[] phi = felt.potential;
    if (0.5 * (phi[c] - phi[c - next]) > energy && phi[c] > phi[c + 2 * next]) {
      faults.add(
          start,
          "emitter." + beam.name() + ".current",
          "the beam's own charge turns it back within its first cell",
          "lower the current, use finer cells there, or give an electrode an emission, which follows Child's law");
    }
  }
}
