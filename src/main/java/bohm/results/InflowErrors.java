package bohm.results;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What the ions lack if they start below the plasma's potential, as in an {@link InflowSheath}.
 *
 * @param all the power that all of them lack, or over a run the energy
 * @param most the most energy that one lacks
 */
public record InflowErrors(double all, double most) {
  /** A plasma is neutral to about this share in its first cells. */
  private static final double NEUTRAL = 0.02;

  static final InflowErrors NONE = new InflowErrors(0, 0);

  /** Those of a run, as means over its length. */
  public InflowErrors over(double time) {
    return time > 0 ? new InflowErrors(all / time, most) : this;
  }

  /** Some figures with their errors. Any surface or plane may have got the ions that lack most. */
  public List<Figure> widen(List<Figure> figures) {
    return widen(figures, "current", any -> true);
  }

  /**
   * The same for those energies that pass a test, and the powers beside them.
   *
   * @param amount the figure that tells how many ions a place has got
   */
  public List<Figure> widen(List<Figure> figures, String amount, Predicate<Figure> affected) {
    Map<List<String>, Double> values = new HashMap<>();
    figures.forEach(figure -> values.put(figure.path(), Math.abs(figure.value())));
    Map<List<String>, Double> shares = new HashMap<>();
    for (Figure figure : figures) {
      if (figure.kind() == Figure.Kind.ENERGY && figure.value() > 0) {
        List<String> place = figure.place();
        double doubt = Math.min(most, all / values.getOrDefault(Figure.below(place, amount), 0.0));
        if (doubt > NEUTRAL) {
          shares.put(figure.path(), doubt / figure.value());
          shares.put(Figure.below(place, "power"), doubt / figure.value());
        }
      }
    }
    return figures.stream()
        .map(
            figure ->
                affected.test(figure)
                    ? figure.widened(figure.share(shares.getOrDefault(figure.path(), 0.0)))
                    : figure)
        .toList();
  }
}
