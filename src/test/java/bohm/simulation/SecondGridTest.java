package bohm.simulation;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.io.ResultsJson;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecondGridTest {
  private static final String ENERGY = "surfaces.x_max.impact_energy";

  /** A sheath that is still growing after a pulse. */
  private static final String PULSE =
      """
      plasma.debye_length = 0.01
      grid.x = { min = 0, max = 1, cells = 96 }
      initial.density = 1
      boundary.x_max = { ions = "absorbing", potential = -100 }
      time.end = 0.1
      numerics.scheme = "upwind"
      """;

  @TempDir Path temp;

  private Path run(String name, Object... options) throws IOException {
    Path file = Files.writeString(temp.resolve("in.toml"), PULSE);
    Cli.run("run", file, "--output", temp.resolve(name), Cli.words(options)).expect(0);
    return temp.resolve(name);
  }

  private static Map<String, Double> errors(Path run) {
    return ResultsJson.flatten(Cli.summary(run).gridError());
  }

  /** The other scheme on a far finer grid stands for the truth. */
  @Test
  void theErrorCoversWhatUpwindLosesInATransient() throws IOException {
    Case fine = Case.parse(PULSE, "in.toml", List.of("grid.x.cells=768", "numerics.scheme=muscl"));
    double truth = new VerificationRun(fine).finish().figure(ENERGY);
    Path run = run("upwind");
    double lost = truth - RunResults.of(run).get(ENERGY);
    assertThat(lost).isGreaterThan(0.02 * truth);
    assertThat(RunResults.of(run).gridError(ENERGY).orElseThrow()).isBetween(lost, 4 * lost);
  }

  /** The first grid is compared with a coarser one, and the second with a finer one. */
  @ParameterizedTest
  @ValueSource(ints = {24, 12})
  void aSmallGridHasAnErrorToo(int cells) throws IOException {
    List<String> wide =
        List.of("plasma.debye_length=0.04", "time.end=0.2", "numerics.scheme=muscl");
    Case fine = Case.parse(PULSE, "in.toml", wide).with(List.of("grid.x.cells=384"));
    RunResults run =
        RunResults.of(run("small", set(wide.toArray(String[]::new)), set("grid.x.cells=" + cells)));
    String figure = "surfaces.x_max.mean_impact_energy";
    double miss = Math.abs(run.get(figure) - new VerificationRun(fine).finish().figure(figure));
    assertThat(run.gridError(figure).orElseThrow()).isBetween(miss, 5 * miss);
  }

  /** The plasma is still building up, and its sheath is a third of a cell wide. */
  @Test
  void theErrorCoversWhatAThinSheathTakesFromAnIonisedPlasma() throws IOException {
    List<String> slab =
        List.of(
            "plasma.debye_length=2e-3",
            "initial.density=0",
            "ionisation.rate=0.5",
            "boundary.x_max.potential=-10",
            "time.end=1.5",
            "numerics.scheme=muscl");
    Case fine =
        Case.parse(PULSE, "in.toml", slab)
            .with(List.of("grid.x.cells=100", "grid.x.spacing=1.03 - x"));
    RunResults thin =
        RunResults.of(run("thin", set(slab.toArray(String[]::new)), set("grid.x.cells=40")));
    double lost = new VerificationRun(fine).finish().figure(ENERGY) - thin.get(ENERGY);
    assertThat(thin.gridError(ENERGY).orElseThrow()).isBetween(lost, 4 * lost);
  }

  /** Cold particles have next to no noise, so only the coarse grid can show their error. */
  @Test
  void theErrorCoversWhatTheGridTakesFromParticles() throws IOException {
    Case fine = Case.parse(PULSE, "in.toml", List.of("grid.x.cells=768", "numerics.scheme=muscl"));
    RunResults run =
        RunResults.of(run("particles", set("numerics={ ions = 'particles' }", "grid.x.cells=64")));
    String figure = "surfaces.x_max.mean_impact_energy";
    double miss = Math.abs(run.get(figure) - new VerificationRun(fine).finish().figure(figure));

    assertThat(run.gridError(figure).orElseThrow()).isBetween(miss, 4 * miss);
  }

  /** The step is a fifth of the waveform's period. */
  @Test
  void theErrorCoversThatOfAFixedStep() throws IOException {
    List<String> swinging =
        List.of(
            "boundary.x_max.potential=-10 + 8 * sin(3000 * t)",
            "numerics.scheme=muscl",
            "time.end=0.02");
    String figure = "surfaces.x_max.mean_impact_energy";
    double truth =
        new VerificationRun(Case.parse(PULSE, "in.toml", swinging)).finish().figure(figure);
    RunResults run =
        RunResults.of(run("fixed", set(swinging.toArray(String[]::new)), set("time.step=4e-4")));
    double miss = Math.abs(run.get(figure) - truth);

    assertThat(run.gridError(figure).orElseThrow()).isBetween(miss, 4 * miss);
  }

  /** The wire lies between the centres of every coarser grid. */
  @Test
  @Tag("slow")
  void aFinerGridThatDoesNotFitLeavesTheRunToBeResumedWithMoreMemory() throws IOException {
    Path file = Files.writeString(temp.resolve("in.toml"), PULSE);
    List<String> keys =
        set(
            "grid={ x = { min = 0, max = 1, cells = 600 }, y = { min = 0, max = 1, cells = 600 } }",
            "electrode=[{ name = 'wire', region = 'hypot(x - 0.5, y - 0.5) < 1e-3', potential = -1 }]",
            "boundary.x_max.potential=-1",
            "numerics.scheme=muscl",
            "time.end=1e-4");
    Path run = temp.resolve("wire");
    assertThat(Cli.call(Cli.java("-Xmx200m"), "run", file, keys, "--output", run).expect(1).err())
        .contains("a repeat on a finer one", "resume the run with more memory");
    assertThat(Cli.run("resume", run).expect(0).out()).contains("repeated on a finer one");
    assertThat(errors(run)).containsKey("surfaces.wire.collected");
  }

  /** On the coarse grid only the first rank has cells. */
  @Test
  void theErrorsAreTheSameOnSeveralRanks() throws IOException {
    assertThat(errors(run("three", "--ranks", 3, set("numerics.scheme=muscl"))))
        .containsKey(ENERGY)
        .isEqualTo(errors(run("one", set("numerics.scheme=muscl"))));
  }
}
