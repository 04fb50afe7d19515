package bohm.model;

import java.util.Optional;

/**
 * How an ion collides with the gas, whose atoms are as heavy as itself.
 *
 * @param exchange for charge exchange, after which the ion has the atom's velocity
 * @param elastic for scattering that is isotropic in the centre of mass
 * @param stopping that of a charge exchange which would take as much momentum and energy as both
 *     kinds do. On average, an elastic collision takes half of each
 */
public record CrossSections(
    CrossSectionCurve exchange, Optional<CrossSectionCurve> elastic, CrossSectionCurve stopping) {
  public CrossSections(CrossSectionCurve exchange, Optional<CrossSectionCurve> elastic) {
    this(exchange, elastic, elastic.map(curve -> exchange.plus(0.5, curve)).orElse(exchange));
  }
}
