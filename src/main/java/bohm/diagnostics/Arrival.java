package bohm.diagnostics;

import bohm.geometry.Point;

/**
 * Ions of one species that land on a surface or pass a plane, in Cartesian coordinates.
 *
 * @param ray the number of their ray or particle; NaN if they come from the fluid
 * @param weight the magnitude of their current, or of a particle's charge
 * @param energy over the magnitude of the charge
 * @param normal of the surface or the plane there, of length one
 */
public record Arrival(
    double ray,
    int species,
    double weight,
    double energy,
    Point position,
    Point velocity,
    Point normal) {}
