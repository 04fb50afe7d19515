package bohm.simulation;

import bohm.config.Case;
import bohm.hierarchy.GridSplits;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.SheathCollisions;
import bohm.solver.LoadBalancer;
import bohm.solver.Progress;
import bohm.solver.Results;
import bohm.solver.TimeStepper;
import java.util.List;
import java.util.Optional;

/** A run to {@code time.end}, or until its currents settle. */
record TimeDriver(
    Case input,
    TimeStepper solver,
    LoadBalancer balancer,
    SettlingObserver settling,
    RunLog runLog,
    int sharingMemory)
    implements Driver {
  /** Collective. Builds the geometry. */
  static TimeDriver of(
      World world, Request request, GridSplits splits, PhaseTimer timer, RunLog runLog) {
    Case input = request.input();
    TimeStepper solver =
        new TimeStepper(
            new Plasma(world, input.problem(), splits.atStart(), timer),
            (domain, particles) ->
                ParticleFootprint.require(input, domain, particles, request.sharingMemory()));
    return new TimeDriver(
        input,
        solver,
        new LoadBalancer(solver, splits),
        new SettlingObserver(input, solver),
        runLog,
        request.sharingMemory());
  }

  @Override
  public Progress advance(double limit, Runnable closing) {
    balancer.balance();
    boolean fluid = solver.particlesFrom().isEmpty();

    Progress step = solver.advance(limit, closing);
    if (fluid && solver.particlesFrom().isPresent()) {
      runLog.say(
          "The ions' paths have begun to cross, so particles take the fluid's place at " + when());
    }
    return step;
  }

  @Override
  public Optional<Outcome> ending() {
    if (settling.hasSettled()) {
      return Optional.of(
          new Outcome(
              Outcome.Status.FINISHED,
              input.schedule().period().isPresent()
                  ? "the run repeats"
                  : "the currents have settled"));
    }
    return solver.time() >= input.schedule().end()
        ? Optional.of(new Outcome(Outcome.Status.FINISHED, "reached time.end"))
        : Optional.empty();
  }

  @Override
  public Results finalResults() {
    double born =
        input.problem().composition().ionisation().isPresent() ? solver.highestDensity() : 0;
    ElectronInertia.of(input, born)
        .ifPresent(inertia -> inertia.requireSlowSurfaces(solver.plasma()));
    if (!settling.hasSettled()) {
      solver.requireRepeating();
    }
    Results found = SecondGrid.widen(solver.results(), solver, runLog, sharingMemory);
    return solver.hasParticles() ? widen(found, SheathCollisions.of(solver.plasma())) : found;
  }

  private static Results widen(Results found, SheathCollisions collisions) {
    Results widened = found.withAtLeast(figure -> collisions.error(figure, found.figures()));
    return collisions.warning().map(widened::with).orElse(widened);
  }

  @Override
  public boolean hasPhysicalStates() {
    return solver.isIntact();
  }

  @Override
  public String when() {
    return "step "
        + solver.step()
        + ", t = "
        + input.units().format(input.units().time(solver.time()), "s");
  }

  @Override
  public List<StepObserver> observers() {
    return List.of(settling, new ProgressObserver(input, runLog));
  }
}
