package bohm.particlefiles;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads the name of an ion as chemists write it, such as {@code Ar+}, {@code H2+} or {@code
 * 40Ar8+}.
 */
final class IonName {
  /** A mass number, an element, and a count of atoms or of charges before the signs. */
  private static final Pattern NAME =
      Pattern.compile("([0-9]{1,3})?([A-Z][a-z]?)[_^ ]?([0-9]{1,2})?(\\+*|-)");

  /** The masses of the usual elements of ion sources, in u. */
  private static final Map<String, Double> MASSES =
      Stream.of(
              "H 1.008, D 2.014, T 3.016, He 4.003, Li 6.94, Be 9.012, B 10.81, C 12.01, N 14.01, O 16.00, F 19.00",
              "Ne 20.18, Na 22.99, Mg 24.31, Al 26.98, Si 28.09, P 30.97, S 32.06, Cl 35.45, Ar 39.95, K 39.10",
              "Ca 40.08, Ti 47.87, Fe 55.85, Ni 58.69, Cu 63.55, Ga 69.72, Ge 72.63, As 74.92, Kr 83.80, Rb 85.47",
              "In 114.8, Sn 118.7, I 126.9, Xe 131.3, Cs 132.9, W 183.8, Au 197.0, Hg 200.6, Pb 207.2, Bi 209.0, U 238.0")
          .flatMap(row -> Stream.of(row.split(", ")))
          .map(entry -> entry.split(" "))
          .collect(
              Collectors.toUnmodifiableMap(entry -> entry[0], entry -> Double.valueOf(entry[1])));

  /** An isotope's mass lies within this share of its element's, but for the very lightest. */
  private static final double ISOTOPES = 0.08;

  private IonName() {}

  /** Whether a name is that of an electron or an ion which a species cannot be. */
  static boolean rulesOut(String name, ParticleKind species) {
    Optional<ParticleKind> known = ParticleKind.known(name.matches("e-?") ? "electron" : name);
    Matcher parts = NAME.matcher(name);
    if (known.isPresent()) {
      return !species.fits(known.get().restEnergy(), known.get().charge());
    } else if (!parts.matches() || !MASSES.containsKey(parts.group(2))) {
      return false;
    }
    double atom =
        parts.group(1) == null
            ? MASSES.getOrDefault(parts.group(2), 0.0)
            : Integer.parseInt(parts.group(1));
    int count = parts.group(3) == null ? 1 : Integer.parseInt(parts.group(3));
    int signs = parts.group(4).equals("-") ? -1 : parts.group(4).length();
    // The count may be of atoms, as in H2+, or of charges, as in Ar8+, or of nucleons, as in He3+.
    boolean isotope = count >= 0.7 * atom && count <= 1.3 * atom && fits(species, count, signs);
    return !isotope && !fits(species, count * atom, signs) && !fits(species, atom, count * signs);
  }

  /** A charge of zero is one that the name leaves out. */
  private static boolean fits(ParticleKind species, double mass, int charge) {
    return Math.abs(mass * ParticleKind.ATOMIC_MASS / species.restEnergy() - 1) < ISOTOPES
        && (charge == 0 || charge == species.charge());
  }
}
