package bohm.results;

import java.util.List;
import java.util.stream.Stream;

/**
 * One number among a run's results, such as a current or an emittance, in scaled units.
 *
 * @param path its place among them, such as {@code surfaces, puller, current}
 * @param scale the size against which a change in it counts
 * @param noise how far it may jump, or differ from zero, without that meaning anything
 * @param error what it is known to be in doubt by, apart from the grid; its ± is never less
 */
public record Figure(
    List<String> path, Kind kind, double value, double scale, double noise, double error) {
  public Figure(List<String> path, Kind kind, double value, double scale, double noise) {
    this(path, kind, value, scale, noise, 0);
  }

  /** One under a path, whose changes count against itself. */
  public static Figure of(List<String> path, String key, Kind kind, double value, double noise) {
    double scale = Math.abs(value) + (kind == Kind.POTENTIAL ? 1 : 0);
    return new Figure(below(path, key), kind, value, scale, noise);
  }

  /** Currents of opposite signs may cancel, so a change counts against their magnitude. */
  public static Figure current(List<String> path, double electric, double magnitude, double noise) {
    double scale = Math.max(Math.abs(electric), Math.abs(magnitude));
    return new Figure(below(path, "current"), Kind.CURRENT, electric, scale, noise);
  }

  /** This figure with a further error, if that is positive. */
  public Figure widened(double more) {
    return more > 0 ? new Figure(path, kind, value, scale, noise, error + more) : this;
  }

  /** Whether it describes the ions that land on a surface or cross a plane. */
  public boolean isOfArrivals() {
    return kind != Kind.POTENTIAL
        && (isUnder("surfaces") || isUnder("planes") || isUnder("distributions"));
  }

  /** Whether, in a run in time without a period, it counts all the ions that have arrived. */
  public boolean isOfWholeRun() {
    return isUnder("distributions") || isMeanImpactEnergy();
  }

  public boolean isMeanImpactEnergy() {
    return key().equals("mean_impact_energy");
  }

  /** Whether it is the whole current of a surface. */
  public boolean isSurfaceCurrent() {
    return isUnder("surfaces") && path.size() == 3 && kind == Kind.CURRENT;
  }

  /** Whether it moves with the meniscus: a current, or the shape of the beam at a plane. */
  public boolean isOfOptics() {
    return isUnder("planes")
        ? kind == Kind.CURRENT || kind == Kind.LENGTH || kind == Kind.NUMBER
        : isUnder("surfaces") && kind == Kind.CURRENT && value > 0;
  }

  /** Whether its path starts with some names. */
  public boolean isUnder(String... names) {
    return path.size() > names.length && path.subList(0, names.length).equals(List.of(names));
  }

  /** A share of its scale, or of its value if no change in it counts. */
  public double share(double share) {
    return share * (Double.isFinite(scale) ? scale : Math.abs(value));
  }

  /** Its path as one text, such as {@code surfaces.puller.current}. */
  public String name() {
    return String.join(".", path);
  }

  /** The last name of its path, such as {@code current}. */
  public String key() {
    return path.get(path.size() - 1);
  }

  /** Its path without the key, such as {@code surfaces, puller}. */
  public List<String> place() {
    return path.subList(0, path.size() - 1);
  }

  /** A path with more names. */
  public static List<String> below(List<String> path, String... names) {
    return Stream.concat(path.stream(), Stream.of(names)).toList();
  }

  /** What a figure measures, which gives its unit. */
  public enum Kind {
    CURRENT,
    CHARGE,
    ENERGY,
    /** A power, or one for each unit of area. */
    POWER,
    POTENTIAL,
    FORCE,
    MASS_FLOW,
    SPEED,
    TIME,
    /** In the units of the grid. */
    LENGTH,
    /** A pure number, or an angle. */
    NUMBER
  }
}
