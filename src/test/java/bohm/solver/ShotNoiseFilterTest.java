package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.verify.VerificationRun;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShotNoiseFilterTest {
  /** A cell is 500 Debye lengths wide, so one particle has 30 times the charge of the sheath. */
  private static final String SLAB =
      """
      grid.x = { min = 0, max = 0.022, cells = 44 }
      initial.density = '1e20 * (x < 0.02)'
      ionisation.rate = 5e24
      numerics.particles = 16
      time.end = 4e-5
      """;

  /**
   * In Tonks and Langmuir's slab the flux is 0.4871 of the central density times the Bohm speed,
   * and the ions are born 0.144 electron temperatures below the centre on average.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "electrode=[{ name = 'wall', region = 'x > 0.02', potential = 0 }]",
        "electrode=[{ name = 'wall', region = 'x > 0.02', potential = 'floating' }]",
        "dielectric=[{ name = 'wall', region = 'x > 0.02', permittivity = 4 }]"
      })
  void fewParticlesGiveAThinSheathItsTrueFall(String wall) {
    double electronSpeed = Math.sqrt(39.948 / 5.48579909e-4 / (2 * Math.PI));
    VerificationRun run =
        new VerificationRun(Cases.argon(SLAB, "plasma.density=1e20", wall)).finish();
    assertThat(run.figure("surfaces.wall.impact_energy"))
        .isCloseTo(2 * (Math.log(electronSpeed / 0.4871) - 0.144), withinPercentage(5));
  }

  /**
   * Between the pulses the sheath is thinner than a cell. The fluid has no noise, and needs no
   * filter.
   */
  @Test
  void aPulseThatOpensTheSheathFindsNoChargeWaiting() {
    Case input =
        Cases.argon(
"""
grid.x = { min = 0, max = 0.005, cells = 25 }
initial = { density = 1e17, velocity = [2400] }
boundary.x_min = { ions = 'inflow', density = 1e17, velocity = [2400] }
boundary.x_max.potential = '-400 * (t > 3e-6)'
dielectric = [{ name = 'wafer', region = 'x > 0.004', permittivity = 10 }]
time.end = 4e-6
""",
            "plasma.density=1e17",
            "numerics.scheme=muscl");
    String energy = "surfaces.wafer.mean_impact_energy";
    double fluid =
        new VerificationRun(input.with(List.of("numerics.ions=fluid"))).finish().figure(energy);
    assertThat(
            new VerificationRun(
                    input.with(List.of("numerics={ ions = 'particles', particles = 32 }")))
                .finish()
                .figure(energy))
        .isCloseTo(fluid, withinPercentage(5));
  }

  /**
   * Only about two particles land in a period, and a bias that followed them would wander by a
   * tenth of the drive.
   */
  @Test
  @Tag("slow")
  void theBiasOfASymmetricDischargeStaysNearZero() {
    Case input =
        Cases.argon(
"""
grid.x = { min = 0, max = 0.01, cells = 40 }
ionisation.rate = 5e22
boundary.x_min.potential = 0
boundary.x_max = { potential = 'floating', drive = '100 * sin(2*pi*13.56e6*t)' }
numerics.particles = 24
time = { end = 1.6e-5, period = '1/13.56e6' }
""",
            "plasma.density=5e16");
    for (int seed = 0; seed < 2; seed++) {
      assertThat(
              new VerificationRun(input.with(List.of("numerics.seed=" + seed)))
                  .finish()
                  .figure("surfaces.x_max.potential"))
          .isBetween(-4.0, 4.0);
    }
  }
}
