package bohm.solver;

import bohm.model.Periods;
import bohm.model.PotentialBoundary;
import bohm.model.Steady;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/**
 * Takes the capacitor of a floating surface straight to its periodic state, by a jump of its
 * voltage at the end of each period. Within a period it is a true capacitor. The jump vanishes once
 * the period's ions and electrons cancel, so the periodic state is the circuit's own.
 *
 * <p>A jump is a step of Newton's method. Under a fixed plasma it acts on the logarithm of the
 * period's electrons over its ions, which is linear in the voltage. A floating plasma can only send
 * its electrons elsewhere, so there the same logarithm for the other surfaces is subtracted.
 */
final class SelfBias {
  /** The weight of the last period in the mean of the ions, of which a period may have very few. */
  private static final double LAST_WEIGHT = 0.5;

  /** The share of Newton's step under a floating plasma, whose other surfaces may jump too. */
  private static final double DAMPING = 0.5;

  /** There, a jump is at most this share of the drive's range, plus one electron temperature. */
  private static final double LONGEST_JUMP = 0.25;

  /**
   * There it also waits for as many periods as bring so many particles, since it would follow their
   * noise.
   */
  private static final double LEAST_PARTICLES = 200;

  private static final int SAMPLES = 512;

  final int surface;
  final Periods periods;

  private final PotentialBoundary.Floating floating;
  private final double period;
  private final double area;

  /** The least charge of a period's ions that counts. */
  private final double least;

  /** Whether the drive alone says how the electrons' charge changes from period to period. */
  private final boolean tied;

  // The sums since the last jump: of this surface, of the others, and of the potential.
  private Charges own = Charges.NONE;
  private Charges others = Charges.NONE;
  private double potentialIntegral;
  private double duration;

  /** What the next step adds to the voltage. */
  private double jump;

  // What the whole periods have given.
  private double ownIons;
  private double otherIons;
  private double meanPotential = Double.NaN;
  private double offset = Double.POSITIVE_INFINITY;

  /** The change of earth's induced charge with this voltage, had that always been higher. */
  private double earthSlope;

  /**
   * The magnitudes of the charges that land in some time.
   *
   * @param slope the change of the electrons' with this surface's voltage
   */
  record Charges(double ions, double electrons, double slope) {
    static final Charges NONE = new Charges(0, 0, 0);

    Charges plus(Charges more) {
      return new Charges(ions + more.ions, electrons + more.electrons, slope + more.slope);
    }

    double logElectrons() {
      return StrictMath.log(electrons + Double.MIN_NORMAL);
    }

    double logSlope() {
      return slope / (electrons + Double.MIN_NORMAL);
    }
  }

  SelfBias(int surface, PotentialBoundary.Floating floating, double area, boolean tied) {
    this.surface = surface;
    this.floating = floating;
    this.tied = tied;
    this.area = area;
    periods = new Periods(floating.period());
    period = floating.period().orElseThrow();
    least = Steady.NO_CURRENT * area * period;
    // Until ions land, they are taken to bring Bohm's flux.
    ownIons = tied ? area * period : 0;
  }

  /** The voltage at which the first period's electrons, of a speed, would cancel Bohm's flux. */
  double firstVoltage(double electronSpeed) {
    return tied ? -StrictMath.log(electronSpeed) - logMeanExp(0) : 0;
  }

  double jump() {
    return jump;
  }

  /** The mean of the surface's potential between the last two jumps; NaN before the first. */
  double meanPotential() {
    return meanPotential;
  }

  /** About how far the voltage then lay from its periodic state; infinite before the first. */
  double offset() {
    return offset;
  }

  /**
   * Takes a floating plasma's linear response to this voltage through a step, and returns the share
   * of it by which the plasma rises.
   *
   * @param taken the electrons' charge in the step, by surface
   */
  double plasmaRise(NodeEquations nodes, double[] taken) {
    int earth = nodes.earth;
    double mutual = nodes.capacitance(earth, surface);
    double whole = nodes.capacitance(earth, earth);
    double rise =
        (mutual + taken[surface] - earthSlope)
            / (whole + nodes.at(earth, taken) + Double.MIN_NORMAL);
    earthSlope = mutual - whole * rise;
    return rise;
  }

  /**
   * Books a step, with the charges that landed here and on the other ways to earth.
   *
   * @param potential the surface's mean over the step
   * @param particleRate about how many particles land on a unit area in unit time; infinite for a
   *     fluid
   */
  void add(
      double from,
      double to,
      Charges here,
      Charges elsewhere,
      double potential,
      double particleRate) {
    own = own.plus(here);
    others = others.plus(elsewhere);
    potentialIntegral += (to - from) * potential;
    duration += to - from;
    jump = 0;
    if (periods.passed(to) > periods.passed(from)
        && (tied || particleRate * area * duration > LEAST_PARTICLES)) {
      closePeriod(periods.passed(to));
    }
  }

  private void closePeriod(long next) {
    ownIons += LAST_WEIGHT * (own.ions - ownIons);
    otherIons += LAST_WEIGHT * (others.ions - otherIons);
    double excess = own.logElectrons() - StrictMath.log(Math.max(ownIons, least));
    double slope = own.electrons > 0 ? own.logSlope() : 1;
    // The others' electrons feel this voltage only if the plasma has floated.
    boolean floated = !tied && others.slope != 0;
    if (floated) {
      excess -= others.logElectrons() - StrictMath.log(Math.max(otherIons, least));
      slope -= others.logSlope();
    }
    // A small capacitor goes part of the way by itself.
    double decay = Math.abs(own.slope) / floating.capacitance();
    jump =
        -excess
            / Math.max(slope, Steady.NO_CURRENT)
            * (decay > 0 ? decay / StrictMath.expm1(decay) : 1);
    offset = Math.abs(jump);
    if (tied) {
      jump += logMeanExp(next - 1) - logMeanExp(next);
    } else {
      double longest = 1 + LONGEST_JUMP * range(next);
      jump = Math.max(-longest, Math.min(longest, DAMPING * jump));
    }
    meanPotential = potentialIntegral / duration;
    duration = 0;
    own = Charges.NONE;
    others = Charges.NONE;
    potentialIntegral = 0;
  }

  /** How far the noise of particles may make the voltage seem to lie from its periodic state. */
  double noise() {
    return tied ? 0 : range(0) / Math.sqrt(LEAST_PARTICLES);
  }

  /** That of the drive in a period, by its number. */
  private double range(long number) {
    DoubleSummaryStatistics drive = Arrays.stream(samples(number)).summaryStatistics();
    return Math.max(0, drive.getMax() - drive.getMin());
  }

  /** The logarithm of the mean of the drive's exponential over a period, by its number. */
  private double logMeanExp(long number) {
    double[] drive = samples(number);
    double peak = Arrays.stream(drive).max().orElse(0);
    return peak
        + StrictMath.log(
            Arrays.stream(drive).map(value -> StrictMath.exp(value - peak)).average().orElse(1));
  }

  /** The drive through a period, at phases on which no edge of a pulse is likely to fall. */
  private double[] samples(long number) {
    return IntStream.range(0, SAMPLES)
        .mapToDouble(n -> period * ((double) number + (n + 1 / Math.E) / SAMPLES))
        .map(time -> floating.drive().at(0, 0, 0, time))
        .filter(Double::isFinite)
        .toArray();
  }

  void save(Map<String, Double> scalars) {
    double[] all = {
      own.ions,
      own.electrons,
      own.slope,
      others.ions,
      others.electrons,
      others.slope,
      potentialIntegral,
      jump,
      ownIons,
      otherIons,
      meanPotential,
      offset,
      earthSlope,
      duration
    };
    Scalars.put(scalars, "self_bias_" + surface, all);
  }

  /** A resume may give a period to a run that had none, which has then saved nothing here. */
  void restore(Map<String, Double> scalars) {
    PrimitiveIterator.OfDouble saved =
        Arrays.stream(Scalars.array(scalars, "self_bias_" + surface)).iterator();
    if (saved.hasNext()) {
      own = new Charges(saved.nextDouble(), saved.nextDouble(), saved.nextDouble());
      others = new Charges(saved.nextDouble(), saved.nextDouble(), saved.nextDouble());
      potentialIntegral = saved.nextDouble();
      jump = saved.nextDouble();
      ownIons = saved.nextDouble();
      otherIons = saved.nextDouble();
      meanPotential = saved.nextDouble();
      offset = saved.nextDouble();
      earthSlope = saved.nextDouble();
      duration = saved.hasNext() ? saved.nextDouble() : 0;
    }
  }
}
