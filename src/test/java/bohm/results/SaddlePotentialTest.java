package bohm.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.geometry.Body;
import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.model.Quantity;
import bohm.model.Region;
import bohm.parallel.QueueRanks;
import bohm.solver.Cases;
import bohm.verify.VerificationRun;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SaddlePotentialTest {
  private static double saddle(
      String cells, int ranks, List<Body> bodies, ToDoubleFunction<Point> field) {
    Grid grid = Cases.box(cells).problem().grid();
    List<Double> found =
        QueueRanks.run(
            ranks,
            world -> {
              Domain domain =
                  new Domain(
                      world, grid, Partition.of(grid, ranks).orElseThrow(), bodies, d -> false);
              double[] potential = domain.block.doubles();
              domain.cells.forEach(c -> potential[c] = field.applyAsDouble(domain.centre(c)));
              return SaddlePotential.between(domain, potential, domain.block.doubles(), 1, 0);
            });
    assertThat(found).containsOnly(found.get(0));
    return found.get(0);
  }

  /** The saddle of x² - y² - z² is found to within the field's change over half a cell. */
  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void aSaddleOffTheAxisIsFound(int ranks) {
    assertThat(
            saddle(
                "40x20x20",
                ranks,
                List.of(),
                p ->
                    -7
                        + Math.pow(p.x() - 0.4, 2)
                        - Math.pow(p.y() - 0.73, 2)
                        - Math.pow(p.z() - 0.21, 2)))
        .isCloseTo(-7, within(2 * 0.025 * 0.025));
  }

  /**
   * The only way leads round four walls, and for a stretch back towards x_max. Its lowest gate is
   * the answer, and a lower well that it can pass by does not count.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 6})
  void aPathMayTurnBackButNotCrossAnElectrode(int ranks) {
    Predicate<Point> wall =
        p ->
            (p.x() > 0.8 && p.x() < 0.9 && p.y() > 0.1)
                || (p.x() > 0.1 && p.x() < 0.2 && p.y() < 0.9)
                || (p.x() > 0.1 && p.x() < 0.7 && p.y() > 0.2 && p.y() < 0.3)
                || (p.x() > 0.3 && p.x() < 0.9 && p.y() > 0.5 && p.y() < 0.6);
    Shape shape = new Region((x, y, z, t) -> wall.test(new Point(x, y, z)) ? 1 : 0);
    assertThat(
            saddle(
                "40x40",
                ranks,
                List.of(new Body("wall", shape)),
                p ->
                    p.x() < 0.3 && p.y() > 0.5 && p.y() < 0.6 && p.x() > 0.2
                        ? -3
                        : p.distance(new Point(0.5, 0.8, 0)) < 0.05
                            ? -9
                            : p.x() > 0.2 && p.x() < 0.8 ? -1 : 0))
        .isEqualTo(-3);
  }

  /** In a round aperture the potential falls towards the rim, so the best path is the axis. */
  @Test
  void aThrusterWithANeutraliserReportsTheLeastPotentialOnItsAxis() {
    Case input =
        Examples.load(
            "xenon-thruster",
            "steady={}",
            "grid.x.spacing=1 + max(0, x / mm - 1.5)",
            "grid.x.cells=64",
            "grid.r.cells=12",
            "gas.density=0",
            "beam.rays=200",
            "steady.tolerance=0.02",
            "constants.accelerator=-400",
            "boundary.x_max.potential=0");
    VerificationRun run = new VerificationRun(input).finish();
    double least =
        input
            .units()
            .value(Quantity.POTENTIAL, Arrays.stream(run.potential(), 0, 64).min().orElseThrow());
    assertThat(run.figure("saddle_potential")).isEqualTo(least).isBetween(-400.0, -20.0);
    assertThat(
            SaddlePotential.appliesTo(
                input
                    .with(
                        List.of(
                            "background.neutraliser.region=x < 0",
                            "background.neutraliser.density=1e15"))
                    .problem()))
        .isFalse();
  }

  @Test
  void thereIsNoSaddleBehindAClosedWall() {
    Shape wall = new Region((x, y, z, t) -> x > 0.4 && x < 0.6 ? 1 : 0);
    assertThat(saddle("20", 2, List.of(new Body("wall", wall)), p -> 0)).isNaN();
  }
}
