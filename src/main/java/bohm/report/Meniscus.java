package bohm.report;

import bohm.model.BeamDirection;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the meniscus in a slice along the beam, for a close-up. It is the part of the plasma's edge
 * from which the way downstream is longest, since that leads through the apertures.
 */
final class Meniscus {
  /** A line of cells leads through the apertures if its way is this share of the longest. */
  private static final double THROUGH = 0.9;

  // The close-up's reach from the meniscus, in its distances from the nearest electrode.
  private static final double UPSTREAM = 1.3;
  private static final double DOWNSTREAM = 2.7;
  private static final double SIDEWAYS = 1.6;

  private final SnapshotSlice frame;
  private final BeamDirection direction;

  /** The slice's other axis, and the cells' centres along the beam and along that. */
  private final int other;

  private final double[] along;
  private final double[] lines;

  private Meniscus(SnapshotSlice frame, BeamDirection direction) {
    this.frame = frame;
    this.direction = direction;
    other = 3 - frame.slice.normal() - direction.axis();
    along = frame.slice.centres(direction.axis());
    lines = frame.slice.centres(other);
  }

  /** The view around it; empty if the slice has no electrode, or no plasma with an edge. */
  static Optional<View> closeUp(SnapshotSlice frame, BeamDirection direction) {
    return new Meniscus(frame, direction).closeUp();
  }

  private Optional<View> closeUp() {
    int[] edges = IntStream.range(0, lines.length).map(this::edge).toArray();
    int[] ends = IntStream.range(0, lines.length).map(line -> end(line, edges[line])).toArray();
    double[] ways =
        IntStream.range(0, lines.length)
            .mapToDouble(line -> edges[line] < 0 ? 0 : Math.abs(at(ends[line]) - at(edges[line])))
            .toArray();
    double longest = Arrays.stream(ways).max().orElse(0);
    // The middle of an aperture is farthest from its rim.
    return IntStream.range(0, lines.length)
        .filter(line -> ways[line] > THROUGH * longest)
        .boxed()
        .max(Comparator.comparingDouble(line -> clearance(line, edges[line])))
        .filter(line -> Double.isFinite(clearance(line, edges[line])))
        .map(line -> around(line, edges[line]));
  }

  private View around(int line, int step) {
    double radius = clearance(line, step);
    double below = (direction.backward() ? DOWNSTREAM : UPSTREAM) * radius;
    double above = (direction.backward() ? UPSTREAM : DOWNSTREAM) * radius;
    return frame
        .slice
        .view()
        .within(direction.axis(), at(step) - below, at(step) + above)
        .within(other, lines[line] - SIDEWAYS * radius, lines[line] + SIDEWAYS * radius);
  }

  /** The first step downstream at which a line has left the plasma, or -1 if it never does. */
  private int edge(int line) {
    return IntStream.range(1, along.length)
        .filter(
            step ->
                frame.neutrality[cell(line, step - 1)] > 0
                    && frame.neutrality[cell(line, step)] <= 0)
        .findFirst()
        .orElse(-1);
  }

  /** The step at which a line then meets an electrode, or else its last. */
  private int end(int line, int edge) {
    return IntStream.range(Math.max(0, edge), along.length)
        .filter(step -> frame.solid[cell(line, step)] != 0)
        .findFirst()
        .orElse(along.length - 1);
  }

  /** The distance to the nearest solid cell. */
  private double clearance(int line, int step) {
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < lines.length; j++) {
      for (int i = 0; i < along.length; i++) {
        if (frame.solid[cell(j, i)] != 0) {
          double ahead = at(i) - at(step);
          double aside = lines[j] - lines[line];
          least = Math.min(least, ahead * ahead + aside * aside);
        }
      }
    }
    return Math.sqrt(least);
  }

  private double at(int step) {
    return along[index(step)];
  }

  private int cell(int line, int step) {
    return direction.axis() == frame.slice.across()
        ? index(step) + along.length * line
        : line + lines.length * index(step);
  }

  private int index(int step) {
    return direction.backward() ? along.length - 1 - step : step;
  }
}
