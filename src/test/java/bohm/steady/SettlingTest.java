package bohm.steady;

import static bohm.solver.Cases.finished;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases that an iteration finds hard, on the defaults. */
class SettlingTest {
  private static final String PIPE =
      """
      units = 'SI'
      constants.zero = 0
      constants.lens = 600
      grid.x = { min = 0, max = '120*mm', cells = 96 }
      grid.r = { min = 0, max = '15*mm', cells = 16 }
      species = [{ name = 'Ar', mass = 40 }]
      plane = [{ name = 'exit', x = '119*mm' }]
      beam = { temperature = 0.5, rays = 2000 }
      [boundary]
      x_min = { ions = 'inflow', current_density = 'if(r < 4*mm, 0.3, 0)', energy = 1000, potential = 'zero' }
      x_max = { ions = 'absorbing', potential = 'zero' }
      r_max = { ions = 'absorbing' }
      [[electrode]]
      name = 'pipe'
      region = 'r > 10*mm && (x < 30*mm || x > 80*mm)'
      potential = 'zero'
      [[electrode]]
      name = 'lens'
      region = 'r > 10*mm && x > 35*mm && x < 75*mm'
      potential = 'zero + lens'
      [steady]
      """;

  private static final String PLASMA =
      """
      units = 'SI'
      plasma = { electron_temperature = 4, density = 2e16 }
      species = [{ name = 'He', mass = 4, share = 1 }]
      grid.x = { min = 0, max = '2*mm', cells = 64 }
      boundary.x_min = { ions = 'inflow', current_density = 40, energy = 8, potential = 0 }
      boundary.x_max = { ions = 'absorbing', potential = -60 }
      plane = [{ name = 'exit', x = '1.6*mm' }]
      [steady]
      """;

  @TempDir Path temp;

  /** A Debye length spans 50 cells. All that enters must land, with its energy and its fall. */
  @Test
  void aSheathOnAVeryFineGridSettles() {
    VerificationRun run =
        finished(
            """
            units = 'SI'
            plasma = { electron_temperature = 4, ion_mass = 40 }
            grid.x = { min = 0, max = '1*mm', cells = 1200 }
            boundary.x_min = { ions = 'inflow', current_density = 100, energy = 2.4 }
            boundary.x_max = { ions = 'absorbing', potential = -20 }
            [steady]
            """);
    assertThat(run.figure("surfaces.x_max.current")).isCloseTo(100, withinPercentage(0.1));
    assertThat(run.figure("surfaces.x_max.impact_energy")).isCloseTo(22.4, withinPercentage(0.1));
  }

  /** The emitter's ions are like the inflow's, so only their sum can matter. */
  @Test
  void anEmittersChargeInAPlasmaCountsAsAnInflowsDoes() {
    String energy = "planes.exit.mean_energy";
    double alone = finished(PLASMA).figure(energy);
    double inflow = finished(PLASMA, "boundary.x_min.current_density=60").figure(energy);
    double emitter =
        finished(
                PLASMA,
                "emitter=[{ name = 'more', species = 'He', x = 0, current = 20, energy = 8 }]")
            .figure(energy);
    assertThat(Math.abs(emitter - inflow)).isLessThan(0.03 * Math.abs(alone - inflow));
  }

  @Test
  void theBeamDoesNotDependOnWhereZeroVoltsLies() {
    VerificationRun grounded = finished(PIPE);
    for (String zero : List.of("-300", "5000")) {
      VerificationRun raised = finished(PIPE, "constants.zero=" + zero);
      for (String figure : List.of("planes.exit.y.rms_size", "planes.exit.y.rms_angle")) {
        assertThat(raised.figure(figure))
            .isCloseTo(grounded.figure(figure), withinPercentage(0.02));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1030, 1200, 2000, 1e4, 1e6})
  void aLensOfAnyHeightAboveTheBeamTurnsItBack(double lens) {
    VerificationRun run = finished(PIPE, "constants.lens=" + lens);
    assertThat(run.figure("surfaces.x_max.current")).isZero();
    assertThat(run.figure("surfaces.x_min.impact_energy")).isCloseTo(1000, withinPercentage(1));
  }

  /** One ray, and three in the plane z = 2 mm. They fly straight. */
  @ParameterizedTest
  @CsvSource({"1, 2.5", "3, 3.5"})
  void aBeamWithoutWidthSettles(int rays, double mean) throws IOException {
    StringBuilder table = new StringBuilder("y z y_angle z_angle energy\n");
    for (int n = 1; n <= rays; n++) {
      table.append(n).append("e-3 2e-3 3e-3 0 30000\n");
    }
    Files.writeString(temp.resolve("rays.txt"), table);
    Path file =
        Files.writeString(
            temp.resolve("flat.toml"),
            """
            units = 'SI'
            grid.x = { min = 0, max = 0.5, cells = 32 }
            grid.y = { min = -0.03, max = 0.03, cells = 8 }
            grid.z = { min = -0.03, max = 0.03, cells = 8 }
            species = [{ name = 'p', mass = 1 }]
            emitter = [{ name = 'in', x = 0, file = 'rays.txt', current = 1e-9 }]
            boundary.x_min.ions = 'absorbing'
            boundary.x_max.ions = 'absorbing'
            boundary.y_min.potential = 0
            boundary.y_max.potential = 0
            plane = [{ name = 'end', x = 0.5 }]
            [steady]
            """);
    VerificationRun run = new VerificationRun(Case.read(file, List.of())).finish();
    assertThat(run.figure("planes.end.y.mean")).isCloseTo(mean * 1e-3, within(1e-6));
    assertThat(run.figure("planes.end.z.mean")).isCloseTo(2e-3, within(1e-6));
  }
}
