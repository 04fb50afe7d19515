package bohm.solver;

import bohm.model.SurfaceCurrent;
import java.util.List;

/**
 * Integrals over the plasma at the end of a step, in scaled units, the same on every rank.
 *
 * @param dt the step just taken; zero at the start
 * @param electronEnergy the integral of {@code (phi - 1) exp(phi)}
 * @param newtonIterations those of this step, rejected attempts included
 * @param retries how often this step was halved and taken again
 * @param currents one entry for each surface that ions can cross, in the problem's order
 */
public record Diagnostics(
    long step,
    double time,
    double dt,
    double mass,
    double kineticEnergy,
    double fieldEnergy,
    double electronEnergy,
    int newtonIterations,
    int cgIterations,
    int retries,
    List<SurfaceCurrent> currents)
    implements Progress {

  public double energy() {
    return kineticEnergy + fieldEnergy + electronEnergy;
  }
}
