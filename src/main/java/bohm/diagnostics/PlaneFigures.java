package bohm.diagnostics;

import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.results.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;

/** Turns the beam at a plane, or one species of it, into figures under a path. */
final class PlaneFigures {
  /** A ray in a beam's halo weighs this much more in a moment than in the current. */
  private static final double HALO = 3;

  /** Added to an angle's scale, which thus stays above zero for a parallel beam. */
  private static final double LEAST_ANGLE = 1e-4;

  private static final double LEAST_SPREAD = 1e-4;

  private final List<Figure> figures;
  private final List<String> path;
  private final BeamSlice slice;

  /** How far the current may jump between two tracings. */
  private final double jump;

  private final Group whole;

  /** Takes a function that gives that jump, from the largest ray and then the current itself. */
  PlaneFigures(
      List<Figure> figures, List<String> path, BeamSlice slice, DoubleBinaryOperator noise) {
    this.figures = figures;
    this.path = path;
    this.slice = slice;
    jump = noise.applyAsDouble(slice.largestRay(), slice.current());
    whole =
        new Group(
            figures,
            path,
            slice.current() > 0 ? HALO * jump / slice.current() : Double.POSITIVE_INFINITY);
  }

  /**
   * Adds the current, the mean energy and the moments.
   *
   * @param mass the ions', over the first species'
   * @param lightSpeed as in {@link Beam}
   */
  void addMoments(List<Moments> across, double mass, double lightSpeed) {
    figures.add(Figure.current(path, slice.electricCurrent(), Math.max(0, slice.current()), jump));
    whole.add("mean_energy", Figure.Kind.ENERGY, slice.meanEnergy(), slice.meanEnergy());
    for (int t = 0; t < across.size(); t++) {
      Moments moments = across.get(t);
      Group along =
          new Group(
              figures,
              Figure.below(path, Grid.CARTESIAN.get(Grid.axisAcross(slice.axis(), t))),
              whole.share());
      // These scales stay above zero for a beam that is parallel or laminar.
      double angle = moments.angle() + LEAST_ANGLE;
      double emittance =
          moments.emittance() + 1e-2 * moments.size() * (moments.slope() + LEAST_ANGLE);
      along.add("mean", Figure.Kind.LENGTH, moments.mean(), moments.size());
      along.add("rms_size", Figure.Kind.LENGTH, moments.size(), moments.size());
      along.add("mean_angle", Figure.Kind.NUMBER, moments.meanAngle(), angle);
      along.add("rms_angle", Figure.Kind.NUMBER, moments.angle(), angle);
      along.add("emittance", Figure.Kind.LENGTH, moments.emittance(), emittance);
      if (!Double.isNaN(lightSpeed)) {
        // Where species of unlike masses mix, the value is far above what the first one's mass
        // suggests.
        double scale =
            Math.max(
                moments.velocityEmittance(), emittance * Math.sqrt(2 * slice.meanEnergy() / mass));
        along.add(
            "emittance_normalised",
            Figure.Kind.LENGTH,
            moments.velocityEmittance() / lightSpeed,
            scale / lightSpeed);
      }
      along.add("alpha", Figure.Kind.NUMBER, moments.alpha(), Double.POSITIVE_INFINITY);
      along.add("beta", Figure.Kind.LENGTH, moments.beta(), Double.POSITIVE_INFINITY);
    }
  }

  /**
   * Adds the transmission and the thrust, given the current that enters and the flux of momentum.
   */
  void addFluxes(double launched, double thrust) {
    double transmission = slice.current() / launched;
    whole.add("transmission", Figure.Kind.NUMBER, transmission, transmission);
    whole.add("thrust", Figure.Kind.FORCE, thrust, thrust);
  }

  /** The spread's scale stays above zero for rays that all take the same time. */
  void addTimes() {
    double mean = slice.timeOfFlight();
    whole.add("time_of_flight", Figure.Kind.TIME, mean, Math.abs(mean));
    whole.add(
        "time_spread",
        Figure.Kind.TIME,
        slice.timeSpread(),
        slice.timeSpread() + LEAST_SPREAD * Math.abs(mean));
  }

  /**
   * Collective. A half-angle may also jump to that of the next rays, which in a halo lie far apart.
   */
  void addHalfAngles(HalfAngles cones) {
    int[] percents = {95, 63};
    double slack = Math.min(1, jump / slice.current());
    double[] angles =
        cones.holding(
            Arrays.stream(percents)
                .mapToDouble(percent -> percent / 100.0)
                .flatMap(share -> DoubleStream.of(share - slack, share, share + slack))
                .toArray());
    for (int n = 0; n < percents.length; n++) {
      double angle = angles[3 * n + 1];
      double scale = angle + LEAST_ANGLE;
      double noise = whole.share() * scale + angles[3 * n + 2] - angles[3 * n];
      List<String> own = Figure.below(path, "half_angle_" + percents[n]);
      figures.add(new Figure(own, Figure.Kind.NUMBER, angle, scale, noise));
    }
  }

  /** Figures under one path, whose noise is a share of their scale. */
  private record Group(List<Figure> figures, List<String> path, double share) {
    void add(String key, Figure.Kind kind, double value, double scale) {
      figures.add(new Figure(Figure.below(path, key), kind, value, scale, share * scale));
    }
  }
}
