package bohm.benchmarks;

import bohm.io.RunDirectory;
import bohm.io.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Runs in time against those of the first release, and with several species. */
final class StepBenchmark {
  private static final Path OUTPUT = Measure.WORK.resolve("step");

  private static final List<String> FULL =
      List.of(
          "benchmarks/strong-3d.toml",
          "--set=grid.x.cells=96",
          "--set=grid.y.cells=64",
          "--set=grid.z.cells=64",
          "--set=numerics.scheme=muscl");

  private StepBenchmark() {}

  static void run(Table table) {

    compare(table, "`muscl` step on a grid full of plasma", 1.6, launcher -> step(launcher, FULL));
    List<String> diode = List.of(SteadyBenchmark.diodeInTime().toString());
    compare(table, "`muscl` step on the 3D diode", 3, launcher -> step(launcher, diode));
    compare(
        table,
        "the paper's 80 x 200 case, whole command",
        1 / 0.6,
        launcher ->
            Measure.seconds(
                () ->
                    Measure.output(
                        List.of(
                            launcher,
                            "run",
                            "configs/ion-extraction-2d.toml",
                            "--force",
                            "--output",
                            OUTPUT.toString()),
                        0)));
  }

  /** What two further species add to a step, against the fluid's part of a step with one. */
  static void species(Table table) {
    List<String> three = new ArrayList<>(FULL);
    three.add(
        "--set=species=[{ name = 'a', mass = 1, share = 0.5 }, { name = 'b', mass = 2, share = 0.3 }, { name = 'c', mass = 3, share = 0.2 }]");
    double[] seconds = Measure.medians(3, () -> withoutSolve(FULL), () -> withoutSolve(three));
    table.atMost(
        "a further species, over the first one's work besides the solve",
        (seconds[1] / seconds[0] - 1) / 2,
        1,
        Table.round(1e3 * seconds[1]) + " ms for three against " + Table.round(1e3 * seconds[0]));
  }

  private static double withoutSolve(List<String> input) {
    double whole = step("./bohm", input);
    Summary.Timing timing = Summary.read(new RunDirectory(OUTPUT).summary()).timing();
    return whole - timing.phaseSeconds().get("potential") / (double) timing.steps();
  }

  private static void compare(
      Table table, String name, double target, ToDoubleFunction<String> timed) {
    String old = SteadyBenchmark.firstRelease();
    double[] seconds =
        Measure.medians(3, () -> timed.applyAsDouble("./bohm"), () -> timed.applyAsDouble(old));
    table.atLeast(
        name + ": times as fast as the first release",
        seconds[1] / seconds[0],
        target,
        Table.round(seconds[0]) + " s against " + Table.round(seconds[1]));
  }

  private static double step(String launcher, List<String> input) {
    Measure.output(
        Stream.of(
                List.of(launcher, "run"),
                input,
                List.of(
                    "--force",
                    "--output",
                    OUTPUT.toString(),
                    "--ranks=1",
                    "--warm-up=60",
                    "--max-steps=100"))
            .flatMap(List::stream)
            .toList(),
        75);
    Summary.Timing timing = Summary.read(new RunDirectory(OUTPUT).summary()).timing();
    return timing.steppingSeconds() / (double) timing.steps();
  }
}
