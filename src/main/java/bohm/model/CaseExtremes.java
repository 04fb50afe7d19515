package bohm.model;

import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The extremes of a case's densities, speeds and potentials, from a coarse lattice of samples. */
public final class CaseExtremes {
  private static final int SAMPLES = 20_000;
  private static final int TIMES = 64;

  /** The highest ion density at the start or at an inflow. */
  public double density;

  /** The highest speed there, along each axis. */
  public final double[] speed = new double[3];

  /**
   * For each surface with a given potential, by its number, the lowest and highest that it takes.
   */
  public final Map<Integer, DoubleSummaryStatistics> potentials = new TreeMap<>();

  private final Problem problem;
  private final double end;
  private final boolean steady;
  private final List<Point> lattice;

  /** For a run in time up to an end, or for a steady one with the values of that time. */
  public CaseExtremes(Problem problem, double end, boolean steady) {
    this.problem = problem;
    this.end = end;
    this.steady = steady;
    Grid grid = problem.grid();
    lattice = lattice(grid.box(), SAMPLES);
    sampleIons(lattice, problem.density(), problem.velocity(), 0);
    for (int s = 0; s < problem.surfaces().size(); s++) {
      Surface surface = problem.surfaces().get(s);
      List<Point> points = pointsOf(s);
      if (surface.ions() instanceof IonBoundary.Inflow inflow) {
        times().forEach(time -> sampleIons(points, inflow.density(), inflow.velocity(), time));
      }
      if (surface.potential() instanceof PotentialBoundary.Fixed fixed) {
        potentials.put(
            s,
            times()
                .flatMap(
                    time -> points.stream().mapToDouble(point -> fixed.potential().at(point, time)))
                .filter(Double::isFinite)
                .summaryStatistics());
      } else if (surface.potential() instanceof PotentialBoundary.Floating floating && !steady) {
        potentials.put(s, biased(floating));
      }
    }
  }

  /** A floating surface's drive, lowered until its peak lies at the floating potential. */
  private DoubleSummaryStatistics biased(PotentialBoundary.Floating floating) {
    double[] drive =
        times().map(time -> floating.drive().at(0, 0, 0, time)).filter(Double::isFinite).toArray();
    double bias =
        -StrictMath.log(problem.composition().electrons().speed())
            - DoubleStream.of(drive).max().orElse(0);
    return DoubleStream.of(drive).map(value -> value + bias).summaryStatistics();
  }

  /** The plasma's own potential where it is densest, or the highest that it may rise to. */
  public double plasmaPotential() {
    return IntStream.range(0, problem.surfaces().size())
        .filter(
            s ->
                problem.composition().electrons().canFloat()
                    && problem.surfaces().get(s).collectsElectrons())
        .mapToDouble(s -> potentials.getOrDefault(s, new DoubleSummaryStatistics()).getMax())
        .reduce(StrictMath.log(Math.max(density, 1e-30)), Math::max);
  }

  /** The Debye length where the plasma is densest. */
  public double debyeLength() {
    return problem.debyeLength() / Math.sqrt(density);
  }

  /** The width of Child and Langmuir's sheath for a fall from that plasma. */
  public double sheathWidth(double fall) {
    return Math.sqrt(2) / 3 * debyeLength() * StrictMath.pow(2 * fall, 0.75);
  }

  /** The deepest fall from the plasma to a surface, by its number; zero if none is given. */
  public double fallTo(int surface) {
    DoubleSummaryStatistics range = potentials.get(surface);
    return range == null ? 0 : Math.max(0, plasmaPotential() - range.getMin());
  }

  /** The deepest fall from the plasma, or from zero if there is none, to any surface. */
  public double deepestFall() {
    return potentials.values().stream()
        .mapToDouble(range -> (density > 0 ? plasmaPotential() : 0) - range.getMin())
        .max()
        .orElse(0);
  }

  /**
   * The most energy that an ion can have for each charge. A beam starts at its side's potential.
   */
  public double highestEnergy() {
    double plasma = density > 0 ? plasmaPotential() : 0;
    double start =
        IntStream.range(0, problem.sides().size())
            .filter(s -> problem.sides().get(s).ions() instanceof IonBoundary.Inflow)
            .mapToDouble(s -> potentials.containsKey(s) ? potentials.get(s).getMax() : plasma)
            .max()
            .orElse(plasma);
    return deepestFall() + start - plasma + 0.5 * DoubleStream.of(speed).map(u -> u * u).sum();
  }

  /** The ends, and times between them spaced by the golden ratio, which no period lines up with. */
  public DoubleStream times() {
    return steady
        ? DoubleStream.of(end)
        : IntStream.rangeClosed(0, TIMES)
            .mapToDouble(n -> n == TIMES ? end : end * (n * 0.6180339887498949 % 1));
  }

  /** Some points of a surface, by its number. */
  public List<Point> pointsOf(int surface) {
    int sides = problem.sides().size();
    return surface < sides ? onSide(surface) : inside(problem.electrodes().get(surface - sides));
  }

  private void sampleIons(List<Point> points, Profile ions, List<Profile> velocity, double time) {
    for (Point point : points) {
      density = larger(density, ions.at(point, time));
      for (int d = 0; d < velocity.size(); d++) {
        speed[d] = larger(speed[d], Math.abs(velocity.get(d).at(point, time)));
      }
    }
  }

  private List<Point> onSide(int side) {
    int d = side / 2;
    Axis axis = problem.grid().axis(d);
    return lattice(problem.grid().box().with(d, 0, 1), 100).stream()
        .map(point -> point.with(d, side % 2 == 0 ? axis.min() : axis.max()))
        .toList();
  }

  /** A thin electrode can slip through the lattice, and is then sampled anywhere. */
  private List<Point> inside(Electrode electrode) {
    List<Point> found =
        lattice.stream().filter(point -> electrode.shape().contains(point)).toList();
    List<Point> points = found.isEmpty() ? lattice : found;
    return IntStream.iterate(0, n -> n < points.size(), n -> n + 1 + points.size() / 100)
        .mapToObj(points::get)
        .toList();
  }

  private List<Point> lattice(Box box, int samples) {
    int along =
        (int)
            Math.pow(
                samples,
                1.0 / Math.max(1, IntStream.range(0, 3).filter(d -> box.extent(d) > 1).count()));
    return Point.lattice(problem.grid(), box, along);
  }

  private static double larger(double known, double sample) {
    return Double.isFinite(sample) ? Math.max(known, sample) : known;
  }
}
