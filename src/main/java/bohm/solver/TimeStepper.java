package bohm.solver;

import bohm.averaging.TimeMeasures;
import bohm.beam.ParticleMover;
import bohm.beam.ParticleStore;
import bohm.beam.RayObserver;
import bohm.diagnostics.BeamSlice;
import bohm.diagnostics.SavedTables;
import bohm.field.PotentialHistory;
import bohm.geometry.Domain;
import bohm.geometry.ProblemException;
import bohm.grid.Field;
import bohm.grid.Partition;
import bohm.model.Problem;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Advances a plasma in time. */
public final class TimeStepper implements Solver {

  /** They see what happens to the particles. None is told to finish. */
  private final List<RayObserver> observers = new ArrayList<>();

  private final ParticleMemory memory;

  PotentialHistory potential;

  private Plasma plasma;

  private StepChooser steps;
  private StepMonitor monitor;
  private SheathWatch sheaths;
  private Waveforms waveforms;
  private Optional<DielectricCharging> charging;
  private Optional<Circuit> circuit;
  private TimeMeasures measures;
  IonModel ions;

  /** False once a step has failed that could not be undone. */
  private boolean intact = true;

  private double time;
  private long step;

  /**
   * Of this rank, before the last step. The first step has none, so a resume may first thin them.
   */
  private double lastParticleCount = Double.NaN;

  /** What refuses particles that do not fit. */
  public interface ParticleMemory {
    /**
     * Collective. Takes the number that this rank has, or is about to have.
     *
     * @throws ProblemException if any process lacks the memory for its ranks'
     */
    void require(Domain domain, double particles);
  }

  /** For a run whose memory sets no limit. */
  public TimeStepper(Plasma plasma) {
    this(plasma, (domain, particles) -> {});
  }

  public TimeStepper(Plasma plasma, ParticleMemory memory) {
    this.memory = memory;
    assemble(plasma);
    ions =
        plasma.problem.startsWithParticles()
            ? new ParticleIons(plasma, observers, 0)
            : new FluidIons(plasma);
  }

  /** Collective. Moves a run with particles to another split of its grid, between steps. */
  public void moveTo(Partition split) {
    Map<String, Double> scalars = scalars();
    SavedTables tables = tables();
    StateTransfer state = new StateTransfer(plasma.domain, fields(), particles());
    assemble(new Plasma(plasma.domain.world, plasma.problem, split, plasma.timer));
    restore(scalars, () -> state.to(plasma.domain, fields(), particles()));
    restore(tables);
  }

  /** Builds all but the model of the ions. */
  private void assemble(Plasma given) {
    plasma = given;
    observers.clear();
    potential = new PotentialHistory(plasma.domain, plasma.problem, plasma.field, plasma.solver);

    waveforms = new Waveforms(plasma);
    steps = new StepChooser(plasma, waveforms);

    charging = DielectricCharging.of(plasma);
    charging.ifPresent(own -> observers.add(own.landings));
    circuit = Circuit.of(plasma, potential);
    monitor = new StepMonitor(plasma, circuit);
    sheaths = new SheathWatch(plasma);
    measures = new TimeMeasures(plasma);
    observers.addAll(measures.observers());
  }

  /** The memory of a problem's cells, with or without particles, but for that of those. */
  public static double bytesACell(Problem problem, boolean particles) {
    return Plasma.bytesACell(problem)
        + TimeMeasures.bytesACell(problem)
        + (particles ? ParticleIons.bytesACell(problem) : Scheme.bytesACell(problem))
        + PotentialHistory.BYTES_A_CELL;
  }

  /** The number of a problem's {@link #fields}. */
  public static int fieldCount(Problem problem) {
    return Plasma.fieldCount(problem) + 2 + (problem.measurement().dose() ? 1 : 0);
  }

  @Override
  public void initialise() {
    plasma.initialise(0);
  }

  @Override
  public StepReport start() {
    circuit.ifPresentOrElse(
        own -> own.start(ions, potential.earlier[0]), () -> ions.start(potential.earlier[0]));
    Arrays.fill(potential.earlier[0], 0);
    ions.feelField();
    return monitor.read(ions, 0, 0, 0, 0);
  }

  /**
   * Takes one step, which lands exactly on a limit if that is within reach.
   *
   * @throws ProblemException with the state as it was before the step, if it {@link #isIntact}
   */
  public StepReport advance(double limit) {
    return advance(limit, () -> {});
  }

  /**
   * Takes one step, with a call just before its last reduction, whose messages that call may share.
   */
  public StepReport advance(double latest, Runnable closing) {
    sheaths.requireSound(ions, step);
    if (ions instanceof FluidIons fluid && isOver(fluid)) {
      memory.require(plasma.domain, fluid.particlesToTakeOver());
      ParticleIons particles = new ParticleIons(plasma, observers, time);
      particles.takeOver(step, fluid.lastCurrents);
      particles.feelField();
      ions = particles;
    } else if (hasParticles()) {
      double count = particleCount();
      if (!Double.isNaN(lastParticleCount)) {
        memory.require(plasma.domain, count + Math.max(0, count - lastParticleCount));
      }
      lastParticleCount = count;
    }
    double limit = measures.limit(time, circuit.map(own -> own.limit(time, latest)).orElse(latest));
    double dt = steps.next(ions, time, limit);
    plasma.timer.lap("step size");
    int retries = 0;
    while (!attempt(dt, dt == limit - time ? limit : time + dt)) {
      dt = steps.shorter(dt);
      retries++;
    }
    ions.feelField();
    steps.prepare(ions);
    plasma.timer.lap("step size");
    closing.run();
    StepReport diagnostics = monitor.read(ions, step, time, dt, retries);
    measures.add(time, dt, diagnostics.mass(), diagnostics.currents(), hasParticles());
    sheaths.add(ions, diagnostics);
    plasma.timer.lap("diagnostics");
    return diagnostics;
  }

  /**
   * Whether particles must now take the fluid's place. A stored run may have begun without them.
   */
  private boolean isOver(FluidIons fluid) {
    fluid.crossings.look(step, fluid.mass, fluid.lastCurrents);
    return plasma.problem.startsWithParticles()
        || (plasma.problem.mayHaveParticles() && fluid.crossings.haveCrossed());
  }

  /** Collective. That of the ions. */
  public double highestDensity() {
    return plasma.domain.largest(ions::density);
  }

  /** Of this rank. */
  public double particleCount() {
    return particles().stream().mapToDouble(ParticleStore::count).sum();
  }

  /** The time from which the ions have been particles, if they are. */
  public OptionalDouble particlesFrom() {
    return ions instanceof ParticleIons own ? OptionalDouble.of(own.since) : OptionalDouble.empty();
  }

  /** Whether the state is a whole one, which it is not after a step of particles has failed. */
  public boolean isIntact() {
    return intact;
  }

  /** However it ends, the surface values are left at the state's time. */
  private boolean attempt(double dt, double newTime) {
    boolean taken;
    try {
      taken = takeStep(dt, newTime);
    } catch (ProblemException failure) {
      intact = ions.undo();
      charging.ifPresent(own -> own.finish(false));
      circuit.ifPresent(own -> own.finish(false, ions));
      plasma.moveSurfacesTo(time);
      throw failure;
    }
    if (taken) {
      potential.accept(time);

      time = newTime;
      step++;
    } else {
      ions.undo();
    }
    charging.ifPresent(own -> own.finish(taken));
    circuit.ifPresent(own -> own.finish(taken, ions));
    plasma.moveSurfacesTo(time);
    return taken;
  }

  private boolean takeStep(double dt, double newTime) {
    if (!ions.predict(time, dt, newTime)) {
      return false;
    }
    plasma.field.surfaces.moveTo(newTime);
    charging.ifPresent(own -> own.expose(ions, dt));

    double[] phi =
        circuit.isPresent()
            ? circuit.get().solve(ions, time, dt, newTime)
            : potential.solve(time, newTime, ions.source());
    plasma.timer.lap("potential");
    return ions.correct(phi, dt);
  }

  /**
   * Whether, after a step, nothing more is to come: no surface value changes by more than a share
   * before the end, and no ions are on their way.
   *
   * @param window the time within which a cell at a front would fill
   * @param least the current into a cell below which it does not count
   */
  public boolean isAtRest(double end, double share, double window, double least) {
    return waveforms.staysConstant(time, end, share)
        && ions.hasNoFront(window, least)
        && circuit.map(own -> own.isAtRest(share)).orElse(true);
  }

  /** Whether the results are means over time, since the run has a period or particles. */
  public boolean takesMeans() {
    return measures.takesMeans(hasParticles());
  }

  /**
   * Whether, after a step, those have settled to a share, and the surface values repeat to the end.
   */
  public boolean haveMeansSettled(double end, double share) {
    OptionalDouble period = plasma.problem.measurement().period();
    // Without electrons a surface charges for as long as ions come, however slowly.
    return (circuit.isEmpty() || plasma.problem.composition().hasPlasma())
        && measures.haveSettled(share, hasParticles())
        && (period.isPresent()
            ? waveforms.repeats(time, end, period.getAsDouble(), share)
            : waveforms.staysConstant(time, end, share));
  }

  /** Whether particles carry the ions, in place of the fluid. */
  public boolean hasParticles() {
    return !(ions instanceof FluidIons);
  }

  @Override
  public Results results() {
    Results results = ions.results(isStill());
    Results found =
        sheaths.widen(results.with(measures.find(results.figures(), hasParticles())), ions);
    Results measured = ions.widenMeasured(found);
    return circuit.map(own -> own.completed(measured, ions)).orElse(measured);
  }

  /**
   * Refuses the end of a run that is meant to repeat, and does not yet.
   *
   * @throws ProblemException with the cure
   */
  public void requireRepeating() {
    measures.requireRepeating(hasParticles());
    circuit.ifPresent(own -> own.requireSettledBiases(hasParticles()));
  }

  /** Whether the surface values have been the same for the last fifth of the run. */
  private boolean isStill() {
    return time > 0 && waveforms.staysConstant(0.8 * time, time, 0.01);
  }

  @Override
  public CellValues read() {
    return ions.read().withDose(measures::fillDose);
  }

  @Override
  public Plasma plasma() {
    return plasma;
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public long step() {
    return step;
  }

  @Override
  public List<Field> fields() {
    List<Field> fields = ions.fields();
    for (int n = 0; n < 2; n++) {
      fields.add(Field.onCells("earlier_potential_" + n, potential.earlier[n]));
    }
    measures.dose().ifPresent(dose -> fields.add(Field.onCells("dose", dose)));
    return fields;
  }

  @Override
  public List<ParticleMover> movers() {
    return ions.movers();
  }

  @Override
  public Map<String, Double> scalars() {
    Map<String, Double> scalars = new LinkedHashMap<>();
    scalars.put("time", time);

    scalars.put("step", (double) step);
    Scalars.put(scalars, "earlier_time", potential.earlierTime);
    ions.save(scalars);
    sheaths.save(scalars);
    circuit.ifPresent(own -> own.save(scalars));
    return scalars;
  }

  @Override
  public List<BeamSlice> lastCrossings() {
    return measures.lastCrossings();
  }

  @Override
  public SavedTables tables() {
    return measures.save();
  }

  @Override
  public void restore(SavedTables tables) {
    measures.restore(tables, time);
  }

  @Override
  public void restore(Map<String, Double> saved, Runnable fill) {
    Double since = saved.get(ParticleIons.SINCE);
    ions =
        since != null
            ? new ParticleIons(plasma, observers, since)
            : ions instanceof FluidIons ? ions : new FluidIons(plasma);
    fill.run();

    time = Scalars.get(saved, "time");
    step = (long) Scalars.get(saved, "step");
    Arrays.setAll(potential.earlierTime, n -> Scalars.get(saved, "earlier_time_" + n));
    circuit.ifPresent(own -> own.restore(saved));
    sheaths.restore(saved);
    ions.restore(saved);
    ions.feelField();
  }
}
