package bohm.cli;

import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What a command knows of its process.
 *
 * @param interactive whether the output is a terminal
 * @param ownsProcess whether it may catch signals; false when called from a test
 */
record Context(
    PrintStream out,
    PrintStream err,
    Map<String, String> environment,
    List<String> arguments,
    boolean interactive,
    boolean ownsProcess) {
  static final String OUT_OF_MEMORY =
      "out of memory; use fewer cells or particles, or more nodes, or raise the heap with BOHM_JAVA_OPTS=-Xmx16g";

  void println(String line) {
    out.println(line);
  }

  void printf(String format, Object... values) {
    out.printf(Locale.ROOT, format, values);
  }

  /** Prints each line of a message as an error. */
  void error(String message) {
    message.lines().forEach(line -> err.println("error: " + line));
  }

  /** Reports an unexpected failure, with its stack trace if BOHM_TRACE is set. */
  void crash(Throwable failure) {
    // A class that ran out of memory while it was initialised tells so only in a message.
    if (Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .anyMatch(cause -> cause.toString().contains("OutOfMemoryError"))) {
      error(OUT_OF_MEMORY);
    } else {
      error(
          "unexpected failure: "
              + failure
              + "; this is a bug in Bohm, so please report it, with the output that BOHM_TRACE=1 adds");
    }
    if (environment.containsKey("BOHM_TRACE")) {
      failure.printStackTrace(err);
    }
  }

  /** The command that starts Bohm in a new process, with 1 / sharing of this one's heap. */
  List<String> self(int sharing) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-agent") && !option.startsWith("-javaagent"))
        .forEach(command::add);
    command.add("-Xmx" + Math.max(128, (Runtime.getRuntime().maxMemory() / sharing) >> 20) + "m");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    return command;
  }

  /** Whether this process belongs to a SLURM job with tasks. */
  boolean isInJob() {
    return environment.containsKey("SLURM_NTASKS");
  }

  /** The launcher script, which a job or another launcher must call by its full path. */
  String launcher() {
    return System.getProperty("bohm.launcher", "bohm");
  }
}
