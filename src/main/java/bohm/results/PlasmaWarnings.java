package bohm.results;

import bohm.elliptic.Elementary;
import bohm.fluid.IonSurfaces;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.geometry.Warning;
import bohm.model.Composition;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.SchemeKind;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The warnings that a plasma's state calls for. Every method is collective. */
public final class PlasmaWarnings {
  /** A surface touches plasma where the ions beside it have this share of the plasma's density. */
  private static final double TOUCHING = 0.01;

  /**
   * A surface within this many electron temperatures below the plasma counts as at its potential.
   */
  private static final double LEVEL = 0.01;

  /** The share by which an impact energy may differ from what the fall in potential gives. */
  private static final double ENERGY = 0.03;

  /**
   * A flow is steady if its currents balance this well, and a current counts from this share on.
   */
  private static final double BALANCE = 0.01;

  /** Ions with fewer electrons than this for each are not in a plasma. */
  private static final double FEW_ELECTRONS = 0.3;

  private PlasmaWarnings() {}

  /**
   * The warnings about results that come from the fluid.
   *
   * @param still whether the surface values have been the same for some time
   */
  public static List<Warning> ofFluid(Plasma plasma, List<SurfaceCurrent> currents, boolean still) {
    List<Warning> warnings = new ArrayList<>(unsheathedWalls(plasma, plasma.ions::density));
    PathCrossings.find(plasma, currents).ifPresent(warnings::add);
    double inflow = SurfaceFigures.inflow(currents);
    warnings.addAll(NarrowElectrodes.find(plasma, inflow));
    warnings.addAll(inflowsInSheaths(plasma, plasma.ions::density));
    Composition composition = plasma.problem.composition();
    if (Math.abs(currents.stream().mapToDouble(SurfaceCurrent::current).sum()) < BALANCE * inflow
        && still
        && composition.gas().isEmpty()) {
      double firstShare = composition.currentShare(plasma.ions.first().species);
      warnings.addAll(
          composition.ionisation().isPresent()
              ? mixedEnergy(plasma, currents)
              : lostEnergy(plasma, firstShare * inflow));
    }
    return warnings;
  }

  /**
   * A warning for each absorbing surface that touches plasma at or above the plasma's potential,
   * given the ions' density.
   */
  public static List<Warning> unsheathedWalls(Plasma plasma, IntToDoubleFunction density) {
    Domain domain = plasma.domain;
    List<Surface> surfaces = plasma.problem.surfaces();
    double peak = plasma.ions.highestInflowDensity();
    double reference = peak > 0 ? peak : domain.world.largest(domain.cells.largest(density));
    Set<Integer> fed =
        Arrays.stream(plasma.ions.inflows.faces)
            .filter(face -> plasma.ions.inflowDensity(face) > TOUCHING * reference)
            .map(face -> face.cell)
            .collect(Collectors.toSet());
    long[] found = new long[plasma.problem.surfaces().size()];
    for (SurfaceFace face : plasma.field.surfaces.faces) {
      if (face.ownsCell
          && plasma.problem.composition().hasPlasma()
          && surfaces.get(face.surface).ions() instanceof IonBoundary.Absorbing
          && reference > 1e10 * Problem.VACUUM
          && plasma.field.surfaces.at(face) > Elementary.log(reference) - LEVEL
          && (density.applyAsDouble(face.cell) > TOUCHING * reference || fed.contains(face.cell))) {
        found[face.surface] = 1;
      }
    }
    domain.world.allReduce(found, 0);
    return IntStream.range(0, found.length)
        .filter(s -> found[s] > 0)
        .mapToObj(
            s ->
                new Warning(
                    plasma.problem.surfaces().get(s).name()
                        + " touches the plasma, and lies at or above its potential, so no sheath forms there and the currents are not those of a real plasma",
                    "raise plasma.potential a few electron temperatures above it, or lower the surface"))
        .toList();
  }

  /**
   * A warning for each inflow without a given potential, if over a tenth of its current enters a
   * sheath.
   */
  public static List<Warning> inflowsInSheaths(Plasma plasma, IntToDoubleFunction density) {
    List<Surface> sides = plasma.problem.sides();
    Reduction sums = new Reduction(2 * sides.size(), 0);
    for (SurfaceFace face : plasma.ions.inflows.faces) {
      if (face.ownsCell
          && plasma.problem.composition().hasPlasma()
          && !plasma.field.surfaces.isGiven(face)) {
        double current = Math.max(0, plasma.ions.inflowCurrent(face));
        double ions = Math.min(plasma.ions.inflowDensity(face), density.applyAsDouble(face.cell));
        sums.add(2 * face.surface, current);
        sums.add(
            2 * face.surface + 1,
            plasma.field.background.electrons(face.cell, plasma.field.potential()[face.cell])
                    < FEW_ELECTRONS * ions
                ? current
                : 0);
      }
    }
    sums.reduce(plasma.domain.world);
    return IntStream.range(0, sides.size())
        .filter(s -> sums.sum(2 * s + 1) > 0.1 * sums.sum(2 * s))
        .mapToObj(
            s ->
                new Warning(
                    "the sheath reaches back to "
                        + sides.get(s).name()
                        + ", so the ions start below the plasma's potential, and gain too little energy",
                    "move that side back into the plasma, or give it a potential if they come as a beam"))
        .toList();
  }

  /**
   * A warning if the power that the ions bring to all surfaces falls short of what their births and
   * their fall give.
   */
  private static List<Warning> mixedEnergy(Plasma plasma, List<SurfaceCurrent> currents) {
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
    double lost = 1 - currents.stream().mapToDouble(SurfaceCurrent::power).sum() / due.sum(0);
    return lost > ENERGY
        ? List.of(
            new Warning(
                "the ions arrive with "
                    + Warning.percent(lost)
                    + " less energy than their fall gives, since a cold fluid loses some as it takes in ions at rest",
                "add [beam] for the true energies"))
        : List.of();
  }

  /**
   * A warning for each surface at which the first species' energy is not its entry energy plus its
   * fall in potential.
   */
  private static List<Warning> lostEnergy(Plasma plasma, double inflow) {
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
    List<Warning> warnings = new ArrayList<>();
    for (SurfaceCurrent all : plasma.ions.measure(plasma.field)) {
      SurfaceCurrent surface = all.part(0);
      double due =
          mean - sums.sum(plasma.problem.surfaceNumber(surface.name())) / surface.leaving();
      double miss = surface.impactEnergy() - due;
      if (surface.leaving() > 0.1 * BALANCE * inflow
          && Math.abs(miss) > ENERGY * Math.abs(due) + spread) {
        warnings.add(
            new Warning(
                "the ions reach %s with %s"
                        .formatted(surface.name(), Warning.percent(Math.abs(miss / due)))
                    + (miss < 0 ? " less" : " more")
                    + " energy than their fall in potential gives",
                (plasma.problem.numerics().scheme() == SchemeKind.MUSCL
                        ? ""
                        : "set numerics.scheme = \"muscl\", ")
                    + "use more cells across the sheath there, or add [beam]"));
      }
    }
    return warnings;
  }
}
