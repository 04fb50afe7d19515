package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.Warning;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.results.Figure;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures the beam where it crosses one of the case's planes, within that plane's region. */
public final class PlaneDiagnostic implements Diagnostic {
  /** The slow ions' share of a plane's current that is worth a warning. */
  private static final double MANY_SLOW = 0.2;

  /** An electron is at least this many times as fast as any ion of its energy. */
  private static final double ELECTRON_SPEED = 30;

  public final Beam.Plane plane;

  private final World world;
  private final Problem problem;
  private final Beam beam;
  private final PlaneContext context;
  public final PlaneCrossings crossings = new PlaneCrossings();

  /** The direct ions of all species together, and then those of each species with a name. */
  private final List<MomentSums> groups;

  /**
   * The sums are each group's flux of momentum, and then the slow ions' current through the plane,
   * which is no part of the beam. The maxima are positive for the sides that the region reaches.
   */
  private final Reduction sums;

  public PlaneDiagnostic(World world, Problem problem, Beam.Plane plane, PlaneContext context) {
    this.world = world;
    this.problem = problem;
    this.plane = plane;
    this.context = context;
    beam = problem.beam().orElseThrow();
    int named = problem.composition().isNamed() ? problem.composition().species().size() : 0;
    groups =
        Stream.generate(
                () -> new MomentSums(problem, plane.axis(), new double[] {plane.at()}, true))
            .limit(1L + named)
            .toList();
    sums = new Reduction(groups.size() + 1, problem.sides().size());
  }

  @Override
  public Planes stations() {
    return new Planes(plane.axis(), plane.at());
  }

  @Override
  public void crossed(RayBatch rays, int n, int station) {
    if (plane.hasRegion() && !admit(rays.position(n).on(problem.grid()))) {
      return;
    } else if (RayId.isSlow(rays.id[n])) {
      sums.add(
          groups.size(), Math.signum(rays.velocities(plane.axis())[n]) * rays.electricCurrent(n));
      return;
    }
    if (MomentSums.counts(rays, n, plane.axis())) {
      crossings.add(rays, n);
    }
    add(0, rays, n);
    if (groups.size() > 1) {
      add(1 + RayId.species(rays.id[n]), rays, n);
    }
  }

  @Override
  public void finish(World world) {
    sums.post(world);
    groups.forEach(group -> group.reduce(world));
    sums.await(world);
  }

  /**
   * This rank's rays that cross in the beam's direction, with the columns of {@link
   * PlaneCrossings}.
   */
  public NumberRows rays() {
    return rays(0);
  }

  /**
   * The sides whose images belong to what the plane measures. A region has a mirror only where it
   * cuts a beamlet, which may be at the other end of the axis than the whole beam's mirror.
   */
  public List<Integer> mirrors() {
    List<Integer> whole =
        context.mirrors().get().stream().filter(side -> side / 2 != plane.axis()).toList();
    if (!plane.hasRegion()) {
      return whole;
    }
    return whole.stream()
        .flatMap(side -> Stream.of(side, side ^ 1).filter(this::cutsBeamlet).limit(1))
        .toList();
  }

  /** What the plane's file is to hold. */
  public PlaneIons ions() {
    return new PlaneIons(plane, mirrors(), rays());
  }

  /** All that it sums. */
  public SumGroup sums() {
    return new SumGroup(
        Stream.concat(Stream.of(sums), groups.stream().flatMap(MomentSums::reductions)).toList());
  }

  /** The beam of all species together, with its mirror images. */
  public BeamSlice wholeSlice() {
    return groups.get(0).slice(0, mirrors());
  }

  /** The axes along which the whole device's beam has no mean velocity. */
  public IntPredicate symmetricAxes() {
    List<Integer> mirrors = mirrors();
    return d ->
        d != plane.axis()
            && (problem.grid().isAxisymmetric()
                || mirrors.contains(2 * d)
                || mirrors.contains(2 * d + 1));
  }

  @Override
  public void addFigures(List<Figure> figures, boolean all) {
    List<String> path = List.of("planes", plane.name());
    List<Integer> mirrors = mirrors();
    IntPredicate symmetric = symmetricAxes();
    for (int group = 0; group < groups.size(); group++) {
      Species species = problem.composition().species().get(Math.max(0, group - 1));
      BeamSlice slice = groups.get(group).slice(0, mirrors);
      PlaneFigures made =
          new PlaneFigures(
              figures,
              group == 0 ? path : Figure.below(path, "species", species.name()),
              slice,
              context.noise());
      made.addMoments(
          moments(group, slice, symmetric),
          species.charge() / species.chargeToMass(),
          beam.lightSpeed());
      made.addFluxes(context.launched().applyAsDouble(members(group)), sums.sum(group));
      if (all) {
        made.addTimes();
        made.addHalfAngles(new HalfAngles(world, rays(group), symmetric));
      }
    }
    if (problem.composition().gas().isPresent()) {
      List<String> slow = Figure.below(path, "charge_exchange");
      figures.add(
          Figure.current(slow, sums.sum(groups.size()), 0, context.slowNoise().getAsDouble()));
    }
  }

  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    BeamSlice slice = slice(0);
    double slowShare = Math.abs(sums.sum(groups.size()) / slice.current());
    if (slice.largestRay() == 0) {
      warnings.add(
          new Warning(
              (slowShare > 0 ? "only slow ions from charge exchange cross" : "no ray crosses")
                  + " the plane "
                  + plane.name()
                  + (plane.hasRegion() ? " within its region" : ""),
              slowShare > 0
                  ? "see charge_exchange.current there"
                  : "look at where the beam goes, and move the plane into it"));
    } else if (problem.composition().gas().isPresent() && slowShare > MANY_SLOW) {
      warnings.add(
          new Warning(
              "slow ions from charge exchange carry "
                  + Warning.percent(slowShare / (1 + slowShare))
                  + " of the current through "
                  + plane.name()
                  + ", and are left out of its figures",
              "see charge_exchange.current there"));
    }
    if (mixesElectronsAndIons()) {
      warnings.add(
          new Warning(
              "both electrons and ions cross the plane "
                  + plane.name()
                  + ", so its totals describe neither",
              "read its figures by species"));
    }
    int beamlets = beamlets();
    if (beamlets > 1) {
      warnings.add(
          new Warning(
              "the plane "
                  + plane.name()
                  + " sees "
                  + beamlets
                  + " beamlets, and its sizes and emittances are those of all together",
              "for the figures of one, give the plane a region around it"));
    }
  }

  private boolean mixesElectronsAndIons() {
    double all =
        IntStream.range(1, groups.size())
            .mapToDouble(group -> Math.abs(slice(group).current()))
            .sum();
    DoubleSummaryStatistics speeds =
        IntStream.range(1, groups.size())
            .filter(group -> Math.abs(slice(group).current()) > 0.01 * all)
            .mapToDouble(group -> problem.composition().species().get(group - 1).speed())
            .summaryStatistics();
    return speeds.getMax() > ELECTRON_SPEED * speeds.getMin();
  }

  /** Collective. Counts those of the strongest species, since a field may part the species. */
  private int beamlets() {
    Grid grid = problem.grid();
    int strongest =
        IntStream.range(1, groups.size())
            .boxed()
            .max(Comparator.comparingDouble(group -> Math.abs(slice(group).current())))
            .orElse(0);
    return grid.isAxisymmetric() || grid.dimensions() == 1
        ? 1
        : Beamlets.count(world, rays(strongest), plane.axis(), grid.dimensions() - 1);
  }

  /** Whether a point lies in the region. If it does, notes the sides that the region reaches. */
  private boolean admit(Point point) {
    if (plane.region().at(point.x(), point.y(), point.z()) != Shape.Side.INSIDE) {
      return false;
    }
    for (int side = 0; side < problem.sides().size(); side++) {
      Axis axis = problem.grid().axis(side / 2);
      // The region may be written so as to leave out the side itself, as in y > 0.
      double inset = 1e-6 * axis.length();
      Point foot = point.with(side / 2, side % 2 == 0 ? axis.min() + inset : axis.max() - inset);
      sums.offer(side, plane.region().contains(foot) ? 1 : 0);
    }
    return true;
  }

  private boolean cutsBeamlet(int side) {
    return problem.sides().get(side).isMirror()
        && sums.maximum(side) > 0
        && groups.get(0).liesOn(0, side);
  }

  private void add(int group, RayBatch rays, int n) {
    groups.get(group).add(0, rays, n);
    sums.add(group, rays.weight[n] * Math.abs(rays.momentum(n, plane.axis())));
  }

  /** Collective. A group's moments, which are those of its core if the plane leaves out a halo. */
  private List<Moments> moments(int group, BeamSlice whole, IntPredicate symmetric) {
    return plane.core() < 1
        ? new BeamCore(world, rays(group), whole, symmetric, problem.grid().isAxisymmetric())
            .holding(plane.core())
        : whole.moments();
  }

  private BeamSlice slice(int group) {
    return groups.get(group).slice(0, List.of());
  }

  private NumberRows rays(int group) {
    NumberRows rays = crossings.select(plane.axis(), slice(group).forward(), members(group));
    for (int t = 0; t < 2; t++) {
      if (problem.ionsWrap(Grid.axisAcross(plane.axis(), t))) {
        join(rays, t);
      }
    }
    return rays;
  }

  /** Moves rays along a periodic axis, so that each species' beam is in one piece. */
  private void join(NumberRows rays, int t) {
    List<DoubleUnaryOperator> joinings =
        groups.stream().skip(groups.size() > 1 ? 1 : 0).map(own -> own.joining(0, t)).toList();
    int column = PlaneCrossings.POSITION + Grid.axisAcross(plane.axis(), t);
    for (int row = 0; row < rays.rows(); row++) {
      int species = RayId.species(rays.get(row, PlaneCrossings.RAY));
      rays.set(row, column, joinings.get(species).applyAsDouble(rays.get(row, column)));
    }
  }

  /** The species of a group. */
  private static IntPredicate members(int group) {
    return species -> group == 0 || species == group - 1;
  }
}
