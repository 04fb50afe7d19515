package bohm.fluid;

/**
 * The ions that cross one surface, positive out of the plasma.
 *
 * @param current the mean over the step just taken; zero at the start
 * @param collected the time integral of the current
 * @param impactEnergy the mean kinetic energy of the ions that leave, or zero if none do
 */
public record SurfaceCurrent(String name, double current, double collected, double impactEnergy) {}
