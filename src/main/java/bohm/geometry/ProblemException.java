package bohm.geometry;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A problem that cannot be set up or advanced. All ranks throw the same one together. The place is
 * kept apart from the words, so that the caller can give it in the user's units.
 */
public final class ProblemException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String key;
  private final transient @Nullable Point place;
  private final String cure;

  public ProblemException(String key, String what, @Nullable Point place, String cure) {
    super(what);
    this.key = key;
    this.place = place;
    this.cure = cure;
  }

  /**
   * The case key most likely at fault, such as {@code initial.density}, {@code
   * boundary.x_min.potential}, {@code electrode.NAME.region} or {@code numerics.scheme}.
   */
  public String key() {
    return key;
  }

  public Optional<Point> place() {
    return Optional.ofNullable(place);
  }

  /** What to try, as a clause that starts in lower case. */
  public String cure() {
    return cure;
  }
}
