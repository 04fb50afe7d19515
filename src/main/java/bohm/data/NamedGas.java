package bohm.data;

import bohm.model.Labelled;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A gas with published cross-sections for its own ions. The fits give m², by the ion's energy in eV
 * in the laboratory.
 */
public enum NamedGas implements Labelled {
  /** Phelps, J. Appl. Phys. 76, 747 (1994), as LXCat's Phelps database gives his fits. */
  ARGON(39.948, List.of(1), "Phelps (1994)"),

  /** Miller and others, J. Appl. Phys. 91, 984 (2002), who measured charge exchange alone. */
  XENON(131.293, List.of(1, 2), "Miller and others (2002)");

  /** The fits become tables over some decades from this energy, and those are good to 0.1%. */
  private static final double LOWEST_ENERGY = 2e-4;

  private static final int DECADES = 8;
  private static final int ROWS_A_DECADE = 64;

  /** An atom's, in u. */
  private final double mass;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Integer> charges;

  private final String authors;

  NamedGas(double mass, List<Integer> charges, String authors) {
    this.mass = mass;
    this.charges = charges;
    this.authors = authors;
  }

  /** Whether two masses are those of one element, as 40 and 39.948 are. */
  public static boolean isSameMass(double mass, double other) {
    return Math.abs(mass / other - 1) < 0.015;
  }

  /** Whether the data are for an ion of some mass in u and some number of charges. */
  public boolean describes(double ionMass, double charge) {
    return isSameMass(ionMass, mass) && charges.stream().anyMatch(known -> known == charge);
  }

  /** The ions that it describes, in words. */
  public String ions() {
    return "ions of %s u with a charge of %s"
        .formatted(mass, String.join(" or ", charges.stream().map(String::valueOf).toList()));
  }

  /** The cross-section of an ion that it {@link #describes}, if there are data for that kind. */
  public Optional<CrossSectionTable> table(Collision kind, double charge) {
    if (this == ARGON) {
      return Optional.of(
          tabulate(kind == Collision.ELASTIC ? NamedGas::argonIsotropic : NamedGas::argonBackward));
    }
    return kind == Collision.ELASTIC
        ? Optional.empty()
        : Optional.of(tabulate(energy -> xenonExchange(energy, charge)));
  }

  private static double argonIsotropic(double energy) {
    return 2e-19 / (Math.sqrt(energy) * (1 + energy))
        + 3e-19 * energy / StrictMath.pow(1 + energy / 3, 2.3);
  }

  /** Scattering backwards is charge exchange. It counts twice in the transfer of momentum. */
  private static double argonBackward(double energy) {
    double momentumTransfer =
        1.15e-18 * StrictMath.pow(energy, -0.1) * StrictMath.pow(1 + 0.015 / energy, 0.6);
    return 0.5 * (momentumTransfer - argonIsotropic(energy));
  }

  private static double xenonExchange(double energy, double charge) {
    double decades = StrictMath.log10(energy);
    return 1e-20 * (charge == 1 ? 87.3 - 13.6 * decades : 45.7 - 8.9 * decades);
  }

  private CrossSectionTable tabulate(DoubleUnaryOperator fit) {
    double[] energies =
        IntStream.rangeClosed(0, DECADES * ROWS_A_DECADE)
            .mapToDouble(n -> LOWEST_ENERGY * StrictMath.pow(10, (double) n / ROWS_A_DECADE))
            .toArray();
    return new CrossSectionTable(
        energies, Arrays.stream(energies).map(fit).toArray(), authors + ", for " + label());
  }
}
