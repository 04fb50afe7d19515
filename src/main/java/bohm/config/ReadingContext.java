package bohm.config;

import bohm.expression.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What reading one case has found so far. Problems are collected, so that all are reported at once.
 */
final class ReadingContext {
  final InputFiles inputs;
  final List<String> problems = new ArrayList<>();

  /** The paths of the keys whose values could not be read, and were replaced by placeholders. */
  final Set<String> unread = new HashSet<>();

  /** Where each key that was read stands, by its dotted path. */
  final Map<String, String> origins = new HashMap<>();

  final Map<String, Expression> constants = new LinkedHashMap<>();

  /** The names that some expression uses. */
  final Set<String> used = new HashSet<>();

  /** The case's format, which decides each default that has changed: see {@link Schema#FORMAT}. */
  int format = Schema.FORMAT;

  /** Whether the case says {@code beam = false}. */
  boolean declinesRays;

  /** Whether it asks for the steady state. */
  boolean steady;

  ReadingContext(InputFiles inputs) {
    this.inputs = inputs;
  }

  /** The names that an expression may use: the constants and the coordinates. */
  Map<String, Expression> names(List<String> coordinates) {
    Map<String, Expression> names = new HashMap<>(constants);
    for (int d = 0; d < coordinates.size(); d++) {
      names.put(coordinates.get(d), Expression.variable(d));
    }

    return names;
  }
}
