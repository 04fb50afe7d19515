package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.fluid.Outflow;
import bohm.geometry.Domain;
import bohm.geometry.Impact;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.SurfaceFace;
import bohm.geometry.SurfaceNormals;
import bohm.model.Distribution;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes the ions that belong to one distribution, whether rays, particles or fluid bring them. */
public final class ArrivalObserver implements RayObserver {
  /** The length over which the normal beside a face is taken, as a share of its cell's width. */
  private static final double PROBE = 1e-3;

  /** The most energies over which a face's ions of one step are spread. */
  private static final int MOST_PARTS = 16;

  /** They lie this share of the energy apart, where that takes fewer. */
  private static final double SPACING = 2e-4;

  final Distribution distribution;
  private final Plasma plasma;
  private final Domain domain;

  /** An electrode's normal is costly, so it is found only once the arrivals are wanted. */
  private final List<Supplier<Arrival>> arrivals = new ArrayList<>();

  /**
   * The faces of the surface that lie in the region beside this rank's cells, once they are wanted.
   */
  private @Nullable List<Face> faces;

  private record Face(SurfaceFace face, Point point, Point normal) {}

  public ArrivalObserver(Plasma plasma, Distribution distribution) {
    this.plasma = plasma;
    this.distribution = distribution;
    domain = plasma.domain;
  }

  @Override
  public Planes stations() {
    return distribution.plane().map(one -> new Planes(one.axis(), one.at())).orElse(new Planes(0));
  }

  @Override
  public void crossed(RayBatch rays, int n, int station) {
    if (distribution.plane().orElseThrow().region().contains(rays.position(n).on(domain.grid))) {
      note(rays, n, rays.kineticEnergy(n), (position, velocity) -> Point.unit(stations().axis()));
    }
  }

  @Override
  public void landed(RayBatch rays, int n, int surface, double energy) {
    if (surface == distribution.surface()) {
      note(rays, n, energy, this::normal);
    }
  }

  private void note(RayBatch rays, int n, double energy, BinaryOperator<Point> normal) {
    double id = rays.id[n];
    double weight = rays.weight[n];
    Point position = rays.position(n);
    Point velocity = rays.velocity(n);
    if (distribution.region().contains(position.on(domain.grid))) {
      arrivals.add(
          () ->
              new Arrival(
                  id,
                  RayId.species(id),
                  weight,
                  energy,
                  position,
                  velocity,
                  normal.apply(position, velocity)));
    }
  }

  /** Notes what the fluids have brought in their last step, of a length. */
  public void noteFluids(double dt) {
    if (faces == null) {
      faces =
          Arrays.stream(plasma.ions.faces)
              .filter(face -> face.ownsCell && face.surface == distribution.surface())
              .filter(face -> distribution.region().contains(face.point(domain)))
              .map(face -> new Face(face, face.point(domain), normal(face)))
              .toList();
    }
    for (int species = 0; species < plasma.ions.fluids.size(); species++) {
      Outflow outflow = plasma.ions.fluids.get(species).currents.outflow;
      for (Face at : faces) {
        if (outflow.current(at.face) > 0 && !outflow.isFromVacuum(at.face)) {
          noteFluid(species, outflow, at, dt);
        }
      }
    }
  }

  /**
   * Spreads a face's ions over the change of their energy within the step, or else each step of a
   * period would stand out as a line. The last of their fall, from the face to the true surface, is
   * along the normal.
   */
  private void noteFluid(int species, Outflow outflow, Face at, double dt) {
    double mean = outflow.energy(at.face);
    double change = Math.min(mean, Math.abs(outflow.impactEnergy(plasma.field, at.face) - mean));
    int parts = change > 0 ? (int) Math.min(MOST_PARTS, 1 + change / (SPACING * mean)) : 1;
    Point velocity = outflow.velocity(at.face);
    Point along = velocity.plus(-velocity.dot(at.normal), at.normal);
    for (int part = 0; part < parts; part++) {
      double energy = mean + change * ((part + 0.5) / parts - 0.5);
      Arrival arrival =
          new Arrival(
              Double.NaN,
              species,
              dt * outflow.current(at.face) / parts,
              energy,
              at.point,
              along.plus(Math.sqrt(Math.max(0, 2 * energy - along.dot(along))), at.normal),
              at.normal);
      arrivals.add(() -> arrival);
    }
  }

  /** Hands over the arrivals since the last call. */
  public void drain(Consumer<Arrival> counter) {
    arrivals.forEach(arrival -> counter.accept(arrival.get()));
    arrivals.clear();
  }

  private Point normal(Point position, Point velocity) {
    int axis = distribution.surface() / 2;
    if (axis >= domain.dimensions) {
      return Impact.of(shape(), domain.grid, position, velocity).normal();
    }
    return domain.grid.axis(axis).isRadial() ? position.with(0, 0).unit() : Point.unit(axis);
  }

  private Point normal(SurfaceFace face) {
    Point across = Point.unit(face.axis);
    return face.surface < 2 * domain.dimensions
        ? across
        : SurfaceNormals.of(shape()::contains, face.point(domain), PROBE * face.width)
            .orElse(across);
  }

  private Shape shape() {
    return domain.bodies.get(distribution.surface() - 2 * domain.dimensions).shape();
  }
}
