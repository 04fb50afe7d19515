/**
 * One species' state, the schemes that advance it, and their step rules.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.fluid;

import org.jspecify.annotations.NullMarked;
