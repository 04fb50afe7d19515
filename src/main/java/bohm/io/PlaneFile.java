package bohm.io;

import bohm.config.Units;
import bohm.geometry.Point;
import bohm.model.Species;
import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;

/** The ions of a plane's file, read a part at a time so that it may exceed memory. */
public final class PlaneFile {
  /** The attribute with the number of the axis that the plane lies across. */
  static final String NORMAL = "bohmPlaneAxis";

  private static final int IONS_A_PART = 1 << 14;

  private static final int TIME = PlaneWriter.DATASETS.indexOf("time");

  private final Path path;
  private final Units units;

  /** The species that are read. */
  final List<Species> species;

  /**
   * One ray or its mirror image, in the case's units.
   *
   * @param slopes its velocity over its speed through the plane
   * @param energy in eV
   * @param time its time of flight; NaN in a file of an earlier release
   */
  public record Ion(
      Point position, Point slopes, double energy, double current, double time, Species species) {}

  /** The axis that the plane lies across. */
  public final int normal;

  public PlaneFile(Path path, int normal, Units units, List<Species> species) {
    this.species = species;
    this.path = path;
    this.normal = normal;
    this.units = units;
  }

  /** The count of the ions, and the sum of the magnitudes of their currents. */
  public DoubleSummaryStatistics currents() {
    DoubleSummaryStatistics currents = new DoubleSummaryStatistics();
    forEach(ion -> currents.accept(Math.abs(ion.current())));
    return currents;
  }

  /**
   * Visits a number of ions that each stand for an equal current, by picking along the running sum.
   */
  public void resample(int count, Consumer<Ion> visitor) {
    double each = currents().getSum() / count;
    double[] passed = {0};
    int[] picked = {0};
    forEach(
        ion -> {
          passed[0] += Math.abs(ion.current());
          // Each pick has its own place in its share, or it would keep meeting the same mirror
          // image.
          while (picked[0] < count
              && (picked[0] + 0.01 + 0.98 * (picked[0] * 0.6180339887498949 % 1)) * each
                  < passed[0]) {
            picked[0]++;
            visitor.accept(ion);
          }
        });
  }

  /**
   * Visits every ion.
   *
   * @throws OutputException if the file cannot be read
   */
  public void forEach(Consumer<Ion> visitor) {
    try (HdfFile file = new HdfFile(path);
        FileChannel channel = FileChannel.open(path)) {
      Formats.requireKnown(file, Formats.BEAM);
      Group iteration = (Group) ((Group) file.getByPath("data")).iterator().next();
      for (Species own : species) {
        List<DatasetReader> arrays = new ArrayList<>();
        Group ions = (Group) iteration.getByPath("particles/" + PlaneWriter.group(own));
        int stored = ions.getChild("time") == null ? TIME : TIME + 1;
        for (String name : PlaneWriter.DATASETS.subList(0, stored)) {
          arrays.add(new DatasetReader(channel, ions.getDatasetByPath(name)));
        }
        int count = arrays.get(0).shape().extent(0);
        double[][] part = new double[arrays.size()][IONS_A_PART];
        for (int first = 0; first < count; first += IONS_A_PART) {
          int length = Math.min(IONS_A_PART, count - first);
          for (int n = 0; n < part.length; n++) {
            arrays.get(n).read(first, 0, 0, part[n], 0, length);
          }
          for (int i = 0; i < length; i++) {
            visitor.accept(ion(own, part, i));
          }
        }
      }
    } catch (IOException | HdfException e) {
      throw OutputException.reading(path, e, "'bohm resume' writes it again");
    }
  }

  private Ion ion(Species own, double[][] part, int i) {
    Point momentum = new Point(part[3][i], part[4][i], part[5][i]);
    double unit = units.mass(own) * units.speed();
    return new Ion(
        new Point(part[0][i], part[1][i], part[2][i]),
        momentum.times(1 / Math.abs(momentum.coordinate(normal))).with(normal, 1),
        own.kineticEnergy(momentum.dot(momentum) / (unit * unit))
            * Math.abs(units.ionEnergy() * own.charge()),
        part[7][i],
        part.length > TIME ? part[TIME][i] : Double.NaN,
        own);
  }
}
