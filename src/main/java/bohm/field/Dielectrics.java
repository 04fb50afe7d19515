package bohm.field;

import bohm.elliptic.BackgroundCharge;
import bohm.elliptic.Contacts;
import bohm.elliptic.Elementary;
import bohm.elliptic.Stencil;
import bohm.elliptic.SurfaceCharges;
import bohm.elliptic.SurfaceCharges.Given;
import bohm.elliptic.SurfaceCharges.Spot;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Field;
import bohm.grid.Halo;
import bohm.grid.Transfer;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dielectrics of a block, and the charge on their surfaces. The ions that land beside a plasma
 * cell are shared among that cell's spots by their true areas, and so are the electrons. Both ranks
 * of a spot between two blocks keep its charge.
 */
public final class Dielectrics {
  /**
   * The least share of its faces' mean area that a cell stands for. Beside a smooth surface it has
   * more. At a rim or an edge the normal may be undefined, and give it none.
   */
  private static final double LEAST_AREA = 0.5;

  /** The faces between the owned plasma cells and the dielectrics. */
  public final List<SurfaceFace> faces;

  /** In each cell, the true area of the dielectrics beside it. It has a layer of ghosts. */
  public final double[] area;

  final DielectricStencil stencil;
  private final SurfaceCharges charges;

  private final Domain domain;
  private final SurfacePotentials surfaces;

  private final Halo halo;
  private final SurfaceSmoothing smoothing;
  private final SurfaceChargeMap map;
  private final double permittivity;
  private final double electronSpeed;
  private final List<Spot> spots;

  /** By a spot's place in that list, its face if the block lists one, and its true area. */
  private final @Nullable SurfaceFace[] faceOfSpot;

  private final double[] areaOfSpot;

  /** For each axis, the charge that has been kept on each face. */
  private final double[][] kept;

  /** In each cell, the three terms that {@link #expose} gave its spots. */
  private final double[][] terms;

  /** Collective. */
  Dielectrics(
      Domain domain,
      Problem problem,
      SurfacePotentials surfaces,
      BackgroundCharge background,
      Halo halo) {
    this.domain = domain;
    this.surfaces = surfaces;

    this.halo = halo;
    permittivity = problem.debyeLength() * problem.debyeLength();
    electronSpeed =
        problem.surfaces().stream()
            .mapToDouble(
                surface ->
                    surface.potential() instanceof PotentialBoundary.Dielectric dielectric
                        ? dielectric.electronSpeed()
                        : 0)
            .max()
            .orElseThrow();
    stencil = new DielectricStencil(domain, permittivity);
    spots = stencil.spots;
    charges = new SurfaceCharges(spots);
    background.excludeAll(stencil.inside);
    kept = new double[domain.dimensions][domain.block.size()];
    area = domain.block.doubles();
    terms = new double[3][domain.block.size()];
    Map<List<Integer>, SurfaceFace> bySlot = new HashMap<>();
    for (SurfaceFace face : surfaces.faces) {
      bySlot.put(List.of(face.axis, face.slot), face);
    }
    faceOfSpot =
        spots.stream()
            .map(spot -> bySlot.get(List.of(spot.axis, spot.slot)))
            .toArray(SurfaceFace[]::new);
    faces =
        List.of(surfaces.faces).stream()
            .filter(face -> face.ownsCell && problem.surfaces().get(face.surface).isDielectric())
            .toList();
    areaOfSpot = measureSpots();
    smoothing = new SurfaceSmoothing(domain, faces, area);
    map = new SurfaceChargeMap(domain, spots, areaOfSpot, area, halo);
  }

  public static double bytesACell(Problem problem) {
    return problem.hasDielectrics() ? 1 + (2 * problem.grid().dimensions() + 7) * Double.BYTES : 0;
  }

  /** The number of a problem's {@link #fields}. */
  public static int fieldCount(Problem problem) {
    return problem.hasDielectrics() ? problem.grid().dimensions() : 0;
  }

  /** The live arrays of the charge that has been kept. */
  public List<Field> fields() {
    return IntStream.range(0, domain.dimensions)
        .mapToObj(d -> Field.onFaces("surface_charge_" + domain.grid.axis(d).name(), kept[d], d))
        .toList();
  }

  /** The parts of Poisson's operator, with the dielectrics in it. */
  Stencil.Parts parts(Contacts contacts) {
    return new Stencil.Parts(
        domain.grid,
        domain.block,
        contacts,
        permittivity,
        stencil.flags,
        Domain.COUPLED,
        stencil.relative,
        charges);
  }

  /** Collective. Turns what has landed beside each owned cell into its density on the surface. */
  public void toDensity(double[] landed) {
    smoothing.toDensity(landed);
  }

  /**
   * Collective. Lets the next solves find the charges after a time in the plasma.
   *
   * @param share in each owned cell with spots, that of their kept charge which stays
   * @param ions the charge that is added to a unit area of them
   * @param time that for which they take the plasma's electrons
   */
  public void expose(
      IntToDoubleFunction share, IntToDoubleFunction ions, IntToDoubleFunction time) {
    for (SurfaceFace face : faces) {
      terms[0][face.cell] = share.applyAsDouble(face.cell);
      terms[1][face.cell] = ions.applyAsDouble(face.cell);
      terms[2][face.cell] = electronSpeed * time.applyAsDouble(face.cell);
    }
    halo.exchange(terms);
    for (int n = 0; n < spots.size(); n++) {
      Spot spot = spots.get(n);
      int c = spot.outer.cell();
      spot.deposited = terms[0][c] * kept[spot.axis][spot.slot] + terms[1][c] * areaOfSpot[n];
      spot.uptake = terms[2][c] * areaOfSpot[n];
    }
    charges.given = Given.CURRENTS;
  }

  /**
   * Collective. Gives a spot no more electrons than the saturation current of a plasma of some
   * density. That only raises the potentials, so no spot needs to be released within a step.
   *
   * @return whether the last solve gave any spot more, and so must be repeated
   */
  public boolean saturate(double density) {
    double plasma = Elementary.log(density);
    boolean any = false;
    for (Spot spot : spots) {
      if (spot.uptake > 0 && spot.potential > plasma) {
        spot.deposited -= spot.uptake * density;
        spot.uptake = 0;
        any = true;
      }
    }
    return domain.world.max(any ? 1 : 0) > 0;
  }

  /** Gives the spots the charges and potentials that go with the potential in the cells. */
  public void follow(double[] phi) {
    if (charges.given != Given.POTENTIALS) {
      spots.forEach(spot -> spot.solve(phi));
      publish();
    }
  }

  /** Collective. Keeps the charges of the last solve. */
  public void keep() {
    spots.forEach(spot -> kept[spot.axis][spot.slot] = spot.charge);
    map.update();
  }

  /** Collective. As {@link #hold}, once the owned part of the fields is filled. */
  public void restore(double[] phi) {
    halo.exchange(kept);
    hold(phi);
    map.update();
  }

  /** Takes the charges that have been kept as given, under a potential. */
  public void hold(double[] phi) {
    charges.given = Given.CHARGES;
    for (Spot spot : spots) {
      spot.charge = kept[spot.axis][spot.slot];
      spot.deposited = spot.charge;
      spot.uptake = 0;
      spot.hold(phi);
    }
    publish();
  }

  /** Lets the next solves take the spots' present potentials as given. */
  public void pin() {
    charges.given = Given.POTENTIALS;
  }

  /**
   * Collective. Pins the spots at the potentials that they have on another split.
   *
   * @param theirs with ours, a spare array in each one's layout
   */
  public void pinAs(Dielectrics other, Transfer from, double[] theirs, double[] ours) {
    for (int d = 0; d < domain.dimensions; d++) {
      int axis = d;
      other.spots.stream()
          .filter(spot -> spot.axis == axis)
          .forEach(spot -> theirs[spot.slot] = spot.potential);
      from.run(new double[][] {theirs}, new double[][] {ours});
      spots.stream()
          .filter(spot -> spot.axis == axis)
          .forEach(spot -> spot.potential = ours[spot.slot]);
    }
    pin();
    publish();
  }

  /** The charge that has been kept on one of the {@link #faces}. */
  public double charge(SurfaceFace face) {
    return kept[face.axis][face.slot];
  }

  /** Fills an array with that charge for a unit area of the surface, in the cells beside it. */
  public void chargeByArea(double[] values) {
    map.fill(values);
  }

  /**
   * Adds the energy of the field in the dielectrics, and between them and the cells beside them.
   */
  public void addEnergy(double[] phi, Reduction reduction, int sum) {
    stencil.inside.forEach(
        c -> {
          double energy = 0;
          for (int d = 0; d < domain.dimensions; d++) {
            int below = c - domain.block.stride(d);
            if (domain.isDielectric(below) && isCoupled(c, d)) {
              double drop = phi[c] - phi[below];
              energy +=
                  stencil.relative[d][c] * domain.faceArea(c, d) * drop * drop * perSpacing(c, d);
            }
          }
          reduction.add(sum, 0.5 * permittivity * energy);
        });
    for (Spot spot : spots) {
      for (SurfaceCharges.End end : List.of(spot.outer, spot.inner)) {
        double drop = end.owned() ? spot.potential - phi[end.cell()] : 0;
        reduction.add(sum, 0.5 * end.conductance() * drop * drop);
      }
    }
  }

  /**
   * Sets one component of the field in the dielectrics' cells, from the mean of the displacement
   * through their two faces.
   */
  void component(double[] phi, int d, double[] field) {
    int stride = domain.block.stride(d);
    stencil.inside.forEach(
        c -> {
          field[c] = 0;
          for (int slot = c; slot <= c + stride; slot += stride) {
            if (isCoupled(slot, d)
                && domain.isDielectric(slot)
                && domain.isDielectric(slot - stride)) {
              field[c] +=
                  stencil.relative[d][slot]
                      * (phi[slot - stride] - phi[slot])
                      * perSpacing(slot, d);
            }
          }
        });
    for (Spot spot : spots) {
      int c = spot.inner.cell();
      if (spot.axis == d && spot.inner.owned()) {
        double flux = spot.inner.conductance() * (spot.potential - phi[c]);
        field[c] += (c == spot.slot ? 1 : -1) * flux / permittivity / domain.faceArea(spot.slot, d);
      }
    }
    for (SurfaceFace face : surfaces.buried) {
      if (face.axis == d) {
        field[face.cell] += face.outward * (phi[face.cell] - surfaces.at(face)) / face.gap;
      }
    }
    stencil.inside.forEach(
        c -> field[c] /= 2 * domain.bodies.get(domain.solid[c] - 1).permittivity().orElseThrow());
  }

  private boolean isCoupled(int slot, int d) {
    return (stencil.flags[slot] >> (Domain.COUPLED + d) & 1) != 0;
  }

  private double perSpacing(int slot, int d) {
    return domain.metrics[d].inverseDistance[domain.position(slot, d)];
  }

  private void publish() {
    for (int n = 0; n < spots.size(); n++) {
      SurfaceFace face = faceOfSpot[n];
      if (face != null) {
        surfaces.set(face, spots.get(n).potential);
      }
    }
  }

  /** For each of the faces in turn. */
  private double[] trueAreas() {
    double[] areas = faces.stream().mapToDouble(face -> face.trueArea(domain)).toArray();
    for (List<Integer> ofCell :
        IntStream.range(0, areas.length)
            .boxed()
            .collect(Collectors.groupingBy(n -> faces.get(n).cell))
            .values()) {
      double least =
          LEAST_AREA * ofCell.stream().mapToDouble(n -> faces.get(n).area).average().orElseThrow();
      double missing = Math.max(0, least - ofCell.stream().mapToDouble(n -> areas[n]).sum());
      ofCell.forEach(n -> areas[n] += missing / ofCell.size());
    }
    return areas;
  }

  /** Collective. Fills {@link #area}, and returns that of each spot. */
  private double[] measureSpots() {
    double[] ofFace = trueAreas();
    double[] areas = new double[spots.size()];
    for (int n = 0; n < 2 * domain.dimensions; n++) {
      int axis = n / 2;
      int outward = 2 * (n % 2) - 1;
      double[] ofCell = domain.block.doubles();
      for (int m = 0; m < ofFace.length; m++) {
        SurfaceFace face = faces.get(m);
        if (face.axis == axis && face.outward == outward) {
          ofCell[face.cell] = ofFace[m];
          area[face.cell] += ofFace[m];
        }
      }
      halo.exchange(ofCell);
      for (int m = 0; m < areas.length; m++) {
        Spot spot = spots.get(m);
        if (spot.axis == axis && Integer.signum(spot.inner.cell() - spot.outer.cell()) == outward) {
          areas[m] = ofCell[spot.outer.cell()];
        }
      }
    }
    domain.halo.exchange(area);
    return areas;
  }
}
