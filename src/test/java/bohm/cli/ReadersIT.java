package bohm.cli;

import static bohm.cli.Cli.DEVICE;
import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;

import bohm.io.RunDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bohm's output, in the programs that people open it with. */
class ReadersIT {
  /** Debian's readers belong to Debian's Python, which may not be the first on the PATH. */
  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void h5dumpH5pyAndYtReadTheValuesAndAxes(int dimensions) throws IOException {
    List<String> axes =
        List.of(
            "x = { min = -1, max = 1, cells = 8 }",
            "y = { min = 0, max = 3, cells = 6 }",
            "z = { min = 1, max = 2, cells = 5 }");
    Path file =
        Files.writeString(
            temp.resolve("linear.toml"),
            String.join(
                "\n",
                "units = 'SI'",
                "plasma = { density = 1e17, electron_temperature = 3, ion_mass = 1 }",
                "time.end = 0",
                "initial.density = '1e16 * (9"
                    + String.join("", List.of(" + x", " + 2*y", " + 4*z").subList(0, dimensions))
                    + ")'",
                "initial.velocity = " + List.of(100, 0, 0).subList(0, dimensions),
                "[grid]",
                String.join("\n", axes.subList(0, dimensions))));
    Cli.run("run", file, "--output", temp.resolve("run"), "--ranks", 4).expect(0);
    Path snapshot = new RunDirectory(temp.resolve("run")).snapshot(0);
    assertThat(Cli.call(PYTHON, "src/test/scripts/read_openpmd.py", snapshot).expect(0).out())
        .contains("read " + List.of(8, 48, 240).get(dimensions - 1) + " cells");
    // The first cell's centre is at (-0.875, 0.25, 1.1), and the next lies 0.25 along x.
    assertThat(Cli.call("h5dump", snapshot).expect(0).out())
        .contains(
            "H5T_IEEE_F64LE",
            List.of("8.125e+16, 8.375e+16", "8.625e+16, 8.875e+16", "1.3025e+17, 1.3275e+17")
                .get(dimensions - 1));
    assertThat(
            Cli.call("h5dump", "--header", new RunDirectory(temp.resolve("run")).checkpoint(0))
                .expect(0)
                .out())
        .contains("velocity_x");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "configs/five-branch.toml",
        "configs/ion-extraction-2d.toml",
        "configs/multi-aperture-grid.toml",
        DEVICE,
        "configs/ion-source.toml"
      })
  void paraViewReadsTimesCoordinatesAndVectorsAfterAMove(String input) throws IOException {
    Cli.run(
            "run",
            input,
            "--output",
            temp.resolve("here"),
            "--max-steps",
            4,
            "--ranks",
            2,
            set("title='''" + CommandsTest.HOSTILE + "'''"))
        .expect(75);
    Path moved = Files.move(temp.resolve("here"), temp.resolve("moved é"));
    Cli.Ended ended = Cli.call(PYTHON, "src/test/scripts/read_xdmf.py", moved).expect(0);
    assertThat(ended.out())
        .contains(input.matches(".*(grid|source).toml") ? "read 1 times" : "read 2 times");
    assertThat(ended.err()).doesNotContainIgnoringCase("err");
  }

  @ParameterizedTest
  @ValueSource(strings = {"diode", "diode-3d"})
  void h5pyReadsAPlanesIonsAndParaViewTheTrajectories(String device) {
    List<String> grid =
        device.equals("diode")
            ? set("grid.x.cells=120", "grid.r.cells=70")
            : set("grid.x.cells=60", "grid.y.cells=35", "grid.z.cells=35");
    Cli.run(
            "run",
            "benchmarks/" + device + ".toml",
            "--output",
            temp,
            "--ranks",
            3,
            grid,
            set("beam.rays=3000"))
        .expect(0);
    assertThat(Cli.call(PYTHON, "src/test/scripts/read_beam.py", temp).expect(0).out())
        .contains("read 300 trajectories");
    assertThat(Cli.call(PYTHON, "src/test/scripts/read_xdmf.py", temp).expect(0).out())
        .contains("read 1 times");
  }

  @Test
  void h5pyAndParaViewTellSpeciesApart() {
    Cli.run(
            "run",
            "configs/hydrogen-source.toml",
            "--output",
            temp,
            "--ranks",
            2,
            set("steady={}", "grid.x.cells=56", "grid.r.cells=22", "beam.rays=3000"))
        .expect(0);
    assertThat(Cli.call(PYTHON, "src/test/scripts/read_species.py", temp).expect(0).out())
        .contains("read H1 H2 H3");
    assertThat(Cli.call(PYTHON, "src/test/scripts/read_xdmf.py", temp).expect(0).out())
        .contains("read 1 times");
  }

  /**
   * A script added to a copy of the page works the controls as a reader would, and notes what it
   * sees.
   */
  @Test
  void theReportWorksOfflineInChromium() throws IOException {
    Cli.run(
            "run",
            "configs/multi-aperture-grid.toml",
            "--output",
            temp,
            set(
                "grid.x.cells=20",
                "grid.y.cells=9",
                "grid.z.cells=9",
                "steady=false",
                "plane=[]",
                "beam=false",
                "initial={ density = 'if(x < 0, n0, 0)', velocity = [4000, 0, 0] }",
                "time.end=8e-7",
                "output.interval=2e-7",
                "title='''" + CommandsTest.HOSTILE + "'''"))
        .expect(0);
    Cli.run("plot", temp).expect(0);
    String probe =
        """
        <script>
        addEventListener("load", async () => {
          const seen = new Set([map.src]);
          for (const control of [time, field, slice]) {
            if (control === time) control.value = 1; else control.selectedIndex = 2;
            control.dispatchEvent(new Event("input"));
            seen.add(map.src);
          }
          const drawn = [...document.querySelectorAll(".charts img")].filter(image => image.naturalWidth > 0).length;
          document.body.textContent = [seen.size + " maps", drawn + " charts", map.alt, document.querySelector("h1").textContent.length + " letters",
            document.querySelectorAll("#x").length + " injected", performance.getEntriesByType("resource").length + " fetched"].join("; ");
        });
        </script>""";
    Path page =
        Files.writeString(
            temp.resolve("probed.html"),
            Cli.text(temp.resolve("report.html")).replace("</body>", probe + "</body>"));
    String shown =
        Cli.call(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "root".equals(System.getProperty("user.name"))
                    ? List.of("--no-sandbox")
                    : List.of(),
                "--user-data-dir=" + temp.resolve("profile"),
                "--dump-dom",
                page.toUri())
            .out();
    assertThat(shown.replaceAll("(?s).*<body>", ""))
        .contains(
            "4 maps; 6 charts; potential at t = 200 ns",
            CommandsTest.HOSTILE.length() + " letters; 0 injected; 0 fetched");
  }
}
