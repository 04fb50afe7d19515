package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GasParticlesTest {
  /** A thin stream enters an even field far below the plasma, in a gas of one free path. */
  private static final String TUBE =
"""
gas = { density = 2e20, charge_exchange = 5e-19 }
grid.x = { min = 0, max = 0.01, cells = 10 }
initial.density = 0
boundary.x_min = { ions = 'inflow', density = 1e6, velocity = [3000], potential = -100 }
boundary.x_max = { ions = 'absorbing', potential = -200 }
distribution = [{ name = 'end', surface = 'x_max', start = '2*us' }]
time.end = '12*us'
""";

  /**
   * A cell is 125 free paths wide, a step has two collisions, and the fall over a path is 0.2 eV.
   */
  @Test
  @Tag("slow")
  void ionsLandWithTheFallOverAFreePathEvenInStepsLongerThanThat() {
    VerificationRun run =
        new VerificationRun(
                Cases.argon(
                    TUBE,
                    "gas.density=1e23",
                    "grid.x.cells=4",
                    "numerics.particles=48",
                    "distribution.end.start=16*us",
                    "time.end=70*us"))
            .finish();
    assertThat(run.steps()).isLessThan(2000);
    assertThat(run.figure("distributions.end.mean_energy")).isCloseTo(0.2, withinPercentage(8));
  }

  @Test
  void theFluidInAGasHasNoDistribution() {
    assertThatThrownBy(() -> Cases.argon(TUBE, "numerics.ions=fluid"))
        .hasMessageContainingAll("the spread of energies", "particles");
  }

  @Test
  void aPlaneTellsTheSlowIonsFromTheDirectBeamAsInASteadyRun() {
    VerificationRun run =
        new VerificationRun(Cases.argon(TUBE, "plane=[{ name = 'p', x = 0.008 }]")).finish();
    double current = 1.602e-19 * 1e6 * 3000;
    assertThat(run.figure("planes.p.current"))
        .isCloseTo(current * Math.exp(-0.8), withinPercentage(8));
    assertThat(run.figure("planes.p.charge_exchange.current"))
        .isCloseTo(-current * Math.expm1(-0.8), withinPercentage(8));
    assertThat(run.figure("planes.p.mean_energy")).isCloseTo(81.86, withinPercentage(0.2));
  }

  /**
   * The even cells are about a free path wide. Those that shrink towards the wall resolve its
   * sheath.
   */
  @Test
  @Tag("slow")
  void theErrorCoversTheCollisionsInASheathThatIsThinnerThanACell(@TempDir Path temp)
      throws IOException {
    Case even =
        Cases.argon(
"""
grid.x = { min = 0, max = 0.003, cells = 16 }
initial.density = 1e18
gas = { name = 'argon', pressure = 20 }
boundary.x_max.potential = 0
distribution = [{ name = 'wall', surface = 'x_max', start = 1e-6 }]
time.end = 3e-6
""",
            "plasma.density=1e18");
    VerificationRun fine =
        new VerificationRun(
                even.with(
                    List.of("grid.x={ min = 0, max = 0.003, cells = 48, spacing = '0.0032 - x' }")))
            .finish();
    Path file = Files.writeString(temp.resolve("in.toml"), even.resolved());
    assertThat(Cli.run("run", file, "--output", temp.resolve("out")).expect(0).err())
        .contains("wider than the sheath");
    RunResults run = RunResults.of(temp.resolve("out"));
    for (String name : List.of("distributions.wall.mean_energy", "distributions.wall.energy_05")) {
      assertThat(run.get(name))
          .as(name)
          .isCloseTo(fine.figure(name), within(run.gridError(name).orElseThrow()));
    }
  }
}
