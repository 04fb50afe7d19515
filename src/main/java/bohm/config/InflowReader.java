package bohm.config;

import bohm.expression.Expression;
import bohm.expression.Operators;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.model.IonBoundary;
import bohm.model.Profile;
import bohm.model.Quantity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads an inflow, given by its density and velocity or by its current and energy. */
final class InflowReader {
  static final List<String> KEYS = List.of("density", "velocity", "current_density", "energy");

  /** The default Mach number. A plasma takes long to settle if this is nearer to one. */
  private static final double MACH = 1.1;

  /** The points along each axis of a side at which its highest density is looked for. */
  private static final int SAMPLES = 200;

  private final Section root;
  private final Units units;
  private final List<Axis> axes;
  private final Map<String, Expression> names;

  /** Empty in a case without a plasma. */
  private final OptionalDouble bohmSpeed;

  InflowReader(Section root, Units units, List<Axis> axes, OptionalDouble bohmSpeed) {
    this.bohmSpeed = bohmSpeed;
    this.root = root;
    this.units = units;
    this.axes = axes;
    names = units.withTime(root.reading.names(axes.stream().map(Axis::name).toList()));
  }

  /** The inflow through side 0, 1, 2 and so on: the lower and then the upper of each axis. */
  IonBoundary.Inflow read(Section side, int number) {
    if (side.has("current_density")) {
      return byCurrent(side, number);
    } else if (side.has("energy")) {
      side.refuse(
          "energy",
          "it goes with current_density; give that in place of density and velocity, or remove it");
    }
    Profile density =
        units.scaled(Quantity.ION_DENSITY, side.field("density", names, Range.NOT_NEGATIVE));
    return new IonBoundary.Inflow(density, velocity(side, names, units, axes.size()), false);
  }

  /** The key {@code velocity} of a table, in scaled units. */
  static List<Profile> velocity(
      Section table, Map<String, Expression> names, Units units, int axes) {
    return table.vector("velocity", names, Range.ANY, axes, axes).stream()
        .map(along -> units.scaled(Quantity.VELOCITY, along))
        .toList();
  }

  /** The highest scaled density, at the start, of the inflows that are given by their current. */
  OptionalDouble neutralDensity() {
    return highest(IonBoundary.Inflow::density);
  }

  /** The highest energy over the charge of the same inflows, or zero. */
  double highestVoltage() {
    double speed =
        IntStream.range(0, axes.size())
            .mapToDouble(
                d ->
                    highest(
                            inflow ->
                                (x, y, z, t) -> Math.abs(inflow.velocity().get(d).at(x, y, z, t)))
                        .orElse(0))
            .max()
            .orElse(0);
    return 0.5 * speed * speed * units.temperature();
  }

  boolean hasPlasma() {
    return bohmSpeed.isPresent();
  }

  private OptionalDouble highest(Function<IonBoundary.Inflow, Profile> quantity) {
    Section boundary = root.section("boundary");
    DoubleStream.Builder found = DoubleStream.builder();
    for (int number = 0; number < 2 * axes.size(); number++) {
      String name = axes.get(number / 2).name() + (number % 2 == 0 ? "_min" : "_max");
      if (boundary.has(name) && boundary.section(name).has("current_density")) {
        Profile values = quantity.apply(byCurrent(boundary.section(name), number));
        points(number).forEach(point -> found.add(values.at(point, 0)));
      }
    }
    return found.build().filter(value -> value > 0 && Double.isFinite(value)).max();
  }

  private IonBoundary.Inflow byCurrent(Section side, int number) {
    side.refuseAny(
        List.of("density", "velocity"),
        "this inflow is given by current_density too; keep either that and energy, or density and velocity");
    Expression speed =
        side.has("energy") || bohmSpeed.isEmpty()
            ? side.field("energy", names, Range.POSITIVE)
                .map(energy -> Math.sqrt(2 * energy / units.ionEnergy()))
            : Expression.constant(MACH * bohmSpeed.getAsDouble());
    Expression density =
        side.field("current_density", names, Range.NOT_NEGATIVE)
            .with(Operators.OVER, speed.map(u -> u * units.current() * units.meanSpeed()));
    List<Profile> velocity =
        new ArrayList<>(Collections.nCopies(axes.size(), new Profile.Constant(0)));
    velocity.set(number / 2, (number % 2 == 0 ? speed : speed.map(u -> -u)).profile());
    return new IonBoundary.Inflow(density.profile(), List.copyOf(velocity), true);
  }

  private List<Point> points(int side) {
    Grid grid = new Grid(axes);
    Box counts = Box.of(d -> 0, d -> d == side / 2 ? 1 : Math.min(SAMPLES, grid.axis(d).cells()));
    Axis across = grid.axis(side / 2);
    IntBinaryOperator cell = (d, n) -> (int) ((long) n * grid.axis(d).cells() / counts.extent(d));
    List<Point> points = new ArrayList<>();
    counts.forEach(
        (i, j, k) ->
            points.add(
                Point.centre(
                        grid, cell.applyAsInt(0, i), cell.applyAsInt(1, j), cell.applyAsInt(2, k))
                    .with(side / 2, side % 2 == 0 ? across.min() : across.max())));
    return points;
  }
}
