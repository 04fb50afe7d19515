package bohm.solver;

import bohm.elliptic.Newton;
import bohm.fluid.Currents;
import bohm.parallel.Reduction;

/** Turns the plasma's integrals and the solver's effort into the {@link Diagnostics} of a step. */
final class Gauges {
  private final Integrals integrals;
  private final Newton newton;
  private long newtonBefore;
  private long cgBefore;

  Gauges(Plasma plasma) {
    integrals = Integrals.of(plasma);
    newton = plasma.field.solver.newton;
  }

  /** Collective. The iterations are those since the last reading. */
  Diagnostics read(long step, double time, double dt, int retries, Currents currents) {
    currents.post();
    Reduction sums = integrals.compute();
    Diagnostics diagnostics =
        new Diagnostics(
            step,
            time,
            dt,
            sums.sum(Integrals.MASS),
            sums.sum(Integrals.KINETIC),
            sums.sum(Integrals.FIELD),
            sums.sum(Integrals.ELECTRONS),
            (int) (newton.iterations() - newtonBefore),
            (int) (newton.cgIterations() - cgBefore),
            retries,
            currents.finish(dt));
    newtonBefore = newton.iterations();
    cgBefore = newton.cgIterations();
    return diagnostics;
  }
}
