package bohm.model;

import bohm.geometry.Point;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The field in teslas of a round coil in free space, with an even current density in its winding.
 * Each layer is a cylindrical sheet of current, whose field is that of Derby and Olbert,
 * "Cylindrical magnets and ideal solenoids" (2010).
 *
 * @param axis of length one. A positive current gives a field along it within the coil
 * @param outerRadius equal to the radius for a thin winding
 * @param length zero for a flat coil or a loop
 */
public record Coil(
    Point centre, Point axis, double radius, double outerRadius, double length, double ampereTurns)
    implements MagneticField {
  private static final double PERMEABILITY = 1.25663706127e-6;

  /** A sheet that is this share of its radius long stands for a loop, to about 10⁻⁹. */
  private static final double SHORTEST = 1e-4;

  /** The field is infinite on a sheet's rim, and jumps across it. A point keeps this far off. */
  private static final double CLEARANCE = 1e-12;

  /** On the unit interval. Each part of a thick winding, of at most twice its radius, gets one. */
  private static final GaussIntegrator LAYERS = new GaussIntegratorFactory().legendre(8, 0, 1);

  @Override
  public boolean at(double x, double y, double z, double[] field) {
    Point offset = new Point(x, y, z).minus(centre);
    double along = offset.dot(axis);
    Point outward = offset.plus(-along, axis);
    double r = outward.length();
    Point own = outerRadius > radius ? winding(along, r) : sheet(radius, along, r);
    Point sum = axis.times(own.x()).plus(r > 0 ? own.y() / r : 0, outward);
    for (int d = 0; d < 3; d++) {
      field[d] = PERMEABILITY * ampereTurns * sum.coordinate(d);
    }
    return true;
  }

  @Override
  public boolean isCostly() {
    return true;
  }

  /** The mean over the layers. A part ends at the point's radius, where the integrand jumps. */
  private Point winding(double along, double r) {
    Point sum = Point.ZERO;
    for (double from = radius, to; from < outerRadius; from = to) {
      to = Math.min(Math.min(2 * from, outerRadius), r > from ? r : outerRadius);
      for (int n = 0; n < LAYERS.getNumberOfPoints(); n++) {
        double share = LAYERS.getWeight(n) * (to - from) / (outerRadius - radius);
        sum = sum.plus(share, sheet(from + LAYERS.getPoint(n) * (to - from), along, r));
      }
    }
    return sum;
  }

  /** The axial and the radial field of a sheet of radius a, over μ₀ and its current. */
  private Point sheet(double a, double along, double r) {
    double whole = Math.max(length, SHORTEST * a);
    double gap = Math.abs(a - r) < CLEARANCE * a ? CLEARANCE * a : a - r;
    double ratio = gap / (a + r);
    double axial = 0;
    double radial = 0;
    for (int sign = -1; sign < 2; sign += 2) {
      double fromEnd = along + 0.5 * sign * whole;
      double farthest = Math.sqrt(fromEnd * fromEnd + (a + r) * (a + r));
      double modulus = Math.sqrt(fromEnd * fromEnd + gap * gap) / farthest;
      axial += sign * fromEnd / farthest * elliptic(modulus, Math.abs(ratio), ratio);
      radial += sign * a / farthest * elliptic(modulus, 1, -1);
    }
    return new Point(axial * a / (a + r), radial, 0).times(1 / (Math.PI * whole));
  }

  /**
   * The integral over a quarter turn of (cos² + s sin²) / ((cos² + q² sin²) √(cos² + k² sin²)), by
   * the arithmetic and geometric means: Bulirsch, "Numerical calculation of elliptic integrals and
   * elliptic functions III" (1969).
   */
  private static double elliptic(double k, double q, double s) {
    double arithmetic = 1;
    double geometric = k;
    double pole = q;
    double ofCos = 1;
    double ofSin = s / q;
    // The means converge quadratically, so the step after this leaves only rounding.
    for (boolean done = false; !done; ) {
      done = !(Math.abs(arithmetic - geometric) > 1e-8 * arithmetic);
      double product = arithmetic * geometric;
      double nextOfCos = ofCos + ofSin / pole;
      ofSin = 2 * (ofSin + ofCos * product / pole);
      ofCos = nextOfCos;
      pole += product / pole;
      arithmetic += geometric;
      geometric = 2 * Math.sqrt(product);
    }
    return 0.5 * Math.PI * (ofSin + ofCos * arithmetic) / (arithmetic * (arithmetic + pole));
  }
}
