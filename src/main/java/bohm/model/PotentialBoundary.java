package bohm.model;

/** What holds for the potential at a surface. */
public sealed interface PotentialBoundary {
  /** No field across the surface. */
  record Neumann() implements PotentialBoundary {}

  /** Joined to the opposite side. The grid's axis is then {@linkplain bohm.grid.Axis#wrapped}. */
  record Periodic() implements PotentialBoundary {}

  /** A given potential. */
  record Fixed(Profile potential) implements PotentialBoundary {}
}
