package bohm.fluid;

import bohm.field.ElectricField;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Box;
import bohm.grid.Spans;
import bohm.model.Composition;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.model.SurfaceCurrent;
import bohm.parallel.PhaseTimer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The fluids on one block, of which there is one for each supplied species or none at all, and
 * their sums. Every method that computes over the grid is collective.
 */
public final class Mixture {
  public final List<Fluid> fluids;
  public final SourceFields sources;

  /** The faces that ions can cross. */
  public final SurfaceFace[] faces;

  /**
   * The values on the inflows: the first fluid's, or without one those of all species together. All
   * species have the same velocities there, each in its own Bohm speed.
   */
  public final Inflows inflows;

  private final Domain domain;
  private final Problem problem;

  /** The share of the whole density that {@link #inflows} holds. */
  private final double inflowShare;

  /** Fluids that are empty until they are initialised. */
  public Mixture(
      Domain domain,
      Problem problem,
      List<SurfaceFace> faces,
      ElectricField field,
      PhaseTimer timer) {
    this.domain = domain;
    this.problem = problem;
    List<Surface> surfaces = problem.surfaces();
    sources = new SourceFields(domain, problem, field.background);
    this.faces =
        faces.stream()
            .filter(face -> surfaces.get(face.surface).ions().carriesCurrent())
            .toArray(SurfaceFace[]::new);
    fluids =
        problem.fluidSpecies().stream()
            .map(
                species ->
                    new Fluid(domain, problem.of(species), species, sources, faces, field, timer))
            .toList();
    inflows = fluids.isEmpty() ? new Inflows(domain, problem, faces) : first().surfaces.inflows;
    inflowShare = fluids.isEmpty() ? 1 : first().species.share();
  }

  /** Each species' state, fluxes and frequency of exchange, and the sources that they share. */
  public static double bytesACell(Problem problem) {
    Composition composition = problem.composition();
    int arrays =
        1
            + 2 * problem.grid().dimensions()
            + (composition.gas().isPresent() ? 1 : 0)
            + (problem.fieldOnFluid().isPresent() ? 3 : 0);
    return problem.fluidSpecies().size() * arrays * Double.BYTES + SourceFields.bytesACell(problem);
  }

  /** The first fluid, whose surfaces have the faces of all. */
  public Fluid first() {
    return fluids.get(0);
  }

  /** Gives the inflows their values at a time. */
  public void moveInflowsTo(double time) {
    inflows.moveTo(time);
    fluids.forEach(fluid -> fluid.surfaces.inflows.moveTo(time));
  }

  /**
   * Confines the fluids to the cells that pass a test and a margin around them, and empties all
   * others.
   *
   * @param leastBirths the share of the highest rate of ionisation above which a cell is kept too
   * @param distance is left with the distances that their {@link ActiveRegion}s were given
   */
  public void confine(IntPredicate holdsIons, double leastBirths, double[] distance) {
    Box bounds = first().state.region.measure(first(), holdsIons, leastBirths, distance);
    for (Fluid fluid : fluids) {
      State state = fluid.state;
      Spans left = state.region.places.above(distance, ActiveRegion.MARGIN);
      left.forEach(
          c -> state.density[c] = domain.has(c, Domain.FLUID) ? Problem.VACUUM : state.density[c]);
      state.region.confine(bounds, distance);
    }
  }

  /** The live arrays that a step changes. */
  public List<double[]> state() {
    List<double[]> arrays = new ArrayList<>();
    for (Fluid fluid : fluids) {
      arrays.add(fluid.state.density);
      arrays.addAll(List.of(fluid.state.velocity));
      arrays.addAll(fluid.transverseVelocity());
    }
    return arrays;
  }

  /** The ions' charge density in a cell. */
  public double density(int c) {
    double sum = 0;
    for (int n = 0; n < fluids.size(); n++) {
      sum += fluids.get(n).state.density[c];
    }
    return sum;
  }

  /** That density in all owned cells: the single species' own array, or else the given one. */
  public double[] density(double[] room) {
    return sum(n -> fluids.get(n).state.density, room);
  }

  /** The sum over the species of a field: the single species' own array, or else the given one. */
  public double[] sum(IntFunction<double[]> field, double[] room) {
    if (fluids.size() == 1) {
      return field.apply(0);
    }
    Spans cells = domain.cells;
    if (fluids.isEmpty()) {
      cells.forEach(c -> room[c] = Problem.VACUUM);
    } else {
      cells.copy(field.apply(0), room);
    }
    for (int n = 1; n < fluids.size(); n++) {
      double[] more = field.apply(n);
      cells.forEach(c -> room[c] += more[c]);
    }
    return room;
  }

  /** The velocity in a cell, as the mean over the ions' charge. */
  public double velocity(int c, int d) {
    if (fluids.size() == 1) {
      return first().state.cellVelocity(c, d);
    }
    double current = 0;
    for (Fluid fluid : fluids) {
      current += fluid.state.density[c] * fluid.species.speed() * fluid.state.cellVelocity(c, d);
    }
    return fluids.isEmpty() ? 0 : current / density(c);
  }

  /** The current out of the plasma through a face, per unit area. */
  public double outwardFlux(SurfaceFace face) {
    double sum = 0;
    for (Fluid fluid : fluids) {
      sum += fluid.species.speed() * fluid.surfaces.outwardFlux(face, fluid.state.density);
    }
    return sum;
  }

  /** The charge density on a face of an inflow. */
  public double inflowDensity(SurfaceFace face) {
    return inflows.density(face) / inflowShare;
  }

  /** The magnitude of the current that enters through a face of an inflow. */
  public double inflowCurrent(SurfaceFace face) {
    return -face.outward
        * inflows.velocity(face, face.axis)
        * inflowDensity(face)
        * face.area
        * problem.composition().meanSpeed();
  }

  /** The highest charge density on any inflow, or zero. */
  public double highestInflowDensity() {
    return inflows.highestDensity() / inflowShare;
  }

  /** The highest charge density in any cell. */
  public double highestDensity() {
    return domain.largest(this::density);
  }

  /** What crosses each surface at this instant. */
  public List<SurfaceCurrent> measure(ElectricField field) {
    clearCurrents();
    fluids.forEach(fluid -> fluid.currents.tally(field, fluid.state.density, 1, true));
    postCurrents();
    return finishCurrents(0);
  }

  /** Gives the cells of some faces the current that has been tallied on those. Not collective. */
  public void collectLandings(List<SurfaceFace> some, double[] sums) {
    some.forEach(face -> sums[face.cell] = 0);
    for (Fluid fluid : fluids) {
      some.forEach(face -> sums[face.cell] += fluid.currents.outflow.current(face));
    }
  }

  public void clearCurrents() {
    fluids.forEach(fluid -> fluid.currents.clear());
  }

  /** Lets the currents share the next reduction's messages. */
  public void postCurrents() {
    fluids.forEach(fluid -> fluid.currents.post());
  }

  /** Collective. By a surface's number, the net current of a step whose fluxes are all counted. */
  public double[] surfaceCurrents() {
    postCurrents();
    return IntStream.range(0, problem.surfaces().size())
        .mapToDouble(s -> fluids.stream().mapToDouble(fluid -> fluid.currents.through(s)).sum())
        .toArray();
  }

  /** Once they are posted, closes a step and reports it. */
  public List<SurfaceCurrent> finishCurrents(double dt) {
    List<List<SurfaceCurrent>> own = fluids.stream().map(one -> one.currents.finish(dt)).toList();
    List<Species> species = problem.composition().species();
    return SurfaceCurrent.sums(
        problem,
        (n, s) ->
            n < own.size()
                ? own.get(n).get(s)
                : SurfaceCurrent.of(species.get(n), problem.currentNames().get(s), 0, 0, 0, 0));
  }

  /** Where the density that a step last refused was lowest. */
  public Point emptiest() {
    return fluids.stream()
        .filter(fluid -> fluid.continuity.refused)
        .findFirst()
        .orElse(first())
        .continuity
        .emptiest();
  }
}
