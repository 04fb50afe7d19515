package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sums what crosses each station, exactly, and turns the sums into moments.
 *
 * <p>The beam's direction is the one in which more of the primary rays cross. Its moments are those
 * of all rays that cross in that direction, but for secondaries that came from downstream.
 */
final class MomentSums {
  /** A beam counts as all coming back if no more than this share stays away. */
  private static final double ALL_BACK = 0.1;

  // For each station and direction through it: the current of the rays in the moments, and their
  // power.
  private static final int CURRENT = 0;
  private static final int ENERGY = 1;

  /** The current of the primary rays, and of those among them that move away from their start. */
  private static final int PRIMARY = 2;

  private static final int OUTGOING = 3;

  /** The electric current of all rays. */
  private static final int ELECTRIC = 4;

  /** The current times the rays' age, and times its square. */
  private static final int AGE = 5;

  private static final int SQUARED_AGE = 6;

  private static final int COMMON = 7;

  // For each transverse direction, after those: of the offset, the slope and the momentum.
  private static final int Y = 0;
  private static final int P = 1;
  private static final int V = 2;
  private static final int YY = 3;
  private static final int PP = 4;
  private static final int VV = 5;
  private static final int YP = 6;
  private static final int YV = 7;

  private static final int ANGLE = 8;
  private static final int SQUARED_ANGLE = 9;

  /** The current within a cell of the lower side; that of the upper follows. */
  private static final int BESIDE = 10;

  private static final int A_DIRECTION = 12;
  private static final int SUMS = COMMON + 2 * A_DIRECTION;

  /** A beam lies on a side if its density there is at least this share of its mean density. */
  private static final double TOUCHING = 0.2;

  private final Grid grid;
  private final int normal;
  private final double[] places;
  private final int directions;
  private final Reduction sums;

  /**
   * Offsets count from the point of the grid that is nearest to the axis, to avoid cancellation.
   */
  private final double[] origin = new double[2];

  /** For each side across the other two axes, the face one cell from it. */
  private final double[] inner = new double[4];

  /** For each of those axes, if rays wrap around along it. */
  private final @Nullable PeriodicCut[] periodic = new PeriodicCut[2];

  private final boolean detailed;

  /** For stations across an axis. The angles and the times are zero unless they are asked for. */
  MomentSums(Problem problem, int normal, double[] places, boolean detailed) {
    this.normal = normal;
    grid = problem.grid();
    this.detailed = detailed;
    this.places = places;
    directions = grid.isAxisymmetric() ? 2 : grid.dimensions() - 1;
    sums = new Reduction(2 * SUMS * places.length, places.length);
    for (int t = 0; t < directions && !grid.isAxisymmetric(); t++) {
      Axis axis = grid.axis(across(t));
      origin[t] = Math.max(axis.min(), Math.min(axis.max(), 0));
      inner[2 * t] = axis.face(1);
      inner[2 * t + 1] = axis.face(axis.cells() - 1);
      periodic[t] = problem.ionsWrap(across(t)) ? new PeriodicCut(axis, 2 * places.length) : null;
    }
  }

  /** Whether a ray counts in the moments of its direction. */
  static boolean counts(RayBatch rays, int n, int normal) {
    return !RayId.isSecondary(rays.id[n]) || rays.isOutgoing(n, normal);
  }

  void add(int station, RayBatch rays, int n) {
    int first = SUMS * (2 * station + (rays.velocities(normal)[n] > 0 ? 0 : 1));
    double current = rays.weight[n];
    sums.offer(station, current);
    sums.add(first + ELECTRIC, rays.electricCurrent(n));
    if (!counts(rays, n, normal)) {
      return;
    } else if (!RayId.isSecondary(rays.id[n])) {
      sums.add(first + PRIMARY, current);
      if (rays.isOutgoing(n, normal)) {
        sums.add(first + OUTGOING, current);
      }
    }
    sums.add(first + CURRENT, current);
    sums.add(first + ENERGY, current * Math.abs(rays.charge[n]) * rays.kineticEnergy(n));
    if (detailed) {
      sums.add(first + AGE, current * rays.age[n]);
      sums.add(first + SQUARED_AGE, current * rays.age[n] * rays.age[n]);
    }
    if (grid.isAxisymmetric()) {
      addRound(first + COMMON, rays, n);
    } else {
      for (int t = 0; t < directions; t++) {
        addAlong(t, first, rays, n);
      }
    }
  }

  /**
   * A round beam has no first moments, and its second ones are the means of those along y and z.
   */
  private void addRound(int base, RayBatch rays, int n) {
    double half = 0.5 * rays.weight[n];
    double slope = 1 / Math.abs(rays.u[n]);
    addSquares(
        base,
        half * (rays.y[n] * rays.y[n] + rays.z[n] * rays.z[n]),
        half * (rays.y[n] * rays.v[n] + rays.z[n] * rays.w[n]),
        half * (rays.v[n] * rays.v[n] + rays.w[n] * rays.w[n]),
        slope,
        rays.lorentzFactor(n));
    if (detailed) {
      double alongY = StrictMath.atan(rays.v[n] * slope);
      double alongZ = StrictMath.atan(rays.w[n] * slope);
      sums.add(base + SQUARED_ANGLE, half * (alongY * alongY + alongZ * alongZ));
    }
  }

  private void addAlong(int t, int first, RayBatch rays, int n) {
    int base = first + COMMON + A_DIRECTION * t;
    double current = rays.weight[n];
    double slope = 1 / Math.abs(rays.velocities(normal)[n]);
    double gamma = rays.lorentzFactor(n);
    double at = rays.positions(across(t))[n];
    double y = at - origin[t];
    double across = rays.velocities(across(t))[n];
    double flux = current * across;
    sums.add(base + Y, current * y);
    sums.add(base + P, flux * slope);
    sums.add(base + V, flux * gamma);
    addSquares(base, current * y * y, current * y * across, flux * across, slope, gamma);
    if (detailed) {
      double angle = StrictMath.atan(across * slope);
      sums.add(base + ANGLE, current * angle);
      sums.add(base + SQUARED_ANGLE, current * angle * angle);
    }
    if (at < inner[2 * t] || at > inner[2 * t + 1]) {
      sums.add(base + BESIDE + (at < inner[2 * t] ? 0 : 1), current);
    }
    PeriodicCut sectors = periodic[t];
    if (sectors != null) {
      sectors.add(first / SUMS, at, current, current * y, flux * slope, flux * gamma);
    }
  }

  /**
   * Adds the second moments, from those of the offset and the velocity, and the factors from that
   * to the slope and the momentum.
   */
  private void addSquares(int base, double yy, double yv, double vv, double slope, double gamma) {
    sums.add(base + YY, yy);
    sums.add(base + YP, yv * slope);
    sums.add(base + YV, yv * gamma);
    sums.add(base + PP, vv * slope * slope);
    sums.add(base + VV, vv * gamma * gamma);
  }

  Stream<Reduction> reductions() {
    return Stream.concat(
        Stream.of(sums),
        Arrays.stream(periodic).filter(Objects::nonNull).map(sectors -> sectors.sums));
  }

  /** Collective. Completes the sums. */
  void reduce(World world) {
    if (places.length > 0) {
      reductions().forEach(own -> own.reduce(world));
    }
  }

  /**
   * Whether the beam at a station lies on a side across another axis, as a part of a larger one
   * would.
   */
  boolean liesOn(int station, int side) {
    int t = side / 2 == across(0) ? 0 : 1;
    Axis axis = grid.axis(across(t));
    double edge = grid.placeOf(side) - origin[t];
    double reach =
        Math.sqrt(Math.max(0, mean(station, t, YY) - 2 * edge * mean(station, t, Y) + edge * edge));
    double width = axis.width(side % 2 == 0 ? 0 : axis.cells() - 1);
    return mean(station, t, BESIDE + side % 2) > TOUCHING * Math.min(1, width / (2 * reach));
  }

  /** The beam at a station, with its images in some sides. */
  BeamSlice slice(int station, List<Integer> mirrors) {
    int first = first(station);
    int opposite = (first / SUMS ^ 1) * SUMS;
    int beam = sums.sum(first + PRIMARY) > 0 ? PRIMARY : CURRENT;
    List<Moments> moments =
        IntStream.range(0, directions).mapToObj(t -> moments(station, t, mirrors)).toList();
    double age = sums.sum(first + AGE) / sums.sum(first + CURRENT);
    return new BeamSlice(
        normal,
        places[station],
        sums.sum(first + beam) - sums.sum(opposite + beam),
        sums.sum(first + ELECTRIC) - sums.sum(opposite + ELECTRIC),
        sums.sum(first + ENERGY) / sums.sum(first + CURRENT),
        age,
        Math.sqrt(
            Math.max(0, sums.sum(first + SQUARED_AGE) / sums.sum(first + CURRENT) - age * age)),
        Math.max(0, sums.maximum(station)),
        first / SUMS % 2 == 0,
        moments);
  }

  /**
   * Moves a coordinate along the first (0) or second (1) other axis by whole periods, to where the
   * moments count it.
   */
  DoubleUnaryOperator joining(int station, int t) {
    PeriodicCut sectors = periodic[t];
    if (sectors == null) {
      return at -> at;
    }
    int cut = sectors.cut(first(station) / SUMS, mean(station, t, YY));
    double back = overshoot(t, joinedMeans(station, t)[Y]);
    return at -> at + (sectors.sector(at) < cut ? sectors.period : 0) - back;
  }

  /** The means of a transverse direction's sums, with a beam on a periodic side in one piece. */
  private double[] joinedMeans(int station, int t) {
    double[] means = new double[A_DIRECTION];
    Arrays.setAll(means, sum -> mean(station, t, sum));
    PeriodicCut sectors = periodic[t];
    if (sectors != null) {
      int beam = first(station) / SUMS;
      int cut = sectors.cut(beam, means[YY]);
      double shift = sectors.period / sums.sum(first(station) + CURRENT);
      double moved = shift * sectors.below(beam, cut, PeriodicCut.CURRENT);
      means[Y] += moved;
      means[YY] +=
          2 * shift * sectors.below(beam, cut, PeriodicCut.OFFSET) + sectors.period * moved;
      means[YP] += shift * sectors.below(beam, cut, PeriodicCut.SLOPE);
      means[YV] += shift * sectors.below(beam, cut, PeriodicCut.MOMENTUM);
    }
    return means;
  }

  /** The period, if joining has moved a mean offset beyond the upper side; otherwise zero. */
  private double overshoot(int t, double offset) {
    PeriodicCut sectors = periodic[t];
    return sectors != null && origin[t] + offset > grid.axis(across(t)).max() ? sectors.period : 0;
  }

  private Moments moments(int station, int t, List<Integer> mirrors) {
    boolean axisymmetric = grid.isAxisymmetric();
    double[] mean = joinedMeans(station, axisymmetric ? 0 : t);
    double y = mean[Y];
    double p = mean[P];
    double v = mean[V];
    boolean lower = mirrors.contains(2 * across(t));
    boolean symmetric = axisymmetric || lower || mirrors.contains(2 * across(t) + 1);
    // These are the means of the whole device, about which the images have the run's own moments.
    double centre =
        !symmetric || Double.isNaN(y)
            ? y
            : axisymmetric ? 0 : grid.placeOf(2 * across(t) + (lower ? 0 : 1)) - origin[t];
    double slope = symmetric ? 0 : p;
    double angle = symmetric ? 0 * Math.abs(mean[ANGLE]) : mean[ANGLE];
    double drift = symmetric ? 0 : v;
    double yy = Math.max(0, mean[YY] - 2 * centre * y + centre * centre);
    double vv = Math.max(0, mean[VV] - drift * drift);
    return new Moments(
        centre + origin[t] - overshoot(t, centre),
        angle,
        Math.sqrt(yy),
        Math.sqrt(Math.max(0, mean[SQUARED_ANGLE] - angle * angle)),
        Math.sqrt(Math.max(0, mean[PP] - slope * slope)),
        mean[YP] - centre * p,
        Moments.area(yy, vv, mean[YV] - centre * v));
  }

  /**
   * The first sum of the beam's direction. A beam that all comes back keeps the one in which it set
   * out, and where only secondaries cross, they are the beam.
   */
  private int first(int station) {
    int forward = SUMS * 2 * station;
    for (int sum : new int[] {PRIMARY, OUTGOING, CURRENT}) {
      double excess = sums.sum(forward + sum) - sums.sum(forward + SUMS + sum);
      // What is on its way to the turn and back makes the two currents differ a little.
      if (Math.abs(excess) > (sum == PRIMARY ? ALL_BACK * sums.sum(forward + sum) : 0)) {
        return excess > 0 ? forward : forward + SUMS;
      }
    }
    return forward;
  }

  private int across(int t) {
    return Grid.axisAcross(normal, t);
  }

  private double mean(int station, int t, int sum) {
    return sums.sum(first(station) + COMMON + A_DIRECTION * t + sum)
        / sums.sum(first(station) + CURRENT);
  }

  /** Whether at least so many rays cross a station. */
  boolean carries(int station, int rays) {
    return sums.sum(first(station) + CURRENT)
        >= rays * Math.max(Double.MIN_NORMAL, sums.maximum(station));
  }
}
