package bohm.steady;

import bohm.geometry.Warning;
import bohm.results.Figure;
import bohm.solver.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Estimates each figure's error from its values on the two coarser grids. */
final class GridErrors {
  /**
   * Past this change from the coarser grid, relative to the figure, there is no trend to follow.
   */
  private static final double TOO_COARSE = 0.3;

  /** The ± of a current below this share of the largest says enough by itself. */
  private static final double SMALL_CURRENT = 1e-3;

  /**
   * Roache's factor of safety, for the figures of rays. The next two constants were chosen on 150
   * random sources.
   */
  private static final double SAFETY = 1.25;

  /** Up to this share of a figure, a change may hide on one pair of grids and show on the next. */
  private static final double CHANCE = 0.02;

  /**
   * Of a larger change on the coarser pair, this share may hide. The rest is that the coarsest grid
   * missed the device.
   */
  private static final double HIDDEN = 0.1;

  /** The figures on the last grid and on the one before; empty if that did not settle. */
  private FigureValues coarse = FigureValues.NONE;

  private FigureValues coarser = FigureValues.NONE;

  /** Takes the figures of a grid that is left behind; none if it did not settle. */
  void leave(List<Figure> figures) {
    coarser = coarse;
    coarse = FigureValues.of(figures);
  }

  /**
   * The figures of the present grid with their errors.
   *
   * @param unsettled how far a figure was still moving
   * @param imbalance the share of the inflow that had yet to leave
   */
  Results judge(Results found, ToDoubleFunction<Figure> unsettled, double imbalance) {
    List<Figure> figures = found.figures();
    List<Double> errors = new ArrayList<>();
    for (Figure figure : figures) {
      double unbalanced =
          figure.kind() == Figure.Kind.CURRENT ? imbalance * Math.max(0, figure.value()) : 0;
      double grid = found.beam().isPresent() ? convergenceIndex(figure) : richardson(figure);
      errors.add(Math.max(grid, Math.max(unsettled.applyAsDouble(figure), unbalanced)));
    }
    double largest =
        figures.stream()
            .filter(figure -> figure.kind() == Figure.Kind.CURRENT)
            .mapToDouble(Figure::scale)
            .max()
            .orElse(0);
    List<String> rough =
        figures.stream()
            .filter(figure -> isTooCoarse(figure) && isTelling(figure, largest))
            .map(Figure::name)
            .toList();
    String what =
        coarse.byName().isEmpty()
            ? "the figures: no coarser grid could hold the device and settle"
            : String.join(", ", rough)
                + ": on half the cells an axis it differs by over "
                + Math.round(100 * TOO_COARSE)
                + "%";
    List<Warning> warnings = new ArrayList<>(found.warnings());
    if (!rough.isEmpty()) {
      warnings.add(
          new Warning(
              "the grids are too coarse to tell the error of " + what,
              "use more cells where the field changes fastest"));
    }
    return new Results(figures, errors, warnings, found.beam());
  }

  /** Whether a figure is worth a warning. A surface's others follow from its current. */
  private static boolean isTelling(Figure figure, double largestCurrent) {
    return figure.kind() == Figure.Kind.CURRENT && figure.scale() > SMALL_CURRENT * largestCurrent;
  }

  /**
   * The error of a fluid's figure, or NaN if the grids cannot tell. It is Richardson's, with the
   * order that three grids show. Where they show none that the scheme could have, as when a
   * staircase moves, it is within a factor of two for either the first or the second; and since two
   * grids may agree by chance, no less than the difference before suggests.
   */
  private double richardson(Figure figure) {
    double last = figure.value() - coarse.get(figure);
    double before = coarse.get(figure) - coarser.get(figure);

    double ratio = before / last;
    return ratio >= 1.5 && ratio <= 5
        ? Math.abs(last) / (Math.min(4, ratio) - 1)
        : Math.max(Math.abs(last) / 1.5, Double.isNaN(before) ? 0 : Math.abs(before) / 15);
  }

  /**
   * The error of a figure of rays, or NaN if the grids cannot tell. It is a first-order error times
   * a factor of safety, in the manner of Roache's grid convergence index. The order that three
   * grids show is not used, since it changes with where an aperture's rim lies in its cell. Two
   * grids may agree by chance, so the difference before counts too: in full up to {@link #CHANCE},
   * and by a share where it is larger.
   */
  private double convergenceIndex(Figure figure) {
    double last = Math.abs(figure.value() - coarse.get(figure));
    double before = Math.abs(coarse.get(figure) - coarser.get(figure));
    double hidden = Math.max(Math.min(before, CHANCE * figure.scale()), HIDDEN * before);
    return SAFETY * Math.max(last, Double.isNaN(hidden) ? 0 : hidden);
  }

  /** Whether a figure moved so far from the coarser grid that its error may be any size. */
  private boolean isTooCoarse(Figure figure) {
    return coarse.byName().isEmpty()
        || Math.abs(figure.value() - coarse.get(figure))
            > TOO_COARSE * figure.scale() + figure.noise();
  }

  void save(Map<String, Double> scalars) {
    coarse.save(scalars, "coarse");
    coarser.save(scalars, "coarser");
  }

  /** Takes the present figures too, for their names. */
  void restore(Map<String, Double> scalars, List<Figure> figures) {
    coarse = FigureValues.restore(scalars, "coarse", figures);
    coarser = FigureValues.restore(scalars, "coarser", figures);
  }
}
