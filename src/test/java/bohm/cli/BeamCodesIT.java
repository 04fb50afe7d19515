package bohm.cli;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bohm's output in openPMD's own readers, from the Python that BOHM_OPENPMD_PYTHON names. */
class BeamCodesIT {
  private static final String PYTHON =
      System.getenv().getOrDefault("BOHM_OPENPMD_PYTHON", "python3");

  /** A warm beam that is not round on a Cartesian grid, so that a swap of axes would show. */
  private static final String DRIFT =
      """
      units = 'SI'
      plasma = { electron_temperature = 5, ion_mass = 1, potential = 2000 }
      grid.x = { min = 0, max = 0.1, cells = 32 }
      boundary.x_min = { ions = 'inflow', current_density = 1e-3, energy = 1000, potential = 0 }
      boundary.x_max = { ions = 'absorbing', potential = -500 }
      steady = {}
      beam = { rays = 2000, temperature = 0.2 }
      plane = [{ name = 'exit', x = 0.09 }]
      """;

  @TempDir Path temp;

  private Path run(String grid, String... overrides) throws IOException {
    String across = "={ min = -0.02, max = 0.02, cells = 16 }";
    String density = "boundary.x_min.current_density=";
    List<String> shape =
        switch (grid) {
          case "1D" -> set();
          case "2D" -> set("grid.y" + across, density + "'1e-3 * (abs(y) < 0.005)'");
          case "r-z" ->
              set("grid.r={ min = 0, max = 0.02, cells = 16 }", density + "'1e-3 * (r < 0.005)'");
          default ->
              set(
                  "grid.y" + across,
                  "grid.z" + across,
                  density + "'1e-3 * (abs(y) < 0.005 && abs(z) < 0.01)'");
        };
    Path out = temp.resolve("out");
    Cli.run(
            "run",
            Files.writeString(temp.resolve("in.toml"), DRIFT),
            "--output",
            out,
            "--ranks",
            2,
            shape,
            set(overrides))
        .expect(0);
    return out;
  }

  @ParameterizedTest
  @CsvSource({"1D, -2", "2D, -1", "r-z, 0", "3D, 0"})
  void openPmdApiReadsSnapshotsAndPlanesWithTheirUnits(String grid, int metres) throws IOException {
    assertThat(
            Cli.call(PYTHON, "src/test/scripts/read_with_openpmd_api.py", run(grid), metres)
                .expect(0)
                .out())
        .contains("cells and");
  }

  @Test
  void anExportForBeamCodesSparesTheRunsOwnFiles() throws IOException {
    Path out = run("r-z");
    for (String own : List.of("beam.h5", "planes/exit.h5")) {
      assertThat(Cli.run("export", out, out.resolve(own)).expect(2).err())
          .contains("choose another");
    }
    Cli.run("export", out, out.resolve("ions.h5")).expect(0);
  }

  @Test
  void beamPhysicsOpensOneSpeciesOfSeveral() {
    Cli.run(
            "run",
            "configs/hydrogen-source.toml",
            "--output",
            temp,
            set("steady={}", "grid.x.cells=56", "grid.r.cells=22", "beam.rays=3000"))
        .expect(0);
    Path file = temp.resolve("ions.h5");
    assertThat(Cli.run("export", temp, file).expect(2).err()).contains("holds one species");
    Cli.run("export", temp, file, "--species", "H2").expect(0);
    assertThat(
            Cli.call(
                    PYTHON,
                    "src/test/scripts/read_beamphysics.py",
                    file,
                    temp.resolve("summary.json"),
                    "H2",
                    "")
                .expect(0)
                .out())
        .endsWith(" H2+\n");
  }

  @ParameterizedTest
  @CsvSource({"r-z, 1, 1, proton", "3D, 2.016, 1, H2+", "3D, 39.948, 8, ion"})
  void beamPhysicsFindsTheRunsSizeEmittanceAndEnergy(
      String grid, double mass, int charge, String species) throws IOException {
    Path out = run(grid, "plasma.ion_mass=" + mass, "plasma.ion_charge=" + charge);
    Path file = temp.resolve("beam.h5");
    String advice =
        Cli.run("export", out, file)
            .expect(0)
            .out()
            .lines()
            .filter(line -> line.contains("import"))
            .findFirst()
            .orElse("")
            .strip();
    assertThat(advice.isEmpty()).isEqualTo(!species.equals("ion"));
    assertThat(
            Cli.call(
                    PYTHON,
                    "src/test/scripts/read_beamphysics.py",
                    file,
                    out.resolve("summary.json"),
                    "",
                    advice)
                .expect(0)
                .out())
        .endsWith(" " + species + "\n");
  }
}
