package bohm.grid;

import bohm.parallel.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * Fills a block's ghost layers from its neighbours. Ghosts beyond an end of the grid that does not
 * wrap are left as they are.
 */
public final class Halo {
  private final Transfer[] rounds;

  private Halo(Transfer[] rounds) {
    this.rounds = rounds;
  }

  /** An exchange of one layer on each side, without edges and corners, in one round. */
  public static Halo ofFaces(World world, Partition partition, Block block, IntPredicate wraps) {
    return ofFaces(world, partition, block, d -> true, wraps, CellColour.BOTH);
  }

  /** An exchange of whole layers. It goes axis by axis, which also fills edges and corners. */
  public static Halo ofLayers(
      World world, Partition partition, Block block, int layers, IntPredicate wraps) {
    return ofLayers(world, partition, block, layers, wraps, block.stored());
  }

  /** The same within a window, which all ranks share and which must span the axes that wrap. */
  public static Halo ofLayers(
      World world, Partition partition, Block block, int layers, IntPredicate wraps, Box window) {
    return inTurns(world, partition, block, d -> layers, wraps, window, CellColour.BOTH);
  }

  /**
   * In a chequered layout, the same for one colour, with a number of layers for each axis. Periodic
   * axes must have even cell counts, or both colours must go.
   */
  public static Halo ofLayers(
      World world,
      Partition partition,
      Block block,
      IntUnaryOperator layers,
      IntPredicate wraps,
      CellColour colour) {
    return inTurns(world, partition, block, layers, wraps, block.stored(), colour);
  }

  /**
   * In a chequered layout, an exchange of one layer along some axes, in one round. It includes the
   * ghosts along the other axes.
   */
  public static Halo ofFaces(
      World world,
      Partition partition,
      Block block,
      IntPredicate along,
      IntPredicate wraps,
      CellColour colour) {
    Transfer transfer = new Transfer(world, block, block, colour);
    Box own = block.box();
    Box stored = block.stored();
    for (int d = 0; d < block.dimensions() && !own.isEmpty(); d++) {
      if (along.test(d)) {
        Box slab =
            Box.of(
                e -> (along.test(e) ? own : stored).low(e),
                e -> (along.test(e) ? own : stored).high(e));
        plan(transfer, partition, own, slab, stored, d, 1, wraps.test(d));
      }
    }
    return new Halo(new Transfer[] {transfer});
  }

  /**
   * The reverse of an exchange along one axis: it sends the first ghost layer, edges included, to
   * the ranks that own those cells.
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

  private static Halo inTurns(
      World world,
      Partition partition,
      Block block,
      IntUnaryOperator layers,
      IntPredicate wraps,
      Box window,
      CellColour colour) {
    List<Transfer> rounds = new ArrayList<>();
    Box own = block.box();
    Box slab = own;
    // Beyond a side, the ghosts along later axes may hold what the side lets in.
    Box all =
        Box.of(d -> own.low(d) - layers.applyAsInt(d), d -> own.high(d) + layers.applyAsInt(d))
            .intersection(block.stored());
    for (int d = 0; d < block.dimensions() && !own.isEmpty(); d++) {
      if (layers.applyAsInt(d) > 0) {
        Transfer round = new Transfer(world, block, block, colour);
        plan(
            round,
            partition,
            own,
            block.isChequered() ? slab : all,
            window,
            d,
            layers.applyAsInt(d),
            wraps.test(d));
        rounds.add(round);
        slab = slab.with(d, all.low(d), all.high(d));
      }
    }
    return new Halo(rounds.toArray(Transfer[]::new));
  }

  /**
   * Plans one axis. Sender and receiver list a message's boxes in the same order: by the receiver's
   * side, and then by the number of periods that they are shifted.
   */
  private static void plan(
      Transfer transfer,
      Partition partition,
      Box own,
      Box slab,
      Box window,
      int d,
      int layers,
      boolean wraps) {
    int cells = partition.cells(d);
    int turns = wraps ? (layers + cells - 1) / cells : 0;
    for (int peer : partition.owners(own.with(d, 0, cells))) {
      Box other = partition.box(peer);
      for (int side = 0; side < 2; side++) {
        for (int shift = -turns * cells; shift <= turns * cells; shift += cells) {
          Box wanted = beside(other, slab, d, side, layers);
          transfer.send(
              peer,
              slab.with(
                      d,
                      Math.max(wanted.low(d) - shift, own.low(d)),
                      Math.min(wanted.high(d) - shift, own.high(d)))
                  .intersection(window));
          Box ghosts = beside(own, slab, d, side, layers);
          transfer.receive(
              peer,
              slab.with(
                      d,
                      Math.max(ghosts.low(d), other.low(d) + shift),
                      Math.min(ghosts.high(d), other.high(d) + shift))
                  .intersection(window));
        }
      }
    }
  }

  private static Box beside(Box box, Box slab, int d, int side, int layers) {
    return side == 0
        ? slab.with(d, box.low(d) - layers, box.low(d))
        : slab.with(d, box.high(d), box.high(d) + layers);
  }

  private static Optional<Integer> owner(
      Partition partition, Box own, int d, int cell, boolean wraps) {
    int wrapped = Math.floorMod(cell, partition.cells(d));
    return wrapped == cell || wraps
        ? Optional.of(partition.owners(own.with(d, wrapped, wrapped + 1)).get(0))
        : Optional.empty();
  }
}
