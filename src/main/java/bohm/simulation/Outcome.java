package bohm.simulation;

import bohm.model.Labelled;

/** How a run ended, and why. Every rank gets the same. */
public record Outcome(Status status, String reason) {
  public static final Outcome FINISHED = new Outcome(Status.FINISHED, "");

  public static Outcome failed(String reason) {
    return new Outcome(Status.FAILED, reason);
  }

  /** The ways to end, with the exit code of each. */
  public enum Status implements Labelled {
    FINISHED(0),
    FAILED(1),
    /** The input was bad, and nothing was written. */
    REFUSED(2),
    /** It can be resumed. The code is EX_TEMPFAIL. */
    STOPPED(75);

    private final int exitCode;

    Status(int exitCode) {
      this.exitCode = exitCode;
    }

    public int exitCode() {
      return exitCode;
    }
  }
}
