package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.grid.Box;
import bohm.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The amplitudes of a {@link Wedge}'s terms, fitted by weighted least squares to the potential at
 * the cell centres around it. The weights fall to zero with the distance, so the fit changes
 * smoothly as the edge moves through the grid.
 */
final class WedgeFit {
  /** The fit takes the centres within these distances from the edge and along it, in cells. */
  private static final double RADIUS = 2.1;

  private static final double SLICE = 0.75;

  /** Added to the diagonal of the normal equations, which keeps a fit to few centres bounded. */
  private static final double DAMPING = 1e-9;

  /** In place of an index in the block, for a cell of another rank. */
  private static final int ELSEWHERE = -1;

  final Wedge wedge;

  private final Domain domain;
  private final List<Centre> centres = new ArrayList<>();
  private final double[] amplitudes = new double[Wedge.TERMS];

  private record Centre(Point at, int cell) {}

  WedgeFit(Domain domain, Wedge wedge) {
    this.domain = domain;
    this.wedge = wedge;
    cells(domain.grid, wedge)
        .forEach(
            (i, j, k) -> {
              Point at = Point.centre(domain.grid, i, j, k);
              if (wedge.distance(at) < RADIUS && wedge.along(at) < SLICE && !wedge.contains(at)) {
                boolean owned = domain.block.box().contains(i, j, k);
                centres.add(new Centre(at, owned ? domain.block.index(i, j, k) : ELSEWHERE));
              }
            });
  }

  /** A box around all the centres that a wedge's fit takes. */
  static Box cells(Grid grid, Wedge wedge) {
    return wedge.around(grid, RADIUS + SLICE);
  }

  /** The number of centres. */
  int size() {
    return centres.size();
  }

  /** Writes the bits of the potential at the owned centres, or of NaN where they are solid. */
  void sample(double[] phi, long[] samples, int start) {
    for (int n = 0; n < size(); n++) {
      int c = centres.get(n).cell();
      if (c != ELSEWHERE) {
        samples[start + n] = Double.doubleToRawLongBits(domain.solid[c] == 0 ? phi[c] : Double.NaN);
      }
    }
  }

  /** Fits the terms to the samples of all ranks, given the electrode's potential. */
  void fit(long[] samples, int start, double electrode) {
    double[][] system = new double[Wedge.TERMS][Wedge.TERMS + 1];
    for (int n = 0; n < size(); n++) {
      Point at = centres.get(n).at();
      double share = wedge.distance(at) / RADIUS;
      double[] row = Arrays.copyOf(wedge.terms(at), Wedge.TERMS + 1);
      row[Wedge.TERMS] = Double.longBitsToDouble(samples[start + n]) - electrode;
      for (int a = 0; a < Wedge.TERMS && !Double.isNaN(row[Wedge.TERMS]); a++) {
        addMultiple(system[a], (1 - share * share) * row[a], row);
      }
    }
    solve(system);
  }

  /** Moves a field by some share towards the fitted one. Its part along the edge stays. */
  void blend(Point at, double share, double[] field) {
    wedge.blend(amplitudes, at, share, field);
  }

  /** Gauss-Jordan elimination of the normal equations, whose last column is the right side. */
  private void solve(double[][] system) {
    for (int a = 0; a < Wedge.TERMS; a++) {
      system[a][a] += DAMPING;
      for (int b = 0; b < Wedge.TERMS; b++) {
        if (b != a) {
          addMultiple(system[b], -system[b][a] / system[a][a], system[a]);
        }
      }
    }
    Arrays.setAll(amplitudes, a -> system[a][Wedge.TERMS] / system[a][a]);
  }

  private static void addMultiple(double[] sum, double factor, double[] row) {
    Arrays.setAll(sum, n -> sum[n] + factor * row[n]);
  }
}
