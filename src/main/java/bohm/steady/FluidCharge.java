package bohm.steady;

import bohm.elliptic.Scratch;
import bohm.fluid.Fluid;
import bohm.fluid.SourceFields;
import bohm.grid.Spans;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.plasma.FluidWindow;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.FluidErrors;
import bohm.results.InflowErrors;
import bohm.results.PathCrossings;
import bohm.results.PlasmaCheck;
import bohm.results.PocketCheck;
import bohm.results.SurfaceFigures;
import bohm.scheme.PseudoTimeStepper;
import bohm.solver.Results;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The charge of the ion fluids, which steps in pseudo-time bring to their steady state. */
final class FluidCharge implements FigureSource {
  /**
   * The sweeps between two updates of the active region, within which ions stay in its margin. The
   * stepper needs an even number.
   */
  static final int SWEEPS_A_REGION = 8;

  /** A density below this share of the plasma's is left out as a vacuum. */
  static final double VACUUM_SHARE = 1e-9;

  private final Plasma plasma;
  private final double vacuum;

  /** Where rays take over, if the run has any. */
  private final Optional<Handover> handover;

  private FluidWindow window;
  private List<PseudoTimeStepper> steppers = List.of();

  /** For a plasma of about a given density. */
  FluidCharge(Plasma plasma, double density, Optional<Handover> handover) {
    this.plasma = plasma;
    this.handover = handover;
    vacuum = VACUUM_SHARE * density;
    window = FluidWindow.whole(plasma);
    for (Fluid fluid : plasma.ions.fluids) {
      fluid.state.slopeCutoff = 10 * vacuum * fluid.species.share();
      fluid.surfaces.emptyInflowsAbsorb = handover.isPresent();
    }
  }

  /** That of the steppers, or of the largest window with them, whichever is more. */
  static double bytesACell(Problem problem) {
    double steppers =
        problem.fluidSpecies().size() * PseudoTimeStepper.bytesACell(problem.grid().dimensions());
    return problem.hasFluid()
        ? Math.max(steppers, FluidWindow.LARGEST_SHARE * (steppers + Plasma.bytesACell(problem)))
        : 0;
  }

  /**
   * Sweeps the fluids. After each sweep the potential follows by a multigrid cycle, since a
   * potential that lags makes the ions' oscillations grow.
   *
   * @param charge the density that the potential belongs to, which is kept up to date
   */
  void sweep(int sweeps, double[] charge, SpaceCharge seen, IterationUndo undo) {
    for (int done = 0; done < sweeps; done += SWEEPS_A_REGION) {
      confine();
      undo.keepFluids(window.stored());
      steppers.forEach(PseudoTimeStepper::begin);
      double[] source = window.fetched(charge);
      SpaceCharge own = seen.in(window::fetched);
      plasma.timer.lap("reach");
      for (int sweep = 0; sweep < SWEEPS_A_REGION; sweep++) {
        plasma.domain.world.interruption.check();
        sweep(source, own);
      }
      window.store(charge);
    }
  }

  private void sweep(double[] charge, SpaceCharge seen) {
    double[][] predicted = new double[steppers.size()][];
    Arrays.setAll(predicted, species -> steppers.get(species).predict(window.field));
    Spans cells = window.ions.first().state.region.cells;
    for (int span = 0; span < cells.count(); span++) {
      for (int c = cells.start(span), end = cells.end(span); c < end; c++) {
        double fluids = 0;
        for (double[] density : predicted) {
          fluids += density[c];
        }
        charge[c] = seen.at(c, fluids);
      }
    }
    window.improvePotential(charge);
    plasma.timer.lap("potential in sweeps");
    steppers.forEach(stepper -> stepper.correct(window.field));
  }

  /** Updates the active region, and takes the window that suits it. */
  private void confine() {
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      plasma.ions.confine(
          this::holdsIons,
          handover.isPresent() ? SourceFields.PLASMA_RATE : VACUUM_SHARE,
          loan.first());
      if (steppers.isEmpty() || !window.suitsRegion()) {
        window = FluidWindow.around(plasma);
        steppers = window.ions.fluids.stream().map(PseudoTimeStepper::new).toList();
      }
      window.fetch(loan);
    }
  }

  /** Whether the fluid must be advanced in a cell. */
  private boolean holdsIons(int c) {
    return plasma.ions.density(c) > vacuum
        && (handover.isEmpty() || handover.get().needsFluid(plasma.field.potential()[c]));
  }

  /** Frees the memory that only the sweeps need. */
  void release() {

    steppers = List.of();
    window = FluidWindow.whole(plasma);
  }

  @Override
  public List<Figure> figures() {
    return figures(currents());
  }

  @Override
  public List<SurfaceCurrent> currents() {
    return plasma.ions.measure(plasma.field);
  }

  @Override
  public Residuals residuals(double potential) {
    List<SurfaceCurrent> currents = currents();
    double inflow = SurfaceFigures.inflow(currents);
    double front =
        steppers.stream()
            .mapToDouble(stepper -> stepper.front(Steady.NO_CURRENT * inflow))
            .max()
            .orElse(0);
    double net = currents.stream().mapToDouble(SurfaceCurrent::current).sum();
    return new Residuals(
        currents,
        figures(currents),
        potential,
        0,
        inflow > 0 ? Math.abs(net) / inflow : 0,
        plasma.domain.world.largest(front));
  }

  @Override
  public Results results(double[] charge) {
    List<SurfaceCurrent> currents = currents();
    PocketCheck.requireEmpty(plasma, plasma.ions::density, false);
    InflowErrors lacking = PlasmaCheck.requireSheaths(plasma, currents, plasma.ions::density, true);
    return new Results(
            lacking.widen(FluidErrors.widen(plasma, figures(currents), currents, true)),
            List.of(),
            List.of(),
            Optional.empty())
        .crossingAt(PathCrossings.inSteadyFlow(plasma), "add [beam], and rays take over");
  }

  @Override
  public CellValues read(double[] charge) {
    return new CellValues(plasma, c -> charge[c], Optional.empty());
  }

  private List<Figure> figures(List<SurfaceCurrent> currents) {
    double none = Steady.NO_CURRENT * SurfaceFigures.inflow(currents);
    return SurfaceFigures.of(plasma, currents, none, surface -> none);
  }
}
