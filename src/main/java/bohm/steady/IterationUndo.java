package bohm.steady;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Spans;
import bohm.plasma.Plasma;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The state at the start of an iteration, which is put back if a signal cuts that short. The fluids
 * change only where they are swept, so only those boxes are kept.
 */
final class IterationUndo {
  /** The potential at the start. */
  final double[] potential;

  private final Plasma plasma;
  private final double[] liveCharge;
  private final double[] charge;

  /** Newest first. */
  private final Deque<FluidCopy> fluids = new ArrayDeque<>();

  /** Each of the fluids' arrays in a box, row after row. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record FluidCopy(Box box, double[][] values) {}

  IterationUndo(Plasma plasma, double[] liveCharge) {
    this.plasma = plasma;
    this.liveCharge = liveCharge;
    potential = plasma.block().doubles();
    charge = plasma.block().doubles();
  }

  /** An array that is free between iterations. */
  double[] spare() {
    return charge;
  }

  void begin() {
    System.arraycopy(plasma.field.potential(), 0, potential, 0, potential.length);
    System.arraycopy(liveCharge, 0, charge, 0, charge.length);
    fluids.clear();
  }

  /** Keeps the fluids in a box of the grid, in which they are about to be swept. */
  void keepFluids(Box swept) {
    Block block = plasma.block();
    Box box = swept.intersection(block.stored());
    if (fluids.stream().noneMatch(kept -> kept.box().intersection(box).equals(box))) {
      fluids.push(new FluidCopy(box, new double[plasma.ions.state().size()][(int) box.count()]));
      copy(fluids.element(), true);
    }
  }

  void putBack() {
    System.arraycopy(potential, 0, plasma.field.potential(), 0, potential.length);
    System.arraycopy(charge, 0, liveCharge, 0, charge.length);
    fluids.forEach(kept -> copy(kept, false));
  }

  private void copy(FluidCopy kept, boolean keeping) {
    Spans rows = Spans.all(plasma.block(), kept.box());
    List<double[]> live = plasma.ions.state();
    for (int n = 0; n < live.size(); n++) {
      for (int row = 0, at = 0; row < rows.count(); row++) {
        int length = rows.end(row) - rows.start(row);
        if (keeping) {
          System.arraycopy(live.get(n), rows.start(row), kept.values()[n], at, length);
        } else {
          System.arraycopy(kept.values()[n], at, live.get(n), rows.start(row), length);
        }
        at += length;
      }
    }
  }
}
