package bohm.solver;

import bohm.beam.ParticleMover;
import bohm.beam.RayObserver;
import bohm.elliptic.Scratch;
import bohm.field.ContinuedPotential;
import bohm.field.ScreeningFilter;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceFace;
import bohm.grid.Field;
import bohm.hierarchy.GridHierarchy;
import bohm.kinetic.ParticleMoments;
import bohm.kinetic.ParticleSums;
import bohm.kinetic.Particles;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.results.InflowErrors;
import bohm.results.PlasmaCheck;
import bohm.results.SurfaceFigures;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The ions as particles in cells, which the leapfrog method advances: a kick in the old field, a
 * drift, and then the solve for the potential of their new charge.
 */
final class ParticleIons implements IonModel {
  /** The scalar that a checkpoint has if, and only if, it holds particles. */
  static final String SINCE = "particles_from";

  /** A step crosses twice {@code time.cfl} of a cell, at the flow plus sound, but at most this. */
  private static final double LONGEST_COURANT = 0.8;

  final ShotNoiseFilter arrivals;

  private final Particles particles;

  /** The time from which the ions have been particles. */
  final double since;

  private final Plasma plasma;
  private final Domain domain;
  private final ScreeningFilter filter;
  private final ContinuedPotential felt;
  private final double[] source;
  private final double courant;
  private final double fastestSpecies;

  /** The highest square of the rate of sound, and the highest rate of an inflow. */
  private final Reduction rates = new Reduction(0, 2);

  private boolean posted;

  /** Whether the particles have left the state of the last step for one that is not complete. */
  private boolean moving;

  /** The most cells that a particle crosses in unit time; NaN until that is known. */
  private double flowRate = Double.NaN;

  private long step;
  private List<SurfaceCurrent> lastCurrents;

  /** Collective. With no particles yet. */
  ParticleIons(Plasma plasma, List<RayObserver> observers, double since) {
    this.plasma = plasma;
    this.since = since;
    domain = plasma.domain;
    filter = new ScreeningFilter(domain, plasma.problem, plasma.field);
    arrivals = new ShotNoiseFilter(plasma, filter);
    felt = new ContinuedPotential(domain, plasma.problem, plasma.field, filter);
    particles = new Particles(plasma, felt, observers);
    lastCurrents = particles.currents.report(List.of());
    source = domain.block.doubles();
    courant = Math.min(LONGEST_COURANT, 2 * plasma.problem.numerics().cfl());
    fastestSpecies =
        plasma.problem.composition().species().stream()
            .mapToDouble(Species::speed)
            .max()
            .orElseThrow();
  }

  static double bytesACell(Problem problem) {
    int dimensions = problem.grid().dimensions();
    return (problem.hasDielectrics() ? 3 : 1) * Double.BYTES
        + ScreeningFilter.bytesACell(dimensions)
        + ContinuedPotential.bytesACell(dimensions)
        + Particles.bytesACell(problem);
  }

  /** The fluid's potential tells where to smooth the particles' charge, and is the first guess. */
  @Override
  public void start(double[] spare) {
    GridHierarchy.solveFirstPotential(plasma, spare);
    particles.loadInitial();
    filter.update(plasma.field.potential());
    smoothCharge();
    plasma.solver.solveAgain(source);
  }

  /**
   * Collective. Takes the place of the fluid after some steps.
   *
   * @param currents those of its last step
   */
  void takeOver(long steps, List<SurfaceCurrent> currents) {
    step = steps;
    lastCurrents = currents.isEmpty() ? lastCurrents : currents;
    particles.loadFluids();
    plasma.field.stencil.dropAddition();
  }

  @Override
  public void postLongestStep() {
    rates.clear();
    rates.offer(0, domain.cells.largest(this::squaredSoundRate));
    for (SurfaceFace face : plasma.ions.inflows.faces) {
      if (plasma.ions.inflows.density(face) > 0) {
        rates.offer(1, -face.outward * plasma.ions.inflows.velocity(face, face.axis) / face.width);
      }
    }
    rates.post(domain.world);
    posted = true;
  }

  @Override
  public double longestStep() {
    double sound = soundRate();
    return courant / (Math.max(flowRate, fastestSpecies * rates.maximum(1)) + sound);
  }

  @Override
  public Point tightest() {
    ParticleMoments moments = new ParticleMoments(plasma, particles);
    return Faults.worst(
        domain,
        c ->
            IntStream.range(0, domain.dimensions)
                .mapToDouble(d -> Math.abs(moments.velocity(d)[c]) / domain.widths(c).coordinate(d))
                .sum());
  }

  @Override
  public boolean predict(double time, double dt, double newTime) {
    if (plasma.problem.numerics().fixedStep().isPresent() && dt * soundRate() > 1) {
      throw new ProblemException(
          "time.step",
          "sound crosses more than a cell in a step, which particles cannot follow",
          Faults.worst(domain, this::squaredSoundRate),
          "shorten it, or remove it and let Bohm choose");
    }
    // Whatever the case may get wrong at the new time is found while the state is still whole.
    plasma.moveSurfacesTo(newTime);
    plasma.moveSurfacesTo(time);
    plasma.ions.sources.moveTo(0.5 * (time + newTime), plasma.field.potential());
    moving = true;
    particles.move(step++, time, dt, newTime);
    flowRate = particles.sums().highestRate();
    lastCurrents = particles.currents.report(lastCurrents);
    smoothCharge();
    plasma.timer.lap("smoothing");
    return true;
  }

  @Override
  public double[] surfaceCurrents() {
    return particles.currents.bySurface();
  }

  @Override
  public double[] source() {
    return source;
  }

  @Override
  public boolean correct(double[] phi, double dt) {
    moving = false;
    return true;
  }

  @Override
  public void feelField() {
    filter.update(plasma.field.potential());
    felt.update(plasma.field.potential());
    flowRate = Double.isNaN(flowRate) ? particles.measureRate() : flowRate;
    plasma.timer.lap("smoothing");
  }

  @Override
  public boolean undo() {
    return !moving;
  }

  @Override
  public Totals totals(double dt) {

    ParticleSums sums = particles.sums();
    return new Totals(sums.charge(), sums.inertia(), sums.kineticEnergy(), lastCurrents);
  }

  @Override
  public double density(int c) {
    return particles.density(c);
  }

  /** Particles have no thin tail that runs ahead of them, so their currents show any front. */
  @Override
  public boolean hasNoFront(double window, double least) {
    return true;
  }

  @Override
  public Results results(boolean still) {
    InflowErrors lacking = PlasmaCheck.requireSheaths(plasma, lastCurrents, this::density, still);

    return new Results(
        lacking.widen(SurfaceFigures.of(plasma, lastCurrents, 0, s -> 0)),
        List.of(),
        List.of(),
        Optional.empty());
  }

  @Override
  public Results widenMeasured(Results found) {
    return found.widenedBy(particles.doubt());
  }

  @Override
  public CellValues read() {
    return new CellValues(
        plasma, this::density, Optional.of(new ParticleMoments(plasma, particles)));
  }

  @Override
  public List<Field> fields() {
    List<Field> fields = plasma.fieldsWithoutFluids();
    fields.addAll(arrivals.fields());
    return fields;
  }

  @Override
  public List<ParticleMover> movers() {
    return particles.movers;
  }

  @Override
  public void save(Map<String, Double> scalars) {
    scalars.put(SINCE, since);
    arrivals.save(scalars);
    scalars.put("particles_bound", particles.bound());
    scalars.put("particles_rate", flowRate);
    SavedCurrents.save(plasma.problem, lastCurrents, scalars);
  }

  @Override
  public void restore(Map<String, Double> scalars) {
    step = (long) Scalars.get(scalars, "step");
    flowRate = Scalars.get(scalars, "particles_rate");
    arrivals.restore(scalars);
    lastCurrents = SavedCurrents.restore(plasma.problem, scalars);
    plasma.restore(Scalars.get(scalars, "time"));
    particles.depositStored(Scalars.get(scalars, "particles_bound"));
  }

  private void smoothCharge() {
    domain.cells.forEach(c -> source[c] = particles.density(c) + Problem.VACUUM);
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      filter.smoothCharge(source, loan.first());
    }
  }

  /** With no ions anywhere, a step is as long as sound takes to cross the widest cells. */
  private double soundRate() {
    if (!posted) {
      postLongestStep();
    }
    posted = false;
    rates.await(domain.world);
    double least =
        domain.grid.axes().stream()
            .mapToDouble(axis -> 1 / axis.largestWidth())
            .max()
            .orElseThrow();
    return fastestSpecies * Math.max(least, Math.sqrt(rates.maximum(0)));
  }

  /** The cells that sound crosses in unit time, squared. Where it is vacuum, none runs. */
  private double squaredSoundRate(int c) {
    double sum = 0;
    for (int d = 0; d < domain.dimensions && particles.density(c) > 0; d++) {
      double inverseWidth = domain.metrics[d].inverseWidth[domain.position(c, d)];
      sum += inverseWidth * inverseWidth;
    }
    return sum;
  }
}
