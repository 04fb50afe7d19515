package bohm.steady;

import bohm.geometry.Warning;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.solver.Scalars;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses what carries the ions' charge in the plasma. A run starts with the fluid, and checks it
 * against the rays on every grid. If they disagree, or the fluid does not settle, it starts again
 * with another {@link Method}.
 *
 * <p>Rays alone are exact, but settle only in a thin plasma: in a dense one the ions answer a
 * change of potential almost as strongly as the electrons do. There the fluid is corrected instead.
 */
final class MethodChoice {
  /**
   * The mismatch that moves the beam's figures by a per cent or two. On the next coarser grid twice
   * as much is put down to the grid, and the grids below that cannot tell.
   */
  private static final double MISMATCH = 0.06;

  /** From this mismatch on the fluid is no guide, so a thin plasma is left to the rays at once. */
  private static final double GROSS = 0.15;

  /** Up to this {@link PlasmaComparison#transitPhase}, a plasma is thin. */
  private static final double THIN = 60;

  /** A checkpoint keeps a method as its place in this list. */
  private static final List<Method> STORED =
      List.of(Method.FLUID, Method.CORRECTED_FLUID, Method.RAYS, Method.FLUID_ALONE);

  private final Problem problem;
  private final boolean free;
  private Method method;

  /** The methods to try next, in order. */
  private final Deque<Method> left = new ArrayDeque<>();

  /**
   * Whether the fluid has been given up once, after which it is no longer checked against the
   * others.
   */
  private boolean changed;

  /** As of the last grid. */
  private double mismatch;

  MethodChoice(Problem problem) {
    this.problem = problem;
    method =
        problem.beam().isEmpty()
            ? Method.FLUID_ALONE
            : problem.hasFluid() ? Method.FLUID : Method.RAYS;
    free = method == Method.FLUID && problem.beam().orElseThrow().carrier() == Beam.Carrier.AUTO;
  }

  Method method() {
    return method;
  }

  /**
   * Collective. Reviews a grid whose iterations have settled or stalled.
   *
   * @param level how often the case's own grid was halved to give it
   * @param failed whether it cannot settle on a sound state with the present method
   * @return whether the run must start again, with another method
   */
  boolean review(GridLevel grid, int level, boolean failed, double inflow) {
    boolean givenUp = failed && level <= 1;
    mismatch = grid.mismatch();

    if (method == Method.FLUID) {
      boolean wrong = mismatch > Math.scalb(MISMATCH, level) && level <= 1;

      if (!free || changed || !(wrong || givenUp)) {
        return false;
      }
      boolean flows = problem.composition().ionisation().isEmpty();
      boolean thin = flows && !(grid.transitPhase(inflow) > THIN);
      boolean slow = flows && InflowCheck.isSlow(grid.plasma);
      // The paths of a magnetised plasma cross, which can keep the plain fluid from settling.
      // No correction frees an inflow that the plasma has reached back to.
      if ((wrong || (!thin && level == 0 && problem.fieldOnFluid().isPresent()))
          && InflowCheck.of(grid.plasma).isEmpty()) {
        left.add(Method.CORRECTED_FLUID);
      }
      if (slow || (thin && mismatch > GROSS)) {
        left.addFirst(Method.RAYS);
      } else if (thin && (wrong || problem.composition().gas().isEmpty())) {
        left.addLast(Method.RAYS);
      }
      if (!left.isEmpty()) {
        left.add(Method.FLUID);
      }
    } else if (!givenUp) {
      return false;
    }
    if (left.isEmpty()) {
      return false;
    }
    changed = true;
    method = left.remove();
    return true;
  }

  /** A warning if the result rests on a fluid that its rays disagree with. */
  Optional<Warning> warning() {
    return mismatch <= MISMATCH
        ? Optional.empty()
        : Optional.of(
            new Warning(
                "the fluid carries the plasma's charge, and the rays' density there differs from it by %s, which is enough to move the figures%s"
                    .formatted(
                        Warning.percent(mismatch),
                        changed && method == Method.FLUID
                            ? "; no method that follows the rays settled"
                            : ""),
                free
                    ? "use more cells in the plasma, make it less deep, or raise beam.rays"
                    : "set beam.plasma = \"auto\""));
  }

  /** What else has been tried, or could be, for a run that has not settled. */
  String advice() {
    return method == Method.FLUID_ALONE
        ? "if ion paths cross, add [beam]"
        : changed
            ? "neither the fluid nor the rays settled on the plasma, so make that less deep, or raise beam.rays"
            : method == Method.RAYS && problem.composition().hasPlasma() && !problem.hasFluid()
                ? "rays alone do not settle in a dense plasma, so make that less deep, or let the fluid carry it"
                : problem.emitters().isEmpty()
                    ? "if single rays flip at an edge, raise beam.rays"
                    : "a beam of nearly one energy has no steady state beyond its space-charge limit, so lower its current; if single rays flip at an edge, raise beam.rays";
  }

  void save(Map<String, Double> scalars) {
    Scalars.put(
        scalars,
        "method",
        Stream.concat(Stream.of(method), left.stream()).mapToDouble(STORED::indexOf).toArray());
    scalars.put("method_changed", changed ? 1.0 : 0);
    scalars.put("mismatch", mismatch);
  }

  /** A checkpoint of version 1 has none of this, and was made with the first method. */
  void restore(Map<String, Double> scalars) {
    left.clear();
    Arrays.stream(Scalars.array(scalars, "method"))
        .forEach(place -> left.add(STORED.get((int) place)));
    method = left.isEmpty() ? method : left.remove();
    changed = scalars.getOrDefault("method_changed", 0.0) > 0;
    mismatch = scalars.getOrDefault("mismatch", 0.0);
  }
}
