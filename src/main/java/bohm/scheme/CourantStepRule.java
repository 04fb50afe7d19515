package bohm.scheme;

import bohm.field.ElectricField;
import bohm.fluid.Fluid;
import bohm.fluid.IonSurfaces;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.geometry.SurfaceFace;
import java.util.Arrays;

/**
 * The step {@code cfl / max sum_d (|u_d| + 1 + sqrt(|d phi|_d)) / h_d}, for flow, sound and free
 * fall over a cell. The Debye length has no part in it.
 */
final class CourantStepRule extends StepRule {
  private final SurfaceFace[] faces;
  private final IonSurfaces surfaces;
  private final double longest;
  private final double cfl;

  CourantStepRule(Fluid fluid, double longest) {
    super(fluid);
    // With no ions anywhere, a step is as long as sound takes to cross the widest cells.
    this.longest =
        Math.min(
            longest,
            numerics.cfl()
                / domain.grid.axes().stream().mapToDouble(axis -> 1 / axis.largestWidth()).sum());
    surfaces = fluid.surfaces;
    faces =
        Arrays.stream(surfaces.faces()).filter(face -> face.ownsCell).toArray(SurfaceFace[]::new);
    cfl = numerics.cfl();
  }

  @Override
  double[] rates(Strip strip, double[] potential) {
    double[] rates = strip.filled(0);
    for (int d = 0; d < domain.dimensions; d++) {
      rates =
          strip.plusCrossings(
              rates, d, 1 / cfl, state.velocity[d], state.upperVelocity(d), potential);
    }
    return rates;
  }

  /** Raises a cell's rate by as much as its surface face's speed and drop exceed its inner ones. */
  @Override
  double otherRate(ElectricField field, double[] innerRates) {
    double largest = 1 / longest;
    otherCell = -1;
    double[] phi = field.potential();
    for (SurfaceFace face : faces) {
      boolean empty = state.density[face.cell] <= state.vacuumDensity;
      if (empty && surfaces.outwardVelocity(face) >= 0) {
        continue;
      }
      int stride = domain.block.stride(face.axis);
      double[] u = state.velocity[face.axis];
      double speed =
          Math.max(Math.abs(u[face.cell]), Math.abs(u[face.cell + state.upperVelocity(face.axis)]));
      boolean open = domain.has(face.slot - face.outward * stride, Domain.OPEN + face.axis);
      double drop = open ? Math.abs(phi[face.cell] - phi[face.cell - face.outward * stride]) : 0;
      double excess =
          Math.max(0, Math.abs(surfaces.outwardVelocity(face)) - speed)
              + Math.max(
                  0,
                  Math.sqrt(Math.abs(field.surfaces.outwardField(face, phi)) * face.width)
                      - Math.sqrt(drop));
      double rate =
          (empty ? rates(domain.strip.select(face.cell), phi)[0] : innerRates[face.cell])
              + excess / (face.width * cfl);
      otherCell = rate > largest ? face.cell : otherCell;
      largest = Math.max(largest, rate);
    }
    return largest;
  }
}
