package bohm.io;

import bohm.config.CaseException;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.text.Spelling;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A snapshot opened for reading. Only the cells asked for are read, so it may exceed memory. */
public final class SnapshotFile implements AutoCloseable {
  /** Cells that lie farther apart than this are read one by one rather than as a row. */
  private static final int NEAR = 512;

  private final Path path;
  private final HdfFile file;
  private final long step;
  private final double time;
  private final Grid grid;
  private final Map<String, Dataset> fields = new TreeMap<>();

  /**
   * Opens a file.
   *
   * @throws OutputException if it is not a snapshot
   */
  public SnapshotFile(Path path) {
    this.path = path;
    try {
      file = new HdfFile(path);
      if (file.getAttribute(Formats.ATTRIBUTE) == null) {
        throw new NoSuchElementException("Bohm did not write it");
      }
      Formats.requireKnown(file, Formats.SNAPSHOT);
      Group iteration = (Group) ((Group) file.getByPath("data")).iterator().next();
      step = Long.parseLong(iteration.getName());
      time = (Double) iteration.getAttribute("time").getData();
      Group faces = (Group) file.getByPath("grid");
      grid =
          new Grid(
              Stream.of("x", "y", "r", "z")
                  .filter(faces.getChildren()::containsKey)
                  .map(
                      name ->
                          Axis.stretched(name, (double[]) faces.getDatasetByPath(name).getData()))
                  .toList());
      for (Node record : (Group) iteration.getChild("meshes")) {
        if (record instanceof Group vector) {
          vector.forEach(
              part -> fields.put(record.getName() + "/" + part.getName(), (Dataset) part));
        } else {
          fields.put(record.getName(), (Dataset) record);
        }
      }
      // On an axisymmetric grid, z is only openPMD's name for x.
      fields.keySet().removeIf(name -> grid.isAxisymmetric() && name.endsWith("/z"));
    } catch (HdfException | NoSuchElementException e) {
      throw unreadable(e);
    }
  }

  public long step() {
    return step;
  }

  /** In the units of the case. */
  public double time() {
    return time;
  }

  public Grid grid() {
    return grid;
  }

  /** Names such as {@code potential} and {@code velocity/x}, sorted. */
  public List<String> fields() {
    return List.copyOf(fields.keySet());
  }

  /** A whole field, x fastest. */
  public double[] read(String field) {
    int[][] all = new int[3][];
    Arrays.setAll(all, d -> IntStream.range(0, grid.axis(d).cells()).toArray());
    return read(field, all);
  }

  /** The cells at some rising indices on each of three axes, x fastest. */
  public double[] read(String field, int[][] picks) {
    Dataset dataset = fields.get(field);
    if (dataset == null) {
      throw new CaseException(
          "%s: there is no field \"%s\"; %s"
              .formatted(path, field, Spelling.suggest(field, fields.keySet())));
    }
    int[] xs = picks[0];
    int span = xs[xs.length - 1] - xs[0] + 1;
    double[] row = new double[span / xs.length > NEAR ? 0 : span];
    double[] values =
        new double[Math.toIntExact((long) xs.length * picks[1].length * picks[2].length)];
    try (FileChannel channel = FileChannel.open(path)) {
      DatasetReader stored = new DatasetReader(channel, dataset);
      int n = 0;
      for (int k : picks[2]) {
        for (int j : picks[1]) {
          stored.read(xs[0], j, k, row, 0, row.length);
          for (int i : xs) {
            if (row.length == 0) {
              stored.read(i, j, k, values, n++, 1);
            } else {
              values[n++] = row[i - xs[0]];
            }
          }
        }
      }
    } catch (IOException | HdfException e) {
      throw unreadable(e);
    }
    return values;
  }

  @Override
  public void close() {
    file.close();
  }

  private OutputException unreadable(Exception cause) {
    return new OutputException(
        "cannot read the snapshot %s: %s; check the path, or move a damaged file away"
            .formatted(path, OutputException.reason(cause)));
  }
}
