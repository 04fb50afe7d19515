package bohm.config;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The units of length that files come in. */
final class LengthUnits {
  static final List<String> NAMES = List.of("m", "cm", "mm", "um", "in");

  private LengthUnits() {}

  /** A unit in metres, by one of the ways in which programs write it. */
  static OptionalDouble size(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "m", "meter", "meters", "metre", "metres" -> OptionalDouble.of(1);
      case "cm", "centimeter", "centimeters", "centimetre", "centimetres" ->
          OptionalDouble.of(1e-2);
      case "mm", "millimeter", "millimeters", "millimetre", "millimetres" ->
          OptionalDouble.of(1e-3);
      case "um", "µm", "μm", "micron", "microns", "micrometer", "micrometers" ->
          OptionalDouble.of(1e-6);
      case "in", "inch", "inches" -> OptionalDouble.of(0.0254);
      default -> OptionalDouble.empty();
    };
  }

  /** The unit under a key; empty if there is none, or after noting a problem. */
  static OptionalDouble read(Section section, String key) {
    if (!section.has(key)) {
      return OptionalDouble.empty();
    }
    String name = section.text(key);
    if (size(name).isEmpty()) {
      section.refuse(
          key, "unknown unit \"" + Node.shorten(name) + "\"; " + Spelling.suggest(name, NAMES));
    }
    return size(name);
  }
}
