package bohm.simulation;

import bohm.accuracy.Refinement;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.emission.Injection;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.UnresolvedParts;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.hierarchy.GridSplits;
import bohm.model.Accuracy;
import bohm.model.CaseExtremes;
import bohm.model.Composition;
import bohm.model.CrossSectionCurve;
import bohm.model.CrossSections;
import bohm.model.IonBoundary;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Species;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.PlasmaCheck;
import bohm.solver.Solver;
import bohm.solver.TimeStepper;
import bohm.steady.SteadySolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The checks that need a case's values on its grid: initial data, electrodes and boundary values.
 */
public final class CaseCheck {
  private static final long MOST_CELLS = 500_000;

  private CaseCheck() {}

  /**
   * Sets the case up on one rank, on a coarser grid if its own is large.
   *
   * @return whether the grid was coarser, so that a fault may have been missed
   * @throws CaseException with every fault found
   */
  public static boolean check(Case input) {
    Problem problem = input.problem();
    Grid grid = problem.grid().thinned(MOST_CELLS);
    boolean sampled = grid.cells() < problem.grid().cells();
    Profile zero = new Profile.Constant(0);
    List<Profile> rest = Collections.nCopies(grid.dimensions(), zero);
    // Set-up ends at its first fault. So after one, it is tried again without the part at fault.
    Problem left = problem.on(grid);
    double time = input.steady().map(Steady::time).orElse(0.0);
    List<String> faults = new ArrayList<>();
    for (Optional<ProblemException> fault = setUp(input, left, time);
        fault.isPresent();
        fault = setUp(input, left, time)) {
      String key = fault.get().key();
      // A thin electrode may well fall between the centres of a coarser grid.
      if (!sampled || fault.get().place().isPresent()) {
        faults.add(input.explain(fault.get()));
      }
      left =
          new Problem(
              grid,
              left.debyeLength(),
              key.equals("initial.density") ? zero : left.density(),
              key.equals("initial.velocity") ? rest : left.velocity(),
              left.sides().stream()
                  .map(side -> key.startsWith("boundary." + side.name() + ".") ? inert(side) : side)
                  .toList(),
              left.electrodes().stream()
                  .filter(
                      electrode ->
                          !key.startsWith(
                              electrode.body().kind() + "." + electrode.surface().name() + "."))
                  .toList(),
              left.numerics(),
              key.startsWith("beam.") || key.startsWith("magnetic.")
                  ? Optional.empty()
                  : left.beam(),
              key.startsWith("ionisation.") || key.startsWith("gas.")
                  ? new Composition(
                      left.composition().species(),
                      Optional.empty(),
                      Optional.empty(),
                      left.composition().backgrounds(),
                      left.composition().electrons())
                  : left.composition(),
              left.measurement());
    }
    if (!faults.isEmpty()) {
      throw new CaseException(faults);
    }
    try {
      requireFit(World.single(), input);
      List<String> wanted =
          input.steady().flatMap(Steady::accuracy).map(Accuracy::figures).orElse(List.of());
      if (!wanted.isEmpty()) {
        figures(input).ifPresent(names -> Refinement.requireAmong(wanted, names));
      }
    } catch (ProblemException fault) {
      throw new CaseException(input.explain(fault));
    }
    return sampled;
  }

  /** The names of a case's figures, from its set-up on a small grid; empty if that fails. */
  public static Optional<Set<String>> figures(Case input) {
    try {
      return onSmallGrid(input)
          .map(
              solver ->
                  solver instanceof SteadySolver own ? own.figures() : solver.results().figures())
          .map(figures -> new LinkedHashSet<>(figures.stream().map(Figure::name).toList()));
    } catch (ProblemException unfit) {
      return Optional.empty();
    }
  }

  /** A case's solver on a small grid, and started if it runs in time; empty if that fails. */
  private static Optional<Solver> onSmallGrid(Case input) {
    Problem problem = input.problem().on(input.problem().grid().thinned(MOST_CELLS / 10));
    Optional<Steady> steady =
        input.steady().map(own -> new Steady(own.tolerance(), own.time(), Optional.empty()));
    try {
      Solver solver = alone(problem, steady);
      if (steady.isEmpty()) {
        solver.start();
      }
      return Optional.of(solver);
    } catch (ProblemException unfit) {
      return Optional.empty();
    }
  }

  /** A problem's solver on one rank, in its initial state. */
  public static Solver alone(Problem problem, Optional<Steady> steady) {
    World world = World.single();
    GridSplits splits = GridSplits.of(world, problem);
    PhaseTimer timer = new PhaseTimer(world);
    Solver solver =
        steady.isPresent()
            ? new SteadySolver(world, problem, steady.get(), splits, timer)
            : new TimeStepper(new Plasma(world, problem, splits.byOpenCells(0), timer));
    solver.initialise();
    return solver;
  }

  /**
   * Collective. Refuses a case whose electrodes, beams, maps or tables would give wrong results.
   *
   * @throws ProblemException for the first of them
   */
  static void requireFit(World world, Case input) {
    Problem problem = input.problem();
    Box own = Partition.of(problem.grid(), world.size()).orElseThrow().box(world.rank());
    UnresolvedParts.requireNone(world, problem.grid(), own, problem.bodies());
    problem.emitters().forEach(beam -> new Injection(problem, beam).requireSymmetry());
    FieldMapCheck.requireTrueFields(input);
    requireSlowSurfaces(input);
    for (Species species : problem.composition().species()) {
      species.crossSections().ifPresent(curves -> requireLongEnough(input, species, curves));
    }
  }

  /**
   * Collective. Refuses a run in time in which a surface becomes an anode. Where ions are born,
   * only the run can tell the plasma's potential.
   */
  static void requireNoAnode(Case input, Plasma plasma) {
    Composition composition = plasma.problem.composition();
    if (input.steady().isEmpty()
        && composition.ionisation().isEmpty()
        && !composition.electrons().canFloat()) {
      CaseExtremes extremes = input.extremes();
      double[] times = extremes.times().toArray();
      if (extremes.density > 0) {
        PlasmaCheck.requireNoAnode(
            plasma,
            Math.max(extremes.density, plasma.ions.highestDensity()),
            face -> {
              Point at = face.point(plasma.domain);
              return Arrays.stream(times)
                  .map(time -> plasma.field.surfaces.of(face.potentialSurface, at, time))
                  .max()
                  .orElseThrow();
            });
      }
    }
  }

  /**
   * Looks at the first state on a small grid. The run's last state is looked at too, and with
   * ionisation only that tells the density.
   */
  private static void requireSlowSurfaces(Case input) {
    ElectronInertia.of(input, 0)
        .filter(any -> input.problem().composition().ionisation().isEmpty())
        .ifPresent(
            inertia ->
                onSmallGrid(input).map(Solver::plasma).ifPresent(inertia::requireSlowSurfaces));
  }

  private static void requireLongEnough(Case input, Species species, CrossSections curves) {
    double highest = input.extremes().highestEnergy();
    if (curves.exchange().doubtAt(highest) > CrossSectionCurve.MOST_DOUBT) {
      String key =
          (species.name().isEmpty() ? "gas" : "species." + species.name()) + ".charge_exchange";
      throw tooShort(input, species, key, curves.exchange(), highest);
    }
    // Scattering often fades beside charge exchange, and its table may then end early.
    CrossSectionCurve elastic = curves.elastic().orElse(null);
    if (elastic != null
        && 0.5 * elastic.doubtAt(highest) * elastic.at(highest)
            > CrossSectionCurve.MOST_DOUBT * curves.stopping().at(highest)) {
      throw tooShort(input, species, "gas.elastic", elastic, highest);
    }
  }

  private static ProblemException tooShort(
      Case input, Species species, String key, CrossSectionCurve curve, double highest) {
    double unit = input.units().ionEnergy() * Math.abs(species.charge());
    boolean published =
        input.origins().containsKey("gas.name") && !input.origins().containsKey(key);
    return new ProblemException(
        published ? "gas.name" : key,
        "the table ends at %s, where it is still changing, and the ions reach %s"
            .formatted(
                input.units().format(curve.highestEnergy() * unit, "eV"),
                input.units().format(highest * unit, "eV")),
        null,
        published
            ? "give charge_exchange in place of the name, as a table that reaches that energy"
            : "extend it to that energy");
  }

  private static Optional<ProblemException> setUp(Case input, Problem problem, double time) {
    World world = World.single();
    try {
      Partition whole = Partition.of(problem.grid(), 1).orElseThrow();
      Plasma plasma = new Plasma(world, problem, whole, new PhaseTimer(world));
      plasma.initialise(time);
      requireNoAnode(input, plasma);
      return Optional.empty();
    } catch (ProblemException fault) {
      return Optional.of(fault);
    }
  }

  private static Surface inert(Surface side) {
    boolean wraps = side.potential() instanceof PotentialBoundary.Periodic;
    return new Surface(
        side.name(),
        new IonBoundary.Wall(),
        wraps ? side.potential() : new PotentialBoundary.Neumann());
  }
}
