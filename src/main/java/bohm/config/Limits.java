package bohm.config;

import bohm.elliptic.BackgroundCharge;
import bohm.model.Species;

/**
 * Bounds on a case, far above real use, past which it is refused rather than left to run out of
 * time or memory.
 */
final class Limits {
  static final int FILE_BYTES = 1 << 20;
  static final int INPUT_BYTES = 200_000_000;
  static final int RAYS = 1_000_000_000;
  static final int PARTICLES_A_CELL = 100_000;
  static final int SAMPLED_PARTICLES = 1_000_000;
  static final int NESTING = 100;
  static final int CELLS_AN_AXIS = 10_000_000;
  static final double CELLS = 1e12;
  static final int SNAPSHOTS = 100_000;

  private Limits() {}

  /** The most tables in a list. */
  static int tables(String key) {
    return switch (key) {
      case "species" -> Species.MOST;
      case "background" -> BackgroundCharge.MOST - 1;
      case "dielectric" -> 25;
      case "probe" -> 1000;
      default -> 100;
    };
  }
}
