package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.emission.ChargeExchange;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.results.Figure;
import bohm.text.Numbers;
import java.util.List;

/**
 * Counts the rays and those that were given up, and checks how well their paths conserve energy.
 */
public final class RayCensus implements Diagnostic {
  private static final int RAYS = 0;
  private static final int UNFINISHED_RAYS = 1;
  private static final int UNFINISHED_CURRENT = 2;
  private static final int SQUARED_ENERGY = 3;
  private static final int SQUARED_ERROR = 4;

  /** The relative error in energy beyond which the results are refused. */
  private static final double MOST_ERROR = 0.1;

  /** The same for the share of the current that is not followed to its end. */
  static final double MOST_CURRENT = 0.05;

  private final Reduction sums = new Reduction(5, 0);
  private final ChargeExchange exchange;

  RayCensus(ChargeExchange exchange) {
    this.exchange = exchange;
  }

  public long rays() {
    return (long) sums.sum(RAYS);
  }

  public long unfinishedRays() {
    return (long) sums.sum(UNFINISHED_RAYS);
  }

  public double unfinishedCurrent() {
    return sums.sum(UNFINISHED_CURRENT);
  }

  /** The rms share by which the energy from the rays' paths misses that of their fall. */
  public double energyError() {
    return Math.sqrt(sums.sum(SQUARED_ERROR) / sums.sum(SQUARED_ENERGY));
  }

  @Override
  public void launched(RayBatch rays, int n, int source) {
    sums.add(RAYS, 1);
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    double error = rays.kineticEnergy(n) - energy;
    sums.add(SQUARED_ENERGY, rays.weight[n] * energy * energy);
    sums.add(SQUARED_ERROR, rays.weight[n] * error * error);
  }

  @Override
  public void abandoned(RayBatch rays, int n) {
    sums.add(UNFINISHED_RAYS, 1);
    sums.add(UNFINISHED_CURRENT, rays.weight[n]);
  }

  @Override
  public void finish(World world) {
    sums.reduce(world);
  }

  /**
   * What a figure is in doubt by if some of the launched current might have gone anywhere. No
   * figure but a current is taken to change by a larger share than that.
   */
  static double errorFromStrays(Figure figure, double strays, double launched) {
    if (!figure.isOfArrivals() || figure.value() == 0) {
      return 0;
    }
    return figure.kind() == Figure.Kind.CURRENT ? strays : figure.share(strays / launched);
  }

  /** A plane takes its figures from the paths, and a surface its energies from the fall. */
  @Override
  public double error(Figure figure, double launched) {
    boolean fromPaths =
        figure.isUnder("planes")
            && figure.value() != 0
            && figure.kind() != Figure.Kind.CURRENT
            && !figure.name().endsWith(".transmission");
    return errorFromStrays(figure, unfinishedCurrent() + exchange.unfinishedCurrent(), launched)
        + (figure.isOfArrivals() && figure.value() != 0 && exchange.scatteredCurrent() > 0
            ? figure.share(exchange.scatteredCurrent() / launched)
            : 0)
        + (fromPaths && energyError() > 0 ? figure.share(energyError()) : 0);
  }

  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    if (unfinishedCurrent() > MOST_CURRENT * launched) {
      throw new ProblemException(
          "beam",
          "%s of %s rays, with %s of the current, are trapped and never reach a surface, so their charge has no steady value"
              .formatted(unfinishedRays(), rays(), Warning.percent(unfinishedCurrent() / launched)),
          null,
          "give them an absorbing surface to end on, or open the well or the magnetic mirror that holds them");
    } else if (exchange.unfinishedCurrent() > MOST_CURRENT * launched) {
      throw new ProblemException(
          "gas.density",
          "the gas is too dense for rays: %s of the current would exchange its charge more than %s times"
              .formatted(
                  Warning.percent(exchange.unfinishedCurrent() / launched),
                  ChargeExchange.MOST_GENERATIONS),
          null,
          "follow the ions in time, without [steady]; or take the fluid alone, with beam = false and no planes");
    } else if (exchange.scatteredCurrent() > MOST_CURRENT * launched) {
      throw new ProblemException(
          "gas",
          "rays do not turn in elastic collisions, and an ion here has %s of them on average"
              .formatted(Numbers.of(exchange.scatteredCurrent() / launched)),
          null,
          "follow the ions in time, without [steady]; or leave the scattering out, with charge_exchange in place of name and elastic");
    } else if (energyError() > MOST_ERROR) {
      throw new ProblemException(
          "grid",
          "the rays' paths miss the energy of their fall by "
              + Warning.percent(energyError())
              + " in the rms",
          null,
          "use more cells where the field changes fastest");
    }
  }
}
