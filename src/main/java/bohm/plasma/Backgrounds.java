package bohm.plasma;

import bohm.elliptic.BackgroundCharge;
import bohm.elliptic.DensityLaw;
import bohm.elliptic.Scratch;
import bohm.emission.Injection;
import bohm.field.ElectricField;
import bohm.fluid.Mixture;
import bohm.fluid.SourceFields;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.FloodFill;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SolidCells;
import bohm.geometry.SurfaceFace;
import bohm.grid.Spans;
import bohm.model.Background;
import bohm.model.IonBoundary;
import bohm.model.Problem;
import bohm.model.Region;
import bohm.model.Surface;
import bohm.parallel.Reduction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Gives each background population its density and its region. Every method is collective.
 *
 * <p>Boltzmann's law alone would fill every well of the potential, though no particle could get
 * there: electrons would screen a lens that stands above the plasma's potential. Such a well is a
 * pocket if barriers cut it off from the inflows. A population without a given region is kept out
 * of its pockets and off the slopes around them, so the edge of its region lies on those barriers,
 * where it has no density anyway.
 */
public final class Backgrounds {
  static final int BYTES_A_CELL = 1;

  /**
   * A barrier cuts a pocket off if it lowers the density by this many factors of e. The
   * population's own charge raises barriers of up to about 20.
   */
  public static final double BARRIER = 25;

  /** Over this barrier, the electrons' flux is already under a hundredth of the ions'. */
  public static final double LOW_BARRIER = 10;

  /**
   * A pocket counts if the density in it would lie within this many factors of e of the source's.
   */
  private static final double NOTABLE = 12;

  /**
   * A background piles up where it is this many times as dense as both the beam and its own source.
   */
  private static final double PILED_UP = 5;

  /** The ions outside the plasma count from this share of its density on. */
  private static final double THINNEST_BEAM = 1e-4;

  /** They are neutralised where electrons cancel this share of their charge. */
  private static final double NEUTRALISED = 0.1;

  /** The share of their volume in which that may be so. */
  private static final double LARGEST_POCKET = 0.02;

  private final Domain domain;
  private final Problem problem;
  private final ElectricField field;
  private final Mixture ions;
  private final BackgroundCharge charge;
  private final List<Background> all;

  /**
   * The owned cells where emitters' beams start. A plasma with ions of its own does not spread from
   * there.
   */
  private final int[] emitterCells;

  /** For each population, whether it is being kept out of a pocket. */
  private final boolean[] confined;

  /** How often that has changed. */
  private int changes;

  Backgrounds(Domain domain, Problem problem, ElectricField field, Mixture ions) {
    this.domain = domain;
    this.problem = problem;
    this.field = field;
    this.ions = ions;
    charge = field.background;
    all = problem.composition().backgrounds();
    confined = new boolean[all.size()];
    emitterCells =
        problem.emitters().stream()
            .filter(any -> !all.isEmpty())
            .flatMap(beam -> new Injection(problem, beam).sampledStarts().stream())
            .mapToInt(domain::ownedCellAt)
            .filter(c -> c >= 0 && domain.has(c, Domain.FLUID))
            .distinct()
            .toArray();
    for (int n = 0; n < all.size(); n++) {
      int population = n;
      all.get(n)
          .region()
          .ifPresent(
              region ->
                  charge.exclude(
                      population, domain.cells, c -> !region.contains(domain.centre(c))));
    }
  }

  /** Sets the densities, given that of all other charge. */
  public void updateDensities(double[] beam) {
    for (int n = problem.composition().hasPlasma() ? 1 : 0; n < all.size(); n++) {
      Background.Density density = all.get(n).density();
      charge.setDensity(
          n,
          density instanceof Background.Given given
              ? given.value()
              : density instanceof Background.Share share
                  ? share.value() * ions.highestInflowDensity()
                  : neutralising(n, beam));
    }
  }

  /**
   * Keeps the populations out of the pockets of the present potential, which it may change where it
   * lets one in.
   *
   * @param plasmaDensity about that of the plasma
   */
  public void updateRegions(double plasmaDensity) {
    for (int n = 0; n < all.size(); n++) {
      if (all.get(n).region().isEmpty()) {
        confine(n, plasmaDensity);
      }
    }
    charge.limitOthers(domain.cells, field.potential());
    field.exchange();
  }

  /** Whether pockets keep opening and closing from one iteration to the next. Not collective. */
  public boolean regionsFlip() {
    return changes > 4;
  }

  /**
   * Takes the density of all other charge.
   *
   * @throws ProblemException if a background piles up
   */
  public void requireNoPileUp(double[] beam) {
    double[] phi = field.potential();
    for (int n = problem.composition().hasPlasma() ? 1 : 0; n < all.size(); n++) {
      int population = n;
      DensityLaw law = all.get(n).law();
      IntToDoubleFunction excess =
          c ->
              charge.density(population, c, phi[c]) > PILED_UP * Math.abs(beam[c])
                  ? law.density(law.barrier(phi[c]))
                  : 0;
      if (domain.largest(excess) > PILED_UP) {
        throw new ProblemException(
            "background." + all.get(n).name() + ".region",
            "the background is drawn far beyond its own potential, where it piles up and screens the field. It is densest",
            Faults.worst(domain, excess),
            "end its region where the potential repels it; if there is no such barrier, it streams back");
      }
    }
  }

  /**
   * The place where the plasma's electrons are densest in pockets, if they neutralise the ions
   * there. A run in time keeps them out of none, and a steady one only out of those behind a high
   * barrier. If all the ions of a run in time are emitted, the whole grid is a pocket.
   *
   * @param density that of the ions
   * @param peak that of the plasma
   */
  public Optional<Point> neutralisedPocket(
      IntToDoubleFunction density, double peak, boolean inTime) {
    if (all.get(0).region().isPresent()) {
      return Optional.empty();
    }
    boolean emittedAlone = inTime && problem.composition().supplied().isEmpty();
    double[] phi = field.potential();
    try (Scratch.Loan loan = field.scratch.lend()) {
      double[] reached = loan.first();
      markSources(reached, inTime);
      if (!problem.hasInflow() && problem.composition().ionisation().isEmpty() && inTime) {
        // A plasma that nothing feeds may have drifted from where it began.
        double densest = domain.largest(density);
        domain.cells.forEach(c -> reached[c] += density.applyAsDouble(c) > 0.5 * densest ? 1 : 0);
      }
      IntPredicate pocket = emittedAlone ? c -> true : findPockets(0, peak, reached, LOW_BARRIER);
      double least = THINNEST_BEAM * (emittedAlone ? domain.largest(density) : peak);
      Reduction volumes = new Reduction(2, 0);
      domain.cells.forEach(
          c -> {
            double own = density.applyAsDouble(c);
            if (own > least && (emittedAlone || reached[c] == 0)) {
              boolean neutralised =
                  pocket.test(c) && charge.electrons(c, lowestAround(phi, c)) > NEUTRALISED * own;
              volumes.add(0, domain.volume(c));
              volumes.add(1, neutralised ? domain.volume(c) : 0);
            }
          });
      volumes.reduce(domain.world);
      return volumes.sum(1) > LARGEST_POCKET * volumes.sum(0)
          ? Optional.of(
              Faults.worst(domain, c -> pocket.test(c) ? phi[c] : Double.NEGATIVE_INFINITY))
          : Optional.empty();
    }
  }

  /**
   * That of a cell and its neighbours, so that a thin layer of electrons on a surface does not
   * count.
   */
  private double lowestAround(double[] phi, int c) {
    return domain.around(phi, c, Math::min);
  }

  private void confine(int n, double plasmaDensity) {
    double[] phi = field.potential();
    DensityLaw law = all.get(n).law();
    try (Scratch.Loan loan = field.scratch.lend()) {
      double[] reached = loan.first();
      double[] cutOff = loan.second();
      markSources(reached, false);
      IntPredicate pocket = findPockets(n, plasmaDensity, reached, BARRIER);
      // Only a potential that attracts the plasma's electrons can hold them.
      Spans wells =
          all.get(n).name().isEmpty()
              ? domain.cells.above(phi, -depth(n, plasmaDensity, BARRIER))
              : domain.cells;
      boolean found = domain.world.any(wells.anyMatch(pocket));
      if (found || confined[n]) {
        Arrays.fill(cutOff, 0);
        domain.cells.forEach(c -> cutOff[c] = pocket.test(c) ? 1 : 0);
        FloodFill.Passage upTheBarrier =
            (from, to) -> law.barrier(phi[to]) >= law.barrier(phi[from]);
        double top = depth(n, plasmaDensity, BARRIER);
        FloodFill.spread(
            domain,
            cutOff,
            (from, to) -> upTheBarrier.leads(from, to) || law.barrier(phi[from]) < top);
        FloodFill.spread(domain, reached, upTheBarrier);
        charge.exclude(n, domain.cells, c -> cutOff[c] > 0 && reached[c] == 0);
        charge.limit(n, domain.cells, phi);
      }
      changes += found == confined[n] ? 0 : 1;
      confined[n] = found;
    }
  }

  /**
   * Spreads the marks of its sources to the cells that a population reaches, and returns the test
   * for those of its pockets.
   */
  private IntPredicate findPockets(int n, double plasmaDensity, double[] reached, double barrier) {
    double[] phi = field.potential();
    DensityLaw law = all.get(n).law();
    if (!all.get(n).name().isEmpty() || problem.composition().supplied().isEmpty()) {
      Arrays.stream(emitterCells).forEach(c -> reached[c] = 1);
    }
    if (domain.world.max(domain.cells.above(reached, 0).count()) == 0) {
      return c -> false;
    }
    double top = depth(n, plasmaDensity, barrier);
    FloodFill.spread(
        domain, reached, (from, to) -> law.barrier(phi[from]) < top && law.barrier(phi[to]) < top);
    double notable = depth(n, plasmaDensity, Math.min(NOTABLE, barrier - 1));
    return c -> reached[c] == 0 && law.barrier(phi[c]) < notable;
  }

  /** The barrier at which a population is some factors of e thinner than at its source. */
  private double depth(int n, double plasmaDensity, double factors) {
    return all.get(n).law().barrierFor(factors)
        - (all.get(n).name().isEmpty() ? charge.potential(plasmaDensity) : 0);
  }

  /**
   * Marks the cells in which ions enter or are born, and in a run in time those that held plasma at
   * its start.
   */
  private void markSources(double[] marks, boolean inTime) {
    Arrays.fill(marks, 0);
    List<Surface> surfaces = problem.surfaces();
    for (SurfaceFace face : ions.faces) {
      IonBoundary kind = surfaces.get(face.surface).ions();
      if (face.ownsCell
          && (kind instanceof IonBoundary.Open
              || (kind instanceof IonBoundary.Inflow
                  && (inTime || ions.inflowDensity(face) > 0)))) {
        marks[face.cell] = 1;
      }
    }
    double[] rate = ions.sources.rate;
    if (rate.length > 0) {
      domain.cells.forEach(
          c -> marks[c] += rate[c] > SourceFields.PLASMA_RATE * ions.sources.highestRate() ? 1 : 0);
    }
    if (inTime) {
      SolidCells.visit(
          domain.grid,
          new Region(problem.density()),
          domain.block.box(),
          (i, j, k) -> marks[domain.block.index(i, j, k)] = 1);
    }
  }

  /**
   * The mean density of the opposite charge in the last layer of cells along the beam that a
   * population may be in.
   */
  private double neutralising(int n, double[] beam) {
    Reduction sums = new Reduction(2, 0);
    Spans exit = domain.beside(problem.beamDirection().exit());
    exit.forEach(
        c -> {
          if (all.get(n).region().map(region -> region.contains(domain.centre(c))).orElse(true)) {
            sums.add(0, domain.volume(c));
            sums.add(1, domain.volume(c) * beam[c]);
          }
        });
    sums.reduce(domain.world);
    return sums.sum(0) > 0
        ? Math.max(0, -Math.signum(all.get(n).charge()) * sums.sum(1) / sums.sum(0))
        : 0;
  }
}
