package bohm.averaging;

import bohm.diagnostics.ArrivalObserver;
import bohm.diagnostics.DistributionParts;
import bohm.diagnostics.DistributionResult;
import bohm.diagnostics.DistributionSums;
import bohm.diagnostics.Jackknife;
import bohm.diagnostics.SavedTables;
import bohm.model.Beam;
import bohm.model.Distribution;
import bohm.model.Periods;
import bohm.model.Problem;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * One distribution in a run in time. With a period it is counted in the {@link RecentStretches},
 * whose differences give its noise. Without one the ions may differ from start to end, so the
 * particles are dealt at random into groups, and the groups' differences give it.
 */
final class TimeDistribution {
  private static final int GROUPS = 16;

  final ArrivalObserver arrivals;
  private final Problem problem;
  private final World world;
  private final Distribution distribution;
  private final int place;
  private final boolean periodic;
  private final double start;

  /** Those of the particles, and then that of the fluid. */
  private final List<DistributionSums> groups;

  /** For a distribution, by its place in the case. */
  TimeDistribution(Plasma plasma, int place) {
    this.place = place;
    problem = plasma.problem;
    world = plasma.domain.world;
    distribution = problem.measurement().distributions().get(place);
    arrivals = new ArrivalObserver(plasma, distribution);
    periodic = problem.measurement().period().isPresent();
    start = new Periods(problem.measurement().period()).firstFrom(distribution.start().orElse(0));
    groups =
        Stream.generate(() -> new DistributionSums(problem, distribution))
            .limit(GROUPS + 1)
            .toList();
  }

  /** Counts the arrivals of a step, in part if the start lies within it. */
  void endStep(double time, double dt, StretchSums open) {
    double share =
        periodic ? time - 0.5 * dt > start ? 1 : 0 : Math.max(0, Math.min(1, (time - start) / dt));
    arrivals.drain(
        arrival ->
            (periodic ? open.distributions.get(place) : groups.get(group(arrival.ray())))
                .add(arrival, share));
  }

  private static int group(double ray) {
    return Double.isNaN(ray) ? GROUPS : new SplittableRandom((long) ray).nextInt(GROUPS);
  }

  /**
   * Collective. Takes the errors of stretches, and the axes across which a plane's beam is
   * mirrored.
   */
  DistributionResult result(
      RecentStretches stretches,
      RunTotals totals,
      Jackknife errors,
      Function<Beam.Plane, IntPredicate> mirrored) {
    DistributionParts parts = new DistributionParts(problem, distribution, mirrored);
    if (!periodic) {
      double to = Math.max(start, stretches.open().to);
      groups
          .subList(0, GROUPS)
          .forEach(group -> parts.add(group.gathered(world), (to - start) / GROUPS));
      parts.share(groups.get(GROUPS).gathered(world));
      DistributionResult result = parts.result(Jackknife.NOISE, start, to);
      result.figures().replaceAll(figure -> binomial(figure, to - start, totals));
      return result;
    }
    List<StretchSums> counted =
        distribution.start().isPresent() ? stretches.since(start) : stretches.laterHalf();
    for (StretchSums stretch : counted) {
      parts.add(
          stretch.distributions.get(place).gathered(world),
          Math.max(0, stretch.to - Math.max(start, stretch.from)));
    }
    double from = Math.max(start, counted.get(0).from);
    double to = Math.max(from, counted.get(counted.size() - 1).to);
    return parts.result(errors, from, to);
  }

  /** A particle lands only once, so a current to a surface has less noise than its groups show. */
  private Figure binomial(Figure figure, double duration, RunTotals totals) {
    if (figure.kind() != Figure.Kind.CURRENT || distribution.plane().isPresent()) {
      return figure;
    }
    double error =
        figure.error() * Math.sqrt(totals.varianceShare(Math.abs(figure.value()) * duration));
    return new Figure(figure.path(), figure.kind(), figure.value(), figure.scale(), 0)
        .widened(error);
  }

  /** Collective. */
  void save(SavedTables tables) {
    for (int n = 0; n <= GROUPS && !periodic; n++) {
      groups.get(n).save(tables, "distribution_" + place + "_" + n, world);
    }
  }

  void restore(SavedTables tables) {
    for (int n = 0; n <= GROUPS && !periodic; n++) {
      groups.get(n).restore(tables, "distribution_" + place + "_" + n, world);
    }
  }
}
