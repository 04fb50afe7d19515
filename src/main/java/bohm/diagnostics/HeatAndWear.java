package bohm.diagnostics;

import bohm.beam.NumberRows;
import bohm.beam.RayBatch;
import bohm.beam.SurfaceLoad;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceAreas;
import bohm.geometry.SurfaceCell;
import bohm.geometry.SurfaceFace;
import bohm.geometry.Warning;
import bohm.grid.Block;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.model.Electrode;
import bohm.model.Problem;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.plasma.PlasmaRays;
import bohm.results.Figure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The power density and the erosion rate on the surfaces. Beside each cell they are what lands in
 * it and its neighbours, over the true area that lies there. Both are weighted 1, 2, 1 along the
 * surface, so that a cell which a surface only grazes does not stand out.
 */
final class HeatAndWear implements Diagnostic {
  /** The cells whose loads a thread finds at a time. */
  private static final int CELLS_A_TASK = 100;

  private final Plasma plasma;
  private final Domain domain;
  private final SurfaceAreas areas;

  /** The areas that have been found, each of which the cells around it ask for too. */
  private final Map<SurfaceCell, double[]> partsOfCells = new ConcurrentHashMap<>();

  private final SurfaceSums surfaces;
  private final LandingSums landings;
  private final boolean givesResults;

  /** By the surface's number. */
  private final Map<Integer, Sputtering> worn = new TreeMap<>();

  private final List<SurfaceLoad> loads = new ArrayList<>();

  /** For each surface, the highest power density and then the highest erosion rate. */
  private final Reduction peaks;

  private boolean found;

  HeatAndWear(PlasmaRays rays, SurfaceSums surfaces, boolean givesResults) {
    this.givesResults = givesResults;
    this.surfaces = surfaces;
    plasma = rays.plasma;
    domain = plasma.domain;
    areas = rays.areas;
    Problem problem = plasma.problem;
    landings = new LandingSums(domain, problem.surfaces().size());
    peaks = new Reduction(0, 2 * problem.surfaces().size());
    for (Electrode electrode : problem.electrodes()) {
      if (electrode.sputter().isPresent()) {
        worn.put(
            problem.surfaceNumber(electrode.surface().name()),
            new Sputtering(electrode, domain.grid));
      }
    }
  }

  /** Collective. Those beside this rank's cells, where they are not zero. */
  List<SurfaceLoad> loads() {
    findLoads();
    return loads;
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    Sputtering wear = worn.get(surface);
    landings.add(
        surface,
        rays.position(n).on(domain.grid),
        rays.weight[n] * energy,
        wear == null ? 0 : wear.strike(rays, n, energy));
  }

  @Override
  public void finish(World world) {
    landings.finish(world);
    worn.values().forEach(wear -> wear.finish(world));
  }

  /** Collective. Finds the loads when they are first wanted, as they are after few tracings. */
  private void findLoads() {
    if (found) {
      return;
    }
    found = true;
    landings.sumByCell();

    // For each cell beside a surface, a bit for each way in which it sees that, as SurfaceAreas
    // counts them.
    Map<SurfaceCell, Integer> facing = new HashMap<>();
    for (SurfaceFace face : plasma.ions.faces) {
      if (face.ownsCell && landings.largest(face.surface, LandingSums.POWER) > 0) {
        Block block = domain.block;
        facing.merge(
            new SurfaceCell(
                face.surface,
                block.coordinate(face.cell, 0),
                block.coordinate(face.cell, 1),
                block.coordinate(face.cell, 2)),
            1 << (2 * face.axis + (face.outward > 0 ? 0 : 1)),
            (one, other) -> one | other);
      }
    }
    domain.world.map(
        List.copyOf(facing.entrySet()),
        CELLS_A_TASK,
        cell -> load(cell.getKey(), cell.getValue()),
        load -> load.ifPresent(this::add));
    domain.world.help();
    peaks.reduce(domain.world);
  }

  @Override
  public void addFigures(List<Figure> figures, boolean all) {
    List<Surface> named = plasma.problem.surfaces();
    for (int s = 0; s < named.size(); s++) {
      List<String> path = List.of("surfaces", named.get(s).name());
      if (all && named.get(s).ions().carriesCurrent()) {
        figures.add(peak(Figure.below(path, "peak_power_density"), Figure.Kind.POWER, 2 * s));
      }
      Sputtering wear = worn.get(s);
      if (wear != null) {
        double flow = wear.massFlow();
        // A ray that lands in one tracing and not in the next may be the only one that sputters.
        double noise =
            flow > 0
                ? surfaces.noise(landings.largest(s, LandingSums.MASS), flow)
                : Double.POSITIVE_INFINITY;
        figures.add(Figure.of(path, "sputter_rate", Figure.Kind.MASS_FLOW, flow, noise));
        if (all) {
          figures.add(peak(Figure.below(path, "peak_erosion_rate"), Figure.Kind.SPEED, 2 * s + 1));
        }
      }
    }
  }

  @Override
  public double error(Figure figure, double launched) {
    boolean ofWear = figure.kind() == Figure.Kind.MASS_FLOW || figure.kind() == Figure.Kind.SPEED;
    Sputtering wear = ofWear ? worn.get(plasma.problem.surfaceNumber(figure.path().get(1))) : null;
    return wear == null ? 0 : figure.share(wear.uncertainShare());
  }

  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    worn.values().forEach(Sputtering::requireKnownYield);
  }

  /**
   * Collective. A peak depends on single rays, so no change in it counts, and it has the error of
   * the rays that make it, or that of a {@link NarrowSpot}.
   */
  private Figure peak(List<String> path, Figure.Kind kind, int maximum) {
    findLoads();
    double peak = Math.max(0, peaks.maximum(maximum));
    boolean power = kind == Figure.Kind.POWER;
    List<SurfaceLoad> highest =
        loads.stream()
            .filter(load -> load.surface() == maximum / 2)
            .filter(load -> (power ? load.powerDensity() : load.erosionRate()) == peak)
            .toList();
    double error =
        domain.world.largest(
            highest.stream()
                .mapToDouble(power ? SurfaceLoad::powerError : SurfaceLoad::erosionError)
                .max()
                .orElse(0));
    double excess = givesResults && peak > 0 ? excess(maximum / 2, power, peak, highest) : 0;
    return new Figure(path, kind, peak, Double.POSITIVE_INFINITY, 0, Math.max(error, excess));
  }

  /** Collective. What the cells may hide of a peak, given this rank's loads that reach it. */
  private double excess(int surface, boolean power, double peak, List<SurfaceLoad> highest) {
    Grid grid = domain.grid;
    int cell = highest.stream().mapToInt(SurfaceLoad::cell).min().orElse(-1);
    long order = cell < 0 ? Long.MAX_VALUE : grid.order(domain.block, cell);
    boolean first = order == -domain.world.max(-order);
    Point centre = Point.agreed(domain.world, first, first ? domain.centre(cell) : Point.ZERO);
    double reach =
        1.5
            * IntStream.range(0, domain.dimensions)
                .mapToDouble(d -> grid.axis(d).width(grid.axis(d).cellAt(centre.coordinate(d))))
                .max()
                .orElseThrow();
    NumberRows near =
        landings.near(surface, power ? LandingSums.POWER : LandingSums.MASS, centre, 2 * reach);
    double unit = power ? 1 : Objects.requireNonNull(worn.get(surface)).sputter.density();
    return NarrowSpot.excess(domain.world, grid, near, centre, reach, peak * unit) / unit;
  }

  private void add(SurfaceLoad load) {
    loads.add(load);
    peaks.offer(2 * load.surface(), load.powerDensity());
    peaks.offer(2 * load.surface() + 1, load.erosionRate());
  }

  /** The load beside a cell, if it has any. Any thread may ask. */
  private Optional<SurfaceLoad> load(SurfaceCell centre, int facing) {
    int s = centre.surface();
    Box around =
        Box.of(centre::index, d -> centre.index(d) + 1)
            .grown(1, domain.dimensions)
            .intersection(domain.grid.box());
    double[] totals = new double[LandingSums.QUANTITIES];
    List<SurfaceCell> cells = new ArrayList<>();
    around.forEach((i, j, k) -> cells.add(new SurfaceCell(s, i, j, k)));
    cells.forEach(cell -> landings.addTo(totals, cell, weight(centre, facing, cell)));
    double area = 0;
    for (int n = 0; n < cells.size() && totals[LandingSums.POWER] != 0; n++) {
      area += weight(centre, facing, cells.get(n)) * frontArea(centre, facing, cells.get(n));
    }
    if (!(area > 0)) {
      return Optional.empty();
    }
    Sputtering wear = worn.get(s);
    double perMass = wear == null ? 0 : 1 / (area * wear.sputter.density());
    return Optional.of(
        new SurfaceLoad(
            domain.block.index(centre.i(), centre.j(), centre.k()),
            s,
            totals[LandingSums.POWER] / area,
            totals[LandingSums.MASS] * perMass,
            Math.sqrt(totals[LandingSums.SQUARED_POWER]) / area,
            Math.sqrt(totals[LandingSums.SQUARED_MASS]) * perMass));
  }

  /**
   * A cell's area, less the back of an electrode that is so thin that the cell holds that too. The
   * loads on its two faces then add up, rather than a struck face being averaged with a cold one.
   */
  private double frontArea(SurfaceCell centre, int facing, SurfaceCell cell) {
    double[] parts = partsOfCells.computeIfAbsent(cell, areas::of);
    double area = 0;
    for (int part = 0; part < parts.length; part++) {
      int d = part / 2;
      boolean opposite = ((facing >> (2 * d)) & 3) == 1 << (1 - part % 2);
      boolean ahead = (cell.index(d) - centre.index(d)) * (part % 2 == 1 ? 1 : -1) >= 0;
      area += opposite && ahead ? 0 : parts[part];
    }
    return area;
  }

  /**
   * The weights are level along an axis that crosses the surface, so it counts the same in
   * whichever cell it lies.
   */
  private static double weight(SurfaceCell centre, int facing, SurfaceCell cell) {
    double weight = 1;
    for (int d = 0; d < 3; d++) {
      weight *= ((facing >> (2 * d)) & 3) == 0 && cell.index(d) == centre.index(d) ? 2 : 1;
    }
    return weight;
  }
}
