package bohm.model;

/**
 * What the plasma's electrons carry to a surface, and how the reference of their Boltzmann law
 * moves. That reference is the plasma's potential. All of a problem's potentials count from it as
 * it is given, so only the output needs {@code potential}.
 *
 * @param speed their flux to a surface over their density there; zero in scaled units, which have
 *     no mass for them
 * @param potential the given reference, in time alone
 */
public record Electrons(double speed, Profile potential, Reference reference) {
  /** Those of the paper's model. */
  public static final Electrons FIXED = new Electrons(0, new Profile.Constant(0), Reference.GIVEN);

  /** What sets the plasma's potential. */
  public enum Reference {
    /** The case does. */
    GIVEN,

    /** The electrons that the surfaces take. */
    FLOATING,

    /** The same, but it never falls below the given one. */
    RISING,

    /** A steady run holds it, though in time it would be {@link #RISING}. */
    HELD
  }

  /** Whether the plasma's potential may change at all. */
  public boolean canMove() {
    return canFloat() || potential.dependsOnTime();
  }

  /** Whether the plasma's potential follows from the electrons that the surfaces take. */
  public boolean canFloat() {
    return reference == Reference.FLOATING || reference == Reference.RISING;
  }
}
