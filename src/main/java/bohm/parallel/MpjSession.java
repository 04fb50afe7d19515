package bohm.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import mpi.MPI;
import mpi.Request;

/**
 * A session on any of MPJ Express's devices. Only its non-blocking byte messages are used: its
 * blocking sends deadlock in pairs, and its object messages deserialise whatever arrives.
 *
 * <p>This is the one class that touches {@code mpi.*}, whose state is static. With {@link
 * ThreadRanks} each rank loads its own copy, while the kernels are loaded and compiled once.
 */
public final class MpjSession implements Session, Communicator {
  /**
   * Longer messages go in pieces: MPJ's buffers are pooled by powers of two, and overflow at 256
   * MB.
   */
  static final int PIECE_BYTES = (1 << 20) - 1024;

  /** A blocked thread wakes slowly, so a rank polls for this long first. Most waits end sooner. */
  private static final long POLLING_NANOS = 5_000_000;

  /** After this long, polling yields the core so that the JIT compiler can run. */
  private static final long SPINNING_NANOS = 100_000;

  /** Whether to poll before blocking, as thread ranks do if each has its own core. */
  private final boolean spins;

  private final int rank;
  private final int size;
  private final List<Request> pending = new ArrayList<>();
  private final ThreadEndpoint endpoint;

  /**
   * With thread ranks, for each the signal that a peer has posted a message. The multicore device's
   * own wait takes a spurious wake-up for the message, so it must never have to block.
   */
  private final List<Semaphore> posted;

  /** Collective. Starts a device between processes. */
  MpjSession(int rank, String configuration, String device) {
    this(rank, configuration, device, List.of());
  }

  /** Collective. Starts the multicore device, with the same signals on all ranks. */
  public MpjSession(int rank, List<Semaphore> posted) {
    this(rank, Integer.toString(posted.size()), "smpdev", posted);
  }

  private MpjSession(int rank, String configuration, String device, List<Semaphore> posted) {
    this.posted = posted;
    MPI.Init(new String[] {Integer.toString(rank), configuration, device});
    this.rank = MPI.COMM_WORLD.Rank();
    size = MPI.COMM_WORLD.Size();
    endpoint = new ThreadEndpoint(0, 1);
    spins = !posted.isEmpty() && size <= Runtime.getRuntime().availableProcessors();
  }

  private MpjSession(MpjSession shared, ThreadEndpoint endpoint) {
    this.endpoint = endpoint;
    spins = shared.spins;
    posted = shared.posted;
    rank = shared.rank * endpoint.threads() + endpoint.thread();
    size = shared.size * endpoint.threads();
  }

  @Override
  public Communicator endpoint(int thread, int threads) {
    return new MpjSession(this, new ThreadEndpoint(thread, threads));
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void post(List<Message> sends, List<Message> receives) {
    post(receives, false);
    post(sends, true);
  }

  @Override
  public void await() {
    for (int n = 0; n < pending.size(); n++) {
      await(pending.get(n));
    }
    pending.clear();
  }

  @Override
  public void finish() {
    MPI.Finalize();
  }

  /** MPJ's own Abort does nothing. A process rank ends the others by exiting. */
  @Override
  public void abort() {}

  private void post(List<Message> messages, boolean sending) {
    for (int n = 0; n < messages.size(); n++) {
      Message message = messages.get(n);
      for (int piece = 0, start = 0; start < message.length(); piece++, start += PIECE_BYTES) {
        int length = Math.min(PIECE_BYTES, message.length() - start);
        int peer = endpoint.process(message.peer());
        int tag =
            piece * endpoint.threads() * endpoint.threads() + endpoint.tag(message.peer(), sending);
        pending.add(
            sending
                ? MPI.COMM_WORLD.Isend(message.bytes(), start, length, MPI.BYTE, peer, tag)
                : MPI.COMM_WORLD.Irecv(message.bytes(), start, length, MPI.BYTE, peer, tag));
      }
      if (!posted.isEmpty() && posted.get(message.peer()).availablePermits() == 0) {
        posted.get(message.peer()).release();
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Yielding serves speed alone.
  private void await(Request request) {
    long start = System.nanoTime();
    while (spins && System.nanoTime() - start < POLLING_NANOS) {
      if (request.Test() != null) {
        return;
      }
      // Each poll takes the device's only lock, so a pause leaves it free for the sender.
      for (int spin = 0; spin < 32; spin++) {
        Thread.onSpinWait();
      }
      if (System.nanoTime() - start > SPINNING_NANOS) {
        Thread.yield();
      }
    }
    if (posted.isEmpty()) {
      request.Wait();
      return;
    }
    try {
      while (request.Test() == null) {
        posted.get(rank).acquire();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException("another rank has failed", e);
    }
  }
}
