package bohm.field;

import bohm.elliptic.BackgroundCharge;
import bohm.elliptic.Scratch;
import bohm.elliptic.Stencil;
import bohm.elliptic.SurfaceCharges;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.geometry.SurfaceFace;
import bohm.grid.Block;
import bohm.grid.Halo;
import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.model.Background;
import bohm.model.Composition;
import bohm.model.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The potential on one block and on its surfaces, whose gradient accelerates the fluids and the
 * rays.
 */
public final class ElectricField {
  public final SurfacePotentials surfaces;
  public final Stencil stencil;
  public final BackgroundCharge background;
  public final Scratch scratch;
  public final Optional<Dielectrics> dielectrics;

  /** The owned cells that have a potential: those of the plasma and of the dielectrics. */
  public final Spans cells;

  private final Domain domain;
  private final Halo halo;
  double[] present;

  /** Collective. */
  public ElectricField(Domain domain, Problem problem, List<SurfaceFace> faces) {
    // Only a case with rays has sharp edges, since the fluid sees electrodes as staircases.
    this(domain, problem, faces, problem.beam().isPresent() ? WedgeFinder.find(domain) : List.of());
  }

  /** For a part of another field's grid, with the sharp edges that were found there. */
  public ElectricField(Domain part, Problem problem, List<SurfaceFace> faces, ElectricField whole) {
    this(part, problem, faces, whole.surfaces.edges.wedges);
  }

  private ElectricField(
      Domain domain, Problem problem, List<SurfaceFace> faces, List<Wedge> wedges) {
    this.domain = domain;
    Block block = domain.block;
    surfaces = new SurfacePotentials(domain, problem, faces, wedges);
    present = block.doubles();
    scratch = new Scratch(block);
    Composition composition = problem.composition();
    background =
        new BackgroundCharge(
            composition.backgrounds().stream().map(Background::law).toList(),
            composition.hasPlasma(),
            block.size());
    halo =
        Halo.ofFaces(domain.world, domain.partition, block, d -> domain.grid.axis(d).isPeriodic());
    dielectrics =
        problem.hasDielectrics()
            ? Optional.of(new Dielectrics(domain, problem, surfaces, background, halo))
            : Optional.empty();
    cells = dielectrics.map(own -> own.stencil.cells).orElse(domain.cells);
    Stencil.Parts vacuum =
        new Stencil.Parts(
            domain.grid,
            block,
            surfaces.contacts,
            problem.debyeLength() * problem.debyeLength(),
            domain.flags,
            Domain.COUPLED,
            new double[0][],
            new SurfaceCharges(List.of()));
    stencil = new Stencil(dielectrics.map(own -> own.parts(surfaces.contacts)).orElse(vacuum));
  }

  /** The present potential, with one layer of ghosts. A step puts another array in its place. */
  public double[] potential() {
    return present;
  }

  /** Collective. Fills the ghosts of the present potential. */
  public void exchange() {
    halo.exchange(present);
  }

  /** The potential on a surface face: the given one, or else that of the cell beside it. */
  public double on(SurfaceFace face) {
    return surfaces.isGiven(face) ? surfaces.at(face) : potential()[face.cell];
  }

  /** One component of {@code -grad phi}, as the mean of that on a cell's two faces. */
  public double[] component(double[] phi, int d, double[] field) {
    Arrays.fill(field, 0);
    Metrics along = domain.metrics[d];
    for (int span = 0; span < domain.cells.count(); span++) {
      Strip strip = domain.strip.select(domain.cells, span);
      double[] row = strip.own(phi);
      double[] below = strip.beside(phi, d, -1, Domain.COUPLED);
      double[] above = strip.beside(phi, d, 1, Domain.COUPLED);
      double[] lower = strip.metric(along.inverseDistance, d, 0);
      double[] upper = strip.metric(along.inverseDistance, d, 1);
      for (int i = 0; i < strip.count; i++) {
        row[i] = 0.5 * ((below[i] - row[i]) * lower[i] + (row[i] - above[i]) * upper[i]);
      }
      strip.store(row, field);
    }
    for (SurfaceFace face : surfaces.faces) {
      if (face.axis == d && face.ownsCell) {
        field[face.cell] += 0.5 * face.outward * surfaces.wholeField(face, phi);
      }
    }
    dielectrics.ifPresent(own -> own.component(phi, d, field));
    return field;
  }
}
