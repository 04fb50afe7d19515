package bohm.accuracy;

import bohm.results.Figure;
import bohm.solver.Scalars;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** The values of a run's figures at one moment, by name, as a checkpoint keeps them. */
public record FigureValues(Map<String, Double> byName) {
  public static final FigureValues NONE = new FigureValues(Map.of());

  /** The figures that existed when checkpoints of version 1 kept them by position. */
  private static final Pattern VERSION_1 =
      Pattern.compile(
          "(?s)(surfaces|planes|ionisation)\\.(.*\\.)?(current|impact_energy|power|potential|mean_energy"
              + "|mean|rms_size|mean_angle|rms_angle|emittance|emittance_normalised|alpha|beta)");

  public static FigureValues of(List<Figure> figures, ToDoubleFunction<Figure> value) {
    Map<String, Double> byName = new LinkedHashMap<>();
    figures.forEach(figure -> byName.put(figure.name(), value.applyAsDouble(figure)));
    return new FigureValues(byName);
  }

  /**
   * Reads those that were saved under a key.
   *
   * @param figures the present figures, whose order gives the names in a checkpoint of version 1
   */
  public static FigureValues restore(
      Map<String, Double> scalars, String key, List<Figure> figures) {
    Map<String, Double> byName = new LinkedHashMap<>();
    double[] byPosition = Scalars.array(scalars, key);
    int position = 0;
    for (Figure figure : figures) {
      Double value = scalars.get(key + "/" + figure.name());
      if (value != null) {
        byName.put(figure.name(), value);
      } else if (position < byPosition.length && VERSION_1.matcher(figure.name()).matches()) {
        byName.put(figure.name(), byPosition[position++]);
      }
    }
    return new FigureValues(byName);
  }

  public FigureValues times(double factor) {
    Map<String, Double> scaled = new LinkedHashMap<>(byName);
    scaled.replaceAll((name, value) -> factor * value);
    return new FigureValues(scaled);
  }

  public void save(Map<String, Double> scalars, String key) {
    byName.forEach((name, value) -> scalars.put(key + "/" + name, value));
  }

  /** False for a figure that is newer than the checkpoint which these come from. */
  public boolean has(Figure figure) {
    return byName.containsKey(figure.name());
  }

  /** A figure's value, or NaN if it is not among them. */
  public double get(Figure figure) {
    return byName.getOrDefault(figure.name(), Double.NaN);
  }
}
