package bohm.placement;

import bohm.geometry.Domain;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.parallel.Reduction;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads off a coarse solution where the beam runs, and where it starts: at a meniscus or a cathode,
 * its ions go from slow to fast within a cell. All ranks learn the same.
 */
final class BeamSurvey {
  /** Ions with this many electron temperatures have left a plasma, and the sheaths of its walls. */
  private static final double FAST = 10;

  /** Without a plasma, they are fast with this share of their highest energy. */
  private static final double FAST_SHARE = 0.01;

  /** The beam ends at this share of its highest current density. */
  private static final double FAINT = 1e-3;

  /** The share of the beam that is left out on each side of its width. */
  private static final double TAIL = 0.01;

  /** Cells may be so much wider at an edge that only fast ions pass. */
  private static final double AT_SPEED = 1.5;

  /**
   * They are so much narrower at the rim of a meniscus. The sheath there makes the beam's halo, and
   * since the cells grow geometrically, it takes few more to resolve it.
   */
  private static final double AT_A_RIM = 0.1;

  /** The coarse cells between the beam and an edge that lies far from it. */
  private static final double TO_THE_BEAM = 2;

  private final Domain domain;
  private final double[] potential;
  private final double[] charge;
  private final double restPotential;
  private final List<Edge> edges;
  private final double fast;
  private final double faint;

  /** The length over which the strongest field in the beam would give its highest energy. */
  private final double accelerationLength;

  private final Map<Edge, Double> widths = new HashMap<>();

  /** The edges beside the meniscus, whose sheath decides which ions pass. */
  private final List<Edge> rims = new ArrayList<>();

  /** Collective. */
  BeamSurvey(Plasma coarse, double[] charge, double restPotential, List<Edge> edges) {
    domain = coarse.domain;
    potential = coarse.field.potential();
    this.charge = charge;
    this.restPotential = restPotential;
    this.edges = edges;
    double densest = domain.world.largest(domain.cells.largest(this::current));
    double highest =
        domain.world.largest(
            domain.cells.largest(c -> current(c) > FAINT * densest ? energy(c) : 0));
    fast =
        coarse.problem.composition().hasPlasma()
            ? Math.min(FAST, 0.5 * highest)
            : FAST_SHARE * highest;
    faint =
        FAINT * domain.world.largest(domain.cells.largest(c -> energy(c) > fast ? current(c) : 0));
    accelerationLength =
        highest / domain.world.largest(domain.cells.largest(c -> isBeam(c) ? field(c) : 0));
    measureEdges();
  }

  /** The width of the coarse cells at one of the edges. */
  double widthAt(Edge edge) {
    return widths.getOrDefault(edge, GridPlacement.width(edge));
  }

  /** Collective. Limits the cells across the beam, and where it starts. */
  void limit(List<AxisSpacing> spacings) {
    for (int axis = 0; axis < domain.dimensions; axis++) {
      int d = axis;
      // In three dimensions, finer cells across a round rim would be finer everywhere.
      for (Edge rim : domain.dimensions == 2 ? rims : List.<Edge>of()) {
        spacings
            .get(d)
            .limit(Interval.of(rim.at().coordinate(d)), AT_A_RIM * GridPlacement.width(rim));
      }
      Axis along = domain.grid.axis(d);
      Reduction slices = new Reduction(along.cells(), along.cells());
      domain.cells.forEach(
          c -> {
            int i = domain.block.coordinate(c, d);
            slices.add(i, isBeam(c) ? current(c) * domain.volume(c) : 0);
            if (isStart(c, d)) {
              slices.offer(i, -widthAtStart(domain.centre(c), d));
            }
          });
      slices.reduce(domain.world);
      double all = IntStream.range(0, along.cells()).mapToDouble(slices::sum).sum();
      double below = 0;
      double low = along.max();
      double high = along.min();
      for (int i = 0; i < along.cells(); i++) {
        spacings.get(d).limit(new Interval(along.face(i), along.face(i + 1)), -slices.maximum(i));
        high = below < (1 - TAIL) * all ? along.face(i + 1) : high;
        below += slices.sum(i);
        low = below > TAIL * all ? Math.min(low, along.face(i)) : low;
      }
      double mirrored = low == along.min() || along.isRadial() ? 2 : 1;
      spacings
          .get(d)
          .limit(new Interval(low, high), mirrored * (high - low) / GridPlacement.ACROSS_A_BEAM);
    }
  }

  /** Collective. Finds how far each edge is from the beam, and from where that starts. */
  private void measureEdges() {
    Reduction nearest = new Reduction(0, 2 * edges.size());
    domain.cells.forEach(
        c -> {
          boolean starts = IntStream.range(0, domain.dimensions).anyMatch(d -> isStart(c, d));
          if (starts || isBeam(c)) {
            Point centre = domain.centre(c);
            for (int n = 0; n < edges.size(); n++) {
              nearest.offer(2 * n + (starts ? 1 : 0), -centre.distance(edges.get(n).at()));
            }
          }
        });
    nearest.reduce(domain.world);
    for (int n = 0; n < edges.size() && faint > 0; n++) {
      Edge edge = edges.get(n);
      double toStart = -nearest.maximum(2 * n + 1);
      double toBeam = Math.min(toStart, -nearest.maximum(2 * n));
      double width = GridPlacement.width(edge) * (toStart < 0.5 * edge.clearance() ? 1 : AT_SPEED);
      if (toStart < 0.5 * edge.clearance()) {
        rims.add(edge);
      }
      widths.put(edge, Math.max(width, toBeam / TO_THE_BEAM));
    }
  }

  /** The meniscus has the cells of the aperture that it spans. */
  private double widthAtStart(Point point, int d) {
    double width = accelerationLength / GridPlacement.ACROSS;
    for (Edge edge : edges) {
      if (!edge.runsAlong(d) && edge.at().distance(point) < edge.clearance()) {
        width = Math.min(width, GridPlacement.width(edge));
      }
    }
    return width;
  }

  /** Whether a cell holds slow ions, and its neighbour along an axis is downhill and fast. */
  private boolean isStart(int c, int d) {
    int stride = domain.block.stride(d);
    return energy(c) <= fast
        && Math.abs(charge[c]) * Math.sqrt(fast) > faint
        && ((domain.has(c, Domain.OPEN + d) && isFastAfter(c, c - stride))
            || (domain.has(c + stride, Domain.OPEN + d) && isFastAfter(c, c + stride)));
  }

  private boolean isFastAfter(int c, int next) {
    return energy(next) > fast && (potential[c] - potential[next]) * charge[c] > 0;
  }

  private boolean isBeam(int c) {
    return energy(c) > fast && current(c) > faint;
  }

  /** The largest component of the field on a cell's lower faces. */
  private double field(int c) {
    double largest = 0;
    for (int d = 0; d < domain.dimensions; d++) {
      if (domain.has(c, Domain.OPEN + d)) {
        double drop = potential[c] - potential[c - domain.block.stride(d)];
        largest =
            Math.max(
                largest,
                Math.abs(drop) / domain.grid.axis(d).distance(domain.block.coordinate(c, d)));
      }
    }
    return largest;
  }

  private double energy(int c) {
    return Math.abs(potential[c] - restPotential);
  }

  /** The current density, but for a constant factor. */
  private double current(int c) {
    return Math.abs(charge[c]) * Math.sqrt(energy(c));
  }
}
