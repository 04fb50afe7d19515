package bohm.report;

import bohm.config.Case;
import bohm.io.SnapshotFile;
import bohm.model.Problem;
import bohm.model.Quantity;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.text.Numbers;
import bohm.text.Unit;
import java.awt.Color;
import java.util.List;

/** The words and units on a case's pictures. */
public record Labels(Case input) {
  /** Micrometres in a thousand hours, as wear is quoted. */
  static final Unit EROSION = new Unit("µm/kh", 1e-9 / 3600);

  private static final Unit SCALED = new Unit("scaled", 1);

  private static final int[] SPECIES = {0x1C2330, 0xD6202F, 0x1B9E3E, 0x8E3BD1, 0xC98A00, 0x009CB0};

  Problem problem() {
    return input.problem();
  }

  Unit unit(String symbol, double largest) {
    return input.units().si() ? input.units().prefixed(symbol, largest) : SCALED;
  }

  /** The colour that a surface has in every picture; black for what is no surface. */
  Color colour(String surface) {
    int place =
        problem().surfaces().stream()
            .filter(one -> one.ions().carriesCurrent())
            .map(Surface::name)
            .toList()
            .indexOf(surface);
    return place < 0 ? Color.BLACK : Charts.colour(place);
  }

  /** The colour that a species has, by its place. They are darker than the surfaces'. */
  static Color speciesColour(int place) {
    return new Color(SPECIES[place % SPECIES.length]);
  }

  /** A curve in a species' name and colour. */
  Charts.Series series(Species species, double[] x, double[] y) {
    int place = problem().composition().species().indexOf(species);
    return new Charts.Series(species.name(), x, y, speciesColour(place));
  }

  /** Such as {@code z = 0.5 mm}. */
  String place(int axis, double at) {
    return problem().grid().axis(axis).name() + " = " + format(length(), at);
  }

  private static String format(Unit unit, double value) {
    return unit.equals(SCALED) ? Numbers.of(value) : unit.format(value);
  }

  Unit length() {
    return unit("m", problem().grid().longestAxis());
  }

  /** The time or the sweep of a snapshot, as a label. */
  String when(SnapshotFile file) {
    return input.steady().isPresent()
        ? "after " + Numbers.count(file.step()) + " sweeps"
        : "t = " + format(time(), file.time());
  }

  Unit time() {
    return unit("s", input.units().time(input.schedule().end()));
  }

  /** The unit of a total, which is per unit area in 1D and per unit length in planar 2D. */
  String extensive(String symbol) {
    return symbol + input.extent();
  }

  /** A field such as {@code velocity/x}, with its unit. */
  String field(String name) {
    Quantity quantity = Quantity.of(name);
    List<String> units =
        switch (quantity) {
          case ION_DENSITY, ELECTRON_DENSITY -> List.of("m⁻³", "reference densities");
          case POTENTIAL -> List.of("V", "Te / e");
          case VELOCITY -> List.of("m/s", "Bohm speeds");
          case ELECTRIC_FIELD -> List.of("V/m", "Te / e per unit length");
          case SURFACE_CURRENT_DENSITY, EXCHANGE_CURRENT_DENSITY ->
              List.of("A/m²", "reference density × Bohm speed");
          case POWER_DENSITY -> List.of("W/m²", "reference density × Bohm speed × Te");
          case EROSION_RATE -> List.of("m/s", "Bohm speeds");
          case SURFACE_CHARGE -> List.of("C/m²", "reference density × unit length");
          case DOSE -> List.of("m⁻²", "reference density × unit length");
          case SOLID -> List.of("electrode", "electrode");
        };
    return words(name) + " (" + units.get(input.units().si() ? 0 : 1) + ")";
  }

  static String words(String name) {
    return name.replaceFirst("^ion_density_", "density of ")
        .replaceFirst("^" + Quantity.BACKGROUND_DENSITY, "density of the background ")
        .replace("exchange_current", "charge-exchange current")
        .replace('_', ' ')
        .replace("/", " along ");
  }

  static String capitalised(String words) {
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }
}
