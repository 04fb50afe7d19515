package bohm.sweep;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.simulation.CaseCheck;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A plan for a case file, with every point checked, and nothing written yet. */
public final class CheckedPlan {
  private static final int MOST_PROBLEMS = 10;

  final InputCopies copies = new InputCopies();

  /** For each setting, a checksum of its case and input files. */
  final List<String> fingerprints = new ArrayList<>();

  private final Path file;
  private final Plan plan;
  private final List<List<String>> pointers = new ArrayList<>();

  private CheckedPlan(Path file, Plan plan) {
    this.file = file;
    this.plan = plan;
  }

  /**
   * Checks every point, and the figure of a search.
   *
   * @param fits a further check, which throws a {@link CaseException}
   * @throws CaseException with what is wrong, and where
   */
  public static CheckedPlan check(Path file, Plan plan, Consumer<Case> fits) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new CaseException(file + ": a sweep reads its case many times; save it as a file");
    }
    CheckedPlan checked = new CheckedPlan(file, plan);
    checked.checkPoints(fits);
    checked.copies.files.put(String.valueOf(file.getFileName()), InputCopies.read(file));
    Goal goal = plan.goal();
    if (goal != null) {
      checked.checkBetween();
      CaseCheck.figures(checked.first()).ifPresent(goal::requireAmong);
    }
    return checked;
  }

  public Plan plan() {
    return plan;
  }

  /** The first point's case. */
  public Case first() {
    return read(plan.settings().get(0));
  }

  Manifest manifest() {
    Map<String, String> checksums = new TreeMap<>();
    copies.files.forEach((name, bytes) -> checksums.put(name, InputCopies.checksum(bytes)));
    return new Manifest(
        plan,
        String.valueOf(file.getFileName()),
        checksums,
        pointers.stream().distinct().count() == 1 ? pointers.subList(0, 1) : pointers);
  }

  private void checkPoints(Consumer<Case> fits) {
    List<List<String>> settings = plan.settings();
    Map<String, List<List<String>>> problems = new LinkedHashMap<>();
    for (List<String> setting : settings) {
      try {
        Case input = read(setting);
        fits.accept(input);
        CaseCheck.check(input);
        pointers.add(copies.take(input));
        fingerprints.add(input.fingerprint());
      } catch (CaseException refused) {
        explain(refused)
            .forEach(line -> problems.computeIfAbsent(line, key -> new ArrayList<>()).add(setting));
      }
      if (problems.size() >= MOST_PROBLEMS) {
        break;
      }
    }
    List<String> lines = new ArrayList<>();
    problems.forEach(
        (line, where) ->
            lines.add(
                where.size() == settings.size()
                    ? line
                    : "at "
                        + plan.describe(where.get(0))
                        + (where.size() > 1 ? " and " + (where.size() - 1) + " more: " : ": ")
                        + line));
    if (!lines.isEmpty()) {
      throw new CaseException(lines);
    }
  }

  /**
   * Checks that the keys accept fractional values, which a search will try. A cell count does not.
   */
  private void checkBetween() {
    try {
      read(plan.variations().stream().map(key -> key.at(1 / Math.E)).toList());
    } catch (CaseException refused) {
      throw new CaseException(
          String.join("\n", explain(refused))
              + "\na search may try any value between the ends; sweep such a key without a search");
    }
  }

  private Case read(List<String> setting) {
    return Case.read(file, plan.overridesAt(setting));
  }

  /** The error's lines, with {@code --vary} in place of {@code --set} where the key is varied. */
  private List<String> explain(CaseException refused) {
    return String.valueOf(refused.getMessage())
        .lines()
        .map(
            line -> {
              String key = line.replaceFirst("^--set: ([^:]*):.*", "$1.");
              boolean varied = plan.keys().stream().anyMatch(one -> (one + ".").startsWith(key));
              return varied ? line.replaceFirst("^--set", "--vary") : line;
            })
        .toList();
  }
}
