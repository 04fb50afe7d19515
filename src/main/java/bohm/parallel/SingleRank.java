package bohm.parallel;

import java.util.List;

/** The communicator of a run on one rank, which needs no transport. */
public final class SingleRank implements Communicator {
  @Override
  public int rank() {
    return 0;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public void post(List<Message> sends, List<Message> receives) {
    if (!sends.isEmpty() || !receives.isEmpty()) {
      throw new IllegalArgumentException("a single rank has no peers");
    }
  }

  @Override
  public void await() {}
}
