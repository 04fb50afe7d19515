package bohm.results;

import bohm.elliptic.Elementary;
import bohm.fluid.IonSurfaces;
import bohm.fluid.State;
import bohm.geometry.SurfaceFace;
import bohm.model.Composition;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What the fluid's figures are known to be off by. Every method is collective. */
public final class FluidErrors {
  /** From this share on, an impact energy's difference from what the fall gives is stated. */
  private static final double ENERGY = 0.03;

  /**
   * A flow is steady if its currents balance this well, and a current counts from this share on.
   */
  private static final double BALANCE = 0.01;

  /** The most that an ionised plasma's impact energy has been seen to lack behind a thin sheath. */
  private static final double THIN_SHEATH = 0.15;

  /** The last state stands for all, so what it loses is taken so many times. */
  private static final double SAFETY = 2;

  private FluidErrors() {}

  /**
   * The figures of the surfaces, each with its error.
   *
   * @param still whether the surface values have been the same for some time
   */
  public static List<Figure> widen(
      Plasma plasma, List<Figure> figures, List<SurfaceCurrent> currents, boolean still) {
    double inflow = SurfaceFigures.inflow(currents);
    Composition composition = plasma.problem.composition();
    double[] misses = new double[plasma.problem.surfaces().size()];
    boolean steady =
        still
            && Math.abs(currents.stream().mapToDouble(SurfaceCurrent::current).sum())
                < BALANCE * inflow;
    if (steady) {
      if (composition.ionisation().isPresent()) {
        Arrays.fill(misses, mixedEnergy(plasma, currents));
      } else {
        double firstShare = composition.currentShare(plasma.ions.first().species);
        findLostEnergy(plasma, firstShare * inflow, misses);
      }
    } else if (composition.ionisation().isPresent()) {
      findThinSheaths(plasma, misses);
      double lost = mixingLoss(plasma);
      for (SurfaceCurrent surface : currents) {
        int s = plasma.problem.surfaceNumber(surface.name());
        if (s >= 0 && surface.impactEnergy() > 0) {
          misses[s] += lost / surface.impactEnergy();
        }
      }
    }
    Optional<DriftEnergy> drift = composition.gas().map(any -> new DriftEnergy(plasma));
    double narrow = NarrowElectrodes.current(plasma, inflow);
    List<Figure> widened = new ArrayList<>(figures);
    for (SurfaceCurrent surface : currents) {
      int s = plasma.problem.surfaceNumber(surface.name());
      if (s >= 0 && surface.leaving() > 0) {
        // A gas takes energy too, so there the fall is only a bound.
        double energy =
            drift
                .map(gas -> gas.excess(surface.impactEnergy()))
                .map(excess -> steady ? Math.min(Math.max(1, excess), misses[s]) : excess)
                .orElse(misses[s]);
        double current = Math.min(1, narrow / surface.leaving());
        widened.replaceAll(
            figure ->
                figure.isUnder("surfaces", surface.name())
                    ? figure.widened(
                        figure.share(
                            switch (figure.kind()) {
                              case CURRENT -> current;
                              case ENERGY -> energy;
                              case POWER -> current + energy;
                              default -> 0;
                            }))
                    : figure);
      }
    }
    return widened;
  }

  /**
   * The figures of a run in time, with what a gas or ionisation adds to its mean energies' errors.
   */
  public static List<Figure> widenMeans(Plasma plasma, List<Figure> figures) {
    Composition composition = plasma.problem.composition();
    Optional<DriftEnergy> drift = composition.gas().map(any -> new DriftEnergy(plasma));
    double lost = composition.ionisation().isPresent() ? mixingLoss(plasma) : 0;
    return figures.stream()
        .map(
            figure ->
                figure.name().endsWith(".mean_impact_energy") && figure.value() > 0
                    ? figure.widened(
                        lost
                            + figure.share(
                                drift.map(gas -> gas.excess(figure.value())).orElse(0.0)))
                    : figure)
        .toList();
  }

  /**
   * The energy that the fluid now loses for each ion that is born. Taking in an ion at rest costs
   * it the energy of one at its own velocity.
   */
  private static double mixingLoss(Plasma plasma) {
    Reduction sums = new Reduction(2, 0);
    State state = plasma.ions.first().state;
    plasma.domain.cells.forEach(
        c -> {
          double births = plasma.ions.sources.rate[c] * plasma.domain.volume(c);
          sums.add(0, births);
          for (int d = 0; d < plasma.domain.dimensions; d++) {
            sums.add(1, 0.5 * births * state.cellVelocity(c, d) * state.cellVelocity(c, d));
          }
        });
    sums.reduce(plasma.domain.world);
    return sums.sum(0) > 0 ? SAFETY * sums.sum(1) / sums.sum(0) : 0;
  }

  /**
   * Finds the surfaces whose ions gain over a third of their energy in the last half cell. Such a
   * sheath takes up about three cells, which the plasma lacks, and does so on a coarser grid too.
   */
  private static void findThinSheaths(Plasma plasma, double[] misses) {
    Reduction excess = new Reduction(misses.length, 0);
    double top = Elementary.log(plasma.ions.highestDensity());
    for (SurfaceFace face : plasma.ions.first().surfaces.faces()) {
      double current = face.ownsCell ? Math.max(0, face.area * plasma.ions.outwardFlux(face)) : 0;
      double lastFall = plasma.field.potential()[face.cell] - plasma.field.on(face);
      excess.add(face.surface, current * (3 * lastFall - (top - plasma.field.on(face))));
    }
    excess.reduce(plasma.domain.world);
    Arrays.setAll(misses, s -> excess.sum(s) > 0 ? THIN_SHEATH : 0);
  }

  /**
   * By what share of itself the power that the ions bring to all surfaces falls short of what their
   * births and their fall give. A cold fluid loses energy as it takes in ions at rest.
   */
  private static double mixedEnergy(Plasma plasma, List<SurfaceCurrent> currents) {
    IonSurfaces surfaces = plasma.ions.first().surfaces;
    Reduction due = new Reduction(1, 0);

    for (SurfaceFace face : surfaces.faces()) {
      double current = face.ownsCell ? face.area * plasma.ions.outwardFlux(face) : 0;
      due.add(
          0,
          -current * (plasma.field.on(face) + (current < 0 ? surfaces.enteringEnergy(face) : 0)));
    }
    double[] phi = plasma.field.potential();
    plasma.domain.cells.forEach(
        c -> due.add(0, plasma.ions.sources.rate[c] * plasma.domain.volume(c) * phi[c]));
    due.reduce(plasma.domain.world);
    double miss = due.sum(0) / currents.stream().mapToDouble(SurfaceCurrent::power).sum() - 1;
    return miss > ENERGY ? miss : 0;
  }

  /**
   * Finds for each surface by what share of itself the first species' energy differs from its entry
   * energy plus its fall in potential.
   */
  private static void findLostEnergy(Plasma plasma, double inflow, double[] misses) {
    IonSurfaces surfaces = plasma.ions.first().surfaces;
    int entering = plasma.problem.surfaces().size();
    Reduction sums = new Reduction(entering + 3, 0);
    for (SurfaceFace face : surfaces.faces()) {
      double current =
          face.ownsCell
              ? face.area * surfaces.outwardFlux(face, plasma.ions.first().state.density)
              : 0;
      if (current > 0) {
        sums.add(face.surface, current * plasma.field.on(face));
      } else if (current < 0) {
        double energy = surfaces.enteringEnergy(face) + plasma.field.on(face);
        sums.add(entering, -current);
        sums.add(entering + 1, -current * energy);
        sums.add(entering + 2, -current * energy * energy);
      }
    }

    sums.reduce(plasma.domain.world);
    double mean = sums.sum(entering + 1) / sums.sum(entering);
    // Which of the ions reach a surface is not known, so their spread at the start is allowed for.
    double spread =
        Math.sqrt(Math.max(0, sums.sum(entering + 2) / sums.sum(entering) - mean * mean));
    for (SurfaceCurrent all : plasma.ions.measure(plasma.field)) {
      SurfaceCurrent surface = all.part(0);
      int s = plasma.problem.surfaceNumber(surface.name());
      double due = mean - sums.sum(s) / surface.leaving();
      double miss = Math.abs(surface.impactEnergy() - due);
      if (surface.leaving() > 0.1 * BALANCE * inflow && miss > ENERGY * Math.abs(due) + spread) {
        misses[s] = (miss + spread) / surface.impactEnergy();
      }
    }
  }
}
