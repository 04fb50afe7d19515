package bohm.solver;

import bohm.elliptic.Elementary;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.PotentialBoundary;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import bohm.results.ElectronPaths;
import bohm.results.Figure;
import bohm.results.PlasmaCheck;
import bohm.results.PlasmaRise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Watches a run for the two ways in which Boltzmann's law can give a surface too many electrons:
 * over a barrier, and beyond their saturation current.
 */
final class AnodeWatch {
  /**
   * The share of a run for which an anode or a dielectric may lie above the plasma, as it does just
   * after a jump.
   */
  private static final double BRIEF = 0.05;

  /** The share of its mean depth by which a floating surface may lie below a real one. */
  private static final double LONGEST_LAG = 0.1;

  /** The errors are estimates, which leave out how the plasma would answer. */
  private static final double SAFETY = 2;

  private final Plasma plasma;
  private final List<Surface> surfaces;
  private final double[] saturation;
  private final double[] capacitance;

  /**
   * By surface with a given potential, and by dielectric, the time for which it has lain above the
   * plasma.
   */
  private final double[] timeAbove;

  /**
   * By floating surface, the charge of the electrons that it has taken, and a real one not yet.
   * Over the capacitance that is its lag: how far the real one lies higher, and so catches up.
   */
  private final double[] owed;

  // The integrals over time of that lag, and of the surface's depth below the plasma.
  private final double[] lagIntegral;
  private final double[] depthIntegral;

  private double checkedRise = 0.5 * ElectronPaths.LEAST_RISE;

  /** Takes each surface's current of electrons at zero potential, and its capacitor. */
  AnodeWatch(Plasma plasma, double[] saturation, double[] capacitors) {
    this.plasma = plasma;
    this.saturation = saturation;
    surfaces = plasma.problem.surfaces();
    timeAbove = new double[surfaces.size()];
    owed = timeAbove.clone();
    lagIntegral = timeAbove.clone();
    depthIntegral = timeAbove.clone();
    capacitance = capacitors.clone();
    for (int s = 0; s < surfaces.size(); s++) {
      if (surfaces.get(s).potential() instanceof PotentialBoundary.Floating floating) {
        double area = saturation[s] / plasma.problem.composition().electrons().speed();
        // A self-bias skips the charging, so here a period of Bohm's flux moves it by at least one
        // electron temperature. Beside the capacitor lies a sheath of about a Debye length.
        capacitance[s] =
            Math.min(
                    capacitors[s],
                    floating.period().isPresent()
                        ? area * floating.period().getAsDouble()
                        : Double.POSITIVE_INFINITY)
                + area * plasma.problem.debyeLength();
      }
    }
  }

  /**
   * Collective. The density that gives the electrons' saturation current. That of an inflow does if
   * it feeds the plasma, since the ions pile up before a surface that repels them.
   */
  double peak(double[] density) {
    double inflow =
        plasma.problem.composition().ionisation().isEmpty()
            ? plasma.ions.highestInflowDensity()
            : 0;
    return Math.max(1, inflow > 0 ? inflow : plasma.domain.largest(c -> density[c]));
  }

  /**
   * Collective. Looks at a state, with its potential and its ions' density. It follows the
   * electrons' paths whenever the plasma's rise has doubled.
   */
  void see(CircuitState state, double[] phi, double[] density) {
    double rise = plasma.field.surfaces.rise();
    if (rise > 2 * checkedRise) {
      ElectronPaths.requireWayToAnode(plasma, phi, c -> density[c]);
      checkedRise = rise;
    }
    for (int s = 0; s < timeAbove.length && state.time() > 0; s++) {
      double potential = state.flux().highest()[s];
      double lag = owed[s] > 0 ? owed[s] / capacitance[s] : 0;
      boolean takesElectrons =
          saturation[s] > 0
              && (surfaces.get(s).collectsElectrons() || surfaces.get(s).isDielectric());
      double peak =
          takesElectrons && potential + lag > 0 ? peak(density) : Double.POSITIVE_INFINITY;
      if (surfaces.get(s).floats()) {
        double taken = state.electrons()[s];
        double real =
            Math.min(peak * saturation[s] * state.dt(), taken * StrictMath.exp(Math.min(lag, 500)));
        owed[s] = taken > 0 ? Math.max(0, owed[s] + taken - real) : owed[s];
        lagIntegral[s] += lag * state.dt();
        depthIntegral[s] += (1 + Math.abs(potential)) * state.dt();
      } else if (potential > Elementary.log(peak)) {
        timeAbove[s] += state.dt();
      }
    }
  }

  /**
   * Collective. Refuses the present state of a plasma that has risen with a surface, if it would
   * not.
   */
  void requireTrueRise(IonModel ions) {
    ElectronPaths.requireWayToAnode(plasma, plasma.field.potential(), ions::density);
    for (int s = 0;
        s < timeAbove.length && plasma.problem.composition().electrons().canFloat();
        s++) {
      if (surfaces.get(s).collectsElectrons() && timeAbove[s] > BRIEF * plasma.time()) {
        throw new ProblemException(
            PlasmaCheck.potentialKey(plasma.problem, s),
            surfaces.get(s).name()
                + " is too small to lift the plasma: it would need more than the electrons' saturation current",
            null,
            "enlarge it, or keep the electrons from it with plasma.region");
      }
    }
  }

  /**
   * The figures, with the error of each surface that has needed more than the electrons' saturation
   * current, or has taken electrons in a shadow.
   *
   * @param unshadowed the saturation current of each surface without that
   * @throws ProblemException if that is large
   */
  List<Figure> widen(List<Figure> found, double[] unshadowed) {
    List<Figure> figures = new ArrayList<>(found);
    for (int s = 0; s < owed.length; s++) {
      if (surfaces.get(s).floats() && unshadowed[s] < saturation[s]) {
        widenShadowed(figures, s, Elementary.log(saturation[s] / unshadowed[s]));
      }
      if (owed[s] + lagIntegral[s] > 0) {
        widenFloating(figures, s);
      } else if (surfaces.get(s).isDielectric() && timeAbove[s] > 0) {
        widenDielectric(figures, s);
      }
    }
    return figures;
  }

  /** It lies too low by some electron temperatures, and its ions gain that much more. */
  private void widenShadowed(List<Figure> figures, int s, double depth) {
    double share = depth * plasma.time() / depthIntegral[s];
    widenUnder(
        figures,
        surfaces.get(s).name(),
        figure ->
            switch (figure.kind()) {
              case POTENTIAL -> depth;
              case ENERGY, POWER -> share * Math.abs(figure.value());
              default -> 0;
            });
  }

  /**
   * The same for a floating plasma, which lies too high if it loses electrons to earth in a shadow.
   * All its ions gain that much more.
   *
   * @param logCurrents the logarithm of each surface's current of electrons
   */
  List<Figure> widenForPlasma(List<Figure> figures, double[] unshadowed, double[] logCurrents) {
    double all = 0;
    double reached = 0;
    for (int s = 0; s < owed.length; s++) {
      if (surfaces.get(s).isEarthed() && saturation[s] > 0) {
        all += Elementary.exp(logCurrents[s]);
        reached += Elementary.exp(logCurrents[s]) * (unshadowed[s] / saturation[s]);
      }
    }
    double height = reached > 0 ? SAFETY * Elementary.log(all / reached) : 0;
    return figures.stream()
        .map(figure -> figure.widened(height * PlasmaRise.slope(figure, figures)))
        .toList();
  }

  /** It has charged too quickly. */
  private void widenFloating(List<Figure> figures, int s) {
    String name = surfaces.get(s).name();
    double lag = Math.max(owed[s] / capacitance[s], lagIntegral[s] / plasma.time());
    double share = lag * plasma.time() / depthIntegral[s];
    if (share > LONGEST_LAG) {
      throw new ProblemException(
          PlasmaCheck.potentialKey(plasma.problem, s),
          name
              + " is driven above the plasma, and would need more than the electrons' saturation current to charge as it does here",
          null,
          "ramp its drive up more slowly, lower its capacitance or lengthen its crests; or give time.period if only the periodic state matters");
    }
    widenUnder(
        figures,
        name,
        figure -> figure.kind() == Figure.Kind.POTENTIAL ? lag : share * Math.abs(figure.value()));
  }

  /** Its charge is right, but Boltzmann electrons screen it while it lies above the plasma. */
  private void widenDielectric(List<Figure> figures, int s) {
    String name = surfaces.get(s).name();
    double share = timeAbove[s] / plasma.time();
    if (share > BRIEF) {
      throw new ProblemException(
          PlasmaCheck.potentialKey(plasma.problem, s),
          name
              + " lies above the plasma for "
              + Warning.percent(share)
              + " of the run, where Boltzmann electrons screen it and real ones would not",
          null,
          "raise the potentials behind it more slowly, or run for longer; if the electrons cannot reach it, keep them out with plasma.region");
    }
    widenUnder(figures, name, figure -> figure.share(share));
  }

  private static void widenUnder(
      List<Figure> figures, String surface, ToDoubleFunction<Figure> error) {
    figures.replaceAll(
        figure ->
            figure.isUnder("surfaces", surface)
                ? figure.widened(SAFETY * error.applyAsDouble(figure))
                : figure);
  }

  void save(Map<String, Double> scalars) {
    scalars.put("checked_rise", checkedRise);
    Scalars.put(scalars, "above_plasma", timeAbove);
    Scalars.put(scalars, "electrons_owed", owed);
    Scalars.put(scalars, "lag_integral", lagIntegral);
    Scalars.put(scalars, "depth_integral", depthIntegral);
  }

  void restore(Map<String, Double> scalars) {
    checkedRise = Scalars.get(scalars, "checked_rise");
    Map.of(
            "above_plasma",
            timeAbove,
            "electrons_owed",
            owed,
            "lag_integral",
            lagIntegral,
            "depth_integral",
            depthIntegral)
        .forEach(
            (name, values) ->
                Arrays.setAll(values, s -> scalars.getOrDefault(name + "_" + s, 0.0)));
  }
}
