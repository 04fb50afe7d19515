package bohm.config;

import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Grid;
import bohm.model.Background;
import bohm.model.CaseExtremes;
import bohm.model.Ions;
import bohm.model.Problem;
import bohm.model.Quantity;
import bohm.model.Species;
import bohm.model.Steady;
import bohm.text.Spelling;
import bohm.text.TomlNode;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A case that has been read and checked.
 *
 * @param file its name in messages
 * @param format the version of the case format, whose defaults it took
 * @param problem in scaled units
 * @param steady empty for a run in time
 * @param fields what snapshots hold
 * @param resolved the case as TOML, with overrides and defaults written in
 * @param origins where each key was given, by its dotted path
 */
public record Case(
    String file,
    int format,
    String title,
    Units units,
    Problem problem,
    Optional<Steady> steady,
    Schedule schedule,
    List<Probe> probes,
    List<Quantity> fields,
    String resolved,
    Map<String, String> origins,
    InputFiles inputs) {
  /**
   * The keys and tables that a resumed run may change, since the saved state does not depend on
   * them.
   */
  private static final List<String> RESUMABLE =
      List.of(
          "format",
          "title",
          "time",
          "output",
          "checkpoint",
          "numerics.tolerance",
          "numerics.particles",
          "steady.tolerance",
          "steady.accuracy",
          "steady.figures",
          "steady.further_grids");

  /** The override that asks for the steady state. */
  public static final String STEADY = "steady=true";

  /** A named point whose cell is recorded in the history. */
  public record Probe(String name, Point position) {}

  /**
   * Reads a case file, with overrides of the form {@code KEY=VALUE}.
   *
   * @throws CaseException with every problem found
   */
  public static Case read(Path file, List<String> overrides) {
    return parse(InputFiles.readCase(file), file.toString(), overrides);
  }

  /** As {@link #read}, from the text itself. */
  public static Case parse(String text, String file, List<String> overrides) {
    return parse(text, file, overrides, InputFiles.beside(file));
  }

  /** Parses a case whose input files are given, not read from beside it. */
  public static Case parse(String text, String file, List<String> overrides, InputFiles inputs) {
    return CaseReader.read(text, file, overrides, inputs);
  }

  /** This case with more overrides. */
  public Case with(List<String> overrides) {
    return parse(resolved, file, overrides, inputs.again());
  }

  /** This case with another problem, for initial data that no expression can give. */
  public Case with(Problem other) {
    return with(other, origins);
  }

  private Case with(Problem other, Map<String, String> lines) {
    return new Case(
        file, format, title, units, other, steady, schedule, probes, fields, resolved, lines,
        inputs);
  }

  /**
   * This case with the faces that Bohm placed for a run in time written in, so that a longer run or
   * a later release keeps them. A steady run keeps its faces in its checkpoints.
   */
  public Case withFaces() {
    List<String> faces =
        problem.grid().axes().stream()
            .filter(axis -> axis.isPlaced() && steady.isEmpty())
            .map(axis -> "grid." + axis.name() + ".faces=" + Arrays.toString(axis.innerFaces()))
            .toList();
    return faces.isEmpty() ? this : amended(faces);
  }

  /** Whether it is a steady case of the fluid that leaves Bohm free to take rays. */
  public boolean mayTakeRays() {
    return steady.isPresent()
        && problem.beam().isEmpty()
        && problem.debyeLength() > 0
        && problem.numerics().ions().method() == Ions.Method.AUTO;
  }

  /** This case with rays. */
  public Case withRays() {
    return amended(List.of("beam=true"));
  }

  /** This case with overrides of Bohm's own, whose messages still name the user's lines. */
  private Case amended(List<String> overrides) {
    Case read = with(overrides);
    return read.with(read.problem, origins);
  }

  /** A short text that changes with the resolved case, and with the contents of its files. */
  public String fingerprint() {
    byte[] all = (resolved + inputs.checksums()).getBytes(StandardCharsets.UTF_8);
    return UUID.nameUUIDFromBytes(all).toString().substring(0, 13);
  }

  /** The extremes of its densities, speeds and potentials. */
  public CaseExtremes extremes() {
    return new CaseExtremes(problem, schedule.end(), steady.isPresent());
  }

  /**
   * A failure in the plasma as a message: the key and its line, the place in this case's units, the
   * cure.
   */
  public String explain(ProblemException failure) {
    String place = failure.place().map(point -> " at " + describe(point)).orElse("");
    return locate(failure.key()) + ": " + failure.getMessage() + place + "; " + failure.cure();
  }

  /** A warning as a message, with its place in this case's units. */
  public String explain(Warning warning) {
    return warning.what()
        + warning.place().map(point -> " at " + describe(point)).orElse("")
        + "; "
        + warning.cure();
  }

  /**
   * The species with a name, which is empty in a case without {@code [[species]]}.
   *
   * @param asker what a message starts with
   */
  public Species species(String name, String asker) {
    List<Species> all = problem.composition().species();
    List<String> names = all.stream().map(Species::name).toList();
    if (!names.contains(name)) {
      String cure =
          names.contains("") ? "it names none, so leave that out" : Spelling.suggest(name, names);
      throw new CaseException(asker + ": the case has no species \"" + name + "\"; " + cure);
    }
    return all.get(names.indexOf(name));
  }

  /** The species whose densities snapshots hold, by the names of those fields. */
  public Map<String, Species> speciesFields() {
    Map<String, Species> named = new LinkedHashMap<>();
    problem.composition().species().stream()
        .filter(species -> problem.composition().isNamed() && fields.contains(Quantity.ION_DENSITY))
        .forEach(
            species -> named.put(Quantity.ION_DENSITY.label() + "_" + species.name(), species));
    return named;
  }

  /**
   * The backgrounds whose densities snapshots hold beside the other densities, by the names of
   * those fields.
   */
  public Map<String, Background> backgroundFields() {
    Map<String, Background> named = new LinkedHashMap<>();
    if (fields.contains(Quantity.ION_DENSITY) || fields.contains(Quantity.ELECTRON_DENSITY)) {
      problem.composition().backgrounds().stream()
          .filter(one -> !one.name().isEmpty())
          .forEach(one -> named.put(Quantity.BACKGROUND_DENSITY + one.name(), one));
    }
    return named;
  }

  /** The names of the fields that snapshots hold for single species and backgrounds. */
  public List<String> populationFields() {
    return Stream.concat(speciesFields().keySet().stream(), backgroundFields().keySet().stream())
        .toList();
  }

  /**
   * The suffix of a total's unit: a 1D run gives totals per unit area, and a 2D run per unit
   * length.
   */
  public String extent() {
    Grid grid = problem.grid();
    return grid.isAxisymmetric() || grid.dimensions() == 3
        ? ""
        : grid.dimensions() == 2 ? "/m" : "/m²";
  }

  /** The file, line and key, as a message starts. */
  public String locate(String key) {
    return origins.getOrDefault(key, file) + ": " + key;
  }

  /**
   * Checks that a state saved under another resolved case fits this one.
   *
   * @throws CaseException naming each key that differs and may not
   */
  public void requireResumableFrom(String saved) {
    // An earlier format lacks the keys that came later, which reading it fills in.
    boolean current = String.valueOf(Schema.FORMAT).equals(flattened(saved).get("format"));
    Map<String, String> before =
        flattened(current ? saved : parse(saved, file, List.of(), inputs.again()).resolved);
    Map<String, String> after = flattened(resolved);
    List<String> problems =
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .distinct()
            .filter(key -> !Objects.equals(before.get(key), after.get(key)))
            .filter(key -> !isResumable(key, before.containsKey("steady.tolerance")))
            .map(
                key ->
                    "%s: the saved state was computed with %s, and does not fit a change; start a new run, or change only title, time, output, checkpoint, numerics.particles, a tolerance or the accuracy"
                        .formatted(locate(key), before.getOrDefault(key, "no such key")))
            .toList();
    if (!problems.isEmpty()) {
      throw new CaseException(problems);
    } else if (problem.measurement().dose()
        && before.entrySet().stream()
            .noneMatch(
                entry ->
                    entry.getKey().startsWith("output.fields.")
                        && entry
                            .getValue()
                            .toLowerCase(Locale.ROOT)
                            .contains(Quantity.DOSE.label()))) {
      throw new CaseException(
          locate("output.fields")
              + ": the saved run has not counted the dose; start a new run, or take dose out");
    }
  }

  /**
   * A steady state takes its surface values at time.end, and means rest on time.period, so those
   * may not change.
   */
  private boolean isResumable(String key, boolean wasSteady) {
    boolean pinned =
        (steady.isPresent() && key.equals("time.end"))
            || key.equals("time.period")
            || (key.startsWith("steady.") && steady.isPresent() != wasSteady);
    return !pinned
        && RESUMABLE.stream().anyMatch(free -> key.equals(free) || key.startsWith(free + "."));
  }

  private String describe(Point point) {
    return IntStream.range(0, problem.grid().dimensions())
        .mapToObj(
            d -> problem.grid().axis(d).name() + " = " + units.format(point.coordinate(d), "m"))
        .collect(Collectors.joining(", "));
  }

  private Map<String, String> flattened(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    flatten(TomlParser.parse(text, file), "", values);
    return values;
  }

  private static void flatten(TomlNode node, String path, Map<String, String> values) {
    if (node instanceof TomlNode.Table table) {
      table
          .entries()
          .forEach((key, inner) -> flatten(inner, path.isEmpty() ? key : path + "." + key, values));
    } else if (node instanceof TomlNode.Items list) {
      for (int n = 0; n < list.items().size(); n++) {
        flatten(list.items().get(n), path + "." + n, values);
      }
    } else if (node instanceof TomlNode.Scalar scalar) {
      // 80 and 80.0 are one value.
      values.put(
          path,
          scalar.value() instanceof Number number
              ? BigDecimal.valueOf(number.doubleValue()).stripTrailingZeros().toPlainString()
              : scalar.toml());
    }
  }
}
