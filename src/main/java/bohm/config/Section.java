package bohm.config;

import bohm.data.Dimension;
import bohm.expression.Expression;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.Region;
import bohm.text.Spelling;
import bohm.text.TomlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * One table of a case, whose keys are read as {@link CaseValue}s. Defaults are written into the
 * table, which thus becomes the resolved case.
 */
final class Section {

  final ReadingContext reading;
  private final TomlNode.Table table;
  private final String prefix;

  /** Whether the table itself was refused, in which case its missing keys are not reported. */
  private final boolean broken;

  Section(ReadingContext reading, TomlNode.Table table, String prefix, boolean broken) {
    this.reading = reading;
    this.table = table;
    this.prefix = prefix;
    this.broken = broken;
    table.entries().forEach((key, node) -> reading.origins.put(prefix + key, node.origin()));
  }

  List<String> keys() {
    return List.copyOf(table.entries().keySet());
  }

  boolean has(String key) {
    return table.entries().containsKey(key);
  }

  boolean holdsList(String key) {
    return table.entries().get(key) instanceof TomlNode.Items;
  }

  boolean holdsTable(String key) {
    return table.entries().get(key) instanceof TomlNode.Table;
  }

  /** A key's whole path, as messages give it. */
  String path(String key) {
    return prefix + key;
  }

  /** Notes each key that is not among the known ones. */
  Section allow(List<String> known) {
    for (String key : keys()) {
      if (!known.contains(key)) {
        refuse(key, "unknown key; " + Schema.cure(key, known));
      }
    }
    return this;
  }

  /**
   * Notes a problem with a key, at its own line or else at its table's. A value that could not be
   * read has its message already, and nothing is said of its placeholder.
   */
  void refuse(String key, String problem) {
    if (!reading.unread.contains(path(key))) {
      note(key, problem);
    }
  }

  /** Notes a problem that leaves a key without a value. */
  void reject(String key, String problem) {
    reading.unread.add(path(key));
    if (!broken) {
      note(key, problem);
    }
  }

  /** Whether all that has been read under a key gave a value. */
  boolean isSound(String key) {
    return reading.unread.stream().noneMatch(path -> (path + ".").startsWith(path(key) + "."));
  }

  /** Refuses those of some keys that the table has. */
  void refuseAny(List<String> keys, String problem) {
    keys.stream().filter(this::has).forEach(key -> refuse(key, problem));
  }

  /**
   * Refuses a key that would have no effect, if the table has it. The first format accepted those.
   *
   * @param why the cause, and after it what would make the key act
   */
  void refuseIdle(String key, String why) {
    if (has(key) && reading.format >= 2) {
      refuse(key, "this has no effect, as " + why + ", or remove it");
    }
  }

  void refuseIdle(List<String> keys, String why) {
    keys.forEach(key -> refuseIdle(key, why));
  }

  /** Notes a problem with a key that has been read, by its whole path. */
  void refuseAt(String path, String problem) {
    reading.problems.add(
        reading.origins.getOrDefault(path, table.origin()) + ": " + path + ": " + problem);
  }

  /** A table within this one, empty if it is left out. */
  Section section(String key) {
    TomlNode node =
        table.entries().computeIfAbsent(key, name -> new TomlNode.Table(table.origin()));
    if (node instanceof TomlNode.Table inner) {
      return new Section(reading, inner, prefix + key + ".", broken);
    }
    value(key).wrongType(prefix.isEmpty() ? "a table, [" + key + "]" : "a table, { key = value }");
    return new Section(reading, new TomlNode.Table(node.origin()), prefix + key + ".", true);
  }

  /** The tables of a {@code [[key]]} list, known in messages by their names. */
  List<Section> sections(String key) {
    int most = Limits.tables(key);
    TomlNode node = table.entries().getOrDefault(key, new TomlNode.Items(List.of(), ""));
    if (!(node instanceof TomlNode.Items list)
        || !list.items().stream().allMatch(TomlNode.Table.class::isInstance)) {
      refuse(key, "expected a list of tables; start each with [[" + key + "]], in double brackets");
      return List.of();
    } else if (list.items().size() > most) {
      refuse(key, "there are more than the limit of " + most + "; join or remove some");
      return List.of();
    }
    List<Section> sections = new ArrayList<>();
    for (TomlNode item : list.items()) {
      TomlNode.Table inner = (TomlNode.Table) item;
      Object name =
          inner.entries().get("name") instanceof TomlNode.Scalar scalar
              ? scalar.value()
              : sections.size();
      reading.origins.put(key + "." + name, inner.origin());
      sections.add(
          new Section(reading, inner, key + "." + name + ".", false).allow(Schema.keys(key)));
    }
    return sections;
  }

  /** Whether a {@code [[key]]} list has any table. */
  boolean lists(String key) {
    return !sections(key).isEmpty();
  }

  /** Whether a key is false. */
  boolean declines(String key) {
    return Boolean.FALSE.equals(value(key).scalar());
  }

  /** Whether a key holds a table. The value true stands for an empty table, and false for none. */
  boolean wants(String key) {
    if (table.entries().get(key) instanceof TomlNode.Scalar scalar
        && scalar.value() instanceof Boolean wanted) {
      table
          .entries()
          .compute(key, (name, node) -> wanted ? new TomlNode.Table(scalar.origin()) : null);
    }
    return has(key);
  }

  /** Such a table, with the keys that the schema has for it. */
  Optional<Section> wantedTable(String key) {
    return wants(key) ? Optional.of(section(key).allow(Schema.keys(key))) : Optional.empty();
  }

  /** Gives a key another value in the resolved case. */
  void replace(String key, String value) {
    table.entries().computeIfPresent(key, (name, old) -> new TomlNode.Scalar(value, old.origin()));
  }

  /** Gives a key a value unless it has one. */
  Section withDefault(String key, Object value) {
    table.entries().putIfAbsent(key, node(value));
    return this;
  }

  String text(String key) {
    return value(key).text();
  }

  /** The text of a key that another reader checks; empty if it has none. */
  String peekText(String key) {
    return Objects.toString(value(key).scalar(), "");
  }

  /** Whether a key holds text that ends in a file extension, which no expression does. */
  boolean namesFile(String key) {
    return value(key).scalar() instanceof String text && text.matches("(?s).*\\.[A-Za-z]{2,8}");
  }

  /** Which of some words a key holds, in any letter case; empty if it holds something else. */
  Optional<String> word(String key, List<String> words) {
    return value(key).word(words);
  }

  /** One of some words, or the first after noting a problem. */
  String choice(String key, List<String> words) {
    return value(key).choice(words);
  }

  /** The same among an enum's constants, whose names are written in lower case. */
  <E extends Enum<E>> E choice(String key, Class<E> type) {
    List<String> names =
        Stream.of(type.getEnumConstants()).map(one -> one.name().toLowerCase(Locale.ROOT)).toList();
    return type.getEnumConstants()[names.indexOf(choice(key, names))];
  }

  /**
   * The place of a key's text among the names of some things, or -1 after noting a problem.
   *
   * @param cure what to do if there are no such things
   */
  int placeAmong(String key, List<String> names, String kind, String cure) {
    String name = text(key);
    if (!names.contains(name)) {
      refuse(
          key,
          "the case has no %s \"%s\"; %s"
              .formatted(
                  kind,
                  Spelling.shorten(name),
                  names.isEmpty() ? cure : Spelling.suggest(name, names)));
    }
    return names.indexOf(name);
  }

  /** A list of some words, in which a word may stand more than once. */
  List<String> words(String key, List<String> words) {
    String wanted = "a list such as [\"" + words.get(0) + "\"]";
    return value(key).items(wanted).stream().map(item -> item.choice(words)).toList();
  }

  /** A list of texts. */
  List<String> texts(String key) {
    return value(key).items("a list of names in quotes").stream().map(CaseValue::text).toList();
  }

  /** A number, or an expression in the constants. A bad value is read as 1. */
  double number(String key, Range range) {
    return value(key).number(range);
  }

  /** The same with a default of zero. */
  double numberOrZero(String key, Range range) {
    return withDefault(key, 0L).number(key, range);
  }

  /** A number that another reader has checked, so that its problems are not noted again. */
  double peekNumber(String key) {
    int before = reading.problems.size();
    double value = number(key, Range.ANY);
    reading.problems.subList(before, reading.problems.size()).clear();
    return value;
  }

  OptionalDouble optionalNumber(String key, Range range) {
    return has(key) ? OptionalDouble.of(number(key, range)) : OptionalDouble.empty();
  }

  List<Double> numbers(String key, Range range) {
    return value(key).items("a list of numbers in [ ]").stream()
        .map(item -> item.number(range))
        .toList();
  }

  /** The size of the unit that a key names. It is empty if the key is left out or refused. */
  OptionalDouble unit(String key, Dimension dimension) {
    return has(key) ? value(key).unit(dimension) : OptionalDouble.empty();
  }

  /** A number or an expression in the given names. If it is constant, it must lie in the range. */
  Expression field(String key, Map<String, Expression> names, Range range) {
    return value(key).required("a number or an expression").field(names, range);
  }

  /** The shape that the key {@code region} gives on a grid. */
  Region region(Grid grid) {
    return new Region(field("region", reading.names(grid.axisNames()), Range.ANY).profile());
  }

  /**
   * A list with a field for each axis, of either of two lengths. After a problem it holds zeros.
   */
  List<Expression> vector(
      String key, Map<String, Expression> names, Range range, int fewest, int most) {
    return value(key).vector(names, range, fewest, most);
  }

  /** The same for numbers. Those that the list leaves out are zero, and none is -0. */
  Point point(String key, Range range, int fewest, int most) {
    List<Expression> entries = vector(key, reading.constants, range, fewest, most);
    return Point.of(entries.stream().map(entry -> entry.at(0, 0, 0, 0) + 0.0).toList());
  }

  /** The same, which is zero if the key is left out. */
  Point optionalPoint(String key, int fewest, int most) {
    return has(key) ? point(key, Range.MODERATE, fewest, most) : Point.ZERO;
  }

  /** A Cartesian vector, with three entries or one for each of the grid's axes. */
  Point cartesian(String key, Grid grid) {
    return point(key, Range.MODERATE, grid.dimensions(), 3);
  }

  /** Such a vector of any length but zero, as a unit vector. */
  Point direction(String key, Grid grid) {
    Point vector = cartesian(key, grid);
    if (vector.length() == 0) {
      refuse(key, "a direction cannot be zero; give one such as [1, 0, 0]");
    }
    return vector.length() > 0 ? vector.unit() : Point.unit(0);
  }

  private TomlNode node(Object value) {
    return value instanceof List<?> list
        ? new TomlNode.Items(list.stream().map(this::node).toList(), table.origin())
        : new TomlNode.Scalar(value, table.origin());
  }

  private CaseValue value(String key) {
    return new CaseValue(this, key, table.entries().get(key));
  }

  private void note(String key, String problem) {
    String origin = table.entries().getOrDefault(key, table).origin();
    reading.problems.add(origin + ": " + path(Spelling.shorten(key)) + ": " + problem);
  }
}
