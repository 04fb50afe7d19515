package bohm.config;

import bohm.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The keys of each table of a case. The reference manual is tested against this. */
final class Schema {
  /**
   * The version of the case format that this release writes, and the newest that it reads. A
   * release that changes a default raises it, and a case in an earlier format keeps that format's
   * defaults.
   */
  static final int FORMAT = 3;

  static final List<String> SI_PLASMA =
      List.of("density", "electron_temperature", "ion_mass", "ion_charge", "potential");

  /** The keys that go with the file of a body's shape. */
  static final List<String> PART =
      List.of("layer", "length_unit", "scale", "translate", "rotate", "revolve");

  private static final String BODY = "name region file " + String.join(" ", PART);

  /** The keys by their table's path, in which AXIS and SIDE stand for any axis and side. */
  static final Map<String, List<String>> KEYS =
      Map.ofEntries(
          table(
              "",
              "format title units constants plasma species background ionisation gas"
                  + " grid initial boundary electrode dielectric emitter probe steady beam"
                  + " plane distribution magnetic time numerics output checkpoint"),
          table("plasma", "debye_length region ion_temperature " + String.join(" ", SI_PLASMA)),
          table("grid.AXIS", "min max cells spacing faces"),
          table(
              "species",
              "name mass charge share current_share temperature charge_exchange energy_frame"),
          table("background", "name charge temperature energy potential density share region"),
          table("ionisation", "rate"),
          table("gas", "name density pressure temperature charge_exchange elastic energy_frame"),
          table("initial", "density velocity"),
          table(
              "boundary.SIDE",
              "ions potential drive capacitance density velocity current_density energy"),
          table("steady", "tolerance accuracy figures further_grids"),
          table("beam", "rays temperature parallel_temperature compensation mirrors axis plasma"),
          table(
              "emitter",
              "name species x current energy energy_spread y z distribution position"
                  + " direction radius size temperature parallel_temperature file"),
          table("emitter.AXIS", "emittance alpha beta mean mean_angle"),
          table("plane", "name x y z region core"),
          table(
              "magnetic",
              "field file length_unit field_unit scale translate columns outside coil"
                  + " magnet suppress_within"),
          table("magnetic.coil", "centre axis radius outer_radius length ampere_turns"),
          table("magnetic.magnet", "centre size remanence"),
          table("electrode", BODY + " potential drive capacitance ions sputter emission secondary"),
          table("electrode.emission", "species current_density energy temperature"),
          table("electrode.secondary", "species yield energy from"),
          table("electrode.sputter", "yield mass density"),
          table("dielectric", BODY + " permittivity"),
          table("distribution", "name surface plane region start"),
          table("probe", "name position"),
          table("time", "end cfl step max_step period steady_tolerance steady_window"),
          table("numerics", "scheme tolerance ions particles seed"),
          table("output", "times interval fields particles"),
          table("checkpoint", "interval steps"));

  private Schema() {}

  static List<String> keys(String table) {
    return Objects.requireNonNull(KEYS.get(table), table);
  }

  /** What to do about a key that a table does not know: move it, or spell it otherwise. */
  static String cure(String key, List<String> known) {
    List<String> homes =
        KEYS.keySet().stream()
            .filter(table -> keys(table).contains(key))
            .map(table -> table.isEmpty() ? "the top, before any table" : "[" + table + "]")
            .sorted()
            .toList();
    return homes.isEmpty()
        ? Spelling.suggest(key, known)
        : "move it to " + String.join(" or ", homes);
  }

  private static Map.Entry<String, List<String>> table(String path, String keys) {
    return Map.entry(path, List.of(keys.split(" ")));
  }
}
