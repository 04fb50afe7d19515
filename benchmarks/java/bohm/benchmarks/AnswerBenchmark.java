package bohm.benchmarks;

import bohm.RunResults;
import bohm.benchmarks.Ibsimu.Round;
import bohm.config.Case;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The time to a beam's figures within 1%. Bohm is asked for that accuracy. IBSimu gets the coarsest
 * even grid, the quickest setting and the fewest rounds that reach it, as if its user knew them.
 */
final class AnswerBenchmark {
  private static final double ACCURACY = 0.01;

  /** The reference is Bohm's solution in r-z, one grid beyond half that. */
  private static final List<String> REFERENCE =
      List.of("steady.accuracy=" + ACCURACY / 2, "steady.further_grids=1");

  /** No run of IBSimu may take longer. */
  private static final double MOST_SECONDS = 300;

  /**
   * A device, with IBSimu's ways to solve it.
   *
   * @param round the case in r-z, which gives the reference
   * @param share that of the device's current which the timed case carries
   * @param cells the widths to try in turn, in mm
   * @param settings the driver's arguments, in which {@code %s} stands for that width
   */
  private record Device(
      String file,
      String round,
      double share,
      String driver,
      List<Double> cells,
      List<String> settings) {}

  private static final List<Double> DIODE_CELLS = List.of(1 / 16.0, 1 / 20.0, 1 / 24.0, 1 / 32.0);

  private static final List<Device> DEVICES =
      List.of(
          new Device(
              "diode-3d", "diode", 0.25, "peer", DIODE_CELLS, List.of("diode 3d %s 2 120000 6 mg")),
          new Device(
              "diode",
              "diode",
              1,
              "peer",
              DIODE_CELLS,
              List.of("diode cyl %s 2 15000 7 lu", "diode cyl %s 2 15000 7 bicg")),
          optics("negative", "negative %s 10000 7", 0.2, 0.125, 0.1, 0.0625),
          optics("lens", "lens %s 3000 7", 1.0, 0.5, 0.25, 0.125),
          new Device(
              "ecr-line",
              "ecr-line",
              1,
              "optics",
              List.of(0.25, 0.125),
              List.of("ecr %s 3000 8 0.7")));

  private AnswerBenchmark() {}

  /** The settings are two weights of a new tracing. */
  private static Device optics(String file, String arguments, Double... cells) {
    return new Device(
        file, file, 1, "optics", List.of(cells), List.of(arguments + " 1", arguments + " 0.7"));
  }

  static void run(Table table) {
    Optional<Ibsimu> peer = Ibsimu.find();
    for (Device device : DEVICES) {
      solve(device.round(), REFERENCE);
      List<Double> reference = figures(1);
      double seconds =
          Measure.medians(3, () -> solve(device.file(), List.of("steady.accuracy=" + ACCURACY)))[0];
      table.atMost(
          device.file() + ".toml to 1%: the largest gap to the reference, %",
          100 * Ibsimu.gap(figures(device.share()), reference),
          100 * ACCURACY,
          Table.round(seconds) + " s");
      peer.ifPresent(own -> compare(table, own, device, reference, seconds));
    }
  }

  private static void compare(
      Table table, Ibsimu peer, Device device, List<Double> reference, double seconds) {
    List<Round> rounds = List.of();
    for (double cell : device.cells()) {
      List<Round> reached = new ArrayList<>();
      for (String setting : device.settings()) {
        rounds = peer.run(device.driver(), setting.formatted(cell), MOST_SECONDS);
        Ibsimu.firstWithin(rounds, ACCURACY, reference).ifPresent(reached::add);
      }
      if (!reached.isEmpty()) {
        Round best = Collections.min(reached, Comparator.comparingDouble(Round::seconds));
        table.report(
            "the same: times as fast as IBSimu",
            best.seconds() / seconds,
            best.on(cell, reference));
        return;
      }
    }
    Round last = rounds.get(rounds.size() - 1);
    table.report(
        "the same: times as fast as IBSimu's finest grid, which does not reach 1%",
        last.seconds() / seconds, last.on(Collections.min(device.cells()), reference));
  }

  /** The seconds of a whole command on a case without its cells. */
  private static double solve(String name, List<String> accuracy) {
    String file = "benchmarks/" + name + ".toml";
    String axes =
        Case.read(Path.of(file), List.of())
            .resolved()
            .lines()
            .filter(line -> line.matches("[xyzr] = \\{ min.*"))
            .map(line -> line.replaceAll(", cells = [^}]*", " "))
            .collect(Collectors.joining(", "));
    List<String> overrides = new ArrayList<>(List.of("grid={ " + axes + " }"));
    overrides.addAll(accuracy);
    return Measure.command(file, overrides);
  }

  /** Those of the last command, for the whole device. */
  private static List<Double> figures(double share) {
    RunResults results = RunResults.of(Measure.LAST);
    return Ibsimu.FIGURES.stream()
        .map(
            name ->
                Math.abs(results.get("planes.exit." + name)) / (name.equals("current") ? share : 1))
        .toList();
  }
}
