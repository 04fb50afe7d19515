package bohm.cli;

import static bohm.cli.Cli.DEVICE;
import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;

import bohm.config.Examples;
import bohm.io.DirectoryLock;
import bohm.io.RunDirectory;
import bohm.io.Summary;
import bohm.model.SchemeKind;
import bohm.solver.Cases;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
  @TempDir Path temp;

  private Path straight(Object... input) {
    Cli.run("run", Cli.words(input), "--output", temp.resolve("straight")).expect(0);
    return temp.resolve("straight");
  }

  private RunDirectory stopped() {
    Cli.run(
            "run",
            DEVICE,
            "--output",
            temp.resolve("run"),
            "--max-steps",
            23,
            set("checkpoint.steps=5"))
        .expect(75);
    return new RunDirectory(temp.resolve("run"));
  }

  @ParameterizedTest
  @EnumSource(SchemeKind.class)
  void aRunStoppedAgainAndAgainOnChangingRanksEndsWithTheSameBits(SchemeKind scheme) {
    List<String> input =
        Cli.words(
            DEVICE,
            set("numerics.scheme=" + scheme.label()),
            scheme.handlesDevices()
                ? List.of()
                : set(
                    "electrode=[]",
                    "initial.density=1 + y",
                    "boundary.x_max.potential=-1",
                    "time.max_step=4e-3"));
    Path run = temp.resolve("run");
    Cli.run("run", input, "--output", run, "--max-steps", 0).expect(75);
    Cli.run("resume", run, "--ranks", 3, "--max-steps", 1).expect(75);
    Cli.run("resume", run, "--ranks", 4, "--max-steps", 17).expect(75);
    assertThat(Cli.summary(run))
        .extracting(Summary::state)
        .extracting(Summary.State::status, Summary.State::steps)
        .containsExactly("stopped", 18L);
    assertThat(new RunDirectory(run).snapshots()).containsKey(18L);
    Cli.run("resume", run).expect(0);
    Cli.run("resume", run).expect(0);
    Cli.assertSameRun(run, straight(input));
    assertThat(Cli.summary(run).totals().cgIterations())
        .isEqualTo(Cli.summary(temp.resolve("straight")).totals().cgIterations());
  }

  @ParameterizedTest
  @CsvSource({"floating, fluid", "auto, particles"})
  @Tag("slow")
  void aCircuitResumedOnChangingRanksEndsWithTheSameBits(String plasma, String ions)
      throws IOException {
    Path file = Files.writeString(temp.resolve("reactor.toml"), Cases.REACTOR);
    List<String> input =
        Cli.words(
            file, set("plasma.potential=" + plasma, "numerics.ions=" + ions, "time.end=1e-5"));
    Path run = temp.resolve("run");
    Cli.run("run", input, "--output", run, "--ranks", 2, "--max-steps", 0).expect(75);
    Cli.run("resume", run, "--ranks", 3, "--max-steps", 20).expect(75);
    Cli.run("resume", run, "--max-steps", 150).expect(75);
    Cli.run("resume", run, "--max-steps", 330).expect(75);
    Path unbroken = temp.resolve("unbroken");
    Cli.run("run", input, "--output", unbroken, "--ranks", 1, "--max-steps", 500).expect(75);
    assertThat(Cli.summary(run).state().time()).as("past two periods").isGreaterThan(3.2e-7);
    Cli.assertSameRun(run, unbroken);
  }

  @Test
  @Tag("slow")
  void aSteadyRunWithDielectricsResumesOnOtherRanksToTheSameBits() throws IOException {
    Cli.assertResumesToTheSameBits(
        Examples.load(
            "insulated-source",
            "steady={}",
            "grid.x.spacing=1 + abs(x) / (3*mm)",
            "grid.r.spacing=1 + max(0, r / mm - 2)",
            "grid.x.cells=48",
            "grid.r.cells=24",
            "beam.rays=1500",
            "steady.tolerance=0.01"),
        temp,
        steps -> steps / 2);
  }

  @Test
  void aFinishedRunCanBeExtended() {
    Cli.run(
            "run",
            DEVICE,
            "--output",
            temp.resolve("run"),
            set("time.end=0.08", "time.steady_window=0.0075"))
        .expect(0);
    Cli.run("resume", temp.resolve("run"), set("time.end=0.15")).expect(0);
    Cli.assertSameRun(temp.resolve("run"), straight(DEVICE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grid.x.cells=24",
        "plasma.debye_length=0.1",
        "numerics.scheme=muscl",
        "electrode.wire.potential=0",
        "time.end=0.001"
      })
  void aChangeThatDoesNotFitTheStateIsRefusedAndNothingIsLost(String change) {
    RunDirectory run = stopped();
    String before = Cli.text(run.caseFile()) + Cli.text(run.history());
    assertThat(Cli.run("resume", run.path(), set(change)).expect(2).err())
        .contains(change.substring(0, change.indexOf('.')));
    assertThat(Cli.text(run.caseFile()) + Cli.text(run.history())).isEqualTo(before);
  }

  @Test
  void anEditedCaseFileIsHeldToTheCheckpoint() throws IOException {
    RunDirectory run = stopped();
    Files.writeString(
        run.caseFile(),
        Cli.text(run.caseFile()).replace("debye_length = 0.03", "debye_length = 0.04"));
    assertThat(Cli.run("resume", run.path()).expect(2).err())
        .contains("plasma.debye_length", "computed with 0.03");
  }

  @ParameterizedTest
  @ValueSource(strings = {"value", "manifest", "header", "cut", "empty"})
  void aDamagedCheckpointIsNamedAndThePreviousOneUsed(String damage) throws IOException {
    RunDirectory run = stopped();
    assertThat(run.checkpoints().keySet()).containsExactly(20L, 23L);
    byte[] bytes = Files.readAllBytes(run.checkpoint(23));
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    switch (damage) {
      case "value" ->
          bytes[
                  text.lastIndexOf("jHDF - ") < text.length() - 100
                      ? 4096 * 2 + 800
                      : text.lastIndexOf("jHDF - ") - 800] ^=
              1;
      case "manifest" -> bytes[text.indexOf("historyBytes") + 15] ^= 1;
      case "header" -> bytes[2] ^= 1;
      default -> bytes = Arrays.copyOf(bytes, damage.equals("cut") ? bytes.length / 2 : 0);
    }
    Files.write(run.checkpoint(23), bytes);
    Cli.Ended ended = Cli.run("resume", run.path(), "--ranks", 2).expect(0);
    assertThat(ended.err()).contains("step_23.h5 is damaged");
    assertThat(ended.out()).contains("Resuming from step 20");
    Cli.assertSameRun(run.path(), straight(DEVICE));
  }

  @Test
  void withEveryCheckpointDamagedNothingIsTouched() throws IOException {
    RunDirectory run = stopped();
    for (Path checkpoint : run.checkpoints().values()) {
      Files.writeString(checkpoint, "not HDF5");
    }
    assertThat(Cli.run("resume", run.path()).expect(2).err())
        .contains("step_20.h5", "step_23.h5", "no sound checkpoint");
    assertThat(Cli.history(run.path()).rows()).isEqualTo(24);
  }

  @Test
  void withoutCheckpointsNeitherAFinishedRunNorAUsersFolderIsStartedAgain() throws IOException {
    RunDirectory run = new RunDirectory(straight(DEVICE));
    run.checkpoints().values().forEach(RunDirectory::delete);
    assertThat(Cli.run("resume", run.path()).expect(2).err()).contains("checkpoints are gone");
    assertThat(run.snapshots()).hasSize(5);
    Path own = Files.copy(Path.of(DEVICE), temp.resolve("case.toml"));
    assertThat(Cli.run("resume", temp).expect(2).err()).contains("written no run here");
    assertThat(own).hasSameBinaryContentAs(Path.of(DEVICE));
  }

  @Test
  void aRunThatSettledStaysDoneUnlessItIsToldToGoOn() {
    Path run = straight(DEVICE, set("time.steady_tolerance=10", "numerics.ions=fluid"));
    double settled = Cli.summary(run).state().time();
    Cli.run("resume", run).expect(0);
    assertThat(Cli.summary(run).state().time()).isEqualTo(settled).isLessThan(0.15);
    Cli.run("resume", run, set("time.steady_tolerance=0")).expect(0);
    assertThat(Cli.summary(run).state().time()).isEqualTo(0.15);
  }

  @Test
  void twoRunsCannotWriteToOneDirectoryAndARefusedOneLeavesTheLock() {
    RunDirectory run = stopped();
    DirectoryLock held = run.lock();
    try (held) {
      assertThat(Cli.run("run", DEVICE, "--output", run.path(), "--force").expect(2).err())
          .contains("another run is writing");
      assertThat(Cli.call(Cli.java(), "resume", run.path()).expect(2).err())
          .contains("another run is writing");
    }
    assertThat(run.checkpoints()).hasSize(2);
    run.lock().close();
  }

  @Test
  void aRunStopsAtItsWallLimitAndAheadOfItsJobs() {
    assertThat(Cli.run("run", DEVICE, "--output", temp, "--max-wall", "0.001s").expect(75).out())
        .contains("--max-wall");
    Map<String, String> job =
        Map.of(
            "SLURM_JOB_ID",
            "0",
            "SLURM_JOB_END_TIME",
            Long.toString(System.currentTimeMillis() / 1000 + 10));
    assertThat(Cli.runWith(job, "resume", temp).expect(75).out()).contains("time limit is near");
  }

  @Test
  void aChangedCopyOfAnInputIsRefusedUntilItIsPutBack() throws IOException {
    Path run = temp.resolve("run");
    Cli.run("run", "src/test/resources/inputs-1/case.toml", "--output", run, "--max-steps", 1)
        .expect(75);
    Path copy = run.resolve("inputs/coil.csv");
    String original = Cli.text(copy);
    String summary = Cli.text(run.resolve("summary.json"));
    Files.writeString(copy, original.replace("mT", "uT"));
    assertThat(Cli.run("resume", run, "--ranks", 2).expect(2).err())
        .containsOnlyOnce(copy + ": this file has changed");
    assertThat(run.resolve("summary.json")).hasContent(summary);
    Files.writeString(copy, original);
    assertThat(Cli.run("resume", run).expect(0).out()).contains("Resuming from");
  }
}
