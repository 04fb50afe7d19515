package bohm.accuracy;

import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Grid;
import bohm.model.Accuracy;
import bohm.placement.GridPlacement;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.text.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides what a steady run does next to reach its accuracy: it takes a finer grid, or more rays,
 * whichever limits the figures.
 */
public final class Refinement {
  /** The figures of a plane that count unless the case names its own. */
  private static final Set<String> OF_A_BEAM = Set.of("rms_size", "rms_angle", "emittance");

  /** So do the currents on surfaces that are at least this share of the largest. */
  private static final double LARGER = 0.1;

  /** The shares of the accuracy that the grid's error and the rays' are aimed at. */
  private static final double FOR_THE_GRID = 0.75;

  private static final double FOR_THE_RAYS = 0.6;

  /** Two grids that differ by less would tell little but their noise. */
  private static final double LEAST_RATIO = 1.5;

  /** One step multiplies the rays by no more than this. */
  private static final double MOST_RAYS = 6;

  /**
   * What comes after a settled grid that is not the last.
   *
   * @param parts the cells of the next grid for each four of the case's own
   * @param moreRays the least factor on the number of rays
   * @param figure the one that is farthest from the accuracy
   * @param reached its ± over its size, which is NaN if it has none
   * @param further whether the accuracy is reached, and the case asks for a finer grid all the same
   */
  public record Step(
      Grid grid, int parts, double moreRays, String figure, double reached, boolean further) {}

  private final Accuracy accuracy;
  private final GridErrors errors;
  private int parts = GridPlacement.PARTS;
  private int furtherTaken;

  public Refinement(Accuracy accuracy, GridErrors errors) {
    this.accuracy = accuracy;
    this.errors = errors;
  }

  /**
   * Checks the names that the case gives against the figures that it has.
   *
   * @throws ProblemException for one that is not among them
   */
  public static void requireAmong(List<String> wanted, Collection<String> names) {
    for (String name : wanted) {
      if (!names.contains(name)) {
        throw new ProblemException(
            "steady.figures",
            "the case has no figure \"" + Spelling.shorten(name) + "\"",
            null,
            Spelling.suggest(name, names));
      }
    }
  }

  /** The factor on the number of rays that would bring their error to its share. */
  public double moreRays(List<Figure> figures) {
    double worst =
        judged(figures).stream()
            .mapToDouble(figure -> errors.ofRays(figure) / allowedToRays(figure))
            .max()
            .orElse(0);
    return Math.min(MOST_RAYS, StrictMath.pow(worst, 1 / GridErrors.RAY_ORDER));
  }

  /** The step after some results on a grid; empty if none is needed, or none would help. */
  public Optional<Step> after(Results results, Grid grid) {
    boolean traced = results.beam().isPresent();
    List<Figure> missed = missed(results);
    missed.removeIf(this::isBeyondHelp);
    if (missed.isEmpty()) {
      return further(results, grid);
    }
    double excess = 0;
    for (Figure figure : missed) {
      double own = Math.max(errors.ofGrid(figure, traced), figure.error());
      if (!traced || !(own < Math.min(allowed(figure), errors.ofRays(figure)))) {
        excess = Math.max(excess, Double.isNaN(own) ? Double.MAX_VALUE : own / allowed(figure));
      }
    }

    // In 3D a grid that is finer than it need be costs more than a further step does.
    double wanted =
        grid.dimensions() == 3 ? 1 : StrictMath.pow(excess / FOR_THE_GRID, 1 / GridErrors.ORDER);
    double factor = Math.max(LEAST_RATIO, Math.min(2, wanted));
    double moreRays = moreRays(results.figures());
    // While one step cannot add the rays that are lacking, their noise hides the grid's error.
    int next = excess > 0 && moreRays < MOST_RAYS ? (int) Math.ceil(parts * factor) : parts;
    Figure worst = missed.get(0);
    return Optional.of(
        new Step(
            next == parts ? grid : grid.refined(next, parts),
            next,
            Math.max(next == parts ? 2 : 1, moreRays),
            worst.name(),
            share(results, worst),
            false));
  }

  /** The step to one of the grids that the case asks for beyond its accuracy, if any is left. */
  private Optional<Step> further(Results results, Grid grid) {
    int next = (int) Math.ceil(LEAST_RATIO * parts);
    List<Figure> judged = judged(results.figures());
    return results.figures().stream()
        .filter(figure -> furtherTaken < accuracy.furtherGrids())
        .max(
            Comparator.comparingDouble(
                figure -> judged.contains(figure) ? share(results, figure) : 0))
        .map(
            worst ->
                new Step(
                    grid.refined(next, parts), next, 1, worst.name(), share(results, worst), true));
  }

  /** Moves on by a step, and returns how much finer its grid is. */
  public double take(Step step) {
    double ratio = (double) step.parts() / parts;
    parts = step.parts();
    furtherTaken += step.further() ? 1 : 0;
    return ratio;
  }

  /** Some results, with a warning if a figure falls short. */
  public Results withShortfall(Results results) {
    List<Warning> warnings = new ArrayList<>(results.warnings());
    missed(results).stream()
        .filter(this::isBeyondHelp)
        .findFirst()
        .ifPresent(
            figure ->
                warnings.add(
                    new Warning(
                        "%s has a ± of %s, which is above steady.accuracy and does not fall on a finer grid"
                            .formatted(figure.name(), Warning.percent(share(results, figure))),
                        "the doubt lies in the model or the input, so take the ± as it is")));
    return new Results(results.figures(), results.gridErrors(), warnings, results.beam());
  }

  public void save(Map<String, Double> scalars) {
    scalars.put("parts", (double) parts);
    scalars.put("further_grids", (double) furtherTaken);
  }

  public void restore(Map<String, Double> scalars) {
    parts = scalars.getOrDefault("parts", (double) GridPlacement.PARTS).intValue();
    furtherTaken = scalars.getOrDefault("further_grids", 0.0).intValue();
  }

  /** The figures that fall short, the worst first. */
  private List<Figure> missed(Results results) {
    List<Figure> missed = new ArrayList<>(judged(results.figures()));
    missed.removeIf(figure -> share(results, figure) <= accuracy.share());
    missed.sort(Comparator.comparingDouble((Figure figure) -> share(results, figure)).reversed());
    return missed;
  }

  /** The figures that must reach the accuracy. One of ions that never arrive has none. */
  private List<Figure> judged(List<Figure> figures) {
    // A cathode at its limit takes back far more than passes, so it does not set the scale.
    double largest =
        figures.stream()
            .filter(Figure::isSurfaceCurrent)
            .filter(
                figure ->
                    figures.stream()
                        .noneMatch(other -> other.isUnder("emission", figure.path().get(1))))
            .mapToDouble(Refinement::size)
            .max()
            .orElse(0);
    return figures.stream()
        .filter(figure -> size(figure) > 0)
        .filter(
            figure ->
                accuracy.figures().isEmpty()
                    ? isOfABeam(figure)
                        || (figure.isSurfaceCurrent() && size(figure) >= LARGER * largest)
                    : accuracy.figures().contains(figure.name()))
        .toList();
  }

  private static boolean isOfABeam(Figure figure) {
    List<String> path = figure.path();
    return figure.isUnder("planes")
        && (path.size() == 3
            ? figure.kind() == Figure.Kind.CURRENT
            : path.size() == 4 && OF_A_BEAM.contains(path.get(3)));
  }

  /**
   * Whether a doubt that a figure has of its own is too large, and a finer grid did not lessen it.
   */
  private boolean isBeyondHelp(Figure figure) {
    return figure.error() > allowed(figure)
        && parts > GridPlacement.PARTS
        && !errors.hasLessDoubt(figure);
  }

  /** Rays need not be exact on a grid that will not be the last. */
  private double allowedToRays(Figure figure) {
    double grid = errors.ofGrid(figure, true);
    return FOR_THE_RAYS * Math.max(allowed(figure), Double.isNaN(grid) ? 0 : grid / 4);
  }

  private double allowed(Figure figure) {
    return accuracy.share() * size(figure);
  }

  private static double share(Results results, Figure figure) {
    return results.gridErrors().get(results.figures().indexOf(figure)) / size(figure);
  }

  /** A figure's magnitude. One near zero, such as a mean position, counts against its scale. */
  private static double size(Figure figure) {
    return Math.max(Math.abs(figure.value()), figure.share(0.5));
  }
}
