package bohm.plasma;

import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.field.PotentialSolver;
import bohm.fluid.ActiveRegion;
import bohm.fluid.Fluid;
import bohm.fluid.Mixture;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.grid.Partitioner;
import bohm.grid.Spans;
import bohm.grid.Transfer;
import bohm.grid.WorkCount;
import bohm.grid.WorkDistribution;
import bohm.model.Problem;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The part of a plasma's grid in which a steady run sweeps its fluids, and solves for the potential
 * that they see meanwhile. The plasma of an ion source fills one corner of its grid, and so lies on
 * a few ranks. That corner gets a split and a solver of its own, and the state is copied there and
 * back. Where the fluids fill much of the grid, the window is the plasma itself, and nothing is
 * copied. Its box follows from the fluids' state alone, so it is the same on any split and after a
 * resume. Every method is collective.
 */
public final class FluidWindow {
  /** Its sides lie on multiples of so many cells, so that it seldom has to move. */
  private static final int ALIGNMENT = 4;

  /** The largest share of the grid's cells. More would save little time, for much memory. */
  public static final double LARGEST_SHARE = 0.6;

  public final ElectricField field;
  public final Mixture ions;

  private final Plasma plasma;
  private final Domain domain;
  private final PotentialSolver solver;
  private final Transfer inward;
  private final Transfer outward;

  /** The copies that {@link #fetched} keeps, by their originals. */
  private final IdentityHashMap<double[], double[]> copies = new IdentityHashMap<>();

  private FluidWindow(
      Plasma plasma, Domain domain, ElectricField field, PotentialSolver solver, Mixture ions) {
    this.plasma = plasma;
    this.domain = domain;
    this.field = field;
    this.solver = solver;
    this.ions = ions;
    Box copied = isWhole() ? Box.EMPTY : stored();
    Partition whole = plasma.domain.partition;
    inward = Transfer.withGhosts(domain.world, domain.grid, whole, domain.partition, copied);
    outward = Transfer.withGhosts(domain.world, domain.grid, domain.partition, whole, copied);
  }

  /** The window that is the plasma itself. */
  public static FluidWindow whole(Plasma plasma) {
    return new FluidWindow(plasma, plasma.domain, plasma.field, plasma.solver, plasma.ions);
  }

  /** A window around the present active region of a plasma's fluids. */
  public static FluidWindow around(Plasma plasma) {
    Domain whole = plasma.domain;
    Box box = box(plasma);
    if (box.equals(whole.grid.box())) {
      return whole(plasma);
    }
    Spans active = plasma.ions.first().state.region.cells;
    WorkDistribution swept = WorkCount.of(box, whole.block, active).total(whole.world, 1);
    Partitioner partitioner =
        new Partitioner(whole.grid, box, whole.world.ranksAProcess(), List.of(swept));
    return on(partitioner.amongUseful(whole.world.size(), (long) swept.total()), plasma);
  }

  /** The cells of the window around the present active region. Not collective. */
  public static Box box(Plasma plasma) {
    Grid grid = plasma.domain.grid;
    Box bounds = plasma.ions.first().state.region.bounds;
    Box box =
        Box.of(
                d -> bounds.low(d) & -Math.max(ALIGNMENT, grid.segment(d)),
                d -> (bounds.high(d) + ALIGNMENT - 1) & -ALIGNMENT)
            .intersection(grid.box());
    return box.isEmpty() || (double) box.count() > LARGEST_SHARE * (double) grid.cells()
        ? grid.box()
        : box;
  }

  private static FluidWindow on(Partition split, Plasma plasma) {
    Domain whole = plasma.domain;
    Problem problem = plasma.problem;
    Domain part =
        new Domain(whole.world, whole.grid, split.forShortRun(), whole.bodies, problem::ionsWrap);
    List<SurfaceFace> faces = problem.surfaceFaces(part);
    ElectricField field = new ElectricField(part, problem, faces, plasma.field);
    field.surfaces.moveTo(plasma.time());
    Mixture ions = new Mixture(part, problem, faces, field, plasma.timer);
    ions.moveInflowsTo(plasma.time());
    for (int n = 0; n < ions.fluids.size(); n++) {
      Fluid fluid = plasma.ions.fluids.get(n);
      ions.fluids.get(n).state.slopeCutoff = fluid.state.slopeCutoff;
      ions.fluids.get(n).surfaces.emptyInflowsAbsorb = fluid.surfaces.emptyInflowsAbsorb;
    }
    return new FluidWindow(plasma, part, field, new PotentialSolver(part, problem, field), ions);
  }

  /** Whether it is the window for the plasma's present active region. Not collective. */
  public boolean suitsRegion() {
    return domain.partition.box().equals(box(plasma));
  }

  /** Takes most of the potential's error away, given a charge in this window's layout. */
  public void improvePotential(double[] charge) {
    solver.improve(charge, 1);
  }

  /**
   * Copies the plasma's state, and all that the sweeps read beside it.
   *
   * @param loan that of the plasma's arrays whose first holds the distances from {@link
   *     Mixture#confine}
   */
  public void fetch(Scratch.Loan loan) {
    if (isWhole()) {
      return;
    }
    inward.run(state(plasma.field, plasma.ions), state(field, ions));
    if (plasma.problem.composition().ionisation().isPresent()) {
      inward.run(new double[][] {plasma.ions.sources.rate}, new double[][] {ions.sources.rate});
    }
    field.surfaces.holdAs(plasma.field.surfaces);
    double[] exclusions = loan.second();
    Spans.all(plasma.block(), plasma.block().box().intersection(stored()))
        .forEach(c -> exclusions[c] = plasma.field.background.exclusions(c));
    try (Scratch.Loan own = field.scratch.lend()) {
      inward.run(
          new double[][] {loan.first(), exclusions}, new double[][] {own.first(), own.second()});
      ions.fluids.forEach(fluid -> fluid.state.region.confine(region().bounds, own.first()));
      field.background.follow(plasma.field.background, domain.cells, own.second());
      field.dielectrics.ifPresent(
          part ->
              part.pinAs(plasma.field.dielectrics.orElseThrow(), inward, exclusions, own.second()));
    }
  }

  /** The values that one of the plasma's arrays now has, in the layout of this window. */
  public double[] fetched(double[] values) {
    if (isWhole()) {
      return values;
    }
    double[] copy = copies.computeIfAbsent(values, absent -> domain.block.doubles());
    inward.run(new double[][] {values}, new double[][] {copy});
    return copy;
  }

  /**
   * Gives the plasma the new state and potential, and the new values of an array that was {@link
   * #fetched}.
   */
  public void store(double[] changed) {
    if (!isWhole()) {
      outward.run(state(field, ions), state(plasma.field, plasma.ions));
      outward.run(
          new double[][] {Objects.requireNonNull(copies.get(changed))}, new double[][] {changed});
    }
  }

  /** The box beyond which sweeps change nothing. Not collective. */
  public Box stored() {
    return domain.partition.box().grown(Grid.GHOSTS, domain.dimensions);
  }

  private boolean isWhole() {
    return ions == plasma.ions;
  }

  private ActiveRegion region() {
    return plasma.ions.first().state.region;
  }

  private static double[][] state(ElectricField field, Mixture ions) {
    return Stream.concat(Stream.of(field.potential()), ions.state().stream())
        .toArray(double[][]::new);
  }
}
