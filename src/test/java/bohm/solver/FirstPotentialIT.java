package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.grid.Partition;
import bohm.hierarchy.GridHierarchy;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstPotentialIT {
  private static final Case LARGE =
      Examples.load(
          "ion-extraction-2d",
          "grid.x.cells=512",
          "grid.y.cells=500",
          "initial.density=1e-5 + 5 * exp(-(x / 0.6)^4 - ((y - 1.25) / 0.5)^4)");

  private static Plasma plasma(World world) {
    Plasma plasma =
        new Plasma(
            world,
            LARGE.problem(),
            Partition.of(LARGE.problem().grid(), world.size()).orElseThrow(),
            new PhaseTimer(world));
    plasma.initialise(0);
    return plasma;
  }

  @Test
  void aCoarseStartReachesTheSamePotentialInFewerIterations() {
    Plasma plain = plasma(World.single());
    plain.solver.solveInitial(plain.ions.first().state.density);
    Plasma guessed = plasma(World.single());
    GridHierarchy.solveFirstPotential(guessed, guessed.block().doubles());
    double[] apart = {0};
    plain
        .block()
        .box()
        .forEach(
            (i, j, k) -> {
              int c = plain.block().index(i, j, k);
              apart[0] =
                  Math.max(
                      apart[0],
                      Math.abs(plain.field.potential()[c] - guessed.field.potential()[c]));
            });
    assertThat(apart[0]).isLessThan(2 * LARGE.problem().numerics().tolerance());
    assertThat(guessed.solver.newton.iterations()).isLessThan(plain.solver.newton.iterations());
  }

  @Test
  void itsBitsDoNotDependOnTheSplit() {
    List<StepReport> starts =
        List.of(1, 3).stream()
            .map(
                ranks ->
                    QueueRanks.run(ranks, world -> new TimeStepper(plasma(world)).start()).get(0))
            .toList();
    assertThat(starts.get(1)).isEqualTo(starts.get(0));
  }
}
