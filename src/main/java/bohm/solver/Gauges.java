package bohm.solver;

import bohm.elliptic.Newton;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import java.util.List;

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
  Diagnostics read(long step, double time, double dt, int retries, List<SurfaceCurrent> currents) {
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
            currents);
    newtonBefore = newton.iterations();
    cgBefore = newton.cgIterations();
    return diagnostics;
  }
}
