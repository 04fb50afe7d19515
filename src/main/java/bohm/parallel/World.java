package bohm.parallel;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The ranks of a run, like an MPI communicator: messages, collective operations, and their cost. A
 * method marked "collective" must be called by every rank.
 */
public final class World {
  private static final int TASKS_AHEAD = 16;

  /** A broadcast goes in parts, so that it makes no second copy of a large file. */
  private static final int BYTES_A_PART = 1 << 18;

  public final Interruption interruption = new Interruption(this);

  private final Communicator communicator;
  private final AllReduce allReduce;
  private final SharedWork sharedWork;

  private long exchanges;
  private long messages;
  private long bytes;
  private long remoteBytes;
  private long reductions;
  private long exchangeNanos;
  private long reductionNanos;

  /** Wraps the end of a transport, for a rank that shares its work with no other thread. */
  public World(Communicator communicator) {
    this(communicator, new SharedWork(1, false));
  }

  /** The same for a rank that shares its work with the other threads of its process. */
  public World(Communicator communicator, SharedWork sharedWork) {
    this.sharedWork = sharedWork;
    this.communicator = communicator;
    allReduce = new AllReduce(communicator);
  }

  /** A world of one rank. */
  public static World single() {
    return new World(new SingleRank());
  }

  /** This rank's number, from zero. */
  public int rank() {
    return communicator.rank();
  }

  /** The number of ranks. */
  public int size() {
    return communicator.size();
  }

  /** How many consecutive ranks share a process. */
  public int ranksAProcess() {
    return communicator.ranksAProcess();
  }

  /** What this rank has communicated so far. */
  public Traffic traffic() {
    return new Traffic(
        exchanges, messages, bytes, remoteBytes, reductions, exchangeNanos, reductionNanos);
  }

  long communicationNanos() {
    return exchangeNanos + reductionNanos;
  }

  /**
   * Leaves some work to a free thread of this process. It is done by the end of the next {@link
   * #help}.
   */
  public void offer(Runnable work) {
    sharedWork.offer(work);
  }

  /**
   * Hands what a pure function gives for some items to a consumer, in their order. Free threads of
   * this process work ahead, on some items at a time, and this one does those that none has begun.
   */
  public <S, T> void map(
      List<S> items, int atATime, Function<S, T> function, Consumer<T> consumer) {
    Deque<FutureTask<List<T>>> ahead = new ArrayDeque<>();
    // An offer may stay open for long, so it must not hold on to a task and its results.
    Queue<Runnable> unbegun = new ConcurrentLinkedQueue<>();
    Runnable takeOne = () -> Optional.ofNullable(unbegun.poll()).ifPresent(Runnable::run);
    for (int next = 0; next < items.size() || !ahead.isEmpty(); ) {
      for (; next < items.size() && ahead.size() < TASKS_AHEAD; next += atATime) {
        List<S> some = items.subList(next, Math.min(items.size(), next + atATime));
        ahead.add(new FutureTask<>(() -> some.stream().map(function).toList()));
        unbegun.add(ahead.getLast());
        offer(takeOne);
      }
      while (!ahead.getFirst().isDone() && !unbegun.isEmpty()) {
        takeOne.run();
      }
      SharedWork.resultOf(ahead.remove()).forEach(consumer);
    }
  }

  /** Collective. Does the work that the ranks of this process offer, until none is left. */
  public void help() {
    exchangeNanos += sharedWork.help();
  }

  /** Starts every receive and send, and waits for all of them. */
  public void exchange(List<Message> sends, List<Message> receives) {
    if (sends.isEmpty() && receives.isEmpty()) {
      return;
    }

    long start = System.nanoTime();
    communicator.post(sends, receives);
    communicator.await();
    exchangeNanos += System.nanoTime() - start;
    exchanges++;
    messages += sends.size();
    for (int i = 0; i < sends.size(); i++) {
      Message message = sends.get(i);
      bytes += message.length();
      remoteBytes +=
          message.peer() / ranksAProcess() == rank() / ranksAProcess() ? 0 : message.length();
    }
  }

  /** Collective. Sums the first {@code sums} words over all ranks, and maximises the others. */
  public void allReduce(long[] words, int sums) {
    reduceLater(words, sums);
    settle();
  }

  /** Collective. Queues an {@link #allReduce}, to share the messages of the next reduction. */
  public void reduceLater(long[] words, int sums) {
    if (size() > 1 && words.length > 0) {
      allReduce.add(words, sums);
    }
  }

  /** Collective. Completes what {@link #reduceLater} has left, if anything. */
  public void settle() {
    if (allReduce.isPending()) {
      long start = System.nanoTime();
      allReduce.run();
      reductionNanos += System.nanoTime() - start;
      reductions++;
    }
  }

  /** Collective. The largest of every rank's value. */
  public long max(long value) {
    long[] words = {value};
    allReduce(words, 0);
    return words[0];
  }

  /** Collective. Whether any rank says so. */
  public boolean any(boolean own) {
    return max(own ? 1 : 0) > 0;
  }

  /** Collective. The sum of all ranks' terms, which does not depend on their order. */
  public double sum(double... terms) {
    Reduction sum = new Reduction(1, 0);
    Arrays.stream(terms).forEach(term -> sum.add(0, term));
    return sum.sums(this)[0];
  }

  /** Collective. The largest of every rank's value, none of which may be negative. */
  public double largest(double value) {
    return Double.longBitsToDouble(max(Double.doubleToLongBits(value + 0.0)));
  }

  /** Collective. Returns once every rank has called it. */
  public void barrier() {
    allReduce(new long[1], 0);
  }

  /**
   * Collective. The text of the lowest rank that has one, on every rank. This is how ranks agree on
   * a failure that only some of them saw, and how rank 0 tells the others something.
   */
  public Optional<String> firstText(@Nullable String text) {
    long source = -max(text == null ? -size() : -rank());
    if (source == size()) {
      return Optional.empty();
    }
    byte[] own =
        text != null && source == rank() ? text.getBytes(StandardCharsets.UTF_8) : new byte[0];
    return Optional.of(new String(broadcast(own), StandardCharsets.UTF_8));
  }

  /** Collective. The bytes of the one rank that has any, on every rank. */
  public byte[] broadcast(byte[] own) {
    int length = (int) max(own.length);
    byte[] bytes = own.length > 0 ? own : new byte[length];
    for (int start = 0; start < length && size() > 1; start += BYTES_A_PART) {
      int count = Math.min(BYTES_A_PART, length - start);
      long[] words = new long[count / Long.BYTES + 1];
      ByteBuffer part = ByteBuffer.allocate(words.length * Long.BYTES).put(0, bytes, start, count);
      part.asLongBuffer().get(words);
      allReduce(words, words.length);
      if (own.length == 0) {
        part.asLongBuffer().put(words);
        part.get(0, bytes, start, count);
      }
    }
    return bytes;
  }

  /** Collective. On rank 0 every rank's values in the ranks' order, and nothing on the others. */
  public double[] gather(double[] values) {
    double[] held = values;
    for (int bit = 1; bit < size(); bit <<= 1) {
      if ((rank() & bit) != 0) {
        trade(Map.of(rank() - bit, held), List.of());
        return new double[0];
      } else if (rank() + bit < size()) {
        double[] more = trade(Map.of(), List.of(rank() + bit)).get(0);
        held = Arrays.copyOf(held, held.length + more.length);
        System.arraycopy(more, 0, held, held.length - more.length, more.length);
      }
    }
    return held;
  }

  /** Every rank's numbers, on every rank. */
  public double[] allGather(double[] own) {
    double[] all = gather(own);
    long[] bits = new long[(int) max(all.length)];
    for (int n = 0; n < all.length; n++) {
      bits[n] = Double.doubleToRawLongBits(all[n]);
    }
    allReduce(bits, bits.length);
    return Arrays.stream(bits).mapToDouble(Double::longBitsToDouble).toArray();
  }

  /**
   * Sends values to some ranks and returns those from others, which need not know how many will
   * come.
   */
  public List<double[]> trade(Map<Integer, double[]> outgoingValues, List<Integer> sources) {
    List<Message> sends = outgoingValues.keySet().stream().map(Message::new).toList();
    List<Message> receives = sources.stream().map(Message::new).toList();
    sends.forEach(
        message ->
            message
                .resize(Integer.BYTES)
                .putInt(Objects.requireNonNull(outgoingValues.get(message.peer())).length));
    receives.forEach(message -> message.resize(Integer.BYTES));
    exchange(sends, receives);
    for (Message message : sends) {
      double[] values = Objects.requireNonNull(outgoingValues.get(message.peer()));
      message.resize(values.length * Double.BYTES).asDoubleBuffer().put(values);
    }
    receives.forEach(message -> message.resize(message.rewound().getInt() * Double.BYTES));
    exchange(
        sends.stream().filter(message -> message.length() > 0).toList(),
        receives.stream().filter(message -> message.length() > 0).toList());
    List<double[]> received = new ArrayList<>();
    for (Message message : receives) {
      double[] values = new double[message.length() / Double.BYTES];
      message.rewound().asDoubleBuffer().get(values);
      received.add(values);
    }
    return received;
  }
}
