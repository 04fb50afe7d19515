package bohm.field;

import bohm.geometry.Domain;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.model.Composition;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.IntToDoubleFunction;

/**
 * Undoes the smoothing of the field that rays feel, to second order in the cell width h. A central
 * difference adds h²/6 of the field's second derivative along its own axis, and linear weights add
 * h²/12 of that along every axis, on average over a cell. That blurs the meniscus and every lens.
 *
 * <p>The correction has the form of fluxes between cells, so it keeps the field's integral along a
 * line. Where a plasma or a background screens the field within a cell, an overshoot would turn
 * slow ions back, so the fluxes are limited near the potentials of those populations.
 */
final class SharpeningFilter {
  private static final float DIFFERENCING = 1f / 6;
  private static final float WEIGHTING = 1f / 12;

  /** A flux moves the potential that a ray feels by at most this share of its fall from those. */
  private static final float LIMIT = 0.25f;

  private final Domain domain;

  private final double[] screened;

  private final float[][] inverseWidths;

  /** For each axis and way along it, each cell's width over the distance to the next centre. */
  private final float[][][] widthsOverDistances;

  /** The work arrays of a strip: its field, widths and falls, and the field beyond its faces. */
  private final float[] own = new float[Spans.LONGEST];

  private final float[] inverseWidth = new float[Spans.LONGEST];
  private final float[] ownFall = new float[Spans.LONGEST];
  private final float[] beside = new float[Spans.LONGEST];

  /** For those faces, the factor on the difference, and the most that it may change the field. */
  private final float[] weight = new float[Spans.LONGEST];

  private final float[] limit = new float[Spans.LONGEST];

  SharpeningFilter(Domain domain, Composition composition) {
    this.domain = domain;
    inverseWidths = new float[domain.dimensions][];
    widthsOverDistances = new float[domain.dimensions][2][];
    for (int axis = 0; axis < domain.dimensions; axis++) {
      Metrics along = domain.metrics[axis];
      inverseWidths[axis] = table(along, m -> along.inverseWidth[m]);
      widthsOverDistances[axis][0] =
          table(along, m -> along.inverseDistance[m] / along.inverseWidth[m]);
      widthsOverDistances[axis][1] =
          table(along, m -> along.inverseDistance[m + 1] / along.inverseWidth[m]);
    }
    screened =
        composition.backgrounds().stream()
            .mapToDouble(background -> background.law().potential())
            .distinct()
            .toArray();
  }

  /** A value for each cell of an axis that has one above it. */
  private static float[] table(Metrics along, IntToDoubleFunction value) {
    float[] table = new float[along.inverseWidth.length];
    for (int m = 0; m < table.length - 1; m++) {
      table[m] = (float) value.applyAsDouble(m);
    }
    return table;
  }

  /**
   * Corrects the owned plasma cells of a field whose ghosts are filled. A strip keeps its old
   * values until no later one reads them.
   */
  void apply(float[][] components, double[] phi) {
    Spans cells = domain.cells;
    int reach = domain.block.stride(domain.dimensions - 1);
    Deque<float[][]> waiting = new ArrayDeque<>();
    Deque<float[][]> spare = new ArrayDeque<>();
    for (int span = 0, done = 0; span < cells.count(); span++) {
      waiting.add(spare.isEmpty() ? new float[components.length][Spans.LONGEST] : spare.remove());
      sharpen(components, phi, span, waiting.getLast());
      int firstRead = span + 1 < cells.count() ? cells.start(span + 1) - reach : Integer.MAX_VALUE;
      for (; done <= span && cells.end(done) <= firstRead; done++) {
        for (int d = 0, start = cells.start(done); d < components.length; d++) {
          System.arraycopy(waiting.element()[d], 0, components[d], start, cells.end(done) - start);
        }
        spare.add(waiting.remove());
      }
    }
  }

  private void sharpen(float[][] components, double[] phi, int span, float[][] sharpened) {
    int start = domain.cells.start(span);
    int count = domain.cells.end(span) - start;
    for (int d = 0; d < components.length; d++) {
      System.arraycopy(components[d], start, sharpened[d], 0, count);
    }
    findFalls(phi, start, count, ownFall);
    for (int axis = 0; axis < domain.dimensions; axis++) {
      for (int way = -1; way <= 1; way += 2) {
        int neighbour = start + way * domain.block.stride(axis);
        findFalls(phi, neighbour, count, limit);
        weighFaces(span, axis, way);
        for (int d = 0; d < components.length; d++) {
          System.arraycopy(components[d], start, own, 0, count);
          System.arraycopy(components[d], neighbour, beside, 0, count);
          addFluxes(count, WEIGHTING + (axis == d ? DIFFERENCING : 0), sharpened[d]);
        }
      }
    }
  }

  /** How far the potential of some cells lies from the nearest that is screened. */
  private void findFalls(double[] phi, int start, int count, float[] falls) {
    Arrays.fill(falls, 0, count, Float.MAX_VALUE);
    for (double potential : screened) {
      for (int i = 0; i < count; i++) {
        float fall = (float) Math.abs(phi[start + i] - potential);
        falls[i] = fall < falls[i] ? fall : falls[i];
      }
    }
  }

  /**
   * Sets the weights of a strip's faces on one side, and turns the falls beyond them into their
   * limits.
   */
  private void weighFaces(int span, int axis, int way) {
    int start = domain.cells.start(span);
    int count = domain.cells.end(span) - start;
    alongStrip(widthsOverDistances[axis][way > 0 ? 1 : 0], span, axis, weight);
    alongStrip(inverseWidths[axis], span, axis, inverseWidth);
    int stride = domain.block.stride(axis);
    int coupled = 1 << (Domain.COUPLED + axis);
    byte[] flags = domain.flags;
    for (int i = 0, c = start; i < count; i++, c++) {
      if ((flags[c] & flags[c + stride] & coupled) == 0) {
        // Towards a solid the field is taken to go straight on. Beyond a side there is no fall.
        weight[i] = domain.solid[c - stride] == 0 && domain.solid[c + stride] == 0 ? weight[i] : 0;
        limit[i] = (flags[way > 0 ? c + stride : c] & coupled) == 0 ? ownFall[i] : limit[i];
      }
    }
    for (int i = 0; i < count; i++) {
      limit[i] = LIMIT * inverseWidth[i] * Math.min(ownFall[i], limit[i]);
    }
  }

  /** Gives each cell of a strip its entry in the table of an axis. */
  private void alongStrip(float[] table, int span, int axis, float[] values) {
    int count = domain.cells.end(span) - domain.cells.start(span);
    if (axis == 0) {
      System.arraycopy(table, domain.cells.position(span, 0), values, 0, count);
    } else {
      Arrays.fill(values, 0, count, table[domain.cells.position(span, axis)]);
    }
  }

  private void addFluxes(int count, float strength, float[] sharpened) {
    for (int i = 0; i < count; i++) {
      float flux = strength * weight[i] * (own[i] - beside[i]);
      sharpened[i] += Math.max(-limit[i], Math.min(limit[i], flux));
    }
  }
}
