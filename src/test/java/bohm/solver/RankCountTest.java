package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.model.Quantity;
import bohm.model.SchemeKind;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.World;
import bohm.plasma.CellValues;
import bohm.scheme.Scheme;
import bohm.scheme.Schemes;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RankCountTest {
  /** Every step's diagnostics, and at the end every quantity in every cell. */
  private record Trace(List<StepReport> steps, Map<String, Double> cells) {}

  private static Trace run(Case input, int ranks, int steps) {
    List<Trace> parts =
        QueueRanks.run(
            ranks,
            world -> {
              TimeStepper stepper = Jacobians.start(world, input.problem(), new PhaseTimer(world));
              List<StepReport> history =
                  Stream.generate(() -> stepper.advance(10)).limit(steps).toList();
              Map<String, Double> cells = new HashMap<>();
              for (Quantity quantity : Quantity.values()) {
                for (int d = 0;
                    d < (quantity.isVector() ? input.problem().grid().dimensions() : 1);
                    d++) {
                  double[] values;
                  try (CellValues readings = stepper.read()) {
                    values = readings.values(quantity, d).clone();
                  }
                  String name = quantity.label() + d;
                  stepper
                      .plasma()
                      .block()
                      .box()
                      .forEach(
                          (i, j, k) ->
                              cells.put(
                                  name + " " + i + " " + j + " " + k,
                                  values[stepper.plasma().block().index(i, j, k)]));
                }
              }
              return new Trace(history, cells);
            });
    parts.stream().skip(1).forEach(part -> parts.get(0).cells().putAll(part.cells()));
    return parts.get(0);
  }

  private static void assertSameBits(Case input, int steps, int... counts) {
    Trace alone = run(input, 1, steps);
    for (int ranks : counts) {
      Trace split = run(input, ranks, steps);
      assertThat(split.steps()).as("%d ranks", ranks).isEqualTo(alone.steps());
      assertThat(
              alone.cells().keySet().stream()
                  .filter(cell -> !alone.cells().get(cell).equals(split.cells().get(cell)))
                  .sorted()
                  .limit(5))
          .as("%d ranks", ranks)
          .isEmpty();
    }
  }

  /**
   * Random sides, and where the scheme allows, electrodes that reach the sides and the blocks'
   * borders.
   */
  private static Case randomCase(int seed, int[] cells) {
    Random random = new Random(seed);
    SchemeKind scheme = List.of(SchemeKind.values()).get(seed % 4);
    int dimensions = cells.length;
    List<String> axes =
        dimensions == 2 && scheme.handlesDevices() && seed >= 12
            ? List.of("x", "r")
            : List.of("x", "y", "z").subList(0, dimensions);
    String phase =
        axes.stream()
            .map(axis -> 1 + random.nextInt(6) + " * " + axis)
            .collect(Collectors.joining(" + "));
    String velocity =
        axes.stream()
            .map(axis -> "'0.6 * sin(" + phase + " + " + random.nextInt(6) + ")'")
            .collect(Collectors.joining(", ", "[", "]"));
    List<String> overrides =
        new ArrayList<>(
            List.of(
                "numerics.scheme=" + scheme.label(),
                "initial.density=1 + 0.5 * cos(" + phase + ")",
                "initial.velocity=" + velocity));
    for (int d = 0; d < dimensions; d++) {
      String axis = axes.get(d);
      overrides.add(
          "grid."
              + axis
              + "={ min = 0, max = 1, cells = "
              + cells[d]
              + ", spacing = '1 + "
              + random.nextInt(2)
              + " * "
              + axis
              + "' }");
      int wrap = axis.equals("r") ? 2 : random.nextInt(4);
      for (String side : axis.equals("r") ? List.of("_max") : List.of("_min", "_max")) {
        String ions =
            wrap == 0
                ? "'periodic'"
                : List.of(
                        "'wall'",
                        "'absorbing'",
                        "'open'",
                        "'inflow', density = '1 + t', velocity = " + velocity)
                    .get(random.nextInt(4));
        overrides.add(
            "boundary."
                + axis
                + side
                + "={ ions = "
                + ions
                + ", potential = "
                + (wrap < 2 ? "'periodic'" : random.nextBoolean() ? "'neumann'" : "'-1 - t'")
                + " }");
      }
    }
    if (scheme.handlesDevices()) {
      String shape = "sin(" + phase + " + 9 * x)";
      overrides.add(
          "electrode=[{ name = 'a', region = '"
              + shape
              + " > 0.8', potential = '-5 - x - t' }, { name = 'b', region = '"
              + shape
              + " < -0.9', ions = 'wall', potential = -1 }]");
    }
    return Cases.box("2", overrides.toArray(String[]::new));
  }

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everySchemeAndSurfaceGivesTheSameBitsOnAnyRankCount(int seed) {
    int[][] cells = {{seed < 12 ? 37 : 131}, {seed < 12 ? 67 : 19, 13}, {11, 7, 9}};
    assertSameBits(randomCase(seed, cells[seed / 4 % 3]), 6, 2, 3, 6, seed / 4 % 3 == 0 ? 8 : 24);
  }

  /** They cross the blocks' borders and a periodic side, and cover an electrode and a side. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "grid.z = { min = 0, max = 0.004, cells = 5 }",
        "numerics = { ions = 'particles', particles = 4 }"
      })
  @Tag("slow")
  void dielectricsChargeToTheSameBitsOnAnyRankCount(String depth) {
    assertSameBits(
        Cases.argon(
            """
   grid.x = { min = 0, max = 0.01, cells = 19, spacing = '1 + 50 * x' }
   grid.y = { min = 0, max = 0.008, cells = 13 }
   initial.density = '1e15 * (1 + 50 * y)'
   boundary = { y_min.ions = 'periodic', y_max.ions = 'periodic', x_max.potential = -20 }
   electrode = [{ name = 'plate', region = 'x < 0.0011', potential = '-30 - 1e8 * t' }]
   dielectric = [
     { name = 'film', region = 'x >= 0.0011 && x < 0.00113', permittivity = 9 },
     { name = 'rods', region = 'x > 0.003 && sin(700 * x + 500 * y) > 0.5', permittivity = 4 }]
   time.end = 1
   """
                + depth),
        6,
        2,
        3,
        12);
  }

  /** The blocks of one rank and of two take the twins, and those of six are too small for them. */
  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void theVectorTwinsGiveTheBitsOfThePlainKernels(int seed) {
    int[][] cells = {{8209}, seed < 12 ? new int[] {275, 31} : new int[] {38, 223}, {43, 14, 15}};
    assertSameBits(randomCase(seed, cells[seed / 4 % 3]), 2, 2, 6);
  }

  @ParameterizedTest
  @CsvSource({"100x41, Vector", "100x30, ''"})
  void largeBlocksTakeTheTwinsAndSmallOnesDoNot(String cells, String prefix) {
    World world = World.single();
    TimeStepper stepper = Jacobians.start(world, Cases.box(cells).problem(), new PhaseTimer(world));

    assertThat(
            Schemes.musclKernels(
                    scheme(
                        Jacobians.start(
                            world,
                            Cases.box(cells, "numerics.scheme=muscl").problem(),
                            new PhaseTimer(world))))
                .getClass()
                .getSimpleName())
        .isEqualTo(prefix + "MusclKernels");
    assertThat(
            Stream.concat(
                    Stream.of(
                        scheme(stepper),
                        stepper.plasma().domain.strip,
                        Schemes.edgeKernels(scheme(stepper))),
                    Jacobians.ofLastStep(stepper).kernels())
                .map(kernel -> kernel.getClass().getSimpleName()))
        .containsExactlyElementsOf(
            Stream.of("UpwindScheme", "Strip", "Convection", "LevelKernels")
                .map(prefix::concat)
                .toList());
  }

  /** One rank takes the vector kernels here, and the small blocks of 64 the plain ones. */
  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void sixtyFourRanksGiveTheBitsAndIterationsOfOne(String scheme) {
    assertSameBits(
        Examples.load(
            "multi-aperture-grid",
            "numerics.scheme=" + scheme,
            "grid.x.cells=37",
            "grid.y.cells=29",
            "grid.z.cells=31"),
        1,
        64);
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl", "published", "rusanov"})
  void aStepAllocatesNothingThatGrowsWithTheGrid(String scheme) {
    // Too few cells for the Vector API, which allocates until the compiler has got to it.
    assertThat(allocatedInAStep(scheme, "16x16x15") - allocatedInAStep(scheme, "8x8x7"))
        .isLessThan(16 * 16 * 15 / 4);
  }

  private static long allocatedInAStep(String scheme, String cells) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    World world = World.single();
    TimeStepper stepper =
        Jacobians.start(
            world,
            Cases.box(
                    cells,
                    "numerics.scheme=" + scheme,
                    "initial.density=1 + x * y",
                    "boundary.x_max={ ions = 'absorbing', potential = -1 }")
                .problem(),
            new PhaseTimer(world));
    stepper.advance(1);
    long before = threads.getCurrentThreadAllocatedBytes();
    stepper.advance(1);
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  private static Scheme scheme(TimeStepper stepper) {
    return ((FluidIons) stepper.ions).scheme;
  }
}
