package bohm.emission;

import bohm.beam.Emitter;
import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.beam.Tracer;
import bohm.beam.Tracing;
import bohm.geometry.Domain;
import bohm.geometry.Impact;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceCell;
import bohm.geometry.Warning;
import bohm.grid.Box;
import bohm.model.CrossSectionCurve;
import bohm.model.Electrode;
import bohm.model.Secondary;
import bohm.model.Source;
import bohm.model.Species;
import bohm.model.Yield;
import bohm.parallel.Reduction;
import bohm.text.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Emits the electrodes' {@link Secondary} particles, generation after generation. Each ray that
 * strikes releases one ray, whose current carries the yield. A ray's number comes from the cell
 * where it starts, and within that from the order of the parents' numbers.
 */
public final class SecondaryEmitter implements Emitter, RayObserver {
  /**
   * The generations end once those to come would add less than this share to the secondaries'
   * current.
   */
  private static final double NEGLIGIBLE = 1e-5;

  /** The most current of all generations over that which enters, and the most generations. */
  private static final int MOST_GAIN = 1000;

  private static final int MOST_GENERATIONS = 500;

  /**
   * The multiple of the emitters' current up to which sums of {@link DepositUnits} are exact, with
   * a margin.
   */
  private static final double HEADROOM = 16;

  /**
   * A ray lands up to two cells beyond its rank's block, and releases another up to one cell from
   * there.
   */
  private static final int REACH = 3;

  // The columns of a ray that is yet to start. The last two take three each.
  private static final int CELL = 0;
  private static final int PARENT = 1;
  private static final int BODY = 2;
  private static final int CURRENT = 3;
  private static final int POSITION = 4;
  private static final int NORMAL = 7;
  private static final int WIDTH = 10;

  private final Tracer tracer;
  private final Domain domain;
  private final List<Electrode> electrodes;
  private final List<Emitter> primaries;
  private final double time;

  /** The next generation, by the rank that owns its start: this one, and those within reach. */
  private final Map<Integer, NumberRows> released = new TreeMap<>();

  /**
   * For each electrode: the current that it has released for the next generation, then what that is
   * in doubt by beyond its table's end. The maximum is the highest energy at which its yield had no
   * proper value.
   */
  private Reduction sums;

  /** The sums of the generations so far. */
  private final double[] totals;

  /**
   * Takes a tracer that has the emitters of all primary rays, and the time of the surfaces'
   * potentials.
   */
  public SecondaryEmitter(Tracer tracer, double time) {
    this.tracer = tracer;
    this.time = time;
    domain = tracer.domain;
    electrodes = tracer.problem.electrodes();
    primaries = List.copyOf(tracer.emitters);
    totals = new double[2 * electrodes.size()];
    sums = new Reduction(totals.length, electrodes.size());
    Box own = domain.block.box();
    if (!own.isEmpty()) {
      for (int rank :
          domain.partition.owners(
              own.grown(REACH, domain.dimensions).intersection(domain.grid.box()))) {
        if (!domain.partition.box(rank).isEmpty()) {
          released.put(rank, new NumberRows(WIDTH));
        }
      }
    }
  }

  /**
   * The true current is not known beforehand. This one keeps the sums exact up to the most gain.
   */
  @Override
  public double current() {
    return MOST_GAIN / HEADROOM * primaryCurrent();
  }

  @Override
  public double speed() {
    return electrodes.stream()
        .flatMap(electrode -> electrode.secondary().stream())
        .mapToDouble(this::speed)
        .min()
        .orElseThrow();
  }

  @Override
  public void emit(int species, Tracing tracing) {}

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    int body = surface - 2 * domain.dimensions;
    Secondary secondary = body < 0 ? null : electrodes.get(body).secondary().orElse(null);
    int striking = RayId.species(rays.id[n]);
    if (secondary == null || secondary.from().orElse(striking) != striking) {
      return;
    }
    double charge = Math.abs(rays.charge[n]);
    double electronvolts = energy * charge * secondary.electronvolts();
    if (!secondary.particles().dependsOnAngle()
        && secondary.particles().at(electronvolts, 0) == 0) {
      return;
    }
    Point end = rays.position(n);
    Impact impact = Impact.of(electrodes.get(body).shape(), domain.grid, end, rays.velocity(n));
    double particles = secondary.particles().at(electronvolts, impact.angle());
    double current = rays.weight[n] / charge * particles * Math.abs(species(secondary).charge());
    if (!(particles >= 0 && Double.isFinite(particles))) {
      sums.offer(body, electronvolts);
    } else if (current > 0) {
      sums.add(body, current);
      sums.add(electrodes.size() + body, current * secondary.particles().doubtAt(electronvolts));
      // The way back along a grazing path may leave the electrode far away.
      release(
          rays.id[n],
          body,
          current,
          isBeside(end, impact.point()) ? impact.point() : end,
          impact.normal());
    }
  }

  /**
   * Throws a {@link ProblemException} if the cascade does not die out, or a yield has no proper
   * value.
   */
  @Override
  public void emitLast(Tracing tracing) {
    SurfaceGap.prepare(tracer);
    Arrays.fill(totals, 0);
    Map<Long, Long> counts = new HashMap<>();
    double total = 0;
    double before = 0;
    for (int generation = 1; ; generation++) {
      NumberRows starts = collect();
      double current = addSums();
      total += current;
      // If each generation falls as this one did, it and the rest add up to a geometric series.
      if (current == 0
          || (current < before && current / (1 - current / before) <= NEGLIGIBLE * total)) {
        return;
      } else if (total > MOST_GAIN * primaryCurrent() || generation > MOST_GENERATIONS) {
        throw runaway(generation, total);
      }
      for (int species = 0; species < tracer.problem.composition().species().size(); species++) {
        for (int row = 0; row < starts.rows(); row++) {
          if (secondary(starts, row).species() == species) {
            launch(tracing, starts, row, counts.merge((long) starts.get(row, CELL), 1L, Long::sum));
          }
        }
        tracing.drain();
      }
      before = current;
    }
  }

  @Override
  public double uncertainCurrent() {
    return Arrays.stream(totals, electrodes.size(), totals.length).sum();
  }

  @Override
  public void requireValid(IntToDoubleFunction plasma) {
    for (int body = 0; body < electrodes.size(); body++) {
      double share = totals[electrodes.size() + body] / totals[body];
      if (share > CrossSectionCurve.MOST_DOUBT) {
        Yield table = electrodes.get(body).secondary().orElseThrow().particles();
        throw new ProblemException(
            yieldKey(body),
            "particles strike beyond the table's last energy, which leaves the secondaries in doubt by "
                + Warning.percent(share),
            null,
            "extend the table past " + Numbers.of(table.highestEnergy()) + " eV");
      }
    }
  }

  private void release(double parent, int body, double current, Point at, Point normal) {
    SurfaceCell cell = cell(at);
    Objects.requireNonNull(released.get(domain.partition.owner(cell.i(), cell.j(), cell.k())))
        .add(
            (double) domain.grid.order(cell.i(), cell.j(), cell.k()),
            parent,
            body,
            current,
            at.x(),
            at.y(),
            at.z(),
            normal.x(),
            normal.y(),
            normal.z());
  }

  /**
   * Collective among neighbours. The released rays that start in this block, in the order of their
   * cells and parents.
   */
  private NumberRows collect() {
    Map<Integer, double[]> outgoing = new TreeMap<>();
    released.forEach((rank, rows) -> outgoing.put(rank, rows.toArray()));
    released.values().forEach(NumberRows::clear);
    double[] own = Objects.requireNonNullElse(outgoing.remove(domain.world.rank()), new double[0]);
    List<double[]> arrived = domain.world.trade(outgoing, List.copyOf(outgoing.keySet()));
    return new NumberRows(
            WIDTH,
            Stream.concat(Stream.of(own), arrived.stream())
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .sorted(Integer.MAX_VALUE);
  }

  /** Collective. Adds the next generation to the totals, and returns its current. */
  private double addSums() {
    Reduction next = sums;
    sums = new Reduction(totals.length, electrodes.size());
    next.reduce(domain.world);
    Arrays.setAll(totals, n -> totals[n] + next.sum(n));
    for (int body = 0; body < electrodes.size(); body++) {
      if (next.maximum(body) >= 0) {
        throw new ProblemException(
            yieldKey(body),
            "the yield is negative or not finite for a particle that strikes with "
                + Numbers.of(next.maximum(body))
                + " eV",
            null,
            "keep it at zero below its threshold, as in max(0, sqrt(energy) - 6)");
      }
    }
    return IntStream.range(0, electrodes.size()).mapToDouble(next::sum).sum();
  }

  private void launch(Tracing tracing, NumberRows starts, int row, long number) {
    Electrode electrode = electrodes.get((int) starts.get(row, BODY));
    Secondary secondary = secondary(starts, row);
    Species species = species(secondary);
    long cell = (long) starts.get(row, CELL);
    RayBatch rays = tracing.rays;
    int n =
        tracing.add(
            RayId.inCell(secondary.species(), RayId.SECONDARY, domain.grid, cell, number), species);
    Point at = vector(starts, row, POSITION);
    rays.setPosition(n, at);
    Point normal = vector(starts, row, NORMAL);
    SurfaceGap gap =
        new SurfaceGap(tracer, electrode, species, at.on(domain.grid), onGrid(normal, at), time);
    double potential = gap.accelerate(rays, n, normal, secondary.energy(), gap.missedFall());
    rays.weight[n] = starts.get(row, CURRENT);
    rays.stepShare[n] = 1 - Sampling.golden((long) starts.get(row, PARENT));
    tracing.launch(n, potential, tracer.problem.sourceNumber(Source.secondary(electrode)));
  }

  private ProblemException runaway(int generations, double total) {
    int most =
        IntStream.range(0, electrodes.size())
            .boxed()
            .max(Comparator.comparingDouble(body -> totals[body]))
            .orElseThrow();
    return new ProblemException(
        yieldKey(most),
        "the cascade of secondaries does not die out: %s generations carry %s times the current that enters"
            .formatted(generations, Numbers.of(total / primaryCurrent(), 3)),
        null,
        "keep the yield well below 1 at the energies with which secondaries strike, or name the one species that releases them with from");
  }

  private String yieldKey(int body) {
    return "electrode." + electrodes.get(body).surface().name() + ".secondary.yield";
  }

  /** A Cartesian vector at a point, in the grid's coordinates. */
  private Point onGrid(Point vector, Point at) {
    double radius = at.on(domain.grid).y();
    return domain.grid.isAxisymmetric()
        ? new Point(
            vector.x(), radius > 0 ? (vector.y() * at.y() + vector.z() * at.z()) / radius : 0, 0)
        : vector.on(domain.grid);
  }

  private boolean isBeside(Point one, Point other) {
    SurfaceCell first = cell(one);
    SurfaceCell second = cell(other);
    return IntStream.range(0, 3).allMatch(d -> Math.abs(first.index(d) - second.index(d)) <= 1);
  }

  private SurfaceCell cell(Point point) {
    return SurfaceCell.at(domain.grid, 0, point.on(domain.grid));
  }

  private double primaryCurrent() {
    return primaries.stream().mapToDouble(Emitter::current).sum();
  }

  private Secondary secondary(NumberRows starts, int row) {
    return electrodes.get((int) starts.get(row, BODY)).secondary().orElseThrow();
  }

  private double speed(Secondary secondary) {
    return Math.sqrt(2 * secondary.energy() / Math.abs(species(secondary).charge()));
  }

  private Species species(Secondary secondary) {
    return tracer.problem.composition().species().get(secondary.species());
  }

  private static Point vector(NumberRows starts, int row, int column) {
    return new Point(
        starts.get(row, column), starts.get(row, column + 1), starts.get(row, column + 2));
  }
}
