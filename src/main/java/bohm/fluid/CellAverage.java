package bohm.fluid;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.Profile;
import java.util.stream.IntStream;

/** The mean of a profile over a box, by Gauss quadrature that subdivides around jumps. */
final class CellAverage {
  /** Corners are probed just inside the box, so that a jump on its very edge is not found. */
  private static final double CORNER = 0.5 - 1e-7;

  private static final double GAUSS = 0.5 / Math.sqrt(3);

  /**
   * In a box that counts as smooth, the corners lie within this share of the Gauss points' plane.
   */
  private static final double SMOOTH = 0.05;

  /**
   * Below this share of a profile's peak, as in a Gaussian's tail, a box need not be smooth for its
   * own size.
   */
  private static final double FAINT = 1e-2;

  /** Anything less is rounding, as in the flat tail of a smooth profile. */
  private static final double LEAST_JUMP = 1e-6;

  /** A smooth profile's bounds may lie so many times as far apart as its samples. */
  private static final double LOOSE = 4;

  /** How often a box may be halved, by the number of axes that the profile varies along. */
  private static final int[] HALVINGS = {0, 24, 6, 3};

  /** The same in search of an edge that no sample has met. */
  private static final int[] HIDDEN_HALVINGS = {0, 14, 6, 3};

  /** A spot whose outline crosses fewer of the smallest boxes is halved further, up to a limit. */
  private static final int LEAST_OUTLINE = 96;

  private static final int MOST_FURTHER = 12;

  private static final Interval ALWAYS = new Interval(0, 1e30);

  private final Profile profile;
  private final int dimensions;
  private final boolean radial;
  private final Extent whole;
  private double time = Double.NaN;

  /** The value below which the profile is faint at that time; zero if it has no bounds. */
  private double faint;

  /** The halvings that are allowed beyond the usual ones. */
  private int further;

  /** The smallest boxes that an outline in several dimensions has crossed. */
  private int outline;

  private final double[] corners = new double[8];
  private final double[] points = new double[8];

  CellAverage(Profile profile, Grid grid) {
    this.profile = profile;
    dimensions = grid.dimensions();
    radial = grid.isAxisymmetric();
    whole = Extent.of(grid, grid.box());
  }

  /** The mean at a time over the box with the given centre and widths, or NaN if any sample is. */
  double over(Point centre, Point widths, double when) {
    moveTo(when);
    if (profile instanceof Profile.Constant constant) {
      return constant.value();
    }
    for (further = 0; ; further++) {
      outline = 0;
      double mean = subdivided(centre, widths, 0);
      if (outline == 0 || outline >= LEAST_OUTLINE || further == MOST_FURTHER) {
        return mean;
      }
    }
  }

  /** The value at the centre, or the mean where the profile may change by half within the box. */
  double atOrOver(Point centre, Point widths) {
    moveTo(0);
    Interval bounds = bounds(centre, widths);
    return bounds.width() > 0.5 * bounds.abs().high()
        ? over(centre, widths, time)
        : profile.at(centre, time);
  }

  /**
   * Whether, at some time, a box may hold a feature that its centre misses, or an edge. The highest
   * value that the profile ever takes then differs within it by more than a factor of two.
   */
  boolean isEverUneven(Point centre, Point widths) {
    double highest = profile.over(box(centre, widths), ALWAYS).high();
    if (!(highest > FAINT * profile.over(whole, ALWAYS).high())) {
      return false;
    }
    return IntStream.range(0, 1 << dimensions)
        .anyMatch(
            n ->
                2 * profile.over(Extent.of(corner(centre, widths, CORNER, n)), ALWAYS).high()
                    < highest);
  }

  private void moveTo(double when) {
    if (when != time) {
      double highest = profile.over(whole, Interval.of(when)).abs().high();
      faint = Double.isFinite(highest) ? FAINT * highest : 0;
      time = when;
    }
  }

  private double subdivided(Point centre, Point widths, int depth) {
    sample(centre, widths, CORNER, corners);
    int varying = varyingAxes(corners);
    boolean flat = varying == 0 && profile.at(centre, time) == corners[0];
    double mean = flat ? corners[0] : sample(centre, widths, GAUSS, points);
    varying |= flat ? 0 : varyingAxes(points);
    // Samples that are smooth, or differ along no axis, tell nothing of a feature between them.
    boolean hidden = varying == 0 || isSmooth(mean);
    varying =
        hidden
            ? hiddenAxes(centre, widths, varying == 0 ? 0 : spread())
            : varying | symmetricAxes(centre, widths, varying);
    if (!Double.isFinite(mean) || varying == 0) {
      return mean;
    }
    int axes = Integer.bitCount(varying);
    if (depth >= (hidden ? HIDDEN_HALVINGS : HALVINGS)[axes] + further) {
      outline += axes > 1 ? 1 : 0;
      return mean;
    }
    return halved(centre, widths, varying, depth);
  }

  private double halved(Point centre, Point widths, int varying, int depth) {
    Point halves = widths;
    for (int d = 0; d < dimensions; d++) {
      halves = halves.with(d, widths.coordinate(d) * ((varying >> d & 1) == 0 ? 1 : 0.5));
    }
    double sum = 0;
    for (int part = 0; part < 1 << dimensions; part++) {
      if ((part & ~varying) == 0) {
        Point middle = centre;
        for (int d = 0; d < dimensions; d++) {
          double shift = ((part >> d & 1) - 0.5) * (widths.coordinate(d) - halves.coordinate(d));
          middle = middle.with(d, centre.coordinate(d) + shift);
        }
        sum += (radial ? middle.y() / centre.y() : 1) * subdivided(middle, halves, depth + 1);
      }
    }
    return sum / (1 << Integer.bitCount(varying));
  }

  /** How far the samples lie apart. */
  private double spread() {
    double low = corners[0];
    double high = low;
    for (int n = 0; n < 1 << dimensions; n++) {
      low = Math.min(low, Math.min(corners[n], points[n]));
      high = Math.max(high, Math.max(corners[n], points[n]));
    }
    return high - low;
  }

  /**
   * Where the profile's bounds leave room for a feature beyond its samples, a bit for each axis
   * along which they change.
   */
  private int hiddenAxes(Point centre, Point widths, double spread) {
    Interval bounds = bounds(centre, widths);
    if (!(bounds.width()
        > LOOSE * spread + (spread > 0 ? SMOOTH : LEAST_JUMP) * bounds.abs().high())) {
      return 0;
    }
    int axes = 0;
    for (int d = 0; d < dimensions; d++) {
      for (int end = -1; end <= 1 && widths.coordinate(d) > 0; end++) {
        Point cut = centre.with(d, centre.coordinate(d) + end * CORNER * widths.coordinate(d));
        axes |= bounds(cut, widths.with(d, 0)).equals(bounds) ? 0 : 1 << d;
      }
    }
    return axes;
  }

  private Interval bounds(Point centre, Point widths) {
    return profile.over(box(centre, widths), Interval.of(time));
  }

  private Extent box(Point centre, Point widths) {
    Extent box = Extent.of(centre);
    for (int d = 0; d < dimensions; d++) {
      double reach = CORNER * widths.coordinate(d);
      box = box.with(d, new Interval(centre.coordinate(d) - reach, centre.coordinate(d) + reach));
    }
    return box;
  }

  /** Beside some axes, those along which it varies, but alike on both sides of the centre. */
  private int symmetricAxes(Point centre, Point widths, int known) {
    int axes = 0;
    for (int d = 0; d < dimensions; d++) {
      for (int n = 0;
          n < 1 << dimensions && (known >> d & 1) == 0 && widths.coordinate(d) > 0;
          n++) {
        Point middle = corner(centre, widths, CORNER, n).with(d, centre.coordinate(d));
        axes |= (n >> d & 1) == 0 && profile.at(middle, time) != corners[n] ? 1 << d : 0;
      }
    }
    return axes;
  }

  /** A profile that varies, and yet is the same at a corner and its Gauss point, has a jump. */
  private boolean isSmooth(double mean) {
    for (int n = 0; n < 1 << dimensions; n++) {
      double predicted = mean + (points[n] - mean) * (CORNER / GAUSS);
      double scale = Math.max(Math.abs(corners[n]), Math.abs(corners[n ^ ((1 << dimensions) - 1)]));
      if (Math.abs(corners[n] - predicted)
          > (corners[n] == points[n] ? LEAST_JUMP * scale : SMOOTH * Math.max(scale, faint))) {
        return false;
      }
    }
    return true;
  }

  /** Samples at a share of the widths either side of the centre, and returns the mean. */
  private double sample(Point centre, Point widths, double share, double[] samples) {
    double sum = 0;
    for (int n = 0; n < 1 << dimensions; n++) {
      Point at = corner(centre, widths, share, n);
      samples[n] = profile.at(at, time);
      sum += (radial ? at.y() / centre.y() : 1) * samples[n];
    }
    return sum / (1 << dimensions);
  }

  /** The point at a share of the widths from the centre, on the sides that a number's bits give. */
  private Point corner(Point centre, Point widths, double share, int n) {
    return new Point(
        centre.x() + ((n & 1) == 0 ? -share : share) * widths.x(),
        dimensions < 2 ? 0 : centre.y() + ((n & 2) == 0 ? -share : share) * widths.y(),
        dimensions < 3 ? 0 : centre.z() + ((n & 4) == 0 ? -share : share) * widths.z());
  }

  /** One bit for each axis along which samples differ. */
  private int varyingAxes(double[] samples) {
    int varying = 0;
    for (int n = 0; n < 1 << dimensions; n++) {
      for (int d = 0; d < dimensions; d++) {
        varying |= samples[n] == samples[n ^ (1 << d)] ? 0 : 1 << d;
      }
    }
    return varying;
  }
}
