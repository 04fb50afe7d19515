package bohm.solver;

import bohm.geometry.Point;
import bohm.model.Ions;
import bohm.model.SurfaceCurrent;
import bohm.plasma.Plasma;
import bohm.results.PathCrossings;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Watches a fluid in time for the first {@linkplain PathCrossings crossing of its paths}. */
final class CrossingWatch {
  /** In so many steps the fastest ions cross about a cell. */
  private static final int STEPS_A_LOOK = 2;

  private static final String SAVED = "paths_crossed";

  private final Plasma plasma;
  private final boolean watches;
  private final double longestAxis;

  /** Where they first crossed. */
  private Optional<Point> place = Optional.empty();

  CrossingWatch(Plasma plasma) {
    this.plasma = plasma;
    watches = plasma.problem.numerics().ions().method() != Ions.Method.AUTO_WITH_SHOCKS;
    longestAxis = plasma.domain.grid.longestAxis();
  }

  /**
   * Collective. Looks at the state after some steps. A crossing counts against the current that
   * leaves, or against that in which sound would carry all the ions across the grid.
   */
  void look(long step, double mass, List<SurfaceCurrent> currents) {
    if (step % STEPS_A_LOOK == 0) {
      place = first(mass, currents);
    }
  }

  boolean haveCrossed() {
    return place.isPresent();
  }

  /** Collective. Where they first crossed, which may be in the last state. */
  Optional<Point> first(double mass, List<SurfaceCurrent> currents) {
    return place.or(() -> find(mass, currents));
  }

  private Optional<Point> find(double mass, List<SurfaceCurrent> currents) {
    double own = mass * plasma.ions.first().species.share() / longestAxis;
    return watches
        ? PathCrossings.place(plasma, Math.max(own, PathCrossings.leaving(currents)))
        : Optional.empty();
  }

  void save(Map<String, Double> scalars) {
    place.ifPresent(at -> Scalars.put(scalars, SAVED, new double[] {at.x(), at.y(), at.z()}));
  }

  void restore(Map<String, Double> scalars) {
    double[] at = Scalars.array(scalars, SAVED);
    place = at.length > 0 ? Optional.of(new Point(at[0], at[1], at[2])) : Optional.empty();
  }
}
