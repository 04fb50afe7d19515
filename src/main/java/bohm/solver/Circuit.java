package bohm.solver;

import bohm.field.ElectronFlux;
import bohm.field.InducedCharges;
import bohm.field.PotentialHistory;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.model.Electrons;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The potentials of a run in time that follow from a balance of charge: those of the floating
 * surfaces, and the plasma's. Every method that computes is collective.
 *
 * <p>The field counts from the plasma's potential, so the electrons' law never changes, and a
 * plasma that rises lowers every conductor. A step solves the {@link NodeEquations} together with
 * Poisson's equation, by Newton's method on the voltages. The nodes keep exactly the charge that
 * has landed, so what a step leaves unsolved passes to the next one, and does not add up.
 */
final class Circuit {
  private static final int MOST_SOLVES = 100;

  /** A drive is the same everywhere, so any point does for it. */
  private static final Point ORIGIN = new Point(0, 0, 0);

  private final Plasma plasma;
  private final PotentialHistory history;
  private final List<Surface> surfaces;
  private final Electrons electrons;
  private final ElectronFlux flux;
  private final InducedCharges induced;
  private final NodeEquations nodes;
  private final int earth;
  private final SelfBiases biases;
  private final AnodeWatch anodes;

  /**
   * By surface, the electrons that left in the last step with particles whose charge still waits.
   */
  private final double[] screeningElectrons;

  private CircuitState state;

  /** The state after the step that is being tried. */
  private CircuitState trial;

  private Circuit(Plasma plasma, PotentialHistory history) {
    this.history = history;
    this.plasma = plasma;
    surfaces = plasma.problem.surfaces();
    electrons = plasma.problem.composition().electrons();
    earth = surfaces.size();
    flux =
        new ElectronFlux(
            plasma.domain,
            plasma.problem,
            plasma.field,
            plasma.ions.faces,
            face ->
                surfaces.get(face.surface).ions().carriesCurrent()
                    && plasma.field.background.admits(0, face.cell));
    induced = new InducedCharges(plasma.domain.world, plasma.field, plasma.solver, earth);
    double[] capacitors = IntStream.rangeClosed(0, earth).mapToDouble(this::capacitor).toArray();
    double tolerance = plasma.problem.numerics().tolerance();
    nodes =
        new NodeEquations(
            IntStream.rangeClosed(0, earth)
                .filter(
                    node ->
                        node == earth
                            ? electrons.canFloat()
                            : surfaces.get(node).floats() && Double.isFinite(capacitors[node]))
                .toArray(),
            capacitors,
            Arrays.stream(induced.nearestCapacitances()).map(c -> tolerance * c).toArray(),
            electrons.reference() == Electrons.Reference.RISING ? 0 : Double.POSITIVE_INFINITY);
    double[] saturation = flux.saturation();
    biases = new SelfBiases(plasma.problem, saturation);
    anodes = new AnodeWatch(plasma, saturation, capacitors);
    screeningElectrons = new double[earth];
    state = CircuitState.uncharged(earth);
    trial = state;
  }

  /** Empty if every potential is given, and the plasma's is constant. */
  static Optional<Circuit> of(Plasma plasma, PotentialHistory history) {
    Problem problem = plasma.problem;
    return problem.composition().electrons().canMove()
            || problem.surfaces().stream()
                .anyMatch(surface -> surface.floats() || surface.isDielectric())
        ? Optional.of(new Circuit(plasma, history))
        : Optional.empty();
  }

  private double capacitor(int node) {
    return node < earth
            && surfaces.get(node).potential() instanceof PotentialBoundary.Floating floating
        ? floating.capacitance()
        : 0;
  }

  /**
   * Finds the first state. The floating surfaces start uncharged, or near their bias if they have a
   * period. A plasma that may float starts where the electrons to earth would cancel Bohm's flux.
   */
  void start(IonModel ions, double[] spare) {
    double[] voltages = biases.firstVoltages();
    hold(voltages);
    voltages[earth] = electrons.canFloat() ? firstEarth() : 0;
    double[] given = voltages.clone();
    int[] uncharged =
        Arrays.stream(nodes.free).filter(node -> node < earth && !biases.includes(node)).toArray();
    for (int node : uncharged) {
      // One without a capacitor will lie near the plasma, however far earth is from that.
      given[node] =
          nodes.capacitors[node] > 0
              ? 0
              : -voltages[earth] - plasma.field.surfaces.of(node, ORIGIN, 0);
    }
    hold(given);
    ions.start(spare);
    plasma.domain.cells.forEach(c -> spare[c] = Math.max(Problem.VACUUM, ions.density(c)));
    NodeEquations start = nodes.only(uncharged);
    double[] found =
        balance(start, given, plasma.field.potential(), () -> plasma.solver.solveAgain(spare));
    measureCapacitances(nodes, plasma.field.potential());
    double[] charges = induced.under(plasma.field.potential());
    double[] kept = new double[earth + 1];
    for (int node : nodes.free) {
      kept[node] =
          start.isFree(node) ? 0 : nodes.capacitors[node] * found[node] + nodes.at(node, charges);
    }
    state = CircuitState.atRest(found, kept, charges, flux.read());
    anodes.see(state, plasma.field.potential(), spare);
  }

  private double firstEarth() {
    double[] saturation = flux.saturation();
    double[] current = flux.read().logarithm();
    double highest = Double.NEGATIVE_INFINITY;
    double area = 0;
    for (int s = 0; s < earth; s++) {
      if (surfaces.get(s).isEarthed()) {
        highest = Math.max(highest, current[s]);
        area += saturation[s] / electrons.speed();
      }
    }
    return area > 0 ? Math.min(StrictMath.log(area) - highest, nodes.highestEarth) : 0;
  }

  /** The time at which a step from a time must end at the latest, given another such limit. */
  double limit(double time, double limit) {
    return biases.limit(time, limit);
  }

  /**
   * Tries a step, once the surfaces' given values have its new time, and returns the new potential.
   */
  double[] solve(IonModel ions, double time, double dt, double newTime) {
    double[] source = ions.source();
    ElectronFlux.Reading driven = flux.read();
    double[] struck = Arrays.stream(ions.surfaceCurrents()).map(current -> dt * current).toArray();
    double[] landed =
        ions instanceof ParticleIons particles ? particles.arrivals.bySurface(struck, dt) : struck;
    Arrays.setAll(screeningElectrons, s -> struck[s] - landed[s]);
    double[] early = splitElectrons(dt, landed, driven);
    double[] start = state.voltages().clone();
    double[] kept = state.kept().clone();
    double[] jumps = biases.jumps();
    for (int s = 0; s < earth; s++) {
      if (nodes.isFree(s)) {
        kept[s] += nodes.capacitors[s] * jumps[s];
      } else {
        start[s] += jumps[s];
      }
    }
    double[] expected = new double[earth + 1];
    for (int node : nodes.free) {
      nodes.supply[node] = kept[node] + nodes.at(node, landed) - nodes.at(node, early);
      expected[node] =
          chargeAfter(node, moved(driven, start), landed)
              + Math.min(2, dt / state.dt()) * state.unexplained()[node];
    }
    double[] guess = nodes.solve(start, expected);
    hold(guess);
    double[] phi = history.solve(time, newTime, source);
    double[] voltages = balance(nodes, guess, phi, () -> history.solveAgain(source));
    while (plasma.field.dielectrics.map(own -> own.saturate(anodes.peak(source))).orElse(false)) {
      history.solveAgain(source);
      voltages = balance(nodes, voltages, phi, () -> history.solveAgain(source));
    }
    if (Arrays.equals(voltages, guess) && Math.floor(guess[earth]) != Math.floor(start[earth])) {
      // A good guess says nothing of the capacitances of a plasma that has lost its electrons.
      measureCapacitances(nodes, phi);
    }
    double[] charges = induced.under(phi);
    double[] late = nodes.electrons(voltages);
    ElectronFlux.Reading reading = moved(driven, voltages);
    double[] unexplained = new double[earth + 1];
    for (int node : nodes.free) {
      kept[node] = nodes.supply[node] - nodes.at(node, late);
      unexplained[node] = nodes.at(node, charges) - chargeAfter(node, reading, landed);
    }
    double[] taken = IntStream.range(0, earth).mapToDouble(s -> early[s] + late[s]).toArray();
    double[] displaced =
        IntStream.range(0, earth).mapToDouble(s -> state.charges()[s] - charges[s]).toArray();
    trial =
        new CircuitState(
            voltages,
            kept,
            charges,
            reading,
            unexplained,
            newTime,
            dt,
            landed,
            taken,
            displaced,
            state.deposits());
    anodes.see(trial, phi, source);
    return phi;
  }

  /**
   * Splits the electrons' charge in a step between its two ends. Sets the part at the new time in
   * the equations, and returns the rest. The weights are those of the trapezium rule where the
   * electrons change a potential slowly. They tend to those of the backward Euler method where it
   * is quick, so that it neither oscillates nor overshoots in a step of any length.
   */
  private double[] splitElectrons(double dt, double[] landed, ElectronFlux.Reading driven) {
    double[] before = new double[earth];
    Arrays.setAll(
        before,
        s ->
            surfaces.get(s).collectsElectrons()
                ? dt * StrictMath.exp(state.flux().logarithm()[s])
                : 0);
    double common = nodes.plasmaFloats(state.voltages()) ? nodes.relaxation(earth, before) : 0;
    double[] early = new double[earth];
    for (int s = 0; s < earth; s++) {
      if (surfaces.get(s).collectsElectrons()) {
        double weight = 1 / (2 + common + (nodes.isFree(s) ? nodes.relaxation(s, before) : 0));
        early[s] = weight * before[s];
        nodes.logUptake[s] =
            StrictMath.log((1 - weight) * dt)
                + driven.logarithm()[s]
                - state.voltages()[s]
                - state.voltages()[earth];
      } else if (surfaces.get(s).isDielectric()) {
        // What it keeps shows in the conductors' induced charges, and none of it gets to earth.
        early[s] = landed[s];
      } else {
        // Through any other side, the electrons go with the ions as far as they can.
        early[s] = Math.min(landed[s], dt * StrictMath.exp(driven.logarithm()[s]));
      }
    }
    return early;
  }

  /** A reading under the present voltages, as it would be under others. */
  private ElectronFlux.Reading moved(ElectronFlux.Reading reading, double[] voltages) {
    double[] now = state.voltages();
    return reading.raisedBy(s -> voltages[s] - now[s] + voltages[earth] - now[earth]);
  }

  /**
   * A node's induced charge if the conductors moved and some ions landed, and nothing else changed.
   */
  private double chargeAfter(int node, ElectronFlux.Reading reading, double[] landed) {
    double charge = nodes.at(node, state.charges()) + nodes.at(node, landed);
    for (int s = 0; s < earth; s++) {
      charge += nodes.capacitances[node][s] * (reading.highest()[s] - state.flux().highest()[s]);
    }
    return charge;
  }

  /** The voltages that solve some equations, from those for which a potential has been solved. */
  private double[] balance(
      NodeEquations equations, double[] first, double[] phi, Runnable solveAgain) {
    double[] voltages = first;
    for (int solves = 0; equations.free.length > 0; solves++) {
      double[] bySurface = induced.under(phi);
      double[] charges =
          IntStream.rangeClosed(0, earth).mapToDouble(node -> nodes.at(node, bySurface)).toArray();
      if (equations.hold(voltages, charges)) {
        break;
      } else if (solves == MOST_SOLVES) {
        throw new ProblemException(
            "numerics.tolerance",
            "the floating potentials did not converge",
            null,
            "ramp the drives up from 0, or loosen numerics.tolerance");
      }
      measureCapacitances(equations, phi);
      voltages = equations.solve(voltages, charges);
      hold(voltages);
      solveAgain.run();
    }
    return voltages;
  }

  private void measureCapacitances(NodeEquations equations, double[] phi) {
    for (int node : equations.free) {
      equations.capacitances[node] =
          node == earth ? induced.capacitancesToPlasma(phi) : induced.capacitancesTo(node, phi);
    }
  }

  /** Keeps the step that was tried, or puts the potentials back. The dielectrics have done so. */
  void finish(boolean taken, IonModel ions) {
    if (taken) {
      biases.add(nodes, state, trial, ions instanceof ParticleIons);
      state = trial.withDielectrics(induced.onDielectrics());
    } else {
      hold(state.voltages());
    }
  }

  private void hold(double[] voltages) {
    plasma.field.surfaces.hold(voltages, 0 - voltages[earth]);
  }

  /** Whether each floating surface takes as many electrons as ions, to within a share. */
  boolean isAtRest(double share) {
    return IntStream.range(0, earth)
        .filter(s -> surfaces.get(s).floats())
        .allMatch(s -> Math.abs(state.ions()[s] - state.electrons()[s]) <= share * state.ions()[s]);
  }

  /** Checks the present state, and adds to its results. */
  Results completed(Results results, IonModel ions) {
    anodes.requireTrueRise(ions);
    double[] unshadowed = flux.unshadowed();
    List<Figure> figures =
        anodes.widen(
            CircuitResults.withBiases(results.figures(), plasma.problem, biases.all), unshadowed);
    return results.with(
        nodes.plasmaFloats(state.voltages())
            ? anodes.widenForPlasma(figures, unshadowed, state.flux().logarithm())
            : figures);
  }

  void requireSettledBiases(boolean particles) {
    biases.requireSettled(particles);
  }

  CircuitReport report() {
    return CircuitResults.report(plasma, state, screeningElectrons);
  }

  void save(Map<String, Double> scalars) {
    state.save(scalars);
    anodes.save(scalars);
    Arrays.stream(nodes.free)
        .forEach(node -> Scalars.put(scalars, "capacitances_" + node, nodes.capacitances[node]));
    biases.all.forEach(bias -> bias.save(scalars));
  }

  void restore(Map<String, Double> scalars) {
    state = CircuitState.restore(scalars);
    anodes.restore(scalars);
    Arrays.stream(nodes.free)
        .forEach(node -> nodes.capacitances[node] = Scalars.array(scalars, "capacitances_" + node));
    biases.all.forEach(bias -> bias.restore(scalars));
    hold(state.voltages());
  }
}
