package bohm.sweep;

import bohm.config.CaseException;
import bohm.io.AtomicFiles;
import bohm.io.OutputException;
import bohm.io.Summary;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** A sweep's records as JSON, whose keys are their components' names in snake case. */
final class SweepJson {
  /**
   * The newest format of {@code sweep.json}, the points' files and {@code sweep.csv}. A file takes
   * the oldest that is read rightly: a plan with a target needs version 2, and one with
   * requirements or a point on a finer grid version 3.
   */
  static final int FORMAT = 3;

  private SweepJson() {}

  static void write(Path file, Record contents) {
    JsonObject tree = new JsonObject();
    Goal goal = contents instanceof Manifest manifest ? manifest.plan().goal() : null;
    boolean newest =
        (goal != null && !goal.requirements().isEmpty())
            || (contents instanceof SweepPoint point && point.isFiner());
    tree.addProperty("format", newest ? FORMAT : goal != null && goal.target() != null ? 2 : 1);
    Summary.JSON.toJsonTree(contents).getAsJsonObject().asMap().forEach(tree::add);
    AtomicFiles.writeWithFolder(
        file, (Summary.JSON.toJson(tree) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Reads a record.
   *
   * @param cure what to do if the file is damaged
   */
  static <T extends Record> T read(Path file, Class<T> type, String cure) {
    try {
      JsonObject tree = Summary.JSON.fromJson(Files.readString(file), JsonObject.class);
      if (tree == null
          || !(tree.get("format") instanceof JsonPrimitive format && format.isNumber())) {
        throw new IOException("it has no format");
      } else if (format.getAsInt() > FORMAT) {
        throw new CaseException(
            "%s: this sweep is in format %s, and this Bohm reads those up to %s; use a newer Bohm"
                .formatted(file, format, FORMAT));
      } else if (!Arrays.stream(type.getRecordComponents())
          .allMatch(
              part ->
                  tree.has(part.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT)))) {
        throw new IOException("a key is missing");
      }
      return Summary.JSON.fromJson(tree, type);
    } catch (IOException | JsonParseException e) {
      throw OutputException.reading(file, e, cure);
    }
  }
}
