package bohm.report;

import bohm.config.Case;
import bohm.config.Figures;
import bohm.grid.Grid;
import bohm.model.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The words and units on a case's pictures. */
public record Labels(Case input) {
  /**
   * A unit with a prefix that suits the values.
   *
   * @param size the unit in SI
   */
  record Unit(String symbol, double size) {
    String label(String name) {
      return symbol.isEmpty() ? name : name + " (" + symbol + ")";
    }

    String format(double value) {
      return (Figures.of(value / size) + " " + symbol).strip();
    }

    double[] convert(double[] values) {
      return Arrays.stream(values).map(value -> value / size).toArray();
    }
  }

  /** The unit in which the largest of some values is from 1 to 1,000; none in scaled units. */
  Unit unit(String symbol, double largest) {
    if (!input.units().si()) {
      return new Unit("", 1);
    }
    int thousands =
        largest > 0 ? (int) Math.max(-4, Math.min(2, Math.floor(Math.log10(largest) / 3))) : 0;
    return new Unit(
        List.of("p", "n", "µ", "m", "", "k", "M").get(thousands + 4) + symbol,
        Math.pow(1000, thousands));
  }

  Unit length() {
    return unit(
        "m",
        input.problem().grid().axes().stream()
            .mapToDouble(axis -> axis.max() - axis.min())
            .max()
            .orElseThrow());
  }

  Unit time() {
    return unit("s", input.units().time(input.schedule().end()));
  }

  /**
   * A total's unit, which a 1D or 2D run gives for each unit of the area or length that it lacks.
   */
  String extensive(String symbol) {
    Grid grid = input.problem().grid();
    return symbol
        + (grid.isAxisymmetric() || grid.dimensions() == 3
            ? ""
            : grid.dimensions() == 2 ? "/m" : "/m²");
  }

  /** A field such as {@code velocity/x}, with its unit. */
  String field(String name) {
    Quantity quantity = Quantity.valueOf(name.replaceFirst("/.*", "").toUpperCase(Locale.ROOT));
    List<String> units =
        switch (quantity) {
          case ION_DENSITY, ELECTRON_DENSITY -> List.of("m⁻³", "reference densities");
          case POTENTIAL -> List.of("V", "Te / e");
          case VELOCITY -> List.of("m/s", "Bohm speeds");
          case ELECTRIC_FIELD -> List.of("V/m", "Te / e a unit length");
          case SURFACE_CURRENT_DENSITY -> List.of("A/m²", "reference density × Bohm speed");
          case SOLID -> List.of("electrode", "electrode");
        };
    return words(name) + " (" + units.get(input.units().si() ? 0 : 1) + ")";
  }

  static String words(String name) {
    return name.replace('_', ' ').replace("/", ", ");
  }
}
