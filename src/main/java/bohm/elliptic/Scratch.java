package bohm.elliptic;

import bohm.grid.Block;
import org.jspecify.annotations.Nullable;

/**
 * Two arrays in a block's layout that the {@link Newton} solver needs only while it solves. In
 * between they are lent to one borrower at a time, to save memory.
 */
public final class Scratch {
  final double[] first;
  final double[] second;
  private @Nullable Loan open;

  public Scratch(Block block) {
    first = block.doubles();
    second = block.doubles();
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
