package bohm.field;

import bohm.elliptic.Contacts;
import bohm.geometry.SurfaceFace;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The charge that the field ends on at each conductor, by Gauss's law on the contacts of Poisson's
 * equation, and the capacitances that say how it changes. Arrays go by a surface's number, and
 * every method is collective.
 */
public final class InducedCharges {
  private final World world;
  private final PotentialSolver solver;
  private final Contacts contacts;
  private final int[] owners;
  private final int surfaces;
  private final Optional<Dielectrics> dielectrics;

  /** Takes the number of the problem's surfaces. */
  public InducedCharges(World world, ElectricField field, PotentialSolver solver, int surfaces) {
    this.world = world;
    this.solver = solver;
    this.surfaces = surfaces;
    contacts = field.surfaces.contacts;
    dielectrics = field.dielectrics;
    owners = field.surfaces.surfacesOfContacts();
  }

  /** The charges under a potential. */
  public double[] under(double[] phi) {
    return sums(n -> contacts.potential(n) - phi[contacts.cell(n)]);
  }

  /** The charge that each dielectric has kept. */
  public double[] onDielectrics() {
    Reduction sums = new Reduction(surfaces, 0);
    for (SurfaceFace face : dielectrics.map(own -> own.faces).orElse(List.of())) {
      sums.add(face.surface, face.ownsCell ? dielectrics.orElseThrow().charge(face) : 0);
    }
    return dielectrics.isPresent() ? sums.sums(world) : new double[surfaces];
  }

  /** Each conductor's capacitance to the cells beside it, which bounds all its others. */
  public double[] nearestCapacitances() {
    return sums(n -> 1);
  }

  /**
   * The change of each charge as one surface rises by a unit. The ions stay where they are, and the
   * electrons follow.
   */
  public double[] capacitancesTo(int surface, double[] phi) {
    IntToDoubleFunction rise = n -> owners[n] == surface ? 1 : 0;
    double[] response = solver.newton.respond(phi, rise, 0);
    return sums(n -> rise.applyAsDouble(n) - response[contacts.cell(n)]);
  }

  /** The same as all conductors rise together, or as the plasma falls. */
  public double[] capacitancesToPlasma(double[] phi) {
    double[] response = solver.newton.respond(phi, n -> 0, 1);
    return sums(n -> response[contacts.cell(n)]);
  }

  private double[] sums(IntToDoubleFunction drop) {
    Reduction sums = new Reduction(surfaces, 0);
    for (int n = 0; n < owners.length; n++) {
      sums.add(owners[n], contacts.conductance(n) * drop.applyAsDouble(n));
    }
    return sums.sums(world);
  }
}
