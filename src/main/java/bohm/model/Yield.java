package bohm.model;

/**
 * How many particles leave a surface for each one that strikes it. It is pure, and safe across
 * threads.
 */
public sealed interface Yield {
  /**
   * The yield, which a case's formula may make negative or not finite.
   *
   * @param energy the striking particle's, in electronvolts
   * @param angle between its path and the surface's normal, in radians
   */
  double at(double energy, double angle);

  /** Whether the angle matters. If not, the surface's normal need not be found. */
  boolean dependsOnAngle();

  /** The highest energy for which it is known. */
  default double highestEnergy() {
    return Double.POSITIVE_INFINITY;
  }

  /** The share by which it may be off beyond that. */
  default double doubtAt(double energy) {
    return 0;
  }

  /** An expression, which takes the energy in place of x and the angle in place of the time. */
  record Formula(Profile expression) implements Yield {
    @Override
    public double at(double energy, double angle) {
      return expression.at(energy, 0, 0, angle);
    }

    @Override
    public boolean dependsOnAngle() {
      return expression.dependsOnTime();
    }
  }

  /** A table of energies: zero below the first, linear between them, and level beyond the last. */
  record Table(double lowestEnergy, CrossSectionCurve curve) implements Yield {
    @Override
    public double at(double energy, double angle) {
      return energy < lowestEnergy ? 0 : curve.at(energy);
    }

    @Override
    public boolean dependsOnAngle() {
      return false;
    }

    @Override
    public double highestEnergy() {
      return curve.highestEnergy();
    }

    @Override
    public double doubtAt(double energy) {
      return curve.doubtAt(energy);
    }
  }
}
