package bohm.model;

/** The schemes that a case can choose. */
public enum SchemeKind implements Labelled {
  UPWIND,
  PUBLISHED,
  MUSCL,
  RUSANOV;

  /** Whether the scheme handles electrodes, axisymmetric grids and steady states. */
  public boolean handlesDevices() {
    return this == UPWIND || this == MUSCL;
  }

  /** The Courant number in the scheme's step rule, unless a case gives another. */
  public double defaultCfl() {
    return switch (this) {
      case UPWIND -> 0.8;
      case PUBLISHED -> 0.2;
      case MUSCL, RUSANOV -> 0.4;
    };
  }
}
