/**
 * The potential, its values on surfaces, and the field that follows from it.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.field;

import org.jspecify.annotations.NullMarked;
