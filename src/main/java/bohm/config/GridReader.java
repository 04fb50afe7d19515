package bohm.config;

import bohm.expression.Expression;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Accuracy;
import bohm.model.Problem;
import bohm.placement.GridPlacement;
import bohm.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code [grid]}. */
final class GridReader {
  private static final List<List<String>> LAYOUTS =
      List.of(List.of("x"), List.of("x", "y"), List.of("x", "r"), List.of("x", "y", "z"));

  private GridReader() {}

  /** The axes, none of which is periodic yet. */
  static List<Axis> read(Section root) {
    Section grid = root.section("grid").allow(List.of("x", "y", "z", "r"));
    List<String> given = Stream.of("x", "y", "r", "z").filter(grid::has).toList();
    if (!LAYOUTS.contains(given)) {
      root.refuse(
          "grid",
          given.isEmpty()
              ? "there is no axis; add x = { min = 0, max = 1, cells = 100 } under [grid]"
              : "the axes are "
                  + String.join(", ", given)
                  + "; give x, or x and y, or x, y and z, or for an axisymmetric grid x and r");
      return List.of("x", "y", "z").subList(0, Math.max(1, Math.min(3, given.size()))).stream()
          .map(GridReader::placeholder)
          .toList();
    }
    List<Axis> axes =
        given.stream()
            .map(name -> axis(grid.section(name).allow(Schema.keys("grid.AXIS")), name))
            .toList();
    double cells =
        axes.stream()
            .mapToDouble(axis -> axis.isPlaced() ? 1 : axis.cells())
            .reduce(1, (a, b) -> a * b);
    if (cells > Limits.CELLS) {
      root.refuse(
          "grid",
          "the grid has %s cells; the limit is %s, so use fewer"
              .formatted(Numbers.of(cells), Numbers.of(Limits.CELLS)));
      return given.stream().map(GridReader::placeholder).toList();
    }
    return axes;
  }

  private static Axis axis(Section axis, String name) {
    int before = axis.reading.problems.size();
    double min = axis.number("min", name.equals("r") ? Range.NOT_NEGATIVE : Range.ANY);
    double max = axis.number("max", Range.ANY);
    if (axis.has("faces") && (axis.has("cells") || axis.has("spacing"))) {
      axis.refuse("faces", "cells and spacing give the faces too; keep one or the other");
    } else if (axis.has("spacing") && !axis.has("cells")) {
      axis.refuse("spacing", "it shapes the given cells; give cells too, or leave both to Bohm");
    }
    int cells =
        axis.has("cells") ? (int) axis.number("cells", Range.whole(2, Limits.CELLS_AN_AXIS)) : 2;
    Expression spacing =
        axis.has("spacing")
            ? axis.field("spacing", axis.reading.names(List.of(name)), Range.POSITIVE)
            : Expression.constant(1);
    if (axis.reading.problems.size() > before) {
      return placeholder(name);
    } else if (!(max > min)) {
      axis.refuse("max", "it is not above min; make it larger than " + Numbers.of(min));
      return placeholder(name);
    }
    Axis result =
        axis.has("faces")
            ? listed(axis, name, min, max)
            : !axis.has("cells")
                ? Axis.uniform(name, min, max, cells).unplaced()
                : spacing.isConstant()
                    ? Axis.uniform(name, min, max, cells)
                    : stretch(axis, name, spacing, min, max, cells);
    double smallest = result.smallestWidth();
    if (!(smallest > Math.max(1e-30, 1e-12 * Math.max(Math.abs(min), Math.abs(max)))
        && max - min < 1e30)) {
      axis.refuse(
          Stream.of("faces", "spacing", "cells", "max").filter(axis::has).findFirst().orElseThrow(),
          "a cell would be "
              + Numbers.of(smallest)
              + " wide, which is beyond the precision of its coordinates; use more moderate values");
      return placeholder(name);
    }
    return result;
  }

  private static Axis listed(Section axis, String name, double min, double max) {
    double[] faces =
        Stream.of(List.of(min), axis.numbers("faces", Range.ANY), List.of(max))
            .flatMap(List::stream)
            .mapToDouble(Double::doubleValue)
            .toArray();
    if (faces.length < 3
        || IntStream.range(1, faces.length).anyMatch(n -> faces[n] <= faces[n - 1])) {
      axis.refuse("faces", "list at least one face, in rising order, and all between min and max");
      return placeholder(name);
    }
    return Axis.stretched(name, faces);
  }

  /** A sound problem with faces on the axes that have no cells. */
  static Problem place(Problem problem, boolean steady, double end) {
    if (!GridPlacement.appliesTo(problem.grid())) {
      return steady ? problem.on(problem.grid()) : problem;
    }
    return problem.on(
        steady ? GridPlacement.first(problem, end) : GridPlacement.inTime(problem, end));
  }

  /** Reads the accuracy from {@code [steady]}. A grid that Bohm places always has one. */
  static Optional<Accuracy> accuracy(Section steady, Grid grid) {
    if (GridPlacement.appliesTo(grid)) {
      steady.withDefault("accuracy", Accuracy.DEFAULT);
    }
    if (!steady.has("accuracy")) {
      steady.refuseIdle("figures", "they are those that must reach steady.accuracy; give that too");
      steady.refuseIdle(
          "further_grids", "they follow the grid that reaches steady.accuracy; give that too");
      return Optional.empty();
    }
    double share =
        steady.number(
            "accuracy", Range.between(1e-6, 0.5, "a share from 1e-6 to 0.5, such as 0.01 for 1%"));
    List<String> figures = steady.has("figures") ? steady.texts("figures") : List.of();
    if (steady.has("figures") && figures.isEmpty()) {
      steady.refuse("figures", "name at least one figure, or leave the key out for the usual ones");
    }
    int further = (int) steady.optionalNumber("further_grids", Range.whole(0, 10)).orElse(0);
    return Optional.of(new Accuracy(share, figures, further));
  }

  /** Places the faces so that every cell holds an equal share of the integral of 1 / spacing. */
  private static Axis stretch(
      Section axis, String name, Expression spacing, double min, double max, int cells) {
    int samples = (int) Math.max(65_536, Math.min(64L * cells, 2L * Limits.CELLS_AN_AXIS));
    double step = (max - min) / samples;
    double[] integral = new double[samples + 1];
    for (int n = 0; n < samples; n++) {
      double at = min + (n + 0.5) * step;
      double size = spacing.at(at, 0, 0, 0);
      if (!(size > 1e-100 && size < 1e100)) {
        axis.refuse(
            "spacing",
            "it is %s at %s = %s; make it finite and above 0 along the whole axis"
                .formatted(Numbers.of(size), name, Numbers.of(at)));
        return placeholder(name);
      }
      integral[n + 1] = integral[n] + 1 / size;
    }
    double[] faces = new double[cells + 1];
    for (int face = 0, n = 0; face < cells; face++) {
      double wanted = integral[samples] * face / cells;
      while (integral[n + 1] < wanted) {
        n++;
      }
      faces[face] = min + step * (n + (wanted - integral[n]) / (integral[n + 1] - integral[n]));
    }
    faces[cells] = max;
    return Axis.stretched(name, faces);
  }

  /** Replaces a refused axis. It is so wide that no probe is wrongly reported to lie outside it. */
  private static Axis placeholder(String name) {
    return Axis.uniform(name, name.equals("r") ? 0 : -1e29, 1e29, 2);
  }
}
