package bohm.fluid;

import bohm.field.ElectricField;

/**
 * One way to advance a species. A step has two halves, between which the caller solves for the new
 * potential: so one solve can serve any number of species. Every method is collective.
 */
public sealed interface Scheme permits SemiImplicitScheme, MusclScheme, RusanovScheme {
  /** The scheme that the fluid's problem names. */
  static Scheme of(Fluid fluid) {
    return switch (fluid.problem.numerics().scheme()) {
      case UPWIND -> UpwindScheme.of(fluid);
      case PUBLISHED -> new PublishedScheme(fluid);
      case MUSCL -> new MusclScheme(fluid);
      case RUSANOV -> new RusanovScheme(fluid);
    };
  }

  /** The rule for this scheme's largest stable step. */
  StepRule stepRule();

  /**
   * The first half, in the old field. It moves the inflows to the new time.
   *
   * @return false if a density would become negative
   */
  boolean predict(ElectricField field, double dt, double newTime);

  /** After {@link #predict}, the density that the new potential must see. */
  double[] source();

  /**
   * The second half, which leaves the new state.
   *
   * @param phi the new potential, whose time the field's surfaces have too
   * @return false if a density would become negative
   */
  boolean correct(ElectricField field, double[] phi, double dt);

  /** Puts the state back, after a step that was begun and not completed. */
  default void undo() {}
}
