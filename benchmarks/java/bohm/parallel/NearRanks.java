package bohm.parallel;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Two ranks of one process, joined as those of a larger job are. */
public final class NearRanks {
  private NearRanks() {}

  public static <T> T run(Function<World, T> body) {
    Mailboxes mailboxes = new Mailboxes(2);
    CompletableFuture<T> second =
        CompletableFuture.supplyAsync(
            () -> body.apply(new World(mailboxes.end(new Alone(1)))),
            task -> new Thread(task).start());
    T first = body.apply(new World(mailboxes.end(new Alone(0))));
    second.join();
    return first;
  }

  private record Alone(int rank) implements Communicator {
    @Override
    public int size() {
      return 2;
    }

    @Override
    public void post(List<Message> sends, List<Message> receives) {
      throw new IllegalStateException("there is no other process");
    }

    @Override
    public void await() {}
  }
}
