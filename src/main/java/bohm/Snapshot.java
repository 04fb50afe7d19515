package bohm;

import bohm.grid.Axis;
import bohm.io.RunDirectory;
import bohm.io.SnapshotFile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A snapshot file, open for reading. Values are in the units of its case. */
public final class Snapshot implements AutoCloseable {
  private final SnapshotFile file;

  private Snapshot(SnapshotFile file) {
    this.file = file;
  }

  /** The snapshot files of a run, from first to last. */
  public static List<Path> list(Path runDirectory) {
    return Bohm.translating(() -> List.copyOf(new RunDirectory(runDirectory).snapshots().values()));
  }

  /**
   * Opens a file.
   *
   * @throws BohmException if it is not a snapshot
   */
  public static Snapshot open(Path file) {
    return Bohm.translating(() -> new Snapshot(new SnapshotFile(file)));
  }

  /** The number of the step after which it was written. */
  public long step() {
    return file.step();
  }

  /** The time of that step. */
  public double time() {
    return file.time();
  }

  /** The names of the axes, such as x and r. The first varies fastest in a field. */
  public List<String> axes() {
    return file.grid().axisNames();
  }

  /** The coordinates of the cell faces along one of the {@link #axes}, counted from zero. */
  public double[] faces(int axis) {
    Axis along = file.grid().axes().get(axis);
    return IntStream.rangeClosed(0, along.cells()).mapToDouble(along::face).toArray();
  }

  /** The names of the fields, such as {@code potential} and {@code velocity/x}. */
  public List<String> fields() {
    return file.fields();
  }

  /**
   * A whole field at the cell centres, with cell (i, j, k) at {@code i + nx * (j + ny * k)}.
   *
   * @throws BohmException if there is no such field
   */
  public double[] read(String field) {
    return Bohm.translating(() -> file.read(field));
  }

  @Override
  public void close() {
    file.close();
  }
}
