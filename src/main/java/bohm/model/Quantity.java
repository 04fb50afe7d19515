package bohm.model;

import java.util.Locale;

/** What can be read off the plasma at cell centres. */
public enum Quantity implements Labelled {
  ION_DENSITY,
  ELECTRON_DENSITY,
  POTENTIAL,
  VELOCITY,
  ELECTRIC_FIELD,
  /** In a cell beside a surface, the ion flux out through its surface faces, per unit area. */
  SURFACE_CURRENT_DENSITY,
  /** The part of that which slow ions from charge exchange bring, as rays. */
  EXCHANGE_CURRENT_DENSITY,
  /** In a cell beside a surface, the kinetic power that ions bring to a unit area of it. */
  POWER_DENSITY,
  /** In such a cell, the speed at which rays sputter the surface away. */
  EROSION_RATE,
  /** In such a cell, the ions that have landed on a unit area since the start of a run in time. */
  DOSE,

  /** In a cell beside a dielectric, the charge on a unit area of its surface. */
  SURFACE_CHARGE,
  /**
   * Zero in the plasma; in an electrode or a dielectric, its place in the case, counted from one.
   */
  SOLID;

  /** How the name of a background's field starts. It is read as the electrons' density is. */
  public static final String BACKGROUND_DENSITY = "background_density_";

  /** What a field of a snapshot holds, such as {@code velocity/x} or {@code ion_density_H2}. */
  public static Quantity of(String field) {
    return field.startsWith(ION_DENSITY.label())
        ? ION_DENSITY
        : field.startsWith(BACKGROUND_DENSITY)
            ? ELECTRON_DENSITY
            : valueOf(field.replaceFirst("/.*", "").toUpperCase(Locale.ROOT));
  }

  /** Whether there is one component for each axis. */
  public boolean isVector() {
    return this == VELOCITY || this == ELECTRIC_FIELD;
  }
}
