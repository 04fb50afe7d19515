package bohm.solver;

import bohm.averaging.TimeMeasures;
import bohm.diagnostics.DistributionResult;
import bohm.diagnostics.PlaneIons;
import bohm.diagnostics.TracedBeam;
import bohm.geometry.Point;
import bohm.geometry.Warning;
import bohm.results.Figure;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a run has found.
 *
 * @param gridErrors for each figure its estimated error, NaN if that cannot be told; empty in a run
 *     in time, whose figures have only their own
 * @param warnings what the user should know before trusting the figures
 * @param beam the rays, where the figures come from them
 * @param distributions with {@code planes}, those of a run in time
 */
public record Results(
    List<Figure> figures,
    List<Double> gridErrors,
    List<Warning> warnings,
    Optional<TracedBeam> beam,
    List<DistributionResult> distributions,
    List<PlaneIons> planes) {
  /** Results with nothing that a run in time has measured. */
  public Results(
      List<Figure> figures,
      List<Double> gridErrors,
      List<Warning> warnings,
      Optional<TracedBeam> beam) {
    this(figures, gridErrors, warnings, beam, List.of(), List.of());
  }

  /** These results, with the same figures in another form. */
  public Results with(List<Figure> others) {
    return new Results(others, gridErrors, warnings, beam, distributions, planes);
  }

  /** These results, with no ± below what a function gives for its figure. */
  public Results withAtLeast(ToDoubleFunction<Figure> least) {
    return new Results(
        figures.stream()
            .map(figure -> figure.widened(least.applyAsDouble(figure) - figure.error()))
            .toList(),
        IntStream.range(0, gridErrors.size())
            .mapToObj(n -> Math.max(gridErrors.get(n), least.applyAsDouble(figures.get(n))))
            .toList(),
        warnings,
        beam,
        distributions,
        planes);
  }

  /** These results, with a further share of each figure of the ions that arrive in its error. */
  Results widenedBy(double share) {
    return with(
        figures.stream()
            .map(
                figure ->
                    figure.isOfArrivals() && figure.value() > 0
                        ? figure.widened(figure.share(share))
                        : figure)
            .toList());
  }

  public Results with(Warning warning) {
    return new Results(
        figures,
        gridErrors,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
        beam,
        distributions,
        planes);
  }

  /**
   * These results of a fluid that the case has asked for, though its paths cross at a place. How
   * far that moves the ions cannot be told, so a figure of theirs is in doubt by the largest of its
   * kind.
   */
  public Results crossingAt(Optional<Point> place, String cure) {
    if (place.isEmpty()) {
      return this;
    }
    Warning crossing =
        new Warning(
            "the ± are as large as the figures, since the fluid cannot follow ion paths that cross",
            place,
            cure);
    return withAtLeast(
            figure -> figure.isOfArrivals() && figure.value() >= 0 ? largest(figure.kind()) : 0)
        .with(crossing);
  }

  private double largest(Figure.Kind kind) {
    return figures.stream()
        .filter(figure -> figure.isOfArrivals() && figure.kind() == kind && figure.value() > 0)
        .mapToDouble(Figure::value)
        .max()
        .orElse(0);
  }

  /** These results of the last state of a run in time, with what the run has measured. */
  Results with(TimeMeasures.Found found) {
    return new Results(
        found.figures(),
        gridErrors,
        Stream.concat(warnings.stream(), found.warnings().stream()).toList(),
        beam,
        found.distributions(),
        found.planes());
  }

  /** The index of the figure with a path such as {@code surfaces.puller.current}, or -1. */
  public int indexOf(String path) {
    return figures.stream().map(Figure::name).toList().indexOf(path);
  }
}
