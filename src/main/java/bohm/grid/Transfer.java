package bohm.grid;

import bohm.parallel.Message;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A fixed plan for moving boxes of values from one layout to another, across ranks, with one
 * message a peer however many boxes and fields it carries.
 *
 * <p>The n-th box sent to a rank fills the n-th box that it receives from the sender. A rank may
 * send to itself, which is how a periodic axis wraps within one block.
 */
public final class Transfer {
  private final World world;
  private final CellColour colour;
  private final End source;
  private final End target;

  /** An empty plan. */
  public Transfer(World world, Block from, Block to) {
    this(world, from, to, CellColour.BOTH);
  }

  /** An empty plan, which can be limited to one colour of chequered layouts. */
  Transfer(World world, Block from, Block to, CellColour colour) {
    this.colour = colour;
    this.world = world;
    source = new End(from);
    target = new End(to);
  }

  /** The plan that takes each cell from its owner in one partition to its owner in another. */
  public static Transfer between(
      World world, Partition from, Block fromLayout, Partition to, Block toLayout) {
    Transfer transfer = new Transfer(world, fromLayout, toLayout);
    Box held = from.box(world.rank());
    Box wanted = to.box(world.rank());
    to.owners(held).forEach(peer -> transfer.send(peer, held.intersection(to.box(peer))));
    from.owners(wanted)
        .forEach(peer -> transfer.receive(peer, wanted.intersection(from.box(peer))));
    return transfer;
  }

  /**
   * The plan that fills the blocks of one partition of a grid from those of another, within a
   * window. It fills their ghosts too, even those beyond the grid's sides.
   */
  public static Transfer withGhosts(
      World world, Grid grid, Partition from, Partition to, Box window) {
    Block target = to.block(world.rank());
    Transfer transfer = new Transfer(world, from.block(world.rank()), target);
    Box held = withOuterGhosts(grid, from.box(world.rank())).intersection(window);
    if (!held.isEmpty()) {
      for (int peer : to.owners(held.grown(Grid.GHOSTS, grid.dimensions()))) {
        transfer.send(peer, held.intersection(to.block(peer).stored()));
      }
    }
    Box wanted = target.stored().intersection(window);
    for (int peer : from.owners(wanted)) {
      transfer.receive(peer, wanted.intersection(withOuterGhosts(grid, from.box(peer))));
    }
    return transfer;
  }

  /** A box of cells with those of its ghosts that lie beyond the grid's sides. */
  private static Box withOuterGhosts(Grid grid, Box cells) {
    Box all = cells.isEmpty() ? cells : cells.grown(Grid.GHOSTS, grid.dimensions());
    return Box.of(
        d -> (cells.low(d) == 0 ? all : cells).low(d),
        d -> (cells.high(d) == grid.axis(d).cells() ? all : cells).high(d));
  }

  /** Adds a box of the source layout to what goes to a rank. */
  public void send(int peer, Box box) {
    source.add(peer, box);
  }

  /** Adds a box of the target layout to what comes from a rank. */
  public void receive(int peer, Box box) {
    target.add(peer, box);
  }

  /** Moves the planned boxes of several fields. The ranks named in the plan must call it too. */
  public void run(double[][] from, double[][] to) {
    run(from, to, Double.BYTES);
  }

  /** As {@link #run(double[][], double[][])}, in single precision. */
  public void run(float[][] from, float[][] to) {
    run(from, to, Float.BYTES);
  }

  private void run(Object[] from, Object[] to, int valueBytes) {
    for (int p = 0; p < source.packers.size(); p++) {
      source.packers.get(p).resize(from.length * valueBytes);
      source.packers.get(p).copy(from, true);
    }
    for (int p = 0; p < target.packers.size(); p++) {
      target.packers.get(p).resize(from.length * valueBytes);
    }
    world.exchange(source.messages, target.messages);
    for (int p = 0; p < target.packers.size(); p++) {
      target.packers.get(p).copy(to, false);
    }
  }

  /** The sending or the receiving side of the plan. */
  private final class End {
    final Block layout;
    final List<BoxPacker> packers = new ArrayList<>();
    final List<Message> messages = new ArrayList<>();

    End(Block layout) {
      this.layout = layout;
    }

    void add(int peer, Box box) {
      if (!box.isEmpty()
          && (box.count() > 1 || colour.includes(box.lowX(), box.lowY(), box.lowZ()))) {
        find(peer).orElseGet(() -> open(peer)).add(box, colour);
      }
    }

    Optional<BoxPacker> find(int peer) {
      return packers.stream().filter(packer -> packer.message.peer() == peer).findFirst();
    }

    /** What a rank sends to itself is packed into, and unpacked from, one buffer. */
    BoxPacker open(int peer) {
      Message message = new Message(peer);
      if (peer == world.rank()) {
        message = source.find(peer).or(() -> target.find(peer)).map(p -> p.message).orElse(message);
      } else {
        messages.add(message);
      }
      BoxPacker packer = new BoxPacker(layout, message);
      packers.add(packer);
      return packer;
    }
  }
}
