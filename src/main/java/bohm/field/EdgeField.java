package bohm.field;

import bohm.elliptic.BackgroundCharge;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The electric field close to sharp edges, which linear weights would miss. Rays that graze an
 * aperture's rim take their angle there, and they make much of a beam's emittance.
 */
public final class EdgeField {
  /** The fitted field holds within the first distance, and fades out by the second, in cells. */
  private static final double INNER = 1;

  private static final double OUTER = 2;

  /** No point of a cell lies farther than this many cells from its centre. */
  private static final double CORNER = 0.87;

  private static final double NEGLIGIBLE = 0.01;

  private final Domain domain;
  private final BackgroundCharge background;
  private final double permittivity;
  private final SurfacePotentials surfaces;

  /** The fits that this rank uses or has centres of, by their wedges' numbers. */
  private final Map<Integer, WedgeFit> fits = new HashMap<>();

  /** The cells that a fitted field may reach, and the fit of each. */
  private final BitSet reached = new BitSet();

  private final Map<Integer, WedgeFit> fitOfCell = new HashMap<>();

  /** By a wedge's number, where its samples start among those of all. The last is their count. */
  private final long[] starts;

  /** Collective. */
  EdgeField(Domain domain, ElectricField field) {
    this.domain = domain;
    surfaces = field.surfaces;
    background = field.background;
    permittivity = field.stencil.permittivity;
    List<Wedge> wedges = surfaces.edges.wedges;
    surfaces.edges.cellsWithin(OUTER + CORNER).forEach((c, n) -> fitOfCell.put(c, fit(n)));
    fitOfCell.keySet().forEach(reached::set);
    starts = new long[wedges.size() + 1];
    for (int n = 0; n < wedges.size(); n++) {
      if (!WedgeFit.cells(domain.grid, wedges.get(n)).intersection(domain.block.box()).isEmpty()) {
        starts[n + 1] = fit(n).size();
      }
    }
    domain.world.allReduce(starts, 0);
    for (int n = 0; n < wedges.size(); n++) {
      starts[n + 1] += starts[n];
    }
  }

  /** Whether a fitted field may count anywhere in a cell. */
  public boolean reaches(int cell) {
    return reached.get(cell);
  }

  /**
   * Blends the fitted field into an interpolated one, at a point of a cell that it reaches. Its
   * weight fades within a plasma whose Debye length is below the cell's width, which screens the
   * edge.
   *
   * @param phi the potential at the point
   * @return whether it has any weight there
   */
  public boolean correct(int cell, Point at, double phi, double[] field) {
    WedgeFit fit = Objects.requireNonNull(fitOfCell.get(cell));
    Wedge wedge = fit.wedge;
    double distance = wedge.distance(at);
    if (!(distance > 0 && distance < OUTER)) {
      return false;
    }
    double weight =
        Math.min(1, (OUTER - distance) / (OUTER - INNER))
            / (1 + background.screening(phi) * wedge.cell * wedge.cell / permittivity);
    if (weight > NEGLIGIBLE) {
      fit.blend(at, weight, field);
    }
    return weight > NEGLIGIBLE;
  }

  /** Collective. Fits the wedges to a potential. */
  void update(double[] phi) {
    if (surfaces.edges.wedges.isEmpty()) {
      return;
    }
    long[] samples = new long[(int) starts[starts.length - 1]];
    fits.forEach((n, fit) -> fit.sample(phi, samples, (int) starts[n]));
    // One rank owns each centre, so these sums only copy its bits to the others.
    domain.world.allReduce(samples, samples.length);
    fits.forEach((n, fit) -> fit.fit(samples, (int) starts[n], surfaces.on(fit.wedge)));
  }

  private WedgeFit fit(int wedge) {
    return fits.computeIfAbsent(wedge, n -> new WedgeFit(domain, surfaces.edges.wedges.get(n)));
  }
}
