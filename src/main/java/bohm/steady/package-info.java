/** The steady state: the iteration of charge and potential on ever finer grids. Internal. */
@NullMarked
package bohm.steady;

import org.jspecify.annotations.NullMarked;
