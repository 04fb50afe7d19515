package bohm.simulation;

import bohm.config.Case;
import bohm.field.InducedCharges;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.grid.Grid;
import bohm.model.CaseExtremes;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import bohm.results.PlasmaCheck;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Refuses a potential that changes too fast for the plasma's electrons. Boltzmann's law has them
 * follow a waveform V at once, whereas their inertia leaves a part V″/ω² of it unscreened, where ω
 * is their plasma frequency.
 */
final class ElectronInertia {
  /** The share of a waveform that may be unscreened. A sine has that at a third of ω. */
  private static final double MOST_UNSCREENED = 1.0 / 9;

  /** A swing counts as at least this share of the potential, so that a faint ripple passes. */
  private static final double LEAST_SWING = 0.2;

  /** The electrons feel a surface if this share of the field of a change in it ends on them. */
  private static final double FELT = 1e-3;

  private static final int TIMES = 1024;

  private final Case input;

  /** The electrons' angular plasma frequency where they are densest. */
  private final double frequency;

  /** The surfaces that are too fast, by their numbers. */
  private final int[] fast;

  private ElectronInertia(Case input, CaseExtremes extremes, double born) {
    this.input = input;
    Problem problem = input.problem();
    // Their flux over their density is their thermal speed over the root of 2π.
    frequency =
        problem.composition().electrons().speed()
            * Math.sqrt(2 * Math.PI * Math.max(born, extremes.density))
            / problem.debyeLength();
    fast =
        IntStream.range(0, problem.surfaces().size())
            .filter(s -> isFast(problem.surfaces().get(s).potential(), extremes.pointsOf(s)))
            .toArray();
  }

  /**
   * Empty unless some surface is too fast, though the electrons may not feel it.
   *
   * @param born the highest density of an ionised plasma in its last state, or zero
   */
  static Optional<ElectronInertia> of(Case input, double born) {
    Problem problem = input.problem();
    // In scaled units the electrons have no mass.
    return input.steady().isEmpty()
            && problem.composition().hasPlasma()
            && problem.composition().electrons().speed() > 0
            && problem.surfaces().stream().anyMatch(Surface::dependsOnTime)
        ? Optional.of(new ElectronInertia(input, input.extremes(), born))
            .filter(inertia -> inertia.frequency > 0 && inertia.fast.length > 0)
        : Optional.empty();
  }

  /**
   * Collective. Looks at a plasma whose potential has been solved.
   *
   * @throws ProblemException if its electrons feel a surface that is too fast
   */
  void requireSlowSurfaces(Plasma plasma) {
    InducedCharges induced =
        new InducedCharges(
            plasma.domain.world, plasma.field, plasma.solver, plasma.problem.surfaces().size());
    double[] toNearestCells = induced.nearestCapacitances();
    Grid grid = plasma.domain.grid;
    for (int s : fast) {
      double[] charges = induced.capacitancesTo(s, plasma.field.potential());
      // A lone conductor has no capacitance but to the electrons, so take it to the grid's far end.
      double own =
          Math.max(charges[s], toNearestCells[s] * grid.smallestWidth() / grid.longestAxis());
      // What the conductors' charges lack to cancel is the electrons'.
      if (Arrays.stream(charges).sum() > FELT * own) {
        throw new ProblemException(
            PlasmaCheck.potentialKey(plasma.problem, s),
            "the potential of %s changes too fast for Boltzmann electrons, whose plasma frequency is %s"
                .formatted(
                    plasma.problem.surfaces().get(s).name(),
                    input.units().format(frequency / (2 * Math.PI * input.units().time(1)), "Hz")),
            null,
            "keep a sine below a third of that and a square wave below a sixteenth, or after a single jump run for ten of their periods, or use a code that follows the electrons");
      }
    }
  }

  private boolean isFast(PotentialBoundary boundary, List<Point> points) {
    Profile waveform =
        boundary instanceof PotentialBoundary.Fixed fixed
            ? fixed.potential()
            : boundary instanceof PotentialBoundary.Floating floating
                ? floating.drive()
                : new Profile.Constant(0);
    return waveform.dependsOnTime()
        && points.stream()
            .limit(waveform.dependsOnPlace() ? points.size() : 1)
            .anyMatch(point -> unscreened(time -> waveform.at(point, time)) > MOST_UNSCREENED);
  }

  /**
   * The mean of |V″|/ω² over the run, over the mean size of a sine with the same swing. V″ is taken
   * as a difference across the electrons' time of response, so a jump counts only for that long.
   */
  private double unscreened(DoubleUnaryOperator waveform) {
    double end = input.schedule().end();
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    DoubleSummaryStatistics differences = new DoubleSummaryStatistics();
    for (int n = 1; n <= TIMES; n++) {
      // Irrational steps line up with no period. The mean square of the spans is 1/ω².
      double span = Math.min(Math.sqrt(3) * (n * Math.sqrt(2) % 1) / frequency, 0.5 * end);
      double time = span + (end - 2 * span) * (n * Math.sqrt(5) % 1);
      double value = waveform.applyAsDouble(time);
      values.accept(value);
      differences.accept(
          Math.abs(
              waveform.applyAsDouble(time - span)
                  - 2 * value
                  + waveform.applyAsDouble(time + span)));
    }
    double swing =
        Math.max(
            values.getMax() - values.getMin(), LEAST_SWING * (1 + Math.abs(values.getAverage())));
    return differences.getAverage() / (swing / Math.PI);
  }
}
