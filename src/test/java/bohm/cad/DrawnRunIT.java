package bohm.cad;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.geometry.Point;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files reach other processes, after the originals have gone. */
class DrawnRunIT {
  @TempDir Path temp;

  @Test
  void aRunOutlivesItsFilesWithTheSameBitsOnAnyRanks() throws IOException {
    Cli.run("new", "drawn-grid", temp).expect(0);
    Path file = temp.resolve("drawn-grid.toml");
    List<String> small =
        Cli.set(
            "steady={}",
            "grid.x.cells=16",
            "grid.y.cells=10",
            "grid.z.cells=10",
            "beam.rays=500",
            "steady.tolerance=0.05");
    Path whole = temp.resolve("whole");
    Path parted = temp.resolve("parted");
    Cli.run("run", file, small, "--output", whole, "--ranks", 1).expect(0);
    Cli.run("run", file, small, "--output", parted, "--ranks", 3, "--max-steps", 1).expect(75);
    for (String name : Examples.files("drawn-grid").keySet()) {
      assertThat(parted.resolve("inputs").resolve(name))
          .hasSameBinaryContentAs(Path.of("configs", name));
      Files.delete(temp.resolve(name));
    }
    Cli.call(Cli.java(), "resume", parted, "--ranks", 2, "--transport", "tcp").expect(0);
    Cli.assertSameSteadyRun(parted, whole);
    Cli.run("check", parted.resolve("case.toml")).expect(0);
  }

  @Test
  void aSubmittedJobHasItsOwnCopyOfTheDrawing() throws IOException {
    Cli.run("new", "drawn-source", temp).expect(0);
    Path sbatch = Files.writeString(temp.resolve("sbatch"), "#!/bin/sh\necho 7\n");
    assertThat(sbatch.toFile().setExecutable(true)).isTrue();
    ProcessBuilder submit =
        new ProcessBuilder(
            Cli.words(
                Cli.java(),
                "submit",
                temp.resolve("drawn-source.toml"),
                "--output",
                temp.resolve("out")));
    submit.environment().put("PATH", temp + ":" + System.getenv("PATH"));
    Cli.start(submit).await(120).expect(0);
    Files.delete(temp.resolve("drawn-source.dxf"));
    try (Stream<Path> files = Files.walk(temp.resolve("out.job"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .singleElement()
          .extracting(
              file ->
                  Case.read(file, List.of())
                      .problem()
                      .electrodes()
                      .get(1)
                      .shape()
                      .contains(new Point(5e-3, 2e-3, 0)))
          .isEqualTo(true);
    }
  }
}
