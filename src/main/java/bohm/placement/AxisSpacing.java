package bohm.placement;

import bohm.geometry.Interval;
import bohm.grid.Axis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/**
 * Collects limits on the width of an axis's cells, and places for its faces, and then makes the
 * axis. Away from a limit the cells grow geometrically. All widths are those of the coarse grid,
 * each of whose cells the axis divides into {@link GridPlacement#PARTS}.
 */
final class AxisSpacing {
  /** How much wider a coarse cell may be for each unit of distance from a limit. */
  private static final double GROWTH = 0.4;

  /** Two fixed faces are at least this share of a cell apart, unless they bound a foil. */
  private static final double NEAREST = 0.3;

  /** The steps in a cell with which the cells are counted. */
  private static final int STEPS = 8;

  /** No cell is below this share of the axis. */
  private static final double FINEST = 1e-5;

  private record Limit(Interval range, double width) {}

  private final Axis axis;
  private final double least;
  private double widening = 1;
  private final Set<Limit> limits = new HashSet<>();
  private final List<Double> wanted = new ArrayList<>();
  private final NavigableSet<Double> fixed = new TreeSet<>();

  /**
   * Takes an axis for its name and its ends, the fewest coarse cells, and the least share of the
   * axis that one may take.
   */
  AxisSpacing(Axis axis, int fewest, double finest) {
    this.axis = axis;
    least = Math.max(finest, FINEST) * axis.length();
    fixed.addAll(List.of(axis.min(), axis.max()));
    limit(new Interval(axis.min(), axis.max()), axis.length() / fewest);
  }

  /** Keeps the cells in a range from being wider than some width. */
  void limit(Interval range, double width) {
    if (width > 0 && Double.isFinite(width)) {
      limits.add(new Limit(range, Math.max(least, width)));
    }
  }

  /** Asks for a face at a coordinate. Of two that are too close, that among finer cells wins. */
  void wantFace(double coordinate) {
    wanted.add(coordinate);
  }

  /** Puts faces on both sides of a foil, with cells that shrink to its thickness. */
  void resolve(Interval foil) {
    if (isClear(foil.low(), 0.5 * foil.width()) && isClear(foil.high(), 0.5 * foil.width())) {
      fixed.addAll(List.of(foil.low(), foil.high()));
      limit(foil, foil.width());
    }
  }

  /** Lets all cells be wider by a factor than the limits say. */
  void widen(double factor) {
    widening = factor;
  }

  /** The width that the limits allow at a coordinate. */
  double width(double at) {

    double width = Double.POSITIVE_INFINITY;
    for (Limit limit : limits) {
      double distance = Math.max(0, Math.max(limit.range().low() - at, at - limit.range().high()));
      if (axis.isPeriodic()) {
        distance =
            Math.min(distance, Math.max(0, axis.length() - limit.range().width() - distance));
      }
      width = Math.min(width, limit.width() + GROWTH * distance);
    }
    return widening * width;
  }

  Axis place() {
    wanted.stream()
        .distinct()
        .sorted(Comparator.comparingDouble(this::width))
        .forEachOrdered(
            at -> {
              if (isClear(at, NEAREST * width(at))) {
                fixed.add(at);
              }
            });
    double[] ends = fixed.stream().mapToDouble(Double::doubleValue).toArray();
    DoubleStream.Builder faces = DoubleStream.builder().add(axis.min());
    for (int n = 1; n < ends.length; n++) {
      divide(ends[n - 1], ends[n], faces);
    }
    Axis coarse = axis.withFaces(faces.build().toArray());
    return coarse.refined(GridPlacement.PARTS * coarse.cells());
  }

  private boolean isClear(double at, double distance) {
    return at > axis.min()
        && at < axis.max()
        && fixed.subSet(at - distance, at + distance).isEmpty();
  }

  /** Adds the faces after one fixed face up to the next, at equal steps in the count of cells. */
  private void divide(double low, double high, DoubleStream.Builder faces) {
    double[] marks =
        DoubleStream.concat(
                DoubleStream.iterate(low, at -> at < high, at -> at + width(at) / STEPS),
                DoubleStream.of(high))
            .toArray();
    int last = marks.length - 2;
    double steps = last + (high - marks[last]) / (width(marks[last]) / STEPS);
    int cells = (int) Math.max(1, Math.round(steps / STEPS + 0.2));
    for (int face = 1; face < cells; face++) {
      double place = steps * face / cells;
      int n = (int) place;
      faces.add(marks[n] + (place - n) * (marks[n + 1] - marks[n]));
    }
    faces.add(high);
  }
}
