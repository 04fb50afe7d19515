package bohm.averaging;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.diagnostics.ReflectedCurrents;
import bohm.diagnostics.SavedTables;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.SurfaceFigures;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The integrals over time from which the surfaces' means follow. They are kept as one vector for
 * each stretch of time, the same on every rank, and the vectors of two stretches add up.
 */
final class SurfaceIntegrals implements RayObserver {
  private static final int DURATION = 0;
  private static final int MASS = 1;

  /**
   * The part of the duration in which the potentials were followed. One for each surface follows.
   */
  private static final int WATCHED = 2;

  private static final int POTENTIALS = 3;

  // For each current and species, after those.
  private static final int NET = 0;
  private static final int LEAVING = 1;
  private static final int POWER = 2;

  /** The sums of the particles' squared charges, times their energy to the powers 0, 1 and 2. */
  private static final int SQUARES = 3;

  private static final int A_CURRENT = 6;

  private final Plasma plasma;
  private final Problem problem;
  private final List<String> names;
  private final List<Species> species;

  /** For each surface, the place of its current among the names. */
  private final int[] places;

  /** The {@link #SQUARES} of the step in hand. */
  private final Reduction squares;

  /** By surface and species, the charge that it has reflected in that step. These end a vector. */
  private final Reduction reflected;

  /** The surfaces' potentials after the last step; empty until they are followed. */
  private double[] potentials = {};

  SurfaceIntegrals(Plasma plasma) {
    this.plasma = plasma;
    problem = plasma.problem;
    names = problem.currentNames();
    species = problem.composition().species();
    places = problem.surfaces().stream().map(Surface::name).mapToInt(names::indexOf).toArray();
    squares = new Reduction(3 * names.size() * species.size(), 0);
    reflected = new Reduction(places.length * species.size(), 0);
  }

  int length() {
    return firstReflected() + places.length * species.size();
  }

  private int firstReflected() {
    return first(names.size(), 0);
  }

  @Override
  public void returned(RayBatch rays, int n, int surface) {
    reflected.add(surface * species.size() + RayId.species(rays.id[n]), rays.weight[n]);
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    int sum = 3 * (places[surface] * species.size() + RayId.species(rays.id[n]));
    double square = rays.weight[n] * rays.weight[n];
    squares.add(sum, square);
    squares.add(sum + 1, square * energy);
    squares.add(sum + 2, square * energy * energy);
  }

  /** The vector of a step, without its potentials and its particles. */
  double[] ofStep(double dt, double mass, List<SurfaceCurrent> currents) {
    double[] vector = new double[length()];
    vector[DURATION] = dt;
    vector[MASS] = dt * mass;
    for (int place = 0; place < names.size(); place++) {
      for (int n = 0; n < species.size(); n++) {
        SurfaceCurrent part = currents.get(place).part(n);
        vector[first(place, n) + NET] = dt * part.current();
        vector[first(place, n) + LEAVING] = dt * part.leaving();
        vector[first(place, n) + POWER] = dt * part.power();
      }
    }
    return vector;
  }

  /** Collective. Adds those two, the potentials by the trapezoidal rule. */
  void complete(double[] vector) {
    squares.post(plasma.domain.world);
    reflected.post(plasma.domain.world);
    double[] now = SurfaceFigures.potentials(plasma);
    squares.await(plasma.domain.world);
    reflected.await(plasma.domain.world);
    double[] before = potentials.length == 0 ? now : potentials;
    vector[WATCHED] = vector[DURATION];
    for (int s = 0; s < now.length; s++) {
      vector[POTENTIALS + s] = 0.5 * (before[s] + now[s]) * vector[DURATION];
    }
    potentials = now;
    for (int sum = 0; sum < 3 * names.size() * species.size(); sum++) {
      vector[first(0, sum / 3) + SQUARES + sum % 3] = squares.sum(sum);
    }
    for (int sum = firstReflected(); sum < vector.length; sum++) {
      vector[sum] = reflected.sum(sum - firstReflected());
    }
    squares.clear();
    reflected.clear();
  }

  void save(SavedTables tables) {
    tables.put("potentials", potentials);
  }

  void restore(SavedTables tables) {
    potentials = tables.get("potentials");
  }

  static double duration(double[] vector) {
    return vector[DURATION];
  }

  /** The mean of the ions' charge in the plasma. */
  static double mass(double[] vector) {
    return vector[MASS] / vector[DURATION];
  }

  /** The mean currents, one for each name. Each has collected what it did in the vector's time. */
  List<SurfaceCurrent> currents(double[] vector) {
    double rate = vector[DURATION] > 0 ? 1 / vector[DURATION] : 0;
    return SurfaceCurrent.sums(
        problem,
        (n, place) -> {
          Species one = species.get(n);
          double net = vector[first(place, n) + NET];
          double leaving = vector[first(place, n) + LEAVING];
          double energy =
              leaving == 0 ? 0 : Math.abs(one.charge()) * vector[first(place, n) + POWER] / leaving;
          return SurfaceCurrent.of(one, names.get(place), rate * net, rate * leaving, net, energy);
        });
  }

  /**
   * The charge of some species that has entered or was born, but for secondaries; NaN if none has.
   */
  double entered(double[] vector, IntPredicate members) {
    double charge = 0;
    for (int place = 0; place < names.size(); place++) {
      boolean secondary = problem.source(names.get(place)).filter(Source::isSecondary).isPresent();
      for (int n = 0; n < species.size() && !secondary; n++) {
        int at = first(place, n);
        charge += members.test(n) ? vector[at + LEAVING] - vector[at + NET] : 0;
      }
    }
    return charge > 0 ? charge : Double.NaN;
  }

  /** The surfaces' mean figures. */
  List<Figure> figures(double[] vector) {
    return SurfaceFigures.of(
        problem, currents(vector), s -> vector[POTENTIALS + s] / vector[WATCHED], 0, s -> 0);
  }

  /** The mean currents of particles that the walls reflect. */
  List<Figure> reflectedFigures(double[] vector) {
    return ReflectedCurrents.figures(
        problem, sum -> vector[firstReflected() + sum] / vector[DURATION], 0);
  }

  /**
   * The variance that independent particles leave in the sum, over those of one species that land,
   * of a linear function of their energy over their charge, each weighed by its charge.
   */
  double variance(double[] vector, int place, int n, double constant, double slope) {
    int at = first(place, n) + SQUARES;
    return Math.max(
        0,
        constant * constant * vector[at]
            + 2 * constant * slope * vector[at + 1]
            + slope * slope * vector[at + 2]);
  }

  private int first(int place, int n) {
    return POTENTIALS + places.length + A_CURRENT * (place * species.size() + n);
  }
}
