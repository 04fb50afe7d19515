package bohm.steady;

import bohm.elliptic.Elementary;
import bohm.field.ElectronFlux;
import bohm.geometry.ProblemException;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.plasma.Plasma;
import bohm.results.SurfaceFigures;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Moves each floating surface to the potential at which its electrons cancel its ions. */
final class FloatingSurfaces {
  private final Plasma plasma;
  private final List<Surface> surfaces;

  /** By a surface's number, its potential if it floats. */
  final double[] potentials;

  private final ElectronFlux flux;

  /** One that no ions reached in the last iteration. */
  private Optional<String> unreached = Optional.empty();

  /**
   * Collective.
   *
   * @param potentials those from a coarser grid, or NaN for none; the array is kept up to date
   * @param density that of the plasma, for a first guess
   */
  FloatingSurfaces(Plasma plasma, double[] potentials, double density) {
    this.plasma = plasma;
    this.potentials = potentials;
    surfaces = plasma.problem.surfaces();
    flux =
        new ElectronFlux(
            plasma.domain,
            plasma.problem,
            plasma.field,
            plasma.field.surfaces.faces,
            face -> surfaces.get(face.surface).floats());
    double speed = plasma.problem.composition().electrons().speed();
    for (int s = 0; s < surfaces.size(); s++) {
      if (surfaces.get(s).floats()) {
        hold(s, Double.isNaN(potentials[s]) ? Elementary.log(density / speed) : potentials[s]);
      }
    }
  }

  private boolean exist() {
    return surfaces.stream().anyMatch(Surface::floats);
  }

  /** Gives the field the present potentials. */
  void hold() {
    for (int s = 0; s < surfaces.size(); s++) {
      if (surfaces.get(s).floats()) {
        hold(s, potentials[s]);
      }
    }
  }

  /** Moves them to where the electrons would cancel the ions that now land. */
  void follow(Supplier<List<SurfaceCurrent>> landing) {
    unreached = Optional.empty();
    if (!exist()) {
      return;
    }
    List<SurfaceCurrent> currents = landing.get();
    double[] saturation = flux.unshadowed();
    for (int s = 0; s < surfaces.size(); s++) {
      if (surfaces.get(s).floats() && saturation[s] == 0) {
        unreached = Optional.of(surfaces.get(s).name());
      } else if (saturation[s] > 0) {
        String name = surfaces.get(s).name();
        double ions =
            currents.stream()
                .filter(surface -> surface.name().equals(name))
                .mapToDouble(surface -> surface.electric(plasma.problem.composition()))
                .sum();
        double none = Steady.NO_CURRENT * SurfaceFigures.inflow(currents);
        unreached = ions > none ? unreached : Optional.of(name);
        hold(s, Elementary.log(Math.max(Math.max(ions, none) / saturation[s], Problem.VACUUM)));
      }
    }
  }

  /** What is wrong if the iterations end with a surface that no ions reach. */
  Optional<ProblemException> fault() {
    return unreached.map(
        name ->
            new ProblemException(
                (plasma.problem.sides().stream().anyMatch(side -> side.name().equals(name))
                        ? "boundary."
                        : "electrode.")
                    + name
                    + ".potential",
                "no ions reach " + name + ", so it has no floating potential",
                null,
                "give it a value"));
  }

  private void hold(int surface, double potential) {
    potentials[surface] = potential;
    plasma.field.surfaces.hold(surface, potential);
  }
}
