package bohm.steady;

import static org.assertj.core.api.Assertions.assertThat;

import bohm.elliptic.Scratch;
import bohm.emission.RayPlan;
import bohm.grid.Block;
import bohm.grid.Field;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.model.Problem;
import bohm.model.SurfaceCurrent;
import bohm.parallel.PhaseTimer;
import bohm.parallel.QueueRanks;
import bohm.parallel.World;
import bohm.plasma.FluidWindow;
import bohm.plasma.Plasma;
import bohm.results.SurfaceFigures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FluidWindowTest {
  private static final int MANY_RANKS = 24;

  private record Outcome(
      boolean inWindow, List<SurfaceCurrent> currents, Map<String, double[]> fields) {}

  static Stream<Arguments> plasmas() {
    return Stream.of(
        Arguments.of(
            Method.FLUID,
            List.of(
                "dielectric=[{ name = 'rod', region = 'hypot(x - 0.6*mm, y - 1*mm) < 0.3*mm || (x > 3*mm && y > 4*mm)', permittivity = 9 }]")),
        Arguments.of(
            Method.CORRECTED_FLUID,
            List.of(
                "magnetic.field=[0.1, 0, 0.05]",
                "electrode.liner.potential=floating",
                "plasma.region='y < 1.9*mm'")),
        Arguments.of(
            Method.FLUID,
            List.of(
                "ionisation.rate=if(x < 1*mm && y < 1*mm, 1e7 * electron_density, 0)",
                "gas={ density = 1e19, charge_exchange = 5e-19 }",
                "background=[{ name = 'negative', charge = -1, temperature = 1, share = 0.2, potential = 5 }]")),
        Arguments.of(
            Method.FLUID,
            List.of(
                "grid.x.cells=400",
                "grid.y.cells=24",
                "grid.y.max=3*mm",
                "boundary.y_min={ ions = 'periodic' }",
                "boundary.y_max={ ions = 'periodic' }")));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("plasmas")
  void sweepsInAWindowGiveTheSameBitsOnAnySplit(Method method, List<String> overrides) {
    Problem problem = Devices.read("small-plasma").with(overrides).problem();
    Outcome plain = iterate(problem, method, MANY_RANKS);
    assertThat(plain.inWindow()).isTrue();
    assertThat(SurfaceFigures.inflow(plain.currents())).isPositive();
    for (int ranks : new int[] {1, 3}) {
      Outcome windowed = iterate(problem, method, ranks);
      assertThat(windowed.currents()).isEqualTo(plain.currents());
      plain
          .fields()
          .forEach(
              (name, values) ->
                  assertThat(Arrays.mismatch(windowed.fields().get(name), values))
                      .as(name)
                      .isEqualTo(-1));
    }
  }

  /** The whole grid's solution solves the window's equation too, if its sides are held at that. */
  @ParameterizedTest
  @ValueSource(strings = {"x < 1*mm && y < 1*mm", "hypot(x - 6*mm, y - 4*mm) < 1*mm"})
  void aWindowFindsThePotentialThatTheWholeGridHas(String where) {
    Problem problem =
        Devices.read(
                "small-plasma",
                "initial.density=if(" + where + ", 1e14, 0)",
                "plasma.density=1e14",
                "beam=false",
                "plane=[]",
                "boundary.x_min={ potential = 0 }")
            .problem();
    World world = World.single();
    Plasma plasma =
        new Plasma(
            world, problem, Partition.of(problem.grid(), 1).orElseThrow(), new PhaseTimer(world));
    plasma.initialise(0);
    double[] charge = plasma.ions.density(plasma.block().doubles());
    plasma.solver.solveInitial(charge);
    double[] phi = plasma.field.potential();
    double[] exact = phi.clone();
    FluidWindow window;
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      plasma.ions.confine(c -> charge[c] > 1e-9, 0, loan.first());
      plasma.ions.first().state.region.cells.forEach(c -> phi[c] -= 3);
      window = FluidWindow.around(plasma);
      window.fetch(loan);
    }
    assertThat(window.ions).isNotSameAs(plasma.ions);
    for (int cycle = 0; cycle < 20; cycle++) {
      window.improvePotential(window.fetched(charge));
    }
    window.store(charge);
    assertThat(plasma.domain.cells.largest(c -> Math.abs(phi[c] - exact[c]))).isLessThan(1e-4);
  }

  /** The ions start from the inflow, so they outgrow their first windows. */
  private static Outcome iterate(Problem problem, Method method, int ranks) {
    Grid grid = problem.grid();
    Map<String, double[]> fields = new ConcurrentHashMap<>();
    return QueueRanks.run(
            ranks,
            ranks,
            world -> {
              Plasma plasma =
                  new Plasma(
                      world,
                      problem,
                      Partition.of(grid, ranks).orElseThrow().forShortRun(),
                      new PhaseTimer(world));
              plasma.initialise(0);
              double[] floating = new double[problem.surfaces().size()];
              Arrays.fill(floating, Double.NaN);
              GridLevel level =
                  new GridLevel(plasma, method, floating, RayPlan.first(problem, 1, 1e-3));
              level.startCold();
              for (int iteration = 0; iteration < 5; iteration++) {
                try (Scratch.Loan loan = plasma.field.scratch.lend()) {
                  Arrays.fill(loan.first(), ranks == MANY_RANKS ? 100 : 0);
                }
                var unused = level.iterate(16);
              }
              Block block = plasma.block();
              for (Field field :
                  Stream.concat(plasma.fields().stream(), level.fields().stream()).toList()) {
                Block layout = new Block(field.indices(grid.box(), grid), 0, 0);
                double[] all = fields.computeIfAbsent(field.name(), name -> layout.doubles());
                field
                    .indices(block.box(), grid)
                    .forEach(
                        (i, j, k) ->
                            all[layout.index(i, j, k)] = field.values()[block.index(i, j, k)]);
              }

              return new Outcome(
                  FluidWindow.around(plasma).ions != plasma.ions,
                  plasma.ions.measure(plasma.field),
                  fields);
            })
        .get(0);
  }
}
