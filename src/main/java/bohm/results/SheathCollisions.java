package bohm.results;

import bohm.geometry.SurfaceFace;
import bohm.geometry.Warning;
import bohm.model.IonBoundary;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.List;
import java.util.Optional;

/**
 * What a gas does to particles in a sheath that is thinner than a cell. The grid spreads that
 * sheath's fall over the last cell, so ions collide within it that in truth would not.
 *
 * @param chance that of such a collision, as a mean over the faces that the plasma touches
 */
public record SheathCollisions(double chance) {
  /** The energy of an ion within such a sheath, in electron temperatures. */
  private static final double ENERGY = 3;

  // What a figure has been seen to be off by, over that chance, in three plane discharges.
  private static final double OF_A_MEAN = 0.25;
  private static final double OF_A_CURRENT = 0.125;

  /** From this chance on, the run warns. */
  private static final double NOTABLE = 0.3;

  /** Collective. Those of the present state. */
  public static SheathCollisions of(Plasma plasma) {
    double area =
        plasma.problem.composition().supplied().stream()
            .flatMap(species -> species.crossSections().stream())
            .mapToDouble(curves -> curves.stopping().at(ENERGY))
            .max()
            .orElse(0);

    Reduction sums = new Reduction(2, 0);
    for (SurfaceFace face : plasma.field.surfaces.faces) {
      if (face.ownsCell
          && area > 0
          && plasma.problem.surfaces().get(face.surface).ions() instanceof IonBoundary.Absorbing) {
        double electrons =
            plasma.field.background.electrons(face.cell, plasma.field.potential()[face.cell]);
        double spread = face.spreadOfSheath(electrons, plasma.problem.debyeLength());
        sums.add(0, face.area * electrons);
        sums.add(
            1,
            -face.area
                * electrons
                * StrictMath.expm1(-area * plasma.ions.sources.gas[face.cell] * spread));
      }
    }
    sums.reduce(plasma.domain.world);
    return new SheathCollisions(sums.sum(0) > 0 ? sums.sum(1) / sums.sum(0) : 0);
  }

  /** What that leaves one of some figures in doubt by. */
  public double error(Figure figure, List<Figure> all) {
    if (!figure.isOfArrivals() || !(figure.value() > 0)) {
      return 0;
    } else if (figure.kind() == Figure.Kind.CURRENT || figure.kind() == Figure.Kind.CHARGE) {
      return OF_A_CURRENT * chance * figure.value();
    }
    // A percentile may move by a whole collision, which takes about the mean energy.
    List<String> mean = Figure.below(figure.place(), "mean_energy");
    return all.stream()
        .filter(
            other ->
                figure.kind() == Figure.Kind.ENERGY
                    && other.path().equals(mean)
                    && !other.equals(figure))
        .map(other -> chance * other.value())
        .findFirst()
        .orElse(OF_A_MEAN * chance * figure.value());
  }

  public Optional<Warning> warning() {
    return chance > NOTABLE
        ? Optional.of(
            new Warning(
                "the energies and angles have a large ±, since the cells at the walls are wider than the sheath, and not far below a free path",
                "make them finer there, with more cells or with spacing"))
        : Optional.empty();
  }
}
