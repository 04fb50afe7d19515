package bohm.data;

import bohm.text.TextDecoder;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a column can measure, with the units that files come in. Each unit is its size, its symbol,
 * and its other spellings.
 */
@SuppressWarnings("ImmutableEnumChecker") // The list and the map are unmodifiable.
public enum Dimension {
  LENGTH(
      "1 m meter metre",
      "1e-2 cm centimeter centimetre",
      "1e-3 mm millimeter millimetre",
      "1e-6 um micron micrometer micrometre micr",
      "0.0254 in inch inches"),
  FLUX_DENSITY(
      "1 T tesla Vs/m2 Wb/m2",
      "1e-3 mT millitesla",
      "1e-6 uT microtesla",
      "1e-4 G Gs gauss",
      "0.1 kG kGs kgauss kilogauss"),
  ANGLE("1 rad radian", "1e-3 mrad milliradian", "1e-6 urad microradian"),
  /** In electronvolts. */
  ENERGY(
      "1 eV electronvolt",
      "1e3 keV",
      "1e6 MeV",
      "1e9 GeV",
      "1e-3 meV",
      "6.241509074460763e18 J joule",
      "13.605693123 Ry rydberg",
      "27.211386246 hartree"),
  /** In electronvolts for each u of the particle's mass. */
  ENERGY_PER_MASS("1 eV/u eV/amu", "1e3 keV/u keV/amu", "1e6 MeV/u MeV/amu"),
  CURRENT("1 A amp ampere A/m A/m2", "1e-3 mA mA/m", "1e-6 uA", "1e-9 nA", "1e-12 pA"),
  SPEED("1 m/s", "1e-2 cm/s", "1e3 km/s mm/us", "1e4 cm/us"),
  AREA("1 m2", "1e-4 cm2", "1e-18 nm2", "1e-20 Å2 A2 angstrom2"),
  /** In u. */
  MASS("1 u amu Da", "6.02214076e26 kg", "1.07354410e-3 MeV MeV/c2", "1.07354410e-9 eV eV/c2"),
  /** In elementary charges. */
  CHARGE("1 e", "6.241509074460763e18 C"),
  YIELD(
      "1 atoms/ion atomsion-1 atoms/particle atomsperion atom/ion at/ion electrons/ion e/ion ions/ion molecules/ion",
      "1e-2 % percent pct");

  /** A unit may follow a negative power of ten, as in 1e-20 m2 or 10^-16 cm2. */
  private static final Pattern POWER =
      Pattern.compile("(?:[x×]?(?:1e|10)\\(?(-[0-9]{1,2})\\)?_?)?(.*)", Pattern.DOTALL);

  /** The units' usual symbols. */
  public final List<String> symbols;

  private final Map<String, BigDecimal> sizes;

  Dimension(String... units) {
    List<List<String>> rows = Arrays.stream(units).map(unit -> List.of(unit.split(" "))).toList();
    symbols = rows.stream().map(row -> row.get(1)).toList();
    sizes =
        rows.stream()
            .flatMap(row -> row.stream().skip(1).map(name -> Map.entry(name, row.get(0))))
            .collect(
                Collectors.toUnmodifiableMap(
                    unit -> key(unit.getKey()), unit -> new BigDecimal(unit.getValue())));
  }

  /** The size of a unit, in any letter case, if it is one of this dimension's. */
  public OptionalDouble size(String unit) {
    Matcher parts = POWER.matcher(key(plain(unit)));
    String name = parts.matches() ? parts.group(2) : "";
    BigDecimal size =
        sizes.getOrDefault(name, sizes.get(name.replaceFirst("(?<=[a-z]{3})s(?=2?$)", "")));
    int power = parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1));
    return size == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(size.scaleByPowerOfTen(power).doubleValue());
  }

  /** Whether a word of a file's text names a quantity of this dimension. */
  boolean isCalled(String word) {
    return word.toLowerCase(Locale.ROOT)
        .matches(
            switch (this) {
              case LENGTH -> "(length|position|coordinate|distance)s?";
              case FLUX_DENSITY -> "fields?|density|b";
              case ANGLE -> "(angle|slope|divergence)s?";
              case ENERGY, ENERGY_PER_MASS -> "energy|energies";
              case CURRENT -> "currents?";
              case SPEED -> "velocity|velocities|speeds?";
              case AREA -> "(section|area)s?";
              case MASS -> "mass(es)?";
              case CHARGE -> "charges?";
              case YIELD -> "yields?";
            });
  }

  /** The size of a unit of any dimension. */
  static OptionalDouble anySize(String unit) {
    return Arrays.stream(values()).flatMapToDouble(one -> one.size(unit).stream()).findFirst();
  }

  /** Without spaces and signs of multiplying. Only µ and ² are not ASCII in a code page's units. */
  private static String plain(String unit) {
    return Normalizer.normalize(unit, Normalizer.Form.NFKC)
        .replaceAll("[\\s.*·⋅^{}]", "")
        .replaceFirst("^μ|^" + TextDecoder.UNREADABLE + "(?=[a-zA-Z])", "u")
        .replaceFirst("(?<=m)" + TextDecoder.UNREADABLE + "$", "2")
        .replace('μ', 'u')
        .replace('−', '-');
  }

  /** Only the m of meV and MeV tells its meaning by its case, so "mev" is neither. */
  private static String key(String unit) {
    return unit.replace("meV", "millieV").replace("mev", "?").toLowerCase(Locale.ROOT);
  }
}
