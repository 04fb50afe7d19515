package bohm.report;

import bohm.config.Case;
import bohm.io.SnapshotFile;
import bohm.model.Quantity;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One slice of one snapshot, with what is drawn over every field: the electrodes and the sheath
 * edge.
 */
public final class SnapshotSlice {
  /** Where ions are thinner than this share of their peak, there is no plasma to have an edge. */
  private static final double THINNEST = 1e-3;

  private static final String IONS = "ion_density";

  final Slice slice;
  final String when;

  /** Positive in electrodes. */
  final double[] solid;

  /**
   * Positive in the plasma and negative in a sheath, whose edge lies where the electrons and other
   * backgrounds have half the ions' charge; NaN where there is neither.
   */
  final double[] neutrality;

  private final Function<String, double[]> fields;
  private final List<String> available;

  /** The number of the solids that are electrodes. The dielectrics follow them. */
  private final int electrodes;

  /** Whether all species are negative. The ion density is then shown without its sign. */
  private final boolean negative;

  /**
   * Takes its values from a function that reads a field on the slice, in the picture's rows.
   *
   * @param available the names that the source has
   */
  public SnapshotSlice(
      Slice slice,
      String when,
      List<String> available,
      Function<String, double[]> fields,
      Case input) {
    electrodes =
        (int) input.problem().bodies().stream().filter(body -> !body.isDielectric()).count();
    this.slice = slice;
    this.when = when;
    this.fields = fields;
    this.available = available;
    negative =
        input.problem().composition().species().stream().allMatch(species -> species.charge() < 0);
    int size = slice.picks()[0].length * slice.picks()[1].length * slice.picks()[2].length;
    solid = available.contains("solid") ? fields.apply("solid") : new double[size];
    neutrality = new double[size];
    Arrays.fill(neutrality, Double.NaN);
    Map<String, Double> opposite = new HashMap<>();
    if (!negative) {
      opposite.put("electron_density", 1.0);
    }
    input
        .backgroundFields()
        .forEach(
            (name, background) -> {
              if ((background.charge() > 0) == negative) {
                opposite.put(name, Math.abs(background.charge()));
              }
            });
    opposite.keySet().retainAll(available);
    if (available.contains(IONS) && !opposite.isEmpty()) {
      findNeutrality(opposite, input.units().chargesCounted());
    }
  }

  /**
   * Takes the charge numbers of the densities that can neutralise the ions, and that of the ions.
   */
  private void findNeutrality(Map<String, Double> opposite, double ionCharge) {
    double[] ions = values(IONS);
    double thinnest = THINNEST * range(IONS).getMax();
    Arrays.setAll(neutrality, c -> ions[c] > thinnest ? -0.5 : Double.NaN);
    opposite.forEach(
        (name, charge) -> {
          double[] density = fields.apply(name);
          Arrays.setAll(
              neutrality, c -> neutrality[c] + charge * density[c] / (ionCharge * ions[c]));
        });
  }

  static SnapshotSlice of(SnapshotFile file, Slice slice, Labels labels) {
    return new SnapshotSlice(
        slice,
        labels.when(file),
        file.fields(),
        name -> slice.inRows(file.read(name, slice.picks())),
        labels.input());
  }

  /** Opens a snapshot for as long as a slice of it is used. */
  static <T> T read(Path path, Slice slice, Labels labels, Function<SnapshotSlice, T> use) {
    try (SnapshotFile file = new SnapshotFile(path)) {
      return use.apply(of(file, slice, labels));
    }
  }

  boolean has(String field) {
    return available.contains(field);
  }

  /** Whether a field has values within a solid, by its place from one. */
  boolean isKnownIn(int number, String field) {
    return number > electrodes
        && List.of(Quantity.POTENTIAL, Quantity.ELECTRIC_FIELD).contains(Quantity.of(field));
  }

  /** A field's values, with NaN in the solids where it has none. */
  double[] values(String field) {
    double[] values = fields.apply(field).clone();
    double sign = negative && field.equals(IONS) ? -1 : 1;
    Arrays.setAll(
        values,
        c ->
            solid[c] == 0 || isKnownIn((int) solid[c], field)
                ? sign * values[c] + 0.0
                : Double.NaN);
    return values;
  }

  /**
   * The cell whose value a picture shows in a cell. A solid cell at a surface lies partly outside
   * the true shape, and takes the value of a plasma cell beside it.
   */
  int shown(int c) {
    int beside = slice.nearestAround(c, other -> solid[other] == 0);
    return beside < 0 ? c : beside;
  }

  /** The cells beside a solid in which a field is not zero, by its rising magnitude. */
  int[] loaded(String field) {
    double[] values = values(field);
    return IntStream.range(0, values.length)
        .filter(c -> Math.abs(values[c]) > 0 && touchesSolid(c))
        .boxed()
        .sorted(Comparator.comparingDouble(c -> Math.abs(values[c])))
        .mapToInt(c -> c)
        .toArray();
  }

  /** Whether a cell shares a face with a solid one in the slice. */
  private boolean touchesSolid(int c) {
    int columns = slice.columns();
    return IntStream.of(
            c % columns > 0 ? c - 1 : c,
            (c + 1) % columns > 0 ? c + 1 : c,
            c - columns,
            c + columns)
        .anyMatch(other -> other >= 0 && other < solid.length && solid[other] != 0);
  }

  /** The range of a field in the plasma. */
  public DoubleSummaryStatistics range(String field) {
    return Arrays.stream(values(field)).filter(Double::isFinite).summaryStatistics();
  }
}
