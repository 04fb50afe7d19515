package bohm.solver;

import bohm.beam.CellLandings;
import bohm.elliptic.Scratch;
import bohm.field.Dielectrics;
import bohm.plasma.Plasma;
import java.util.Optional;

/**
 * Charges the dielectrics in a step of time. They take the very ions that the step removes, and the
 * electrons that belong to their potential at its end.
 */
final class DielectricCharging {
  /** What watches the particles. */
  final CellLandings landings;

  private final Plasma plasma;
  private final Dielectrics dielectrics;

  private DielectricCharging(Plasma plasma, Dielectrics dielectrics) {
    this.plasma = plasma;
    this.dielectrics = dielectrics;
    landings = new CellLandings(plasma.domain, dielectrics);
  }

  static Optional<DielectricCharging> of(Plasma plasma) {
    return plasma.field.dielectrics.map(dielectrics -> new DielectricCharging(plasma, dielectrics));
  }

  /** Collective. Once the ions of a step have landed, lets its solve find the new charges. */
  void expose(IonModel ions, double dt) {
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] landed = loan.first();
      boolean fluid = ions instanceof FluidIons;
      if (ions instanceof ParticleIons particles) {
        landings.collect(landed, loan.second());
        particles.arrivals.byCell(dielectrics.faces, landed, dt);
      } else {
        plasma.ions.collectLandings(dielectrics.faces, landed);
      }
      dielectrics.toDensity(landed);
      // The fluid gives a current, and particles their charge.
      dielectrics.expose(
          c -> 1,
          c -> (fluid ? dt : 1) * landed[c],
          c -> plasma.field.background.admits(0, c) ? dt : 0);
    }
  }

  /** Keeps the new charges if the step was taken, and else goes back to the old ones. */
  void finish(boolean taken) {
    if (taken) {
      dielectrics.keep();
    }
    dielectrics.hold(plasma.field.potential());
  }
}
