package bohm.emission;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.InjectedBeam;
import bohm.parallel.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Finds a source's virtual cathode in its first cell, with rays or particles. Its height, and so
 * the current that passes, would follow from the cell's width. The grid resolves one further out.
 */
public final class FirstCellBarrier {
  /** The share of a source's current that may be turned back within the first cells. */
  static final double MOST_TURNED_BACK = 0.02;

  private final Domain domain;
  private final String key;
  private final @Nullable Point place;
  private final double[] phi;
  private final int axis;
  private final Reduction currents = new Reduction(2, 0);

  public FirstCellBarrier(Domain domain, InjectedBeam beam, double[] phi) {
    this(
        domain,
        phi,
        "emitter." + beam.name(),
        beam.frame().along().mainAxis(),
        beam.position().on(domain.grid));
  }

  /** For a source that a key gives, along an axis. */
  public FirstCellBarrier(
      Domain domain, double[] phi, String key, int axis, @Nullable Point place) {
    this.domain = domain;
    this.phi = phi;
    this.key = key;
    this.axis = axis;
    this.place = place;
  }

  /**
   * Adds a ray that starts in an owned cell.
   *
   * @param potential that at its start
   * @param voltage its energy over its signed charge
   */
  public void add(Point start, Point direction, double potential, double voltage, double current) {
    currents.add(0, current);
    if (axis >= domain.dimensions || domain.grid.axis(axis).isRadial()) {
      return;
    }
    double along = direction.coordinate(axis);
    int c = domain.ownedCellAt(start);
    int next = c + (along > 0 ? 1 : -1) * domain.block.stride(axis);
    if (domain.has(Math.max(c, next), Domain.OPEN + axis)
        && along * (domain.centre(c).coordinate(axis) - start.coordinate(axis)) > 0
        && (phi[c] - phi[next]) / voltage > 0
        && (phi[c] - potential) / voltage > along * along) {
      currents.add(1, current);
    }
  }

  /** Collective. Refuses a crest of the potential there that turns many of those rays back. */
  public void requireNone() {
    currents.reduce(domain.world);
    if (currents.sum(1) > MOST_TURNED_BACK * currents.sum(0)) {
      throw new ProblemException(
          key,
          "space charge turns %s of the beam back within its first cell, so the grid does not resolve the virtual cathode"
              .formatted(Warning.percent(currents.sum(1) / currents.sum(0))),
          place,
          "for a source at its space-charge limit, use an electrode with emission; or else lower the current, or use finer cells there");
    }
  }
}
