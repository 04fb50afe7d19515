package bohm.averaging;

import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.RayObserver;
import bohm.diagnostics.BeamSlice;
import bohm.diagnostics.BeamSlices;
import bohm.diagnostics.Jackknife;
import bohm.diagnostics.PlaneContext;
import bohm.diagnostics.PlaneCrossings;
import bohm.diagnostics.PlaneDiagnostic;
import bohm.diagnostics.PlaneIons;
import bohm.diagnostics.SavedTables;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The planes of a run in time. Each step has a {@link PlaneDiagnostic} of its own, as a tracing
 * has, whose weights are charges. The sums of the steps go into the {@link RecentStretches}.
 */
final class TimePlanes {
  /** The mirrors are looked for again once the time has grown by this factor. */
  private static final double GROWTH = 1.05;

  private final Problem problem;
  private final World world;
  private final SurfaceIntegrals integrals;
  private final List<Beam.Plane> planes;
  private final List<Watcher> watchers;

  /** What this rank has seen of the whole beam since the start, which shows its mirrors. */
  private final Optional<BeamSlices> slices;

  private List<Integer> mirrors = List.of();
  private double lookedAt;

  /** The beam at each plane in the last step. */
  private List<BeamSlice> last;

  /** Hands the crossings of a plane to the diagnostic of the step in hand. */
  private final class Watcher implements RayObserver {
    private PlaneDiagnostic step;

    Watcher(Beam.Plane plane) {
      step = empty(plane, new double[integrals.length()]);
    }

    @Override
    public Planes stations() {
      return step.stations();
    }

    @Override
    public void crossed(RayBatch rays, int n, int station) {
      step.crossed(rays, n, station);
    }
  }

  TimePlanes(Plasma plasma, SurfaceIntegrals integrals) {
    this.integrals = integrals;
    problem = plasma.problem;
    world = plasma.domain.world;
    planes = problem.planes();
    boolean bent =
        problem.beam().flatMap(Beam::magnetic).isPresent() && !problem.emitters().isEmpty();
    slices = planes.isEmpty() && !bent ? Optional.empty() : Optional.of(emptySlices());
    watchers = planes.stream().map(Watcher::new).toList();
    last = watchers.stream().map(watcher -> watcher.step.wholeSlice()).toList();
  }

  List<RayObserver> observers() {
    return Stream.<RayObserver>concat(watchers.stream(), slices.stream()).toList();
  }

  /** One for each plane, for a new stretch. */
  List<PlaneTally> emptyTallies() {
    return planes.stream()
        .map(plane -> new PlaneTally(problem, empty(plane, new double[integrals.length()])))
        .toList();
  }

  /** Collective. Adds the step that has ended at a time to the open stretch. */
  void endStep(double time, StretchSums open) {
    if (slices.isPresent() && time >= GROWTH * lookedAt) {
      mirrors = wholeBeam().mirrors();
      lookedAt = time;
    }
    List<BeamSlice> found = new ArrayList<>();
    for (int n = 0; n < planes.size(); n++) {
      PlaneDiagnostic step = watchers.get(n).step;
      step.finish(world);
      found.add(step.wholeSlice());
      open.planes.get(n).add(step, time, world);
      watchers.get(n).step = empty(planes.get(n), new double[integrals.length()]);
    }
    last = found;
  }

  /** The beam at each plane in the last step, with its charge in place of its current. */
  List<BeamSlice> last() {
    return last;
  }

  /**
   * Collective. Adds each plane's means over some stretches, its warnings and its ions.
   *
   * @param errors gives the figures of those stretches their errors
   */
  void addResults(List<StretchSums> stretches, Jackknife errors, TimeMeasures.Found found) {
    slices.ifPresent(any -> wholeBeam().requireTrueMirrors());
    for (int n = 0; n < planes.size(); n++) {
      int place = n;
      Map<StretchSums, NumberRows> samples = new LinkedHashMap<>();
      stretches.forEach(one -> samples.put(one, one.planes.get(place).sample(world)));
      found
          .figures()
          .addAll(errors.of(stretches, some -> figures(sum(place, some, samples), some)));
      PlaneDiagnostic whole = sum(place, stretches, samples);
      double duration = duration(stretches);
      if (duration > 0) {
        whole.addWarnings(found.warnings(), 0);
      }
      NumberRows rows = whole.rays().filter(row -> world.rank() == 0);
      for (int row = 0; row < rows.rows(); row++) {
        rows.set(row, PlaneCrossings.CURRENT, rows.get(row, PlaneCrossings.CURRENT) / duration);
      }
      found.planes().add(new PlaneIons(planes.get(n), whole.mirrors(), rows));
    }
  }

  /** The axes across which a plane's beam is mirrored in some stretches. */
  IntPredicate symmetricAxes(Beam.Plane plane, List<StretchSums> stretches) {
    return sum(planes.indexOf(plane), stretches, Map.of()).symmetricAxes();
  }

  /**
   * A finished diagnostic of some stretches, the same on every rank, with those samples that are
   * given.
   */
  private PlaneDiagnostic sum(
      int place, List<StretchSums> stretches, Map<StretchSums, NumberRows> samples) {
    PlaneDiagnostic sum = empty(planes.get(place), StretchSums.integrals(stretches));
    for (StretchSums stretch : stretches) {
      sum.sums().include(stretch.planes.get(place).sums.contents());
      sum.crossings.rows.addAll(samples.getOrDefault(stretch, new NumberRows(1)));
    }
    sum.finish(World.single());
    return sum;
  }

  /** Sums of charge and of momentum become currents and forces. */
  private static List<Figure> figures(PlaneDiagnostic sum, List<StretchSums> stretches) {
    double rate = duration(stretches) > 0 ? 1 / duration(stretches) : 0;
    List<Figure> figures = new ArrayList<>();
    sum.addFigures(figures, true);
    figures.replaceAll(
        figure ->
            figure.kind() == Figure.Kind.CURRENT || figure.kind() == Figure.Kind.FORCE
                ? new Figure(
                    figure.path(), figure.kind(), rate * figure.value(), rate * figure.scale(), 0)
                : figure);
    return figures;
  }

  private static double duration(List<StretchSums> stretches) {
    return SurfaceIntegrals.duration(StretchSums.integrals(stretches));
  }

  /** A diagnostic whose transmission counts against what entered in a vector's time. */
  private PlaneDiagnostic empty(Beam.Plane plane, double[] vector) {
    ToDoubleFunction<IntPredicate> entered = species -> integrals.entered(vector, species);
    PlaneContext context = new PlaneContext(() -> mirrors, entered, (ray, current) -> 0, () -> 0);
    return new PlaneDiagnostic(World.single(), problem, plane, context);
  }

  /** Collective. What all ranks have seen since the start. */
  private BeamSlices wholeBeam() {
    BeamSlices all = emptySlices();
    all.sums().include(slices.orElseThrow().sums().contents());
    all.finish(world);
    return all;
  }

  private BeamSlices emptySlices() {
    return new BeamSlices(problem, problem.beam().orElseThrow(), 0);
  }

  /** Collective. */
  void save(SavedTables tables) {
    if (slices.isPresent()) {
      tables.put("slices", world.allGather(slices.get().sums().contents()));
      tables.put("mirrors", mirrors.stream().mapToDouble(side -> side).toArray());
      tables.put("mirrors_time", lookedAt);
    }
  }

  void restore(SavedTables tables) {
    slices
        .filter(any -> world.rank() == 0)
        .ifPresent(own -> own.sums().include(tables.get("slices")));
    mirrors = Arrays.stream(tables.get("mirrors")).mapToObj(side -> (int) side).toList();
    lookedAt = Arrays.stream(tables.get("mirrors_time")).sum();
  }
}
