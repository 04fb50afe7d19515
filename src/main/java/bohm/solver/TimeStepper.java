package bohm.solver;

import bohm.field.PotentialSolver;
import bohm.fluid.Currents;
import bohm.fluid.Scheme;
import bohm.geometry.ProblemException;
import bohm.grid.Field;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Advances a plasma in time. Every method that computes is collective, and gives the same bits on
 * any number of ranks.
 */
public final class TimeStepper {
  final Scheme scheme;

  private final Plasma plasma;
  private final PotentialSolver potential;
  private final Currents currents;
  private final StepChooser steps;
  private final Gauges gauges;
  private double time;
  private long step;

  /** Takes a plasma that is to be {@linkplain #start started} or {@linkplain #restore restored}. */
  public TimeStepper(Plasma plasma) {
    this.plasma = plasma;
    potential = plasma.field.solver;
    currents = plasma.ions.currents;
    scheme = Scheme.of(plasma.ions);
    steps = new StepChooser(plasma, scheme.stepRule());
    gauges = new Gauges(plasma);
  }

  /**
   * Solves for the potential of the initialised plasma, and reports step zero.
   *
   * @throws ProblemException if the solver does not converge
   */
  public Diagnostics start() {
    potential.solveInitial(plasma.ions.state.density);
    currents.clear();
    return gauges.read(0, 0, 0, 0, currents.finish(0));
  }

  /**
   * Takes one step, which lands exactly on a limit if that is within reach.
   *
   * @throws ProblemException with the density, velocity and potential as they were before the step
   */
  public Diagnostics advance(double limit) {
    double dt = steps.next(time, limit);
    plasma.timer.lap("step size");
    int retries = 0;
    while (!attempt(dt, dt == limit - time ? limit : time + dt)) {
      dt = steps.shorter(dt);
      retries++;
    }
    Diagnostics diagnostics = gauges.read(step, time, dt, retries, currents.finish(dt));
    plasma.timer.lap("diagnostics");
    return diagnostics;
  }

  /** However it ends, the surface values are left at the state's time. */
  private boolean attempt(double dt, double newTime) {
    boolean taken;
    try {
      taken = takeStep(dt, newTime);
    } catch (ProblemException failure) {
      scheme.undo();
      plasma.moveSurfacesTo(time);
      throw failure;
    }
    if (taken) {
      potential.accept(time);
      time = newTime;
      step++;
    } else {
      scheme.undo();
    }
    plasma.moveSurfacesTo(time);
    return taken;
  }

  private boolean takeStep(double dt, double newTime) {
    currents.clear();
    if (!scheme.predict(plasma.field, dt, newTime)) {
      return false;
    }
    plasma.field.surfaces.moveTo(newTime);
    double[] phi = potential.solve(time, newTime, scheme.source());
    plasma.timer.lap("potential");
    return scheme.correct(plasma.field, phi, dt);
  }

  public Plasma plasma() {
    return plasma;
  }

  public double time() {
    return time;
  }

  public long step() {
    return step;
  }

  /** The live arrays that, with {@link #scalars}, make up the exact state. Not collective. */
  public List<Field> fields() {
    List<Field> fields = plasma.fields();
    for (int n = 0; n < 2; n++) {
      fields.add(Field.onCells("earlier_potential_" + n, potential.earlier[n]));
    }
    return fields;
  }

  /** The rest of the exact state, by name. Not collective. */
  public Map<String, Double> scalars() {
    Map<String, Double> scalars = new LinkedHashMap<>();
    scalars.put("time", time);
    scalars.put("step", (double) step);
    for (int n = 0; n < 2; n++) {
      scalars.put("earlier_time_" + n, potential.earlierTime[n]);
    }
    for (int s = 0; s < currents.names.size(); s++) {
      scalars.put("collected_" + currents.names.get(s), currents.collected[s]);
    }
    return scalars;
  }

  /** Goes on from saved {@link #scalars}, once the owned part of the {@link #fields} is filled. */
  public void restore(ToDoubleFunction<String> scalars) {
    time = scalars.applyAsDouble("time");
    step = (long) scalars.applyAsDouble("step");
    Arrays.setAll(potential.earlierTime, n -> scalars.applyAsDouble("earlier_time_" + n));
    Arrays.setAll(
        currents.collected, s -> scalars.applyAsDouble("collected_" + currents.names.get(s)));
    plasma.restore(time);
  }
}
