package bohm.cad;

import bohm.text.Numbers;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A file that gives no valid shape. The message has the cause, the place and the cure. */
public final class CadException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int line;

  CadException(String problem) {
    this(0, problem);
  }

  CadException(int line, String problem) {
    super(problem);
    this.line = line;
  }

  /** The message after the file's name, and its line if one is at fault. */
  public String in(String file) {
    return file + (line > 0 ? ":" + line : "") + ": " + getMessage();
  }

  /** A point as messages give it, in the file's own units. */
  static String place(double... coordinates) {
    return Arrays.stream(coordinates)
        .mapToObj(value -> Numbers.of(value, 6))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
