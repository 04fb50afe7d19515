package bohm.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to one table of a case. A bad value is noted and a stand-in returned, so that
 * reading goes on. Defaults are written into the table, which thus becomes the resolved case.
 */
final class Section {
  /** The values that a number may take, and how to say so. */
  record Range(DoublePredicate allows, String words) {
    static final Range ANY = new Range(value -> true, "a finite number");
    static final Range POSITIVE = new Range(value -> value > 0, "a number above 0");
    static final Range NOT_NEGATIVE =
        new Range(value -> value >= 0, "a finite number of at least 0");

    static Range whole(int least, int most) {
      return new Range(
          value -> value >= least && value <= most && value == Math.rint(value),
          "a whole number from " + least + " to " + most);
    }
  }

  final Reading reading;
  private final Node.Table table;
  private final String prefix;

  /** Whether the table itself was refused, in which case what it lacks is no news. */
  private final boolean broken;

  Section(Reading reading, Node.Table table, String prefix, boolean broken) {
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
            + Node.shorten(key)
            + ": "
            + problem);
  }

  /** Notes a problem with a key that has been read, by its whole path. */
  void refuseAt(String path, String problem) {
    reading.problems.add(
        reading.origins.getOrDefault(path, table.origin()) + ": " + path + ": " + problem);
  }

  /** A table within this one, empty if it is left out. */
  Section section(String key) {
    Node node = table.entries().computeIfAbsent(key, name -> new Node.Table(table.origin()));
    if (node instanceof Node.Table inner) {
      return new Section(reading, inner, prefix + key + ".", broken);
    }
    wrongType(key, node, prefix.isEmpty() ? "a table, [" + key + "]" : "a table, { key = value }");
    return new Section(reading, new Node.Table(node.origin()), prefix + key + ".", true);
  }

  /** The tables of a {@code [[key]]} list, known in messages by their names. */
  List<Section> sections(String key, int most) {
    Node node = table.entries().getOrDefault(key, new Node.Items(List.of(), ""));
    if (!(node instanceof Node.Items list)
        || !list.items().stream().allMatch(Node.Table.class::isInstance)) {
      refuse(key, "expected a list of tables; start each with [[" + key + "]], in double brackets");
      return List.of();
    } else if (list.items().size() > most) {
      refuse(key, "there are more than the limit of " + most + "; join or remove some");
      return List.of();
    }
    List<Section> sections = new ArrayList<>();
    for (Node item : list.items()) {
      Node.Table inner = (Node.Table) item;
      Object name =
          inner.entries().get("name") instanceof Node.Scalar scalar
              ? scalar.value()
              : sections.size();
      reading.origins.put(key + "." + name, inner.origin());
      sections.add(
          new Section(reading, inner, key + "." + name + ".", false).allow(Schema.keys(key)));
    }
    return sections;
  }

  /**
   * Whether there is a table under a key, for which true stands for an empty one and false for
   * none.
   */
  boolean wants(String key) {
    if (table.entries().get(key) instanceof Node.Scalar scalar
        && scalar.value() instanceof Boolean wanted) {

      table.entries().compute(key, (name, node) -> wanted ? new Node.Table(scalar.origin()) : null);
    }
    return has(key);
  }

  /** Gives a key another value in the resolved case. */
  void replace(String key, String value) {
    table.entries().computeIfPresent(key, (name, old) -> new Node.Scalar(value, old.origin()));
  }

  /** Gives a key a value unless it has one. */
  Section withDefault(String key, Object value) {
    table.entries().putIfAbsent(key, node(value));
    return this;
  }

  String text(String key) {
    Node node = require(key, "some text");
    if (node instanceof Node.Scalar scalar
        && (scalar.value() instanceof String || scalar.value() instanceof Number)) {
      String text = scalar.value().toString();
      if (text.indexOf(CaseText.UNREADABLE) >= 0) {
        refuse(
            key,
            "the text is in a legacy code page, and which one cannot be told; save the file as UTF-8");
      }
      return text;
    }
    wrongType(key, node, "text in quotes");
    return "";
  }

  /** Whether a key holds text that ends as a file's name does, and as no expression can. */
  boolean namesFile(String key) {
    return table.entries().get(key) instanceof Node.Scalar scalar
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

  List<String> choices(String key, List<String> words) {
    return words(key, words).stream().distinct().toList();
  }

  /** The same, in which a word may stand more than once. */
  List<String> words(String key, List<String> words) {
    return items(key, "a list such as [\"" + words.get(0) + "\"]").stream()
        .map(item -> choice(key, item, words))
        .toList();
  }

  /** A number, or an expression in the constants. One stands in for a bad value. */
  double number(String key, Range range) {
    return number(key, require(key, range.words()), range);
  }

  OptionalDouble optionalNumber(String key, Range range) {
    return has(key) ? OptionalDouble.of(number(key, range)) : OptionalDouble.empty();
  }

  List<Double> numbers(String key, Range range) {
    return items(key, "a list of numbers in [ ]").stream()
        .map(item -> number(key, item, range))
        .toList();
  }

  /** A number or an expression in the given names. If it is constant, it must lie in the range. */
  Expression field(String key, Map<String, Expression> names, Range range) {
    return field(key, require(key, "a number or an expression"), names, range);
  }

  /** A list of fields, whatever its length. */
  List<Expression> fields(String key, Map<String, Expression> names) {
    return items(key, "a list in [ ] with one entry for each axis").stream()
        .map(item -> field(key, item, names, Range.ANY))
        .toList();
  }

  /** A list with one field for each axis. */
  List<Expression> vector(String key, Map<String, Expression> names, int dimensions) {
    List<Node> items = items(key, "a list in [ ] with one entry for each axis");
    if (items.size() == dimensions) {
      return items.stream().map(item -> field(key, item, names, Range.ANY)).toList();
    } else if (table.entries().get(key) instanceof Node.Items) {
      refuse(
          key,
          "the list has "
              + items.size()
              + " entries but the grid is "
              + dimensions
              + "D; give one for each axis"
              + (items.size() > dimensions ? ", and write 0.5 rather than a decimal comma" : ""));
    }
    return Collections.nCopies(dimensions, Expression.constant(0));
  }

  private String choice(String key, @Nullable Node node, List<String> words) {
    Optional<String> word = word(node, words);
    if (word.isEmpty()
        && node instanceof Node.Scalar scalar
        && scalar.value() instanceof String text) {
      refuse(
          key, "unknown choice \"" + Node.shorten(text) + "\"; " + Spelling.suggest(text, words));
    } else if (word.isEmpty()) {
      wrongType(key, node, "one of " + String.join(", ", words));
    }
    return word.orElse(words.get(0));
  }

  private static Optional<String> word(@Nullable Node node, List<String> words) {
    return node instanceof Node.Scalar scalar && scalar.value() instanceof String text
        ? words.stream().filter(text.strip()::equalsIgnoreCase).findFirst()
        : Optional.empty();
  }

  private double number(String key, @Nullable Node node, Range range) {
    return field(key, node, reading.constants, range).at(0, 0, 0, 0);
  }

  private Expression field(
      String key, @Nullable Node node, Map<String, Expression> names, Range range) {
    Object value = node instanceof Node.Scalar scalar ? scalar.value() : null;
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
        return field.isConstant() ? field : new Compiled(field);
      } else {
        refuse(
            key,
            "the value is "
                + (value instanceof Long ? value : field.at(0, 0, 0, 0))
                + "; make it "
                + range.words());
      }
    } catch (CaseException e) {
      refuse(key, String.valueOf(e.getMessage()));
    }
    return Expression.constant(1);
  }

  private List<Node> items(String key, String wanted) {
    Node node = require(key, wanted);
    if (node instanceof Node.Items list) {
      return list.items();
    }
    wrongType(key, node, wanted);
    return List.of();
  }

  private @Nullable Node require(String key, String wanted) {
    if (!has(key) && !broken) {
      refuse(key, "this key is missing; add it, with " + wanted);
    }
    return table.entries().get(key);
  }

  private void wrongType(String key, @Nullable Node node, String wanted) {
    if (node != null) {
      refuse(key, "found " + node.describe() + "; write " + wanted);
    }
  }

  private Node node(Object value) {
    return value instanceof List<?> list
        ? new Node.Items(list.stream().map(this::node).toList(), table.origin())
        : new Node.Scalar(value, table.origin());
  }
}
