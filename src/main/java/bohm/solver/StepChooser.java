package bohm.solver;

import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.model.Numerics;
import bohm.model.SchemeKind;
import bohm.plasma.Plasma;

/** Chooses the length of each step in time. Every method is collective. */
final class StepChooser {
  /**
   * A step this much shorter than sound takes to cross a cell has collapsed. The paper's rule gets
   * there by emptying a cell; the others would need speeds that no ion reaches.
   */
  private static final double COLLAPSED = 1e-7;

  /**
   * The most halvings of a step that meets a jump in a surface's potential. They are enough for
   * millions of electron temperatures.
   */
  private static final int MOST_HALVINGS = 12;

  private final Plasma plasma;
  private final Numerics numerics;

  private final Waveforms waveforms;
  private final double shortest;

  StepChooser(Plasma plasma, Waveforms waveforms) {
    this.waveforms = waveforms;
    this.plasma = plasma;

    numerics = plasma.problem.numerics();
    shortest = COLLAPSED * plasma.domain.grid.smallestWidth();
  }

  /** The step from a time, which is {@code limit - time} if that is within reach. */
  double next(IonModel ions, double time, double limit) {
    boolean fixed = numerics.fixedStep().isPresent();
    double dt = numerics.fixedStep().orElseGet(() -> stable(ions));
    double allowed = Math.min(dt, limit);
    double left = limit - time;
    if (left <= dt * (1 + 1e-6)) {
      dt = left;
    } else if (left < 2 * dt && !fixed) {
      // Two equal steps, since a sliver of one would spoil the extrapolation after it.
      dt = 0.5 * left;
    }
    dt = fixed ? dt : waveforms.resolving(time, dt, allowed);
    // The step rule saw only the old field, so halve the step if the surfaces will make a stronger
    // one.
    for (int n = 0;
        !fixed
            && n < MOST_HALVINGS
            && dt
                    * plasma.problem.composition().highestSpeed()
                    * plasma.field.surfaces.fallRate(time + dt)
                > 1;
        n++) {
      dt *= 0.5;
    }
    return dt;
  }

  /** Prepares for the step from the present state, in the messages of the next reduction. */
  void prepare(IonModel ions) {
    if (numerics.fixedStep().isEmpty()) {
      ions.postLongestStep();
    }
  }

  /** The step to try after one that made a density negative. */
  double shorter(double dt) {
    if (numerics.fixedStep().isPresent()) {
      throw new ProblemException(
          "time.step",
          "the density became negative",
          plasma.ions.emptiest(),
          "shorten time.step, or remove it and let the scheme choose");
    } else if (0.5 * dt < shortest) {
      throw collapse(
          "the time step collapsed: no step keeps the density positive", plasma.ions.emptiest());
    }
    return 0.5 * dt;
  }

  private double stable(IonModel ions) {
    double dt = Math.min(numerics.longestStep(), ions.longestStep());
    if (Double.isNaN(dt)) {
      throw new ProblemException(
          "time.cfl",
          "a velocity is not a number",
          ions.tightest(),
          "look for an extreme value there, or lower time.cfl");
    } else if (dt < Math.min(shortest, numerics.longestStep())) {
      throw collapse("the time step collapsed", ions.tightest());
    }
    return dt;
  }

  private ProblemException collapse(String what, Point place) {
    return numerics.scheme() == SchemeKind.PUBLISHED
        ? new ProblemException(
            "numerics.scheme",
            what
                + ", because the published scheme's step shrinks with the density of the emptiest cell",
            place,
            "set numerics.scheme = \"upwind\"")
        : new ProblemException(
            "time.cfl",
            what,
            place,
            "look for an extreme velocity or potential there, or lower time.cfl");
  }
}
