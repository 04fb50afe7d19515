/**
 * The problem as immutable records: surfaces, sources and numerics.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.model;

import org.jspecify.annotations.NullMarked;
