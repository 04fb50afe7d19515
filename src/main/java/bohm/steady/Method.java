package bohm.steady;

import bohm.model.Beam;
import bohm.model.Emission;
import bohm.model.InjectedBeam;
import bohm.model.Problem;
import bohm.model.Steady;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What carries the ions' charge in the plasma. A run takes the first of these that settles on a
 * charge which its rays agree with.
 */
enum Method {
  /** The fluid in the plasma, and rays in the beam. */
  FLUID,
  /** The same, with a {@link FluidCorrection}. */
  CORRECTED_FLUID,
  /**
   * Rays everywhere. They settle only in a thin plasma, since in a dense one the ions answer a
   * change of potential almost as strongly as the electrons do.
   */
  RAYS,
  /** The fluid everywhere, in a case without rays. */
  FLUID_ALONE;

  /** The sweeps between two looks at a fluid that has no rays. */
  private static final int SWEEPS_ALONE = 24;

  /**
   * The sweeps before the first tracing on a grid, in which the fluid loses what the coarser grid
   * has left in it. An earlier tracing would be wasted, and mislead the mixer. Each new correction
   * disturbs the fluid as much.
   */
  private static final int FIRST_SWEEPS = 64;

  /** With more, the fluid would mostly be answering rays that are out of date. */
  private static final int MOST_SWEEPS = 128;

  /** A checkpoint keeps a method as its place in this list. */
  static final List<Method> STORED = List.of(FLUID, CORRECTED_FLUID, RAYS, FLUID_ALONE);

  static Method first(Problem problem) {
    if (problem.beam().isEmpty() || !problem.hasFluid()) {
      return problem.beam().isEmpty() ? FLUID_ALONE : RAYS;
    }
    // What such rays leave by charge exchange passes for the fluid's own ions, which it is not.
    int supplied = problem.composition().supplied().size();
    boolean exchanges =
        problem.composition().gas().isPresent()
            && Stream.concat(
                    problem.emitters().stream().map(InjectedBeam::species),
                    problem.electrodes().stream()
                        .flatMap(electrode -> electrode.emission().stream())
                        .map(Emission::species))
                .anyMatch(species -> species < supplied);
    return exchanges ? CORRECTED_FLUID : FLUID;
  }

  /** The method to try if this one fails, unless it is the last or the case has fixed it. */
  Optional<Method> next(Problem problem) {
    return hasFluid() && hasRays() && problem.beam().orElseThrow().carrier() == Beam.Carrier.AUTO
        ? Optional.of(this == FLUID ? CORRECTED_FLUID : RAYS)
        : Optional.empty();
  }

  /**
   * The sweeps of an iteration after some others on its grid. Where those with rays drag on, it is
   * because sound must cross the plasma, so the sweeps grow. Rays alone count as one sweep.
   */
  int sweeps(int iterations) {
    int grown = Math.min(MOST_SWEEPS, FluidCharge.SWEEPS_A_REGION * (iterations + 1));
    return switch (this) {
      case RAYS -> 1;
      case FLUID_ALONE -> SWEEPS_ALONE;
      case FLUID -> iterations == 0 ? FIRST_SWEEPS : grown;
      case CORRECTED_FLUID -> Math.max(FIRST_SWEEPS, grown);
    };
  }

  /** What the summary calls it. */
  Beam.Carrier carrier() {
    return this == RAYS ? Beam.Carrier.RAYS : Beam.Carrier.FLUID;
  }

  /**
   * The mismatch that disproves it. A beam's angle may move by more than that, so half of an
   * accuracy calls for the correction. In a gas that would mostly add the noise of a few slow rays,
   * so the mismatch stays in the ±.
   */
  double mostMismatch(Problem problem, Steady steady) {
    boolean correctable =
        this == FLUID && next(problem).isPresent() && problem.composition().gas().isEmpty();
    return Math.min(
        PlasmaComparison.MISMATCH,
        steady.accuracy().filter(any -> correctable).map(own -> own.share() / 2).orElse(1.0));
  }

  boolean hasFluid() {
    return this != RAYS;
  }

  boolean hasRays() {
    return this != FLUID_ALONE;
  }
}
