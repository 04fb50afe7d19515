/** Rays and particles: their motion through the fields and between ranks, and their deposition. */
@NullMarked
package bohm.beam;

import org.jspecify.annotations.NullMarked;
