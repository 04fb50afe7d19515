package bohm.diagnostics;

import bohm.geometry.Warning;
import bohm.model.Beam;
import bohm.model.Distribution;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One distribution in a tracing of rays. No run waits for its figures to settle. */
final class RayDistribution implements Diagnostic {
  final ArrivalObserver arrivals;
  private final Plasma plasma;
  private final Function<Beam.Plane, IntPredicate> mirrored;
  private @Nullable DistributionResult result;

  /** Takes the axes across which a plane's beam is mirrored, which are known once it is traced. */
  RayDistribution(
      Plasma plasma, Distribution distribution, Function<Beam.Plane, IntPredicate> mirrored) {
    this.mirrored = mirrored;
    this.plasma = plasma;
    arrivals = new ArrivalObserver(plasma, distribution);
  }

  /** Collective. Counts the rays when they are first wanted, as they are after few tracings. */
  DistributionResult result() {
    if (result == null) {
      DistributionSums sums = new DistributionSums(plasma.problem, arrivals.distribution);
      arrivals.drain(arrival -> sums.add(arrival, 1));
      DistributionParts parts =
          new DistributionParts(plasma.problem, arrivals.distribution, mirrored);
      parts.add(sums.gathered(plasma.domain.world), 1);
      result = parts.result(Jackknife.NOISE, 0, 0);
    }
    return result;
  }

  @Override
  public void addFigures(List<Figure> figures, boolean all) {
    if (all) {
      figures.addAll(result().figures());
    }
  }

  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    result().warning().ifPresent(warnings::add);
  }
}
