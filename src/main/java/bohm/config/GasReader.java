package bohm.config;

import bohm.data.Collision;
import bohm.data.CrossSectionReader;
import bohm.data.CrossSectionTable;
import bohm.data.EnergyFrame;
import bohm.data.NamedGas;
import bohm.expression.Expression;
import bohm.model.CrossSections;
import bohm.model.Gas;
import bohm.text.Numbers;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads {@code [gas]}, and the cross-sections with which each species meets it. */
final class GasReader {
  private static final String EXCHANGE = "charge_exchange";
  private static final String ELASTIC = "elastic";
  private static final String FRAME = "energy_frame";
  private static final String NAME = "name";
  private static final String PRESSURE = "pressure";

  /**
   * The gas's default temperature beside a background, in eV. The potential of a neutralised beam
   * is so flat that ions born at rest would stay for ever.
   */
  private static final double WARM_GAS = 0.04;

  /** 300 K, in eV. */
  private static final double ROOM_TEMPERATURE = 300 * 1.380649e-23 / Units.ELEMENTARY_CHARGE;

  /** The temperatures that go with a pressure. A higher number is surely in kelvin. */
  private static final Range OF_A_PRESSURE =
      new Range(
          value -> value > 0 && value < 10,
          "a temperature in eV, above 0 and below 10; 300 K is 0.02585");

  /** A lighter species is an electron, and does not take the gas's cross-section. */
  private static final double LIGHTEST_ION = 0.01;

  private final Section root;
  private final Units units;
  private final SpeciesReader species;
  private final Optional<Section> gas;
  private final Optional<NamedGas> named;

  /** The paths of the frames that may apply to a table of cross-sections. */
  private final Set<String> framed = new HashSet<>();

  GasReader(Section root, Units units, SpeciesReader species) {
    this.root = root;
    this.units = units;
    this.species = species;
    gas = root.wantedTable("gas");
    named = gas.filter(table -> table.has(NAME)).flatMap(this::named);
  }

  /** The gas, once each species has its {@link #crossSections}. */
  Optional<Gas> read(Map<String, Expression> coordinates, boolean hasBackground) {
    for (Section own : species.tables) {
      if (own.has(EXCHANGE) && gas.isEmpty()) {
        own.refuse(
            EXCHANGE,
            "there is no gas to exchange charge with; add [gas] with a density, or remove this");
      }
    }
    for (Section table : Stream.concat(gas.stream(), species.tables.stream()).toList()) {
      if (!framed.contains(table.path(FRAME))) {
        table.refuseIdle(FRAME, "no table of cross-sections takes this frame; name one");
      }
    }
    gas.filter(table -> table.has(ELASTIC)).ifPresent(this::requireOneMass);
    return gas.map(
        table ->
            table.has(PRESSURE)
                ? byPressure(table, coordinates)
                : byDensity(table, coordinates, hasBackground));
  }

  /**
   * A species' cross-sections: its own for charge exchange if it has one, and else the gas's.
   *
   * @param own its table, in a case with {@code [[species]]}
   * @param charge the magnitude of its charge, over the first species'
   */
  Optional<CrossSections> crossSections(Optional<Section> own, double charge) {
    Optional<Section> common = gas.filter(any -> own.isEmpty() || isIon(own.get()));
    Optional<Section> exchanging = own.filter(table -> table.has(EXCHANGE));
    boolean published = exchanging.isEmpty() && common.filter(table -> table.has(NAME)).isPresent();
    Optional<NamedGas> data = named.filter(any -> published).filter(one -> describes(one, own));
    double charges = charge * units.ionCharge();

    Optional<CrossSectionTable> exchange =
        published
            ? data.flatMap(one -> one.table(Collision.EXCHANGE, Math.rint(charges)))
            : exchanging.or(() -> common).flatMap(table -> exchange(table, own));
    Optional<CrossSectionTable> elastic =
        data.flatMap(one -> one.table(Collision.ELASTIC, Math.rint(charges)))
            .or(
                () ->
                    common
                        .filter(table -> table.has(ELASTIC))
                        .flatMap(table -> given(table, ELASTIC, Collision.ELASTIC, own)));
    String name = own.map(table -> table.peekText(NAME)).orElse("");
    exchange.ifPresent(table -> root.reading.inputs.note(name, Collision.EXCHANGE, table));
    elastic.ifPresent(table -> root.reading.inputs.note(name, Collision.ELASTIC, table));
    double unit = charge * units.ionEnergy();
    return exchange.map(
        table -> new CrossSections(table.scaled(unit), elastic.map(one -> one.scaled(unit))));
  }

  private Gas byDensity(Section table, Map<String, Expression> coordinates, boolean hasBackground) {
    double temperature =
        table
            .optionalNumber("temperature", Range.NOT_NEGATIVE)
            .orElse(hasBackground && units.si() ? WARM_GAS : 0);
    return new Gas(
        table.field("density", coordinates, Range.NOT_NEGATIVE).profile(),
        temperature / units.ionEnergy());
  }

  private Gas byPressure(Section table, Map<String, Expression> coordinates) {
    if (table.has("density")) {
      table.refuse(PRESSURE, "the density is given too; keep one of the two");
    } else if (!units.si()) {
      table.refuse(
          PRESSURE, "a pressure has real units; put units = \"SI\" at the top, or give a density");
    }
    double temperature =
        table.optionalNumber("temperature", OF_A_PRESSURE).orElse(ROOM_TEMPERATURE);
    double thermalEnergy = temperature * Units.ELEMENTARY_CHARGE;
    Expression pressure = table.field(PRESSURE, coordinates, Range.NOT_NEGATIVE);
    return new Gas(pressure.map(p -> p / thermalEnergy).profile(), temperature / units.ionEnergy());
  }

  private Optional<NamedGas> named(Section table) {
    NamedGas chosen = table.choice(NAME, NamedGas.class);
    if (table.word(NAME, List.of(chosen.label())).isEmpty()) {
      return Optional.empty();
    } else if (!units.si()) {
      table.refuse(
          NAME,
          "its cross-sections have real units; put units = \"SI\" at the top, or give charge_exchange");
      return Optional.empty();
    }
    List<String> known =
        Stream.of(EXCHANGE, ELASTIC)
            .filter(
                key ->
                    chosen
                        .table(key.equals(ELASTIC) ? Collision.ELASTIC : Collision.EXCHANGE, 1)
                        .isPresent())
            .toList();
    table.refuseAny(known, "gas.name gives this already; keep one of the two");
    return Optional.of(chosen);
  }

  /** Whether a gas's data are for a species, which is refused if not. */
  private boolean describes(NamedGas data, Optional<Section> own) {
    double charge = own.map(table -> table.peekNumber("charge")).orElse(units.ionCharge());
    if (data.describes(mass(own), charge)) {
      return true;
    }
    gas.orElseThrow()
        .refuse(
            NAME,
            "the data of %s are for %s, and %s %s u and a charge of %s; %s"
                .formatted(
                    data.label(),
                    data.ions(),
                    own.map(table -> table.peekText(NAME) + " has").orElse("these have"),
                    Numbers.of(mass(own)),
                    Numbers.of(charge),
                    own.isPresent()
                        ? "give that species its own charge_exchange, which may be 0"
                        : "give charge_exchange in place of the name"));
    return false;
  }

  /** A gas that scatters need not exchange charge. */
  private Optional<CrossSectionTable> exchange(Section section, Optional<Section> own) {
    return section.has(ELASTIC) && !section.has(EXCHANGE)
        ? Optional.of(CrossSectionTable.constant(0))
        : given(section, EXCHANGE, Collision.EXCHANGE, own);
  }

  /** The number or the file under a key of a section, for a species. */
  private Optional<CrossSectionTable> given(
      Section section, String key, Collision kind, Optional<Section> own) {
    Optional<EnergyFrame> common = gas.flatMap(GasReader::frame);
    Optional<EnergyFrame> frame = own.flatMap(GasReader::frame).or(() -> common);
    if (!section.namesFile(key)) {
      Range range =
          units.si()
              ? Range.between(
                  0,
                  CrossSectionTable.LARGEST_AREA,
                  "an area in m² from 0 to 3e-17, or the name of a file")
              : Range.NOT_NEGATIVE;
      return Optional.of(CrossSectionTable.constant(section.number(key, range)));
    }
    Stream.concat(own.stream(), gas.stream()).forEach(table -> framed.add(table.path(FRAME)));
    if (!units.si()) {
      section.refuse(
          key, "a table has real units; put units = \"SI\" at the top, or give a number");
      return Optional.empty();
    }
    return root.reading.inputs.parse(
        section,
        key,
        (file, bytes) ->
            CrossSectionReader.read(
                file, bytes, kind, mass(own), frame, section.reading.format < 2));
  }

  private static Optional<EnergyFrame> frame(Section section) {
    return section.has(FRAME)
        ? Optional.of(section.choice(FRAME, EnergyFrame.class))
        : Optional.empty();
  }

  private void requireOneMass(Section table) {
    DoubleSummaryStatistics masses =
        species.tables.stream()
            .filter(this::isIon)
            .mapToDouble(own -> own.peekNumber("mass"))
            .summaryStatistics();
    if (masses.getCount() > 1 && !NamedGas.isSameMass(masses.getMin(), masses.getMax())) {
      table.refuse(
          ELASTIC,
          "ions scatter off atoms of their own mass, and these species differ in mass; remove this, and add half of it to each species' charge_exchange for the same drag");
    }
  }

  private boolean isIon(Section own) {
    return !units.si() || own.peekNumber("mass") > LIGHTEST_ION;
  }

  /** A species' mass in u. */
  private double mass(Optional<Section> own) {
    return own.map(table -> table.peekNumber("mass"))
        .orElseGet(() -> root.section("plasma").peekNumber("ion_mass"));
  }
}
