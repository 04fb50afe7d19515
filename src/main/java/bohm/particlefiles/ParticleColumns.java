package bohm.particlefiles;

import bohm.data.Column;
import bohm.data.Dimension;
import bohm.data.Heading;
import bohm.data.NumberTable;
import bohm.text.Numbers;
import bohm.text.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** The columns of a table of particles, by the names that its heading gives them. */
final class ParticleColumns {
  static final String EXAMPLE = "y, z, y_angle, z_angle, energy, current";

  /** Each column's usual name, which may hold its axis, and the words that files have for it. */
  private static final List<Map.Entry<String, Pattern>> NAMES =
      List.of(
          words("$1", "([xyzr])(?:pos(?:ition)?)?"),
          words("$1_angle", "([xyzr])(?:angle|slope|p|prime|['′’])"),
          words("azimuth_angle", "(?:alpha|α|a|theta|θ)(?:angle|slope|p|prime|['′’])"),
          words("v$1", "v([xyzr])"),
          words("vazimuth", "v(?:theta|θ|phi|φ)"),
          words("energy", "(?:kinetic)?energy|[ew]k(?:in)?|ke|e"),
          words("current", "current|curr"),
          words("weight", "weight(?:ing)?"),
          words("species", "species"),
          words("mass", "mass|m"),
          words("charge", "charge(?:state)?|q"),
          words("loss", "loss|lost|dead"),
          words("alive", "alive|particlestatus"),
          words("status", "status"),
          words(
              "skip",
              "skip|t|time(?:offlight)?|phase|(?:particle)?(?:id|index|no\\.?|number)|n|#|notes?|comments?|remarks?"));

  final NumberTable table;
  final Heading heading;

  private final double mass;
  private final Map<String, Integer> places = new HashMap<>();
  private final Map<String, Double> units = new HashMap<>();

  /**
   * Refuses a column that is not understood, since it may tell lost particles or other species.
   *
   * @param mass the species', in u
   */
  ParticleColumns(Heading heading, double mass, boolean lenient) {
    this.heading = heading;
    this.mass = mass;
    table = heading.table();
    for (int n = 0; n < table.columns(); n++) {
      Column column = heading.columns().get(n);
      String name = name(column);
      if (name.isEmpty() && !lenient && !heading.isSpare(n)) {
        throw heading.fault(
            "the column \"%s\" is not understood, and may matter; give it one of the manual's names, or \"skip\" to leave it out"
                .formatted(Spelling.shorten(column.label())));
      } else if (!name.matches("skip|") && places.put(name, n) != null) {
        throw heading.fault("two columns stand for " + name + "; remove or rename one");
      }
    }
  }

  /** Whether a label is one of those that make a line the heading. */
  static boolean isKnown(Column column) {
    return !name(column).matches("skip|");
  }

  boolean has(String name) {
    return places.containsKey(name);
  }

  String label(String name) {
    return heading.columns().get(place(name)).label();
  }

  /** A value in SI units, electronvolts, u or elementary charges. */
  double get(int row, String name) {
    double value = table.get(row, place(name));
    if (Double.isNaN(value)) {
      throw table.at(
          table.line(row), "this row has no value of " + name + "; give it one, or remove the row");
    }
    return value * units.computeIfAbsent(name, this::unit);
  }

  /** The same, or a usual value if there is no such column. */
  double get(int row, String name, double otherwise) {
    return has(name) ? get(row, name) : otherwise;
  }

  /** The dimensions for each metre of which the current is given, if it has a unit. */
  OptionalInt lackingDimensions() {
    String unit = has("current") ? heading.columns().get(place("current")).unit() : "";
    return unit.isEmpty()
        ? OptionalInt.empty()
        : OptionalInt.of(unit.endsWith("m") ? 1 : unit.contains("/") ? 2 : 0);
  }

  /** A cell as text, whether it holds a word or a number. */
  String text(int row, String name) {
    double number = table.cells().number(row, place(name));
    return Double.isNaN(number) ? table.cells().word(row, place(name)) : Numbers.of(number, 12);
  }

  private int place(String name) {
    Integer place = places.get(name);
    if (place == null) {
      throw heading.fault(
          "there is no column %s; the table needs %s, or vx, vy and vz in place of the angles and the energy"
              .formatted(name, EXAMPLE));
    }
    return place;
  }

  private double unit(String name) {
    int place = place(name);
    return switch (name) {
      case "weight" -> 1;
      case "energy" -> heading.energySize(place, mass);
      case "current" -> heading.size(place, Dimension.CURRENT);
      case "mass" -> heading.size(place, Dimension.MASS);
      case "charge" -> heading.size(place, Dimension.CHARGE);
      case "x", "y", "z", "r" -> heading.size(place, Dimension.LENGTH);
      default -> heading.size(place, name.endsWith("_angle") ? Dimension.ANGLE : Dimension.SPEED);
    };
  }

  /** Empty for an unknown label. Only their units tell W and T from a weight and a time. */
  private static String name(Column column) {
    String word = column.word();
    if (word.matches("w|t")
        && (column.measures(Dimension.ENERGY) || column.measures(Dimension.ENERGY_PER_MASS))) {
      return "energy";
    } else if (word.equals("i") && (column.label().startsWith("I") || !column.unit().isEmpty())) {
      return "current";
    }
    return NAMES.stream()
        .filter(name -> name.getValue().matcher(word).matches())
        .findFirst()
        .map(name -> name.getValue().matcher(word).replaceFirst(name.getKey()))
        .orElse("");
  }

  private static Map.Entry<String, Pattern> words(String name, String words) {
    return Map.entry(name, Pattern.compile("^(?:" + words + ")$"));
  }
}
