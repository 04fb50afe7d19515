package bohm.data;

import bohm.grid.Grid;
import bohm.text.Spelling;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Settles what the columns of a field map hold and in which units, from its heading and the case.
 */
final class MapColumns {
  static final String SKIP = "skip";
  static final List<String> COORDINATES = List.of("x", "y", "z", "r");

  private static final Pattern COORDINATE =
      Pattern.compile(
          "(?:pos(?:ition)?|coord(?:inate)?)?(x|y|z|r)(?:ho|adius|pos(?:ition)?|coord(?:inate)?)?");
  private static final Pattern COMPONENT =
      Pattern.compile(
          "(?!im|abs|arg)(?:\\w+\\.)*(?:re|real)?(?:b|bfield|(?:magnetic)?fluxdensity)(x|y|z|r|phi|theta)(?:ho|re|real|component)?|([xyz])re");
  private static final Pattern NO_COMPONENT =
      Pattern.compile(".*(norm|mod|abs|tot|magnitude|im|err|\\|).*|b(mag)?|skip");
  private static final Pattern LENGTH_UNIT =
      Pattern.compile("(?i)length[ _]units?\"?\\s*[:=,;\t]\\s*\"?([^\\s\",;]+)");
  private static final Pattern FIELD_STRENGTH = Pattern.compile("\\bOe\\b|A/m");
  private static final Map<String, String> ROUND_NAMES = Map.of("y", "r", "By", "Br", "Bz", "Bphi");

  /** For each column, one of {@link MapOptions#COLUMNS}. */
  final List<String> names;

  private final Heading heading;
  final NumberTable table;
  final MapOptions options;
  private final double[] factors;
  boolean assumesTesla;

  /**
   * Reads the heading.
   *
   * @throws bohm.text.TextException if the columns or their units cannot be told
   */
  MapColumns(Heading heading, MapOptions options, Grid grid) {
    this.heading = heading;
    this.options = options;
    table = heading.table();
    List<String> given =
        !options.columns().isEmpty()
            ? options.columns()
            : heading.hasLabels()
                ? aboutX(heading.columns().stream().map(MapColumns::name).toList())
                : byCount(grid.dimensions());
    boolean onAxis = isAxial(given) && (grid.isAxisymmetric() || grid.dimensions() == 3);
    names = onAxis ? given.stream().map(name -> name.replaceFirst("[yz]", "x")).toList() : given;
    if (names.size() != table.columns()) {
      throw table.at(
          table.line(0),
          "there are %s columns, but magnetic.columns names %s; name each, with \"skip\" for one to leave out"
              .formatted(table.columns(), names.size()));
    } else if (names.stream().noneMatch(name -> name.startsWith("B"))
        || names.stream().noneMatch(COORDINATES::contains)
        || names.stream()
            .anyMatch(name -> !name.equals(SKIP) && Collections.frequency(names, name) > 1)) {
      throw heading.fault(
          "the columns read as %s, and so do not name coordinates and components of the flux density B, each once; name them in magnetic.columns, as in %s, with \"skip\" for one to leave out"
              .formatted(
                  String.join(", ", names),
                  names.size() < 6
                      ? "[\"x\", \"r\", \"Bx\", \"Br\"]"
                      : "[\"x\", \"y\", \"z\", \"Bx\", \"By\", \"Bz\"]"));
    }
    factors = IntStream.range(0, names.size()).mapToDouble(this::unit).toArray();
  }

  /** Whether the columns are one coordinate, and the field along it. */
  static boolean isAxial(List<String> names) {
    String used =
        names.stream().filter(name -> !name.equals(SKIP)).sorted().collect(Collectors.joining());
    return used.matches("B([xyz])\\1");
  }

  /** Whether a label names a coordinate or a component. */
  static boolean isKnown(Column label) {
    return !name(label).equals(SKIP);
  }

  /** CST names a component by its axis alone, so that only its unit tells it from a coordinate. */
  static String name(Column label) {
    Matcher component = COMPONENT.matcher(label.word());
    Matcher coordinate = COORDINATE.matcher(label.word());
    if (component.matches()) {
      String axis = Objects.requireNonNullElse(component.group(1), component.group(2));
      return "B" + axis.replace("theta", "phi");
    }
    boolean field = label.measures(Dimension.FLUX_DENSITY) || label.unit().contains("/");
    return coordinate.matches() ? (field ? "B" : "") + coordinate.group(1) : SKIP;
  }

  /** What takes a column to metres or teslas. */
  double factor(int column) {
    return factors[column];
  }

  /**
   * For a map that lacks a component: refuses it if a label that was not understood may be that.
   */
  void requireNoneOverlooked(String component) {
    for (Column label : heading.columns()) {
      if (options.columns().isEmpty()
          && !isKnown(label)
          && (label.measures(Dimension.FLUX_DENSITY) || label.word().matches("-?b.*"))
          && !NO_COMPONENT.matcher(label.word()).matches()) {
        throw heading.fault(
            "there is no column %s, and the label \"%s\" is not understood; name the columns in magnetic.columns, with \"skip\" for one to leave out"
                .formatted(component, Spelling.shorten(label.label())));
      }
    }
  }

  /**
   * The columns and their units, as in "r (cm), x (cm), Br (G), Bx (G)".
   *
   * @param round whether the map is revolved about x, so that its y is a radius
   */
  String describe(boolean round) {
    return IntStream.range(0, names.size())
            .mapToObj(n -> describe(n, round))
            .collect(Collectors.joining(", "))
            .replaceFirst("(, skip)+$", "")
        + (assumesTesla ? "; T is assumed, as neither the file nor field_unit gives a unit" : "");
  }

  private String describe(int column, boolean round) {
    String name = names.get(column);
    Dimension dimension = name.startsWith("B") ? Dimension.FLUX_DENSITY : Dimension.LENGTH;
    String unit =
        dimension.symbols.stream()
            .filter(symbol -> dimension.size(symbol).orElseThrow() == factors[column])
            .findFirst()
            .orElse(heading.columns().get(column).unit());
    return name.equals(SKIP)
        ? name
        : (round ? ROUND_NAMES.getOrDefault(name, name) : name) + " (" + unit + ")";
  }

  /** Other programs call the axis of a round device z. */
  private static List<String> aboutX(List<String> names) {
    return names.contains("r") && !names.contains("x")
        ? names.stream().map(name -> name.replace('z', 'x')).toList()
        : names;
  }

  private List<String> byCount(int dimensions) {
    for (int line : table.heading().descendingKeySet()) {
      if (seemsToNameColumns(line)) {
        throw table.at(
            line,
            "this line seems to name columns, but cannot be matched to the %s of the rows; name them in magnetic.columns, and give magnetic.length_unit and magnetic.field_unit"
                .formatted(table.columns()));
      }
    }
    return switch (table.columns()) {
      case 4 -> dimensions == 1 ? List.of("x", "Bx", "By", "Bz") : List.of("x", "y", "Bx", "By");
      case 5 -> List.of("x", "y", "Bx", "By", "Bz");
      case 6 -> List.of("x", "y", "z", "Bx", "By", "Bz");
      default ->
          throw heading.fault(
              "there are %s columns and no heading that names them; name them in magnetic.columns"
                  .formatted(table.columns()));
    };
  }

  private boolean seemsToNameColumns(int line) {
    String text = table.heading().getOrDefault(line, "");
    long known = Heading.count(text, MapColumns::isKnown);
    boolean prose = Heading.bare(text).strip().matches("[\\p{L}0-9:.]+( [\\p{L}0-9:.]+)*");
    return known >= 2
        || ((known > 0 || !prose)
            && Heading.fitting(table, line).stream()
                .anyMatch(labels -> labels.stream().anyMatch(one -> one.word().length() > 1)));
  }

  private double unit(int column) {
    String name = names.get(column);
    String unit = heading.columns().get(column).unit();
    return name.equals(SKIP)
        ? 1
        : name.startsWith("B") ? fieldUnit(name, unit) : lengthUnit(name, unit);
  }

  private double fieldUnit(String name, String unit) {
    if (unit.matches("(?i)[km]?[av]/[cm]?m|oe(rsted)?")) {
      throw heading.fault(
          "the field's unit \"" + unit + "\" is not one of flux density; export B, in T, mT or G");
    } else if (!unit.isEmpty() || options.fieldUnit().isPresent()) {
      return settle("field", unit, Dimension.FLUX_DENSITY, options.fieldUnit());
    }
    Optional<Integer> mention =
        heading
            .otherUnits(Dimension.FLUX_DENSITY)
            .map(Heading.Mention::line)
            .findFirst()
            .or(() -> heading.lineWith(FIELD_STRENGTH));
    if (mention.isPresent()) {
      throw table.at(
          mention.get(),
          "this line seems to name a unit of field, but it cannot be matched to the column %s; give magnetic.field_unit, such as \"mT\""
              .formatted(name));
    }
    assumesTesla = true;
    return 1;
  }

  private double lengthUnit(String name, String own) {
    Matcher common = LENGTH_UNIT.matcher(String.join("\n", table.heading().values()));
    String unit = own.isEmpty() && common.find() ? common.group(1) : own;
    if (unit.isEmpty() && options.lengthUnit().isEmpty()) {
      throw table.at(
          table.line(0),
          "the file does not name its unit of length beside the column %s; give magnetic.length_unit, such as \"mm\""
              .formatted(name));
    }
    return settle("length", unit, Dimension.LENGTH, options.lengthUnit());
  }

  /** The case's key stands in for a unit that is not known, and may not contradict one that is. */
  private double settle(String kind, String unit, Dimension dimension, OptionalDouble given) {
    OptionalDouble stated = dimension.size(unit);
    if (stated.isPresent() && given.isPresent() && !stated.equals(given)) {
      throw heading.fault(
          "the file names another unit of %1$s, %2$s, than magnetic.%1$s_unit does; leave that key out, or correct the file's heading"
              .formatted(kind, unit));
    } else if (stated.isEmpty() && given.isEmpty()) {
      throw heading.fault(
          "the %1$s unit \"%2$s\" is not known; give magnetic.%1$s_unit, one of %3$s"
              .formatted(kind, Spelling.shorten(unit), String.join(", ", dimension.symbols)));
    }
    return stated.orElseGet(given::getAsDouble);
  }
}
