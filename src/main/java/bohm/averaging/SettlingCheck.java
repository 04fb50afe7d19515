package bohm.averaging;

import bohm.diagnostics.Jackknife;
import bohm.model.SurfaceCurrent;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Compares the means of a run's third quarter with those of its fourth, to tell if it has settled.
 */
final class SettlingCheck {
  /** A current or a power counts against this share of the largest, if it is smaller than that. */
  private static final double FAINT = 0.1;

  /** A run does not end while a mean's noise is above this share, or the tolerance if larger. */
  private static final double QUIET = 0.005;

  private final SurfaceIntegrals integrals;
  private final double[] vector;

  /** The watched means over the later half, with their noise as their error. */
  private final List<Figure> means;

  private final double[] changes;

  record Change(String of, double share) {}

  /** For the two or more stretches of the later half, which are noisy if particles made them. */
  SettlingCheck(SurfaceIntegrals integrals, List<StretchSums> half, boolean noisy) {
    this.integrals = integrals;
    vector = StretchSums.integrals(half);
    means = new Jackknife(noisy, false).of(half, this::watched);
    changes = Jackknife.changes(half, this::watched);
  }

  /**
   * The largest change that noise cannot explain. A potential's counts against all of it, or
   * against the ions' energy, since a bias may be zero under a deep sheath.
   */
  Change significant() {
    double energy =
        integrals.currents(vector).stream()
            .mapToDouble(SurfaceCurrent::impactEnergy)
            .max()
            .orElse(0);
    return beyondNoise(
        3,
        mean ->
            Math.max(
                mean.kind() == Figure.Kind.POTENTIAL ? Math.max(1, energy) : mean.scale(),
                Math.abs(mean.value())));
  }

  /** The largest change of a mean over a scale, less a multiple of the noise of that change. */
  private Change beyondNoise(double multiple, ToDoubleFunction<Figure> scale) {
    Change largest = new Change("", 0);
    for (int n = 0; n < changes.length; n++) {
      Figure mean = means.get(n);
      double excess = changes[n] - multiple * Jackknife.NOISE_OF_CHANGE * mean.error();
      if (excess > largest.share * scale.applyAsDouble(mean)) {
        largest = new Change(mean.name(), excess / scale.applyAsDouble(mean));
      }
    }
    return largest;
  }

  /**
   * Whether the changes are within a tolerance, and the noise is too low to hide one. As many ions
   * must have left as the plasma holds, or a change could still be on its way.
   */
  boolean hasSettled(double tolerance) {
    double leaving = integrals.currents(vector).stream().mapToDouble(SurfaceCurrent::leaving).sum();
    return leaving > 0
        && leaving * SurfaceIntegrals.duration(vector) >= SurfaceIntegrals.mass(vector)
        && beyondNoise(1, Figure::scale).share <= tolerance
        && means.stream()
            .noneMatch(mean -> mean.error() > Math.max(QUIET, tolerance) * mean.scale());
  }

  /**
   * The surfaces' currents, powers and potentials, and the ions' charge in the plasma. A potential
   * counts against the electrons' temperature.
   */
  private List<Figure> watched(List<StretchSums> stretches) {
    double[] sum = StretchSums.integrals(stretches);
    List<Figure> figures = integrals.figures(sum);
    List<Figure> watched = new ArrayList<>();
    for (Figure.Kind kind :
        List.of(Figure.Kind.CURRENT, Figure.Kind.POWER, Figure.Kind.POTENTIAL)) {
      List<Figure> own = figures.stream().filter(figure -> figure.kind() == kind).toList();
      double least = FAINT * own.stream().mapToDouble(Figure::scale).max().orElse(0);
      for (Figure figure : own) {
        double scale = kind == Figure.Kind.POTENTIAL ? 1 : Math.max(least, figure.scale());
        watched.add(new Figure(figure.path(), kind, figure.value(), scale, 0));
      }
    }
    double mass = SurfaceIntegrals.mass(sum);
    watched.add(
        new Figure(List.of("the ions' charge in the plasma"), Figure.Kind.CHARGE, mass, mass, 0));
    return watched;
  }
}
