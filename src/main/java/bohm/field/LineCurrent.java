package bohm.field;

import bohm.grid.Axis;
import java.util.ArrayList;
import java.util.List;

/**
 * A straight current through a slice of the grid, which stands for that of the cells around it.
 *
 * @param first its place along the slice's first axis
 */
record LineCurrent(double first, double second, double current) {
  /** The lines lie this many times closer together than the slice is narrow. */
  private static final int ACROSS = 8;

  private static final int MOST_ALONG = 64;

  double place(int t) {
    return t == 0 ? first : second;
  }

  LineCurrent at(int t, double place) {
    return t == 0
        ? new LineCurrent(place, second, current)
        : new LineCurrent(first, place, current);
  }

  /**
   * A few that have the field of a slice's cells at its sides. Each cell's current is shared among
   * the nodes of a coarse lattice around it, so the lines change smoothly with the beam. A node has
   * one for each sign, at the centre of what it has got.
   *
   * @param currents by the second index and then the first
   */
  static List<LineCurrent> standingFor(Axis[] axes, double[][] currents) {
    double spacing = Math.min(axes[0].length(), axes[1].length()) / ACROSS;
    int[] spans = new int[2];
    for (int t = 0; t < 2; t++) {
      spans[t] =
          axes[t].cells() == 1
              ? 1
              : (int) Math.min(MOST_ALONG, Math.ceil(axes[t].length() / spacing));
    }
    // For each node and sign, the current and its two moments.
    double[][] sums = new double[2 * (spans[0] + 1) * (spans[1] + 1)][3];
    for (int k = 0; k < currents.length; k++) {
      for (int j = 0; j < currents[k].length; j++) {
        double a = spans[0] * (axes[0].centre(j) - axes[0].min()) / axes[0].length();
        double b = spans[1] * (axes[1].centre(k) - axes[1].min()) / axes[1].length();
        for (int n = 0; n < 4 && currents[k][j] != 0; n++) {
          int first = (int) a + (n & 1);
          int second = (int) b + (n >> 1);
          double part = currents[k][j] * (1 - Math.abs(a - first)) * (1 - Math.abs(b - second));
          double[] node = sums[2 * (second * (spans[0] + 1) + first) + (part < 0 ? 1 : 0)];
          node[0] += part;
          node[1] += part * axes[0].centre(j);
          node[2] += part * axes[1].centre(k);
        }
      }
    }
    List<LineCurrent> lines = new ArrayList<>();
    for (double[] node : sums) {
      if (node[0] != 0) {
        lines.add(new LineCurrent(node[1] / node[0], node[2] / node[0], node[0]));
      }
    }
    return lines;
  }
}
