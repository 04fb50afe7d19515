package bohm.solver;

import bohm.geometry.ProblemException;
import bohm.grid.Grid;
import bohm.model.Electrons;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Surface;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The {@link SelfBias} of each floating surface that has a period and takes electrons. */
final class SelfBiases {
  /** A bias that ends this many electron temperatures from its periodic state is refused. */
  private static final double UNSETTLED = 1;

  final List<SelfBias> all;

  private final Problem problem;
  private final List<Surface> surfaces;

  /**
   * Whether no direct current can pass between a floating plasma and earth. The capacitors then
   * keep the sum of their charges, and so must their jumps.
   */
  private final boolean blocked;

  /** Takes each surface's current of electrons at zero potential. */
  SelfBiases(Problem problem, double[] saturation) {
    this.problem = problem;
    surfaces = problem.surfaces();
    Electrons electrons = problem.composition().electrons();
    int[] collectors =
        IntStream.range(0, surfaces.size())
            .filter(s -> surfaces.get(s).isEarthed() && saturation[s] > 0)
            .toArray();
    boolean direct = IntStream.of(collectors).anyMatch(s -> !surfaces.get(s).floats());
    // A plasma that only rises has no cause to, with a single surface that biases itself.
    boolean tied =
        !electrons.canFloat()
            || (electrons.reference() == Electrons.Reference.RISING && collectors.length == 1);
    blocked = !tied && !direct;
    all =
        IntStream.of(collectors)
            .filter(s -> surfaces.get(s).floats() && floating(s).period().isPresent())
            .mapToObj(s -> new SelfBias(s, floating(s), saturation[s] / electrons.speed(), tied))
            .toList();
  }

  boolean includes(int surface) {
    return all.stream().anyMatch(bias -> bias.surface == surface);
  }

  /** Refuses a bias that is still far from its periodic state. */
  void requireSettled(boolean particles) {
    for (SelfBias bias : all) {
      if (bias.offset() > UNSETTLED + (particles ? bias.noise() : 0)) {
        throw new ProblemException(
            "time.end",
            "the bias of "
                + surfaces.get(bias.surface).name()
                + " has not settled, as its ions and electrons did not cancel over the last period",
            null,
            "go on with 'bohm resume' and a later time.end, or give it a potential if no ions reach it");
      }
    }
  }

  /** By node, the voltages to start from. */
  double[] firstVoltages() {
    return byNode(bias -> bias.firstVoltage(problem.composition().electrons().speed()));
  }

  /** By node, what the next step adds to the voltages. */
  double[] jumps() {
    return byNode(SelfBias::jump);
  }

  /** The time at which a step from a time must end at the latest, given another such limit. */
  double limit(double time, double limit) {
    double earliest = limit;
    for (SelfBias bias : all) {
      earliest = bias.periods.limit(time, earliest);
    }
    return earliest;
  }

  /** Books a step from one state to the next. */
  void add(NodeEquations nodes, CircuitState before, CircuitState after, boolean particles) {
    Grid grid = problem.grid();
    // The ions leave a plasma at about half its density and the Bohm speed.
    double particleRate =
        particles
            ? 0.5 * problem.particlesACell() * (double) grid.cells() / grid.volume()
            : Double.POSITIVE_INFINITY;
    for (SelfBias bias : all) {
      int s = bias.surface;
      double rise =
          nodes.plasmaFloats(after.voltages()) ? bias.plasmaRise(nodes, after.electrons()) : 0;
      double taken = after.electrons()[s];
      bias.add(
          before.time(),
          after.time(),
          new SelfBias.Charges(after.ions()[s], taken, (1 - rise) * taken),
          elsewhere(s, after, rise),
          0.5 * (before.potential(problem, s) + after.potential(problem, s)),
          particleRate);
    }
  }

  /** What a step gave to the other earthed surfaces, and the ions that left without electrons. */
  private SelfBias.Charges elsewhere(int surface, CircuitState state, double rise) {
    double ions = 0;
    double electrons = 0;
    for (int s = 0; s < surfaces.size(); s++) {
      if (!surfaces.get(s).collectsElectrons()) {
        ions += state.ions()[s] - state.electrons()[s];
      } else if (s != surface && surfaces.get(s).isEarthed()) {
        ions += state.ions()[s];
        electrons += state.electrons()[s];
      }
    }
    return new SelfBias.Charges(ions, electrons, -rise * electrons);
  }

  private double[] byNode(ToDoubleFunction<SelfBias> change) {
    double common =
        blocked
            ? all.stream().mapToDouble(bias -> weight(bias) * change.applyAsDouble(bias)).sum()
                / all.stream().mapToDouble(this::weight).sum()
            : 0;
    double[] changes = new double[surfaces.size() + 1];
    all.forEach(bias -> changes[bias.surface] = change.applyAsDouble(bias) - common);
    return changes;
  }

  /** Its capacitance, with infinite ones taken as equal. */
  private double weight(SelfBias bias) {
    return Math.min(floating(bias.surface).capacitance(), 1e100);
  }

  private PotentialBoundary.Floating floating(int surface) {
    return (PotentialBoundary.Floating) surfaces.get(surface).potential();
  }
}
