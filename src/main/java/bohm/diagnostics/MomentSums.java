package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sums what crosses each station, exactly, and turns the sums into moments. */
final class MomentSums {
  private static final int CURRENT = 0;
  private static final int ENERGY = 1;
  private static final int NEGATIVE = 2;
  private static final int COMMON = 3;

  // For each transverse direction, after those.
  private static final int Y = 0;
  private static final int P = 1;
  private static final int V = 2;
  private static final int YY = 3;
  private static final int PP = 4;
  private static final int VV = 5;
  private static final int YP = 6;
  private static final int YV = 7;

  /** The current within a cell of the lower side; that of the upper follows. */
  private static final int BESIDE = 8;

  private static final int A_DIRECTION = 10;
  private static final int SUMS = COMMON + 2 * A_DIRECTION;

  /** A beam lies on a side if its density there is at least this share of its mean density. */
  private static final double TOUCHING = 0.2;

  private final Grid grid;
  private final double[] places;
  private final int directions;
  private final Reduction sums;

  /**
   * Offsets count from the point of the grid that is nearest to the axis, to avoid cancellation.
   */
  private final double[] origin = new double[2];

  /** For each side across y and z, the face one cell from it. */
  private final double[] inner = new double[4];

  MomentSums(Grid grid, double[] places) {
    this.grid = grid;
    this.places = places;
    directions = grid.isAxisymmetric() ? 2 : grid.dimensions() - 1;
    sums = new Reduction(2 * SUMS * places.length, places.length);
    for (int t = 0; t < directions && !grid.isAxisymmetric(); t++) {
      Axis axis = grid.axis(1 + t);
      origin[t] = Math.max(axis.min(), Math.min(axis.max(), 0));
      inner[2 * t] = axis.face(1);
      inner[2 * t + 1] = axis.face(axis.cells() - 1);
    }
  }

  void add(int station, RayBatch rays, int n) {
    int first = SUMS * (2 * station + (rays.u[n] > 0 ? 0 : 1));
    double current = rays.current[n];
    sums.offer(station, current);
    sums.add(first + CURRENT, current);
    if (rays.charge[n] < 0) {
      sums.add(first + NEGATIVE, current);
    }
    sums.add(first + ENERGY, current * Math.abs(rays.charge[n]) * rays.kineticEnergy(n));
    double slope = 1 / Math.abs(rays.u[n]);
    double gamma = rays.lorentzFactor(n);
    if (grid
        .isAxisymmetric()) { // A round beam has no first moments, and its second ones are the means
      // of those along y and z.
      double half = 0.5 * current;
      addSquares(
          first + COMMON,
          half * (rays.y[n] * rays.y[n] + rays.z[n] * rays.z[n]),
          half * (rays.y[n] * rays.v[n] + rays.z[n] * rays.w[n]),
          half * (rays.v[n] * rays.v[n] + rays.w[n] * rays.w[n]),
          slope,
          gamma);
      return;
    }
    for (int t = 0; t < directions; t++) {
      int base = first + COMMON + A_DIRECTION * t;
      double at = t == 0 ? rays.y[n] : rays.z[n];
      double y = at - origin[t];
      double across = t == 0 ? rays.v[n] : rays.w[n];
      sums.add(base + Y, current * y);
      sums.add(base + P, current * across * slope);
      sums.add(base + V, current * across * gamma);
      addSquares(
          base, current * y * y, current * y * across, current * across * across, slope, gamma);
      if (at < inner[2 * t] || at > inner[2 * t + 1]) {
        sums.add(base + BESIDE + (at < inner[2 * t] ? 0 : 1), current);
      }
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

  /** Collective. Completes the sums. */
  void reduce(World world) {
    if (places.length > 0) {
      sums.reduce(world);
    }
  }

  /**
   * Whether the beam at a station lies on a side across y or z, as a part of a larger one would.
   */
  boolean liesOn(int station, int side) {
    int t = side / 2 - 1;
    Axis axis = grid.axis(1 + t);
    double edge = (side % 2 == 0 ? axis.min() : axis.max()) - origin[t];
    double reach =
        Math.sqrt(Math.max(0, mean(station, t, YY) - 2 * edge * mean(station, t, Y) + edge * edge));
    double width = axis.width(side % 2 == 0 ? 0 : axis.cells() - 1);
    return mean(station, t, BESIDE + side % 2) > TOUCHING * Math.min(1, width / (2 * reach));
  }

  /** The beam at a station, with its images in some sides. */
  BeamSlice slice(int station, List<Integer> mirrors) {
    int first = first(station);
    double passing = sums.sum(first + CURRENT);
    int opposite = (first / SUMS ^ 1) * SUMS;
    double back = sums.sum(opposite + CURRENT);
    double negative = sums.sum(first + NEGATIVE) - sums.sum(opposite + NEGATIVE);
    List<Moments> moments =
        IntStream.range(0, directions).mapToObj(t -> moments(station, t, mirrors)).toList();
    return new BeamSlice(
        places[station],
        passing - back,
        passing - back - 2 * negative,
        sums.sum(first + ENERGY) / passing,
        Math.max(0, sums.maximum(station)),
        first / SUMS % 2 == 0,
        moments);
  }

  private Moments moments(int station, int t, List<Integer> mirrors) {
    boolean axisymmetric = grid.isAxisymmetric();
    IntToDoubleFunction mean = sum -> mean(station, axisymmetric ? 0 : t, sum);
    double y = mean.applyAsDouble(Y);
    double p = mean.applyAsDouble(P);
    double v = mean.applyAsDouble(V);
    boolean lower = mirrors.contains(2 + 2 * t);
    boolean symmetric = axisymmetric || lower || mirrors.contains(3 + 2 * t);
    // These are the means of the whole device, about which the images have the run's own moments.
    double centre =
        !symmetric || Double.isNaN(y)
            ? y
            : axisymmetric
                ? 0
                : (lower ? grid.axis(1 + t).min() : grid.axis(1 + t).max()) - origin[t];
    double slope = symmetric ? 0 * Math.abs(p) : p;
    double drift = symmetric ? 0 : v;
    double yy = Math.max(0, mean.applyAsDouble(YY) - 2 * centre * y + centre * centre);
    double pp = Math.max(0, mean.applyAsDouble(PP) - slope * slope);
    double vv = Math.max(0, mean.applyAsDouble(VV) - drift * drift);
    return new Moments(
        centre + origin[t],
        slope,
        Math.sqrt(yy),
        Math.sqrt(pp),
        mean.applyAsDouble(YP) - centre * p,
        Moments.area(yy, vv, mean.applyAsDouble(YV) - centre * v));
  }

  /** The first sum of the direction in which more crosses. */
  private int first(int station) {
    int forward = SUMS * 2 * station;
    return sums.sum(forward + CURRENT) >= sums.sum(forward + SUMS + CURRENT)
        ? forward
        : forward + SUMS;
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
