package bohm.kinetic;

import bohm.beam.ParticleMover;
import bohm.beam.RayId;
import bohm.fluid.SourceFields;
import bohm.geometry.CellInterior;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.model.Source;
import bohm.plasma.Plasma;

/**
 * Launches the ions that ionisation makes. A particle stands for its cell's volume at the grid's
 * mean density, over the number that a cell is to have, so the run settles at about that number.
 */
record BirthSource(Plasma plasma, int source, double volume) implements ParticleSource {
  /** A plasma that has only begun to grow counts as that of so many steps. */
  private static final double LEAST_STEPS = 16;

  BirthSource(Plasma plasma) {
    this(plasma, plasma.problem.sourceNumber(Source.IONISATION), plasma.domain.grid.volume());
  }

  @Override
  public void launch(Launcher launcher, LaunchTimes step, double meanDensity) {
    Domain domain = plasma.domain;
    SourceFields fields = plasma.ions.sources;
    double share = plasma.problem.composition().currentShare(launcher.species);
    double least = LEAST_STEPS * (step.to() - step.from()) * fields.born() / volume;
    double frequencyARate = share > 0 ? launcher.inACell / Math.max(least, meanDensity) : 0;
    QuietSequence ofBirths = launcher.sequence.of(RayId.IONISATION);
    domain.cells.forEach(
        c -> {
          double rate = fields.rate[c];
          if (rate > 0) {
            long order = domain.grid.order(domain.block, c);
            step.forEach(
                frequencyARate * rate,
                ofBirths.at(QuietSequence.PLACE, order),
                (term, time, interval) ->
                    launcher.launch(
                        born(launcher, ofBirths.of(order), term, c, share * rate * interval),
                        step.to() - time,
                        source));
          }
        });
  }

  /** A point within a solid gives way to its cell's centre. */
  private ParticleMover.Start born(
      Launcher launcher, QuietSequence own, long term, int c, double density) {
    CellInterior cell = CellInterior.of(plasma.domain, c);
    int place = QuietSequence.PLACE;
    Point drawn =
        cell.at(new Point(own.at(place, term), own.at(place + 1, term), own.at(place + 2, term)));
    return launcher.start(
        RayId.IONISATION,
        own,
        term,
        cell.isOpen(drawn) ? drawn : cell.centre(),
        launcher.velocity(new Point(0, 0, 0), own, term),
        density * cell.volumeAt(drawn));
  }
}
