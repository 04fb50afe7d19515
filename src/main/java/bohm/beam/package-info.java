/**
 * Rays: launched from the inflows, traced through a field, handed between ranks, and measured.
 *
 * <p>Internal: may change in any release.
 */
@NullMarked
package bohm.beam;

import org.jspecify.annotations.NullMarked;
