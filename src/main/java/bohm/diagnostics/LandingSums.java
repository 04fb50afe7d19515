package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceCell;
import bohm.grid.Box;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * Sums what rays bring to the surfaces, cell by cell, for the few cells that have any. Each term is
 * rounded to a whole number of a unit, which doubles add exactly, so the split does not matter. The
 * unit follows from the surface's largest term, and so the terms are kept until all are known.
 */
final class LandingSums {
  /** The quantities: the power, the mass that is sputtered, and the sums of their squares. */
  static final int POWER = 0;

  static final int MASS = 1;
  static final int SQUARED_MASS = 2;
  static final int SQUARED_POWER = 3;
  static final int QUANTITIES = 4;

  /** The columns before those: the surface, and a term's point or a cell's three indices. */
  private static final int PLACE = 4;

  /** The units in a surface's largest term. A cell's sum is exact for 2^25 such terms. */
  private static final double RESOLUTION = 0x1p28;

  /** A ray lands up to two cells beyond its rank's block, and ranks read one cell beyond theirs. */
  private static final int REACH = 3;

  private final Domain domain;
  private final Reduction largest;
  private final Map<SurfaceCell, double[]> sums = new HashMap<>();
  private final NumberRows terms = new NumberRows(PLACE + QUANTITIES);

  LandingSums(Domain domain, int surfaces) {
    this.domain = domain;
    largest = new Reduction(0, QUANTITIES * surfaces);
  }

  void add(int surface, Point at, double power, double mass) {
    terms.add(surface, at.x(), at.y(), at.z(), power, mass, mass * mass, power * power);
    largest.offer(QUANTITIES * surface + POWER, power);
    largest.offer(QUANTITIES * surface + MASS, mass);
    largest.offer(QUANTITIES * surface + SQUARED_MASS, mass * mass);
    largest.offer(QUANTITIES * surface + SQUARED_POWER, power * power);
  }

  /** Collective. Finds the {@link #largest} terms. */
  void finish(World world) {
    largest.reduce(world);
  }

  /** Collective. Completes the sums in this rank's cells, and in those that touch them. */
  void sumByCell() {
    World world = domain.world;
    addRows(terms, true);
    Map<Integer, double[]> outgoing = new TreeMap<>();
    for (int rank : domain.ranksWithin(REACH)) {
      outgoing.put(rank, rowsIn(domain.partition.box(rank).grown(1, domain.dimensions)));
    }
    for (double[] rows : world.trade(outgoing, List.copyOf(outgoing.keySet()))) {
      addRows(new NumberRows(PLACE + QUANTITIES, rows), false);
    }
  }

  /** Adds a multiple of a cell's sums to an array of the quantities. */
  void addTo(double[] totals, SurfaceCell cell, double weight) {
    double[] own = sums.get(cell);
    for (int q = 0; own != null && q < QUANTITIES; q++) {
      totals[q] +=
          (q >= SQUARED_MASS ? weight : 1)
              * weight
              * own[q]
              * largest(cell.surface(), q)
              / RESOLUTION;
    }
  }

  /** This rank's landings on a surface near a point, each as its point and a quantity. */
  NumberRows near(int surface, int quantity, Point centre, double radius) {
    NumberRows near = new NumberRows(4);
    for (int row = 0; row < terms.rows(); row++) {
      if (terms.get(row, 0) == surface) {
        Point at = terms.point(row, 1);
        if (at.distance(centre) < radius) {
          near.add(at.x(), at.y(), at.z(), terms.get(row, PLACE + quantity));
        }
      }
    }
    return near;
  }

  /** The most of a quantity that one ray brings to a surface. */
  double largest(int surface, int quantity) {
    return Math.max(0, largest.maximum(QUANTITIES * surface + quantity));
  }

  private void addRows(NumberRows rows, boolean areTerms) {
    for (int row = 0; row < rows.rows(); row++) {
      int surface = (int) rows.get(row, 0);
      Point at = rows.point(row, 1);
      SurfaceCell cell =
          areTerms
              ? SurfaceCell.at(domain.grid, surface, at)
              : new SurfaceCell(surface, (int) at.x(), (int) at.y(), (int) at.z());
      double[] own = sums.computeIfAbsent(cell, absent -> new double[QUANTITIES]);
      for (int q = 0; q < QUANTITIES; q++) {
        double term = rows.get(row, PLACE + q);
        own[q] +=
            areTerms && term > 0 ? Math.rint(RESOLUTION * term / largest(cell.surface(), q)) : term;
      }
    }
  }

  private double[] rowsIn(Box cells) {
    DoubleStream.Builder rows = DoubleStream.builder();
    sums.forEach(
        (cell, own) -> {
          if (cells.contains(cell.i(), cell.j(), cell.k())) {
            rows.add(cell.surface()).add(cell.i()).add(cell.j()).add(cell.k());
            Arrays.stream(own).forEach(rows);
          }
        });
    return rows.build().toArray();
  }
}
