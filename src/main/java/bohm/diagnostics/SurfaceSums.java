package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.Composition;
import bohm.model.Electrode;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Species;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.SurfaceFigures;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Sums the currents that rays bring to each surface and take from it: for each species, and for the
 * slow ions from charge exchange apart.
 */
final class SurfaceSums implements Diagnostic {
  /** An insulator is taken to leak away this share of the beam. */
  private static final double STRAY = 1e-4;

  /** A figure may jump by what this many rays bring, as they change where they end. */
  static final double FLIPPING_RAYS = 2;

  /** Where rays start in the volume, it may also move by this share of the noise of random ones. */
  private static final double SAMPLING = 0.3;

  /** More rays than this sample a current far more evenly than random ones would. */
  private static final double FEW = 30;

  /** So do any that carry more than this share of all the current. */
  private static final double SMALL = 0.1;

  private static final int LAUNCHED = 0;
  private static final int LANDED = 1;
  private static final int POWER = 2;
  private static final int SUMS = 3;

  private final Plasma plasma;
  private final Problem problem;

  /** The surfaces, and after them the sources. */
  private final int places;

  private final int kinds;
  private final Reduction sums;

  /** Which ions count. */
  enum Ions {
    ALL,
    DIRECT,
    /** Those born by charge exchange outside the plasma. */
    SLOW
  }

  SurfaceSums(Plasma plasma) {
    this.plasma = plasma;
    problem = plasma.problem;
    places = problem.surfaces().size() + problem.sources().size();
    kinds = problem.composition().gas().isPresent() ? 2 : 1;
    sums =
        new Reduction(
            SUMS * places * kinds * problem.composition().species().size(), 2 * places + 1);
  }

  @Override
  public void launched(RayBatch rays, int n, int source) {
    sums.add(first(RayId.species(rays.id[n]), 0, source) + LAUNCHED, rays.weight[n]);
    sums.offer(2 * places, rays.weight[n]);
    if (RayId.isSecondary(rays.id[n])) {
      sums.offer(source, rays.weight[n]);
    }
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    int kind = RayId.isSlow(rays.id[n]) ? 1 : 0;
    int first = first(RayId.species(rays.id[n]), kind, surface);
    sums.add(first + LANDED, rays.weight[n]);
    sums.add(first + POWER, rays.weight[n] * energy);
    sums.offer(kind * places + surface, rays.weight[n]);
  }

  @Override
  public void finish(World world) {
    sums.reduce(world);
  }

  @Override
  public void addFigures(List<Figure> figures, boolean all) {
    double[] directNoise = noise(Ions.DIRECT);
    double[] slowNoise = noise(Ions.SLOW);
    figures.addAll(
        SurfaceFigures.of(plasma, currents(Ions.ALL), 0, s -> directNoise[s] + slowNoise[s]));
    List<SurfaceCurrent> direct = currents(Ions.DIRECT);
    List<SurfaceCurrent> slow = currents(Ions.SLOW);
    for (int n = 0; n < direct.size() && kinds > 1; n++) {
      int s = problem.surfaceNumber(direct.get(n).name());
      if (s >= 0) {
        figures.addAll(landing("direct", direct.get(n), directNoise[s]));
        figures.addAll(landing("charge_exchange", slow.get(n), slowNoise[s]));
      }
    }
  }

  private List<Figure> landing(String kind, SurfaceCurrent ions, double noise) {
    List<String> path = List.of("surfaces", ions.name(), kind);
    return SurfaceFigures.landing(path, ions, ions.electric(problem.composition()), 0, noise);
  }

  /**
   * The magnitude of the current of some species that enters or is born. Secondaries count only if
   * there is nothing else.
   */
  double launched(IntPredicate species) {
    int surfaces = problem.surfaces().size();
    List<Source> sources = problem.sources();
    double primary =
        launched(
            species, place -> place < surfaces || !sources.get(place - surfaces).isSecondary());
    return primary > 0 ? primary : launched(species, place -> true);
  }

  private double launched(IntPredicate species, IntPredicate from) {
    return IntStream.range(0, problem.composition().species().size())
        .filter(species)
        .flatMap(
            one ->
                IntStream.range(0, places)
                    .filter(from)
                    .map(place -> first(one, 0, place) + LAUNCHED))
        .mapToDouble(sums::sum)
        .sum();
  }

  /** How far a current may jump between two tracings, given the largest of its rays. */
  double noise(double largestRay, double current) {
    Composition composition = problem.composition();
    boolean sampled = composition.ionisation().isPresent() || composition.gas().isPresent();
    return FLIPPING_RAYS * largestRay
        + (sampled ? SAMPLING * Math.sqrt(largestRay * Math.max(0, current)) : 0);
  }

  /**
   * The same for the direct or the slow ions on each surface, and for each source of secondaries,
   * by its number.
   */
  double[] noise(Ions ions) {
    double[] noise = new double[places];
    for (SurfaceCurrent surface : currents(ions)) {
      int s = problem.surfaceNumber(surface.name());
      if (s >= 0) {
        noise[s] = noise(ions == Ions.SLOW ? largestSlowRay(s) : largestRay(s), surface.leaving());
      } else if (ions == Ions.DIRECT) {
        int source = place(surface.name());
        noise[source] = noise(Math.max(0, sums.maximum(source)), -surface.current());
      }
    }
    return noise;
  }

  /** One for each of the problem's current names. */
  List<SurfaceCurrent> currents(Ions ions) {
    List<String> names = problem.currentNames();
    return SurfaceCurrent.sums(problem, (species, n) -> current(species, ions, names.get(n)));
  }

  private int place(String name) {
    return problem
        .source(name)
        .map(problem::sourceNumber)
        .orElseGet(() -> problem.surfaceNumber(name));
  }

  /** The largest current of a direct ray that lands on a surface; if none does, of any ray. */
  private double largestRay(int surface) {
    return Math.max(0, sums.maximum(sums.maximum(surface) > 0 ? surface : 2 * places));
  }

  /** The largest current of a slow ray that lands on a surface; if none does, on any surface. */
  private double largestSlowRay(int surface) {
    return Math.max(
        0,
        sums.maximum(places + surface) > 0
            ? sums.maximum(places + surface)
            : IntStream.range(places, 2 * places).mapToDouble(sums::maximum).max().orElseThrow());
  }

  private SurfaceCurrent current(int species, Ions ions, String name) {
    int place = place(name);
    IntToDoubleFunction total =
        sum ->
            (ions == Ions.SLOW ? 0 : sums.sum(first(species, 0, place) + sum))
                + (ions == Ions.DIRECT || kinds == 1
                    ? 0
                    : sums.sum(first(species, 1, place) + sum));
    Species one = problem.composition().species().get(species);
    double landed = total.applyAsDouble(LANDED);
    return SurfaceCurrent.of(
        one,
        name,
        landed - total.applyAsDouble(LAUNCHED),
        landed,
        0,
        landed > 0 ? Math.abs(one.charge()) * total.applyAsDouble(POWER) / landed : 0);
  }

  private int first(int species, int kind, int place) {
    return SUMS * (place + places * (kind + kinds * species));
  }

  /**
   * A current that few rays carry has their noise. A warm cathode's tail may reach a surface that
   * no ray does.
   */
  @Override
  public double error(Figure figure, double launched) {
    int s = figure.isSurfaceCurrent() ? problem.surfaceNumber(figure.path().get(1)) : -1;
    if (s < 0) {
      return 0;
    }
    boolean warm =
        problem.electrodes().stream()
            .flatMap(electrode -> electrode.emission().stream())
            .anyMatch(emission -> emission.alongNormal(problem.beam().orElseThrow()) > 0);
    double rays = Math.abs(figure.value()) / largestRay(s);
    return rays < FEW && (rays > 0 || warm) && Math.abs(figure.value()) < SMALL * launched
        ? largestRay(s) * Math.sqrt(1 + rays)
        : 0;
  }

  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    for (SurfaceCurrent surface :
        problem.composition().hasPlasma() ? List.<SurfaceCurrent>of() : currents(Ions.ALL)) {
      int s = problem.surfaceNumber(surface.name());
      if (s >= 0
          && problem.surfaces().get(s).isDielectric()
          && surface.leaving() > STRAY * launched) {
        throw new ProblemException(
            "dielectric." + surface.name(),
            Warning.percent(surface.leaving() / launched)
                + " of the beam strikes this insulator, which would charge up and deflect it, and without a plasma it has no steady charge",
            null,
            "shield it with an electrode, or move it out of the beam");
      }
    }
    for (Electrode electrode : problem.electrodes()) {
      int source =
          electrode
              .emission()
              .map(any -> problem.sourceNumber(Source.emission(electrode)))
              .orElse(-1);
      if (source >= 0
          && sums.sum(first(electrode.emission().orElseThrow().species(), 0, source) + LAUNCHED)
              == 0) {
        warnings.add(
            new Warning(
                electrode.surface().name() + " emits nothing",
                "make its current_density positive on a part of its open surface, with a margin for rounding"));
      }
    }
  }
}
