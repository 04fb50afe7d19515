package bohm.config;

import bohm.data.Dimension;
import bohm.data.FieldMap;
import bohm.data.FieldMapReader;
import bohm.data.MapOptions;
import bohm.expression.Expression;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.grid.Grid;
import bohm.model.Composition;
import bohm.model.MagneticField;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads {@code [magnetic]}, or several {@code [[magnetic]]}: fields from expressions, maps, coils
 * or magnets.
 *
 * @param axis that along which the beam runs, and so a round map lies
 */
record MagneticReader(Units units, Grid grid, int axis) {
  private static final List<String> MAP_KEYS =
      List.of("length_unit", "field_unit", "scale", "translate", "columns", "outside");

  private static final String SUPPRESS = "suppress_within";

  private static final List<String> KINDS = List.of("field", "file", "coil", "magnet");

  /** The sum of all tables' fields, which is empty if the case has none. */
  Optional<MagneticField> read(Section root, Composition composition) {
    List<Section> tables =
        root.holdsList("magnetic")
            ? root.sections("magnetic")
            : root.has("magnetic")
                ? List.of(root.section("magnetic").allow(Schema.keys("magnetic")))
                : List.of();
    List<MagneticField> parts = tables.stream().flatMap(table -> field(table).stream()).toList();
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        MagneticField.sum(parts, units.gyrofrequency(), suppression(tables, composition)));
  }

  /**
   * The potentials near the plasma's at which the sum of all fields is suppressed. Without {@code
   * [plasma]}, the plasma's potential is that of the first background.
   */
  private Optional<Interval> suppression(List<Section> tables, Composition composition) {
    List<Section> giving = tables.stream().filter(table -> table.has(SUPPRESS)).toList();
    if (giving.isEmpty()) {
      return Optional.empty();
    }
    double within = giving.get(0).number(SUPPRESS, Range.POSITIVE);
    giving.stream()
        .filter(table -> table.number(SUPPRESS, Range.POSITIVE) != within)
        .forEach(
            table ->
                table.refuse(
                    SUPPRESS,
                    "it holds for the sum of all fields; give it once, or the same in each table"));
    if (composition.backgrounds().isEmpty()) {
      giving
          .get(0)
          .refuse(SUPPRESS, "the case has no plasma; add [plasma] or [[background]], or remove it");
      return Optional.empty();
    }
    double plasma = composition.backgrounds().get(0).law().potential();
    return Optional.of(
        new Interval(plasma - within / units.temperature(), plasma + within / units.temperature()));
  }

  /** One table's field in the case's units, which is empty if it is refused. */
  private Optional<MagneticField> field(Section section) {
    List<String> kinds = KINDS.stream().filter(section::has).toList();
    if (kinds.size() != 1) {
      section.refuse(
          kinds.isEmpty() ? "field" : kinds.get(0),
          "give either field, as a list of expressions, or file, coil or magnet, with a [[magnetic]] for each");
      return Optional.empty();
    } else if (section.has("file")) {
      return map(section);
    }
    section.refuseAny(MAP_KEYS, "this key is for a file; remove it");
    if (section.has("field")) {
      return Optional.of(expressions(section));
    } else if (!units.si()) {
      section.refuse(
          kinds.get(0), "it has real units; put units = \"SI\" at the top, or give field instead");
    }
    return Optional.of(
        section.has("coil") ? MagnetReader.coil(section, grid) : MagnetReader.block(section, grid));
  }

  private MagneticField expressions(Section section) {
    List<Expression> parts =
        section.vector(
            "field", section.reading.names(grid.axisNames()), Range.ANY, grid.dimensions(), 3);
    MagneticField field = new Formulas(section.path("field"), parts);
    return grid.isAxisymmetric() ? field.revolved(0, Point.ZERO) : field;
  }

  private Optional<MagneticField> map(Section section) {
    if (!units.si()) {
      section.refuse(
          "file", "a map has real units; put units = \"SI\" at the top, or give field instead");
      return Optional.empty();
    }
    int before = section.reading.problems.size();
    section.text("file");
    MapOptions options =
        new MapOptions(
            section.path("file"),
            section.has("columns") ? section.words("columns", MapOptions.COLUMNS) : List.of(),
            section.unit("length_unit", Dimension.LENGTH),
            section.unit("field_unit", Dimension.FLUX_DENSITY),
            section.withDefault("scale", 1L).number("scale", Range.ANY),
            shift(section),
            axis,
            section.has("outside")
                && section.choice("outside", List.of("fail", "zero")).equals("zero"),
            section.reading.format < 2);
    if (section.reading.problems.size() > before) {
      return Optional.empty();
    }
    // A case that is read again with other values shares the map, which may be large.
    InputFiles inputs = section.reading.inputs;
    List<?> settings = List.of(options, grid.dimensions(), grid.isAxisymmetric());
    Optional<FieldMap> map =
        inputs.parseOnce(
            section,
            "file",
            settings,
            (file, bytes) -> FieldMapReader.read(file, bytes, options, grid));
    map.ifPresent(inputs.maps::add);
    return map.map(MagneticField.class::cast);
  }

  private Point shift(Section section) {
    Point shift = section.optionalPoint("translate", grid.dimensions(), grid.dimensions());
    if (grid.isAxisymmetric() && shift.y() != 0) {
      section.refuse("translate", "a round field can only move along x; make the second entry 0");
    }
    return shift;
  }

  /** A field with an expression for each of its first components. */
  private record Formulas(String key, List<Expression> parts) implements MagneticField {
    @Override
    public boolean at(double x, double y, double z, double[] field) {
      for (int d = 0; d < 3; d++) {
        field[d] = d < parts.size() ? parts.get(d).at(x, y, z, 0) : 0;
      }
      boolean finite = Double.isFinite(field[0] + field[1] + field[2]);
      if (!finite) {
        Arrays.fill(field, 0);
      }
      return finite;
    }

    @Override
    public ProblemException unknownAt(Point place) {
      ProblemException usual = MagneticField.super.unknownAt(place);
      return new ProblemException(key, String.valueOf(usual.getMessage()), place, usual.cure());
    }
  }
}
