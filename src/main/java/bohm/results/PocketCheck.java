package bohm.results;

import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.model.Composition;
import bohm.plasma.Plasma;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Refuses Boltzmann electrons that neutralise ions where no real ones could get to. Collective. */
public final class PocketCheck {
  /** A plasma that nothing feeds has taken its electrons along once it has fallen to this share. */
  private static final double GONE = 0.1;

  private PocketCheck() {}

  /**
   * Looks at the present state, whose ions have a density.
   *
   * @throws ProblemException if they do
   */
  public static void requireEmpty(Plasma plasma, IntToDoubleFunction density, boolean inTime) {
    Optional<Point> place = find(plasma, density, inTime);
    if (place.isPresent()) {
      throw refusal(plasma, ". They are densest", place.get());
    }
  }

  /** Where they are densest, if they do. */
  public static Optional<Point> find(Plasma plasma, IntToDoubleFunction density, boolean inTime) {
    Composition composition = plasma.problem.composition();
    if (!composition.hasPlasma()) {
      return Optional.empty();
    }
    double peak = PlasmaCheck.peakDensity(plasma, density);
    boolean lasts =
        plasma.ions.highestInflowDensity() > 0
            || composition.ionisation().isPresent()
            || plasma.domain.largest(density) > GONE * peak;
    return lasts ? plasma.backgrounds.neutralisedPocket(density, peak, inTime) : Optional.empty();
  }

  /** The refusal, whose sentence goes on with a text and a place. */
  public static ProblemException refusal(Plasma plasma, String more, @Nullable Point place) {
    return plasma.problem.composition().supplied().isEmpty()
        ? new ProblemException(
            "plasma.region",
            "the electrons of [plasma], which has no ions of its own, neutralise the beam" + more,
            place,
            "for a beam in a vacuum remove [plasma], or else say where the electrons are with plasma.region")
        : new ProblemException(
            "plasma.region",
            "Boltzmann electrons fill a pocket that they cannot reach from the plasma, and neutralise the ions there"
                + more,
            place,
            "keep them out with plasma.region");
  }
}
