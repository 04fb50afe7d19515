package bohm.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.solver.Cases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeldPlasmaTest {
  private static final String SLAB =
      """
      grid.x = { min = 0, max = 0.02, cells = 64 }
      ionisation.rate = 1e20
      boundary = { x_min.potential = -6, x_max.potential = -6 }
      steady = {}
      """;

  @TempDir Path temp;

  private Cli.Ended run(String... overrides) throws IOException {
    Path file = Files.writeString(temp.resolve("in.toml"), Cases.argon(SLAB, overrides).resolved());
    return Cli.run("run", file, "--force", "--output", temp.resolve("out"));
  }

  /**
   * Each wall takes half the ions that are born, and the electrons' thermal flux at its potential.
   */
  @Test
  void aSteadyPlasmaWhoseWallsTakeTooManyElectronsIsRefusedOrHasItsRiseInTheError()
      throws IOException {
    double thermalSpeed = Math.sqrt(2 * 1.602176634e-19 / (2 * Math.PI * 9.1093837e-31));
    double rise = 2 * Math.log(1e15 * thermalSpeed * Math.exp(-6 / 2.0) / (1e20 * 0.01));
    Matcher cure = Pattern.compile("set it to about ([0-9.]+) V").matcher(run().expect(1).err());
    assertThat(cure.find()).isTrue();
    assertThat(Double.parseDouble(cure.group(1))).isCloseTo(rise, withinPercentage(1));
    run("plasma.potential=" + rise).expect(0);

    double wall = -6 - rise + 0.3;
    run("boundary={ x_min.potential = %s, x_max.potential = %s }".formatted(wall, wall)).expect(0);
    assertThat(
            RunResults.of(temp.resolve("out")).gridError("surfaces.x_max.potential").orElseThrow())
        .isBetween(0.3, 0.6);
  }
}
