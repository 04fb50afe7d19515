package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.geometry.Warning;
import bohm.model.Beam;
import bohm.model.Species;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a beam that the potential turns back, as a lens above the source's potential or the beam's
 * own charge does. Rays that move more across the axis than along it are no such beam.
 */
final class TurnedBack implements Diagnostic {
  private static final int STATIONS = TracedBeam.ENVELOPE_STATIONS;

  /**
   * In a plasma, rays with less energy along the axis than this many electron temperatures are not
   * yet a beam.
   */
  private static final double BEAM_ENERGY = 10;

  /** The share of a species' beam that is worth a warning. */
  private static final double NOTABLE = 0.02;

  private final Plasma plasma;
  private final int axis;
  private final double[] places;
  private final double leastEnergy;

  /**
   * For each species and station, the current in the positive direction and then in the negative
   * one.
   */
  private final Reduction sums;

  TurnedBack(Plasma plasma) {
    this.plasma = plasma;
    axis = plasma.problem.beamDirection().axis();
    places = BeamSlices.evenly(plasma.domain.grid.axis(axis), STATIONS).toArray();
    leastEnergy = plasma.problem.composition().backgrounds().isEmpty() ? 0 : BEAM_ENERGY;
    sums = new Reduction(2 * STATIONS * plasma.problem.composition().species().size(), 0);
  }

  @Override
  public Planes stations() {
    return new Planes(axis, places);
  }

  @Override
  public void crossed(RayBatch rays, int n, int station) {
    double speed = rays.velocities(axis)[n];
    double axial = speed * speed / rays.velocity(n).dot(rays.velocity(n));
    if (!RayId.isSlow(rays.id[n])
        && !RayId.isSecondary(rays.id[n])
        && axial > 0.5
        && axial * rays.kineticEnergy(n) > leastEnergy) {
      sums.add(
          2 * (RayId.species(rays.id[n]) * STATIONS + station) + (speed > 0 ? 0 : 1),
          rays.weight[n]);
    }
  }

  @Override
  public void finish(World world) {
    sums.reduce(world);
  }

  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    List<Species> species = plasma.problem.composition().species();
    for (int s = 0; s < species.size(); s++) {
      double[] forward = currents(s, 0);
      double[] backward = currents(s, 1);
      boolean positive = Arrays.stream(forward).sum() >= 0.9 * Arrays.stream(backward).sum();
      double[] both =
          IntStream.range(0, STATIONS)
              .mapToDouble(n -> Math.min(forward[n], backward[n]))
              .toArray();
      double back = Arrays.stream(both).max().orElseThrow();
      double share = back / Arrays.stream(positive ? forward : backward).max().orElseThrow();
      // Magnets bend light particles back on purpose.
      boolean bent =
          species.get(s).speed() > 10 && plasma.problem.beam().flatMap(Beam::magnetic).isPresent();
      if (share > NOTABLE && back > 1e-3 * launched && !bent) {
        IntSummaryStatistics crossed =
            IntStream.range(0, STATIONS).filter(n -> both[n] > 0.5 * back).summaryStatistics();
        warnings.add(
            warning(species.get(s), share, places[positive ? crossed.getMax() : crossed.getMin()]));
      }
    }
  }

  private double[] currents(int species, int direction) {
    return IntStream.range(0, STATIONS)
        .mapToDouble(n -> sums.sum(2 * (species * STATIONS + n) + direction))
        .toArray();
  }

  /**
   * Collective. It names the surface that repels the rays most, among those near to where they
   * turn.
   */
  private Warning warning(Species species, double share, double at) {
    List<Surface> surfaces = plasma.problem.surfaces();
    double reach = 0.25 * (places[STATIONS - 1] - places[0]);
    Reduction heights = new Reduction(0, surfaces.size());
    for (SurfaceFace face : plasma.field.surfaces.faces) {
      double distance = Math.abs(plasma.domain.centre(face.cell).coordinate(axis) - at);
      if (face.ownsCell && distance < reach) {
        heights.offer(
            face.potentialSurface, Math.signum(species.charge()) * plasma.field.surfaces.at(face));
      }
    }
    heights.reduce(plasma.domain.world);
    int highest =
        IntStream.range(0, surfaces.size())
            .boxed()
            .max(Comparator.comparingDouble(heights::maximum))
            .orElseThrow();
    return new Warning(
        "%s of the %s is turned back by the potential"
            .formatted(
                Warning.percent(share),
                species.name().isEmpty() ? "beam" : species.name() + " beam"),
        Optional.of(Point.ZERO.with(axis, at)),
        (heights.maximum(highest) > Double.NEGATIVE_INFINITY
                ? "if that is not meant, make "
                    + surfaces.get(highest).name()
                    + " repel it less, or "
                : "")
            + "lower the current if the beam's own charge stops it");
  }
}
