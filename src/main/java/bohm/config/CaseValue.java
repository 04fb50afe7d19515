package bohm.config;

import bohm.data.Dimension;
import bohm.expression.Expression;
import bohm.expression.ExpressionParser;
import bohm.text.Spelling;
import bohm.text.TextDecoder;
import bohm.text.TextException;
import bohm.text.TomlNode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a key holds, or one item of its list, to be read as some type. A bad value is noted as a
 * problem, and a placeholder is returned, so that reading goes on.
 *
 * @param node null if the key is left out
 */
record CaseValue(Section table, String key, @Nullable TomlNode node) {

  /** The text, number or boolean that it is, if any. */
  @Nullable Object scalar() {
    return node instanceof TomlNode.Scalar scalar ? scalar.value() : null;
  }

  /** This value, which is reported if it is left out. */
  CaseValue required(String wanted) {
    if (node == null) {
      table.reject(key, "this key is missing; add it, with " + wanted);
    }
    return this;
  }

  String text() {
    if (!(scalar() instanceof String || scalar() instanceof Number)) {
      required("some text").wrongType("text in quotes");
      return "";
    }
    String text = String.valueOf(scalar());
    if (text.indexOf(TextDecoder.UNREADABLE) >= 0) {
      table.reject(
          key,
          "the text is in a legacy code page, and which one cannot be told; save the file as UTF-8");
    }
    return text;
  }

  Optional<String> word(List<String> words) {
    return scalar() instanceof String text
        ? words.stream().filter(text.strip()::equalsIgnoreCase).findFirst()
        : Optional.empty();
  }

  String choice(List<String> words) {
    String wanted = "one of " + String.join(", ", words);
    if (!(scalar() instanceof String text)) {
      required(wanted).wrongType(wanted);
    } else if (word(words).isEmpty()) {
      table.reject(key, unknown("choice", text, words));
    }
    return word(words).orElse(words.get(0));
  }

  OptionalDouble unit(Dimension dimension) {
    String name = text();
    if (dimension.size(name).isEmpty()) {
      table.reject(key, unknown("unit", name, dimension.symbols));
    }
    return dimension.size(name);
  }

  double number(Range range) {
    return required(range.words()).field(table.reading.constants, range).at(0, 0, 0, 0);
  }

  Expression field(Map<String, Expression> names, Range range) {
    try {
      Expression field =
          scalar() instanceof Number number
              ? Expression.constant(number.doubleValue())
              : scalar() instanceof String text
                  ? ExpressionParser.parse(text, names, table.reading.used::add)
                  : null;
      if (field == null) {
        wrongType("a number, or an expression in quotes");
      } else if (!field.isConstant() || range.holds(field.at(0, 0, 0, 0))) {
        return field.compiled();
      } else {
        Object value = scalar() instanceof Long ? scalar() : field.at(0, 0, 0, 0);
        table.reject(key, "the value is %s; make it %s".formatted(value, range.words()));
      }
    } catch (TextException e) {
      table.reject(key, String.valueOf(e.getMessage()));
    }
    return Expression.constant(1);
  }

  List<CaseValue> items(String wanted) {
    if (node instanceof TomlNode.Items list) {
      return list.items().stream().map(item -> new CaseValue(table, key, item)).toList();
    }
    required(wanted).wrongType(wanted);
    return List.of();
  }

  List<Expression> vector(Map<String, Expression> names, Range range, int fewest, int most) {
    List<CaseValue> items = items("a list in [ ] with one entry for each axis");
    if (node instanceof TomlNode.Items && items.size() != fewest && items.size() != most) {
      String comma = items.size() > most ? ", and write 0.5 rather than a decimal comma" : "";
      table.reject(
          key,
          "the list has %s entries; give %s, one for each axis%s"
              .formatted(items.size(), fewest == most ? most : fewest + " or " + most, comma));
    }
    List<Expression> fields = items.stream().map(item -> item.field(names, range)).toList();
    return table.isSound(key) ? fields : Collections.nCopies(fewest, Expression.constant(0));
  }

  void wrongType(String wanted) {
    if (node != null) {
      table.reject(key, "found " + node.describe() + "; write " + wanted);
    }
  }

  private static String unknown(String kind, String name, List<String> known) {
    return "unknown "
        + kind
        + " \""
        + Spelling.shorten(name)
        + "\"; "
        + Spelling.suggest(name, known);
  }
}
