package bohm.kinetic;

import bohm.beam.ParticleMover;
import bohm.beam.RayId;
import bohm.elliptic.Elementary;
import bohm.fluid.Fluid;
import bohm.fluid.State;
import bohm.geometry.CellInterior;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.model.Problem;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Fills the cells with the particles of one species, from the case's initial state or from a fluid.
 * Every cell has the same lattice of them, so an even plasma has no noise, however it drifts.
 */
public final class CellLoader {
  /** A cell with less than this share of the fluid's highest density gets a single particle. */
  public static final double THIN = 1e-4;

  private final Plasma plasma;
  private final Domain domain;
  private final Launcher launcher;
  private final QuietSequence sequence;

  /** The places in a cell, as shares of its widths. They are evenly spaced along each axis. */
  private final List<Point> lattice;

  CellLoader(Plasma plasma, Launcher launcher) {
    this.plasma = plasma;
    this.launcher = launcher;
    domain = plasma.domain;
    sequence = launcher.sequence.of(RayId.INFLOW);
    int count = launcher.inACell;
    int alongY = generator(count, (Math.sqrt(5) - 1) / 2);
    int alongZ = generator(count, Math.sqrt(3) - 1);
    lattice =
        LongStream.range(0, count)
            .mapToObj(
                n ->
                    new Point(n + 0.5, n * alongY % count + 0.5, n * alongZ % count + 0.5)
                        .times(1.0 / count))
            .toList();
  }

  /** Loads the case's initial density and velocity, up to the true surfaces. */
  void loadInitial() {
    Problem problem = plasma.problem;
    domain
        .block
        .box()
        .forEach(
            (i, j, k) -> {
              int c = domain.block.index(i, j, k);
              if (!domain.has(c, Domain.FLUID) && !domain.has(c, Domain.CUT)) {
                return;
              }
              CellInterior cell = CellInterior.of(domain, c);
              QuietSequence own = sequence.of(domain.grid.order(i, j, k));
              List<ParticleMover.Start> starts = new ArrayList<>();
              double charge = 0;
              for (int n = 0; n < lattice.size(); n++) {
                Point at = cell.at(lattice.get(n));
                double density = launcher.species.share() * problem.density().at(at, 0);
                if (density > Problem.VACUUM && cell.isOpen(at)) {
                  Point drift = SideSource.at(problem.velocity(), at, 0);
                  double weight = density * cell.volumeAt(at) / lattice.size();
                  starts.add(
                      launcher.startFavouringAxis(
                          RayId.INFLOW, own, n, at, launcher.velocity(drift, own, n), weight));
                  charge += weight;
                }
              }
              launcher.place(starts, charge);
            });
  }

  /**
   * Loads a fluid, and keeps the charge and the momentum of each of its cells.
   *
   * @param highest its highest density on any rank
   */
  void load(Fluid fluid, double highest) {
    State state = fluid.state;
    domain.cells.forEach(
        c -> {
          if (state.density[c] > 2 * Problem.VACUUM) {
            load(fluid, c, state.density[c] > THIN * highest ? lattice : List.of());
          }
        });
  }

  /** The density has its limited slopes, and the velocity runs from face to face. */
  private void load(Fluid fluid, int c, List<Point> places) {
    State state = fluid.state;
    CellInterior cell = CellInterior.of(domain, c);
    Point middle = new Point(0.5, 0.5, 0.5);
    List<Point> open = places.stream().filter(place -> cell.isOpen(cell.at(place))).toList();
    List<Point> shares = open.isEmpty() ? List.of(middle) : open;
    Point mean = new Point(0, 0, 0);
    Point spread = mean;
    Point slope = mean;
    for (int d = 0; d < domain.dimensions; d++) {
      mean = mean.with(d, state.cellVelocity(c, d));
      spread = spread.with(d, state.velocity[d][c + state.upperVelocity(d)] - state.velocity[d][c]);
      slope = slope.with(d, logarithmicSlope(state.density, c, d));
    }
    List<double[]> transverse = fluid.transverseVelocity();
    for (int t = 0; t < transverse.size(); t++) {
      mean = mean.with(domain.dimensions + t, transverse.get(t)[c]);
    }
    double[] weights = new double[shares.size()];
    for (int n = 0; n < weights.length; n++) {
      Point share = shares.get(n);
      weights[n] = cell.volumeAt(cell.at(share)) * Elementary.exp(slope.dot(share.minus(middle)));
    }
    double total = Arrays.stream(weights).sum();
    Point centroid = new Point(0, 0, 0);
    for (int n = 0; n < weights.length; n++) {
      centroid = centroid.plus(weights[n] / total, shares.get(n));
    }
    QuietSequence own = sequence.of(domain.grid.order(domain.block, c));
    List<ParticleMover.Start> starts = new ArrayList<>();
    for (int n = 0; n < weights.length; n++) {
      Point offset = shares.get(n).minus(centroid);
      Point drift =
          mean.plus(
              1,
              new Point(offset.x() * spread.x(), offset.y() * spread.y(), offset.z() * spread.z()));
      starts.add(
          launcher.start(
              RayId.INFLOW,
              own,
              n,
              cell.at(shares.get(n)),
              launcher.velocity(drift, own, n),
              weights[n]));
    }
    launcher.place(starts, state.density[c] * cell.volume());
  }

  /** The change across a cell over its own density: the smaller of those to its neighbours. */
  private double logarithmicSlope(double[] density, int c, int d) {
    int stride = domain.block.stride(d);
    double below = domain.has(c, Domain.OPEN + d) ? density[c] - density[c - stride] : 0;
    double above = domain.has(c + stride, Domain.OPEN + d) ? density[c + stride] - density[c] : 0;
    return below * above > 0
        ? Math.copySign(Math.min(Math.abs(below), Math.abs(above)), below) / density[c]
        : 0;
  }

  /** The first step from a share of a count on that visits all its remainders. */
  private static int generator(int count, double share) {
    return IntStream.iterate((int) Math.round(share * count), step -> step + 1)
        .filter(step -> ArithmeticUtils.gcd(step, count) == 1)
        .findFirst()
        .orElseThrow();
  }
}
