package bohm.accuracy;

import bohm.geometry.Warning;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.NarrowElectrodes;
import bohm.solver.Results;
import bohm.solver.Scalars;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Estimates each figure's error from its values on the two grids before. */
public final class GridErrors {
  /** The order with which the figures of rays converge while the faces stay on the edges. */
  static final double ORDER = 1.5;

  /**
   * The weights of what the last grid and the one before it say of a figure's error. They were
   * chosen on random devices, so that the ± covers nine figures in ten.
   */
  private record Weights(double order, double last, double before) {
    /** The grid before the last is too coarse to count for much. */
    static final Weights PLACED = new Weights(ORDER, 1, 0.4);

    /** An edge between faces leaves an error of first order, which both grids sample alike. */
    static final Weights GIVEN = new Weights(1, 0.5, 0.5);

    /** The field at a foil's edge grows as one over the root of the distance. */
    static final Weights THIN = new Weights(0.5, 0.5, 0.5);
  }

  /** The error of all rays, over the change from a quarter of them. */
  private static final double OF_THE_SAMPLE = 0.7;

  /** Without a sample, it is this share of what as many random rays would leave. */
  private static final double OF_RANDOM_RAYS = 0.2;

  /** That error falls with this power of their number: a quiet start beats a random one. */
  static final double RAY_ORDER = 0.6;

  /** The figures on the last grid and on the one before; empty if that gave none. */
  private FigureValues coarse = FigureValues.NONE;

  private FigureValues coarser = FigureValues.NONE;

  /** How far those on the last grid were still moving, if it stalled. */
  private FigureValues unsettled = FigureValues.NONE;

  /** The doubts that those on the last grid had apart from the grid. */
  private FigureValues doubts = FigureValues.NONE;

  /** The figures of the present grid's last iteration, and the rays' errors as known before it. */
  private FigureValues sampled = FigureValues.NONE;

  private FigureValues noise = FigureValues.NONE;

  /** How much finer the present grid is than the last, and that than the one before. */
  private double ratio = 2;

  private double ratioBefore = 2;

  private Weights weights = Weights.GIVEN;

  /** Whether a meniscus passes the rays' noise on to the beam. */
  private boolean amplified;

  /** Collective. Takes the plasma of a new grid. */
  public void begin(Plasma plasma) {
    amplified = plasma.problem.composition().hasPlasma();
    weights =
        plasma.domain.grid.isPlaced()
            ? Weights.PLACED
            : NarrowElectrodes.anyIsThin(plasma) ? Weights.THIN : Weights.GIVEN;
  }

  /** Passes over a grid that gave no figures. */
  public void passOver() {
    leave(List.of(), FigureValues.NONE, 2);
  }

  /**
   * Takes the figures of a grid that is left for one that is finer by a ratio, and how far they may
   * be from settled.
   */
  public void leave(List<Figure> figures, FigureValues left, double finerBy) {
    coarser = coarse;
    coarse = FigureValues.of(figures, Figure::value);
    doubts = FigureValues.of(figures, Figure::error);
    unsettled = left;
    ratioBefore = ratio;
    ratio = finerBy;
  }

  /** Takes the figures of the last iteration on the present grid, whose results take more rays. */
  public void sample(List<Figure> figures) {
    sampled = FigureValues.of(figures, Figure::value);
  }

  /**
   * The error that the rays' number leaves in a figure. Where they were sampled, two tracings may
   * agree by chance, so what the earlier ones showed counts as much.
   */
  double ofRays(Figure figure) {
    double now = OF_THE_SAMPLE * Math.abs(figure.value() - sampled.get(figure));
    double before = noise.get(figure);
    if (!Double.isNaN(now)) {
      return Double.isNaN(before) ? now : Math.sqrt(0.5 * (now * now + before * before));
    }
    double size = Math.abs(figure.value());
    return amplified && figure.isOfOptics()
        ? OF_RANDOM_RAYS * Math.sqrt(Math.min(figure.noise(), size) * size)
        : 0;
  }

  /** Keeps the rays' errors in some results, before the run goes on. */
  public void keepNoise(List<Figure> figures) {
    noise = FigureValues.of(figures, this::ofRays);
    sampled = FigureValues.NONE;
  }

  /** Lessens those errors, since the rays have grown by a factor. */
  public void addRays(double factor) {
    noise = noise.times(StrictMath.pow(factor, -RAY_ORDER));
  }

  /** The error that the grid leaves in a figure, or NaN if the grids cannot tell. */
  double ofGrid(Figure figure, boolean traced) {
    return (traced ? convergenceIndex(figure) : richardson(figure))
        + (unsettled.has(figure) ? unsettled.get(figure) : 0);
  }

  /**
   * Whether a figure's own doubt has fallen since the grid before, at least as the root of the
   * cells' width.
   */
  boolean hasLessDoubt(Figure figure) {
    return figure.error() * Math.sqrt(ratio) < doubts.get(figure);
  }

  /**
   * The figures of the present grid with their errors. One that no other grid has is in doubt by
   * all of itself.
   *
   * @param left how far a figure was still moving
   * @param imbalance the share of the inflow that had yet to leave
   */
  public Results judge(Results found, ToDoubleFunction<Figure> left, double imbalance) {
    List<Figure> figures = found.figures();
    List<Double> errors = new ArrayList<>();
    for (Figure figure : figures) {
      double unbalanced =
          figure.kind() == Figure.Kind.CURRENT ? imbalance * Math.max(0, figure.value()) : 0;
      double grid = ofGrid(figure, found.beam().isPresent());
      grid = ofRays(figure) > 0 ? StrictMath.hypot(grid, ofRays(figure)) : grid;
      double moving = Math.max(left.applyAsDouble(figure), unbalanced);
      grid = Double.isNaN(grid) ? figure.share(1) : grid;
      errors.add(Math.max(Math.max(grid, moving), figure.error()));
    }
    List<Warning> warnings = new ArrayList<>(found.warnings());
    if (coarse.byName().isEmpty()) {
      warnings.add(
          new Warning(
              "the ± are as large as the figures, since no coarser grid could hold the device",
              "use more cells"));
    }
    return new Results(figures, errors, warnings, found.beam());
  }

  /**
   * The error of a fluid's figure, or NaN if the grids cannot tell. It is Richardson's, with the
   * order that three grids show, held between the first and the second. Two grids may agree by
   * chance, so it is no less than what second order would leave of the difference before.
   */
  private double richardson(Figure figure) {
    double last = figure.value() - coarse.get(figure);
    double before = coarse.get(figure) - coarser.get(figure);
    double square = ratio * ratio;
    // What second order would make of the difference before.
    double expected = before * (square - 1) / (square * (ratioBefore * ratioBefore - 1));
    double fall = Math.max(ratio, Math.min(square, square * expected / last));
    return Math.max(
        Math.abs(last) / (fall > ratio ? fall - 1 : ratio - 1),
        Double.isNaN(before) ? 0 : Math.abs(expected) / (square - 1));
  }

  /**
   * The error of a figure of rays, or NaN if the grids cannot tell. Each of the two grids before
   * gives Richardson's estimate, and they are added in quadrature, since one may agree with the
   * present grid by chance. The order that they show is not used, for the rays' noise blurs it.
   */
  private double convergenceIndex(Figure figure) {
    double last = estimate(figure, coarse, ratio);
    double before = estimate(figure, coarser, ratio * ratioBefore);
    return StrictMath.hypot(
        weights.last() * last, weights.before() * (Double.isNaN(before) ? last : before));
  }

  private double estimate(Figure figure, FigureValues earlier, double finerBy) {
    return (figure.value() - earlier.get(figure)) / (StrictMath.pow(finerBy, weights.order()) - 1);
  }

  public void save(Map<String, Double> scalars) {
    coarse.save(scalars, "coarse");
    coarser.save(scalars, "coarser");
    unsettled.save(scalars, "unsettled");
    doubts.save(scalars, "doubts");
    sampled.save(scalars, "sampled");
    noise.save(scalars, "noise");
    Scalars.put(scalars, "grid_ratio", new double[] {ratio, ratioBefore});
  }

  /** Takes the present figures too, for their names. */
  public void restore(Map<String, Double> scalars, List<Figure> figures) {
    coarse = FigureValues.restore(scalars, "coarse", figures);
    coarser = FigureValues.restore(scalars, "coarser", figures);
    unsettled = FigureValues.restore(scalars, "unsettled", figures);
    doubts = FigureValues.restore(scalars, "doubts", figures);
    sampled = FigureValues.restore(scalars, "sampled", figures);
    noise = FigureValues.restore(scalars, "noise", figures);
    ratio = scalars.getOrDefault("grid_ratio_0", 2.0);
    ratioBefore = scalars.getOrDefault("grid_ratio_1", 2.0);
  }
}
