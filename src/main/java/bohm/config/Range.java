package bohm.config;

import java.util.function.DoublePredicate;

/** The values that a number may take, and how to say so. */
record Range(DoublePredicate allows, String words) {
  static final Range ANY = new Range(value -> true, "a finite number");
  static final Range POSITIVE = new Range(value -> value > 0, "a number above 0");
  static final Range NOT_NEGATIVE = new Range(value -> value >= 0, "a finite number of at least 0");

  static final Range SIZE = between(1e-30, 1e15, "a number above 0, from 1e-30 to 1e15");
  static final Range SIZE_OR_ZERO = between(0, 1e15, "a number from 0 to 1e15");
  static final Range MODERATE = between(-1e15, 1e15, "a number of at most 1e15 in magnitude");

  boolean holds(double value) {
    return Double.isFinite(value) && allows.test(value);
  }

  static Range whole(int least, int most) {
    return new Range(
        value -> value >= least && value <= most && value == Math.rint(value),
        "a whole number from " + least + " to " + most);
  }

  /** Both ends are allowed. */
  static Range between(double least, double most, String words) {
    return new Range(value -> value >= least && value <= most, words);
  }
}
