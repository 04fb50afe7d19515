package bohm.simulation;

import bohm.config.Case;
import bohm.config.Schedule;
import bohm.solver.Progress;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the steady state: a window of time over which no current varies by more than a share of the
 * largest. Where ions flow in, as many must also flow out; otherwise the quiet before the first of
 * them arrive would pass for steady.
 */
final class SettlingObserver implements Observer {
  private final Optional<Schedule.Settling> criterion;
  private final double end;
  private final double[] lowest;
  private final double[] highest;
  private double windowStart;

  /** The variation over the window that ended with the last step, and otherwise infinite. */
  private double variation = Double.POSITIVE_INFINITY;

  SettlingObserver(Case input) {
    criterion = input.schedule().settling();
    end = input.schedule().end();
    lowest =
        new double
            [(int)
                input.problem().surfaces().stream().filter(s -> s.ions().carriesCurrent()).count()];
    highest = new double[lowest.length];
  }

  boolean hasSettled() {
    return criterion.isPresent() && variation <= criterion.get().tolerance();
  }

  @Override
  public void afterStep(Progress step) {
    double spread = 0;
    double largest = 0;
    double net = 0;
    boolean inflow = false;
    for (int s = 0; s < lowest.length; s++) {
      double current = step.currents().get(s).current();
      lowest[s] = Math.min(lowest[s], current);
      highest[s] = Math.max(highest[s], current);
      spread = Math.max(spread, highest[s] - lowest[s]);
      largest = Math.max(largest, Math.abs(current));
      net += current;
      inflow |= current < 0;
    }
    variation = Double.POSITIVE_INFINITY;
    if (criterion.isPresent() && step.time() - windowStart >= criterion.get().window()) {
      variation = Math.max(spread, inflow ? Math.abs(net) : 0) / largest;
      windowStart = step.time();
      Arrays.setAll(lowest, s -> step.currents().get(s).current());
      Arrays.setAll(highest, s -> lowest[s]);
    }
  }

  @Override
  public void save(Map<String, Double> scalars) {
    scalars.put("steady_start", windowStart);
    scalars.put("steady_variation", variation);
    scalars.put("steady_end", end);
    for (int s = 0; s < lowest.length; s++) {
      scalars.put("steady_lowest_" + s, lowest[s]);
      scalars.put("steady_highest_" + s, highest[s]);
    }
  }

  @Override
  public void restore(Map<String, Double> scalars) {
    windowStart = scalars.getOrDefault("steady_start", 0.0);
    // A settled run whose end was moved is meant to go on, for one more window at least.
    if (scalars.getOrDefault("steady_end", end) == end) {
      variation = scalars.getOrDefault("steady_variation", Double.POSITIVE_INFINITY);
    }
    Arrays.setAll(lowest, s -> scalars.getOrDefault("steady_lowest_" + s, 0.0));
    Arrays.setAll(highest, s -> scalars.getOrDefault("steady_highest_" + s, 0.0));
  }
}
