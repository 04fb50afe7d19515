package bohm.diagnostics;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * What a plane's figures need to know of the rest of the beam, once that has been summed.
 *
 * @param mirrors the sides that are planes of symmetry of the whole beam
 * @param launched the weight that has entered of some species, against which a transmission counts
 * @param noise how far a current may jump between two tracings, by its largest ray and itself
 * @param slowNoise the same for the slow ions from charge exchange
 */
public record PlaneContext(
    Supplier<List<Integer>> mirrors,
    ToDoubleFunction<IntPredicate> launched,
    DoubleBinaryOperator noise,
    DoubleSupplier slowNoise) {}
