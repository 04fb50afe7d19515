package bohm.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.config.Case;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.model.Quantity;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.Plasma;
import bohm.solver.Cases;
import bohm.solver.TimeStepper;
import bohm.verify.VerificationRun;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SharpEdgesTest {
  /** The edge lies on no face or centre of the grids. */
  private static final double EDGE_X = 0.513;

  private static final double EDGE_Y = 0.478;

  private static final String CORNER = "x > 0.513 && y > 0.478";

  /** Only a case with rays allows for edges. */
  private static final String RAYS = "plane=[{ name = 'exit', x = 0.9 }]";

  /** Laplace's solution around that right-angled corner, far below the electrons' temperature. */
  private static final String AROUND_CORNER =
      "-100 + hypot(x - 0.513, y - 0.478)^(2/3) * cos(2/3 * atan2(x - y - 0.035, 0.991 - x - y))";

  private static double exact(Point at) {
    double x = at.x() - EDGE_X;
    double y = at.y() - EDGE_Y;
    return -100 + Math.cbrt(x * x + y * y) * Math.cos(2 * Math.atan2(x - y, -x - y) / 3);
  }

  private static Case vacuum(String cells, String region, String... overrides) {
    return Cases.box(
            cells,
            "electrode=[{ name = 'part', region = '" + region + "', potential = -100 }]",
            "initial.density=0",
            "time.end=0",
            "numerics.scheme=muscl",
            "numerics.tolerance=1e-9",
            "boundary.x_min={ ions = 'inflow', density = 1e-9, velocity = "
                + Collections.nCopies(cells.split("x", -1).length, 1)
                + " }")
        .with(List.of(overrides))
        .with(
            Stream.of("x_min", "x_max", "y_min", "y_max")
                .map(side -> "boundary." + side + ".potential=" + AROUND_CORNER)
                .toList());
  }

  private static Plasma plasma(Case input) {
    World world = World.single();
    Plasma plasma =
        new Plasma(
            world,
            input.problem(),
            Partition.of(input.problem().grid(), 1).orElseThrow(),
            new PhaseTimer(world));
    TimeStepper stepper = new TimeStepper(plasma);
    stepper.initialise();
    stepper.start();
    return plasma;
  }

  private static List<Wedge> wedges(String cells, String region) {
    return WedgeFinder.find(plasma(vacuum(cells, region)).domain);
  }

  @ParameterizedTest
  @CsvSource({"24x24, 1", "30x22, 1 + x", "24x24x4, 1"})
  void theFieldWithinACellOfACornerIsWithinAnEighthOfTheExactOne(String cells, String spacing) {
    Case input = vacuum(cells, CORNER, RAYS, "grid.x.spacing=" + spacing);
    Plasma plasma = plasma(input);
    CentredField field = new CentredField(plasma.domain, input.problem(), plasma.field);
    field.update(plasma.field.potential());
    Grid grid = plasma.domain.grid;
    for (double distance : new double[] {0.004, 0.012, 0.035}) {
      for (double angle = -2.2; angle < 2.3; angle += 0.55) {
        Point at =
            new Point(
                EDGE_X - distance * Math.cos(angle + Math.PI / 4),
                EDGE_Y - distance * Math.sin(angle + Math.PI / 4),
                0);
        int cell =
            plasma.block().index(grid.axis(0).cellAt(at.x()), grid.axis(1).cellAt(at.y()), 0);
        Point expected =
            new Point(
                    exact(at) - exact(at.with(0, at.x() + 1e-7)),
                    exact(at) - exact(at.with(1, at.y() + 1e-7)),
                    0)
                .times(1e7);
        double[] found = new double[3];
        assertThat(field.nearEdges.correct(cell, at, -100, found)).isTrue();
        assertThat(new Point(found[0], found[1], found[2]).distance(expected))
            .isLessThan(expected.length() / 8);
      }
    }
  }

  @Test
  void allowingForATipBetweenCentresHalvesTheErrorOfThePotential() {

    double[] errors =
        Stream.of(vacuum("40x41", CORNER, RAYS), vacuum("40x41", CORNER))
            .mapToDouble(
                each ->
                    new VerificationRun(each)
                        .errors(Quantity.POTENTIAL, 0, SharpEdgesTest::exact)
                        .getAverage())
            .toArray();
    assertThat(errors[0]).isLessThan(0.5 * errors[1]);
  }

  @Test
  void aChamferedRimIsFoundAllAroundAHoleWithItsAngle() {
    assertThat(wedges("16x20x20", "x > 0.41 && hypot(y, z) > 0.52 + (x - 0.41)"))
        .hasSizeGreaterThan(9)
        .allSatisfy(
            wedge -> {
              assertThat(wedge.apex.x()).isCloseTo(0.41, within(1e-4));
              assertThat(Math.hypot(wedge.apex.y(), wedge.apex.z())).isCloseTo(0.52, within(3e-3));
              assertThat(2 * wedge.halfAngle).isCloseTo(1.75 * Math.PI, within(0.01));
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hypot(x - 0.5, y - 0.5) < 0.2",
        "hypot(max(0, 0.55 - x), max(0, 0.55 - y)) < 0.06",
        "abs(x - 0.52) < 0.015 && y > 0.478",
        "x > 0.513 || y > 0.478"
      })
  void aRodARoundedRimAFoilAndAHollowCornerHaveNoSharpEdge(String region) {
    assertThat(wedges("24x24", region)).isEmpty();
  }

  @Test
  void aCornerWhereTwoElectrodesMeetIsLeftAlone() {
    String two =
        "electrode=[{ name = 'a', region = 'x < 0.56 && "
            + CORNER
            + "', potential = -100 }, { name = 'b', region = 'x > 0.56 && y > 0.478', potential = -90 }]";
    assertThat(WedgeFinder.find(plasma(vacuum("24x24", CORNER, two)).domain)).isEmpty();
  }
}
