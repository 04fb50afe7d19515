package bohm.data;

import bohm.grid.Grid;
import bohm.text.TextException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a table of points and fields into a {@link FieldMap}. The rows may come in any order. */
public final class FieldMapReader {
  /**
   * Coordinates closer than this share of the extent count as equal, written with too few digits.
   */
  private static final double SAME = 1e-5;

  /** On the axis of a round field, its radial part is less than this share of the largest value. */
  private static final double ON_AXIS = 0.2;

  /**
   * The least share of its lattice that a map must fill. One that is cut to a sphere fills half.
   */
  private static final double LEAST_FILLED = 0.25;

  private final NumberTable table;
  private final MapColumns columns;
  private final MapOptions options;
  private final Grid grid;

  /** For each axis, its column or -1, and the coordinates that occur there in the file's unit. */
  private final int[] column = new int[3];

  private final double[][] written = new double[3][];

  /** For each component of the field, its column or -1. */
  private final int[] components;

  private final boolean round;

  private FieldMapReader(Heading file, MapOptions options, Grid grid) {
    this.options = options;
    this.grid = grid;
    table = file.table();
    columns = new MapColumns(file, options, grid);
    List<String> names = columns.names;
    for (int d = 0; d < 3; d++) {
      column[d] =
          names.indexOf(d == 1 && names.contains("r") ? "r" : MapColumns.COORDINATES.get(d));
      written[d] = column[d] < 0 ? new double[] {0} : distinct(column[d]);
    }
    round =
        names.contains("r")
            || grid.isAxisymmetric()
            || (grid.dimensions() == 3
                && column[2] < 0
                && (column[1] >= 0 || MapColumns.isAxial(names)));
    components =
        new int[] {
          names.indexOf("Bx"),
          names.indexOf(round && names.contains("Br") ? "Br" : "By"),
          names.indexOf(round && names.contains("Bphi") ? "Bphi" : "Bz")
        };
  }

  /**
   * Reads a map for a grid.
   *
   * @throws TextException if the file is unsound, or does not suit the grid
   */
  public static FieldMap read(String file, byte[] bytes, MapOptions options, Grid grid) {
    return new FieldMapReader(MapFile.read(file, bytes), options, grid).map();
  }

  private FieldMap map() {
    requireSuitedToGrid();
    requireLattice();
    float[] values = values();
    boolean continued = isOnAxis(values);
    if (!continued) {
      requireTransverse(values);
    }
    double[][] coordinates = new double[3][];
    for (int d = 0; d < 3; d++) {
      double unit = column[d] < 0 ? 1 : columns.factor(column[d]);
      double offset =
          !round
              ? options.shift().coordinate(d)
              : d > 0 ? 0 : options.shift().coordinate(options.axis());
      coordinates[d] = Arrays.stream(written[d]).map(at -> at * unit + offset).toArray();
    }
    if (continued) {
      AxialProfile profile = continuation(coordinates[0], values);
      return new FieldMap(columns, profile.lattice(), true, Optional.of(profile), List.of());
    } else if (round) {
      requireRound(values);
      // A lattice of cell centres starts half a spacing off the axis, and is taken to reach it.
      double[] radii = coordinates[1];
      if (radii.length > 1 && radii[0] > 0 && radii[0] <= 0.51 * (radii[1] - radii[0])) {
        values = withAxis(values);
        coordinates[1] = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(radii)).toArray();
      }
    }
    boolean spatial = !round && column[1] >= 0 && column[2] >= 0;
    List<String> absent =
        IntStream.range(0, 3)
            .filter(d -> components[d] < 0 && (spatial || written[d].length > 1))
            .mapToObj(d -> d == 1 && round ? "Br" : "B" + MapColumns.COORDINATES.get(d))
            .toList();
    absent.forEach(columns::requireNoneOverlooked);
    return new FieldMap(
        columns, new FieldLattice(coordinates, values), round, Optional.empty(), absent);
  }

  /** Whether the table is a round field's changing value on its axis, with nothing across that. */
  private boolean isOnAxis(float[] values) {
    return round
        && Arrays.equals(written[1], new double[] {0})
        && IntStream.range(0, values.length).allMatch(n -> n % 3 == 0 || values[n] == 0)
        && IntStream.range(1, written[0].length).anyMatch(n -> values[3 * n] != values[0]);
  }

  private AxialProfile continuation(double[] places, float[] values) {
    double[] field = IntStream.range(0, places.length).mapToDouble(n -> values[3 * n]).toArray();
    if (places.length < 3 || Arrays.stream(field).anyMatch(Double::isNaN)) {
      throw fault(
          "a field on the axis needs at least three rows, each with a value; add or remove some");
    }
    return new AxialProfile(places, field);
  }

  private void requireSuitedToGrid() {
    boolean radial = columns.names.contains("r");
    int varying = written[2].length > 1 ? 3 : written[1].length > 1 ? 2 : 1;
    if (round && !grid.isAxisymmetric() && written[1][0] < 0) {
      throw fault(
          "a map with two coordinates is taken as round about x, but its second one goes below zero; for a field that is the same along z, add a column for z that holds one value");
    } else if (radial && (varying > 2 || (grid.dimensions() < 3 && !grid.isAxisymmetric()))) {
      throw fault(
          "the map is round, which this grid cannot hold; export it on the grid's own axes, or take an axisymmetric or a 3D grid");
    } else if (varying > grid.dimensions()) {
      throw fault(
          "the map varies along "
              + MapColumns.COORDINATES.get(varying - 1)
              + ", which this grid cannot hold; if that is the beam's direction, name its column \"x\" in magnetic.columns, and otherwise export the map on the grid's own axes, or take a 3D grid");
    } else if (varying == 3 && (column[0] < 0 || column[1] < 0) && !options.lenient()) {
      throw fault(
          "the map has z and lacks another coordinate, so it does not say where its axis lies; for a round one, name the axis \"x\" and the radius \"r\" in magnetic.columns, as in [\"r\", \"x\", \"Br\", \"Bx\"], and for a field that is the same along the missing coordinate, add a column for it that holds one value");
    } else if (columns.names.stream().filter(name -> name.startsWith("B")).count()
        > Arrays.stream(components).filter(index -> index >= 0).count()) {
      throw fault(
          "the columns "
              + String.join(", ", columns.names)
              + " mix Cartesian and cylindrical components; export Bx, By and Bz, or name only one set in magnetic.columns, with \"skip\" for the other");
    }
  }

  private TextException fault(String problem) {
    return table.at(table.line(0), problem);
  }

  /** Points may be missing, but a coordinate that only one point has is a slip or a mesh's node. */
  private void requireLattice() {
    double points = (double) written[0].length * written[1].length * written[2].length;
    boolean stray =
        IntStream.range(0, 3)
            .mapToObj(this::counts)
            .anyMatch(
                counts ->
                    IntStream.range(1, counts.length - 1)
                        .anyMatch(
                            n -> counts[n] == 1 && Math.min(counts[n - 1], counts[n + 1]) > 2));
    if (stray || table.rows() < LEAST_FILLED * points) {
      throw table.at(
          table.line(loneliest()),
          "the map is ragged: of its "
              + table.rows()
              + " points, this one at least does not lie on a rectangular lattice; export it on a regular grid, not on the mesh, and with enough digits");
    }
  }

  private float[] values() {
    int[] rowOf = new int[written[0].length * written[1].length * written[2].length];
    float[] values = new float[3 * rowOf.length];
    Arrays.fill(values, Float.NaN);
    for (int row = 0; row < table.rows(); row++) {
      int point =
          place(row, 0) + written[0].length * (place(row, 1) + written[1].length * place(row, 2));
      for (int d = 0; d < 3; d++) {
        float value =
            components[d] < 0
                ? 0
                : (float)
                        (options.scale()
                            * columns.factor(components[d])
                            * table.get(row, components[d]))
                    + 0f;
        if (Float.isInfinite(value)) {
          throw table.at(
              table.line(row),
              "the field here is far beyond any magnet's; write NaN where there is no value, and check magnetic.scale");
        } else if (rowOf[point] > 0 && Float.compare(value, values[3 * point + d]) != 0) {
          throw table.at(
              table.line(row),
              "the map is ragged: line "
                  + table.line(rowOf[point] - 1)
                  + " has this point already, with another field; export each point once, for one set of parameters, and name every coordinate");
        }
        values[3 * point + d] = value;
      }
      rowOf[point] = row + 1;
    }
    if (IntStream.range(0, values.length / 3)
        .allMatch(n -> Float.isNaN(values[3 * n] + values[3 * n + 1] + values[3 * n + 2]))) {
      throw fault(
          "no point has a value for each of its components; fill the columns "
              + String.join(", ", columns.names)
              + ", or leave one out with \"skip\" in magnetic.columns");
    }
    return values;
  }

  /** How many rows have each coordinate along an axis. */
  private int[] counts(int d) {
    int[] counts = new int[written[d].length];
    IntStream.range(0, table.rows()).forEach(row -> counts[place(row, d)]++);
    return counts;
  }

  /** The row with a coordinate that the fewest others share. */
  private int loneliest() {
    int found = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int d = 0; d < 3; d++) {
      int[] counts = counts(d);
      for (int row = 0; row < table.rows(); row++) {
        double share = (double) counts[place(row, d)] * counts.length;
        found = share < least ? row : found;
        least = Math.min(least, share);
      }
    }
    return found;
  }

  /** Columns in the order r, z pass every other check, and would turn the field on its side. */
  private void requireRound(float[] values) {
    int axis = Arrays.binarySearch(written[1], 0);
    double largest = 0;
    double radial = 0;
    for (int n = 0; n < values.length; n++) {
      double size = Float.isNaN(values[n]) ? 0 : Math.abs(values[n]);
      largest = Math.max(largest, size);
      radial = n % 3 > 0 && n / 3 / written[0].length == axis ? Math.max(radial, size) : radial;
    }
    if (radial > ON_AXIS * largest) {
      throw table.at(
          table.line(0),
          "read as "
              + String.join(", ", columns.names)
              + " about the x axis, the field crosses that axis, which a round one cannot; if the radius comes first, set magnetic.columns = [\"r\", \"x\", \"Br\", \"Bx\"]");
    }
  }

  private float[] withAxis(float[] values) {
    int row = 3 * written[0].length;
    float[] longer = new float[values.length + row];
    System.arraycopy(values, 0, longer, row, values.length);
    for (int n = 0; n < row; n += 3) {
      longer[n] = values[n];
    }
    return longer;
  }

  private int place(int row, int d) {
    if (column[d] < 0) {
      return 0;
    }
    int found = Arrays.binarySearch(written[d], table.get(row, column[d]) + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  /** The least of each cluster of values in a column, rising. */
  private double[] distinct(int of) {
    for (int row = 0; row < table.rows(); row++) {
      if (Double.isNaN(table.get(row, of))) {
        throw table.at(
            table.line(row),
            "this row has no value for "
                + columns.names.get(of)
                + "; give every point its coordinates, or remove the row");
      }
    }
    double[] sorted =
        IntStream.range(0, table.rows())
            .mapToDouble(row -> table.get(row, of) + 0.0)
            .sorted()
            .toArray();
    double same = SAME * (sorted[sorted.length - 1] - sorted[0]);
    return IntStream.range(0, sorted.length)
        .filter(n -> n == 0 || sorted[n] - sorted[n - 1] > same)
        .mapToDouble(n -> sorted[n])
        .toArray();
  }

  /** Without its transverse part, a solenoid's field would not focus. */
  private void requireTransverse(float[] values) {
    int nx = written[0].length;
    if (grid.dimensions() > 1
        && Stream.of("By", "Bz", "Br").noneMatch(columns.names::contains)
        && IntStream.range(0, values.length / 3)
            .anyMatch(
                point ->
                    point % nx > 0 && Math.abs(values[3 * point] - values[3 * point - 3]) > 0)) {
      throw fault(
          "Bx changes along x, so the field has a part across x, but no column holds it; export that too, or for a round field give only its values on the axis, with an axisymmetric or a 3D grid");
    }
  }
}
