package bohm.kinetic;

import bohm.beam.ParticleMover;
import bohm.emission.Sampling;
import bohm.geometry.Point;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.parallel.Reduction;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.special.Erf;

/** Gives the new particles of one species their thermal velocities, and hands them to its mover. */
final class Launcher {
  final Species species;

  /** The species' place in the case. */
  final int place;

  /** About how many particles a cell is to have. */
  final int inACell;

  /** The root of all that is drawn for the species. */
  final QuietSequence sequence;

  private final ParticleMover mover;
  private final Reduction launched;
  private final boolean axisymmetric;
  private final double innermost;
  private final Point beamAxis;

  /** Across the drift, and along it. */
  private final double temperature;

  private final double parallelTemperature;

  /** The charge of the particles that it launches is added to a reduction's first sum. */
  Launcher(Problem problem, int place, ParticleMover mover, Reduction launched) {
    this.place = place;
    this.mover = mover;
    this.launched = launched;
    species = problem.composition().species().get(place);
    inACell = problem.numerics().ions().inACell(problem.grid());
    sequence = new QuietSequence(problem.numerics().ions().seed()).of(1 + place);
    axisymmetric = problem.grid().isAxisymmetric();
    innermost = problem.grid().axis(1).face(1);
    Optional<Beam> beam = problem.beam();
    beamAxis = new Point(0, 0, 0).with(beam.map(own -> own.direction().axis()).orElse(0), 1);
    temperature = species.temperature() + beam.map(Beam::temperature).orElse(0.0);
    parallelTemperature = species.temperature() + beam.map(Beam::parallelTemperature).orElse(0.0);
  }

  /** The rms thermal velocity along the drift, in the species' own Bohm speed. */
  double thermalSpeed() {
    return Math.sqrt(parallelTemperature / species.charge());
  }

  /** A velocity from the Maxwellian about a drift, which is in the species' own Bohm speed. */
  Point velocity(Point drift, QuietSequence own, long term) {
    if (temperature + parallelTemperature == 0) {
      return drift.times(species.speed());
    }
    Point along = drift.length() > 0 ? drift.unit() : beamAxis;
    return Sampling.maxwellian(
            temperature,
            parallelTemperature,
            species,
            drift,
            along,
            along.across(),
            k -> own.at(QuietSequence.THERMAL + k, term))
        .times(species.speed());
  }

  /**
   * As {@link #start}, for a velocity with no drift about the axis. The ions that will come near an
   * axis are those that circle it slowly, and a few heavy particles would make its density swing.
   * So more are drawn with a slow rotation, and weigh less, the more so the warmer the ions are.
   */
  ParticleMover.Start startFavouringAxis(
      int origin, QuietSequence own, long term, Point at, Point velocity, double weight) {
    double variance = temperature / species.charge();
    double spread = species.speed() * Math.sqrt(2 * variance);
    double steepness =
        StrictMath.log(Math.min(inACell, 1 + at.y() / innermost * variance / (1 + variance)));
    if (!axisymmetric || !(steepness > 0)) {
      return start(origin, own, term, at, velocity, weight);
    }
    double drawn = Erf.erf(Math.abs(velocity.z()) / spread);
    double slower = StrictMath.expm1(steepness * drawn) / StrictMath.expm1(steepness);
    double slope = steepness * (slower + 1 / StrictMath.expm1(steepness));
    return start(
        origin,
        own,
        term,
        at,
        velocity.with(2, Math.copySign(spread * Erf.erfInv(slower), velocity.z())),
        slope * weight);
  }

  /** A particle at a point of the grid. About an axis, it is turned to fill a ring. */
  ParticleMover.Start start(
      int origin, QuietSequence own, long term, Point at, Point velocity, double weight) {
    double turns = axisymmetric ? own.at(QuietSequence.AZIMUTH, term) : 0;
    return new ParticleMover.Start(
        own.id(place, origin, term),
        Sampling.turnedAboutAxis(at, turns),
        Sampling.turnedAboutAxis(velocity, turns),
        weight,
        0);
  }

  /** Adds some between steps, with their weights scaled to a sum. */
  void place(List<ParticleMover.Start> starts, double charge) {
    double drawn = 0;
    for (ParticleMover.Start start : starts) {
      drawn += start.weight();
    }
    for (ParticleMover.Start start : starts) {
      double weight = start.weight() * (charge / drawn);
      launched.add(0, weight);
      mover.place(
          new ParticleMover.Start(start.id(), start.position(), start.velocity(), weight, 0));
    }
  }

  /** Adds one that starts within the coming step, and books it to a surface or a source. */
  void launch(ParticleMover.Start start, double timeLeft, int source) {
    launched.add(0, start.weight());
    mover.launch(start, timeLeft, source);
  }
}
