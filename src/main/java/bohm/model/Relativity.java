package bohm.model;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Decides which species move relativistically. The others keep Newton's laws, which are quicker to
 * follow.
 */
public final class Relativity {
  /** A species is fast if its kinetic energy may exceed this share of its rest energy. */
  private static final double FAST = 1e-4;

  private Relativity() {}

  /**
   * A problem in which the fast species know the speed of light, given the last time at which its
   * values count.
   *
   * @param compensated whether that allows for a compensated beam, whose small net charge is
   *     outweighed by its magnetic field at a lower energy
   */
  public static Problem applyTo(Problem problem, double end, boolean compensated) {
    double lightSpeed = problem.beam().map(Beam::lightSpeed).orElse(Double.NaN);
    if (Double.isNaN(lightSpeed)) {
      return problem;
    }
    double voltage = highestVoltage(problem, Interval.between(0, end));
    double net =
        compensated
            ? 1
                - problem
                    .beam()
                    .orElseThrow()
                    .compensation()
                    .over(Extent.of(problem.grid(), problem.grid().box()), Interval.of(end))
                    .high()
            : 1;
    Composition old = problem.composition();
    List<Species> species =
        old.species().stream()
            .map(
                one ->
                    one.speed() * one.speed() * voltage
                            <= Math.max(0, net) * FAST * lightSpeed * lightSpeed
                        ? one
                        : new Species(
                            one.name(),
                            one.charge(),
                            one.speed(),
                            one.share(),
                            one.crossSections(),
                            one.temperature(),
                            lightSpeed))
            .toList();
    return problem.with(
        new Composition(species, old.ionisation(), old.gas(), old.backgrounds(), old.electrons()));
  }

  /**
   * A bound on a particle's energy over its charge: what it starts with, and the widest fall
   * between surfaces.
   */
  public static double highestVoltage(Problem problem, Interval time) {
    Extent box = Extent.of(problem.grid(), problem.grid().box());
    DoubleSummaryStatistics potentials = new DoubleSummaryStatistics();
    if (problem.composition().hasPlasma()) {
      potentials.accept(0);
    }
    double start = 0;
    for (Surface surface : problem.surfaces()) {
      if (surface.potential() instanceof PotentialBoundary.Fixed fixed) {
        Interval values = fixed.potential().over(box, time);
        potentials.accept(values.low());
        potentials.accept(values.high());
      }
      if (surface.ions() instanceof IonBoundary.Inflow inflow) {
        start =
            Math.max(
                start,
                inflow.velocity().stream()
                    .map(along -> along.over(box, time))
                    .mapToDouble(u -> 0.5 * Math.max(u.low() * u.low(), u.high() * u.high()))
                    .sum());
      }
    }
    List<Species> species = problem.composition().species();
    DoubleSummaryStatistics starts = new DoubleSummaryStatistics();
    BiConsumer<Integer, Double> launch =
        (place, energy) -> starts.accept(energy / Math.abs(species.get(place).charge()));
    problem.emitters().forEach(beam -> launch.accept(beam.species(), beam.phaseSpace().energy()));
    for (Electrode electrode : problem.electrodes()) {
      electrode.emission().ifPresent(given -> launch.accept(given.species(), given.energy()));
      electrode.secondary().ifPresent(given -> launch.accept(given.species(), given.energy()));
    }
    return Math.max(start, starts.getMax()) + potentials.getMax() - potentials.getMin();
  }
}
