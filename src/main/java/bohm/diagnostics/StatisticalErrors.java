package bohm.diagnostics;

import bohm.results.Figure;
import java.util.List;
import java.util.function.Function;

/** A way to give figures their errors, from the like parts that they are the sum of. */
@FunctionalInterface
public interface StatisticalErrors {
  /** The figures of all the parts, given a function that finds those of any of them. */
  <T> List<Figure> of(List<T> parts, Function<List<T>, List<Figure>> figuresOfSum);
}
