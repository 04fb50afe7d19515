package bohm.results;

import bohm.elliptic.BackgroundCharge;
import bohm.elliptic.Elementary;
import bohm.emission.FirstCellBarrier;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceFace;
import bohm.model.Composition;
import bohm.model.IonBoundary;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Species;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.plasma.Plasma;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * Refuses a state in which Boltzmann electrons about a fixed reference do not describe a real
 * plasma. Every method is collective, and throws a {@link ProblemException}.
 */
public final class PlasmaCheck {
  /** A surface touches plasma where the ions beside it have this share of the plasma's density. */
  private static final double TOUCHING = 0.01;

  /**
   * A surface within this many electron temperatures below the plasma counts as at its potential.
   */
  private static final double LEVEL = 0.01;

  /** An anode lies this many electron temperatures above the plasma, or more. */
  private static final double RAISED = 3;

  /** The share of the ions that a surface without a sheath may take. */
  private static final double NOTABLE = 0.05;

  /**
   * At a surface that finds its own charge, a background may have this share of the electrons'
   * density.
   */
  private static final double FAINT = 0.02;

  /** Ions with more than this many electron temperatures are a beam, which needs no sheath. */
  static final double BEAM_ENERGY = 10;

  private PlasmaCheck() {}

  /**
   * Checks the state that gives the results, with its currents and its ions' density.
   *
   * @param still whether the surface values have been the same for some time
   * @return what a sheath that is too shallow to refuse leaves in doubt
   */
  public static InflowErrors requireSheaths(
      Plasma plasma, List<SurfaceCurrent> currents, IntToDoubleFunction density, boolean still) {
    requireNoBackgroundCurrent(plasma);
    requireRoomAtInflows(plasma);
    if (!plasma.problem.composition().hasPlasma()) {
      return InflowErrors.NONE;
    }
    double peak = peakDensity(plasma, density);

    if (still && peak > 1e10 * Problem.VACUUM) {
      requireNoAnode(plasma, density);
      requireWallsBelow(plasma, currents, density, peak, any -> true);
      requireFloatingBelow(plasma, peak);
    } else if (plasma.time() > 0
        && peak > 1e10 * Problem.VACUUM
        && !plasma.problem.composition().electrons().canFloat()) {
      requireWallsBelow(
          plasma,
          currents,
          density,
          peak,
          surface ->
              surface.potential() instanceof PotentialBoundary.Fixed && !surface.dependsOnTime());
    }
    // An inflow that is dying away brings too few ions to matter.
    return !still && plasma.ions.highestInflowDensity() < TOUCHING
        ? InflowErrors.NONE
        : InflowSheath.of(plasma, currents, density).requireShallow().errors();
  }

  /** Refuses a surface that is an anode in the present state, whose ions have a density. */
  public static void requireNoAnode(Plasma plasma, IntToDoubleFunction density) {
    double peak = peakDensity(plasma, density);
    double[] phi = plasma.field.potential();
    requireNoAnode(
        plasma,
        peak,
        face ->
            peak > 1e10 * Problem.VACUUM
                    && plasma.field.background.electrons(face.cell, phi[face.cell])
                        > TOUCHING * peak
                ? plasma.field.surfaces.at(face)
                : Double.NEGATIVE_INFINITY);
  }

  /**
   * Refuses a surface that electrons reach well above the plasma's potential. A real plasma would
   * rise with it, whereas Boltzmann electrons screen it with a layer of any density.
   *
   * @param peak the plasma's highest density
   * @param potential the highest that a face takes
   */
  public static void requireNoAnode(
      Plasma plasma, double peak, ToDoubleFunction<SurfaceFace> potential) {
    List<Surface> surfaces = plasma.problem.surfaces();
    double highest = Elementary.log(Math.max(1, peak)) + RAISED;
    Faults faults = new Faults(plasma.domain.world, plasma.domain.grid);
    for (SurfaceFace face : plasma.field.surfaces.biased) {
      Surface surface = surfaces.get(face.potentialSurface);
      if (face.ownsCell
          && surface.ions() instanceof IonBoundary.Absorbing
          && !surface.floats()
          && plasma.field.background.electrons(face.cell, 0) > 0
          && potential.applyAsDouble(face) > highest) {
        faults.add(
            plasma.domain.block,
            face.cell,
            potentialKey(plasma.problem, face.potentialSurface),
            surface.name()
                + " lies above the plasma's potential, which does not rise with it, so Boltzmann electrons screen it",
            "if it is the plasma's anode, keep plasma.potential a few electron temperatures above it, or in an SI run in time set that to \"floating\"; if the electrons cannot reach it, keep them out with plasma.region");
      }
    }
    faults.raise();
  }

  /**
   * The density that sets the plasma's potential. Where nothing flows in, a plasma that has drained
   * keeps that of its start, or of plasma.density if an inflow has been shut.
   */
  static double peakDensity(Plasma plasma, IntToDoubleFunction density) {
    double inflow = plasma.ions.highestInflowDensity();
    if (inflow > 0) {
      return inflow;
    }
    Domain domain = plasma.domain;
    Profile start = plasma.problem.density();
    double peak =
        domain.largest(c -> Math.max(density.applyAsDouble(c), start.at(domain.centre(c), 0)));
    return plasma.problem.hasInflow() ? Math.max(1, peak) : peak;
  }

  /**
   * Refuses one of some surfaces that lies at the plasma's potential, touches it and takes ions.
   */
  private static void requireWallsBelow(
      Plasma plasma,
      List<SurfaceCurrent> currents,
      IntToDoubleFunction density,
      double peak,
      Predicate<Surface> checked) {
    double notable = NOTABLE * currents.stream().mapToDouble(SurfaceCurrent::leaving).sum();
    List<Surface> surfaces = plasma.problem.surfaces();
    double[] taken = new double[surfaces.size()];
    currents.stream()
        .filter(surface -> plasma.problem.surfaceNumber(surface.name()) >= 0)
        .filter(surface -> surface.impactEnergy() < BEAM_ENERGY)
        .forEach(
            surface -> taken[plasma.problem.surfaceNumber(surface.name())] = surface.leaving());
    Faults faults = new Faults(plasma.domain.world, plasma.domain.grid);
    for (SurfaceFace face : plasma.field.surfaces.biased) {
      if (face.ownsCell
          && surfaces.get(face.surface).ions() instanceof IonBoundary.Absorbing
          && checked.test(surfaces.get(face.surface))
          && taken[face.surface] > notable
          && plasma.field.surfaces.at(face) > Elementary.log(peak) - LEVEL
          && plasma.field.background.electrons(face.cell, 0) > 0
          && density.applyAsDouble(face.cell) > TOUCHING * peak) {
        faults.add(
            plasma.domain.block,
            face.cell,
            potentialKey(plasma.problem, face.surface),
            surfaces.get(face.surface).name()
                + " takes ions from the plasma, but lies at or above its potential, so no sheath forms",
            "raise plasma.potential a few electron temperatures above it, or lower the surface");
      }
    }
    faults.raise();
  }

  /**
   * Refuses an inflow whose virtual cathode lies in its first cells, where nothing neutralises it.
   */
  public static void requireRoomAtInflows(Plasma plasma) {
    Composition composition = plasma.problem.composition();
    List<Surface> sides = plasma.problem.sides();
    double[] signs =
        composition.supplied().stream().mapToDouble(Species::sign).distinct().toArray();
    if (!composition.backgrounds().isEmpty() || signs.length != 1) {
      return;
    }
    for (int s = 0; s < sides.size(); s++) {
      if (sides.get(s).ions() instanceof IonBoundary.Inflow
          && sides.get(s).potential().isBiased()) {
        FirstCellBarrier barrier =
            new FirstCellBarrier(
                plasma.domain,
                plasma.field.potential(),
                "boundary." + sides.get(s).name(),
                s / 2,
                null);
        for (SurfaceFace face : plasma.ions.inflows.faces) {
          if (face.surface == s && face.ownsCell && plasma.ions.inflowCurrent(face) > 0) {
            Point centre = plasma.domain.centre(face.cell);
            double speed = plasma.ions.inflows.velocity(face, face.axis);
            barrier.add(
                centre.plus(0.5, face.point(plasma.domain).minus(centre)),
                Point.ZERO.with(face.axis, -face.outward),
                plasma.field.on(face),
                signs[0] * 0.5 * speed * speed,
                plasma.ions.inflowCurrent(face));
          }
        }
        barrier.requireNone();
      }
    }
  }

  /** Refuses a floating surface or a dielectric that stays above the plasma. */
  private static void requireFloatingBelow(Plasma plasma, double peak) {
    refuseFloating(
        plasma,
        face ->
            plasma.field.background.electrons(face.cell, 0) > 0
                && plasma.field.on(face) > Elementary.log(Math.max(1, peak)) + LEVEL,
        " stays above the plasma, since even the electrons' saturation current has not brought it down",
        "if the electrons cannot reach it, keep them out with plasma.region; or else give it a potential as an electrode, or in time run for longer");
  }

  /** Refuses one that a background would charge. It has no mass, so its current is not known. */
  private static void requireNoBackgroundCurrent(Plasma plasma) {
    BackgroundCharge background = plasma.field.background;
    refuseFloating(
        plasma,
        face ->
            Math.abs(background.others(face.cell, plasma.field.on(face)))
                > Steady.NO_CURRENT
                    + FAINT * background.electrons(face.cell, plasma.field.on(face)),
        " is reached by a background, whose current would change its charge and is not known",
        "give it a potential as an electrode, or keep the background from it with its region");
  }

  private static void refuseFloating(
      Plasma plasma, Predicate<SurfaceFace> atFault, String what, String cure) {
    Faults faults = new Faults(plasma.domain.world, plasma.domain.grid);
    for (SurfaceFace face : plasma.field.surfaces.faces) {
      Surface surface = plasma.problem.surfaces().get(face.surface);
      if (face.ownsCell && (surface.floats() || surface.isDielectric()) && atFault.test(face)) {
        faults.add(
            plasma.domain.block,
            face.cell,
            potentialKey(plasma.problem, face.surface),
            surface.name() + what,
            cure);
      }
    }
    faults.raise();
  }

  /** The key of a surface's potential, by its number. Not collective. */
  public static String potentialKey(Problem problem, int surface) {
    Surface own = problem.surfaces().get(surface);
    return own.isDielectric()
        ? "dielectric." + own.name()
        : (surface < problem.sides().size() ? "boundary." : "electrode.")
            + own.name()
            + ".potential";
  }
}
