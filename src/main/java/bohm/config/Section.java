package bohm.config;

import bohm.data.Dimension;
import bohm.expression.Expression;
import bohm.expression.ExpressionParser;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.Region;
import bohm.text.Spelling;
import bohm.text.TextDecoder;
import bohm.text.TextException;
import bohm.text.TomlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to one table of a case. A bad value is noted as a problem and a placeholder is
 * returned, so that reading goes on. Defaults are written into the table, which thus becomes the
 * resolved case.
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
        List<String> homes =
            Schema.KEYS.entrySet().stream()
                .filter(e -> e.getValue().contains(key))
                .map(
                    e ->
                        e.getKey().isEmpty() ? "the top, before any table" : "[" + e.getKey() + "]")
                .sorted()
                .toList();
        refuse(
            key,
            "unknown key; "
                + (homes.isEmpty()
                    ? Spelling.suggest(key, known)
                    : "move it to " + String.join(" or ", homes)));
      }
    }
    return this;
  }

  /** Notes a problem with a key, at its own line or else at its table's. */
  void refuse(String key, String problem) {
    reading.problems.add(
        table.entries().getOrDefault(key, table).origin()
            + ": "
            + prefix
            + Spelling.shorten(key)
            + ": "
            + problem);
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
    wrongType(key, node, prefix.isEmpty() ? "a table, [" + key + "]" : "a table, { key = value }");
    return new Section(reading, new TomlNode.Table(node.origin()), prefix + key + ".", true);
  }

  /** The tables of a {@code [[key]]} list, known in messages by their names. */
  List<Section> sections(String key, int most) {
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

  /** Whether a key is false. */
  boolean declines(String key) {
    return table.entries().get(key) instanceof TomlNode.Scalar scalar
        && scalar.value().equals(false);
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
    TomlNode node = require(key, "some text");
    if (node instanceof TomlNode.Scalar scalar
        && (scalar.value() instanceof String || scalar.value() instanceof Number)) {
      String text = scalar.value().toString();
      if (text.indexOf(TextDecoder.UNREADABLE) >= 0) {
        refuse(
            key,
            "the text is in a legacy code page, and which one cannot be told; save the file as UTF-8");
      }
      return text;
    }
    wrongType(key, node, "text in quotes");
    return "";
  }

  /** The text of a key that another reader checks; empty if it has none. */
  String peekText(String key) {
    return table.entries().get(key) instanceof TomlNode.Scalar scalar
        ? scalar.value().toString()
        : "";
  }

  /** Whether a key holds text that ends in a file extension, which no expression does. */
  boolean namesFile(String key) {
    return table.entries().get(key) instanceof TomlNode.Scalar scalar
        && scalar.value() instanceof String text
        && text.matches("(?s).*\\.[A-Za-z]{2,8}");
  }

  /** Which of some words a key holds, in any letter case; empty if it holds something else. */
  Optional<String> word(String key, List<String> words) {
    return word(table.entries().get(key), words);
  }

  /** One of some words, or the first after noting a problem. */
  String choice(String key, List<String> words) {
    return choice(key, require(key, "one of " + String.join(", ", words)), words);
  }

  /** The same among an enum's constants, whose names are written in lower case. */
  <E extends Enum<E>> E choice(String key, Class<E> type) {
    List<String> names =
        Stream.of(type.getEnumConstants()).map(one -> one.name().toLowerCase(Locale.ROOT)).toList();
    return type.getEnumConstants()[names.indexOf(choice(key, names))];
  }

  List<String> choices(String key, List<String> words) {
    return words(key, words).stream().distinct().toList();
  }

  /** A list of some words, in which a word may stand more than once. */
  List<String> words(String key, List<String> words) {
    return items(key, "a list such as [\"" + words.get(0) + "\"]").stream()
        .map(item -> choice(key, item, words))
        .toList();
  }

  /** A list of texts. */
  List<String> texts(String key) {
    List<String> texts = new ArrayList<>();
    for (TomlNode item : items(key, "a list of names in quotes")) {
      if (item instanceof TomlNode.Scalar scalar && scalar.value() instanceof String text) {
        texts.add(text);
      } else {
        wrongType(key, item, "a name in quotes");
      }
    }
    return texts;
  }

  /** A number, or an expression in the constants. A bad value is read as 1. */
  double number(String key, Range range) {
    return number(key, require(key, range.words()), range);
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
    return items(key, "a list of numbers in [ ]").stream()
        .map(item -> number(key, item, range))
        .toList();
  }

  /** The size of the unit that a key names. It is empty if the key is left out or refused. */
  OptionalDouble unit(String key, Dimension dimension) {
    if (!has(key)) {
      return OptionalDouble.empty();
    }
    String name = text(key);
    if (dimension.size(name).isEmpty()) {
      refuse(
          key,
          "unknown unit \""
              + Spelling.shorten(name)
              + "\"; "
              + Spelling.suggest(name, dimension.symbols));
    }
    return dimension.size(name);
  }

  /** A number or an expression in the given names. If it is constant, it must lie in the range. */
  Expression field(String key, Map<String, Expression> names, Range range) {
    return field(key, require(key, "a number or an expression"), names, range);
  }

  /** The shape that the key {@code region} gives on a grid. */
  Region region(Grid grid) {
    return new Region(field("region", reading.names(grid.axisNames(), false), Range.ANY).profile());
  }

  /** A list of fields, whatever its length. */
  List<Expression> fields(String key, Map<String, Expression> names) {
    return items(key, "a list in [ ] with one entry for each axis").stream()
        .map(item -> field(key, item, names, Range.ANY))
        .toList();
  }

  /** A list with one field for each axis. */
  List<Expression> vector(String key, Map<String, Expression> names, int dimensions) {
    List<TomlNode> items = items(key, "a list in [ ] with one entry for each axis");
    if (items.size() == dimensions) {
      return items.stream().map(item -> field(key, item, names, Range.ANY)).toList();
    } else if (table.entries().get(key) instanceof TomlNode.Items) {
      refuse(
          key,
          "the list has %s entries but the grid is %sD; give one for each axis"
                  .formatted(items.size(), dimensions)
              + (items.size() > dimensions ? ", and write 0.5 rather than a decimal comma" : ""));
    }
    return Collections.nCopies(dimensions, Expression.constant(0));
  }

  /** A place on a grid, with a number for each axis. */
  Point point(String key, Grid grid) {
    return Point.of(
        vector(key, reading.constants, grid.dimensions()).stream()
            .map(entry -> entry.at(0, 0, 0, 0))
            .toList());
  }

  private String choice(String key, @Nullable TomlNode node, List<String> words) {
    Optional<String> word = word(node, words);
    if (word.isEmpty()
        && node instanceof TomlNode.Scalar scalar
        && scalar.value() instanceof String text) {
      refuse(
          key,
          "unknown choice \"" + Spelling.shorten(text) + "\"; " + Spelling.suggest(text, words));
    } else if (word.isEmpty()) {
      wrongType(key, node, "one of " + String.join(", ", words));
    }
    return word.orElse(words.get(0));
  }

  private static Optional<String> word(@Nullable TomlNode node, List<String> words) {
    return node instanceof TomlNode.Scalar scalar && scalar.value() instanceof String text
        ? words.stream().filter(text.strip()::equalsIgnoreCase).findFirst()
        : Optional.empty();
  }

  private double number(String key, @Nullable TomlNode node, Range range) {
    return field(key, node, reading.constants, range).at(0, 0, 0, 0);
  }

  private Expression field(
      String key, @Nullable TomlNode node, Map<String, Expression> names, Range range) {
    Object value = node instanceof TomlNode.Scalar scalar ? scalar.value() : null;
    try {
      Expression field =
          value instanceof Number number
              ? Expression.constant(number.doubleValue())
              : value instanceof String text
                  ? ExpressionParser.parse(text, names, reading.used::add)
                  : null;
      if (field == null) {
        wrongType(key, node, "a number, or an expression in quotes");
      } else if (!field.isConstant()
          || (Double.isFinite(field.at(0, 0, 0, 0)) && range.allows().test(field.at(0, 0, 0, 0)))) {
        return field.compiled();
      } else {
        refuse(
            key,
            "the value is %s; make it %s"
                .formatted(value instanceof Long ? value : field.at(0, 0, 0, 0), range.words()));
      }
    } catch (TextException e) {
      refuse(key, String.valueOf(e.getMessage()));
    }
    return Expression.constant(1);
  }

  private List<TomlNode> items(String key, String wanted) {
    TomlNode node = require(key, wanted);
    if (node instanceof TomlNode.Items list) {
      return list.items();
    }
    wrongType(key, node, wanted);
    return List.of();
  }

  private @Nullable TomlNode require(String key, String wanted) {
    if (!has(key) && !broken) {
      refuse(key, "this key is missing; add it, with " + wanted);
    }
    return table.entries().get(key);
  }

  private void wrongType(String key, @Nullable TomlNode node, String wanted) {
    if (node != null) {
      refuse(key, "found " + node.describe() + "; write " + wanted);
    }
  }

  private TomlNode node(Object value) {
    return value instanceof List<?> list
        ? new TomlNode.Items(list.stream().map(this::node).toList(), table.origin())
        : new TomlNode.Scalar(value, table.origin());
  }
}
