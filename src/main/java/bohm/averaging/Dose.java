package bohm.averaging;

import bohm.beam.CellLandings;
import bohm.elliptic.Scratch;
import bohm.field.SurfaceSmoothing;
import bohm.fluid.Fluid;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceAreas;
import bohm.geometry.SurfaceFace;
import bohm.plasma.Plasma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts the ions that have landed beside each cell since the start. */
final class Dose {
  /** A face along which the true surface runs still stands for this share of its own area. */
  private static final double LEAST_AREA = 1e-3;

  /** A surface is level with a face whose true area is at least this share of its own. */
  private static final double LEVEL = 1 - 1e-7;

  /** The smoothing blurs each correction for an even flux, so what is left is corrected again. */
  private static final int CORRECTIONS = 6;

  /** In the owned cells. */
  final double[] ions;

  /** What watches the particles. */
  final CellLandings landings;

  private final Plasma plasma;

  /**
   * Positive beside a surface, in the ghosts too. Once there is a {@link #smoothing}, the true
   * area.
   */
  private final double[] area;

  private @Nullable SurfaceSmoothing smoothing;

  /** The owned cells beside the surfaces that are not smoothed. */
  private int[] level = {};

  /** By each of the other cells, what an even flux of particles would show there. */
  private final Map<Integer, Double> evenFlux = new HashMap<>();

  private boolean measuredEvenFlux;

  /** Collective among neighbours. */
  Dose(Plasma plasma) {
    this.plasma = plasma;
    Domain domain = plasma.domain;
    ions = domain.block.doubles();
    area = domain.block.doubles();
    Arrays.stream(plasma.ions.faces).forEach(face -> area[face.cell] = 1);
    domain.halo.exchange(area);
    landings =
        new CellLandings(
            domain,
            area,
            surface -> true,
            (rays, n) -> rays.weight[n] / Math.abs(rays.charge[n]),
            false);
  }

  /**
   * Collective. Writes the ions on a unit area into an array of zeros. Where a surface is slanted,
   * the steps of its staircase take unequal shares, so there they are smoothed along it.
   */
  void fillByArea(double[] values) {
    plasma.domain.cells.copy(ions, values);
    toDensity(values);
  }

  private void toDensity(double[] values) {
    if (smoothing == null) {
      smoothing = measureAreas();
    }
    smoothing.toDensity(values);
    Arrays.stream(level).forEach(c -> values[c] /= area[c]);
  }

  private SurfaceSmoothing measureAreas() {
    List<SurfaceFace> faces =
        Arrays.stream(plasma.ions.faces).filter(face -> face.ownsCell).toList();
    faces.forEach(face -> area[face.cell] = 0);
    List<SurfaceFace> slanted = new ArrayList<>();
    for (SurfaceFace face : faces) {
      double own = Math.max(LEAST_AREA * face.area, face.trueArea(plasma.domain));
      area[face.cell] += own;
      if (own < LEVEL * face.area) {
        slanted.add(face);
      }
    }
    Set<Integer> smoothed = slanted.stream().map(face -> face.cell).collect(Collectors.toSet());
    level =
        faces.stream()
            .mapToInt(face -> face.cell)
            .distinct()
            .filter(c -> !smoothed.contains(c))
            .toArray();
    smoothed.forEach(c -> evenFlux.put(c, 1.0));
    return new SurfaceSmoothing(plasma.domain, slanted, area);
  }

  /**
   * Particles land on the true surface, whose parts the cells share otherwise than the staircase's
   * faces do. So that surface itself is let land on them.
   */
  private void measureEvenFlux() {
    Domain domain = plasma.domain;
    double[] flux = domain.block.doubles();
    toDensity(flux);
    if (domain.world.max(evenFlux.size()) > 0) {
      CellLandings even = new CellLandings(domain, area, surface -> true, (rays, n) -> 0, false);
      SurfaceAreas areas = new SurfaceAreas(domain.grid, domain.bodies);
      for (int body = 0; body < domain.bodies.size(); body++) {
        areas
            .patches(body, domain.block.box(), any -> true)
            .forEach(patch -> even.add(patch.point(), patch.area()));
      }
      Arrays.stream(plasma.ions.faces)
          .filter(face -> face.ownsCell && face.surface < 2 * domain.dimensions)
          .forEach(face -> even.add(domain.centre(face.cell), face.area));
      double[] landed = domain.block.doubles();
      even.collect(landed, flux);
      for (int pass = 0; pass < CORRECTIONS; pass++) {
        domain.cells.copy(landed, flux);
        evenFlux.forEach((c, shown) -> flux[c] /= shown);
        toDensity(flux);
        evenFlux.replaceAll((c, shown) -> flux[c] > 0 ? shown * flux[c] : shown);
      }
    }
    measuredEvenFlux = true;
  }

  /** Adds what the fluids have brought in their last step, of a length. */
  void addFluids(double dt) {
    for (Fluid fluid : plasma.ions.fluids) {
      for (SurfaceFace face : plasma.ions.faces) {
        ions[face.cell] +=
            dt
                * fluid.currents.outflow.current(face)
                * convergence(fluid, face)
                / fluid.species.charge();
      }
    }
  }

  /** How much denser the fluid's flux becomes on its way from a face to the true surface. */
  private double convergence(Fluid fluid, SurfaceFace face) {
    Domain domain = plasma.domain;
    double rest = Math.min(0.5 * face.width, face.distance - 0.5 * face.width);
    if (rest == 0 || fluid.currents.outflow.current(face) <= 0) {
      return 1;
    }
    Point velocity = fluid.currents.outflow.velocity(face);
    double closing = 0;
    for (int d = 0; d < domain.dimensions; d++) {
      int above = face.cell + domain.block.stride(d);
      double[] u = fluid.state.velocity[d];
      closing +=
          d == face.axis
              ? 0
              : domain.faceArea(face.cell, d) * u[face.cell] - domain.faceArea(above, d) * u[above];
    }
    double time = rest * Math.abs(velocity.coordinate(face.axis)) / velocity.dot(velocity);
    return velocity.length() == 0
        ? 1
        : Math.max(0.5, Math.min(1.5, 1 + time * closing / domain.volume(face.cell)));
  }

  /** Collective. Adds the particles that have landed since the last call. */
  void addParticles() {
    if (!measuredEvenFlux) {
      measureEvenFlux();
    }
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] landed = loan.first();
      landings.collect(landed, loan.second());
      evenFlux.forEach((c, even) -> landed[c] /= even);
      plasma.domain.cells.forEach(c -> ions[c] += landed[c]);
    }
  }
}
