package bohm.grid;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.Stream;

/**
 * Arrays in a block's layout that one phase of a run leaves to the next. Fresh memory costs ten
 * times what clearing does, and a full heap would first have to be compacted.
 */
public final class SpareArrays {
  private final Block block;
  private final Deque<double[]> free = new ArrayDeque<>();

  public SpareArrays(Block block) {
    this.block = block;
  }

  /** An array of zeros. */
  public double[] take() {
    double[] array = free.poll();
    if (array == null) {
      return block.doubles();
    }
    Arrays.fill(array, 0);
    return array;
  }

  /** Some arrays of zeros. */
  public double[][] take(int count) {
    return Stream.generate(this::take).limit(count).toArray(double[][]::new);
  }

  /** Takes arrays that their owner will not use again. Empty ones are dropped. */
  public void give(double[]... arrays) {
    Arrays.stream(arrays).filter(array -> array.length > 0).forEach(free::add);
  }
}
