package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.geometry.ProblemException;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures the whole beam at stations along its axis, for its envelope and to find its mirrors. */
public final class BeamSlices implements RayObserver {
  /** The stations at which the beam is tested for lying on a mirror. */
  private static final int MIRROR_STATIONS = 6;

  /** The rays that must cross such a station for it to count. */
  private static final int LEAST_RAYS = 20;

  private final Problem problem;
  private final Beam beam;

  private final double[] mirrorStations;
  private final double[] places;

  private final int axis;
  private final MomentSums all;

  /** For the envelopes, if the case has several species. */
  private final List<MomentSums> bySpecies;

  /** The sides that reflect the beam, and in which the magnetic field is not mirrored. */
  private List<Integer> unmirrored = List.of();

  /** Takes a number of evenly spaced stations as well, for the envelope. */
  public BeamSlices(Problem problem, Beam beam, int envelopeStations) {
    this.problem = problem;
    this.beam = beam;

    axis = beam.direction().axis();
    Grid grid = problem.grid();
    boolean sought = beam.mirrors().isEmpty() && !grid.isAxisymmetric() && grid.dimensions() > 1;
    mirrorStations = evenly(grid.axis(axis), sought ? MIRROR_STATIONS : 0).toArray();
    places =
        Stream.of(
                beam.planes().stream()
                    .filter(plane -> plane.axis() == axis && envelopeStations > 0)
                    .mapToDouble(Beam.Plane::at),
                Arrays.stream(mirrorStations),
                evenly(grid.axis(axis), envelopeStations))
            .flatMapToDouble(some -> some)
            .sorted()
            .distinct()
            .toArray();
    all = new MomentSums(problem, axis, places, false);
    int species = problem.composition().species().size();
    bySpecies =
        Stream.generate(() -> new MomentSums(problem, axis, places, false))
            .limit(envelopeStations > 0 && species > 1 ? species : 0)
            .toList();
  }

  @Override
  public Planes stations() {
    return new Planes(axis, places);
  }

  @Override
  public void crossed(RayBatch rays, int n, int station) {
    if (!RayId.isSlow(rays.id[n])) {
      all.add(station, rays, n);
      if (!bySpecies.isEmpty()) {
        bySpecies.get(RayId.species(rays.id[n])).add(station, rays, n);
      }
    }
  }

  @Override
  public void finish(World world) {
    all.reduce(world);
    bySpecies.forEach(own -> own.reduce(world));
    unmirrored =
        beam.magnetic()
            .map(
                field ->
                    MagneticCheck.unmirroredSides(problem.grid(), field, reflectingSides(false)))
            .orElse(List.of());
  }

  /** The sums of all species together. */
  public SumGroup sums() {
    return new SumGroup(all.reductions().toList());
  }

  /** The beam at every station. */
  public List<BeamSlice> envelope() {
    return envelope(all);
  }

  /** The same for each species, if there are several. */
  public List<List<BeamSlice>> speciesEnvelopes() {
    return bySpecies.stream().map(this::envelope).toList();
  }

  private List<BeamSlice> envelope(MomentSums sums) {
    List<Integer> mirrors = mirrors();
    return IntStream.range(0, places.length)
        .mapToObj(station -> sums.slice(station, mirrors))
        .toList();
  }

  /** The numbers of the sides that are planes of symmetry, for the magnetic field too. */
  public List<Integer> mirrors() {
    return reflectingSides(true).stream().filter(side -> !unmirrored.contains(side)).toList();
  }

  /** Refuses a side that would be a mirror, but for the magnetic field. */
  public void requireTrueMirrors() {
    if (!unmirrored.isEmpty()) {
      throw new ProblemException(
          "boundary." + problem.sides().get(unmirrored.get(0)).name(),
          "the beam sets out on this side, which mirrors its charge, but a magnetic field runs along it and so lacks that symmetry",
          null,
          "model the whole width; or, if the side is a real wall, give it a potential or set beam.mirrors = []");
    }
  }

  /**
   * Unless the case names them, a side counts if it reflects both ions and field, and the beam lies
   * on it all the way. Where that holds at both ends of an axis, only a side at zero counts.
   *
   * @param throughout false to ask only that it sets out there
   */
  private List<Integer> reflectingSides(boolean throughout) {
    if (beam.mirrors().isPresent() || problem.grid().isAxisymmetric()) {
      return beam.mirrors().orElse(List.of());
    }
    List<Integer> mirrors = new ArrayList<>();
    for (int t = 0; t < problem.grid().dimensions() - 1; t++) {
      int d = Grid.axisAcross(axis, t);

      List<Integer> touched =
          Stream.of(2 * d, 2 * d + 1)
              .filter(side -> problem.sides().get(side).isMirror() && liesOn(side, throughout))
              .toList();
      touched.stream()
          .filter(side -> touched.size() == 1 || problem.grid().placeOf(side) == 0)
          .forEach(mirrors::add);
    }
    return List.copyOf(mirrors);
  }

  private boolean liesOn(int side, boolean throughout) {

    int[] judged =
        Arrays.stream(mirrorStations)
            .mapToInt(x -> Arrays.binarySearch(places, x))
            .filter(station -> all.carries(station, LEAST_RAYS))
            .toArray();
    return judged.length > 0
        && (throughout
            ? Arrays.stream(judged).allMatch(station -> all.liesOn(station, side))
            : all.liesOn(judged[beam.direction().backward() ? judged.length - 1 : 0], side));
  }

  static DoubleStream evenly(Axis axis, int count) {
    return IntStream.range(0, count)
        .mapToDouble(n -> axis.min() + axis.length() * (n + 0.5) / count);
  }
}
