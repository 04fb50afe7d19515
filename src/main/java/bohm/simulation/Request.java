package bohm.simulation;

import bohm.config.Case;
import bohm.io.RunDirectory;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What one command asks of a run.
 *
 * @param transport the name that the summary gives it
 * @param sharingMemory how many ranks draw on the memory that this process may use
 */
public record Request(
    Case input,
    RunDirectory directory,
    Mode mode,
    Stops stops,
    String transport,
    int sharingMemory,
    RunListener listener) {
  /** This request for another form of its case. */
  Request with(Case other, Mode otherMode) {
    return new Request(other, directory, otherMode, stops, transport, sharingMemory, listener);
  }

  /** What to do with the output directory. */
  public enum Mode {
    NEW,
    REPLACE,
    RESUME
  }

  /**
   * Reasons to stop before the end. Times count from {@code startNanos}, and are infinite if unset.
   *
   * @param maxSteps the steps that this command may take
   * @param deadlineSeconds when the process will be killed, so that the run must be saved before
   * @param signal the name of a signal that this process has received, if any
   * @param warmUpSteps the first steps, which the summary's timing leaves out
   */
  public record Stops(
      long maxSteps,
      double maxWallSeconds,
      double deadlineSeconds,
      Supplier<Optional<String>> signal,
      long startNanos,
      long warmUpSteps) {
    /** A run to the end, starting now. */
    public static Stops none() {
      return new Stops(
          Long.MAX_VALUE,
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          Optional::empty,
          System.nanoTime(),
          0);
    }

    double elapsedSeconds() {
      return (double) (System.nanoTime() - startNanos) * 1e-9;
    }
  }
}
