package bohm.fluid;

import bohm.elliptic.Scratch;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Halo;
import bohm.grid.Spans;
import bohm.model.IonBoundary;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The part of a block in which a fluid is advanced: the cells within a margin of its ions. The
 * vacuum beyond costs no work.
 *
 * <p>A step in time {@linkplain #follow follows} the ions so that none reaches the region's edge.
 * Nothing moves between two vacuum cells, so no result depends on the region, and each rank chooses
 * its own. Steps in pseudo-time carry ions much farther, so they {@linkplain #confine confine} them
 * to a region that all ranks agree on.
 */
public final class ActiveRegion {
  /** The margin, in steps along the axes. */
  public static final int MARGIN = 3;

  /**
   * How far the {@link #bounds} reach beyond the ions: the margin, and what is read beyond that.
   */
  public static final int REACH = MARGIN + 3;

  /** A distance beyond any margin. */
  private static final double FAR = 1e3;

  /** The steps in time between two attempts to shrink the region. */
  private static final int STEPS_A_SHRINK = 64;

  /** The owned cells. */
  public Spans cells;

  /** The owned cells just beyond, which have a face that is advanced. */
  public Spans rim;

  /** For each axis, the faces whose velocity is advanced, and those that need a flux. */
  public final Spans[] faces;

  public final Spans[] fluxFaces;

  /** The surface faces of the cells and the rim. */
  public SurfaceFace[] surfaceFaces;

  /** The stored places within the margin, ghosts and solids included. */
  public Spans places;

  /** A box that holds the region on all ranks and every place that it reads, and its halo. */
  public Box bounds;

  public Halo halo;

  private final Domain domain;
  private final SurfaceFace[] crossed;

  /** The plasma cells in the ghost layers. */
  private final Spans ghosts;

  /** The cells in which ions would be too near to the region's edge. */
  private List<Spans> guards = List.of();

  private long steps;

  /**
   * The whole of a domain, with all its faces that ions can cross, and the ghost layers that its
   * scheme reads of a velocity.
   */
  ActiveRegion(Domain domain, SurfaceFace[] crossed, int layers) {
    this.domain = domain;
    this.crossed = crossed;
    places = Spans.all(domain.block, domain.block.stored());
    BitSet owned = new BitSet();
    domain.cells.forEach(owned::set);
    ghosts =
        new Spans(
            domain.block, domain.block.stored(), c -> domain.has(c, Domain.FLUID) && !owned.get(c));
    cells = domain.cells;
    rim = Spans.all(domain.block, Box.EMPTY);
    faces = domain.faces.clone();
    fluxFaces = domain.fluxFaces.clone();
    surfaceFaces = crossed;
    bounds = domain.grid.box().grown(Grid.GHOSTS, domain.dimensions);
    halo = Halo.ofLayers(domain.world, domain.partition, domain.block, layers, domain::ionsWrap);
  }

  /**
   * Collective. Measures how far the places lie from the inflows, and from the present cells that
   * pass a test.
   *
   * @param leastBirths the share of the highest rate of ionisation above which a cell counts too
   * @param distance is filled within the present {@link #bounds} and the next
   * @return the next bounds
   */
  Box measure(Fluid fluid, IntPredicate holdsIons, double leastBirths, double[] distance) {
    SourceFields sources = fluid.sourceFields;
    // Only births can move the bounds by more than a margin.
    domain.block.fill(
        distance,
        sources.rate.length > 0 ? domain.block.stored() : bounds.grown(MARGIN, domain.dimensions),
        FAR);
    Seeds seeds = new Seeds(distance);
    seeds.add(cells, holdsIons, 0);
    if (sources.rate.length > 0) {
      seeds.add(domain.cells, c -> sources.rate[c] > leastBirths * sources.highestRate(), 0);
    }
    for (SurfaceFace face : fluid.surfaces.inflows.faces) {
      if (face.ownsCell && fluid.surfaces.inflows.density(face) > 0) {
        seeds.add(face.cell, 0);
      }
    }
    domain.world.allReduce(seeds.limits, 0);
    Box next = seeds.bounds();
    Halo within = haloWithin(next);
    for (int reached = 0; reached <= MARGIN; reached += Grid.GHOSTS) {
      within.exchange(distance);
      spread(distance, next);
    }
    within.exchange(distance);
    return next;
  }

  /**
   * Takes the margin that some {@linkplain #measure measured} distances show within their bounds.
   */
  public void confine(Box next, double[] distance) {
    bounds = next;
    halo = haloWithin(bounds);
    select(distance, bounds);
  }

  private Halo haloWithin(Box box) {
    return Halo.ofLayers(
        domain.world, domain.partition, domain.block, Grid.GHOSTS, domain::ionsWrap, box);
  }

  /**
   * Before a step in time, now and then drops the cells that the ions have left.
   *
   * @return whether it did. The caller must then put all its own arrays at rest.
   */
  public boolean shrink(Fluid fluid) {
    if (steps++ % STEPS_A_SHRINK != 0) {
      return false;
    }
    surround(fluid, fluid.state.density, false);
    Arrays.stream(fluid.continuity.flux()).forEach(flux -> Arrays.fill(flux, 0));
    return true;
  }

  /** Within a step in time, grows if a new density with filled ghosts has ions near to the edge. */
  public void follow(Fluid fluid, double[] density) {
    double vacuum = fluid.state.vacuumDensity;
    for (Spans guard : guards) {
      for (int span = 0; span < guard.count(); span++) {
        for (int c = guard.start(span), end = guard.end(span); c < end; c++) {
          if (density[c] > vacuum) {
            surround(fluid, density, true);
            return;
          }
        }
      }
    }
  }

  /** Takes the margin around all ions and motion, and around where ions can enter or be born. */
  private void surround(Fluid fluid, double[] density, boolean keepPresent) {
    State state = fluid.state;
    try (Scratch.Loan loan = fluid.scratch.lend()) {
      double[] distance = loan.first();
      Arrays.fill(distance, FAR);
      Seeds seeds = new Seeds(distance);
      seeds.add(places, c -> keepPresent, MARGIN);
      seeds.add(places, c -> density[c] > state.vacuumDensity || state.moves(c), 0);
      seeds.add(ghosts, c -> density[c] > state.vacuumDensity, 0);
      if (fluid.sourceFields.rate.length > 0) {
        seeds.add(domain.cells, fluid.sourceFields::hasBirths, 0);
      }
      for (SurfaceFace face : crossed) {
        if (!(fluid.surfaces.ions(face) instanceof IonBoundary.Absorbing)) {
          seeds.add(face.cell, 0);
        }
      }
      spread(distance, seeds.bounds());
      select(distance, seeds.bounds());
      Box stored = domain.block.stored();
      guards =
          List.of(
              cells.filter(stored, c -> distance[c] == MARGIN),
              ghosts.filter(stored, c -> distance[c] >= MARGIN));
    }
  }

  /**
   * The city-block distance transform within a box: a pass upwards, and one back. See Rosenfeld and
   * Pfaltz, "Sequential operations in digital picture processing" (1966).
   */
  private void spread(double[] distance, Box within) {
    Box box = domain.block.stored().intersection(within);
    for (int way = 1; way >= -1 && !box.isEmpty(); way -= 2) {
      for (int k = 0; k < box.extent(2); k++) {
        for (int j = 0; j < box.extent(1); j++) {
          int first =
              way > 0
                  ? domain.block.index(box.lowX(), box.lowY() + j, box.lowZ() + k)
                  : domain.block.index(box.highX() - 1, box.highY() - 1 - j, box.highZ() - 1 - k);
          int backY = j > 0 ? way * domain.block.stride(1) : 0;
          int backZ = k > 0 ? way * domain.block.stride(2) : 0;
          int last = (int) FAR;
          for (int i = 0, c = first; i < box.extent(0); i++, c += way) {
            int beside = Math.min((int) distance[c - backY], (int) distance[c - backZ]);
            last = Math.min((int) distance[c], 1 + Math.min(last, beside));
            distance[c] = last;
          }
        }
      }
    }
  }

  /** The distances count only within a box, and may be anything beyond it. */
  private void select(double[] distance, Box within) {
    Block block = domain.block;
    Box box = block.stored().intersection(within);
    Spans near = new Spans(block, box, c -> distance[c] <= MARGIN + 2);
    places = near.filter(box, c -> distance[c] <= MARGIN);
    cells = places.filter(block.box(), c -> domain.has(c, Domain.FLUID));
    rim = near.filter(block.box(), c -> distance[c] == MARGIN + 1 && domain.has(c, Domain.FLUID));
    for (int d = 0; d < domain.dimensions; d++) {
      faces[d] = openFaces(near, block.box(), d, distance, MARGIN);
      fluxFaces[d] = openFaces(near, domain.withUpperFaces(d), d, distance, MARGIN + 1);
    }
    surfaceFaces =
        Arrays.stream(crossed)
            .filter(face -> distance[face.cell] <= MARGIN + 1 && near.contains(face.cell))
            .toArray(SurfaceFace[]::new);
  }

  /** The open faces across an axis that have a cell within a distance on either side. */
  private Spans openFaces(Spans near, Box box, int d, double[] distance, int reach) {
    int stride = domain.block.stride(d);
    return near.filter(
        box,
        c ->
            (distance[c] <= reach || distance[c - stride] <= reach)
                && domain.has(c, Domain.OPEN + d));
  }

  /** The places that distances count from, and their bounding box. */
  private final class Seeds {
    /** For each axis, the negated lowest index and the index after the highest. */
    final long[] limits = new long[6];

    private final double[] distance;

    Seeds(double[] distance) {
      this.distance = distance;
      Arrays.fill(limits, Integer.MIN_VALUE);
    }

    void add(Spans among, IntPredicate test, int value) {
      for (int span = 0; span < among.count(); span++) {
        int last = -1;
        for (int c = among.start(span), end = among.end(span); c < end; c++) {
          if (test.test(c)) {
            if (last < 0) {
              add(c, value);
            }
            distance[c] = value;
            last = c;
          }
        }
        if (last >= 0) {
          add(last, value);
        }
      }
    }

    void add(int c, int value) {
      distance[c] = value;
      for (int d = 0; d < 3; d++) {
        int index = domain.block.coordinate(c, d);
        limits[2 * d] = Math.max(limits[2 * d], -index);
        limits[2 * d + 1] = Math.max(limits[2 * d + 1], index + 1L);
      }
    }

    /**
     * The bounding box with the margin and all that is read beyond it. It spans a periodic axis.
     */
    Box bounds() {
      if (limits[0] == Integer.MIN_VALUE) {
        return Box.EMPTY;
      }
      Box box =
          Box.of(d -> (int) -limits[2 * d], d -> (int) limits[2 * d + 1])
              .grown(REACH, domain.dimensions);
      for (int d = 0; d < domain.dimensions; d++) {
        if (domain.grid.axis(d).isPeriodic()) {
          box = box.with(d, -Grid.GHOSTS, domain.grid.axis(d).cells() + Grid.GHOSTS);
        }
      }
      return box;
    }
  }
}
