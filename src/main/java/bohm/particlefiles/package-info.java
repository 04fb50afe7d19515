/** Reads files of particles: TraceWin's distributions, tables and openPMD. */
@NullMarked
package bohm.particlefiles;

import org.jspecify.annotations.NullMarked;
