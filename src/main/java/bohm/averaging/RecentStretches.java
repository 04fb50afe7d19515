package bohm.averaging;

import bohm.diagnostics.SavedTables;
import bohm.model.Measurement;
import bohm.model.Periods;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Cuts a run into stretches of time, and keeps those of its later half. They grow with the time
 * that has passed, so their number is bounded, and where they end does not depend on when the run
 * will. With a period they are made of whole periods.
 */
final class RecentStretches {
  /**
   * With a period, the later half of a run has this many stretches, once it has as many periods.
   */
  private static final int A_HALF = 16;

  /** Without one, a stretch lasts for this share of the time before it. */
  private static final double GROWTH = 1.0 / 120;

  /** The means then cover this share of the run, and at least so many stretches. */
  private static final double LAST_SHARE = 0.1;

  private static final int LEAST = 4;

  private final DoubleFunction<StretchSums> starting;
  private final Periods periods;

  /** With a period, the earliest time from which a distribution is asked to count. */
  private final double earliest;

  private final List<StretchSums> closed = new ArrayList<>();

  /** What takes the next step: with a period, the unfinished one. */
  private StretchSums open;

  /** Takes a function that makes an empty stretch from a time. */
  RecentStretches(Measurement measurement, DoubleFunction<StretchSums> starting) {
    this.starting = starting;
    periods = new Periods(measurement.period());
    earliest =
        measurement.distributions().stream()
            .flatMapToDouble(distribution -> distribution.start().stream())
            .filter(any -> hasPeriod())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    open = starting.apply(0);
  }

  StretchSums open() {
    return open;
  }

  /** Closes the open stretch, if the step that it has just been given was its last. */
  void endStep() {
    double time = open.to;
    if (hasPeriod()
        ? periods.passed(time) == periods.passed(open.from)
        : time < open.from * (1 + GROWTH)) {
      return;
    } else if (closed.isEmpty() || isComplete(last())) {
      closed.add(open);
    } else {
      last().add(open);
    }
    open = starting.apply(time);
    while (closed.size() > LEAST && closed.get(0).to < Math.min(earliest, 0.5 * time)) {
      closed.remove(0);
    }
    double first = averaged().get(0).from;
    closed.stream().filter(one -> one.from < first).forEach(one -> one.planes.clear());
  }

  /** Whether the last step has completed a stretch. */
  boolean hasJustCompleted() {
    return open.to == open.from && !closed.isEmpty() && isComplete(last());
  }

  /** The stretches that the results are means over. There is at least one, which may be empty. */
  List<StretchSums> averaged() {
    if (hasPeriod()) {
      return laterHalf();
    }
    List<StretchSums> all = new ArrayList<>(closed);
    if (open.to > open.from || all.isEmpty()) {
      all.add(open);
    }
    long recent = all.stream().filter(one -> one.to > (1 - LAST_SHARE) * open.to).count();
    return all.subList((int) Math.max(0, all.size() - Math.max(LEAST, recent)), all.size());
  }

  /** The closed stretches that reach into the later half of them all, or else the open one. */
  List<StretchSums> laterHalf() {
    return since(closed.isEmpty() ? 0 : 0.5 * last().to);
  }

  /** The closed stretches that end after a time, or else the open one. */
  List<StretchSums> since(double time) {
    List<StretchSums> later =
        closed.stream().filter(one -> one.to > time * (1 + Periods.SAME)).toList();
    return later.isEmpty() ? List.of(open) : later;
  }

  /** Collective. */
  void save(SavedTables tables, World world) {
    List<StretchSums> all = Stream.concat(closed.stream(), Stream.of(open)).toList();
    tables.put(
        "stretches",
        DoubleStream.concat(all.stream().mapToDouble(one -> one.from), DoubleStream.of(open.to))
            .toArray());
    for (int n = 0; n < all.size(); n++) {
      all.get(n).save(tables, "stretch_" + n, world);
    }
  }

  /** Goes on from a checkpoint at a time, which has no stretches if an earlier release wrote it. */
  void restore(SavedTables tables, World world, double time) {
    double[] edges = tables.get("stretches");
    closed.clear();
    for (int n = 0; n + 1 < edges.length; n++) {
      closed.add(starting.apply(edges[n]));
      last().to = edges[n + 1];
      last().restore(tables, "stretch_" + n, world);
    }
    open = closed.isEmpty() ? starting.apply(time) : closed.remove(closed.size() - 1);
  }

  /** Stretches of periods end on the multiples of a power of two, which doubles with the time. */
  private boolean isComplete(StretchSums stretch) {
    long passed = hasPeriod() ? periods.passed(stretch.to) : 0;
    return passed % Math.max(1, Long.highestOneBit(passed) / A_HALF) == 0;
  }

  private StretchSums last() {
    return closed.get(closed.size() - 1);
  }

  private boolean hasPeriod() {
    return periods.length().isPresent();
  }
}
