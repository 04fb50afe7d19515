package bohm.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs ranks as threads of this process, over MPJ Express's multicore device.
 *
 * <p>MPJ keeps a rank's state in static fields, and the device's too, and can start only once. So
 * each run loads the device afresh, and each rank loads the layers above it.
 */
public final class ThreadRanks {
  /** The classes that the device and the ranks exchange, which must be loaded only once. */
  private static final Set<String> SHARED =
      Set.of(
          "mpi.MPIException",
          "mpjdev.CompletionHandler",
          "mpjdev.Constants",
          "mpjdev.MPJDevException",
          "mpjdev.Request",
          "mpjdev.Request$WaitanyQue",
          "mpjdev.Status");

  private final int size;
  private final SharedWork sharedWork;
  private final ClassLoader device;
  private final List<Semaphore> posted;
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();

  private ThreadRanks(int size, SharedWork sharedWork) {
    this.sharedWork = sharedWork;
    this.size = size;
    posted = Stream.generate(() -> new Semaphore(0)).limit(size).toList();
    device =
        new IsolatingLoader(
            ThreadRanks.class.getClassLoader(),
            name -> name.matches("(mpi|mpjdev|mpjbuf|xdev)\\..*"));
  }

  /** Runs the body on every rank and returns rank 0's result, or throws the first failure. */
  public static <T> T run(int size, Function<World, T> body) {
    return run(size, false, body);
  }

  /** The same, and perhaps with the cores that have no rank in the ranks' {@link SharedWork}. */
  public static <T> T run(int size, boolean spareCores, Function<World, T> body) {
    SharedWork sharedWork =
        new SharedWork(size, spareCores && size < Runtime.getRuntime().availableProcessors());
    return size == 1
        ? body.apply(new World(new SingleRank(), sharedWork))
        : new ThreadRanks(size, sharedWork).run(body);
  }

  private <T> T run(Function<World, T> body) {

    CompletableFuture<Void> ready = new CompletableFuture<>();
    try {
      List<CompletableFuture<T>> results = MpjOutputFilter.of(() -> startAll(body, ready));
      ready.complete(null);
      CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new)).join();
      return results.get(0).join();
    } catch (CompletionException e) {
      throw unchecked(firstFailure.get(), e);
    }
  }

  /** A rank's original exception if it is unchecked, and otherwise its wrapper. */
  static RuntimeException unchecked(@Nullable Throwable failure, CompletionException wrapped) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException unchecked ? unchecked : wrapped;
  }

  /**
   * Returns the ranks' results to come, once every rank has its session, or one has failed to get
   * it.
   */
  private <T> List<CompletableFuture<T>> startAll(
      Function<World, T> body, CompletableFuture<Void> ready) {
    List<CompletableFuture<T>> results = new ArrayList<>();
    List<CompletableFuture<Session>> sessions =
        Stream.generate(CompletableFuture<Session>::new).limit(size).toList();
    for (int r = 0; r < size; r++) {
      int rank = r;
      CompletableFuture<T> result = new CompletableFuture<>();
      results.add(result);
      Runnable work =
          () -> {
            try {
              Session session = open(rank);
              sessions.get(rank).complete(session);
              ready.join();
              result.complete(body.apply(new World(session.endpoint(0, 1), sharedWork)));
            } catch (Throwable failure) {
              // A rank that waits for a message, now or later, throws when it is interrupted.
              if (firstFailure.compareAndSet(null, failure)) {
                threads.forEach(Thread::interrupt);
              }
              sessions.forEach(session -> session.completeExceptionally(failure));
              result.completeExceptionally(failure);
            }
          };
      Thread thread = new Thread(group(rank), work, "rank-" + rank);
      thread.setDaemon(true);
      threads.add(thread);
    }
    threads.forEach(Thread::start);
    sessions.forEach(CompletableFuture::join);
    return results;
  }

  /** The device knows a rank by its thread group. */
  private ThreadGroup group(int rank) {
    try {
      return (ThreadGroup)
          device
              .loadClass("xdev.smpdev.SMPDevProcess")
              .getConstructor(String.class)
              .newInstance("rank-" + rank);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("MPJ Express is not on the class path", e);
    }
  }

  private Session open(int rank) throws ReflectiveOperationException {
    String session = MpjSession.class.getName();
    ClassLoader own =
        new IsolatingLoader(
            device,
            name ->
                name.equals(session)
                    || (name.matches("(mpi|mpjdev)\\..*") && !SHARED.contains(name)));
    return (Session)
        own.loadClass(session).getConstructor(int.class, List.class).newInstance(rank, posted);
  }
}
