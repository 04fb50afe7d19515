package bohm.benchmarks;

import bohm.benchmarks.Ibsimu.Round;
import bohm.io.Summary;
import bohm.text.Numbers;
import java.util.List;

/** The whole command beside IBSimu, on the same grid and cores and with the same rays. */
final class BeamBenchmark {
  private static final double SETTLED = 0.005;
  static final String DIODE_3D = "benchmarks/diode-3d.toml";

  /**
   * The large diode, and the words that run a command in a heap of 400 bytes for each of its cells.
   */
  static final List<String> LARGE =
      List.of(
          "grid.x.cells=240",
          "grid.y.cells=140",
          "grid.z.cells=140",
          "beam.rays=120000",
          "steady.tolerance=" + SETTLED);

  static final List<String> CAPPED =
      List.of("env", "BOHM_JAVA_OPTS=-Xmx" + 400L * 240 * 140 * 140 / 1024 + "k");

  private BeamBenchmark() {}

  /**
   * IBSimu takes minutes here, so it runs once, with its quickest solver, and its time is what it
   * prints after the round in which it has settled as far as Bohm does.
   */
  static void large(Table table) {
    List<String> options = LARGE.stream().map("--set="::concat).toList();
    Summary[] last = new Summary[1];
    double seconds =
        Measure.medians(
            3,
            () ->
                Measure.seconds(() -> last[0] = Measure.run(CAPPED, "run", DIODE_3D, 0, options)))[
            0];
    table.report(
        "3D diode with rays at 0.05 mm, in a heap of 400 bytes a cell: seconds",
        seconds,
        last[0].layout().ranks()
            + " ranks; it leaves "
            + Numbers.bytes((double) Measure.bytesOnDisk(Measure.WORK.resolve("run")))
            + " on the disk");
    Ibsimu.find()
        .map(peer -> settled(peer.run("peer", "diode 3d 0.05 2 120000 7 mg", 900)))
        .ifPresent(
            round ->
                table.report(
                    "the same: times as fast as IBSimu",
                    round.seconds() / seconds,
                    Table.round(round.seconds()) + " s (`mg`, " + round.number() + " rounds)"));
  }

  private static Round settled(List<Round> rounds) {
    return Ibsimu.firstWithin(rounds, SETTLED, rounds.get(rounds.size() - 1).figures())
        .orElseThrow();
  }
}
