package bohm.diagnostics;

import bohm.geometry.Warning;
import bohm.model.Distribution;
import bohm.results.Figure;
import java.util.List;
import java.util.Optional;

/**
 * What a distribution has found.
 *
 * @param tables one for each species
 * @param from with {@code to}, the time over which it counted; both are zero in a steady run
 */
public record DistributionResult(
    Distribution distribution,
    List<Figure> figures,
    List<EnergyAngleTable> tables,
    double from,
    double to) {
  /** Says so if no ion came. */
  public Optional<Warning> warning() {
    return Double.isNaN(figures.get(1).value())
        ? Optional.of(
            new Warning(
                "the distribution " + distribution.name() + " has counted no ion",
                "look at where and when the ions arrive, and move it or widen its region"))
        : Optional.empty();
  }
}
