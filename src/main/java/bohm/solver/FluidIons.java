package bohm.solver;

import bohm.fluid.Fluid;
import bohm.fluid.Mixture;
import bohm.geometry.Point;
import bohm.grid.Field;
import bohm.hierarchy.GridHierarchy;
import bohm.kinetic.CellLoader;
import bohm.model.Problem;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.plasma.Plasma;
import bohm.results.FluidErrors;
import bohm.results.InflowErrors;
import bohm.results.PlasmaCheck;
import bohm.results.SurfaceFigures;
import bohm.scheme.Scheme;
import bohm.scheme.StepRule;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The ions as a cold fluid for each species, which a {@link Scheme} advances. */
final class FluidIons implements IonModel {
  /** A cell that would change by this share within a window lies at a front. */
  private static final double FRONT = 0.5;

  /** Below this share of the highest mean density so far, a cell counts as a vacuum. */
  private static final double VACUUM_SHARE = 1e-10;

  /**
   * Below this multiple of the vacuum density, a cell's velocity fades out of the MUSCL slopes. A
   * sharp cut would not do, since some cells hover about it.
   */
  private static final double SLOPE_CUTOFF = 1000;

  final Scheme scheme;
  final CrossingWatch crossings;
  private final Plasma plasma;
  private final Mixture ions;
  private final List<StepRule> rules;
  private final List<Integrals> integrals;
  private final double volume;
  private StepRule tightestRule;
  double mass;
  private double vacuumDensity;

  /** The currents of the last step; none before the first. */
  List<SurfaceCurrent> lastCurrents = List.of();

  FluidIons(Plasma plasma) {
    this.plasma = plasma;
    ions = plasma.ions;
    scheme = Scheme.of(ions);
    crossings = new CrossingWatch(plasma);
    rules = scheme.stepRules();
    tightestRule = rules.get(0);
    integrals = ions.fluids.stream().map(fluid -> new Integrals(plasma.domain)).toList();
    volume = plasma.domain.grid.volume();
  }

  @Override
  public void start(double[] spare) {
    GridHierarchy.solveFirstPotential(plasma, spare);
    ions.clearCurrents();
  }

  @Override
  public void postLongestStep() {
    rules.forEach(rule -> rule.post(plasma.field));
  }

  @Override
  public double longestStep() {
    double dt = Double.POSITIVE_INFINITY;
    for (StepRule rule : rules) {
      double own = rule.step(plasma.field);
      tightestRule = own >= dt || Double.isNaN(dt) ? tightestRule : rule;
      dt = Math.min(dt, own);
    }
    return dt;
  }

  @Override
  public Point tightest() {
    return tightestRule.tightest(plasma.field);
  }

  @Override
  public boolean predict(double time, double dt, double newTime) {
    vacuumDensity = Math.max(vacuumDensity, VACUUM_SHARE * mass / volume);
    markVacuum();
    ions.clearCurrents();
    ions.sources.moveTo(0.5 * (time + newTime), plasma.field.potential());
    return scheme.predict(plasma.field, dt, newTime);
  }

  private void markVacuum() {
    if (plasma.problem.numerics().scheme().handlesDevices()) {
      for (Fluid fluid : ions.fluids) {
        fluid.state.vacuumDensity =
            Math.max(2 * Problem.VACUUM, fluid.species.share() * vacuumDensity);
        fluid.state.slopeCutoff = SLOPE_CUTOFF * fluid.state.vacuumDensity;
      }
    }
  }

  @Override
  public double[] source() {
    return scheme.source();
  }

  @Override
  public double[] surfaceCurrents() {
    return ions.surfaceCurrents();
  }

  @Override
  public boolean correct(double[] phi, double dt) {
    if (!scheme.admit(phi, dt)) {
      return false;
    }
    scheme.correct(plasma.field, phi, dt);
    return true;
  }

  @Override
  public boolean undo() {
    scheme.undo();
    return true;
  }

  @Override
  public Totals totals(double dt) {
    ions.postCurrents();
    IntStream.range(0, integrals.size())
        .forEach(n -> integrals.get(n).post(ions.fluids.get(n).state));
    mass = 0;
    double inertia = 0;
    double kinetic = 0;
    for (int n = 0; n < integrals.size(); n++) {
      double[] massAndEnergy = integrals.get(n).await();
      mass += massAndEnergy[0];
      inertia += massAndEnergy[0] / ions.fluids.get(n).species.chargeToMass();
      kinetic += massAndEnergy[1];
    }
    List<SurfaceCurrent> currents = ions.finishCurrents(dt);
    lastCurrents = dt > 0 ? currents : List.of();
    return new Totals(mass, inertia, kinetic, currents);
  }

  /** About how many particles would take this rank's fluids' place. */
  double particlesToTakeOver() {
    double least = CellLoader.THIN * ions.highestDensity();
    return (double) plasma.problem.particlesACell()
        * plasma.domain.cells.filter(plasma.block().box(), c -> density(c) > least).size();
  }

  @Override
  public double density(int c) {
    return ions.density(c);
  }

  @Override
  public boolean hasNoFront(double window, double least) {
    return ions.fluids.stream()
        .allMatch(
            fluid ->
                fluid.continuity.fastestFilling(fluid.state.density, least)
                        * fluid.species.speed()
                        * window
                    < FRONT);
  }

  @Override
  public Results results(boolean still) {
    List<SurfaceCurrent> last = lastCurrents.isEmpty() ? ions.measure(plasma.field) : lastCurrents;
    InflowErrors lacking = PlasmaCheck.requireSheaths(plasma, last, ions::density, still);

    return new Results(
        lacking.widen(
            FluidErrors.widen(plasma, SurfaceFigures.of(plasma, last, 0, s -> 0), last, still)),
        List.of(),
        List.of(),
        Optional.empty());
  }

  @Override
  public Results widenMeasured(Results found) {
    return found
        .with(FluidErrors.widenMeans(plasma, found.figures()))
        .crossingAt(
            plasma.problem.mayHaveParticles()
                ? Optional.empty()
                : crossings.first(mass, lastCurrents),
            "set numerics.ions = \"particles\"");
  }

  @Override
  public CellValues read() {
    return CellValues.ofFluid(plasma);
  }

  @Override
  public List<Field> fields() {
    return plasma.fields();
  }

  @Override
  public void save(Map<String, Double> scalars) {
    scalars.put("mass", mass);
    scalars.put("thinnest", vacuumDensity);
    SavedCurrents.save(plasma.problem, lastCurrents, scalars);
    crossings.save(scalars);
  }

  @Override
  public void restore(Map<String, Double> scalars) {
    mass = scalars.getOrDefault("mass", 0.0);
    vacuumDensity = scalars.getOrDefault("thinnest", 0.0);
    if (Scalars.get(scalars, "step") > 0) {
      markVacuum();
    }
    List<SurfaceCurrent> saved = SavedCurrents.restore(plasma.problem, scalars);
    for (int n = 0; n < ions.fluids.size(); n++) {
      int species = n;
      Arrays.setAll(
          ions.fluids.get(n).currents.collected, s -> saved.get(s).part(species).collected());
    }
    lastCurrents = SavedCurrents.hasLastStep(scalars) ? saved : List.of();
    crossings.restore(scalars);
    plasma.restore(Scalars.get(scalars, "time"));
  }
}
