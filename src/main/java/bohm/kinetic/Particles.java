package bohm.kinetic;

import bohm.beam.ParticleDeposit;
import bohm.beam.ParticleMover;
import bohm.beam.ParticleStore;
import bohm.beam.RayBatch;
import bohm.beam.RayDomain;
import bohm.beam.RayObserver;
import bohm.elliptic.Scratch;
import bohm.emission.EmitterRays;
import bohm.field.ContinuedPotential;
import bohm.fluid.Fluid;
import bohm.geometry.Domain;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The particles of all species on one block, with their sources and their charge. Every method that
 * computes is collective.
 */
public final class Particles {
  /** A species is thinned once it has this many times the particles that its cells are to have. */
  public static final double CROWDED = 2;

  /** Its cells then keep this many times theirs. */
  private static final double KEPT = 1.5;

  /**
   * In so many steps the particles of a cell spread too far for the cache, and are sorted again.
   */
  private static final int STEPS_A_SORT = 64;

  public final List<ParticleMover> movers;
  public final ParticleCurrents currents;

  /** For each species, the charge density that they deposit. */
  final double[][] densities;

  private final Plasma plasma;
  private final Domain domain;
  private final List<Launcher> launchers;
  private final List<ParticleSource> sources = new ArrayList<>();
  private final ParticleDeposit deposit;

  private final ParticleFaults faults;

  /** The charge of the new particles. */
  private final Reduction launched = new Reduction(1, 0);

  private final ParticleSums sums;
  private final double plasmaCells;

  /** A bound on the charge of the last deposit, which sets its quantum. */
  private double bound;

  /** With none of them yet. The observers see every step. */
  public Particles(Plasma plasma, ContinuedPotential potential, List<RayObserver> observers) {
    this.plasma = plasma;
    domain = plasma.domain;
    Problem problem = plasma.problem;
    List<Species> species = problem.composition().species();
    RayDomain space = new RayDomain(domain, problem);
    currents = new ParticleCurrents(problem);
    faults = new ParticleFaults(domain, problem);
    sums = new ParticleSums(species);
    List<RayObserver> all = Stream.concat(observers.stream(), Stream.of(currents, faults)).toList();
    movers =
        species.stream()
            .map(
                one ->
                    new ParticleMover(
                        space, one, potential, plasma.field.surfaces, plasma.ions.sources.gas, all))
            .toList();
    launchers =
        IntStream.range(0, species.size())
            .mapToObj(n -> new Launcher(problem, n, movers.get(n), launched))
            .toList();
    densities = new double[species.size()][domain.block.size()];
    deposit = new ParticleDeposit(space, densities[0]);
    sources.add(new SideSource(plasma));
    problem.composition().ionisation().ifPresent(any -> sources.add(new BirthSource(plasma)));
    EmitterRays.of(domain, problem)
        .forEach(emitter -> sources.add(new EmitterSource(plasma, potential, emitter)));
    plasmaCells = domain.world.sum((double) domain.cells.size());
  }

  /** The memory of the densities, the cells' volumes and the sort. */
  public static double bytesACell(Problem problem) {
    return (problem.composition().species().size() + 1) * Double.BYTES + Integer.BYTES;
  }

  /** Draws them from the case's initial state. */
  public void loadInitial() {
    launchers.stream()
        .filter(launcher -> launcher.species.share() > 0)
        .forEach(launcher -> new CellLoader(plasma, launcher).loadInitial());
    depositStored(takeLaunched());
  }

  /** Draws them from the fluids. */
  public void loadFluids() {
    double highest = plasma.ions.highestDensity();
    for (int n = 0; n < plasma.ions.fluids.size(); n++) {
      Fluid fluid = plasma.ions.fluids.get(n);
      new CellLoader(plasma, launchers.get(n)).load(fluid, fluid.species.share() * highest);
    }
    depositStored(takeLaunched());
  }

  /** Finds the densities and the totals of those in the stores, given a {@link #bound}. */
  public void depositStored(double charge) {
    bound = charge;
    sums.reduction.clear();
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      for (int n = 0; n < movers.size(); n++) {
        int species = n;
        deposit.begin(densities[n], bound);
        movers.get(n).visit(rays -> arrive(species, rays));
        deposit.finish(loan.first());
      }
    }
    sums.reduction.reduce(domain.world);
  }

  /**
   * Moves them through a step, with those that enter during it, and deposits them at its end.
   *
   * @param step the number of steps before it
   */
  public void move(long step, double time, double dt, double newTime) {
    rearrange(step);
    plasma.timer.lap("sorting");
    currents.begin(dt);
    LaunchTimes times = new LaunchTimes(time, newTime);
    double meanDensity = sums.charge() / domain.grid.volume();
    for (Launcher launcher : launchers) {
      sources.forEach(source -> source.launch(launcher, times, meanDensity));
    }
    bound = sums.charge() + takeLaunched();
    IntPredicate inPlasma = plasmaForCollisions();
    plasma.timer.lap("new particles");
    sums.reduction.clear();
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      for (int n = 0; n < movers.size(); n++) {
        int species = n;
        deposit.begin(densities[n], bound);
        movers.get(n).move(step, time, dt, inPlasma, rays -> arrive(species, rays));
        deposit.finish(loan.first());
        sums.reduction.offer(0, movers.get(n).highestRate());
      }
    }
    sums.reduction.post(domain.world);
    currents.end(domain.world);
    sums.reduction.await(domain.world);
    faults.raise();
    plasma.timer.lap("particles");
  }

  /**
   * The most cells that any crosses in unit time, as their steps are chosen, in the present field.
   */
  public double measureRate() {
    movers.forEach(mover -> mover.survey(n -> true, rays -> {}));
    return domain.world.largest(
        movers.stream().mapToDouble(ParticleMover::highestRate).max().orElseThrow());
  }

  /** Their totals over all ranks. */
  public ParticleSums sums() {
    return sums;
  }

  /** What {@link #depositStored} needs to repeat the last deposit to the bit. */
  public double bound() {
    return bound;
  }

  /** The charge density of all species in an owned cell. Not collective. */
  public double density(int c) {
    double sum = 0;
    for (double[] density : densities) {
      sum += density[c];
    }
    return sum;
  }

  /** The cells that a steady run would count as the plasma, when it tells the slow ions apart. */
  private IntPredicate plasmaForCollisions() {
    Composition composition = plasma.problem.composition();
    if (composition.gas().isEmpty() || !composition.hasPlasma()) {
      return c -> false;
    }
    double highest = Math.max(Problem.VACUUM, domain.largest(this::density));
    double edge = plasma.field.background.potential(highest) - Beam.Handover.USUAL.first();
    double[] phi = plasma.field.potential();
    return c -> phi[c] >= edge;
  }

  private void arrive(int species, RayBatch rays) {
    deposit.add(rays);
    sums.add(species, rays);
  }

  private double takeLaunched() {
    launched.reduce(domain.world);
    double charge = launched.sum(0);
    launched.clear();
    return charge;
  }

  private void rearrange(long step) {
    for (Launcher launcher : launchers) {
      ParticleStore store = movers.get(launcher.place).store;
      if (sums.count(launcher.place) > CROWDED * launcher.inACell * plasmaCells) {
        Thinning.apply(
            store, (int) (KEPT * launcher.inACell), launcher.sequence.of(2).of(step).key());
      } else if (domain.dimensions > 1 && step % STEPS_A_SORT == STEPS_A_SORT - 1) {
        store.sortByCell();
      }
    }
  }

  /** The share by which the models of the sources leave the present figures in doubt. */
  public double doubt() {
    return sources.stream().mapToDouble(source -> source.doubt(plasma.time())).max().orElse(0);
  }
}
