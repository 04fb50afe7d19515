package bohm.config;

import bohm.expression.Expression;
import bohm.model.Composition;
import bohm.model.Profile;
import bohm.model.Quantity;
import bohm.model.Species;
import bohm.results.Figure;
import bohm.text.Numbers;
import bohm.text.Unit;
import java.util.List;
import java.util.Map;

/**
 * What one scaled unit of each kind is in the units of a case. In SI the unit of length is the
 * metre, so coordinates need no conversion; the others follow from the plasma. A case without one
 * is given a temperature and a density that suit its beam.
 *
 * @param density the electron density at the reference potential
 * @param temperature the electron temperature in electronvolts, which is the unit of potential
 * @param referencePotential the potential that is zero in scaled units
 * @param speed the Bohm speed
 * @param ionCharge the magnitude of the first species' charge, in elementary charges
 * @param chargesCounted the charge number of what an ion density counts: that of an ion, or 1 with
 *     {@code [[species]]}
 * @param meanSpeed as {@link Composition#meanSpeed}
 */
public record Units(
    boolean si,
    double density,
    double temperature,
    double referencePotential,
    double speed,
    double ionCharge,
    double chargesCounted,
    double meanSpeed) {
  public static final Units SCALED = new Units(false, 1, 1, 0, 1, 1, 1, 1);

  // CODATA 2022.
  public static final double LIGHT_SPEED = 299_792_458;
  public static final double ELEMENTARY_CHARGE = 1.602176634e-19;
  private static final double ATOMIC_MASS = 1.66053906892e-27;
  private static final double ELECTRON_MASS = 9.1093837139e-31;
  private static final double VACUUM_PERMITTIVITY = 8.8541878188e-12;

  /** The names that every expression of an SI case knows. Energies are in eV, and masses in u. */
  public static final Map<String, Double> CONSTANTS =
      Map.ofEntries(
          Map.entry("cm", 1e-2),
          Map.entry("mm", 1e-3),
          Map.entry("um", 1e-6),
          Map.entry("kV", 1e3),
          Map.entry("keV", 1e3),
          Map.entry("mA", 1e-3),
          Map.entry("uA", 1e-6),
          Map.entry("mT", 1e-3),
          Map.entry("us", 1e-6),
          Map.entry("ns", 1e-9),
          Map.entry("electron_mass", ELECTRON_MASS / ATOMIC_MASS));

  /** Those of a plasma of unit density. */
  static Units ofPlasma(double temperature, double potential, double ionMass, double ionCharge) {
    double speed = Math.sqrt(ionCharge * ELEMENTARY_CHARGE * temperature / (ionMass * ATOMIC_MASS));
    return new Units(true, 1, temperature, potential, speed, ionCharge, ionCharge, 1);
  }

  /** The rest energy, in electronvolts, of a mass in atomic mass units. */
  static double restEnergy(double mass) {
    return mass * ATOMIC_MASS * LIGHT_SPEED * LIGHT_SPEED / ELEMENTARY_CHARGE;
  }

  Units withDensity(double other) {
    return new Units(
        si, other, temperature, referencePotential, speed, ionCharge, chargesCounted, meanSpeed);
  }

  /** These units for a case with {@code [[species]]}, whose first has the given charge. */
  Units mixed(double firstCharge, double streamSpeed) {
    return new Units(
        si, density, temperature, referencePotential, speed, firstCharge, 1, streamSpeed);
  }

  /** The Debye length of an SI plasma at its reference density. */
  double debyeLength() {
    return Math.sqrt(VACUUM_PERMITTIVITY * temperature / (ELEMENTARY_CHARGE * density));
  }

  /** The flux of Maxwellian electrons to a surface, over their density and the Bohm speed. */
  double electronSpeed() {
    return Math.sqrt(ELEMENTARY_CHARGE * temperature / (2 * Math.PI * ELECTRON_MASS)) / speed;
  }

  /** The factor that takes a magnetic field to the first species' scaled gyrofrequency. */
  public double gyrofrequency() {
    // The ions' charge over their mass is the Bohm speed squared over the electrons' temperature.
    return speed / temperature;
  }

  /** A scaled time in the case's units. */
  public double time(double scaled) {
    return scaled / speed;
  }

  double scaledTime(double time) {
    return time * speed;
  }

  public double ionDensity() {
    return density / chargesCounted;
  }

  /** The charge of the ions in a unit volume at unit density. */
  public double charge() {
    return si ? ELEMENTARY_CHARGE * density : 1;
  }

  public double current() {
    return charge() * speed;
  }

  public double energy() {
    return charge() * temperature;
  }

  public double mass() {
    return energy() / (speed * speed);
  }

  /** One ion's charge, in coulombs or over the first species'. */
  public double charge(Species species) {
    return species.charge() * (si ? ionCharge * ELEMENTARY_CHARGE : 1);
  }

  /** One ion's mass, in kilograms or over the first species'. */
  public double mass(Species species) {
    return charge(species) * temperature / (speed * speed * species.chargeToMass());
  }

  /** A mass in atomic mass units, over the first species'. */
  double scaledMass(double mass) {
    return mass * ATOMIC_MASS * speed * speed / (ionCharge * ELEMENTARY_CHARGE * temperature);
  }

  /** The unit of one ion's energy, in electronvolts. */
  public double ionEnergy() {
    return si ? ionCharge * temperature : 1;
  }

  /** The unit of a species' own density, which counts its ions. */
  public double ionDensity(Species species) {
    return density / (ionCharge * Math.abs(species.charge()));
  }

  /** The factor that takes a scaled quantity to the case's units, before its {@link #offset}. */
  public double factor(Quantity quantity) {
    return switch (quantity) {
      case ION_DENSITY -> ionDensity();
      case ELECTRON_DENSITY -> density;
      case DOSE -> density / ionCharge;
      case POTENTIAL, ELECTRIC_FIELD -> temperature;
      case VELOCITY, EROSION_RATE -> speed;
      case POWER_DENSITY -> current() * temperature;
      case SURFACE_CURRENT_DENSITY, EXCHANGE_CURRENT_DENSITY -> current();
      case SURFACE_CHARGE -> charge();
      case SOLID -> 1;
    };
  }

  public double offset(Quantity quantity) {
    return quantity == Quantity.POTENTIAL ? referencePotential : 0;
  }

  /** A scaled quantity in the case's units. */
  public double value(Quantity quantity, double scaled) {
    return scaled * factor(quantity) + offset(quantity);
  }

  /** The unit in which the largest of some values is from 1 to 1,000; none in scaled units. */
  public Unit prefixed(String symbol, double largest) {
    if (!si) {
      return Unit.NONE;
    }
    int thousands =
        largest > 0 ? (int) Math.max(-4, Math.min(2, Math.floor(Math.log10(largest) / 3))) : 0;
    return new Unit(
        List.of("p", "n", "µ", "m", "", "k", "M").get(thousands + 4) + symbol,
        Math.pow(1000, thousands));
  }

  /** A number with its SI symbol, if the case has units. */
  public String format(double value, String symbol) {
    return Numbers.of(value) + (si ? " " + symbol : "");
  }

  /** The factor that takes a scaled figure to the case's units; an offset may follow. */
  public double factor(Figure.Kind kind) {
    return switch (kind) {
      case CURRENT -> current();
      case CHARGE -> charge();
      case ENERGY -> ionEnergy();
      case POWER -> current() * temperature;
      case POTENTIAL -> temperature;
      case TIME -> time(1);
      case FORCE -> energy();
      case MASS_FLOW -> mass() * speed;
      case SPEED -> speed;
      case LENGTH, NUMBER -> 1;
    };
  }

  /** A figure in the case's units. */
  public double value(Figure figure) {
    return figure.value() * factor(figure.kind())
        + (figure.kind() == Figure.Kind.POTENTIAL ? referencePotential : 0);
  }

  /** An expression in the case's units, as a scaled profile of a quantity. */
  Profile scaled(Quantity quantity, Expression expression) {
    double factor = factor(quantity);
    double offset = offset(quantity);
    return (si ? expression.map(v -> (v - offset) / factor) : expression).profile();
  }

  /** Some names of an expression together with t, the case's time, which it then takes scaled. */
  Map<String, Expression> withTime(Map<String, Expression> names) {
    names.put("t", si ? Expression.variable(3).map(this::time) : Expression.variable(3));
    return names;
  }
}
