package bohm.fluid;

import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Faults;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import java.util.function.DoubleUnaryOperator;

/** The initial density and velocity, as means over cells and dual cells. */
final class InitialData {
  /** A box this small is not worth halving. */
  private static final int FEWEST_CELLS = 64;

  private final Domain domain;
  private final Problem problem;
  private final State state;
  private final Faults faults;

  InitialData(Domain domain, Problem problem, State state) {
    this.problem = problem;
    this.domain = domain;
    this.state = state;
    faults = new Faults(domain.world, domain.grid);
  }

  /** Collective. Fills the owned cells and faces. */
  void fill(IonSurfaces surfaces) {
    CellAverage density = new CellAverage(problem.density(), domain.grid);
    walk(
        problem.density(),
        domain.block.box(),
        value -> value >= 0 ? Math.max(value, Problem.VACUUM) : Double.NaN,
        Domain.FLUID,
        state.density,
        (i, j, k) -> fillDensity(density, i, j, k));

    for (int d = 0; d < domain.dimensions; d++) {
      int axis = d;
      CellAverage velocity = new CellAverage(problem.velocity().get(d), domain.grid);
      walk(
          problem.velocity().get(d),
          domain.block.box(),
          value -> value,
          state.collocated ? Domain.FLUID : Domain.OPEN + d,
          state.velocity[d],
          (i, j, k) -> fillVelocity(velocity, axis, i, j, k));
      for (SurfaceFace face : surfaces.faces()) {
        if (face.axis == d
            && !state.collocated
            && surfaces.ions(face) instanceof IonBoundary.Absorbing) {
          double value = problem.velocity().get(d).at(domain.centre(face.cell), 0);
          state.velocity[d][face.slot] = face.outward * value > 0 ? value : 0;
        }
      }
    }
    faults.raise();
  }

  /**
   * Fills at once the boxes around which a profile has one value, and visits the cells of all
   * others.
   *
   * @param stored what a value is stored as; not finite if it must be refused
   * @param flag that of the places to fill
   */
  private void walk(
      Profile profile,
      Box box,
      DoubleUnaryOperator stored,
      int flag,
      double[] field,
      Box.Visitor varying) {
    Interval bounds =
        box.isEmpty()
            ? Interval.UNKNOWN
            : profile.over(
                Extent.of(
                    domain.grid, flag == Domain.FLUID ? box : box.grown(1, domain.dimensions)),
                Interval.of(0));
    double value = stored.applyAsDouble(bounds.low());
    if (bounds.width() == 0 && Double.isFinite(value)) {
      box.with(0, 0, 1)
          .forEach(
              (unused, j, k) -> {
                for (int c = domain.block.index(box.lowX(), j, k), end = c + box.extent(0);
                    c < end;
                    c++) {
                  field[c] = domain.has(c, flag) ? value : field[c];
                }
              });
    } else if (box.count() <= FEWEST_CELLS) {
      box.forEach(varying);
    } else if (!domain.world.interruption.isDemanded()) {
      box.halves().forEach(half -> walk(profile, half, stored, flag, field, varying));
    }
  }

  private void fillDensity(CellAverage average, int i, int j, int k) {
    int c = domain.block.index(i, j, k);
    if (domain.has(c, Domain.FLUID)) {
      double density = average.over(Point.centre(domain.grid, i, j, k), domain.widths(c), 0);
      if (!(density >= 0 && Double.isFinite(density))) {
        faults.add(
            i,
            j,
            k,
            "initial.density",
            "the density is " + (Double.isFinite(density) ? "negative" : density),
            "make it finite and at least 0 everywhere; 0 is a vacuum");
      }
      state.density[c] = Math.max(density, Problem.VACUUM);
    }
  }

  private void fillVelocity(CellAverage average, int d, int i, int j, int k) {
    int c = domain.block.index(i, j, k);
    if (!domain.has(c, state.collocated ? Domain.FLUID : Domain.OPEN + d)) {
      return;
    }
    Point centre = Point.centre(domain.grid, i, j, k);
    Point widths = domain.widths(c);
    double velocity;
    if (state.collocated) {
      velocity = average.over(centre, widths, 0);
    } else {
      // The two halves are taken apart, since a periodic side may lie between them.
      Axis axis = domain.grid.axis(d);
      int face = d == 0 ? i : d == 1 ? j : k;
      double lower = 0.5 * axis.width(face - 1);
      double upper = 0.5 * axis.width(face);
      double below =
          average.over(
              centre.with(d, axis.centre(face - 1) + 0.5 * lower), widths.with(d, lower), 0);
      double above =
          average.over(centre.with(d, axis.centre(face) - 0.5 * upper), widths.with(d, upper), 0);
      velocity = below + (above - below) * upper / (lower + upper);
    }
    if (!Double.isFinite(velocity)) {
      faults.add(
          i, j, k, "initial.velocity", "the velocity is not finite", "make it finite everywhere");
    }
    state.velocity[d][c] = velocity;
  }
}
