package bohm.parallel;

import java.util.function.BooleanSupplier;

/**
 * Lets any rank have all ranks abandon a long computation, at the places that allow for it. Work
 * that can be undone ends when that is <em>asked</em>, and any other only when it is
 * <em>demanded</em>.
 */
public final class Interruption {
  private final World world;
  private volatile BooleanSupplier asked = () -> false;
  private volatile BooleanSupplier demanded = () -> false;

  /** Thrown on all ranks together. The state is spoilt, unless this is {@link Undone}. */
  public static class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Thrown in its place by whoever knows that the state is as it was before the work. */
  public static final class Undone extends Abandoned {
    private static final long serialVersionUID = 1;
  }

  Interruption(World world) {
    this.world = world;
  }

  /** Takes conditions that any thread may test. */
  public void askWhen(BooleanSupplier asking, BooleanSupplier demanding) {
    asked = asking;
    demanded = demanding;
  }

  /** Whether this rank asks for it. It may then drop its work, if a {@link #check} follows. */
  public boolean isAsked() {
    return asked.getAsBoolean();
  }

  /** Whether this rank demands it. It may then drop its work, if it tells the others next. */
  public boolean isDemanded() {
    return demanded.getAsBoolean();
  }

  /**
   * Collective.
   *
   * @throws Abandoned if any rank asks for it
   */
  public void check() {
    checkedAny(false);
  }

  /**
   * Collective.
   *
   * @throws Abandoned if any rank demands it
   */
  public void checkDemand() {
    if (world.any(isDemanded())) {
      throw new Abandoned();
    }
  }

  /** Collective. As {@link #check}, and tells in the same reduction if any rank has a flag set. */
  public boolean checkedAny(boolean flag) {
    long highest = world.max(isAsked() ? 2 : flag ? 1 : 0);
    if (highest == 2) {
      throw new Abandoned();
    }
    return highest == 1;
  }
}
