package bohm.plasma;

import bohm.beam.IonMoments;
import bohm.beam.SurfaceLoad;
import bohm.elliptic.Scratch;
import bohm.fluid.Mixture;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.grid.Spans;
import bohm.model.Quantity;
import bohm.parallel.Reduction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Reads quantities off a plasma, in arrays that it borrows until it is closed. */
public final class CellValues implements AutoCloseable {
  private final Plasma plasma;
  private final Domain domain;
  private final Mixture ions;
  private final IntToDoubleFunction density;
  private final Optional<? extends IonMoments> rays;
  private final double[] phi;
  private final Scratch.Loan loan;
  private Consumer<double[]> dose = values -> {};

  /**
   * Borrows the arrays.
   *
   * @param density the ions', which may be other than the fluid's
   * @param rays what rays or particles give, in place of the fluid's velocity, species and landing
   *     currents
   */
  public CellValues(
      Plasma plasma, IntToDoubleFunction density, Optional<? extends IonMoments> rays) {
    this.density = density;
    this.rays = rays;
    this.plasma = plasma;
    domain = plasma.domain;
    ions = plasma.ions;
    phi = plasma.field.potential();
    loan = plasma.field.scratch.lend();
  }

  /** These values, with a collective call that writes the dose into an array of zeros. */
  public CellValues withDose(Consumer<double[]> filling) {
    dose = filling;
    return this;
  }

  /** Those of the fluid alone. */
  public static CellValues ofFluid(Plasma plasma) {
    return new CellValues(plasma, plasma.ions::density, Optional.empty());
  }

  /**
   * The magnitude of one species' charge density. Positive supplied ions share the whole between
   * them.
   */
  public double[] density(int species) {
    if (plasma.problem.composition().species().stream()
        .anyMatch(one -> one.charge() < 0 || one.share() == 0)) {
      return inPlasma(c -> part(species, c));
    }
    return inPlasma(
        c -> {
          double own = part(species, c);
          double all = 0;
          for (int n = 0; n < plasma.problem.composition().species().size(); n++) {
            all += part(n, c);
          }
          return density.applyAsDouble(c)
              * (all > 0 ? own / all : plasma.problem.composition().species().get(species).share());
        });
  }

  /** The magnitude of one background's charge density, by its place in the composition. */
  public double[] backgroundDensity(int background) {
    return inPlasma(c -> plasma.field.background.density(background, c, phi[c]));
  }

  private double part(int species, int c) {
    return rays.isPresent()
        ? rays.get().density(species)[c]
        : species >= ions.fluids.size() ? 0 : ions.fluids.get(species).state.density[c];
  }

  /**
   * A quantity at the centres of the owned cells; for a vector, component d. The array must not be
   * changed, and holds until the next call. Only the dose is collective.
   */
  public double[] values(Quantity quantity, int d) {
    return switch (quantity) {
      case ION_DENSITY -> inPlasma(density);
      case ELECTRON_DENSITY -> inPlasma(c -> plasma.field.background.electrons(c, phi[c]));
      case POTENTIAL -> potential();
      case VELOCITY ->
          rays.map(flow -> filled(values -> domain.cells.copy(flow.velocity(d), values)))
              .orElseGet(() -> inPlasma(c -> ions.velocity(c, d)));
      case ELECTRIC_FIELD -> plasma.field.component(phi, d, loan.first());
      case SURFACE_CURRENT_DENSITY ->
          rays.isPresent() ? landed(rays.get().landed()) : landed(ions::outwardFlux);
      case EXCHANGE_CURRENT_DENSITY ->
          rays.filter(flow -> flow.exchanged().length > 0)
              .map(flow -> landed(flow.exchanged()))
              .orElseGet(() -> inPlasma(c -> 0));
      case POWER_DENSITY ->
          rays.isPresent() ? loads(SurfaceLoad::powerDensity) : landed(this::fluidPower);
      case EROSION_RATE -> loads(SurfaceLoad::erosionRate);
      case SURFACE_CHARGE ->
          filled(values -> plasma.field.dielectrics.ifPresent(own -> own.chargeByArea(values)));
      case DOSE -> filled(dose);
      case SOLID -> filled(values -> Arrays.setAll(values, c -> domain.solid[c]));
    };
  }

  /**
   * Collective. For each point in turn, the density, potential and velocity components of its cell.
   */
  public double[] probe(List<Point> points) {
    int stride = 2 + domain.dimensions;
    Reduction found = new Reduction(stride * points.size(), 0);
    for (int p = 0; p < points.size(); p++) {
      int c = domain.ownedCellAt(points.get(p));
      if (c >= 0 && domain.has(c, Domain.FLUID)) {
        found.add(stride * p, density.applyAsDouble(c));
        found.add(stride * p + 1, phi[c] + plasma.referencePotential());
        for (int d = 0; d < domain.dimensions; d++) {
          found.add(stride * p + 2 + d, velocity(c, d));
        }
      }
    }
    return points.isEmpty() ? new double[0] : found.sums(domain.world);
  }

  @Override
  public void close() {
    loan.close();
  }

  private double velocity(int c, int d) {
    return rays.isEmpty() ? ions.velocity(c, d) : rays.get().velocityIn(c, d);
  }

  private double[] inPlasma(IntToDoubleFunction value) {
    return filled(values -> domain.cells.forEach(c -> values[c] = value.applyAsDouble(c)));
  }

  /** What a call writes into an array of zeros. */
  private double[] filled(Consumer<double[]> filling) {
    Arrays.fill(loan.first(), 0);
    filling.accept(loan.first());
    return loan.first();
  }

  /** A solid cell shows its electrode's potential, or zero if that has none. */
  private double[] potential() {
    double[] values = loan.first();
    double reference = plasma.referencePotential();
    Arrays.setAll(values, c -> phi[c] + reference);
    new Spans(domain.block, domain.block.box(), domain::isElectrode)
        .forEach(
            c -> {
              int surface = 2 * domain.dimensions + domain.solid[c] - 1;
              double inside = plasma.field.surfaces.of(surface, domain.centre(c), plasma.time());
              values[c] = (Double.isFinite(inside) ? inside : 0) + reference;
            });
    return values;
  }

  /** A cell beside two surfaces shows the higher load. */
  private double[] loads(ToDoubleFunction<SurfaceLoad> value) {
    double[] values = loan.first();
    Arrays.fill(values, 0);
    for (SurfaceLoad load : rays.map(IonMoments::loads).orElse(List.of())) {
      values[load.cell()] = Math.max(values[load.cell()], value.applyAsDouble(load));
    }
    return values;
  }

  private double fluidPower(SurfaceFace face) {
    return ions.fluids.stream()
        .mapToDouble(fluid -> fluid.currents.powerDensity(plasma.field, face))
        .sum();
  }

  private double[] landed(ToDoubleFunction<SurfaceFace> flux) {
    double[] currents = loan.first();
    Arrays.fill(currents, 0);
    for (SurfaceFace face : ions.faces) {
      currents[face.cell] += face.ownsCell ? face.area * flux.applyAsDouble(face) : 0;
    }
    return landed(currents);
  }

  /**
   * The density of the currents that land beside each cell. A step of a staircase stands for a
   * slanted surface, whose area is that of its diagonal.
   */
  private double[] landed(double[] currents) {
    double[] squaredArea = loan.second();
    Arrays.fill(squaredArea, 0);
    for (SurfaceFace face : ions.faces) {
      squaredArea[face.cell] += face.area * face.area;
    }
    double[] values = loan.first();
    for (int c = 0; c < values.length; c++) {
      values[c] = squaredArea[c] > 0 ? currents[c] / Math.sqrt(squaredArea[c]) : 0;
    }
    return values;
  }
}
