package bohm.data;

import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.model.MagneticField;
import bohm.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A magnetic field in teslas that was read from a file, placed in the grid's coordinates. */
public final class FieldMap implements MagneticField {
  /** The file's name, as the case gives it. */
  public final String file;

  /** How its columns were read, with their units. */
  public final String columns;

  /** The components that it lacks although the field may well have them. They are zero. */
  public final List<String> absent;

  /** Whether there are any, and the case has not accepted that by naming the columns. */
  public final boolean lacksComponent;

  /** Whether neither the file nor the case gave the field's unit. */
  public final boolean assumesTesla;

  /** The largest magnitude of the field. */
  public final double peak;

  /** How many points of the lattice have no value. */
  public final long holes;

  private final FieldLattice lattice;
  private final MagneticField field;
  private final boolean round;

  /** Whether Bohm has made it from a table of the field on the axis. */
  public final boolean continued;

  private final double missedOnAxis;
  private final MapOptions options;

  /**
   * Places a lattice.
   *
   * @param round whether its axes are the beam's and the radius
   * @param onAxis what it was continued from, if it was
   */
  FieldMap(
      MapColumns read,
      FieldLattice lattice,
      boolean round,
      Optional<AxialProfile> onAxis,
      List<String> absent) {
    this.lattice = lattice;
    this.round = round;
    continued = onAxis.isPresent();
    missedOnAxis = onAxis.map(profile -> profile.missedShare).orElse(0.0);
    this.absent = absent;
    lacksComponent =
        !absent.isEmpty() && read.options.columns().isEmpty() && !read.options.lenient();
    file = read.table.file();
    options = read.options;
    assumesTesla = read.assumesTesla;
    columns = read.describe(round) + (continued ? "; on the axis, and continued from there" : "");
    MagneticField flat = lattice::at;
    field = round ? flat.revolved(options.axis(), options.shift()) : flat;
    peak = lattice.magnitudes().filter(Double::isFinite).max().orElse(0);
    holes = lattice.magnitudes().filter(Double::isNaN).count();
  }

  @Override
  public boolean at(double x, double y, double z, double[] values) {
    return field.at(x, y, z, values)
        || (options.zeroOutside()
            && !(continued
                && reaches(options.axis(), new Point(x, y, z).coordinate(options.axis()))));
  }

  @Override
  public ProblemException unknownAt(Point place) {
    Point own = onLattice(place);
    if (continued && lattice.spans(0, own.x())) {
      return new ProblemException(
          options.key(),
          "the field on the axis in "
              + file
              + " tells the field only as far out as r = "
              + Numbers.of(lattice.span(1).high())
              + " m, and the beam goes further",
          place,
          "export a map in r too, give the coil itself, or smooth a noisy table");
    }
    return IntStream.range(0, 3).allMatch(d -> lattice.spans(d, own.coordinate(d)))
        ? new ProblemException(
            options.key(),
            "the map " + file + " has NaN or lacks a point beside the beam",
            place,
            "export it with values wherever the beam goes, or set outside = \"zero\" to take no field there")
        : new ProblemException(
            options.key(),
            "the map " + file + " has " + extent() + ", and does not cover the beam",
            place,
            "export a larger map, check length_unit, translate and columns, or set outside = \"zero\" to take no field beyond it");
  }

  /** The path of the key that names the file. */
  public String key() {
    return options.key();
  }

  /** Whether the field is taken as zero where the map has no value. */
  public boolean isZeroOutside() {
    return options.zeroOutside();
  }

  /** Whether the map reaches as far as a plane across an axis. */
  public boolean reaches(int axis, double at) {
    return round ? axis != options.axis() || lattice.spans(0, at) : lattice.spans(axis, at);
  }

  /** Whether the file gives the field at a point. */
  public boolean covers(Point point) {
    return field.at(point.x(), point.y(), point.z(), new double[3]);
  }

  /** The three terms whose sum is div B near a point. They are NaN where the map has no value. */
  public double[] divergenceTerms(Point point) {
    return lattice.divergenceTerms(onLattice(point), round);
  }

  /** What the interpolation between its points misses near a point; zero if that is not known. */
  public double interpolationError(Point point) {
    return continued
        ? missedOnAxis * magnitude(point)
        : lattice.interpolationError(onLattice(point));
  }

  /** The ranges of the coordinates along which the field varies, in words. */
  public String extent() {
    String ranges =
        IntStream.range(0, 3)
            .filter(d -> lattice.span(d).width() > 0)
            .mapToObj(
                d ->
                    (d == 1 && round ? "r" : MapColumns.COORDINATES.get(round ? options.axis() : d))
                        + " from "
                        + Numbers.of(lattice.span(d).low())
                        + " to "
                        + Numbers.of(lattice.span(d).high())
                        + " m")
            .collect(Collectors.joining(", "));
    return ranges.isEmpty() ? "a single point" : ranges;
  }

  private Point onLattice(Point point) {
    Point fromAxis = point.plus(-1, options.shift()).with(options.axis(), 0);
    return round
        ? new Point(point.coordinate(options.axis()), Math.sqrt(fromAxis.dot(fromAxis)), 0)
        : point;
  }

  /** The field's magnitude at a point, or zero where the map has no value. */
  public double magnitude(Point point) {
    return at(point).map(Point::length).orElse(0.0);
  }
}
