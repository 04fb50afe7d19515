package bohm.config;

import bohm.model.CrossSections;
import bohm.model.Species;
import bohm.particlefiles.ParticleKind;
import bohm.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code [[species]]}, or the one kind of ion that {@code [plasma]} gives. */
final class SpeciesReader {
  /** How far the shares may add up from one, as when thirds are written 0.333. */
  private static final double SLACK = 2e-3;

  private static final Range PHYSICAL = Range.between(1e-6, 1e12, "a number from 1e-6 to 1e12");

  static final Range CHARGE =
      new Range(
          value -> PHYSICAL.allows().test(Math.abs(value)),
          "a number of elementary charges of either sign, but not 0");

  /**
   * The table of each species, in the order of the masses and charges below: the supplied ones
   * first.
   */
  final List<Section> tables;

  final double[] masses;
  final double[] charges;

  private final List<String> names = new ArrayList<>();
  private final double[] shares;
  private final Section plasma;

  SpeciesReader(Section root, Section plasma) {
    this.plasma = plasma;
    List<Section> given = root.sections("species");
    List<Section> supplied = supplied(root, given);
    tables = Stream.concat(supplied.stream(), given.stream()).distinct().toList();
    masses = tables.stream().mapToDouble(table -> table.number("mass", PHYSICAL)).toArray();
    charges =
        tables.stream()
            .mapToDouble(table -> table.withDefault("charge", 1L).number("charge", CHARGE))
            .toArray();
    Set<String> taken = new HashSet<>();
    tables.forEach(table -> names.add(fieldName(table, taken)));
    Stream.of("ion_mass", "ion_charge")
        .filter(key -> !tables.isEmpty() && plasma.has(key))
        .forEach(key -> plasma.refuse(key, "[[species]] gives each its own; remove it"));
    shares = Arrays.copyOf(supplied.isEmpty() ? new double[0] : shares(supplied), tables.size());
  }

  /**
   * The species that share what inflows and ionisation bring: all but those that are emitted and
   * have no share.
   */
  private static List<Section> supplied(Section root, List<Section> all) {
    List<String> emitted = new ArrayList<>();
    root.sections("emitter").forEach(emitter -> emitted.add(emitter.peekText("species")));
    for (Section electrode : root.sections("electrode")) {
      Stream.of("emission", "secondary")
          .filter(electrode::has)
          .map(electrode::section)
          .forEach(table -> emitted.add(table.peekText("species")));
    }
    boolean fed = isFed(root);
    List<Section> supplied =
        all.stream()
            .filter(
                table ->
                    table.has("share")
                        || table.has("current_share")
                        || ((fed || emitted.isEmpty())
                            && !emitted.contains(table.peekText("name"))))
            .toList();
    return fed && supplied.isEmpty() ? all : supplied;
  }

  /** A species by its place, as a file of particles would know it. */
  ParticleKind kind(int n) {
    double charge = plasma.has("ion_charge") ? plasma.peekNumber("ion_charge") : 1;
    return tables.isEmpty()
        ? new ParticleKind("ions", Units.restEnergy(plasma.peekNumber("ion_mass")), charge)
        : new ParticleKind(names.get(n), Units.restEnergy(masses[n]), charges[n]);
  }

  /** Whether all ions come from emitters and emitting surfaces. */
  boolean areAllEmitted() {
    return shares.length > 0 && Arrays.stream(shares).allMatch(share -> share == 0);
  }

  /** Whether the case has an inflow or ionisation. */
  static boolean isFed(Section root) {
    Section boundary = root.section("boundary");
    return root.wants("ionisation")
        || boundary.keys().stream()
            .anyMatch(side -> boundary.section(side).word("ions", List.of("inflow")).isPresent());
  }

  /** The place of the species that a table names. It need not name the only one. */
  int named(Section table) {
    return !table.has("species") && names.size() <= 1 ? 0 : named(table, "species");
  }

  /** The place of the species that a key names. */
  int named(Section table, String key) {

    return Math.max(
        0, table.placeAmong(key, names, "species", "add it as a [[species]], or remove this"));
  }

  /** A table's name, which names a field of the snapshots too. */
  static String fieldName(Section table, Set<String> taken) {

    String name = SurfaceReader.uniqueName(table, taken);
    if (!name.matches("\\w[\\w+-]{0,31}")) {
      table.refuse(
          "name",
          "it names a field too; use up to 32 letters, digits, +, - and _, with no sign first");
    }
    return name;
  }

  /** The species, with their cross-sections for a gas and their scaled temperatures. */
  List<Species> species(GasReader gas, Units units) {
    double common = plasma.optionalNumber("ion_temperature", Range.NOT_NEGATIVE).orElse(0);
    if (tables.isEmpty()) {
      Optional<CrossSections> curves = gas.crossSections(Optional.empty(), 1);
      return List.of(new Species("", 1, 1, 1, curves, common / units.ionEnergy()));
    }
    List<Species> all = new ArrayList<>();
    for (int n = 0; n < tables.size(); n++) {
      Section table = tables.get(n);
      double charge = charges[n] / Math.abs(charges[0]);
      Optional<CrossSections> curves = gas.crossSections(Optional.of(table), Math.abs(charge));
      double warmth =
          shares[n] > 0
              ? table.optionalNumber("temperature", Range.NOT_NEGATIVE).orElse(common)
              : 0;
      all.add(
          new Species(
              names.get(n), charge, speed(n), shares[n], curves, warmth / units.ionEnergy()));
      if (charge < 0 && !table.reading.steady) {
        table.refuse(
            "charge", "only the rays of a steady run carry negative particles; add [steady]");
      }
    }
    return List.copyOf(all);
  }

  private double speed(int n) {
    return Math.sqrt(Math.abs(charges[n] / masses[n] / (charges[0] / masses[0])));
  }

  /** As {@link Composition#meanSpeed}. */
  double meanSpeed() {
    return areAllEmitted()
        ? 1
        : IntStream.range(0, shares.length).mapToDouble(n -> shares[n] * speed(n)).sum();
  }

  /** Each supplied species' share of the charge density. */
  private double[] shares(List<Section> supplied) {
    Section first = supplied.get(0);
    int before = first.reading.problems.size();
    String key = first.has("current_share") ? "current_share" : "share";
    String other = key.equals("share") ? "current_share" : "share";
    for (Section table : supplied) {
      table.refuseAny(
          List.of(other),
          "give every species a share, or every one a current_share, and none both");
    }
    if (supplied.size() == 1) {
      first.withDefault(key, 1L);
    }
    Range share = Range.between(1e-12, 1, "a share above 0 and at most 1; 0.3 stands for 30%");
    double[] given =
        supplied.stream().mapToDouble(one -> one.has(other) ? 1 : one.number(key, share)).toArray();
    double sum = Arrays.stream(given).sum();
    if (first.reading.problems.size() == before && Math.abs(sum - 1) > SLACK) {
      supplied
          .get(supplied.size() - 1)
          .refuse(key, "the shares add up to " + Numbers.of(sum) + "; make them add up to 1");
    }
    double[] weights =
        IntStream.range(0, given.length)
            .mapToDouble(n -> key.equals("share") ? given[n] : given[n] / speed(n))
            .toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
