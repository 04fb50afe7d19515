package bohm.benchmarks;

import bohm.io.RunDirectory;
import bohm.io.Summary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What each twin and each of the JVM's options gains. A copy of the installation that lacks it runs
 * in turn with the whole one.
 */
final class SpeedUpBenchmark {
  /** Without it a run must take this much longer, or it is not worth its code. */
  private static final double WORTHWHILE = 1.1;

  private static final int ROUNDS = 5;
  private static final Path COPY = Measure.WORK.resolve("without");
  private static final String LAUNCHER = COPY.resolve("bohm").toString();
  private static final Path OUTPUT = Measure.WORK.resolve("speed-up");

  private static final List<String> LENS = List.of("benchmarks/lens.toml");
  private static final List<String> SHEATH = List.of("configs/sheath-1d.toml", "--steady");
  private static final List<String> DIODE = List.of(BeamBenchmark.DIODE_3D);
  private static final List<String> PAPER = List.of("configs/ion-extraction-2d.toml");

  private SpeedUpBenchmark() {}

  static void twins(Table table) {
    twin(table, "scheme/VectorMusclKernels", "muscl", 3);
    twin(table, "scheme/VectorUpwindScheme", "upwind", 2);
    twin(table, "scheme/VectorConvection", "upwind", 2);
    twin(table, "geometry/VectorStrip", "upwind", 2);
    twin(table, "elliptic/VectorLevelKernels", "upwind", 3);
  }

  static void options(Table table) {
    without(table, "the options for short runs", DIODE, "jvm.options", "(?s)# Short runs.*");
    without(table, "the collector's options", DIODE, "jvm.options", ".*(ParallelGC|MaxNewSize).*");
    without(
        table, "the twins' options", PAPER, "jvm.options", ".*(OOB_CHECK|dontinline.*Vector).*");

    without(table, "the archive of classes", SHEATH, "bohm", "\"-XX:SharedArchiveFile=[^ ]*");
  }

  private static void twin(Table table, String name, String scheme, int dimensions) {
    install();
    try (FileSystem jar = FileSystems.newFileSystem(COPY.resolve("lib/bohm.jar"))) {
      Files.delete(jar.getPath("bohm/" + name + ".class"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> input =
        dimensions == 2
            ? List.of(PAPER.get(0), "--warm-up=2000", "--max-steps=4000")
            : List.of(
                "benchmarks/strong-3d.toml",
                "--set=grid.x.cells=96",
                "--set=grid.y.cells=48",
                "--set=grid.z.cells=48",
                "--warm-up=100",
                "--max-steps=160");
    compare(
        table,
        "a `%s` step in %sD without %s".formatted(scheme, dimensions, name),
        launcher -> {
          run(launcher, input, 75, "--ranks=1", "--set=numerics.scheme=" + scheme);
          Summary.Timing timing = Summary.read(new RunDirectory(OUTPUT).summary()).timing();
          return timing.steppingSeconds() / (double) timing.steps();
        });
  }

  /** Leaves out what matches a pattern in one file of the installation. */
  private static void without(
      Table table, String name, List<String> input, String file, String pattern) {
    install();
    try {
      Path path = COPY.resolve(file);
      String text = Files.readString(path);
      String left = text.replaceAll(pattern, "");
      if (left.equals(text)) {
        throw new IllegalStateException(file + " has nothing that matches " + pattern);
      }
      Files.writeString(path, left);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    compare(
        table,
        input.get(0) + ", whole command, without " + name,
        launcher -> Measure.seconds(() -> run(launcher, input, 0)));
  }

  private static void compare(Table table, String name, ToDoubleFunction<String> timed) {
    // A first run makes the archive of classes.
    Stream.of("./bohm", LAUNCHER).forEach(launcher -> run(launcher, LENS, 0));
    double[] seconds =
        Measure.medians(
            ROUNDS, () -> timed.applyAsDouble("./bohm"), () -> timed.applyAsDouble(LAUNCHER));
    table.atLeast(
        name + ": times as long",
        seconds[1] / seconds[0],
        WORTHWHILE,
        Table.round(seconds[1]) + " s against " + Table.round(seconds[0]));
  }

  /** Makes a whole copy, laid out as the archive is. */
  private static void install() {
    String script =
        "rm -rf \"$0\" && mkdir -p \"$0/lib\" && cp -r bohm jvm.options configs \"$0\" && cp target/lib/*.jar \"$0/lib\"";
    Measure.output(List.of("sh", "-c", script, COPY.toString()), 0);
  }

  private static void run(String launcher, List<String> input, int exitCode, String... more) {
    Measure.output(
        Stream.of(
                List.of(launcher, "run", "--force", "--output", OUTPUT.toString()),
                input,
                List.of(more))
            .flatMap(List::stream)
            .toList(),
        exitCode);
  }
}
