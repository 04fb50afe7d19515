/**
 * What a run in time sums over its steps: totals, means with their noise, distributions and the
 * dose. Internal.
 */
@NullMarked
package bohm.averaging;

import org.jspecify.annotations.NullMarked;
