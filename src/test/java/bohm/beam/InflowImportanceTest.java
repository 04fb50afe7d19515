package bohm.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.Examples;
import bohm.diagnostics.BeamDiagnostics;
import bohm.emission.RayPlan;
import bohm.hierarchy.GridSplits;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.PlasmaRays;
import bohm.solver.Cases;
import bohm.steady.SteadySolver;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InflowImportanceTest {
  private static final int RAYS = 1500;

  /** The current into a quarter of the diode's chamber, whose radius is 1.5 mm. */
  private static final double INFLOW = 600 * Math.PI / 4 * 1.5e-3 * 1.5e-3;

  @TempDir Path temp;

  /**
   * The aperture has a third of the inflow's radius, so an even spread sends it a third of the
   * rays.
   */
  private static Case coldDiode() {
    return Cases.device(
        "diode",
        "grid.x.cells=120",
        "grid.r.cells=70",
        "beam.temperature=0",
        "beam.rays=" + RAYS,
        "steady.tolerance=0.02");
  }

  @Test
  void mostRaysGoWhereTheBeamComesFromAndTheirCountIsKept() {
    BeamDiagnostics beam =
        new VerificationRun(coldDiode()).finish().results().beam().orElseThrow().diagnostics();
    assertThat((double) beam.census.rays()).isCloseTo(RAYS, withinPercentage(2));
    assertThat(beam.planes.get(0).rays().rows()).isGreaterThan(RAYS * 2 / 5);
  }

  /**
   * Warm ions reach the aperture from every face. In 3D an even spread sends the beam its share of
   * the current in rays.
   */
  @Test
  void warmRaysAreThinnedByTheirAimAndTheBlockedOnesKeepTheirCurrent() {
    VerificationRun run =
        new VerificationRun(
                Cases.device(
                    "diode-3d",
                    "grid.x.cells=72",
                    "grid.y.cells=42",
                    "grid.z.cells=42",
                    "beam.rays=12000",
                    "steady.tolerance=0.05"))
            .finish();
    BeamDiagnostics beam = run.results().beam().orElseThrow().diagnostics();
    assertThat((double) beam.census.rays()).isCloseTo(12000, withinPercentage(2));
    assertThat(beam.planes.get(0).rays().rows() / 12000.0)
        .isGreaterThan(1.3 * run.figure("planes.exit.transmission"));
    assertThat(-run.figure("surfaces.x_min.current")).isCloseTo(INFLOW, withinPercentage(0.5));
  }

  /** The faces whose centres lie within the wall have 7% more area than that. */
  @Test
  void anInflowThatEndsAtARoundWallHasItsTrueArea() {
    VerificationRun run =
        new VerificationRun(
                Cases.device(
                    "diode-3d",
                    "grid.x.cells=30",
                    "grid.y.cells=21",
                    "grid.z.cells=21",
                    "beam.rays=1000",
                    "steady.tolerance=0.05"))
            .finish();
    assertThat(-run.figure("surfaces.x_min.current")).isCloseTo(INFLOW, withinPercentage(1));
  }

  /** The rays that an iteration starts on the case's own grid, by the plan that a run saves. */
  private static double raysInAnIteration(Case input) {
    Problem problem = input.problem();
    Steady steady = input.steady().orElseThrow();
    World world = World.single();
    SteadySolver solver =
        new SteadySolver(
            world, problem, steady, GridSplits.of(world, problem), new PhaseTimer(world));
    solver.initialise();
    while (!solver.isOver()) {
      solver.advance();
    }
    RayPlan plan = RayPlan.restored(problem, 1, steady.tolerance(), solver.scalars());
    PlasmaRays rays = new PlasmaRays(solver.plasma(), problem.beam().orElseThrow(), plan);
    rays.update(0);
    BeamDiagnostics beam = new BeamDiagnostics(rays, 0);
    rays.tracer.trace(beam.with(List.of()));
    return (double) beam.census.rays();
  }

  /** A third of the rays aim at the aperture, and a sixth or more of the rest are kept. */
  @Test
  void theIterationsLeaveBlockedRaysOutAndDoSoAfterAResumeOnOtherRanks() throws IOException {
    assertThat(raysInAnIteration(coldDiode()) / RAYS).isBetween(1.0 / 3 + 2.0 / 3 / 6, 0.8);
    Cli.assertResumesToTheSameBits(coldDiode(), temp, steps -> steps - 64);
  }

  private static Case lens(double tolerance) {
    return Cases.device(
        "lens",
        "grid.x.cells=150",
        "grid.r.cells=30",
        "beam.rays=6000",
        "steady.tolerance=" + tolerance);
  }

  /** At the tighter tolerance every iteration has all the rays. */
  @Test
  void theFewerRaysOfABeamLinesIterationsLeaveItsFiguresWithinTheTolerance() {
    assertThat(raysInAnIteration(lens(2e-4))).isEqualTo(6000);
    assertThat(raysInAnIteration(lens(0.005))).isCloseTo(8 / 0.005, withinPercentage(2));
    VerificationRun few = new VerificationRun(lens(0.005)).finish();
    VerificationRun all = new VerificationRun(lens(2e-4)).finish();
    for (String figure : List.of("rms_size", "rms_angle", "emittance")) {
      assertThat(few.figure("planes.exit.y." + figure))
          .isCloseTo(all.figure("planes.exit.y." + figure), withinPercentage(0.5));
    }
    assertThat(few.results().beam().orElseThrow().diagnostics().census.rays()).isEqualTo(6000);
  }

  @Test
  void aBeamLineKeepsItsFewerRaysAfterAResume() throws IOException {
    assertThat(raysInAnIteration(lens(0.005))).isLessThan(2000);
    Cli.assertResumesToTheSameBits(lens(0.005), temp, steps -> steps - 1);
  }

  @Test
  void anEmittersBeamKeepsItsFewerRaysAfterAResume() throws IOException {
    Case line =
        Examples.load(
            "beam-line",
            "steady={}",
            "grid.x.cells=100",
            "grid.r.cells=20",
            "magnetic.field=[0.1, 0]",
            "plane=[{ name = 'exit', x = 0.5 }]",
            "beam.rays=4000",
            "steady.tolerance=0.005");
    // Some paths are too short to count as the beam's, and further rays make up for those.
    assertThat(raysInAnIteration(line)).isBetween(8 / 0.005, 3000.0);
    Cli.assertResumesToTheSameBits(line, temp, steps -> steps - 1);
  }
}
