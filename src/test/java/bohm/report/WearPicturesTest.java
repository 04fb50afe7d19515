package bohm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.io.RunDirectory;
import bohm.io.SnapshotFile;
import bohm.model.Problem;
import bohm.solver.Cases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WearPicturesTest {
  private static final String CASE =
      """
      units = "SI"
      plasma = { electron_temperature = 1, ion_mass = 1, potential = 1000 }
      grid.x = { min = 0, max = 8, cells = 8 }
      grid.y = { min = 0, max = 8, cells = 16 }
      grid.z = { min = 0, max = 4, cells = 8 }
      boundary.x_min = { ions = "inflow", current_density = "1e-12 * (y < 4)", energy = 1000, potential = 0 }
      boundary.x_max = { ions = "absorbing" }
      steady = {}
      beam.rays = 1024
      [[electrode]]
      name = "plate"
      region = "x > 3 && x < 6 && hypot(y, z) > 1.7"
      potential = 0
      sputter = { yield = 1, mass = 96, density = 1e4 }
      """;

  @Test
  @Tag("slow")
  void aFaceShowsWhereTheBeamStrikesWithinItsTrueOutline(@TempDir Path temp) throws IOException {
    Path output = temp.resolve("out");
    assertThat(
            Cli.run(
                    "run",
                    Files.writeString(temp.resolve("in.toml"), CASE),
                    "--output",
                    output,
                    "--ranks",
                    2)
                .expect(0)
                .out())
        .contains("peak erosion rate");
    RunDirectory directory = new RunDirectory(output);
    try (SnapshotFile file = new SnapshotFile(directory.snapshots().values().iterator().next())) {
      List<ElectrodeFace> faces =
          ElectrodeFace.read(file, directory.readCase().problem(), "power_density");
      assertThat(faces.get(0).at(2.7, 3)).isCloseTo(1e-9, withinPercentage(1));
      assertThat(faces.get(0).at(6, 3)).isZero();
      assertThat(faces.get(0).at(1.69, 0.1)).isNaN();
      assertThat(faces.get(0).at(1.71, 0.1)).isPositive();
      assertThat(faces.get(1).at(2.7, 3)).isZero();
    }
    assertThat(new RunPictures(directory).report())
        .contains("Erosion rate, plate from upstream", "Power density on the electrodes");
  }

  @Test
  void anElectrodeCoversThePixelsOfItsTrueShape() {
    Problem problem =
        Cases.box(
                "6x6",
                "electrode=[{ name = 'disc', region = 'hypot(x - 0.5, y - 0.5) < 0.3', potential = 0 }]")
            .problem();
    byte[][] mask =
        new CutPlane(problem.grid(), View.of(problem), 2, 0).mask(problem.electrodes(), 200, 200);
    for (int pixel = 0; pixel < 200 * 200; pixel++) {
      double radius = Math.hypot(pixel % 200 - 99.5, Math.floorDiv(pixel, 200) - 99.5);
      if (Math.abs(radius - 60) > 1) {
        assertThat((int) mask[pixel / 200][pixel % 200]).isEqualTo(radius < 60 ? 1 : 0);
      }
    }
  }
}
