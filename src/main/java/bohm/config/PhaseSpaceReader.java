package bohm.config;

import bohm.grid.Grid;
import bohm.model.PhaseSpace;
import bohm.model.PhaseSpace.Ellipse;
import bohm.text.Numbers;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Reads the beam of an {@code [[emitter]]} without a file: an even one, or one by Twiss parameters.
 *
 * @param axis the one nearest to the beam's direction
 * @param energy in the case's units
 * @param energyUnit in the same
 */
record PhaseSpaceReader(Section table, Grid grid, int axis, double energy, double energyUnit) {

  /** Stands in for a beam whose keys or file were refused. */
  static final PhaseSpace REFUSED = new PhaseSpace.Even(false, 0, 0, 1, 0, 0);

  private static final Ellipse LINE = new Ellipse(0, 0, 1, 0, 0);
  private static final List<String> EVEN_KEYS =
      List.of("radius", "size", "temperature", "parallel_temperature");

  /** The keys of a table that describe its beam. */
  static Stream<String> keysOf(Section table) {
    return Stream.of(Stream.of("energy"), EVEN_KEYS.stream(), twissKeys(table))
        .flatMap(some -> some)
        .filter(table::has);
  }

  private static Stream<String> twissKeys(Section table) {
    return Stream.of("x", "y", "z", "distribution", "energy_spread")
        .filter(key -> key.equals("x") ? table.holdsTable(key) : table.has(key));
  }

  PhaseSpace read() {
    if (grid.dimensions() > 1 && keysOf(table).allMatch("energy"::equals)) {
      table.refuse(
          Grid.CARTESIAN.get(Grid.axisAcross(axis, 0)),
          "the beam has no shape; give radius or size for an even one, this key with emittance and beta, or file");
      return REFUSED;
    }
    boolean even =
        table.has("radius")
            || table.has("size")
            || (EVEN_KEYS.stream().anyMatch(table::has) && twissKeys(table).findAny().isEmpty());
    if (even) {
      table.refuseAny(
          twissKeys(table).toList(),
          "this is for a Twiss beam, and an even one has temperature and parallel_temperature; remove it");
      return even();
    }
    table.refuseAny(
        EVEN_KEYS,
        "this goes with radius or size, and a Twiss beam has its emittance and energy_spread; remove it");
    return twiss();
  }

  private PhaseSpace even() {
    List<Double> widths = widths();
    return new PhaseSpace.Even(
        table.has("radius"),
        widths.isEmpty() ? 0 : widths.get(0),
        widths.size() < 2 ? 0 : widths.get(1),
        energy / energyUnit,
        table.numberOrZero("temperature", Range.SIZE_OR_ZERO) / energyUnit,
        table.numberOrZero("parallel_temperature", Range.SIZE_OR_ZERO) / energyUnit);
  }

  /** One for each direction across the beam that the grid has. */
  private List<Double> widths() {
    int across = grid.isAxisymmetric() ? 2 : grid.dimensions() - 1;
    String cure =
        grid.isAxisymmetric()
            ? "an r-z grid holds a disc; give radius alone"
            : List.of(
                    "a beam in 1D has no edge; remove this",
                    "a plane grid holds a strip; give size alone, with its whole width as the one entry",
                    "give either radius, or size with the rectangle's two whole widths")
                .get(across);
    if (table.has("radius")) {
      double diameter = 2 * table.number("radius", Range.SIZE);
      if (across < 2 || table.has("size")) {
        table.refuse("radius", cure);
      }
      return List.of(diameter, diameter);
    }

    List<Double> widths = table.has("size") ? table.numbers("size", Range.SIZE) : List.of();
    if (widths.size() != across || grid.isAxisymmetric()) {
      table.refuse("size", cure);
    }
    return widths;
  }

  /**
   * The ellipses are named by the grid's axes across the beam. One that is named by the beam's own
   * axis stands for x, so that y and z serve in any direction.
   */
  private PhaseSpace twiss() {
    String own = Grid.CARTESIAN.get(axis);
    String firstKey = axis == 0 ? "y" : table.holdsTable("x") ? "x" : own;
    String secondKey = axis == 2 ? "y" : "z";
    if (table.holdsTable("x") && (axis == 0 || table.has(own))) {
      table.refuse(own, "the beam runs along this axis; give its ellipses under the other two");
    }
    if (axis == 2 && !table.has(firstKey)) {
      firstKey = secondKey;
    }
    Ellipse first = grid.dimensions() > 1 || table.has(firstKey) ? ellipse(firstKey) : LINE;
    boolean hasSecond = grid.isAxisymmetric() || grid.dimensions() == 3;
    // A beam that is moved along one axis is not moved along the other with it.
    Ellipse centred = new Ellipse(first.emittance(), first.alpha(), first.beta(), 0, 0);
    Ellipse second =
        firstKey.equals(secondKey)
            ? first
            : table.has(secondKey) ? ellipse(secondKey) : hasSecond ? centred : LINE;
    if (firstKey.equals(secondKey)) {
      first = centred;
    }
    requireOnGrid(first, second);
    PhaseSpace.Distribution distribution =
        table
            .withDefault("distribution", "gaussian")
            .choice("distribution", PhaseSpace.Distribution.class);
    double spread =
        table.numberOrZero(
            "energy_spread",
            Range.between(0, 0.25 * energy, "an rms energy from 0 to a quarter of the mean"));
    // The second direction across y is against z.
    double sign = axis == 1 ? -1 : 1;
    return new PhaseSpace.Twiss(
        distribution,
        first,
        new Ellipse(
            second.emittance(),
            second.alpha(),
            second.beta(),
            sign * second.mean(),
            sign * second.meanAngle()),
        energy / energyUnit,
        spread / energyUnit);
  }

  private void requireOnGrid(Ellipse first, Ellipse second) {
    if (grid.isAxisymmetric()
        && (!first.equals(second) || first.mean() != 0 || first.meanAngle() != 0)) {
      table.refuse(
          table.has("z") ? "z" : "y",
          "an r-z grid holds only a round beam on its axis; remove z, mean and mean_angle, or use a 3D grid");
    }
    for (int d = grid.isAxisymmetric() ? 3 : grid.dimensions(); d < 3; d++) {
      if ((d == 1 ? first : second).mean() != 0) {
        table.section(d == 1 ? "y" : "z").refuseIdle("mean", "the grid lacks this axis; add that");
      }
    }
  }

  private Ellipse ellipse(String name) {
    Section own = table.section(name).allow(Schema.keys("emitter.AXIS"));
    ToDoubleFunction<String> optional = key -> own.numberOrZero(key, Range.MODERATE) + 0.0;

    Ellipse ellipse =
        new Ellipse(
            own.number("emittance", Range.SIZE),
            optional.applyAsDouble("alpha"),
            own.number("beta", Range.SIZE),
            optional.applyAsDouble("mean"),
            optional.applyAsDouble("mean_angle"));
    double angle = ellipse.angle();
    if (angle > Math.PI / 2 && own.reading.format >= 2 && table.isSound(name)) {
      table.refuse(
          name,
          "this gives an rms angle of %s rad, which no beam has; give the emittance in m rad, and beta in m"
              .formatted(Numbers.of(angle)));
    }
    return ellipse;
  }
}
