package bohm.solver;

import bohm.model.Problem;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** What a {@link Circuit} adds to the history and to the results. */
final class CircuitResults {
  private CircuitResults() {}

  /** Takes by surface the charge of further electrons in the last step. */
  static CircuitReport report(Plasma plasma, CircuitState state, double[] further) {
    Map<String, Double> potentials = new LinkedHashMap<>();
    Map<String, Double> electronCurrents = new LinkedHashMap<>();
    Map<String, Double> displacementCurrents = new LinkedHashMap<>();
    List<Surface> surfaces = plasma.problem.surfaces();
    for (int s = 0; s < surfaces.size(); s++) {
      Surface surface = surfaces.get(s);
      if (surface.floats()) {
        potentials.put(surface.name(), state.potential(plasma.problem, s));
      }
      if (surface.ions().carriesCurrent()) {
        electronCurrents.put(surface.name(), 0 - (state.electrons()[s] + further[s]) / state.dt());
      }
      if (surface.potential().isBiased() || surface.isDielectric()) {
        displacementCurrents.put(surface.name(), state.displaced()[s] / state.dt());
      }
    }
    return new CircuitReport(
        plasma.problem.composition().electrons().canMove()
            ? OptionalDouble.of(plasma.referencePotential())
            : OptionalDouble.empty(),
        potentials,
        electronCurrents,
        displacementCurrents);
  }

  /** Where the run has no period to take means over, each drive's own serves for its bias. */
  static List<Figure> withBiases(List<Figure> found, Problem problem, List<SelfBias> biases) {
    List<Figure> figures = new ArrayList<>(found);
    for (SelfBias bias : biases) {
      String name = problem.surfaces().get(bias.surface).name();
      double mean = problem.measurement().period().isEmpty() ? bias.meanPotential() : Double.NaN;
      figures.replaceAll(
          old ->
              old.isUnder("surfaces", name)
                      && old.kind() == Figure.Kind.POTENTIAL
                      && !Double.isNaN(mean)
                  ? new Figure(
                      old.path(), old.kind(), mean, 1 + Math.abs(mean), old.noise(), bias.offset())
                  : old);
    }
    return figures;
  }
}
