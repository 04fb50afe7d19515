package bohm.model;

import bohm.geometry.Shape;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The settings for tracing rays.
 *
 * @param rays about how many; empty for as many as suit the grid
 * @param temperature across the direction of launch, over the ions' charge times the electrons'
 * @param compensation the share of the rays' charge that is neutralised
 * @param mirrors the numbers of the sides that are planes of symmetry; empty if they are to be
 *     found from the beam
 * @param lightSpeed over the Bohm speed; NaN where the ions have no real mass
 */
public record Beam(
    OptionalInt rays,
    double temperature,
    double parallelTemperature,
    Profile compensation,
    List<Plane> planes,
    Optional<MagneticField> magnetic,
    Optional<List<Integer>> mirrors,
    double lightSpeed,
    Handover handover,
    Carrier carrier,
    List<InjectedBeam> emitters,
    BeamDirection direction) {
  /** What carries the ions' charge within the plasma. */
  public enum Carrier implements Labelled {
    AUTO,
    FLUID,
    RAYS
  }

  /**
   * Where the beam is measured: across an axis, at a coordinate along that.
   *
   * @param core the innermost share of the current, which gives the moments
   */
  public record Plane(String name, int axis, double at, Shape region, double core) {
    /** The region of a plane that measures all that crosses it. */
    public static final Shape EVERYWHERE = (x, y, z) -> Shape.Side.INSIDE;

    public boolean hasRegion() {
      return !region.equals(EVERYWHERE);
    }
  }

  /**
   * Where the fluid's charge gives way to the rays', as potentials below the plasma's.
   *
   * @param first down to here the potential sees the fluid alone
   * @param last from here on it sees the rays alone
   * @param end beyond here the fluid is not advanced
   */
  public record Handover(double first, double last, double end) {
    public static final Handover USUAL = new Handover(4, 8, 30);
  }
}
