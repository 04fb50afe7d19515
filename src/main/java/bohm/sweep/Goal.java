package bohm.sweep;

import bohm.config.CaseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The objective of a search.
 *
 * @param figure a path into the summary's results, or an expression in such paths
 * @param tolerance how closely to find each key, as a share of the span between its ends
 * @param target the value that the figure is to have; null to seek its least or greatest
 * @param requirements comparisons that the answer must meet
 */
public record Goal(
    String figure,
    boolean maximise,
    double tolerance,
    @Nullable Double target,
    List<String> requirements) {

  public Goal {
    // The plan of an older sweep has no such key.
    requirements = Objects.requireNonNullElse(requirements, List.of());
    requirements.forEach(Requirement::parse);
  }

  /**
   * Reads the word of {@code --solve}.
   *
   * @throws CaseException if it is not of the form {@code FIGURE=VALUE}
   */
  public static Goal solving(String equation, double tolerance) {
    int equals = equation.lastIndexOf('=');
    String value = equation.substring(equals + 1).strip();
    if (equals <= 0 || !Variation.isNumber(value)) {
      throw new CaseException(
          "--solve "
              + equation
              + ": write FIGURE=VALUE, with a plain number in the summary's units, as in planes.exit.transmission=0.7");
    }
    String figure = equation.substring(0, equals).strip();
    return new Goal(figure, false, tolerance, Double.valueOf(value), List.of());
  }

  /** The options with their words, for another command. */
  public List<String> asOptions() {
    List<String> words = new ArrayList<>();
    words.add(option() + "=" + figure + (target == null ? "" : "=" + target));
    words.add("--tolerance=" + tolerance);
    requirements.forEach(text -> words.add("--require=" + text));
    return words;
  }

  /** The sought figure at a point; NaN where that has none. */
  public double value(SweepPoint point) {
    return new Formula(figure).value(point);
  }

  /** Its ±; NaN where that has none. */
  public double error(SweepPoint point) {
    return new Formula(figure).error(point);
  }

  /** The option that asks for it. */
  String option() {
    return target != null ? "--solve" : maximise ? "--maximise" : "--minimise";
  }

  /**
   * The value to minimise, or with a target to bring to zero; NaN where a point has no such figure.
   */
  double cost(SweepPoint point) {
    return (maximise ? -1 : 1) * value(point) - (target == null ? 0 : target);
  }

  /** The cost and the shortfalls of a point. */
  Search.Trial trial(SweepPoint point) {
    return new Search.Trial(cost(point), parsed().map(one -> one.shortfall(point)).toList());
  }

  /** The figures of a point that it depends on. */
  List<String> figures(SweepPoint point) {
    return Stream.concat(Stream.of(new Formula(figure)), sides())
        .flatMap(formula -> formula.figures(point).stream())
        .distinct()
        .toList();
  }

  /** Refuses a figure that is not among a run's. */
  void requireAmong(Collection<String> figures) {
    new Formula(figure).requireAmong(figures, option());
    sides().forEach(side -> side.requireAmong(figures, "--require"));
  }

  private Stream<Requirement> parsed() {
    return requirements.stream().map(Requirement::parse);
  }

  private Stream<Formula> sides() {
    return parsed().flatMap(one -> Stream.of(one.larger(), one.smaller()));
  }
}
