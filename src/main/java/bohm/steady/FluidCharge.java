package bohm.steady;

import bohm.elliptic.Relaxation;
import bohm.elliptic.Scratch;
import bohm.field.ElectricField;
import bohm.fluid.ActiveRegion;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.plasma.FluidWindow;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.PlasmaWarnings;
import bohm.results.SurfaceFigures;
import bohm.scheme.PseudoTimeStepper;
import bohm.solver.Results;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** The charge of the ion fluids, which steps in pseudo-time bring to their steady state. */
sealed class FluidCharge implements ChargeSource.Reporter permits BlendedFluidCharge {
  /**
   * The sweeps between two updates of the active region, within which ions stay in its margin. The
   * stepper needs an even number.
   */
  static final int SWEEPS_A_REGION = 8;

  /** A density below this share of the plasma's is left out as a vacuum. */
  static final double VACUUM_SHARE = 1e-9;

  final Plasma plasma;
  private final double vacuum;
  private FluidWindow window;
  private List<PseudoTimeStepper> steppers = List.of();

  /** The sum of all sources in a cell, given the fluids' density there. */
  @FunctionalInterface
  interface WholeCharge {
    double at(int c, double fluids);
  }

  /** For a plasma of about a given density. */
  FluidCharge(Plasma plasma, double density) {
    this.plasma = plasma;
    vacuum = VACUUM_SHARE * density;
    window = FluidWindow.whole(plasma);
    plasma.ions.fluids.forEach(
        fluid -> fluid.state.slopeCutoff = 10 * vacuum * fluid.species.share());
  }

  static double bytesACell(Problem problem) {
    return problem.fluidSpecies().size()
        * PseudoTimeStepper.bytesACell(problem.grid().dimensions());
  }

  @Override
  public double density(int c) {
    return plasma.ions.density(c);
  }

  @Override
  public void startCold() {
    ColdStart.fillVacuum(plasma);
  }

  /** Sweeps the fluids, in a potential that follows them by Gauss-Seidel relaxation. */
  @Override
  public void update(Iteration iteration) {
    for (int done = 0; done < iteration.sweeps(); done += SWEEPS_A_REGION) {
      confine();
      steppers.forEach(stepper -> stepper.begin(iteration.relaxation()));
      sweep(window.fetched(iteration.charge()), wholeCharge(window));
      window.store(iteration.charge());
    }
  }

  /** How the sum of all sources depends on the fluids while they are swept in a window. */
  WholeCharge wholeCharge(FluidWindow swept) {
    return (c, fluids) -> fluids;
  }

  /** Updates the active region, and moves the window if that has outgrown it. */
  private void confine() {
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      plasma.ions.confine(this::holdsIons, leastBirths(), loan.first());
      if (steppers.isEmpty() || !window.holdsRegion()) {
        window = FluidWindow.around(plasma);
        steppers = window.ions.fluids.stream().map(PseudoTimeStepper::new).toList();
      }
      window.fetch(loan);
    }
  }

  private void sweep(double[] charge, WholeCharge whole) {
    ElectricField field = window.field;
    ActiveRegion region = window.ions.first().state.region;
    Relaxation relaxation = field.relaxation(region.cells, region.bounds);
    double[][] predicted = new double[steppers.size()][];
    IntToDoubleFunction next =
        c -> {
          double fluids = 0;
          for (double[] density : predicted) {
            fluids += density[c];
          }
          return whole.at(c, fluids);
        };
    plasma.timer.lap("reach");
    for (int sweep = 0; sweep < SWEEPS_A_REGION; sweep++) {
      Arrays.setAll(predicted, species -> steppers.get(species).predict(field));
      relaxation.follow(field.potential(), charge, next);
      plasma.timer.lap("relaxation");
      steppers.forEach(stepper -> stepper.correct(field));
    }
  }

  /** Whether the fluid must be advanced in a cell. */
  boolean holdsIons(int c) {
    return plasma.ions.density(c) > vacuum;
  }

  /** The share of the highest rate of ionisation that keeps the fluid in a cell by itself. */
  double leastBirths() {
    return VACUUM_SHARE;
  }

  @Override
  public void release() {
    steppers.forEach(PseudoTimeStepper::release);
    steppers = List.of();
    window = FluidWindow.whole(plasma);
  }

  @Override
  public List<SurfaceCurrent> currents() {
    return plasma.ions.measure(plasma.field);
  }

  @Override
  public Residuals residuals(double move) {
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
        inflow > 0 ? Math.abs(net) / inflow : 0,
        move,
        plasma.domain.world.largest(front));
  }

  @Override
  public Results results(double[] charge) {
    List<SurfaceCurrent> currents = currents();
    return new Results(
        figures(currents),
        List.of(),
        PlasmaWarnings.ofFluid(plasma, currents, true),
        Optional.empty());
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
