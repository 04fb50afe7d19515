/**
 * Runs of one case at many values of its keys: the plan, the stored points, the search and the
 * table.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.sweep;

import org.jspecify.annotations.NullMarked;
