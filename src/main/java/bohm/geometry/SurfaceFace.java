package bohm.geometry;

import bohm.grid.Axis;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Spans;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A face between a plasma cell and a side or a body. A {@linkplain #findBuried buried} one has a
 * cell of a dielectric in the plasma cell's place.
 *
 * <p>Ions see the face itself, so to them an electrode is a staircase. The potential sees the true
 * surface, at {@link #distance} from the cell's centre.
 */
public final class SurfaceFace {
  /** A surface more cells away than this belongs to a sheet nearly parallel to the axis. */
  private static final double FARTHEST = 3;

  public final int axis;

  /** +1 if the surface lies above the cell along the axis, and -1 if below. */
  public final int outward;

  /** The plasma cell's place in the block. */
  public final int cell;

  /** The face's array index, which is that of the cell above it. */
  public final int slot;

  /** Whether this rank owns the cell, and so counts the face in sums. */
  public final boolean ownsCell;

  /** Whether this rank owns the face, and so advances its velocity. */
  public final boolean ownsSlot;

  /** The number of the surface that ions meet. */
  public final int surface;

  public final double area;

  /** The cell's width along the axis. */
  public final double width;

  /** The number of the surface that the potential meets. It differs only across a periodic side. */
  public final int potentialSurface;

  public final double distance;

  /** The width of a vacuum with the capacitance of that distance. It differs on buried faces. */
  public final double gap;

  /** The face's index in this rank's list of surface faces. */
  public final int number;

  private SurfaceFace(
      Domain domain, IntPredicate biased, int number, int axis, int slot, int outward) {
    Block block = domain.block;
    Axis along = domain.grid.axis(axis);
    int index = block.coordinate(slot, axis);
    int beyond = outward > 0 ? slot : slot - block.stride(axis);
    int side = 2 * axis + (outward > 0 ? 1 : 0);
    int electrode = domain.solid[beyond] - 1;
    int sides = 2 * domain.dimensions;
    boolean atSide = domain.isBeyond(axis, block.coordinate(beyond, axis));
    this.number = number;
    this.axis = axis;
    this.slot = slot;
    this.outward = outward;
    cell = outward > 0 ? slot - block.stride(axis) : slot;
    ownsCell = outward > 0 ? index > block.box().low(axis) : index < block.box().high(axis);
    ownsSlot = index < block.box().high(axis) || (atSide && !domain.ionsWrap(axis));
    surface = atSide && !domain.ionsWrap(axis) ? side : sides + electrode;
    area = domain.faceArea(slot, axis);
    width = along.width(block.coordinate(cell, axis));
    potentialSurface = electrode < 0 || (atSide && !along.isPeriodic()) ? side : sides + electrode;
    if (domain.isDielectric(cell)) {
      DielectricLines.Line line = new DielectricLines(domain).from(cell, axis, outward);
      distance = line.end();
      gap = line.gap();
      return;
    }
    distance =
        potentialSurface == side || !biased.test(potentialSurface)
            ? 0.5 * width
            : domain.isDielectric(beyond)
                ? new DielectricLines(domain).from(cell, axis, outward).open()
                : SolidCells.distance(
                    domain.bodies.get(electrode).shape(), domain, cell, axis, outward);
    gap = distance;
  }

  /**
   * The faces on which the owned cells of dielectrics touch a given potential.
   *
   * @param first the number of the first
   */
  public static List<SurfaceFace> findBuried(Domain domain, IntPredicate biased, int first) {
    List<SurfaceFace> found = new ArrayList<>();
    DielectricLines lines = new DielectricLines(domain);
    Box cells =
        domain.bodies.stream().anyMatch(Body::isDielectric) ? domain.block.box() : Box.EMPTY;
    cells.forEach(
        (i, j, k) -> {
          int c = domain.block.index(i, j, k);
          for (int n = 0; domain.isDielectric(c) && n < 2 * domain.dimensions; n++) {
            int d = n / 2;
            int outward = 2 * (n % 2) - 1;
            int next = c + outward * domain.block.stride(d);
            if (lines.isSide(c, d, outward)
                ? biased.test(n)
                : domain.isElectrode(next)
                    && biased.test(2 * domain.dimensions + domain.solid[next] - 1)) {
              found.add(
                  new SurfaceFace(
                      domain, biased, first + found.size(), d, Math.max(c, next), outward));
            }
          }
        });
    return found;
  }

  /**
   * The surface faces that this rank owns, or whose cell it owns, axis by axis. Surfaces are
   * numbered with the sides first.
   *
   * @param crossed the surfaces that ions can cross
   * @param biased those with a given potential; faces on surfaces that are neither are left out
   */
  public static List<SurfaceFace> find(Domain domain, IntPredicate crossed, IntPredicate biased) {
    List<SurfaceFace> found = new ArrayList<>();
    for (int d = 0; d < domain.dimensions; d++) {
      int axis = d;
      int stride = domain.block.stride(d);
      IntPredicate onSurface =
          c -> domain.has(c, Domain.FLUID) != domain.has(c - stride, Domain.FLUID);
      new Spans(domain.block, domain.withUpperFaces(d), onSurface)
          .forEach(
              slot -> {
                int outward = domain.has(slot, Domain.FLUID) ? -1 : 1;
                SurfaceFace face =
                    new SurfaceFace(domain, biased, found.size(), axis, slot, outward);
                if ((face.ownsCell || face.ownsSlot)
                    && (crossed.test(face.surface) || biased.test(face.potentialSurface))) {
                  found.add(face);
                }
              });
    }
    return found;
  }

  /** The point on the surface where boundary values are taken. */
  public Point point(Domain domain) {
    return SolidCells.moved(
        domain.grid,
        domain.centre(cell),
        axis,
        outward * (distance > FARTHEST * width ? width : distance));
  }

  /**
   * The part of the true surface's area that this face stands for, which on a slant is less than
   * its own.
   */
  public double trueArea(Domain domain) {
    int body = surface - 2 * domain.dimensions;
    if (body < 0) {
      return area;
    }
    double probe = 1e-3 * width;
    Shape shape = domain.bodies.get(body).shape();
    return area
        * SurfaceNormals.of(shape::contains, point(domain), probe)
            .map(normal -> Math.abs(normal.coordinate(axis)))
            .orElse(0.0);
  }

  /**
   * The width over which the grid spreads a sheath here that is thinner than the cell. It falls to
   * zero where the cell resolves the Debye length, or has no electrons.
   *
   * @param debyeLength that at an electron density of one
   */
  public double spreadOfSheath(double electrons, double debyeLength) {
    double screened = width * width * electrons;
    return screened > 0 ? width * screened / (screened + debyeLength * debyeLength) : 0;
  }
}
