package bohm.diagnostics;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.parallel.QueueRanks;
import bohm.results.Figure;
import bohm.steady.SteadySolver;
import bohm.steady.SteadySolvers;
import java.util.List;
import java.util.stream.Stream;

/**
 * Beams so thin that they fly straight, with protons of 1 keV, and runs of them on several ranks.
 */
public final class Beams {
  static final double CHARGE = 1.602176634e-19;
  static final double ATOMIC_MASS = 1.66053906892e-27;

  /** In A/m². */
  static final double DENSITY = 1e-6;

  private Beams() {}

  /** A beam of 1 mm radius about the axis of a pipe. */
  static Case round(String... overrides) {
    return parse(Examples.resource("verify/pipe.toml"), "grid.r.cells=16", overrides);
  }

  /** A box of 4 mm across, whose inflow is where an expression holds. */
  static Case square(String inflow, String... overrides) {
    return parse(
        Examples.resource("verify/pipe.toml")
            .replace("r = { min = 0", "y = { min = 0, max = '4*mm', cells = 16 }\nz = { min = 0")
            .replace("r < radius", inflow),
        "grid.z.cells=16",
        overrides);
  }

  /** The values of a steady run's figures, as rank 0 of several has them. */
  public static List<Double> figures(Case input, int ranks) {
    return QueueRanks.run(
            ranks,
            world -> {
              SteadySolver solver = SteadySolvers.initialised(world, input);
              solver.start();
              while (!solver.isOver()) {
                solver.advance();
              }
              return solver.results().figures().stream().map(Figure::value).toList();
            })
        .get(0);
  }

  private static Case parse(String text, String cells, String... overrides) {
    return Case.parse(
        text,
        "beam.toml",
        Stream.concat(Stream.of("grid.x.cells=16", cells), Stream.of(overrides)).toList());
  }
}
