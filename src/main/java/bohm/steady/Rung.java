package bohm.steady;

import bohm.beam.Portrait;
import bohm.beam.Tally;
import bohm.elliptic.Relaxation;
import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.fluid.State;
import bohm.fluid.Sweeper;
import bohm.geometry.Domain;
import bohm.geometry.Doubt;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.grid.Field;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.solver.Doubts;
import bohm.solver.Figure;
import bohm.solver.Plasma;
import bohm.solver.Readings;
import bohm.solver.Results;
import bohm.solver.SurfaceFigures;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The way to the steady state on one grid. Every method that computes is collective. */
final class Rung {
  /** The sweeps between two looks at where the ions are, within which they stay in the margin. */
  private static final int SWEEPS_A_LOOK = 8;

  /** A density below this share of the inflow's is left out as a vacuum. */
  private static final double THINNEST = 1e-9;

  final FloatingSurfaces floating;

  private final Plasma plasma;
  private final Domain domain;
  private final ElectricField field;
  private final @Nullable SpaceCharge beam;
  private final double thinnest;

  /** The error that a solve may leave, which must not pass for a change. */
  private final double precision;

  /** The ions' density as the potential sees it. */
  private final double[] charge;

  /** What only the rounds need, whose memory the results take over. */
  private @Nullable Work work;

  /** The rays' density, velocity and landing current, once the results have been taken. */
  private double[][] flow = {};

  private int caution;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Work(Sweeper sweeper, double[] earlierPotential) {}

  /** Takes a plasma whose surface values are set, and whose state is yet to be filled. */
  Rung(Plasma plasma, int level, double tolerance, double[] floatingPotentials) {
    precision = 0.01 * tolerance;
    this.plasma = plasma;
    domain = plasma.domain;
    field = plasma.field;
    charge = domain.block.doubles();
    double highest = plasma.ions.surfaces.inflows.highestDensity();
    double density = highest > 0 ? highest : 1;
    thinnest = THINNEST * density;
    plasma.ions.state.faint = 10 * thinnest;
    floating = new FloatingSurfaces(plasma, floatingPotentials, density);
    beam =
        plasma
            .problem
            .beam()
            .map(wanted -> new SpaceCharge(plasma, wanted, level, density))
            .orElse(null);
  }

  /** The live arrays that it adds to the plasma's state. */
  List<Field> fields() {
    return beam == null
        ? List.of(Field.onCells("charge", charge))
        : List.of(Field.onCells("charge", charge), Field.onCells("ray_density", beam.density));
  }

  /** Solves for the potential of the initial state. */
  void startCold() {
    domain.cells.copy(plasma.ions.state.density, charge);
    field.solver.solveInitial(charge);
  }

  /**
   * The sweeps in the round that follows some others. With rays they are cheap, since they keep to
   * the plasma, and a plasma that is slow to settle gets more of them for each tracing.
   */
  int sweeps(int rounds) {
    return SWEEPS_A_LOOK
        * Math.max(1, (beam == null ? 2 : 4 << Math.min(2, rounds / 6)) >> caution);
  }

  /** How often the steps have been halved. */
  int caution() {
    return caution;
  }

  /** Takes shorter steps and solves more often, for rounds that do not come to rest. */
  void caution(int halvings) {
    caution = halvings;
  }

  /** Lets the potential of a coarser grid settle on this one. */
  void startWarm() {
    field.solver.improve(charge, precision);
  }

  /** Sweeps the fluid in a potential that follows it cell by cell, traces the rays, and solves. */
  Measurement round(int sweeps) {
    Work own = work != null ? work : new Work(new Sweeper(plasma.ions), domain.block.doubles());
    work = own;
    double share = 1.0 / (1 << caution);
    own.sweeper().pace(share);
    System.arraycopy(field.potential(), 0, own.earlierPotential(), 0, charge.length);
    for (int done = 0; done < sweeps; done += SWEEPS_A_LOOK) {
      sweep(own.sweeper(), own.earlierPotential());
    }
    Tally tally = beam == null ? null : beam.trace(share);
    gatherCharge(own.earlierPotential());
    List<SurfaceCurrent> landing =
        tally != null
            ? tally.currents()
            : plasma.problem.surfaces().stream().anyMatch(Surface::floats)
                ? plasma.ions.measure(field)
                : List.of();
    floating.follow(landing, share);
    field.solver.improve(charge, precision);
    plasma.timer.lap("potential");
    Measurement measured = measure(own, tally);
    plasma.timer.lap("diagnostics");
    return measured;
  }

  /** The results of the present state, without their errors. */
  Results results() {
    if (beam == null) {
      List<SurfaceCurrent> currents = plasma.ions.measure(field);
      return new Results(
          fluidFigures(currents),
          List.of(),
          Doubts.ofFluid(plasma, currents, true),
          Optional.empty());
    }
    work = null;
    flow = new double[2 + domain.dimensions][domain.block.size()];
    beam.rays.tracer.enter(field.potential());
    try (Scratch.Loan loan = field.solver.newton.scratch().lend()) {
      Portrait portrait = beam.rays.tracer.portray(flow, loan.first());
      if (portrait.strayed().isPresent()) {
        throw portrait.strayed().get();
      }
      takeFluidVelocity(beam);
      List<Doubt> doubts = beam.rays.doubts(portrait);
      beam.returning(portrait).ifPresent(doubts::add);
      return new Results(beam.rays.figures(portrait), List.of(), doubts, Optional.of(portrait));
    }
  }

  /** What enters and does not leave the fluid, as a share of the inflow. Rays always balance. */
  double imbalance() {
    return beam == null ? imbalance(plasma.ions.measure(field)) : 0;
  }

  Readings read() {
    return new Readings(
        plasma, charge, flow.length == 0 ? List.of() : List.of(flow).subList(1, flow.length));
  }

  /** Where the potential moved most in the last round. */
  Point mostMoved() {
    double[] earlier = Objects.requireNonNull(work).earlierPotential();
    return Faults.worst(domain, c -> move(field.potential()[c], earlier[c]));
  }

  private void sweep(Sweeper sweeper, double[] earlier) {
    State state = plasma.ions.state;
    SpaceCharge rays = beam;
    double[] phi = field.potential();
    Relaxation relaxation =
        sweeper.confine(
            c -> state.density[c] > thinnest && (rays == null || rays.needsFluid(phi[c])), field);
    plasma.timer.lap("reach");
    for (int n = 0; n < SWEEPS_A_LOOK; n++) {
      double[] next = sweeper.predict(field);
      relaxation.follow(
          phi, charge, c -> rays == null ? next[c] : rays.blend(c, earlier[c], next[c]));
      plasma.timer.lap("relaxation");
      sweeper.correct(field);
    }
  }

  private void gatherCharge(double[] earlier) {
    double[] fluid = plasma.ions.state.density;
    if (beam == null) {
      domain.cells.copy(fluid, charge);
      return;
    }
    for (int span = 0; span < domain.cells.count(); span++) {
      for (int c = domain.cells.start(span), end = domain.cells.end(span); c < end; c++) {
        charge[c] = beam.blend(c, earlier[c], fluid[c]) + Problem.VACUUM;
      }
    }
  }

  /** Blends the rays' velocity with the fluid's, as the charge is. */
  private void takeFluidVelocity(SpaceCharge rays) {
    State state = plasma.ions.state;
    for (int span = 0; span < domain.cells.count(); span++) {
      for (int c = domain.cells.start(span), end = domain.cells.end(span); c < end; c++) {
        double share = rays.fluidShare(field.potential()[c], state.density[c]);
        for (int d = 0; d < domain.dimensions && share > 0; d++) {
          flow[1 + d][c] += share * (state.cellVelocity(c, d) - flow[1 + d][c]);
        }
      }
    }
  }

  private Measurement measure(Work own, @Nullable Tally tally) {
    List<SurfaceCurrent> currents = tally == null ? plasma.ions.measure(field) : tally.currents();
    double inflow = SurfaceFigures.inflow(currents);
    Reduction largest = new Reduction(0, 2);
    largest.offer(0, largestMove(own.earlierPotential()));
    // With rays, the fluid ends at a front of its own, and they tell when the beam has arrived.
    largest.offer(1, beam == null ? own.sweeper().front(Steady.NO_CURRENT * inflow) : 0);
    largest.reduce(domain.world);
    return beam == null || tally == null
        ? new Measurement(
            currents,
            fluidFigures(currents),
            imbalance(currents),
            largest.maximum(0),
            largest.maximum(1))
        : new Measurement(currents, beam.rays.figures(tally), 0, largest.maximum(0), 0);
  }

  private List<Figure> fluidFigures(List<SurfaceCurrent> currents) {
    double none = Steady.NO_CURRENT * SurfaceFigures.inflow(currents);
    return SurfaceFigures.of(plasma, currents, none, surface -> none);
  }

  private static double imbalance(List<SurfaceCurrent> currents) {
    double inflow = SurfaceFigures.inflow(currents);
    return inflow > 0
        ? Math.abs(currents.stream().mapToDouble(SurfaceCurrent::current).sum()) / inflow
        : 0;
  }

  private double largestMove(double[] earlier) {
    double[] phi = field.potential();
    double largest = 0;
    for (int span = 0; span < domain.cells.count(); span++) {
      for (int c = domain.cells.start(span), end = domain.cells.end(span); c < end; c++) {
        double move = move(phi[c], earlier[c]);
        largest = move <= largest ? largest : move;
      }
    }
    return largest;
  }

  /** A change of potential, in electron temperatures, or relative to itself if that is larger. */
  private static double move(double phi, double earlier) {
    return Math.abs(phi - earlier) / (1 + Math.abs(phi));
  }
}
