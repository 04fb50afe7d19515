/**
 * Joins the ions and their field: a step in time, and what is measured of it.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.solver;

import org.jspecify.annotations.NullMarked;
