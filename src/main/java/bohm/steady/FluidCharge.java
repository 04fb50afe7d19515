package bohm.steady;

import bohm.elliptic.Relaxation;
import bohm.field.ElectricField;
import bohm.fluid.ActiveRegion;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.PlasmaWarnings;
import bohm.results.SurfaceFigures;
import bohm.scheme.PseudoTimeStepper;
import bohm.solver.Results;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The charge of the ion fluids, which steps in pseudo-time bring to their steady state. */
sealed class FluidCharge implements ChargeSource.Reporter permits BlendedFluidCharge {
  /** The sweeps between two updates of the active region, within which ions stay in its margin. */
  static final int SWEEPS_A_REGION = 8;

  /** A density below this share of the plasma's is left out as a vacuum. */
  static final double VACUUM_SHARE = 1e-9;

  final Plasma plasma;
  private final double vacuum;
  private List<PseudoTimeStepper> steppers = List.of();

  /** Each species' density, which within a sweep is the one that the potential must follow. */
  private final double[][] densities;

  /** For a plasma of about a given density. */
  FluidCharge(Plasma plasma, double density) {
    this.plasma = plasma;
    vacuum = VACUUM_SHARE * density;
    densities = new double[plasma.ions.fluids.size()][];
    plasma.ions.fluids.forEach(
        fluid -> fluid.state.slopeCutoff = 10 * vacuum * fluid.species.share());
  }

  static double bytesACell(Problem problem) {
    return problem.fluidSpecies().size()
        * PseudoTimeStepper.bytesACell(problem.grid().dimensions());
  }

  @Override
  public double density(int c) {
    double sum = densities[0][c];
    for (int n = 1; n < densities.length; n++) {
      sum += densities[n][c];
    }
    return sum;
  }

  @Override
  public void startCold() {
    ColdStart.fillVacuum(plasma);
  }

  /** Sweeps the fluids, in a potential that follows them by Gauss-Seidel relaxation. */
  @Override
  public void update(Iteration iteration) {
    if (steppers.isEmpty()) {
      steppers = plasma.ions.fluids.stream().map(PseudoTimeStepper::new).toList();
    }
    steppers.forEach(stepper -> stepper.scaleSteps(iteration.relaxation()));
    ElectricField field = plasma.field;
    for (int done = 0; done < iteration.sweeps(); done += SWEEPS_A_REGION) {
      steppers.forEach(stepper -> stepper.confine(this::holdsIons, leastBirths()));
      ActiveRegion region = plasma.ions.first().state.region;
      Relaxation relaxation = field.relaxation(region.cells, region.window);
      plasma.timer.lap("reach");
      for (int sweep = 0; sweep < SWEEPS_A_REGION; sweep++) {
        Arrays.setAll(densities, species -> steppers.get(species).predict(field));
        relaxation.follow(field.potential(), iteration.charge(), iteration.sum());
        plasma.timer.lap("relaxation");
        steppers.forEach(stepper -> stepper.correct(field));
      }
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
