package bohm.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Ranks as threads joined by queues, for tests of the layers above the transports. */
public final class QueueRanks {
  private QueueRanks() {}

  /** Runs the body on every rank, and returns the results in rank order or the first failure. */
  public static <T> List<T> run(int size, Function<World, T> body) {
    return run(size, 1, body);
  }

  /** The same, as if some ranks in a row shared a process. */
  public static <T> List<T> run(int size, int ranksAProcess, Function<World, T> body) {
    List<BlockingQueue<byte[]>> queues = new ArrayList<>();
    for (int i = 0; i < size * size; i++) {
      queues.add(new LinkedBlockingQueue<>());
    }
    var pool = Executors.newFixedThreadPool(size);
    try {
      var done = new ExecutorCompletionService<T>(pool);
      List<Future<T>> futures = new ArrayList<>();
      SharedWork sharedWork = null;
      for (int rank = 0; rank < size; rank++) {
        sharedWork = rank % ranksAProcess == 0 ? new SharedWork(ranksAProcess, false) : sharedWork;
        World world =
            new World(new End(rank, size, ranksAProcess, queues, new ArrayList<>()), sharedWork);
        futures.add(done.submit(() -> body.apply(world)));
      }
      for (int rank = 0; rank < size; rank++) {
        done.take().get();
      }
      List<T> results = new ArrayList<>();
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }

  private record End(
      int rank,
      int size,
      int ranksAProcess,
      List<BlockingQueue<byte[]>> queues,
      List<Message> awaited)
      implements Communicator {
    @Override
    public void post(List<Message> sends, List<Message> receives) {
      for (Message message : sends) {
        queues
            .get(rank * size + message.peer())
            .add(Arrays.copyOf(message.bytes(), message.length()));
      }
      awaited.clear();
      awaited.addAll(receives);
    }

    @Override
    public void await() {
      for (Message message : awaited) {
        try {
          byte[] bytes = queues.get(message.peer() * size + rank).poll(2, TimeUnit.MINUTES);
          if (bytes == null || bytes.length != message.length()) {
            throw new IllegalStateException(
                "rank " + rank + " is out of step with " + message.peer());
          }
          System.arraycopy(bytes, 0, message.bytes(), 0, bytes.length);
        } catch (InterruptedException e) {
          throw new IllegalStateException(e);
        }
      }
    }
  }
}
