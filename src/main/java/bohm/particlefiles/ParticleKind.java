package bohm.particlefiles;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * A species, as a file or a case names it.
 *
 * @param restEnergy in electronvolts
 * @param charge in elementary charges
 */
public record ParticleKind(String name, double restEnergy, double charge) {
  /** The species that openPMD-beamphysics knows by name, with its masses for them. */
  public static final List<ParticleKind> KNOWN =
      List.of(
          new ParticleKind("electron", 510_998.950_69, -1),
          new ParticleKind("proton", 938_272_089.43, 1),
          new ParticleKind("H-", 939_294_087.33, -1),
          new ParticleKind("H2+", 1_877_055_177.81, 1));

  static final double LIGHT_SPEED = 299_792_458;

  /** The rest energy of 1 u. */
  static final double ATOMIC_MASS = 931_494_102.42;

  /** A file's mass may differ by this share from the case's, as a proton's does from 1 u. */
  private static final double SAME_MASS = 0.015;

  /** Within one file, masses that differ by more than this share are different isotopes. */
  private static final double SAME_ISOTOPE = 1e-3;

  static Optional<ParticleKind> known(String name) {
    return KNOWN.stream().filter(kind -> kind.name.equalsIgnoreCase(name)).findFirst();
  }

  boolean fits(double otherRestEnergy, double otherCharge) {
    return Math.abs(otherRestEnergy / restEnergy - 1) < SAME_MASS
        && Math.abs(otherCharge / charge - 1) < 1e-3;
  }

  /** Those of some particles that are of this species. Of several isotopes it is the nearest. */
  int[] among(int[] particles, IntToDoubleFunction restEnergies, IntToDoubleFunction charges) {
    int[] fitting =
        Arrays.stream(particles)
            .filter(n -> fits(restEnergies.applyAsDouble(n), charges.applyAsDouble(n)))
            .toArray();
    IntToDoubleFunction off = n -> Math.abs(restEnergies.applyAsDouble(n) / restEnergy - 1);
    double least = Arrays.stream(fitting).mapToDouble(off).min().orElse(0);
    return Arrays.stream(fitting)
        .filter(n -> off.applyAsDouble(n) < least + SAME_ISOTOPE)
        .toArray();
  }

  /** The kinetic energy at a momentum, in eV and eV/c. */
  static double energy(double momentum, double restEnergy) {
    return momentum * momentum / (StrictMath.hypot(momentum, restEnergy) + restEnergy);
  }
}
