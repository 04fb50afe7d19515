package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.grid.Axis;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The {@link Wedge}s of a grid, and what they add to Poisson's equation. The stencil misses the tip
 * of an edge that stands between centres, and the steep potential at any edge. So each cell near
 * one is given the conductance to the electrode with which the singular term solves the stencil's
 * equation exactly, as it solves Laplace's. Negative ones are left out, so the operator stays
 * positive definite.
 */
final class SharpEdges {
  /** Cells get a conductance within this many cells of an edge. */
  private static final double CORRECTED = 1.8;

  /** A wedge stands for its edge this many cells either way along it, unless another is nearer. */
  private static final double LENGTH = 1.5;

  /** Where the singular term is below this, a centre all but lies on a face, which holds it. */
  private static final double ON_A_FACE = 1e-3;

  final List<Wedge> wedges;

  private final Domain domain;

  /** A conductance for unit permittivity, from an owned cell to a wedge. */
  record Link(int cell, Wedge wedge, double conductance) {}

  SharpEdges(Domain domain, List<Wedge> wedges) {
    this.domain = domain;
    this.wedges = wedges;
  }

  /**
   * For each stored cell whose centre lies within some cells of an edge, the nearest wedge's
   * number.
   */
  NavigableMap<Integer, Integer> cellsWithin(double distance) {
    NavigableMap<Integer, Integer> nearest = new TreeMap<>();
    for (int n = 0; n < wedges.size(); n++) {
      int number = n;
      Wedge wedge = wedges.get(n);
      wedge
          .around(domain.grid, distance + LENGTH)
          .intersection(domain.block.stored())
          .forEach(
              (i, j, k) -> {
                Point centre = Point.centre(domain.grid, i, j, k);
                if (wedge.distance(centre) < distance && wedge.along(centre) < LENGTH) {
                  nearest.merge(
                      domain.block.index(i, j, k),
                      number,
                      (old, next) -> apart(next, centre) < apart(old, centre) ? next : old);
                }
              });
    }
    return nearest;
  }

  /** The conductances, in the order of their cells. */
  List<Link> links() {
    return cellsWithin(CORRECTED).entrySet().stream()
        .filter(near -> domain.cells.contains(near.getKey()))
        .map(near -> link(near.getKey(), wedges.get(near.getValue())))
        .filter(link -> link.conductance() > 0)
        .toList();
  }

  private double apart(int wedge, Point at) {
    return wedges.get(wedge).apex.distance(at);
  }

  private Link link(int c, Wedge wedge) {
    Point centre = domain.centre(c);
    double own = wedge.terms(centre)[0];
    if (own < ON_A_FACE) {
      return new Link(c, wedge, 0);
    }
    double laplacian = 0;
    for (int n = 0; n < 2 * domain.dimensions; n++) {
      int d = n / 2;
      int index = domain.block.coordinate(c, d);
      Axis axis = domain.grid.axis(d);
      double spacing = axis.distance(index + n % 2);
      Point next = centre.with(d, centre.coordinate(d) + (2 * (n % 2) - 1) * spacing);
      double share = wedge.contains(next) ? wedge.entry(centre, next) : 1;
      laplacian += (wedge.terms(next)[0] - own) / (share * spacing * axis.width(index));
    }
    return new Link(c, wedge, domain.volume(c) * laplacian / own);
  }
}
