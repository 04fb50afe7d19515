/**
 * The error of a steady run's figures, and the steps that bring it within an accuracy. Internal.
 */
@NullMarked
package bohm.accuracy;

import org.jspecify.annotations.NullMarked;
