package bohm.fluid;

import bohm.elliptic.BackgroundCharge;
import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.grid.Box;
import bohm.grid.Spans;
import bohm.model.Composition;
import bohm.model.Gas;
import bohm.model.Ionisation;
import bohm.model.MagneticField;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.parallel.Reduction;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The fields that the source terms read: the rate of ionisation, the gas's density and the magnetic
 * field.
 */
public final class SourceFields {
  /** Ions that are born at less than this share of the highest rate make no plasma. */
  public static final double PLASMA_RATE = 1e-3;

  /**
   * The charge born in a volume and time, up to the first ghosts; empty if there is no ionisation.
   */
  public final double[] rate;

  /** The gas's density in every stored cell; empty if there is none. */
  public final float[] gas;

  /**
   * The first species' gyrofrequency in the owned cells, as three components; none if the fluids
   * feel no field.
   */
  final float[][] magnetic;

  private final Domain domain;
  private final BackgroundCharge background;
  private final double[] electrons = {0};
  private final Profile profile;
  private final boolean followsElectrons;
  private final boolean ionises;

  /** The cells in which a rate that keeps changing has an edge or a narrow feature. */
  private final BitSet uneven = new BitSet();

  private boolean evaluated;
  private double born;
  private double highest;

  /**
   * Collective.
   *
   * @throws ProblemException if the gas's density is out of range
   */
  SourceFields(Domain domain, Problem problem, BackgroundCharge background) {
    Composition composition = problem.composition();
    this.domain = domain;
    this.background = background;
    Optional<Ionisation> ionisation = composition.ionisation();
    ionises = ionisation.isPresent();
    rate = new double[ionises ? domain.block.size() : 0];
    profile = ionisation.map(given -> given.rate(electrons)).orElse(new Profile.Constant(0));
    followsElectrons = ionisation.filter(Ionisation::dependsOnElectrons).isPresent();
    if (ionises && varies()) {
      CellAverage average = new CellAverage(profile, domain.grid);
      electrons[0] = 1;
      Spans.all(domain.block, domain.block.stored())
          .forEach(
              c ->
                  uneven.set(
                      c,
                      domain.has(c, Domain.FLUID)
                          && average.isEverUneven(domain.centre(c), domain.widths(c))));
    }
    gas = new float[composition.gas().isPresent() ? domain.block.size() : 0];
    composition.gas().map(Gas::density).ifPresent(this::fillGas);
    magnetic = problem.fieldOnFluid().map(this::sample).orElse(new float[0][]);
  }

  static double bytesACell(Problem problem) {
    Composition composition = problem.composition();
    return (problem.fieldOnFluid().isPresent() ? 3 * Float.BYTES : 0)
        + (composition.ionisation().isPresent() ? Double.BYTES : 0)
        + (composition.gas().isPresent() ? Float.BYTES : 0);
  }

  /** The charge born in a time on all ranks. */
  public double born() {
    return born;
  }

  /** The highest rate on any rank. */
  public double highestRate() {
    return highest;
  }

  /** Whether ions may be born in a cell, now or later. */
  boolean hasBirths(int c) {
    return rate.length > 0 && (varies() || rate[c] > 0);
  }

  /**
   * Collective. Takes the rate at a time, with the electrons of a potential whose ghosts are
   * filled.
   *
   * @throws ProblemException if it is out of range
   */
  public void moveTo(double time, double[] phi) {
    if (!ionises || (evaluated && !varies())) {
      return;
    }
    Faults faults = new Faults(domain.world, domain.grid);
    Reduction sums = new Reduction(1, 1);
    CellAverage average = new CellAverage(profile, domain.grid);
    Box own = domain.block.box();
    (own.isEmpty() ? own : own.grown(1, domain.dimensions))
        .forEach(
            (i, j, k) -> {
              int c = domain.block.index(i, j, k);
              if (domain.has(c, Domain.FLUID)) {
                Point centre = Point.centre(domain.grid, i, j, k);
                electrons[0] = followsElectrons ? background.electrons(c, phi[c]) : 0;
                // For a rate that keeps changing, the mean is too costly to take in every cell.
                rate[c] =
                    varies() && !uneven.get(c)
                        ? profile.at(centre, time)
                        : average.over(centre, domain.widths(c), time);
                if (own.contains(i, j, k)) {
                  require(faults, c, "ionisation.rate", "rate", rate[c]);
                  sums.add(0, rate[c] * domain.grid.volume(i, j, k));
                  sums.offer(0, rate[c]);
                }
              }
            });
    faults.raise();
    sums.reduce(domain.world);
    born = sums.sum(0);
    highest = Math.max(0, sums.maximum(0));
    evaluated = true;
  }

  private boolean varies() {
    return followsElectrons || profile.dependsOnTime();
  }

  /** Where the field is not known it is zero here, and rays that go there report it. */
  private float[][] sample(MagneticField field) {
    float[][] components = new float[3][domain.block.size()];
    domain.cells.forEach(
        c -> {
          Point value = field.atOrZero(domain.centre(c));
          IntStream.range(0, 3).forEach(d -> components[d][c] = (float) value.coordinate(d));
        });
    return components;
  }

  private void fillGas(Profile density) {
    CellAverage average = new CellAverage(density, domain.grid);
    Faults faults = new Faults(domain.world, domain.grid);
    Spans.all(domain.block, domain.block.stored())
        .forEach(
            c -> {
              float value = (float) average.atOrOver(domain.centre(c), domain.widths(c));
              gas[c] = value >= 0 && Float.isFinite(value) ? value : 0;
              if (gas[c] != value && domain.cells.contains(c)) {
                require(faults, c, "gas.density", "density", value);
              }
            });
    faults.raise();
  }

  private void require(Faults faults, int c, String key, String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      faults.add(
          domain.block,
          c,
          key,
          "the " + name + " is " + (Double.isFinite(value) ? "negative" : "not finite"),
          "make it finite and at least 0 everywhere and at all times");
    }
  }
}
