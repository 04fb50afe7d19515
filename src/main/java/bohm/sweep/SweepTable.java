package bohm.sweep;

import bohm.io.ResultsJson;
import bohm.text.Numbers;
import bohm.text.Unit;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's points in order, with those of a grid that are still waiting, and what they show. */
public record SweepTable(Plan plan, List<SweepPoint> points) {
  /** The table before any point has run. */
  public static SweepTable of(Plan plan) {
    return of(plan, Map.of());
  }

  static SweepTable of(Plan plan, Map<Integer, SweepPoint> ended) {
    List<List<String>> settings = plan.settings();
    return new SweepTable(
        plan,
        plan.goal() != null
            ? List.copyOf(ended.values())
            : IntStream.rangeClosed(1, settings.size())
                .mapToObj(n -> ended.getOrDefault(n, SweepPoint.waiting(n, settings.get(n - 1))))
                .toList());
  }

  /** The paths of all figures, under what they belong to, such as {@code planes.exit}. */
  public Map<String, Set<String>> groups() {
    Map<String, Set<String>> groups = new LinkedHashMap<>();
    for (SweepPoint point : points) {
      if (point.results() instanceof JsonObject tree) {
        for (String kind : tree.keySet()) {
          if (tree.get(kind) instanceof JsonObject members) {
            members.asMap().forEach((name, figures) -> add(groups, kind + "." + name, figures));
          } else {
            add(groups, kind, tree.get(kind));
          }
        }
      }
    }
    return groups;
  }

  /** The numbers of the points that answer a search so far. */
  public List<Integer> answers() {
    return Stream.concat(best().stream(), roots().stream().map(Root::nearer))
        .map(SweepPoint::number)
        .toList();
  }

  /** Where the figure of a search for a value reaches that. */
  List<Root> roots() {
    Goal goal = plan.goal();
    return goal == null || goal.target() == null
        ? List.of()
        : Root.among(plan.variations().get(0), goal, searched());
  }

  /** Those groups with only the figures that differ between points, and without empty ones. */
  public Map<String, Set<String>> changingGroups() {
    List<Map<String, Double>> figures =
        points.stream().map(SweepPoint::figures).filter(own -> !own.isEmpty()).toList();
    Map<String, Set<String>> groups = groups();
    groups
        .values()
        .forEach(
            paths ->
                paths.removeIf(
                    path ->
                        figures.size() > 1
                            && figures.stream()
                                    .map(
                                        own ->
                                            TableText.rounded(own.getOrDefault(path, Double.NaN)))
                                    .distinct()
                                    .count()
                                == 1));
    groups.values().removeIf(Set::isEmpty);
    return groups;
  }

  /**
   * The answer so far of a search for the least or the greatest. A finer grid has the last word.
   */
  public Optional<SweepPoint> best() {
    return bestOf(confirmed()).or(this::bestSearched);
  }

  /** The best point on the grid of the search itself. */
  Optional<SweepPoint> bestSearched() {
    return bestOf(searched());
  }

  /** The points on that grid. */
  List<SweepPoint> searched() {
    return points.stream().filter(point -> !point.isFiner()).toList();
  }

  /** The points that a steady search ends by running on a finer grid. */
  List<SweepPoint> toConfirm() {
    Goal goal = plan.goal();
    return goal == null
        ? List.of()
        : bestSearched()
            .map(new Confirmation(plan, goal, searched())::candidates)
            .orElseGet(() -> roots().stream().map(Root::nearer).toList());
  }

  /** A point's repetition on a finer grid. */
  Optional<SweepPoint> finer(SweepPoint point) {
    return points.stream()
        .filter(other -> other.isFiner() && other.setting().equals(point.setting()))
        .findFirst();
  }

  private List<SweepPoint> confirmed() {
    return toConfirm().stream().flatMap(point -> finer(point).stream()).toList();
  }

  private Optional<SweepPoint> bestOf(List<SweepPoint> among) {
    Goal goal = plan.goal();
    return goal == null || goal.target() != null
        ? Optional.empty()
        : among.stream()
            .filter(point -> goal.trial(point).isAdmissible())
            .min(Comparator.comparingDouble(goal::cost));
  }

  /** The counts of finished, failed and waiting points, in a sentence. */
  public String tally() {
    return Stream.of("finished", "finer", "failed", "waiting")
        .map(
            status -> points.stream().filter(p -> p.status().equals(status)).count() + " " + status)
        .filter(part -> !part.startsWith("0 ") || part.endsWith("finished"))
        .map(part -> part.replace("finer", "on a finer grid"))
        .collect(Collectors.joining(", ", "Points: ", "."));
  }

  /** What a search has found, in a sentence. */
  public Optional<String> finding(boolean isFinal) {
    Goal goal = plan.goal();
    SweepPoint best = best().orElse(null);
    if (goal != null && goal.target() != null && !roots().isEmpty()) {
      return Optional.of(
          "%s is %s%s at %s."
              .formatted(
                  goal.figure(),
                  Numbers.of(goal.target(), 6),
                  isFinal ? "" : ", as far as is known,",
                  roots().stream()
                      .map(
                          root ->
                              root.describe() + finer(root.nearer()).map(root::describe).orElse(""))
                      .collect(Collectors.joining(", and at "))));
    } else if (goal == null || best == null) {
      return Optional.empty();
    }
    double error = goal.error(best);
    String value =
        Double.isNaN(error)
            ? Numbers.of(goal.value(best))
            : Numbers.withError(goal.value(best), error);
    String subject =
        (goal.maximise() ? "The greatest " : "The least ")
            + goal.figure()
            + (goal.requirements().isEmpty()
                ? ""
                : " with " + String.join(" and ", goal.requirements()))
            + (isFinal ? "" : " so far");
    return Optional.of(
        "%s is %s, at %s (point %s%s).%s"
            .formatted(
                subject,
                value,
                plan.describe(best.setting()),
                best.number(),
                best.isFiner() ? ", on a finer grid" : "",
                breadth(goal)));
  }

  /** A sentence on the settings that the search could not tell from its best, if they lie apart. */
  private String breadth(Goal goal) {
    List<SweepPoint> asGood =
        bestSearched().map(new Confirmation(plan, goal, searched())::asGoodAs).orElse(List.of());
    List<String> ranges = new ArrayList<>();
    for (int k = 0; k < plan.keys().size() && !asGood.isEmpty(); k++) {
      int key = k;
      List<SweepPoint> sorted =
          asGood.stream().sorted(Comparator.comparingDouble(point -> share(point, key))).toList();
      SweepPoint last = sorted.get(sorted.size() - 1);
      if (share(last, k) - share(sorted.get(0), k) > 2 * goal.tolerance()) {
        ranges.add(
            plan.keys().get(k)
                + " from "
                + sorted.get(0).setting().get(k)
                + " to "
                + last.setting().get(k));
      }
    }
    return ranges.isEmpty()
        ? ""
        : " Within the search's ±, points with " + String.join(" and ", ranges) + " are as good.";
  }

  /** Warns if a search's best point lies at an end of a range, or next to one with no value. */
  public List<String> searchWarnings() {
    Goal goal = plan.goal();
    SweepPoint best = best().orElse(null);
    if (goal == null || best == null) {
      return List.of();
    }
    List<String> searchWarnings = new ArrayList<>();
    for (int k = 0; k < plan.variations().size(); k++) {
      double share = share(best, k);
      if (Math.min(share, 1 - share) <= goal.tolerance()) {
        searchWarnings.add(
            "the best point lies at the %s end of %s, so a better one may lie beyond; move that end"
                .formatted(share < 0.5 ? "low" : "high", plan.keys().get(k)));
      }
    }
    if (points.stream()
        .filter(point -> Double.isNaN(goal.cost(point)))
        .anyMatch(
            point ->
                IntStream.range(0, plan.variations().size())
                    .allMatch(
                        k -> Math.abs(share(point, k) - share(best, k)) <= 2 * goal.tolerance()))) {
      searchWarnings.add(
          "the best point lies next to one that gave no value, so a better one may lie beyond; see why that gave none");
    }
    if (!best.isFiner() && !confirmed().isEmpty()) {
      searchWarnings.add(
          "on a finer grid the best point misses a requirement, whose ± is wider than its margin; tighten the requirement by that ±");
    }
    for (SweepPoint point : toConfirm()) {
      if (finer(point)
          .filter(
              finer ->
                  Math.abs(goal.value(finer) - goal.value(point))
                      > goal.error(point) + goal.error(finer))
          .isPresent()) {
        searchWarnings.add(
            "a finer grid moves the figure of point %s by more than its ±, so the best may lie elsewhere; search again with more cells or a smaller steady.accuracy"
                .formatted(point.number()));
      }
    }
    return searchWarnings;
  }

  /** The runs' warnings, each once, after the points that gave it. */
  public List<String> warnings() {
    Map<String, List<String>> pointsByWarning = new LinkedHashMap<>();
    for (SweepPoint point : points) {
      for (String line : point.warnings()) {
        pointsByWarning.computeIfAbsent(line, key -> new ArrayList<>()).add("" + point.number());
      }
    }
    return pointsByWarning.entrySet().stream()
        .map(
            entry ->
                (entry.getValue().size() > 1 ? "points " : "point ")
                    + String.join(", ", entry.getValue())
                    + ": "
                    + entry.getKey())
        .toList();
  }

  /** The reason for each point's failure. */
  public List<String> failures() {
    return points.stream()
        .filter(SweepPoint::hasFailed)
        .map(p -> "point " + p.number() + ", " + plan.describe(p.setting()) + ": " + p.reason())
        .toList();
  }

  /** The table's lines for the screen, given the unit in which to show each figure. */
  public List<String> lines(Function<String, Unit> units) {
    return TableText.lines(this, units);
  }

  private double share(SweepPoint point, int key) {
    return plan.variations().get(key).share(point.setting().get(key));
  }

  private static void add(Map<String, Set<String>> groups, String name, JsonElement node) {
    Set<String> paths = groups.computeIfAbsent(name, key -> new LinkedHashSet<>());
    JsonObject holder = new JsonObject();
    holder.add(name, node);
    paths.addAll(ResultsJson.flatten(holder).keySet());
  }
}
