package bohm.parallel;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/**
 * Hides the stack trace that MPJ Express prints at start-up when it finds no configuration file.
 */
final class MpjOutputFilter {
  private MpjOutputFilter() {}

  static synchronized <T> T of(Supplier<T> start) {
    PrintStream usual = System.err;
    System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    try {
      return start.get();
    } finally {
      System.setErr(usual);
    }
  }
}
