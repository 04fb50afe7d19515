package bohm.diagnostics;

import bohm.beam.RayBatch;
import bohm.beam.RayStep;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.grid.Grid;
import bohm.model.MagneticField;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import bohm.results.Figure;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds rays that go where the magnetic field is not known, and sides that reflect rays or would be
 * mirrors although the field lacks that symmetry.
 */
final class MagneticCheck implements Diagnostic {
  /** A field runs along a side if that part of it exceeds this share of the part across it. */
  private static final double ALONG = 0.1;

  /** A side is no mirror if the field along it anywhere exceeds this share of the strongest. */
  private static final double ASYMMETRY = 0.01;

  private static final int SAMPLES_AN_AXIS = 12;

  private final Problem problem;
  private final BeamSlices slices;
  private final MagneticField field;

  /** For each side, the current that it has reflected in a field that runs along it. */
  private final Reduction reflected;

  /**
   * The lowest number of a ray that left the field, and the step and place at which it first did.
   */
  private long strayRay = Long.MAX_VALUE;

  private int strayStep;
  private Point strayPlace = Point.ZERO;

  MagneticCheck(Problem problem, MagneticField field, BeamSlices slices) {
    this.slices = slices;
    this.problem = problem;
    this.field = field;
    reflected = new Reduction(problem.sides().size(), 0);
  }

  /**
   * Those of some sides along which the field runs. Its mirror image would have those components
   * reversed, so on a true mirror they vanish.
   */
  static List<Integer> unmirroredSides(Grid grid, MagneticField field, List<Integer> sides) {
    if (sides.isEmpty()) {
      return List.of();
    }
    double strongest =
        Point.lattice(grid, grid.box(), SAMPLES_AN_AXIS).stream()
            .mapToDouble(at -> field.atOrZero(at).length())
            .max()
            .orElse(0);
    return sides.stream()
        .filter(side -> alongSide(grid, field, side) > ASYMMETRY * strongest)
        .toList();
  }

  private static double alongSide(Grid grid, MagneticField field, int side) {
    int d = side / 2;
    return Point.lattice(grid, grid.cellsBeside(side), 4 * SAMPLES_AN_AXIS).stream()
        .mapToDouble(at -> field.atOrZero(at.with(d, grid.placeOf(side))).with(d, 0).length())
        .max()
        .orElse(0);
  }

  @Override
  public synchronized void duringStep(RayBatch rays, RayStep step) {
    for (int n = 0; n < rays.count(); n++) {
      if (step.outsideField[n] && (long) rays.id[n] < strayRay) {
        strayRay = (long) rays.id[n];
        strayStep = rays.steps[n];
        strayPlace = rays.position(n);
      }
    }
  }

  @Override
  public void returned(RayBatch rays, int n, int surface) {
    int d = surface / 2;
    if (surface < problem.sides().size()
        && !problem.ionsWrap(d)
        && !problem.grid().axis(d).isRadial()) {
      Point at =
          problem.grid().isAxisymmetric() ? rays.position(n) : rays.position(n).on(problem.grid());
      Point b = field.atOrZero(at);
      if (b.with(d, 0).length() > ALONG * Math.abs(b.coordinate(d))) {
        reflected.add(surface, rays.weight[n]);
      }
    }
  }

  @Override
  public void finish(World world) {
    reflected.reduce(world);
    long first = -world.max(-strayRay);
    if (first != Long.MAX_VALUE) {
      long step = -world.max(strayRay == first ? -strayStep : -Long.MAX_VALUE);
      strayPlace = Point.agreed(world, strayRay == first && strayStep == step, strayPlace);
      strayRay = first;
    }
  }

  @Override
  public double error(Figure figure, double launched) {
    double strays = IntStream.range(0, problem.sides().size()).mapToDouble(reflected::sum).sum();
    return RayCensus.errorFromStrays(figure, strays, launched);
  }

  /**
   * Throws a {@link ProblemException} if a ray has left the field, or a side cannot be a mirror for
   * them.
   */
  @Override
  public void addWarnings(List<Warning> warnings, double launched) {
    if (strayRay != Long.MAX_VALUE) {
      throw field.unknownAt(strayPlace.on(problem.grid()));
    }
    for (int side = 0; side < problem.sides().size(); side++) {
      if (reflected.sum(side) > RayCensus.MOST_CURRENT * launched) {
        throw new ProblemException(
            "boundary." + problem.sides().get(side).name(),
            "rays are reflected here, but a magnetic field that runs along a side is not mirrored in it, so the beam is not that of a larger device",
            null,
            "model the whole width, make the side absorbing or periodic, or take an axisymmetric grid");
      }
    }
    slices.requireTrueMirrors();
  }
}
