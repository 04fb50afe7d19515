package bohm.steady;

import bohm.elliptic.Scratch;
import bohm.emission.RayPlan;
import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.grid.Field;
import bohm.grid.Grid;
import bohm.grid.Spans;
import bohm.hierarchy.GridHierarchy;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.parallel.Interruption;
import bohm.placement.GridPlacement;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.plasma.PlasmaRays;
import bohm.results.Figure;
import bohm.solver.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The state on one grid, and the map that takes it to the next: the fluid is swept, the rays are
 * traced, and the potential answers their charge. A mixer then combines what the rays and the
 * floating surfaces have given with their earlier results. Every method that computes is
 * collective.
 */
final class GridLevel {
  final FloatingSurfaces floating;
  final Plasma plasma;
  private final Domain domain;
  private final ElectricField field;

  /** The plasma's density, as far as it can be told beforehand. */
  private final double density;

  /** The ions' charge that the potential belongs to. */
  private final double[] charge;

  private final IterationUndo undo;
  private final Optional<FloatingSpots> spots;
  private final Handover handover;
  private final Optional<RayCharge> rays;
  private Optional<FluidCharge> fluid = Optional.empty();
  private Method method;
  private SpaceCharge seen;
  private AndersonMixer mixer;

  /** Takes a plasma whose surface values are set, and whose state is yet to be filled. */
  GridLevel(Plasma plasma, Method method, double[] floatingPotentials, RayPlan plan) {
    this.plasma = plasma;
    domain = plasma.domain;
    field = plasma.field;
    charge = domain.block.doubles();
    undo = new IterationUndo(plasma, charge);
    plasma.ions.sources.moveTo(plasma.time(), field.potential());
    double highest =
        Math.max(plasma.ions.highestInflowDensity(), ColdStart.sustainedDensity(plasma));
    density = highest > 0 ? highest : 1;
    floating = new FloatingSurfaces(plasma, floatingPotentials, density);
    spots = FloatingSpots.of(plasma, density);
    Optional<Beam> beam = plasma.problem.beam();
    handover = new Handover(plasma, beam.map(Beam::handover).orElse(Beam.Handover.USUAL), density);
    rays = beam.map(own -> new RayCharge(new PlasmaRays(plasma, own, plan), handover));
    carryBy(method);
  }

  /** Lets a method carry the plasma from now on, starting from the present state. */
  void carryBy(Method chosen) {
    method = chosen;
    fluid =
        method.hasFluid()
            ? fluid.or(
                () -> Optional.of(new FluidCharge(plasma, density, rays.map(any -> handover))))
            : Optional.empty();
    seen =
        new SpaceCharge(
            handover,
            undo.potential,
            rays.map(own -> own.density).orElse(SpaceCharge.NONE),
            rays.map(own -> own.emitted).orElse(SpaceCharge.NONE),
            method == Method.CORRECTED_FLUID ? domain.block.doubles() : SpaceCharge.NONE);
    mixer =
        new AndersonMixer(
            domain, mixed().stream().map(Field::values).toList(), floating.potentials);
  }

  Method method() {
    return method;
  }

  /**
   * After an iteration, the share by which the rays' charge in the plasma differs from what the
   * potential sees.
   */
  double mismatch() {
    return method.hasFluid() && method.hasRays()
        ? new PlasmaComparison(plasma, seen).mismatch(undo.spare())
        : 0;
  }

  AndersonMixer mixer() {
    return mixer;
  }

  static double bytesACell(Problem problem) {
    // Beside the fields there is what undoes an iteration.
    return (fieldCount(problem) + 2 + (problem.hasFluid() ? Plasma.fieldCount(problem) - 1 : 0))
            * Double.BYTES
        + FluidCharge.bytesACell(problem)
        + (problem.beam().isPresent() ? PlasmaRays.bytesACell(problem) : 0);
  }

  /** The number of a problem's {@link #fields}, unless its fluid is corrected. */
  static int fieldCount(Problem problem) {
    int ofRays = RayCharge.fieldCount(problem);
    return 1
        + FloatingSpots.fieldCount(problem)
        + ofRays
        + (mixes(problem) ? AndersonMixer.fieldCount(ofRays) : 0);
  }

  private static boolean mixes(Problem problem) {
    return problem.beam().isPresent() || problem.surfaces().stream().anyMatch(Surface::floats);
  }

  /** The live arrays that it adds to the plasma's state. */
  List<Field> fields() {
    return Stream.of(
            List.of(Field.onCells("charge", charge)),
            mixed(),
            mixer.fields(),
            spots.map(FloatingSpots::fields).orElse(List.of()))
        .flatMap(List::stream)
        .toList();
  }

  /** Those that the mixer combines. */
  private List<Field> mixed() {
    List<Field> fields = new ArrayList<>(rays.map(RayCharge::fields).orElse(List.of()));
    if (method == Method.CORRECTED_FLUID) {
      fields.add(Field.onCells("fluid_correction", seen.correction()));
    }
    return fields;
  }

  /** What gives the currents and the figures. */
  FigureSource figureSource() {
    return rays.isPresent() ? rays.get() : fluid.orElseThrow();
  }

  /** Takes the rays of another plan for the results, once the iterations are over. */
  void follow(RayPlan plan) {
    rays.ifPresent(own -> own.follow(plan));
  }

  /** After an iteration, the grid that this solution calls for in a problem. */
  Grid placeGrid(Problem problem) {
    return GridPlacement.after(
        problem, plasma.time(), plasma, charge, rays.map(RayCharge::restPotential).orElse(0.0));
  }

  Optional<RayPlan> learnedPlan() {
    return rays.map(RayCharge::learnedPlan);
  }

  /** The arrays that the next finer grid starts from, beside the fluids' density and velocity. */
  List<double[]> prolonged() {
    List<double[]> arrays = new ArrayList<>(List.of(charge));
    mixed().forEach(one -> arrays.add(one.values()));
    plasma.ions.fluids.forEach(one -> arrays.addAll(one.transverseVelocity()));
    spots.ifPresent(own -> arrays.addAll(own.prolonged()));
    return arrays;
  }

  /** Solves for the potential of the initial state, with some plasma added where ions are born. */
  void startCold() {
    ColdStart.addPlasma(plasma, density);
    plasma.backgrounds.updateDensities(charge);
    GridHierarchy.solveFirstPotential(plasma, charge);
    domain.cells.copy(plasma.ions.density(charge), charge);
    plasma.ions.sources.moveTo(plasma.time(), field.potential());
    rays.ifPresentOrElse(own -> own.leaveGasOut(true), () -> ColdStart.fillVacuum(plasma));
  }

  /**
   * Whether the rays leave the gas out, as they do until a cold start has settled. Its first
   * potentials have wells and flats, in which ions at rest would deposit far too much charge.
   */
  boolean leavesGasOut() {
    return rays.filter(RayCharge::leavesGasOut).isPresent();
  }

  /** Starts the iterations anew from the present state, with the gas or without. */
  void leaveGasOut(boolean out) {
    rays.ifPresent(own -> own.leaveGasOut(out));
    mixer.release();
  }

  /** Starts the iterations anew, if ions strike a dielectric that has been kept uncharged. */
  boolean releaseSpots() {
    boolean released = spots.map(FloatingSpots::release).orElse(false);
    if (released) {
      mixer.release();
    }
    return released;
  }

  /** Solves for the potential of a state that comes from a coarser grid. */
  void startWarm() {
    updateBackgrounds();
    spots.ifPresent(FloatingSpots::startWarm);
    solve();
    spots.ifPresent(FloatingSpots::finish);
  }

  /**
   * Takes most of the potential's error away, for the present charge. The share that may be left is
   * the square of the mixer's weight: a step is shorter than the undamped one by that weight, and
   * the weight is small where the rays answer an error strongly.
   */
  private void solve() {
    plasma.backgrounds.updateDensities(charge);
    plasma.solver.improve(charge, mixer.weight() * mixer.weight());
    plasma.ions.sources.moveTo(plasma.time(), field.potential());
  }

  /**
   * Takes one iteration with a number of sweeps.
   *
   * @throws Interruption.Undone if a signal cuts it short
   */
  Residuals iterate(int sweeps) {
    updateBackgrounds();
    handover.update(charge, method);
    undo.begin();
    spots.ifPresent(FloatingSpots::begin);
    boolean mixes = mixes(plasma.problem);
    if (mixes) {
      mixer.begin();
    }
    try {
      return mapAndMix(sweeps, mixes);
    } catch (Interruption.Abandoned abandoned) {
      if (mixes) {
        mixer.cancel();
      }
      undo.putBack();
      spots.ifPresent(FloatingSpots::cancel);
      throw new Interruption.Undone();
    }
  }

  private Residuals mapAndMix(int sweeps, boolean mixes) {
    fluid.ifPresent(own -> own.sweep(sweeps, charge, seen, undo));
    rays.ifPresent(own -> own.trace(spots.map(FloatingSpots::observer).stream().toList()));
    if (method == Method.CORRECTED_FLUID) {
      FluidCorrection.update(plasma, charge, seen);
    }
    floating.follow(figureSource()::currents);
    spots.ifPresent(own -> own.step(rays.isPresent()));
    solveForCharge();
    double residual;
    boolean mixed;
    try (Scratch.Loan loan = field.scratch.lend()) {
      double rest = rays.map(RayCharge::restPotential).orElse(0.0);
      residual =
          PotentialResidual.measure(
              domain, undo.potential, field.potential(), charge, rest, loan.first());
      mixed = mixes && mixer.mix(loan.first());
    }
    if (mixed) {
      floating.hold();
      solveForCharge();
    }
    double unbalanced = spots.map(FloatingSpots::finish).orElse(0.0);
    plasma.timer.lap("potential");
    Residuals residuals = figureSource().residuals(residual).withUnbalanced(unbalanced);
    plasma.timer.lap("diagnostics");
    return residuals;
  }

  /**
   * Ends the iterations. The fluid has not answered the last change of its correction, which would
   * leave ripples in the potential that turn slow ions aside. So that change is taken back.
   */
  void finish() {
    if (method == Method.CORRECTED_FLUID) {
      mixer.takeBack(seen.correction());
      solveForCharge();
    }
    mixer.release();
  }

  /** The results of the present state, which take over the memory of the iterations. */
  Results results() {
    fluid.ifPresent(FluidCharge::release);

    updateBackgrounds();
    handover.update(charge, method);
    Results found = figureSource().results(charge);
    plasma.backgrounds.requireNoPileUp(charge);
    List<Figure> figures =
        method == Method.RAYS ? InflowCheck.widen(plasma, found.figures()) : found.figures();
    return new Results(figures, List.of(), found.warnings(), found.beam());
  }

  CellValues read() {
    return figureSource().read(charge);
  }

  /** Where the potential moved most in the last iteration. */
  Point mostMoved() {
    return Faults.worst(domain, this::move);
  }

  /** A grid that holds no ions yet has no plasma from which to tell what the backgrounds reach. */
  private void updateBackgrounds() {
    plasma.backgrounds.updateDensities(charge);
    double vacuum = FluidCharge.VACUUM_SHARE * density;
    if (domain.world.max(domain.cells.anyMatch(c -> Math.abs(charge[c]) > vacuum) ? 1 : 0) > 0) {
      plasma.backgrounds.updateRegions(density);
    }
  }

  private void solveForCharge() {
    Spans cells = domain.cells;
    double[] fluids = plasma.ions.density(charge);
    for (int span = 0; span < cells.count(); span++) {
      for (int c = cells.start(span), end = cells.end(span); c < end; c++) {
        charge[c] = seen.at(c, fluids[c]);
      }
    }
    solve();
  }

  /** A cell's change of potential, in electron temperatures, or relative if that is smaller. */
  private double move(int c) {
    double phi = field.potential()[c];
    return Math.abs(phi - undo.potential[c]) / (1 + Math.abs(phi));
  }
}
