package bohm.beam;

import bohm.field.CentredField;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.model.Beam;
import bohm.model.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.DoubleStream;

/** Traces all rays through a potential, on all ranks. Every method is collective. */
public final class Tracer {
  /** The rays that a rank launches before it hands on those that have left it. */
  private static final int BATCH = 8192;

  private final Domain domain;
  private final Problem problem;
  private final Beam beam;
  private final CentredField field;
  private final Launcher launcher;
  private final Flight flight;
  private final Relay relay;
  private final Deposit deposit;
  private final double quantum;
  private final double currentQuantum;

  /**
   * Prepares for a grid whose surface values do not change any more.
   *
   * @param level how often the case's own grid was halved to give this one
   */
  public Tracer(
      Domain domain,
      Problem problem,
      Beam beam,
      ElectricField electric,
      List<Source> sources,
      int level,
      double time) {
    this.domain = domain;
    this.problem = problem;
    this.beam = beam;
    field = new CentredField(domain, problem, electric.surfaces);
    launcher = new Launcher(domain, beam, sources, electric, level);
    flight = new Flight(domain, problem, beam, field, time);
    relay = new Relay(domain);
    deposit = new Deposit(domain);
    quantum = deposit.quantum(launcher);
    currentQuantum = 0x1p-48 * (launcher.current > 0 ? launcher.current : 1);
  }

  /** About how many rays start from so many faces of a case's own grid. Not collective. */
  public static double rays(Beam beam, int dimensions, double faces) {
    return Launcher.rays(beam, dimensions, 0, faces);
  }

  /** Takes the field of a potential for the next tracings. */
  public void enter(double[] phi) {
    field.update(phi);
  }

  /**
   * Traces the rays and counts them.
   *
   * @param density is left with theirs in the owned cells
   * @param spare is overwritten
   */
  public Tally trace(double[] density, double[] spare) {
    Tally tally = new Tally(problem, beam, DoubleStream.empty());
    Arrays.fill(density, 0);
    fly(tally, tally.places, new double[][] {density}, id -> true);
    tally.reduce(domain.world);
    deposit.fold(density, spare);
    deposit.toDensity(density, quantum);
    return tally;
  }

  /**
   * Traces the rays for the output.
   *
   * @param flow none; or arrays of zeros that are left with the rays' density, their mean velocity
   *     along each axis, and the current that lands beside each cell
   */
  public Portrait portray(double[][] flow, double[] spare) {
    Portrait portrait = new Portrait(problem, beam);
    fly(portrait, portrait.places, flow, id -> true);
    portrait.reduce(domain.world);
    long[] chosen = portrait.choose(domain.world);
    fly(
        portrait.pathWitness(),
        new double[0],
        new double[0][],
        id -> Arrays.binarySearch(chosen, id) >= 0);
    portrait.gatherPaths(domain.world);
    for (double[] sums : flow) {
      deposit.fold(sums, spare);
    }
    if (flow.length > 0) {
      for (int span = 0; span < domain.cells.count(); span++) {
        toMeans(flow, domain.cells.start(span), domain.cells.end(span));
      }
      deposit.toDensity(flow[0], quantum);
    }
    return portrait;
  }

  private void toMeans(double[][] flow, int start, int end) {
    for (int c = start; c < end; c++) {
      for (int d = 1; d <= domain.dimensions && flow[0][c] > 0; d++) {
        flow[d][c] *= launcher.speed / flow[0][c];
      }
      flow[1 + domain.dimensions][c] *= currentQuantum;
    }
  }

  private void fly(Witness witness, double[] stations, double[][] deposits, LongPredicate wanted) {
    Flight.Errand errand =
        new Flight.Errand(witness, stations, deposits, 1 / quantum, launcher.speed, currentQuantum);
    Ray ray = new Ray();
    launcher.rewind();
    List<double[]> arrived = List.of();
    boolean busy = true;
    while (busy) {
      for (int n = 0; n < BATCH && launcher.hasMore(); ) {
        if (wanted.test(launcher.nextId())) {
          int surface = launcher.launch(ray);
          witness.launched(ray, surface);
          Flight.findStation(ray, stations);
          follow(ray, errand);
          n++;
        }
        launcher.moveOn();
      }
      for (double[] parcel : arrived) {
        for (int at = 0; at < parcel.length; at += Ray.WORDS) {
          ray.unpack(parcel, at);
          follow(ray, errand);
        }
      }
      arrived = relay.exchange();
      busy =
          domain.world.max(
                  launcher.hasMore() || arrived.stream().anyMatch(parcel -> parcel.length > 0)
                      ? 1
                      : 0)
              > 0;
    }
  }

  private void follow(Ray ray, Flight.Errand errand) {
    if (flight.fly(ray, errand)) {
      relay.send(ray, flight.onGrid(ray));
    }
  }
}
