package bohm.steady;

import bohm.geometry.Domain;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.parallel.Reduction;

/**
 * Measures the change that an undamped iteration makes in the potential by what it does to the
 * ions' speed, which is that change over the root of their fall. The plain change would overlook
 * the plasma, and the relative one the beam's own charge, which sets its angles. The cells count
 * half by their charge and half by their volume.
 */
final class PotentialResidual {
  private PotentialResidual() {}

  /**
   * Collective. The rms change of speed, over the rms speed.
   *
   * @param rest the potential from which the ions fall
   * @param weighted is filled with each owned cell's weighted change of speed
   */
  static double measure(
      Domain domain,
      double[] before,
      double[] after,
      double[] charge,
      double rest,
      double[] weighted) {
    Spans cells = domain.cells;
    double[] along = domain.metrics[0].measure;
    double[][] terms = new double[2][Spans.LONGEST];
    Reduction whole = new Reduction(2, 0);
    for (int span = 0; span < cells.count(); span++) {
      double across = Metrics.across(domain.metrics, cells, span);
      int start = cells.start(span);
      int count = cells.end(span) - start;
      for (int i = 0, m = cells.position(span, 0); i < count; i++) {
        terms[0][i] = along[m + i] * across;
        terms[1][i] = terms[0][i] * Math.abs(charge[start + i]);
      }
      whole.add(0, terms[0], count);
      whole.add(1, terms[1], count);
    }
    whole.reduce(domain.world);
    double byVolume = 1 / whole.sum(0);
    double byCharge = 1 / whole.sum(1);
    Reduction squares = new Reduction(2, 0);
    for (int span = 0; span < cells.count(); span++) {
      double across = Metrics.across(domain.metrics, cells, span);
      int start = cells.start(span);
      int count = cells.end(span) - start;
      for (int i = 0, c = start, m = cells.position(span, 0); i < count; i++, c++) {
        double weight = along[m + i] * across * (byVolume + byCharge * Math.abs(charge[c]));
        double fall = 1 + Math.abs(after[c] - rest);
        weighted[c] = Math.sqrt(weight / fall) * (after[c] - before[c]);
        terms[0][i] = weighted[c] * weighted[c];
        terms[1][i] = weight * fall;
      }
      squares.add(0, terms[0], count);
      squares.add(1, terms[1], count);
    }
    squares.reduce(domain.world);
    return Math.sqrt(squares.sum(0) / squares.sum(1));
  }
}
