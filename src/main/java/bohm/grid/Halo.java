package bohm.grid;

import bohm.parallel.World;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Fills a block's ghost layers from its neighbours. Ghosts beyond an end of the grid that does not
 * wrap are left as they are.
 */
public final class Halo {
  private final Transfer[] rounds;

  private Halo(Transfer[] rounds) {
    this.rounds = rounds;
  }

  /** One layer on each side, without edges and corners, in a single round of messages. */
  public static Halo ofFaces(World world, Partition partition, Block block, IntPredicate wraps) {
    return ofFaces(world, partition, block, wraps, block.stored());
  }

  /** The same within a window, which all ranks share and which must span the axes that wrap. */
  public static Halo ofFaces(
      World world, Partition partition, Block block, IntPredicate wraps, Box window) {
    Transfer transfer = new Transfer(world, block, block);
    for (int d = 0; d < block.dimensions() && !block.box().isEmpty(); d++) {
      plan(transfer, partition, block.box(), block.box(), window, d, 1, wraps.test(d));
    }
    return new Halo(new Transfer[] {transfer});
  }

  /** Layers with edges and corners. The axes take turns, each passing on what the last brought. */
  public static Halo ofLayers(
      World world, Partition partition, Block block, int layers, IntPredicate wraps) {
    return ofLayers(world, partition, block, layers, wraps, block.stored());
  }

  /** The same within a window, which all ranks share and which must span the axes that wrap. */
  public static Halo ofLayers(
      World world, Partition partition, Block block, int layers, IntPredicate wraps, Box window) {
    Transfer[] rounds = new Transfer[block.box().isEmpty() ? 0 : block.dimensions()];
    Box slab = block.box().grown(layers, block.dimensions());
    for (int d = 0; d < rounds.length; d++) {
      rounds[d] = new Transfer(world, block, block);
      plan(rounds[d], partition, block.box(), slab, window, d, layers, wraps.test(d));
    }
    return new Halo(rounds);
  }

  /**
   * The reverse along one axis: each first ghost layer goes to the cells that it stands for, edges
   * included.
   */
  public static Transfer inward(
      World world, Partition partition, Block block, int d, boolean wraps) {
    Transfer transfer = new Transfer(world, block, block);
    Box own = block.box();
    Box slab = own.grown(1, block.dimensions());
    Optional<Integer> below = owner(partition, own, d, own.low(d) - 1, wraps);
    Optional<Integer> above = owner(partition, own, d, own.high(d), wraps);
    below.ifPresent(peer -> transfer.send(peer, slab.with(d, own.low(d) - 1, own.low(d))));
    above.ifPresent(peer -> transfer.send(peer, slab.with(d, own.high(d), own.high(d) + 1)));
    above.ifPresent(peer -> transfer.receive(peer, slab.with(d, own.high(d) - 1, own.high(d))));
    below.ifPresent(peer -> transfer.receive(peer, slab.with(d, own.low(d), own.low(d) + 1)));
    return transfer;
  }

  /** Collective among neighbours. Fills the ghosts of all the fields with one message a peer. */
  public void exchange(double[]... fields) {
    for (Transfer round : rounds) {
      round.run(fields, fields);
    }
  }

  /** As {@link #exchange(double[][])}, in single precision. */
  public void exchange(float[]... fields) {
    for (Transfer round : rounds) {
      round.run(fields, fields);
    }
  }

  private static void plan(
      Transfer transfer,
      Partition partition,
      Box own,
      Box slab,
      Box window,
      int d,
      int layers,
      boolean wraps) {
    int low = own.low(d);
    int high = own.high(d);
    Optional<Integer> below = owner(partition, own, d, low - 1, wraps);
    Optional<Integer> above = owner(partition, own, d, high, wraps);
    // Both neighbours may be one rank: it sends its low layers first, which are the upper ghosts.
    below.ifPresent(
        peer -> transfer.send(peer, slab.with(d, low, low + layers).intersection(window)));
    above.ifPresent(
        peer -> transfer.send(peer, slab.with(d, high - layers, high).intersection(window)));
    above.ifPresent(
        peer -> transfer.receive(peer, slab.with(d, high, high + layers).intersection(window)));
    below.ifPresent(
        peer -> transfer.receive(peer, slab.with(d, low - layers, low).intersection(window)));
  }

  private static Optional<Integer> owner(
      Partition partition, Box own, int d, int cell, boolean wraps) {
    int wrapped = Math.floorMod(cell, partition.cells(d));
    return wrapped == cell || wraps
        ? Optional.of(partition.owners(own.with(d, wrapped, wrapped + 1)).get(0))
        : Optional.empty();
  }
}
