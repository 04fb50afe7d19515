package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.model.Quantity;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloatingSpotsTest {
  private static final String STREAM =
      """
      grid.x = { min = 0, max = 0.01, cells = 64 }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [3000] }
      boundary.x_max.potential = -500
      dielectric = [{ name = 'wall', region = 'x > 0.00807', permittivity = 4 }]
      [steady]
      """;

  /** The flux of 2 eV electrons to a surface, over their density. */
  private static final double THERMAL =
      Math.sqrt(1.602176634e-19 * 2 / (2 * Math.PI * 9.1093837e-31));

  private static final double FLOATING = 2 * Math.log(3000 / THERMAL);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWallFloatsWhateverLiesBehindIt(boolean rays) {
    VerificationRun run = new VerificationRun(Cases.argon(STREAM, "beam=" + rays)).finish();
    assertThat(run.figure("surfaces.wall.potential")).isCloseTo(FLOATING, within(0.01));
  }

  /** The steps of its staircase take unequal shares of the ions, which must not show. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void aSphericalVesselChargesEvenly(boolean rays) {
    VerificationRun run =
        new VerificationRun(
                Cases.argon(
                    """
   grid = { x = { min = 0, max = 0.005, cells = 30 }, r = { min = 0, max = 0.005, cells = 30 } }
   ionisation.rate = 2e21
   dielectric = [{ name = 'vessel', region = 'hypot(x, r) > 0.0043', permittivity = 4 }]
   steady.tolerance = 0.003
   """,
                    "beam=" + rays))
            .finish();
    DescriptiveStatistics charge =
        new DescriptiveStatistics(
            Arrays.stream(run.values(Quantity.SURFACE_CHARGE, 0))
                .filter(value -> value != 0)
                .toArray());
    assertThat(charge.getStandardDeviation()).isLessThan(-charge.getMean() * (rays ? 0.15 : 0.04));
    // All ions that are born land, so their flux is the rate times a third of the radius.
    assertThat(run.figure("surfaces.vessel.potential"))
        .isCloseTo(2 * Math.log(2e21 * 0.0043 / 3 / 1e15 / THERMAL), within(0.03));
  }

  @Test
  @Tag("slow")
  void theWakeSideOfAPlateChargesByTheElectronsAlone() {
    VerificationRun run =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "grid.x.cells=30",
                    "grid.y={ min = 0, max = 0.005, cells = 15 }",
                    "boundary.x_min.velocity=[20000, 0]",
                    "boundary.x_max={ ions = 'absorbing' }",
                    "dielectric.wall.region=abs(x - 0.004) < 0.0007 && y < 0.002",
                    "beam.rays=1000",
                    "steady.tolerance=0.01"))
            .finish();
    // The centres just within its two faces, on the axis of symmetry.
    assertThat(2 * run.potential()[10]).isGreaterThan(-15);
    assertThat(2 * run.potential()[13]).isLessThan(-25);
  }

  /**
   * The beam passes it, as a run in time shows. But the coarse grids' beam does not, and once
   * charged it would draw the plasma into the gap and stay so.
   */
  @Test
  @Tag("slow")
  void aSpacerThatTheSettledBeamMissesStaysUncharged() {
    VerificationRun run =
        new VerificationRun(
                Examples.load(
                    "insulated-source",
                    "steady={}",
                    "grid.x.spacing=1 + abs(x) / (3*mm)",
                    "grid.r.spacing=1 + max(0, r / mm - 2)",
                    "grid.x.cells=48",
                    "grid.r.cells=24",
                    "beam.rays=1500",
                    "steady.tolerance=0.01",
                    "constants.voltage=2000",
                    "dielectric.spacer.region=x >= 2*mm && x <= 5*mm && r > 1.4*mm && r < 3*mm"))
            .finish();
    assertThat(run.figure("surfaces.spacer.charge")).isZero();
    assertThat(run.figure("surfaces.spacer.potential")).isCloseTo(-1577, withinPercentage(1));
  }

  /** A conductor would have one potential, and these two lie half a temperature apart. */
  @Test
  void eachSpotFloatsByTheStreamThatItTakes() {
    VerificationRun run =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "grid.x.cells=24",
                    "grid.y={ min = 0, max = 1, cells = 24 }",
                    "boundary.x_min.velocity=[3000, 0]",
                    "boundary.x_min.density=1e15 * exp(y)",
                    "boundary.x_max.potential=0"))
            .finish();
    double[] potential = run.potential();
    for (int j : new int[] {5, 18}) {
      // The last centre lies within the wall, whose potential rises evenly to zero behind it.
      double surface = 2 * potential[24 * j + 23] * 0.00193 / (0.01 / 48);
      assertThat(surface).isCloseTo(FLOATING + 2 * run.centres(1)[j], within(0.02));
    }
  }

  @Test
  void aFloatingElectrodeThatAWallCoversIsRefused() {
    assertThatThrownBy(
            () ->
                new VerificationRun(Cases.argon(STREAM, "boundary.x_max.potential=floating"))
                    .finish())
        .hasMessageContaining("no ions reach x_max");
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 8})
  void withoutAPlasmaAnInsulatorIsRefusedIfTheBeamStrikesIt(double bore) {
    String line =
        """
   units = 'SI'
   species = [{ name = 'p', mass = 1 }]
   grid = { x = { min = 0, max = 0.02, cells = 10 }, r = { min = 0, max = 0.01, cells = 10 } }
   boundary = { x_min.potential = 0, x_max.potential = -500 }
   emitter = [{ name = 'b', x = 0, current = 1e-6, energy = 5000, y = { emittance = 1e-5, beta = 0.3 } }]
   dielectric = [{ name = 'tube', region = 'x > 0.01 && r > %s*mm', permittivity = 9 }]
   beam.rays = 300
   [steady]
   """;
    VerificationRun run =
        new VerificationRun(Case.parse(line.formatted(bore), "line.toml", List.of())).finish();
    if (bore < 5) {
      assertThatThrownBy(run::results).hasMessageContaining("strikes this insulator");
    } else {
      assertThat(run.figure("surfaces.x_max.current")).isCloseTo(1e-6, within(1e-10));
      assertThat(run.values(Quantity.SURFACE_CHARGE, 0)).containsOnly(0);
    }
  }

  /** At the higher potential, Boltzmann's law alone would put electrons behind the plate. */
  @ParameterizedTest
  @ValueSource(doubles = {-500, -25})
  void aWallThatNothingReachesStaysUncharged(double behind) {
    VerificationRun run =
        new VerificationRun(
                Cases.argon(
                    STREAM,
                    "electrode=[{ name = 'plate', region = 'abs(x - 0.006) < 0.001', potential = -20 }]",
                    "boundary.x_max.potential=" + behind))
            .finish();
    assertThat(run.values(Quantity.SURFACE_CHARGE, 0)).containsOnly(0);
    assertThat(run.figure("surfaces.wall.potential"))
        .isCloseTo(-20 + (behind + 20) * 1.07 / (1.07 + 1.93 / 4), within(1e-3));
  }
}
