package bohm.config;

import bohm.config.Section.Range;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.IonBoundary;
import bohm.model.MagneticField;
import bohm.model.Problem;
import bohm.model.Surface;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/** Reads {@code [beam]}, {@code [[plane]]} and {@code [magnetic]}. Each of them asks for rays. */
final class BeamReader {

  private static final List<String> MAP_KEYS =
      List.of("length_unit", "scale", "translate", "columns");

  private final Section root;
  private final Units units;
  private final Problem problem;
  private final Grid grid;
  private final Inputs inputs;
  private final Map<String, Expression> names;

  BeamReader(Section root, Units units, Problem problem, Inputs inputs) {
    this.root = root;
    this.units = units;
    this.problem = problem;
    this.inputs = inputs;
    grid = problem.grid();
    names = root.reading.names(grid.axes().stream().map(Axis::name).toList(), false);
  }

  Optional<Beam> read() {
    List<Beam.Plane> planes = planes();
    boolean asked = root.wants("beam");
    if (!asked && planes.isEmpty() && !root.has("magnetic")) {
      return Optional.empty();
    } else if (problem.composition().ionisation().isEmpty()
        && problem.sides().stream().noneMatch(side -> side.ions() instanceof IonBoundary.Inflow)) {
      root.refuse(
          asked ? "beam" : planes.isEmpty() ? "magnetic" : "plane",
          "rays start at an inflow, and the case has none; make a side one, add [ionisation], or remove this");
    } else if (problem.debyeLength() == 0) {
      root.refuseAt(
          "plasma.debye_length",
          "rays need a sheath to leave the plasma by; make it larger than 0, or remove what asks for rays");
    }
    Section beam = root.section("beam").allow(Schema.keys("beam"));
    OptionalDouble rays = beam.optionalNumber("rays", Range.whole(1, Limits.RAYS));
    return Optional.of(
        new Beam(
            rays.isPresent() ? OptionalInt.of((int) rays.getAsDouble()) : OptionalInt.empty(),
            beam.withDefault("temperature", 0L).number("temperature", Range.NOT_NEGATIVE)
                / units.ionEnergy(),
            beam.withDefault("parallel_temperature", 0L)
                    .number("parallel_temperature", Range.NOT_NEGATIVE)
                / units.ionEnergy(),
            units.inScaledTime(
                beam.withDefault("compensation", 0L)
                    .field(
                        "compensation",
                        names,
                        new Range(share -> share >= 0 && share <= 1, "a share from 0 to 1"))),
            planes,
            root.has("magnetic")
                ? magnetic(root.section("magnetic").allow(Schema.keys("magnetic")))
                : Optional.empty(),
            beam.has("mirrors") ? Optional.of(mirrors(beam)) : Optional.empty(),
            units.si() ? Units.LIGHT_SPEED / units.speed() : Double.NaN,
            Beam.Handover.USUAL));
  }

  private List<Beam.Plane> planes() {
    Set<String> taken = new HashSet<>();
    List<Beam.Plane> planes = new ArrayList<>();
    Axis axis = grid.axis(0);
    double slack = 1e-12 * (axis.max() - axis.min());
    for (Section plane : root.sections("plane", Limits.PLANES)) {
      String name = SurfaceReader.uniqueName(plane, taken);
      if (name.matches("(?s)\\..*|.*[/\\\\].*")
          || name.getBytes(StandardCharsets.UTF_8).length > 200) {
        plane.refuse(
            "name", "it names a file too; keep it short, with no / or \\ and no leading dot");
      }
      double x =
          plane.number(
              "x",
              new Range(
                  at -> at >= axis.min() - slack && at <= axis.max() + slack,
                  "a place on the grid, from "
                      + Figures.of(axis.min())
                      + " to "
                      + Figures.of(axis.max())));
      planes.add(new Beam.Plane(name, Math.max(axis.min(), Math.min(axis.max(), x)) + 0.0));
    }
    return List.copyOf(planes);
  }

  private List<Integer> mirrors(Section beam) {
    List<String> sides = problem.sides().stream().map(Surface::name).toList();
    List<Integer> mirrors =
        beam.choices("mirrors", sides).stream().map(sides::indexOf).sorted().toList();
    if (mirrors.stream()
        .anyMatch(
            side ->
                side < 2
                    || grid.isAxisymmetric()
                    || !problem.sides().get(side).isMirror()
                    || (side % 2 == 0 && mirrors.contains(side + 1)))) {
      beam.refuse(
          "mirrors",
          "a mirror is a side across y or z that is a wall with no field across it; name at most one for each axis");
    }
    return mirrors;
  }

  private Optional<MagneticField> magnetic(Section section) {
    // The ions' charge over their mass is the Bohm speed squared over the electrons' temperature.
    double factor = units.speed() / units.temperature();
    if (section.has("field") == section.has("file")) {
      section.refuse("field", "give either field, as a list of expressions, or file");
      return Optional.empty();
    } else if (section.has("file")) {
      return map(section, factor);
    }
    MAP_KEYS.stream()
        .filter(section::has)
        .forEach(key -> section.refuse(key, "this key is for a file; remove it"));
    int before = section.reading.problems.size();
    List<Expression> parts = section.fields("field", names);
    if (section.reading.problems.size() == before
        && parts.size() != grid.dimensions()
        && parts.size() != 3) {
      section.refuse(
          "field", "the list has " + parts.size() + " entries; give one for each axis, or three");
    }
    MagneticField field =
        (x, y, z, values) -> {
          for (int d = 0; d < 3; d++) {
            values[d] = d < parts.size() ? factor * parts.get(d).at(x, y, z, 0) : 0;
          }
          boolean finite = Double.isFinite(values[0] + values[1] + values[2]);
          if (!finite) {
            Arrays.fill(values, 0);
          }
          return finite;
        };
    return Optional.of(grid.isAxisymmetric() ? field.revolved(0, 0) : field);
  }

  private Optional<MagneticField> map(Section section, double factor) {
    if (!units.si()) {
      section.refuse(
          "file", "a map has real units; put units = \"SI\" at the top, or give field instead");
      return Optional.empty();
    }
    int before = section.reading.problems.size();
    String file = section.text("file");
    OptionalDouble unit = LengthUnits.read(section, "length_unit");
    double scale = section.withDefault("scale", 1L).number("scale", Range.ANY);
    List<String> columns =
        section.has("columns") ? section.words("columns", MapColumns.NAMES) : List.of();
    Point shift = new Point(0, 0, 0);
    List<Expression> translate =
        section.has("translate")
            ? section.vector("translate", section.reading.constants, grid.dimensions())
            : List.of();
    for (int d = 0; d < translate.size(); d++) {
      shift = shift.with(d, translate.get(d).at(0, 0, 0, 0));
    }
    if (grid.isAxisymmetric() && shift.y() != 0) {
      section.refuse("translate", "a round field can only move along x; make the second entry 0");
    }
    Optional<byte[]> bytes =
        section.reading.problems.size() > before ? Optional.empty() : inputs.take(section, "file");
    try {
      return bytes.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new MapReader(new NumberTable(file, bytes.get()), columns, grid)
                  .field(file, unit, factor * scale, shift));
    } catch (CaseException unsound) {
      section.refuse("file", String.valueOf(unsound.getMessage()));
      return Optional.empty();
    }
  }
}
