package bohm.diagnostics;

import java.util.List;

/**
 * The beam where it crosses a station.
 *
 * @param at its coordinate along the axis that it lies across
 * @param current what passes in the beam's direction, less what comes back, as a magnitude.
 *     Secondaries count only where nothing else crosses
 * @param electricCurrent the same with the sign of each species, and with all secondaries
 * @param timeOfFlight the mean since the rays started, with the rms about that
 * @param largestRay the largest current of a ray there
 * @param moments those along the other two axes, as far as the grid has them; both if it is
 *     axisymmetric
 */
public record BeamSlice(
    int axis,
    double at,
    double current,
    double electricCurrent,
    double meanEnergy,
    double timeOfFlight,
    double timeSpread,
    double largestRay,
    boolean forward,
    List<Moments> moments) {}
