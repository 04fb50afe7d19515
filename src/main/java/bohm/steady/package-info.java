/**
 * The steady state: rounds of sweeps on ever finer grids, when to stop, and how sure the result is.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.steady;

import org.jspecify.annotations.NullMarked;
