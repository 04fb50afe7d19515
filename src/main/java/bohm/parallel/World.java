package bohm.parallel;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The ranks of a run, as one of them sees it: metered exchanges, and the collective operations.
 *
 * <p>Collectives reduce integers by recursive doubling. Integer sums and maxima are associative, so
 * the result does not depend on the number of ranks, and one pass can carry both kinds.
 */
public final class World {
  private final Communicator communicator;
  private final List<Message> none = List.of();
  private final List<List<Message>> outgoing = new ArrayList<>();
  private final List<List<Message>> incoming = new ArrayList<>();

  /** The largest power of two within the rank count. Ranks beyond it fold into those below. */
  private final int paired;

  private long exchanges;
  private long messages;
  private long bytes;
  private long reductions;
  private long exchangeNanos;
  private long reductionNanos;

  /** Wraps one rank's end of a transport. */
  public World(Communicator communicator) {
    this.communicator = communicator;
    paired = Integer.highestOneBit(communicator.size());
    for (int bit = 1; bit <= paired; bit <<= 1) {
      outgoing.add(List.of(new Message(communicator.rank() ^ bit)));
      incoming.add(List.of(new Message(communicator.rank() ^ bit)));
    }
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

  /** What this rank has communicated so far. */
  public Traffic traffic() {
    return new Traffic(exchanges, messages, bytes, reductions, exchangeNanos, reductionNanos);
  }

  long communicationNanos() {
    return exchangeNanos + reductionNanos;
  }

  /** As {@link Communicator#exchange}, metered. */
  public void exchange(List<Message> sends, List<Message> receives) {
    if (sends.isEmpty() && receives.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    communicator.exchange(sends, receives);
    exchangeNanos += System.nanoTime() - start;
    exchanges++;
    messages += sends.size();
    for (int i = 0; i < sends.size(); i++) {
      bytes += sends.get(i).length();
    }
  }

  /** Collective. Sums the first {@code sums} words over all ranks, and maximises the others. */
  public void allReduce(long[] words, int sums) {
    if (size() == 1) {
      return;
    }
    long start = System.nanoTime();
    int fold = outgoing.size() - 1;
    if (rank() >= paired) {
      communicator.exchange(packed(fold, words), none);
      communicator.exchange(none, awaiting(fold, words));
      incoming.get(fold).get(0).rewound().asLongBuffer().get(words);
    } else {
      boolean folds = rank() + paired < size();
      if (folds) {
        communicator.exchange(none, awaiting(fold, words));
        merge(fold, words, sums);
      }
      for (int round = 0; round < fold; round++) {
        communicator.exchange(packed(round, words), awaiting(round, words));
        merge(round, words, sums);
      }
      if (folds) {
        communicator.exchange(packed(fold, words), none);
      }
    }
    reductionNanos += System.nanoTime() - start;
    reductions++;
  }

  /** Collective. The largest of every rank's value. */
  public long max(long value) {
    long[] words = {value};
    allReduce(words, 0);
    return words[0];
  }

  /** Collective. The largest of values that are not negative, whose bits order as they do. */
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
    int length = (int) max(own.length);
    long[] words = new long[length / Long.BYTES + 1];
    ByteBuffer buffer = ByteBuffer.allocate(words.length * Long.BYTES).put(0, own);
    buffer.asLongBuffer().get(words);
    allReduce(words, words.length);
    buffer.asLongBuffer().put(words);
    return Optional.of(new String(buffer.array(), 0, length, StandardCharsets.UTF_8));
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

  private List<Message> packed(int round, long[] words) {
    ByteBuffer buffer = outgoing.get(round).get(0).resize(words.length * Long.BYTES);
    for (long word : words) {
      buffer.putLong(word);
    }
    return outgoing.get(round);
  }

  private List<Message> awaiting(int round, long[] words) {
    incoming.get(round).get(0).resize(words.length * Long.BYTES);
    return incoming.get(round);
  }

  private void merge(int round, long[] words, int sums) {
    ByteBuffer buffer = incoming.get(round).get(0).rewound();
    for (int i = 0; i < words.length; i++) {
      long other = buffer.getLong();
      words[i] = i < sums ? words[i] + other : Math.max(words[i], other);
    }
  }
}
