package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.config.Case;
import bohm.parallel.QueueRanks;
import bohm.parallel.World;
import bohm.results.Figure;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a coarse grid the last ranks have no cells, and must still make every collective call. */
class IdleRanksTest {
  private record Solved(boolean wasIdle, List<Figure> figures) {}

  /** Fast electrons, secondaries and a floating surface each add to the state that is mixed. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "negative | beam.temperature=1",
        "diode | electrode.puller.secondary={ yield = 0.5, energy = 10 }",
        "diode | electrode.plasma_electrode.potential=floating"
      })
  @Tag("slow")
  @Timeout(120)
  void ranksWithoutCellsLeaveTheFiguresAsTheyAre(String device, String feature) {
    Case input =
        Devices.read(
            device,
            "grid.x.cells=32",
            "grid.r.cells=28",
            "beam.rays=100",
            "steady.tolerance=0.05",
            feature);
    List<Solved> ranks = QueueRanks.run(3, world -> solve(input, world));
    assertThat(ranks).anyMatch(Solved::wasIdle);
    assertThat(ranks.get(2).figures()).isEqualTo(solve(input, World.single()).figures());
  }

  private static Solved solve(Case input, World world) {
    SteadySolver solver = SteadySolvers.initialised(world, input);
    boolean idle = solver.plasma().block().box().isEmpty();
    while (!solver.isOver()) {
      solver.advance();
    }
    return new Solved(idle, solver.results().figures());
  }
}
