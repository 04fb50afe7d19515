package bohm.model;

/**
 * The ions that cross one surface, positive out of the plasma.
 *
 * @param current the mean over the step just taken; zero at the start
 * @param leaving the part of it that leaves, without what enters
 * @param collected the time integral of the current
 * @param impactEnergy the mean kinetic energy of the ions that leave, or zero if none do
 */
public record SurfaceCurrent(
    String name, double current, double leaving, double collected, double impactEnergy) {}
