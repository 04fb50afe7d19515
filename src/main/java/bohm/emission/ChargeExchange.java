package bohm.emission;

import bohm.beam.Emitter;
import bohm.beam.RayBatch;
import bohm.beam.RayId;
import bohm.beam.RayObserver;
import bohm.beam.RayStep;
import bohm.beam.Tracer;
import bohm.beam.Tracing;
import bohm.elliptic.Elementary;
import bohm.geometry.Domain;
import bohm.model.Composition;
import bohm.model.CrossSectionCurve;
import bohm.model.CrossSections;
import bohm.parallel.Reduction;
import bohm.parallel.World;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Charge exchange with a gas. Rays lose current along their paths, and what they lose in each cell
 * is emitted there again as ions at rest, generation after generation. It must be the last emitter.
 *
 * <p>Rays do not turn in an elastic collision. It counts as half a charge exchange, which takes the
 * same momentum and energy, and the current that it would have turned is summed.
 */
public final class ChargeExchange implements Emitter, RayObserver {
  /**
   * The last generation flies freely. It has less than this share of the first one's current, and
   * would pass on less than the second share.
   */
  private static final double LAST_GENERATION = 0.01;

  private static final double NEVER_EXCHANGED = 1e-3;

  /** Ions that a potential well holds would exchange their charge for ever. */
  public static final int MOST_GENERATIONS = VolumeSampler.ROUNDS * RayId.EXCHANGE_ORIGINS;

  /** Whether rays feel the gas. */
  public boolean enabled = true;

  /** The potential below which a new ion lies outside the plasma, and counts as slow. */
  public double plasmaEdge;

  private final Tracer tracer;
  private final float[] gas;
  private final double rays;

  /**
   * The {@link DepositUnits} of current that rays have lost in each cell, and room to fold them.
   */
  private final double[] lost;

  private final double[] spare;

  /** For each species, the current that flew on freely when the generations ran out. */
  private final double[] unfinished;

  /** The current that elastic collisions would turn: in quanta on this rank, and then on all. */
  private double scatteredQuanta;

  private double scattered;

  private boolean lastGeneration;

  /** Takes the gas's density in every stored cell. */
  public ChargeExchange(Tracer tracer, float[] gas, RayPlan plan) {
    this.tracer = tracer;
    this.gas = gas;
    rays = VolumeSampler.rays(plan);
    lost = new double[gas.length];
    spare = new double[gas.length];
    unfinished = new double[tracer.problem.composition().species().size()];
  }

  public static double bytesACell(Composition composition) {
    return composition.gas().isPresent() ? 2 * Double.BYTES : 0;
  }

  /** The current of the last tracing that should have exchanged its charge yet again. */
  public double unfinishedCurrent() {
    return Arrays.stream(unfinished).sum();
  }

  /** The current of the last tracing that elastic collisions would have turned. */
  public double scatteredCurrent() {
    return scattered;
  }

  @Override
  public void finish(World world) {
    if (tracer.problem.composition().gas().isPresent()) {
      Reduction sum = new Reduction(1, 0);
      sum.add(0, scatteredQuanta);
      sum.reduce(world);
      scattered = sum.sum(0) * tracer.quanta().current();
      scatteredQuanta = 0;
    }
  }

  @Override
  public double current() {
    return 0;
  }

  @Override
  public double speed() {
    return gas.length > 0 ? 1 : Double.POSITIVE_INFINITY;
  }

  @Override
  public void duringStep(RayBatch batch, RayStep step) {
    CrossSections curves = curves(RayId.species(batch.id[0]));
    if (curves == null || lastGeneration || RayId.isSecondary(batch.id[0])) {
      return;
    }
    // For each ray, the gas's density times the time of its step, and the quanta that it loses.
    double[] exposure = new double[batch.count()];
    double[] quanta = new double[batch.count()];
    step.weights.gather(batch.count(), gas, step.dwell, exposure);
    double quantum = tracer.quanta().current();
    CrossSectionCurve elastic = curves.elastic().orElse(null);
    double turned = 0;
    for (int n = 0; n < batch.count(); n++) {
      if (tracer.domain.has(step.cell[n], Domain.FLUID)) {
        double energy = step.startEnergy(batch, n);
        double speed = Math.sqrt(2 * energy * Math.abs(batch.chargeToMass[n]));
        double freePaths = exposure[n] * curves.stopping().at(energy) * speed;
        if (elastic != null) {
          turned += Math.rint(batch.weight[n] * exposure[n] * elastic.at(energy) * speed / quantum);
        }
        quanta[n] = Math.floor(batch.weight[n] * (1 - Elementary.exp(-freePaths)) / quantum);
        batch.weight[n] -= quanta[n] * quantum;
      }
    }
    synchronized (lost) {
      scatteredQuanta += turned;
      for (int n = 0; n < batch.count(); n++) {
        lost[step.cell[n]] += quanta[n];
      }
    }
  }

  @Override
  public void emit(int species, Tracing tracing) {
    double first = 0;
    double previous = 0;
    for (int n = 0; curves(species) != null && !lastGeneration; n++) {
      VolumeSampler generation = sampleLosses(first, n);
      double current = generation.current;
      first = n == 0 ? current : first;
      boolean negligible =
          current <= LAST_GENERATION * first
              && current * current <= NEVER_EXCHANGED * first * previous;
      previous = current;
      lastGeneration = negligible || n + 1 == MOST_GENERATIONS;
      unfinished[species] = negligible ? 0 : current;
      generation.emit(tracing, species, RayId.exchangeOrigin(n), plasmaEdge);
    }
    lastGeneration = false;
  }

  /**
   * Collective. A generation gets rays in proportion to the first one's current, if that is known.
   */
  private VolumeSampler sampleLosses(double first, int number) {
    tracer.depositGrid.fold(lost, spare);
    double quantum = tracer.quanta().current();
    VolumeSampler generation =
        new VolumeSampler(
            tracer,
            c -> quantum * lost[c],
            current ->
                Math.max(
                    Math.min(rays, RayPlan.FEWEST),
                    0.25 * rays * (first > 0 ? current / first : 1)),
            number);
    Arrays.fill(lost, 0);
    return generation;
  }

  private @Nullable CrossSections curves(int species) {
    return enabled
        ? tracer.problem.composition().species().get(species).crossSections().orElse(null)
        : null;
  }
}
