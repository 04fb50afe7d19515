package bohm.elliptic;

import org.jspecify.annotations.Nullable;

/**
 * Two arrays in a block's layout that belong to the {@link Newton} solver, which needs them only
 * while it solves. In between it lends them to one borrower at a time, to save memory.
 */
public final class Scratch {
  private final double[] first;
  private final double[] second;
  private @Nullable Loan open;

  Scratch(double[] first, double[] second) {
    this.first = first;
    this.second = second;
  }

  /** Lends both arrays, with any finite contents. They must be left finite. */
  public Loan lend() {
    requireReturned();
    open = new Loan();
    return open;
  }

  void requireReturned() {
    if (open != null) {
      throw new IllegalStateException("the solver's arrays are still on loan");
    }
  }

  /** The use of the arrays until it is closed. No solve and no other loan can start before that. */
  public final class Loan implements AutoCloseable {
    private Loan() {}

    public double[] first() {
      requireOpen();
      return first;
    }

    public double[] second() {
      requireOpen();
      return second;
    }

    @Override
    public void close() {
      requireOpen();
      open = null;
    }

    private void requireOpen() {
      if (open != this) {
        throw new IllegalStateException("the loan has ended");
      }
    }
  }
}
