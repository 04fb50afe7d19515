package bohm.config;

import bohm.model.Measurement;
import bohm.model.Numerics;
import bohm.model.SchemeKind;
import bohm.text.Numbers;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Reads what {@code [time]}, {@code [output]} and {@code [checkpoint]} say of when things happen.
 */
final class ScheduleReader {
  private static final Range SHARE =
      new Range(value -> value > 0 && value <= 1, "a number above 0 and at most 1");

  private ScheduleReader() {}

  static Schedule read(
      Section time, Section output, Section checkpoint, Units units, boolean hasCurrents) {

    double end =
        time.reading.steady && !time.has("end") ? 0 : time.number("end", Range.NOT_NEGATIVE);
    List<Double> times =
        output.has("times") ? output.numbers("times", Range.NOT_NEGATIVE) : List.of();
    double interval =
        output.optionalNumber("interval", Range.POSITIVE).orElse(Double.POSITIVE_INFINITY);
    if (IntStream.range(1, times.size()).anyMatch(n -> times.get(n) <= times.get(n - 1))) {
      output.refuse(
          "times", "the times do not rise; sort them, and write 0.5 rather than a decimal comma");
    } else if (end / interval > Limits.SNAPSHOTS && time.isSound("end")) {
      output.refuse(
          "interval",
          "this asks for more than the limit of %s snapshots; make it at least %s"
              .formatted(Numbers.count(Limits.SNAPSHOTS), Numbers.of(end / Limits.SNAPSHOTS)));
    }
    Optional<Duration> wall =
        Numbers.parseWall(checkpoint.withDefault("interval", "15m").text("interval"));
    if (wall.isEmpty()) {
      checkpoint.refuse(
          "interval",
          "this is not a span of wall time; write it with its unit, such as \"90s\", \"15m\" or \"2h\"");
    }
    return new Schedule(
        units.scaledTime(end),
        times.stream().map(units::scaledTime).toList(),
        units.scaledTime(interval),
        (int)
            output.optionalNumber("particles", Range.whole(0, Limits.SAMPLED_PARTICLES)).orElse(0),
        period(time, units, end),
        settling(time, units, end, hasCurrents),
        wall.orElse(Duration.ZERO),
        (long) checkpoint.optionalNumber("steps", Range.whole(1, Integer.MAX_VALUE)).orElse(0));
  }

  /** Refuses a key whose value depends on t, by its path, in a steady run that names no time. */
  static void requireTime(Section root, String path) {
    if (root.reading.steady && !root.section("time").has("end")) {
      root.refuseAt(
          path,
          "a value here depends on t, and a steady run has no time; give time.end to take it at, or take t out");
    }
  }

  static Numerics numerics(Section root, Units units) {
    Section numerics = root.section("numerics");
    Section time = root.section("time");
    numerics.withDefault(
        "scheme", time.reading.steady || numerics.reading.format >= 2 ? "muscl" : "upwind");
    SchemeKind scheme = numerics.choice("scheme", SchemeKind.class);
    if (!time.reading.steady) {
      time.withDefault("cfl", scheme.defaultCfl());
    }
    return new Numerics(
        scheme,
        numerics.withDefault("tolerance", Numerics.DEFAULT_TOLERANCE).number("tolerance", SHARE),
        time.optionalNumber("cfl", SHARE).orElse(scheme.defaultCfl()),
        time.optionalNumber("step", Range.POSITIVE).stream().map(units::scaledTime).findAny(),
        units.scaledTime(
            time.optionalNumber("max_step", Range.POSITIVE).orElse(Double.POSITIVE_INFINITY)),
        IonsReader.read(root, scheme, units));
  }

  private static OptionalDouble period(Section time, Units units, double end) {
    OptionalDouble period = time.optionalNumber("period", Range.POSITIVE);
    if (time.has("end") && period.orElse(0) > end) {
      time.refuse("period", "the run ends before its first period does; raise time.end");
    }
    return period.stream().map(units::scaledTime).findAny();
  }

  private static Optional<Schedule.Settling> settling(
      Section time, Units units, double end, boolean hasCurrents) {
    double window = 0;
    if (time.has("period") && hasCurrents && !time.reading.steady) {
      time.refuseIdle(
          "steady_window",
          "with time.period the run compares its last two quarters; leave that out");
    } else if (!time.has("steady_tolerance")) {
      time.refuseAny(
          List.of("steady_window"), "it has no effect alone; add steady_tolerance, or remove it");
      return Optional.empty();
    } else if (!hasCurrents) {
      time.refuse(
          "steady_tolerance",
          "ions can cross no surface, so there is no current to watch; remove it");
    } else {
      window =
          time.withDefault("steady_window", end > 0 ? end / 20 : 1)
              .number("steady_window", Range.POSITIVE);
    }
    double tolerance =
        time.optionalNumber("steady_tolerance", Range.NOT_NEGATIVE).orElse(Measurement.TOLERANCE);
    return tolerance == 0
        ? Optional.empty()
        : Optional.of(new Schedule.Settling(tolerance, units.scaledTime(window)));
  }
}
