package bohm.cli;

import java.util.concurrent.Callable;

/** One of the commands of {@code bohm}, whose call returns the exit code. */
abstract class Subcommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // Main sets it before the call.
  Context context;
}
