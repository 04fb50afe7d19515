package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.geometry.Point;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The energies and directions of some ions: their histogram, and exact sums for their means.
 *
 * <p>A direction has four components: that along the normal where the ion arrives, and the three of
 * what is left along the surface. It thus means the same on every part of a curved surface.
 */
final class Spectrum {
  private static final int IONS = 0;
  private static final int CHARGE = 1;
  private static final int ENERGY = 2;

  /** The sums of the direction's components start here, and then those of their products. */
  private static final int DIRECTION = 3;

  private static final int COMPONENTS = 4;
  private static final int PRODUCTS = DIRECTION + COMPONENTS;
  private static final int SUMS = PRODUCTS + COMPONENTS * (COMPONENTS + 1) / 2;

  private final Reduction sums = new Reduction(SUMS, 0);
  private final EnergyAngleBins bins = new EnergyAngleBins();

  /**
   * Adds some ions.
   *
   * @param charge each one's, with its sign
   * @param energy each one's, in the case's units
   * @param normal the cosine of their angle to the normal
   * @param along the rest of their direction
   */
  void add(double ions, double charge, double energy, double normal, Point along) {
    double[] direction = {normal, along.x(), along.y(), along.z()};
    sums.add(IONS, ions);
    sums.add(CHARGE, ions * charge);
    sums.add(ENERGY, ions * energy);
    for (int i = 0, product = PRODUCTS; i < COMPONENTS; i++) {
      sums.add(DIRECTION + i, ions * direction[i]);
      for (int j = 0; j <= i; j++) {
        sums.add(product++, ions * direction[i] * direction[j]);
      }
    }
    bins.add(energy, StrictMath.atan2(along.length(), normal), ions);
  }

  void add(Spectrum other) {
    add(other.sums.contents(), other.bins.rows().toArray());
  }

  private void add(double[] contents, double[] rows) {
    sums.include(contents);
    bins.add(new NumberRows(EnergyAngleBins.WIDTH, rows));
  }

  /** Collective. The ions of all ranks together. */
  Spectrum gathered(World world) {
    Spectrum all = new Spectrum();
    all.add(world.allGather(sums.contents()), world.allGather(bins.rows().toArray()));
    return all;
  }

  /** Collective. */
  void save(SavedTables tables, String name, World world) {
    Spectrum all = gathered(world);
    tables.put(name + "_sums", all.sums.contents());
    tables.put(name + "_bins", all.bins.rows().toArray());
  }

  /** The first rank takes what was saved. */
  void restore(SavedTables tables, String name, World world) {
    if (world.rank() == 0) {
      add(tables.get(name + "_sums"), tables.get(name + "_bins"));
    }
  }

  /** The number of the ions. */
  double ions() {
    return totals()[IONS];
  }

  /** The histogram, as ions in a unit of time. */
  EnergyAngleTable table(double duration) {
    return bins.table(duration > 0 ? 1 / duration : 0);
  }

  private double[] totals() {
    sums.complete();
    return IntStream.range(0, SUMS).mapToDouble(sums::sum).toArray();
  }

  /**
   * A part of these ions as numbers that add up: its duration, its sums, and its ions in each bin
   * of energy.
   */
  double[] vector(Spectrum part, double duration) {
    return Stream.of(new double[] {duration}, part.totals(), bins.byEnergy(part.bins))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /**
   * The figures of a sum of such vectors, under a path.
   *
   * @param symmetric the axes along which the whole device's ions have no mean velocity
   */
  List<Figure> figures(
      List<String> path, double[] vector, double energyUnit, IntPredicate symmetric) {
    double[] total = Arrays.copyOfRange(vector, 1, 1 + SUMS);
    double[] byEnergy = Arrays.copyOfRange(vector, 1 + SUMS, vector.length);
    double[] mean = Arrays.stream(total).map(sum -> sum / total[IONS]).toArray();
    IntStream.range(0, 3).filter(symmetric).forEach(d -> mean[DIRECTION + 1 + d] *= 0);
    Point along = new Point(mean[DIRECTION + 1], mean[DIRECTION + 2], mean[DIRECTION + 3]);
    List<Figure> figures = new ArrayList<>();
    double current = vector[0] > 0 ? total[CHARGE] / vector[0] : 0;
    figures.add(Figure.current(path, current, 0, 0));
    figures.add(Figure.of(path, "mean_energy", Figure.Kind.ENERGY, mean[ENERGY] / energyUnit, 0));
    for (String percent : List.of("05", "50", "95")) {
      double energy = bins.quantile(byEnergy, Integer.parseInt(percent) / 100.0);
      figures.add(
          Figure.of(path, "energy_" + percent, Figure.Kind.ENERGY, energy / energyUnit, 0)
              .widened(0.5 * bins.energyStep() / energyUnit));
    }
    double tilt = StrictMath.atan2(along.length(), mean[DIRECTION]);
    figures.add(Figure.of(path, "tilt", Figure.Kind.NUMBER, tilt, 0));
    figures.add(Figure.of(path, "rms_angle", Figure.Kind.NUMBER, rmsAngle(mean), 0));
    return figures;
  }

  /**
   * The rms angle to the mean direction. With s = 1 - cos(angle), whose first two moments the sums
   * give, the angle's square is 2 s + s²/3 + …. The terms left out make under 1% even for ions that
   * come from all sides.
   */
  private static double rmsAngle(double[] mean) {
    double squaredCosine = 0;
    double square = 0;
    for (int i = 0, product = PRODUCTS; i < COMPONENTS; i++) {
      squaredCosine += mean[DIRECTION + i] * mean[DIRECTION + i];
      for (int j = 0; j <= i; j++) {
        square += (i == j ? 1 : 2) * mean[DIRECTION + i] * mean[DIRECTION + j] * mean[product++];
      }
    }
    double cosine = Math.sqrt(squaredCosine);
    double first = 1 - cosine;
    double second = 1 - 2 * cosine + square / squaredCosine;
    return Math.sqrt(Math.max(0, 2 * first + second / 3));
  }
}
