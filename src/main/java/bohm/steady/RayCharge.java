package bohm.steady;

import bohm.beam.ChargeDeposit;
import bohm.beam.CurrentDeposit;
import bohm.beam.LaunchStatistics;
import bohm.beam.RayFields;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.diagnostics.BeamDiagnostics;
import bohm.diagnostics.TracedBeam;
import bohm.elliptic.Scratch;
import bohm.emission.RayPlan;
import bohm.field.OwnMagneticField;
import bohm.geometry.Warning;
import bohm.grid.Field;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Source;
import bohm.model.Species;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.plasma.PlasmaRays;
import bohm.results.Figure;
import bohm.results.InflowErrors;
import bohm.results.PlasmaCheck;
import bohm.results.PocketCheck;
import bohm.solver.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rays' space charge. Tracing them and solving for the potential in turn is the Vlasov
 * iteration of Kalvas et al., "IBSIMU: a three-dimensional simulation software for charged particle
 * optics" (2010).
 */
final class RayCharge implements FigureSource {

  private final Plasma plasma;
  private PlasmaRays rays;
  private final Handover handover;

  /** The density of all rays, less what is compensated. */
  final double[] density;

  /** That of the rays which the fluid does not carry; empty if there are none, or no fluid. */
  final double[] emitted;

  /** The fast rays' current density over the speed of light, by axis; empty if none is fast. */
  private final double[][] current;

  private BeamDiagnostics last;

  /** What the rays have deposited for the snapshot, once the results have been taken. */
  private Optional<RayFields> shown = Optional.empty();

  private LaunchStatistics launches = new LaunchStatistics();

  RayCharge(PlasmaRays rays, Handover handover) {
    this.rays = rays;
    this.handover = handover;
    plasma = rays.plasma;
    density = plasma.block().doubles();
    emitted = hasOwnSources(plasma.problem) ? plasma.block().doubles() : SpaceCharge.NONE;
    current = new double[OwnMagneticField.currents(plasma.problem)][density.length];
    last = new BeamDiagnostics(rays, 0);
  }

  /** The number of a problem's {@link #fields}, which is zero if it has no rays. */
  static int fieldCount(Problem problem) {
    return problem.beam().isEmpty()
        ? 0
        : 1 + (hasOwnSources(problem) ? 1 : 0) + OwnMagneticField.currents(problem);
  }

  /** Whether a case has a fluid, and rays from sources that the fluid knows nothing of. */
  private static boolean hasOwnSources(Problem problem) {
    return problem.hasFluid()
        && problem.sources().stream().anyMatch(source -> !source.equals(Source.IONISATION));
  }

  /** Traces the rays through the present potential, and takes their density. */
  void trace(List<RayObserver> more) {
    updateFields();
    plasma.timer.lap("field for rays");
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      last = new BeamDiagnostics(rays, 0);
      List<RayObserver> observers = new ArrayList<>(more);
      observers.add(new ChargeDeposit(rays.tracer, id -> true, density, loan.first()));
      if (emitted != SpaceCharge.NONE) {
        int supplied = plasma.problem.composition().supplied().size();
        observers.add(
            new ChargeDeposit(
                rays.tracer,
                id -> RayId.species(id) >= supplied || RayId.isEmitted(id),
                emitted,
                loan.first()));
      }
      if (current.length > 0) {
        observers.add(new CurrentDeposit(rays.tracer, current, loan.first()));
      }
      launches = new LaunchStatistics();
      observers.add(launches);
      rays.tracer.trace(last.with(observers));
    }
    Stream.of(density, emitted).filter(own -> own.length > 0).forEach(this::compensate);
    plasma.timer.lap("rays");
  }

  /** Takes the rays of another plan for the results, once the iterations are over. */
  void follow(RayPlan plan) {
    rays = new PlasmaRays(plasma, rays.beam, plan);
  }

  /** The potential from which the rays of the last tracing fell. */
  double restPotential() {
    return launches.restPotential();
  }

  boolean leavesGasOut() {
    return !rays.chargeExchange.enabled;
  }

  void leaveGasOut(boolean out) {
    rays.chargeExchange.enabled = !out || plasma.problem.composition().gas().isEmpty();
  }

  RayPlan learnedPlan() {
    return rays.learnedPlan().forEffect(ownEffect());
  }

  /**
   * A bound on the share by which the beam's own charge changes its size: twice what the paraxial
   * equation gives over the grid's length, in the cell where the beam is densest for its energy.
   */
  private double ownEffect() {
    double[] phi = plasma.field.potential();
    double rest = restPotential();
    double strongest =
        plasma.domain.world.largest(
            plasma.domain.cells.largest(
                c -> density[c] == 0 ? 0 : Math.abs(density[c] / (rest - phi[c]))));
    double length = plasma.domain.grid.longestAxis() / plasma.problem.debyeLength();
    return strongest * length * length / 4;
  }

  /** The live arrays of the densities. A rank that has no cells lists the same ones. */
  List<Field> fields() {
    List<Field> fields = new ArrayList<>(List.of(Field.onCells("ray_density", density)));
    if (hasOwnSources(plasma.problem)) {
      fields.add(Field.onCells("emitted_density", emitted));
    }
    for (int d = 0; d < current.length; d++) {
      fields.add(
          Field.onCells(
              List.of("ray_current", "ray_current_y", "ray_current_z").get(d), current[d]));
    }
    return fields;
  }

  @Override
  public List<SurfaceCurrent> currents() {
    return last.currents();
  }

  /** Rays always balance, and reach their ends within one tracing. */
  @Override
  public Residuals residuals(double potential) {
    return new Residuals(
        last.currents(), last.watchedFigures(), potential, launches.rayShare(), 0, 0);
  }

  @Override
  public List<Figure> figures() {
    return last.figures();
  }

  @Override
  public Results results(double[] charge) {
    updateFields();
    TracedBeam beam;
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      RayFields fields = new RayFields(rays.tracer, plasma.problem.composition(), loan.first());
      beam = TracedBeam.of(rays, List.of(fields));
      plasma
          .domain
          .cells
          .above(plasma.field.potential(), handover.rayEdge())
          .forEach(c -> blendWithFluid(fields, c));
      fields.loads = beam.diagnostics().loads();
      shown = Optional.of(fields);
    }
    PocketCheck.requireEmpty(plasma, c -> charge[c], false);
    InflowErrors lacking =
        PlasmaCheck.requireSheaths(plasma, beam.diagnostics().currents(), c -> charge[c], true);
    List<Warning> warnings = beam.diagnostics().warnings();
    return new Results(
        lacking.widen(beam.diagnostics().figures()), List.of(), warnings, Optional.of(beam));
  }

  @Override
  public CellValues read(double[] charge) {
    // Where rays no longer pass, the mixer may leave a trace of charge with a sign that none has.
    List<Species> species = plasma.problem.composition().species();
    boolean positive = species.stream().anyMatch(one -> one.charge() > 0);
    boolean negative = species.stream().anyMatch(one -> one.charge() < 0);
    return new CellValues(
        plasma,
        c ->
            (positive && charge[c] > Problem.VACUUM) || (negative && charge[c] < -Problem.VACUUM)
                ? charge[c]
                : 0,
        shown);
  }

  private void updateFields() {
    rays.update(handover.plasmaEdge());
    if (current.length > 0) {
      rays.tracer.updateOwnField(current);
    }
  }

  private void compensate(double[] charge) {
    Profile compensation = rays.beam.compensation();
    if (!compensation.equals(new Profile.Constant(0))) {
      plasma.domain.cells.forEach(
          c -> charge[c] *= charge[c] == 0 ? 1 : 1 - compensation.at(plasma.domain.centre(c), 0));
    }
  }

  /** The snapshot shows the fluid wherever the potential sees it. */
  private void blendWithFluid(RayFields fields, int c) {
    double share = handover.fluidShare(plasma.field.potential()[c], plasma.ions.density(c));
    for (int d = 0; d < plasma.domain.dimensions && share > 0; d++) {
      fields.velocity(d)[c] += share * (plasma.ions.velocity(c, d) - fields.velocity(d)[c]);
    }
    for (int n = 0; n < plasma.ions.fluids.size() && share > 0; n++) {
      fields.density(n)[c] +=
          share * (plasma.ions.fluids.get(n).state.density[c] - fields.density(n)[c]);
    }
  }
}
