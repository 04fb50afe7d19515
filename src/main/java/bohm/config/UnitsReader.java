package bohm.config;

import bohm.grid.Axis;
import java.util.List;
import java.util.OptionalDouble;

/** Finds a case's {@link Units}: from {@code [plasma]}, or in a case without one from its beam. */
final class UnitsReader {
  /** Keeps products of the plasma's parameters, and the preconditioner's floats, finite. */
  private static final Range PHYSICAL = Range.between(1e-6, 1e35, "a number from 1e-6 to 1e35");

  /**
   * Without a plasma or a background, the unit of potential is this share of the beam's energy, and
   * at least a volt.
   */
  private static final double ENERGY_SHARE = 0.01;

  /** The unit of density, in m⁻³, where nothing suggests another. */
  private static final double BEAM_DENSITY = 1e12;

  /** An SI case with {@code [[species]]} may leave {@code [plasma]} out. */
  final boolean hasPlasma;

  private final Section root;
  private final Section plasma;
  private final SpeciesReader species;
  private final BackgroundReader backgrounds;
  private final boolean si;

  UnitsReader(Section root, Section plasma, SpeciesReader species, BackgroundReader backgrounds) {
    this.root = root;
    this.plasma = plasma;
    this.species = species;
    this.backgrounds = backgrounds;

    si = root.withDefault("units", "scaled").choice("units", List.of("scaled", "SI")).equals("SI");
    if (!root.isSound("units")) {
      // Every further message would rest on a guess at the units.
      throw new CaseException(root.reading.problems);
    }
    hasPlasma = !si || species.tables.isEmpty() || !plasma.keys().isEmpty();
  }

  Units read(List<Axis> axes, List<EmitterReader> emitters) {
    if (!si) {
      plasma.refuseAny(
          Schema.SI_PLASMA,
          "this key is for SI cases; put units = \"SI\" at the top, or remove it");
      return mixed(Units.SCALED);
    } else if (!hasPlasma) {
      double beamVoltage =
          emitters.stream()
              .mapToDouble(EmitterReader::voltage)
              .reduce(inflows(ofTemperature(1, 0), axes).highestVoltage(), Math::max);
      Units unitDensity =
          ofTemperature(backgrounds.coldest().orElse(Math.max(1, ENERGY_SHARE * beamVoltage)), 0);
      return unitDensity.withDensity(
          inflows(unitDensity, axes).neutralDensity().orElse(BEAM_DENSITY));
    } else if (plasma.has("debye_length")) {
      plasma.refuse(
          "debye_length", "in SI it follows from density and electron_temperature; remove it");
    }
    Units unitDensity =
        ofTemperature(
            plasma.number("electron_temperature", PHYSICAL), CircuitReader.reference(plasma));
    OptionalDouble neutral =
        plasma.has("density") || backgrounds.electronShare() <= 0
            ? OptionalDouble.empty()
            : inflows(unitDensity, axes).neutralDensity();
    return unitDensity.withDensity(
        neutral.isPresent()
            ? neutral.getAsDouble() * backgrounds.electronShare()
            : plasma.number("density", PHYSICAL));
  }

  /** The reader of the inflows, which knows the plasma's Bohm speed if there is one. */
  InflowReader inflows(Units units, List<Axis> axes) {
    return new InflowReader(
        root,
        units,
        axes,
        hasPlasma
            ? OptionalDouble.of(backgrounds.bohmSpeed(units.temperature()))
            : OptionalDouble.empty());
  }

  private Units ofTemperature(double temperature, double potential) {
    boolean named = !species.tables.isEmpty();
    return mixed(
        Units.ofPlasma(
            temperature,
            potential,
            named ? species.masses[0] : plasma.number("ion_mass", PHYSICAL),
            named
                ? Math.abs(species.charges[0])
                : plasma.withDefault("ion_charge", 1L).number("ion_charge", PHYSICAL)));
  }

  private Units mixed(Units units) {
    return species.tables.isEmpty()
        ? units
        : units.mixed(Math.abs(species.charges[0]), species.meanSpeed());
  }
}
