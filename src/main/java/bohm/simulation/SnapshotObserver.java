package bohm.simulation;

import bohm.config.Case;
import bohm.io.OutputException;
import bohm.io.RunDirectory;
import bohm.io.SharedFile;
import bohm.io.SnapshotWriter;
import bohm.io.XdmfIndex;
import bohm.model.Quantity;
import bohm.parallel.World;
import bohm.solver.Diagnostics;
import bohm.solver.Readings;
import bohm.solver.TimeStepper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes the snapshots, and keeps their XDMF index in step. */
final class SnapshotObserver implements Observer {
  private final World world;
  private final Case input;
  private final RunDirectory directory;
  private final TimeStepper solver;
  private final SnapshotWriter writer;
  private final List<XdmfIndex.Entry> written = new ArrayList<>();
  private double due;
  private double dt;

  SnapshotObserver(World world, Request request, TimeStepper solver, SharedFile shared) {
    this.world = world;
    this.solver = solver;
    input = request.input();
    directory = request.directory();
    writer = new SnapshotWriter(shared, input);
  }

  /** The time of the next snapshot, which no step may pass. */
  double due() {
    return due;
  }

  List<XdmfIndex.Entry> written() {
    return List.copyOf(written);
  }

  /**
   * Collective. Keeps the given snapshots and removes the later ones, which will be written again.
   */
  void rewind(List<XdmfIndex.Entry> kept) {
    written.addAll(kept);
    long last = kept.isEmpty() ? -1 : kept.get(kept.size() - 1).step();
    OutputException.onFirstRank(
        world,
        () -> {
          XdmfIndex.write(directory, input, written);
          directory.snapshots().tailMap(last, false).values().forEach(RunDirectory::delete);
        });
  }

  @Override
  public void afterStep(Diagnostics step) {
    dt = step.dt();
    if (step.time() >= due) {
      writePresent();
      due = input.schedule().nextSnapshot(step.time());
    }
  }

  /** Collective. Writes the present state, unless that is done already. */
  void writePresent() {
    if (!written.isEmpty() && written.get(written.size() - 1).step() == solver.step()) {
      return;
    }
    try (Readings readings = solver.plasma().read()) {
      writer.write(
          directory.snapshot(solver.step()), solver.step(), solver.time(), dt, readings::values);
    }
    written.add(
        new XdmfIndex.Entry(
            solver.step(),
            input.units().time(solver.time()),
            input.fields().stream().map(Quantity::label).toList()));
    OutputException.onFirstRank(world, () -> XdmfIndex.write(directory, input, written));
  }

  @Override
  public void save(Map<String, Double> scalars) {
    scalars.put("dt", dt);
  }

  @Override
  public void restore(Map<String, Double> scalars) {
    dt = scalars.getOrDefault("dt", 0.0);
    due = input.schedule().nextSnapshot(solver.time());
  }
}
