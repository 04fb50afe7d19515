package bohm.solver;

import bohm.elliptic.Newton;
import bohm.plasma.Plasma;
import java.util.Optional;

/** Turns the plasma's integrals and the solver's effort into the {@link StepReport} of a step. */
final class StepMonitor {
  private final Plasma plasma;
  private final Integrals integrals;
  private final Newton newton;
  private final Optional<Circuit> circuit;
  private long newtonBefore;
  private long cgBefore;

  StepMonitor(Plasma plasma, Optional<Circuit> circuit) {
    this.circuit = circuit;
    this.plasma = plasma;
    integrals = new Integrals(plasma.domain);
    newton = plasma.solver.newton;
  }

  /** Collective. The iterations are those since the last reading. */
  StepReport read(IonModel ions, long step, double time, double dt, int retries) {
    integrals.post(plasma.field, plasma.problem.debyeLength());
    IonModel.Totals totals = ions.totals(dt);
    double[] fieldAndElectrons = integrals.await();
    StepReport diagnostics =
        new StepReport(
            step,
            time,
            dt,
            totals.mass(),
            totals.inertia(),
            totals.kineticEnergy(),
            fieldAndElectrons[0],
            fieldAndElectrons[1],
            (int) (newton.iterations() - newtonBefore),
            (int) (newton.cgIterations() - cgBefore),
            retries,
            totals.currents(),
            circuit.map(Circuit::report).orElse(CircuitReport.NONE));
    newtonBefore = newton.iterations();
    cgBefore = newton.cgIterations();
    return diagnostics;
  }
}
