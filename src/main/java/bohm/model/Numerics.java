package bohm.model;

import java.util.OptionalDouble;

/**
 * How a problem is advanced.
 *
 * @param tolerance the largest error left in the potential, in units of the electron temperature
 * @param fixedStep a time step to take in place of the scheme's rule
 * @param longestStep a bound on the step that the rule gives; may be infinite
 */
public record Numerics(
    SchemeKind scheme,
    double tolerance,
    double cfl,
    OptionalDouble fixedStep,
    double longestStep,
    Ions ions) {
  public static final double DEFAULT_TOLERANCE = 1e-5;

  /**
   * The same for cells that are some times as wide, under a scheme and with other ions. Another
   * scheme takes its own Courant number.
   */
  public Numerics scaled(double times, SchemeKind other, Ions otherIons) {
    return new Numerics(
        other,
        tolerance,
        other == scheme ? cfl : other.defaultCfl(),
        fixedStep.stream().map(step -> times * step).findAny(),
        longestStep,
        otherIons);
  }
}
