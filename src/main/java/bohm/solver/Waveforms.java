package bohm.solver;

import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Grid;
import bohm.model.IonBoundary;
import bohm.model.Ionisation;
import bohm.model.PotentialBoundary;
import bohm.model.Profile;
import bohm.model.Surface;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;

/**
 * The boundary values and the ionisation rate that depend on time, which the time step must
 * resolve. They are bounded over whole spans of time by interval arithmetic, since samples could
 * miss a short pulse or alias a periodic signal.
 */
final class Waveforms {
  /** An edge is found to within this many halvings of the step that the plasma would allow. */
  private static final int MOST_HALVINGS = 20;

  /** A change below this share of the value needs no resolving. */
  private static final double NEGLIGIBLE = 0.005;

  /**
   * The most that a value may change in a step, as a share of itself plus the plasma's own scale.
   */
  private static final double LARGEST = 0.1;

  /** A change is even if neither half of the step has more than this share of it. */
  private static final double EVEN = 0.6;

  /** The future is looked at in this many spans, since bounds over a long one are loose. */
  private static final int SPANS = 64;

  private final Domain domain;
  private final List<Waveform> waveforms = new ArrayList<>();
  private final boolean varies;

  /** A profile at a place, and what the circuit now adds to it. */
  private record Waveform(Profile profile, Point place, DoubleSupplier added) {
    Waveform(Profile profile, Point place) {
      this(profile, place, () -> 0);
    }

    Interval over(double from, double to) {
      double shift = added.getAsDouble();
      return given(from, to).map(value -> value + shift);
    }

    private Interval given(double from, double to) {
      Interval bounds = profile.over(Extent.of(place), new Interval(from, to));
      if (Double.isFinite(bounds.width())) {
        return bounds;
      }
      // Where there are no bounds, as around a root of zero, samples must do.
      Interval samples = Interval.of(profile.at(place, from));
      for (int n = 1; n <= 4; n++) {
        samples = samples.hull(Interval.of(profile.at(place, from + n * (to - from) / 4)));
      }
      return samples;
    }

    /** A value that is not a number passes here, and is refused when the step evaluates it. */
    boolean isResolved(double time, double dt) {
      Interval values = over(time, time + dt);
      double change = values.width();
      double size = values.abs().high();
      return !(change > NEGLIGIBLE * size + 1e-9)
          || (change <= LARGEST * (1 + size)
              && over(time, time + dt / 2).width() <= EVEN * change
              && over(time + dt / 2, time + dt).width() <= EVEN * change);
    }
  }

  Waveforms(Plasma plasma) {
    domain = plasma.domain;
    List<Surface> surfaces = plasma.problem.surfaces();
    Optional<Ionisation> ionisation = plasma.problem.composition().ionisation();
    Optional<Profile> rate =
        ionisation.map(given -> given.rate(new double[] {1})).filter(Profile::dependsOnTime);
    varies = rate.isPresent() || surfaces.stream().anyMatch(Surface::dependsOnTime);
    rate.ifPresent(profile -> addVolume(profile, domain.grid));
    for (int s = 0; s < surfaces.size(); s++) {
      int number = s;
      if (surfaces.get(s).potential() instanceof PotentialBoundary.Fixed fixed) {
        add(
            fixed.potential(),
            plasma.field.surfaces.biased,
            face -> face.potentialSurface == number);
      }
      if (surfaces.get(s).potential() instanceof PotentialBoundary.Floating floating
          && floating.drive().dependsOnTime()) {
        waveforms.add(
            new Waveform(
                floating.drive(),
                new Point(0, 0, 0),
                () -> plasma.field.surfaces.capacitorVoltage(number)));
      }
      if (surfaces.get(s).ions() instanceof IonBoundary.Inflow inflow) {
        SurfaceFace[] faces = plasma.ions.inflows.faces;
        add(inflow.density(), faces, face -> face.surface == number);
        inflow.velocity().forEach(profile -> add(profile, faces, face -> face.surface == number));
      }
    }
  }

  /**
   * Collective. The longest of a step and its halves that resolves every value.
   *
   * @param allowed the step that the plasma would allow. The given one may be far shorter, as it
   *     closes in on an edge that lies at the end of a run or a period
   */
  double resolving(double time, double dt, double allowed) {
    double shortest = Math.scalb(allowed, -MOST_HALVINGS);
    int halvings = 0;
    while (varies) {
      int own = halvings;
      while (Math.scalb(dt, -own) > shortest && !resolves(time, Math.scalb(dt, -own))) {
        own++;
      }
      // A step that suits one rank's values need not suit them once it is halved for another's.
      int most = (int) domain.world.max(own);
      if (most == halvings) {
        break;
      }
      halvings = most;
    }
    // A step cannot be shorter than the clock can tell.
    return halvings == 0
        ? dt
        : Math.min(dt, Math.max(Math.scalb(dt, -halvings), 16 * Math.ulp(time)));
  }

  /** Collective. Whether every value stays within a share of itself from one time to another. */
  boolean staysConstant(double from, double to, double share) {
    return holdsForAll(one -> staysConstant(one, from, to, share));
  }

  private static boolean staysConstant(Waveform waveform, double from, double to, double share) {
    Interval values = waveform.over(from, from);
    for (int n = 0; n < SPANS; n++) {
      values =
          values.hull(
              waveform.over(from + n * (to - from) / SPANS, from + (n + 1) * (to - from) / SPANS));
    }
    return values.width() <= share * values.abs().high() + 1e-9;
  }

  /**
   * Collective. Whether every value goes on from one time to another as it went in the period
   * before the first. Samples compare the phases, and bounds find a pulse that falls between the
   * samples.
   */
  boolean repeats(double from, double to, double period, double share) {
    return holdsForAll(one -> repeats(one, from, to, period, share));
  }

  private boolean holdsForAll(Predicate<Waveform> test) {
    return !varies || !domain.world.any(!waveforms.stream().allMatch(test));
  }

  private static boolean repeats(
      Waveform waveform, double from, double to, double period, double share) {
    Interval before = waveform.over(0.5 * from, from);
    double slack = share * before.abs().high() + 1e-9;
    for (int n = 0; n < SPANS; n++) {
      double span = (to - from) / SPANS;
      // Irrational places within the spans meet all phases, and no edge of a square wave.
      double later = from + span * (n + (n + 1) * Math.sqrt(2) % 1);
      double earlier = later - period * Math.ceil((later - from) / period);
      Interval bounds = waveform.over(from + n * span, from + (n + 1) * span);
      if (Math.abs(
                  waveform.profile.at(waveform.place, later)
                      - waveform.profile.at(waveform.place, earlier))
              > slack
          || before.hull(bounds).width() > before.width() + slack) {
        return false;
      }
    }
    return true;
  }

  private boolean resolves(double time, double dt) {
    return waveforms.stream().allMatch(waveform -> waveform.isResolved(time, dt));
  }

  /**
   * Watches an ionisation rate at a lattice of points, scaled to the density that it makes in one
   * sound crossing time of the grid.
   */
  private void addVolume(Profile rate, Grid grid) {
    int along = grid.dimensions() == 3 ? 8 : grid.dimensions() == 2 ? 20 : 100;
    Profile made = rate.times(grid.axis(0).length());
    Point.lattice(grid, grid.box(), along).forEach(at -> waveforms.add(new Waveform(made, at)));
  }

  private void add(Profile profile, SurfaceFace[] faces, Predicate<SurfaceFace> member) {
    if (profile.dependsOnTime()) {
      Arrays.stream(faces)
          .filter(member)
          .limit(profile.dependsOnPlace() ? Long.MAX_VALUE : 1)
          .forEach(face -> waveforms.add(new Waveform(profile, face.point(domain))));
    }
  }
}
