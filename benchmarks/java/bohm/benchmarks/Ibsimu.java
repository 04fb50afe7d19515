package bohm.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The drivers of IBSimu in a folder, which {@code docs/performance.md} describes. */
record Ibsimu(Path home) {
  /** What the drivers print, as Bohm names it under {@code planes.exit}. */
  static final List<String> FIGURES =
      List.of("current", "y.rms_size", "y.rms_angle", "y.emittance");

  /** From their mA, mm, mrad and mm mrad to SI. */
  private static final List<Double> UNITS = List.of(1e-3, 1e-3, 1e-3, 1e-6);

  private static final Pattern ROUND =
      Pattern.compile(
          "round +(\\d+) +(\\S+) s +current (\\S+) mA +rms size (\\S+) mm +rms angle (\\S+) mrad +emittance (\\S+)");

  /** One round of tracing and solving, with the time since the driver's start. */
  record Round(int number, double seconds, List<Double> figures) {
    /** In words, for cells of some width in mm. */
    String on(double cell, List<Double> reference) {
      return "%s s for %s rounds at %s mm, %s%% off"
          .formatted(
              Table.round(seconds),
              number,
              Table.round(cell),
              Table.round(100 * gap(figures, reference)));
    }
  }

  static Optional<Ibsimu> find() {
    Optional<Ibsimu> found =
        Optional.ofNullable(System.getenv("IBSIMU_HOME")).map(Path::of).map(Ibsimu::new);
    if (found.isEmpty()) {
      System.err.println(
          "warning: IBSIMU_HOME is not set, so IBSimu is not timed; see docs/performance.md");
    }
    return found;
  }

  /** The largest share by which some figures differ from others. */
  static double gap(List<Double> figures, List<Double> others) {
    return IntStream.range(0, figures.size())
        .mapToDouble(n -> Math.abs(figures.get(n) / others.get(n) - 1))
        .max()
        .orElseThrow();
  }

  /** The first of some rounds from which on all lie within a share of some figures. */
  static Optional<Round> firstWithin(List<Round> rounds, double share, List<Double> figures) {
    int first = rounds.size();
    while (first > 0 && gap(rounds.get(first - 1).figures(), figures) <= share) {
      first--;
    }
    return rounds.stream().skip(first).findFirst();
  }

  /** The rounds that a driver finishes on all cores, before it ends or its time is up. */
  List<Round> run(String driver, String arguments, double mostSeconds) {
    String limited = "timeout -s KILL " + Math.ceil(mostSeconds) + " \"$@\" || true";
    String threads = String.valueOf(Runtime.getRuntime().availableProcessors());
    List<String> command =
        Stream.of(
                Stream.of("sh", "-c", limited, "sh", home.resolve(driver).toString()),
                Stream.of(arguments.split(" ", -1)),
                Stream.of(threads))
            .flatMap(words -> words)
            .toList();
    return ROUND
        .matcher(Measure.output(command, 0))
        .results()
        .map(
            row ->
                new Round(
                    Integer.parseInt(row.group(1)),
                    Double.parseDouble(row.group(2)),
                    IntStream.range(0, UNITS.size())
                        .mapToObj(n -> UNITS.get(n) * Double.parseDouble(row.group(3 + n)))
                        .toList()))
        .toList();
  }
}
