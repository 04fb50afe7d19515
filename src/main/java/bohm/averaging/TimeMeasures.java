package bohm.averaging;

import bohm.beam.RayObserver;
import bohm.diagnostics.BeamSlice;
import bohm.diagnostics.DistributionResult;
import bohm.diagnostics.Jackknife;
import bohm.diagnostics.PlaneIons;
import bohm.diagnostics.SavedTables;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.Measurement;
import bohm.model.Periods;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.SurfaceCurrent;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a run in time measures from step to step: the totals of the whole run, the means over its
 * last stretches, the distributions and the dose. It gives the same bits on any number of ranks.
 */
public final class TimeMeasures {
  /** The later half must have so many stretches to show its noise. Without noise, two will do. */
  private static final int NOISY_STRETCHES = 8;

  /** Means over periods that change by this share, beyond their noise, are refused. */
  private static final double NOTABLE_CHANGE = 0.01;

  private final Problem problem;
  private final Measurement measurement;
  private final World world;
  private final SurfaceIntegrals integrals;
  private final RunTotals totals;
  private final RecentStretches stretches;
  private final List<TimeDistribution> distributions;
  private final TimePlanes planes;
  private final Optional<Dose> dose;

  /**
   * What has been found.
   *
   * @param figures all of the run's
   */
  public record Found(
      List<Figure> figures,
      List<Warning> warnings,
      List<DistributionResult> distributions,
      List<PlaneIons> planes) {}

  public TimeMeasures(Plasma plasma) {

    problem = plasma.problem;
    measurement = problem.measurement();
    world = plasma.domain.world;
    integrals = new SurfaceIntegrals(plasma);
    totals = new RunTotals(problem, integrals);
    planes = new TimePlanes(plasma, integrals);
    stretches =
        new RecentStretches(
            measurement,
            from -> new StretchSums(problem, integrals.length(), planes.emptyTallies(), from));
    distributions =
        IntStream.range(0, measurement.distributions().size())
            .mapToObj(place -> new TimeDistribution(plasma, place))
            .toList();
    dose = measurement.dose() ? Optional.of(new Dose(plasma)) : Optional.empty();
  }

  /** The dose, and the areas that it is shared by. */
  public static double bytesACell(Problem problem) {
    return problem.measurement().dose() ? 2 * Double.BYTES : 0;
  }

  /** A limit for the step from a time, brought forward to the end of a period. */
  public double limit(double time, double limit) {
    return new Periods(measurement.period()).limit(time, limit);
  }

  /** They must see the particles. */
  public List<RayObserver> observers() {
    List<RayObserver> observers = new ArrayList<>(List.of(integrals));
    distributions.forEach(distribution -> observers.add(distribution.arrivals));
    observers.addAll(planes.observers());
    dose.ifPresent(counted -> observers.add(counted.landings));
    return observers;
  }

  /** The ions that have landed beside each owned cell, if the case asks for the dose. */
  public Optional<double[]> dose() {
    return dose.map(counted -> counted.ions);
  }

  /** Collective. Fills an array with the ions on a unit area beside each owned cell. */
  public void fillDose(double[] values) {
    dose.ifPresent(counted -> counted.fillByArea(values));
  }

  /**
   * Collective. Adds a step that has ended at a time.
   *
   * @param mass the ions' charge in the plasma
   * @param particles whether those took the step, and not the fluid
   */
  public void add(
      double time, double dt, double mass, List<SurfaceCurrent> currents, boolean particles) {
    double[] vector = integrals.ofStep(dt, mass, currents);
    if (takesMeans(particles)) {
      integrals.complete(vector);
    }
    if (particles) {
      dose.ifPresent(Dose::addParticles);
      planes.endStep(time, stretches.open());
    } else {
      dose.ifPresent(counted -> counted.addFluids(dt));
      distributions.forEach(one -> one.arrivals.noteFluids(dt));
    }
    distributions.forEach(one -> one.endStep(time, dt, stretches.open()));
    totals.add(vector, mass, currents);
    stretches.open().add(vector, time);
    stretches.endStep();
  }

  /**
   * The beam at each plane in the last step, with the charge that crossed in place of its current.
   */
  public List<BeamSlice> lastCrossings() {
    return planes.last();
  }

  /** Whether the results are means over time, and not those of the last step. */
  public boolean takesMeans(boolean particles) {
    return particles || measurement.period().isPresent();
  }

  /** Whether the last step has shown that those means have settled to a tolerance. */
  public boolean haveSettled(double tolerance, boolean particles) {
    List<StretchSums> half = stretches.laterHalf();
    if (!stretches.hasJustCompleted()
        || half.size() < (particles ? NOISY_STRETCHES : 2)
        || measurement.distributions().stream()
            .anyMatch(one -> one.start().orElse(0) > half.get(0).from)) {
      return false;
    }
    return new SettlingCheck(integrals, half, particles).hasSettled(tolerance);
  }

  /** Collective. Completes the figures of the present state, and puts means in their place. */
  public Found find(List<Figure> present, boolean particles) {
    Map<List<String>, Figure> figures = new LinkedHashMap<>();
    present.forEach(figure -> figures.put(figure.path(), figure));
    totals.figures().forEach(figure -> figures.put(figure.path(), figure));
    List<Warning> warnings = new ArrayList<>();
    if (takesMeans(particles)) {
      // What the present figure is known to be in doubt by holds for its mean too.
      means(particles).forEach(mean -> figures.merge(mean.path(), mean, TimeMeasures::replacing));
    }
    Found found =
        new Found(
            new ArrayList<>(figures.values()), warnings, new ArrayList<>(), new ArrayList<>());
    List<StretchSums> averaged = stretches.averaged();
    planes.addResults(averaged, errors(particles), found);
    for (TimeDistribution distribution : distributions) {
      DistributionResult result =
          distribution.result(
              stretches, totals, errors(particles), plane -> planes.symmetricAxes(plane, averaged));
      found.distributions.add(result);
      found.figures.addAll(result.figures());
      result.warning().ifPresent(warnings::add);
    }
    return found;
  }

  /**
   * Periods should all be alike, so a change along them is an error. Other stretches need not be.
   */
  private Jackknife errors(boolean particles) {
    return measurement.period().isEmpty() ? Jackknife.NOISE : new Jackknife(particles, true);
  }

  private static Figure replacing(Figure old, Figure mean) {
    return old.isMeanImpactEnergy() || old.kind() == Figure.Kind.POTENTIAL
        ? mean
        : mean.widened(old.error());
  }

  private List<Figure> means(boolean particles) {
    List<StretchSums> averaged = stretches.averaged();
    double from = averaged.get(0).from;
    Figure since = new Figure(List.of("means_from"), Figure.Kind.TIME, from, from, 0);
    if (averaged.get(0).to == from) {
      return List.of(since);
    }
    List<Figure> means = errors(particles).of(averaged, some -> meansOver(some, particles));
    means.add(since);
    return means;
  }

  /** Refuses means over periods that are not yet alike, since no ± can tell where they will end. */
  public void requireRepeating(boolean particles) {
    List<StretchSums> averaged = stretches.averaged();
    String cure =
        "go on with 'bohm resume' and a later time.end, or remove time.period to follow a transient";
    if (measurement.period().isEmpty()) {
      return;
    } else if (averaged.size() < 2) {
      throw new ProblemException(
          "time.end", "the run has had too few periods to show whether it repeats", null, cure);
    }
    SettlingCheck.Change change = new SettlingCheck(integrals, averaged, particles).significant();
    if (change.share() > Math.max(NOTABLE_CHANGE, measurement.tolerance())) {
      throw new ProblemException(
          "time.end",
          "the run does not repeat yet, as %s changed by %s or more from its third quarter to its fourth"
              .formatted(change.of(), Warning.percent(change.share())),
          null,
          cure + "; or else raise time.steady_tolerance above that change");
    }
  }

  /** Without a period a given potential keeps its present value, which has no noise. */
  private List<Figure> meansOver(List<StretchSums> some, boolean particles) {
    boolean periodic = measurement.period().isPresent();
    List<Figure> means = new ArrayList<>();
    for (Figure figure : integrals.figures(StretchSums.integrals(some))) {
      List<String> path = figure.path();
      if (periodic || figure.kind() != Figure.Kind.POTENTIAL || !hasGivenPotential(path.get(1))) {
        means.add(figure);
      }
      if (periodic && figure.kind() == Figure.Kind.ENERGY) {
        means.add(
            Figure.of(figure.place(), "mean_impact_energy", figure.kind(), figure.value(), 0));
      }
    }
    if (particles) {
      means.addAll(integrals.reflectedFigures(StretchSums.integrals(some)));
    }
    return means;
  }

  private boolean hasGivenPotential(String surface) {
    return problem.surfaces().get(problem.surfaceNumber(surface)).potential()
        instanceof PotentialBoundary.Fixed;
  }

  /** Collective. All that a checkpoint must hold, but for the {@link #dose}. */
  public SavedTables save() {
    SavedTables tables = new SavedTables();
    integrals.save(tables);
    totals.save(tables);
    planes.save(tables);
    stretches.save(tables, world);
    distributions.forEach(distribution -> distribution.save(tables));
    return tables;
  }

  /** Goes on from a checkpoint at a time, in place of the steps up to that. */
  public void restore(SavedTables tables, double time) {
    integrals.restore(tables);
    totals.restore(tables);
    planes.restore(tables);
    stretches.restore(tables, world, time);
    distributions.forEach(distribution -> distribution.restore(tables));
  }
}
