package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.config.Examples;
import bohm.model.Quantity;
import bohm.verify.VerificationRun;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceTest {
  private static final String SLAB =
      "electrode=[{ name = 'slab', region = 'x > 0.613 && x < 0.7', potential = '-30 * min(1, t / 0.01)' }]";

  @ParameterizedTest
  @CsvSource({"upwind, periodic", "upwind, wall", "muscl, periodic", "muscl, wall"})
  void aSlabElectrodeGivesNoTransverseField(String scheme, String side) {
    VerificationRun trial =
        Cases.conserving(
            Cases.box(
                "31x7x5",
                SLAB,
                "numerics.scheme=" + scheme,
                "numerics.tolerance=1e-12",
                "boundary.y_min.ions=" + side,
                "boundary.y_max.ions=" + side));
    assertThat(trial.errors(Quantity.ELECTRIC_FIELD, 0, p -> 0).getMax()).isGreaterThan(50);
    assertThat(trial.errors(Quantity.ELECTRIC_FIELD, 1, p -> 0).getMax()).isLessThan(1e-9);
    assertThat(trial.errors(Quantity.ELECTRIC_FIELD, 2, p -> 0).getMax()).isLessThan(1e-9);
    assertThat(trial.surface("slab").collected()).isGreaterThan(0.01);
  }

  @Test
  void thePotentialSeesASurfaceBetweenCellCentres() {
    VerificationRun trial =
        new VerificationRun(
            Cases.box(
                "10",
                "initial.density=0",
                "numerics.tolerance=1e-12",
                "boundary.x_min.potential=-1000",
                "electrode=[{ name = 'e', region = 'x > 0.613', potential = -2000 }]"));
    assertThat(trial.errors(Quantity.POTENTIAL, 0, p -> -1000 - 1000 * p.x() / 0.613).getMax())
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @CsvSource({
    "ion-source, muscl",
    "immersion-implanter, upwind",
    "immersion-implanter, muscl",
    "multi-aperture-grid, muscl"
  })
  void theShippedDevicesConserveIonsOnCoarseGrids(String example, String scheme) {
    Case input = Examples.load(example, "numerics.scheme=" + scheme);
    if (input.steady().isPresent()) {
      input =
          input.with(List.of("steady=false", "initial.density=if(x < 0, n0, 0)", "time.end=6e-7"));
    }
    VerificationRun trial =
        Cases.conserving(
            input.with(
                input.problem().grid().axes().stream()
                    .map(axis -> "grid." + axis.name() + ".cells=" + axis.cells() / 3)
                    .toList()));
    assertThat(trial.surface(input.problem().electrodes().get(0).surface().name()).collected())
        .isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void aWallElectrodeCollectsNothingAndTurnsTheFlow(String scheme) {
    VerificationRun trial =
        Cases.conserving(
            Cases.box(
                "21x20",
                "numerics.scheme=" + scheme,
                "initial.velocity=[0.5, 0]",
                "electrode=[{ name = 'post', region = 'hypot(x - 0.5, y - 0.5) < 0.2', ions = 'wall', potential = 'neumann' }]"));
    assertThat(trial.last().currents()).isEmpty();
    assertThat(trial.errors(Quantity.VELOCITY, 1, p -> 0).getMax()).isGreaterThan(0.05);
  }

  @Test
  void ionsReachAnElectrodeWithTheEnergyOfTheirFall() {
    VerificationRun trial =
        Cases.conserving(
            Cases.box(
                "64x32",
                "numerics.scheme=muscl",
                "time.end=0.9",
                "initial.density=0",
                "plasma.debye_length=0.04",
                "grid.y.max=0.6",
                "boundary.x_min={ ions = 'inflow', density = 1, velocity = [2, 0], potential = 0 }",
                "electrode=[{ name = 'ramp', region = 'x > 0.75 + 0.1 * cos(pi * y / 0.6)', potential = -60 }]"));
    assertThat(trial.surface("ramp").impactEnergy())
        .isCloseTo(60 + 0.5 * 2 * 2, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void aPlasmaAtRestOnAnAxisymmetricGridStaysAtRest(String scheme) {
    VerificationRun trial =
        Cases.conserving(
            Cases.box(
                "8",
                "numerics.scheme=" + scheme,
                "grid.r={ min = 0, max = 2, cells = 13, spacing = '1 + r' }",
                "initial.density=3",
                "initial.velocity=[0, 0]"));
    assertThat(trial.last().mass()).isCloseTo(3 * Math.PI * 4, within(1e-12));
    assertThat(trial.errors(Quantity.VELOCITY, 1, p -> 0).getMax()).isLessThan(1e-12);
  }

  /**
   * The surface all but touches a cell's centre, where any mismatch in time is divided by nearly
   * nothing.
   */
  @Test
  void impactEnergyStaysWithinTheSwingOfAnRfElectrode() {
    Case input =
        Cases.box(
            "100",
            "numerics.scheme=muscl",
            "electrode=[{ name = 'rf', region = 'x > 0.905', potential = '-100 - 50 * sin(30 * t)' }]");
    new VerificationRun(input)
        .advanceTo(0.3, step -> assertThat(step.currents().get(0).impactEnergy()).isLessThan(155));
  }

  @Test
  void theEdgeOfAPulseIsCrossedWithAShortStep() {
    Case input =
        Cases.box(
            "80",
            "plasma.debye_length=0.005",
            "boundary.x_max={ ions = 'absorbing', potential = 'if(t > 0.05, -1000, 0)' }");
    double fine =
        new VerificationRun(input.with(List.of("time.step=2e-5")))
            .finish()
            .surface("x_max")
            .collected();
    assertThat(new VerificationRun(input).finish().surface("x_max").collected())
        .isCloseTo(fine, withinPercentage(2));
  }
}
