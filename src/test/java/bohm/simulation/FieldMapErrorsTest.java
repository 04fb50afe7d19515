package bohm.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.RunResults;
import bohm.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One solenoid on a fine lattice stands for the truth, beside worse maps of it. */
class FieldMapErrorsTest {
  private static final String LINE =
      """
      units = 'SI'
      steady = {}
      beam.rays = 300
      species = [{ name = 'p', mass = 1 }]
      grid = { x = { min = 0, max = 0.6, cells = 60 }, r = { min = 0, max = 0.02, cells = 8 } }
      boundary = { r_max.potential = 0, x_max.ions = 'absorbing' }
      emitter = [{ name = 's', x = 0, current = 1e-9, energy = 3e4, radius = 0.008, temperature = 0.1 }]
      plane = [{ name = 'before', x = 0.1 }, { name = 'exit', x = 0.59 }]
      magnetic = { file = 'map.csv', outside = 'zero' }
      """;

  @TempDir Path temp;

  /** A Gaussian field on the axis, with the radial one that closes its flux. */
  private RunResults run(String name, int last, int spacing) throws IOException {
    StringBuilder rows = new StringBuilder("x [mm], r [mm], Bx [T], Br [T]\n");
    for (int x = 0; x <= last; x += spacing) {
      double field = onAxis(x);
      rows.append(
          "%s, 0, %s, 0\n%s, 20, %s, %s\n"
              .formatted(x, field, x, field, 20 * field * (x - 250) / 3600));
    }
    return run(name, rows);
  }

  private RunResults run(String name, CharSequence rows) throws IOException {
    Files.writeString(temp.resolve("map.csv"), rows);
    Cli.run("run", Files.writeString(temp.resolve("in.toml"), LINE), "--output", temp.resolve(name))
        .expect(0);
    return RunResults.of(temp.resolve(name));
  }

  @ParameterizedTest
  @CsvSource({"600, 30, rms_size", "320, 2, emittance"})
  void theErrorCoversACoarseMapAndOneThatBreaksOff(int last, int spacing, String figure)
      throws IOException {
    String name = "planes.exit.y." + figure;
    RunResults truth = run("fine", 600, 2);
    RunResults run = run("worse", last, spacing);
    double miss = Math.abs(run.get(name) - truth.get(name));
    assertThat(truth.gridError(name).orElseThrow()).isLessThan(miss);
    assertThat(run.gridError(name).orElseThrow()).isBetween(miss, 10 * miss);
  }

  @Test
  void aPlaneBeforeTheBreakKeepsItsError() throws IOException {
    RunResults run = run("cut", 320, 2);
    String size = "planes.before.y.rms_size";
    assertThat(run.gridError(size).orElseThrow()).isLessThan(0.01 * run.get(size));
  }

  @Test
  void aCoarseTableOfTheAxisIsCoveredAndAFineRoundedOneIsRead() throws IOException {
    String size = "planes.exit.y.rms_size";
    double truth = runOnAxis("exact", 10, 1e-6).get(size);
    RunResults coarse = runOnAxis("coarse", 60, 1e-6);
    assertThat(coarse.get(size)).isCloseTo(truth, within(coarse.gridError(size).orElseThrow()));
    RunResults rounded = runOnAxis("rounded", 1, 1);
    assertThat(rounded.get(size)).isCloseTo(truth, within(rounded.gridError(size).orElseThrow()));
  }

  private RunResults runOnAxis(String name, int spacing, double digit) throws IOException {
    StringBuilder rows = new StringBuilder("x [mm], Bx [mT]\n");
    for (int x = 0; x <= 600; x += spacing) {
      rows.append("%s, %s\n".formatted(x, digit * Math.rint(1000 * onAxis(x) / digit)));
    }
    return run(name, rows);
  }

  private static double onAxis(int x) {
    return 0.3 * Math.exp(-Math.pow((x - 250) / 60.0, 2));
  }
}
